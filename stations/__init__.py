"""Example stations."""
