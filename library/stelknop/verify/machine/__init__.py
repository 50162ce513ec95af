"""The machine: the bits and events of the apparatus, joined to the trains and the properties."""
