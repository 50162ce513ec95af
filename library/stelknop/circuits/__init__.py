"""The netlist and the standard circuits that fill it."""
