"""Derives routes, locking, the frame and the block instrument from a station."""
