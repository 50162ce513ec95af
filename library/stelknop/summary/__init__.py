"""A design in short: as design.json, and as text for a terminal."""
