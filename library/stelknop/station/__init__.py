"""Reads a station file into a checked track graph."""
