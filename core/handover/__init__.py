"""A plan in the formats that drivers' devices and other programs read."""
