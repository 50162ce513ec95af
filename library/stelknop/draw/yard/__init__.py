"""The yard plan: rows for the tracks, a place for each element, the symbols, and the cutting into sheets."""
