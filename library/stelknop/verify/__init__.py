"""The machine, its simulator and its proof."""
