"""Building, packing and trying out the self-contained app."""
