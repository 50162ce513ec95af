"""Turns a piece of OpenStreetMap into a station file. `importer.py` lists the steps in their order."""
