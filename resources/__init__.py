"""Files that ship with the app: the icon, sample days and reference data."""
