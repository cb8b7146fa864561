"""Places, zones and outlines."""
