"""The ATB chapter."""
