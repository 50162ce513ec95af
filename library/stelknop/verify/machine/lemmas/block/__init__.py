"""Block working."""

from stelknop.verify.machine.lemmas.block import arrival, berths, departure, instrument
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    instrument.state(world)
    for flow in world.design.instrument.flows:
        (arrival if flow.inward else departure).state(world, flow)
    for berth in world.design.instrument.berths:
        berths.state(world, berth)
