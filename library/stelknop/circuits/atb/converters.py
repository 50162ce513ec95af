"""The converters that make the 75 Hz of inbouw (AT12)."""

from typing import NamedTuple

from stelknop.catalogue import atb
from stelknop.catalogue.electrics import CONTROL_FUSE, RAIL_AC_VOLTS
from stelknop.circuits.atb.cabinets import mains, neutral
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Node
from stelknop.circuits.sites import Site
from stelknop.words import Words


class Converter(NamedTuple):
    """Its `output` returns to the neutral of its `cabinet`, so one contact can change from 50 Hz to 75 Hz."""

    output: Node
    cabinet: Site


def wire(relays: Relays) -> dict[str, Converter]:
    """Adds the converters, and returns that of each section."""
    kit, plan, cabinets = relays.kit, relays.plan, relays.cabinets
    found = {}
    for name, sections in plan.converters.items():
        first = plan.sections[sections[0]]
        cabinet = cabinets.at_end(first, cabinets.feed_end(first))
        pen, output = kit.pen("codevoeding", name), Node(f"{name} 75 Hz")
        converter = pen.fitting(
            "converter",
            name,
            0,
            rating=f"{RAIL_AC_VOLTS} V, 50/75 Hz, {atb.CONVERTER_VA} VA",
            others=(neutral(cabinet), neutral(cabinet)),
            volts=RAIL_AC_VOLTS,
        )
        before = pen.fitting("fuse", f"{name} 50 Hz", CONTROL_FUSE)
        after = pen.fitting("fuse", f"{name} 75 Hz", atb.PRIMARY_FUSE)
        title = name + Words(" voor ", " for ") + ", ".join(sections)
        kit.add(
            Words("omvormer", "converter"), title, "AT12", (mains(cabinet), before, converter, after, output)
        )
        found.update(dict.fromkeys(sections, Converter(output, cabinet)))
    return found
