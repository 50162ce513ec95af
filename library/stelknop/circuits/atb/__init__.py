"""The circuits of ATB: codelijnen, the relays that they have contacts of, and the feeds of the rails."""
