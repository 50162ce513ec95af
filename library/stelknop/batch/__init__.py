"""Checks and builds many station files at once."""
