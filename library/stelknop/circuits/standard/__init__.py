"""The standard circuits. Each module has a `wire` that adds its own to the kit."""
