"""Draws a codelijn or a track circuit as two wires, with its rungs upright between them."""
