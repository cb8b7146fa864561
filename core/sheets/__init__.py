"""Spreadsheets in and out. Reading goes file → `grids` → `tables` → `assembly` → Day."""
