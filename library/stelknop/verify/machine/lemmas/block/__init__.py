"""Lemmas about block working."""

from stelknop.verify.machine.lemmas.block import approach, arrival, berths, departure, instrument
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    """A design whose blocks are not those that the judge found gets no lemmas, and so no proof."""
    design, traffic = world.design, world.traffic
    for flow in design.instrument.flows:
        block = traffic.blocks_in.get(flow.line) if flow.inward else traffic.blocks_out.get(flow.line)
        if block is None or set(block.scope.routes) != set(flow.routes):
            return
    instrument.state(world)
    for flow in design.instrument.flows:
        if flow.inward:
            arrival.state(world, flow)
            approach.state(world, flow)
        else:
            departure.state(world, flow)
    for berth in design.instrument.berths:
        berths.state(world, berth)
