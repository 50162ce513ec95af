"""Data of the trade, each item with its provenance."""
