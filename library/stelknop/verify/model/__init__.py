"""Builds the machine: each module adds the bits, events and properties of one part of the world."""
