"""Planning without a window."""
