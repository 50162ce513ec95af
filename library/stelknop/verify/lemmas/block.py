"""Block working."""

from stelknop.verify.model.world import World


def state(world: World) -> None:
    pass
