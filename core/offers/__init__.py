"""From a plan's discounts to offers that a dispatcher makes, and from the answers back to a plan."""
