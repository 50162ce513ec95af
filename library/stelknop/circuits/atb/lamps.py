"""The lamps of the automatic signals: one for each aspect, chosen by the HR and the DR (AT19)."""

from dataclasses import replace

from stelknop.catalogue.atb import LAMP_OHMS
from stelknop.circuits.atb.cabinets import battery
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Chain
from stelknop.circuits.kit import fork
from stelknop.circuits.states import Colour, Light
from stelknop.design.atb.model import Block
from stelknop.station.elements import Signal
from stelknop.words import Words

_COLOURS = {
    Colour.RED: Words("rood", "red"),
    Colour.YELLOW: Words("geel", "yellow"),
    Colour.GREEN: Words("groen", "green"),
}


def wire(relays: Relays) -> None:
    plan = relays.plan
    for block in plan.open_line:
        if isinstance(block.entry, Signal):
            _signal(relays, block)


def _signal(relays: Relays, block: Block) -> None:
    kit, name = relays.kit, block.entry.name
    pen, hr = kit.pen("verlichting", name), relays.entry_hr(block)
    supply = battery(kit.parts[hr].site)

    def lamp(colour: Colour) -> Chain:
        fitting = pen.fitting(
            "lamp", f"{name} " + _COLOURS[colour], LAMP_OHMS, site=relays.cabinets.signal(block.entry)
        )
        return replace(fitting, light=Light(name, colour)), kit.back(supply)

    off = lamp(Colour.YELLOW)
    if relays.has_green(block):
        dr = relays.dr(block)
        off = fork([(pen.up(dr), *lamp(Colour.GREEN)), (pen.down(dr), *off)])
    aspects = fork([(pen.up(hr), *off), (pen.down(hr), *lamp(Colour.RED))])
    kit.add(
        Words("seinlichten", "signal lamps"),
        name,
        "AT19",
        (*kit.fused(Words(f"licht {name}", f"lamp {name}"), supply), *aspects),
        provenance="convention",
    )
