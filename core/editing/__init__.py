"""Changing a day and its plan by hand. Every function returns a new value, so that any edit can be undone."""
