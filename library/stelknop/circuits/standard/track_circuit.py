"""Insulated track with its feed, its limiting resistor and its relay across the rails (AR4, EL4)."""

from collections.abc import Callable, Mapping

from stelknop.catalogue import electrics
from stelknop.catalogue.electrics import CONTROL_FUSE, MAINS_VOLTS, RAIL_AC_VOLTS, TRACK_VOLTS
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Node, return_pole
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Kit, Pen
from stelknop.design.model import Design, Detector
from stelknop.words import Words

Switch = Callable[[], Chain]
"""Makes a new set of the contacts that switch a rail on."""

TRACK_CIRCUIT = Words("spoorstroomloop", "track circuit")


def transformer(kit: Kit, name: Words) -> Chain:
    """EL4: the mains reach no contact but through a transformer."""
    name = kit.own(name)
    node = Node.called("T " + name)
    if not kit.first(node):
        return (node,)
    pen, label = kit.pen("voeding", name.nl), f"{MAINS_VOLTS}/{RAIL_AC_VOLTS} V"
    returns = kit.back(kit.mains), kit.ac_return
    step_down = pen.fitting("transformer", label, 0, others=returns, volts=RAIL_AC_VOLTS)
    return kit.mains, step_down, pen.fitting("fuse", name + " ~", CONTROL_FUSE), node


def supply(kit: Kit, fuse: Words) -> Chain:
    """Returns the start of a rung on the rails' supply of this name, which is AC under the wires."""
    return transformer(kit, fuse) if kit.design.station.electrified else kit.fused(fuse)


def local_winding(kit: Kit, pen: Pen, relay: PartId) -> Chain:
    """A motorrelais turns only while this winding has current too."""
    return pen.fitting(
        "winding", Words("lokaal", "local"), electrics.MOTORRELAIS.ohms, part=relay
    ), kit.ac_return


def across_rails(
    kit: Kit, pen: Pen, relay: PartId, fuse: Words, rails: Mapping[Detector, Switch], *, local: bool = False
) -> None:
    """Adds a diagram for each of the rails that a relay watches, one at a time.

    Where the relay has one rail to itself, the feed is switched. Otherwise the relay is, so that a vehicle
    on a rail that is not in use does not short it. Its current comes back over the other rail, so that a
    break in any of the four cores drops it. With `local`, the switch also feeds a motorrelais' local winding.
    """
    is_ac, part = kit.design.station.electrified, kit.parts[relay]
    top, bottom = Node(f"i {part.label}"), Node(f"t {part.label}")
    winding = electrics.MOTORRELAIS_TRACK if is_ac else electrics.TRACK_RELAY
    once: list[Chain] = [(top, pen.coil(relay, winding), bottom)]
    for rail, switch in rails.items():
        name = kit.sites.detector(rail).words
        insulated, other = Node.called("i " + name), Node.called("t " + name)
        is_shared = _relays_on(kit.design, rail) > 1
        chooses = is_shared or len(rails) > 1
        rungs = [(insulated, *(switch() if chooses else ()), top), *once, (bottom, other)]
        if kit.first(insulated):
            switched = switch() if not chooses or (is_ac and not is_shared) else ()
            feed, *others = _fed(kit, pen, rail, insulated, other)
            rungs = [(*supply(kit, fuse), *switched, *feed), *rungs, *others]
        else:
            name += f", {part.label}"
        if local and is_ac:
            rungs.append((*supply(kit, fuse), *switch(), *local_winding(kit, pen, relay)))
        kit.add(TRACK_CIRCUIT, name, part.rule, *rungs)
        once = []


def _fed(kit: Kit, pen: Pen, rail: Detector, insulated: Node, other: Node) -> list[Chain]:
    """Returns the feed as far as the relay end of the insulated rail, and the rest of the track."""
    track, site = names.detector(rail), kit.sites.detector(rail)
    if kit.design.station.electrified:
        back = return_pole("0 V " + site.words)
        label, returns = f"{RAIL_AC_VOLTS}/{TRACK_VOLTS} V", (kit.ac_return, back)
        step_down = pen.fitting("transformer", label, 0, site=site, others=returns, volts=TRACK_VOLTS)
        feed: Chain = (step_down, pen.resistor(electrics.AC_LIMITING_RESISTOR))
    else:
        back, feed = kit.back(), (pen.resistor(electrics.DC_LIMITING_RESISTOR),)
    return [
        (*feed, pen.rail(track), insulated),
        (back, pen.rail(track, insulated=False), other),
        (insulated, pen.axles(track), other),
    ]


def _relays_on(design: Design, rail: Detector) -> int:
    """An insulated point has a relay of its own, and may serve as the rail of relay sets too (AR7)."""
    return (rail.kind != "rail") + sum(rail in relays.rails.values() for relays in design.relay_sets)
