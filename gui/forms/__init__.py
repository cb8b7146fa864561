"""Dialogs that ask for a few values."""
