"""The blokrelais, through which a signal of the frame obeys the automatic block that it leads into (AT18)."""

from stelknop.catalogue.electrics import RELAY
from stelknop.circuits import names
from stelknop.circuits.atb import names as atb_names
from stelknop.circuits.elements import Chain
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Kit, any_of, fork
from stelknop.design.model import Design
from stelknop.words import Words

_USE = "blokrelais"


def block_relays(design: Design, route: str) -> list[PartId]:
    """Returns the relay that must be up for this route's signal, if it leads into an automatic block."""
    return [names.block_relay(route)] if design.atb and route in design.atb.guarded else []


def wire(kit: Kit) -> None:
    design = kit.design
    if design.atb is None:
        return
    rungs: dict[str, list[Chain]] = {}
    for route, sections in design.atb.guarded.items():
        if design.routes[route].post == kit.post:
            rungs.setdefault(design.routes[route].end.name, []).append(_relay(kit, route, sections))
    for end, chains in rungs.items():
        supply = kit.fused(Words(f"blok n. {end}", f"block to {end}"))
        kit.add(
            _USE, Words(f"naar {end}", f"to {end}"), "AT18", (*supply, *fork(chains)), provenance="convention"
        )


def _relay(kit: Kit, route: str, sections: tuple[str, ...]) -> Chain:
    """It drops when a train enters the block, and picks again only once the signal has been put back."""
    design, pen = kit.design, kit.pen(_USE, route)
    relay = kit.part(
        names.block_relay(route),
        "relay",
        f"BR {route}",
        f"Blokrelais {route}",
        "AT18",
        provenance="convention",
        rest=1,
    )
    block_is_clear = (pen.up(atb_names.tr(section)) for section in sections)
    put_back = pen.short_of([route], 10 if design.station.mechanical else 60, use=_USE)
    if route in design.set_of and not design.station.mechanical:
        # Until relay 3 has dropped again, the route would not be held for a second train.
        put_back += (pen.down(names.relay(3, design.set_of[route])),)
    stick = (pen.up(relay),)
    return *block_is_clear, *any_of([put_back, stick]), pen.coil(relay, RELAY), kit.back()
