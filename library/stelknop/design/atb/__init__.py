"""The ATB plan: sections, the blocks that a codelijn serves, and the track equipment (AT1 to AT17)."""
