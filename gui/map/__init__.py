"""The map. Its painting works on any device, so the drivers' sheets share it."""
