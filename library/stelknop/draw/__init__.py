"""Sheets as geometry, and their SVG and PDF back ends."""
