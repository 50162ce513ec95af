"""Conditions, commands and events: what every other part of `verify` is written in."""
