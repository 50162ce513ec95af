"""The inductor circuits, and the circuits that free a gelijkstroomvenster (AR1 to AR3, DP2, GV6).

A venster's magnet stands in each circuit that works it, as a winding of its own.
"""

from collections.abc import Iterator

from stelknop.catalogue.electrics import AC_VENSTER, DC_VENSTER, INDUCTOR_VOLTS, VENSTER_RESISTOR
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Contact, Item, Node, Pole
from stelknop.circuits.kit import EARTH, Kit, Pen, any_of
from stelknop.circuits.standard import rails
from stelknop.circuits.standard.locks import locked_normal
from stelknop.circuits.standard.tracks import arm_detectors
from stelknop.circuits.states import Push, Window
from stelknop.design.instrument import Button, Instrument, Venster, VensterRelease

USE = "inductorstroom"
_RETURN_WIRE = Pole("terugdraad", 0, "return")


def wire(kit: Kit) -> None:
    instrument = kit.design.instrument
    lines: dict[str | None, list[Chain]] = {}
    for button in instrument.buttons:
        if button.frees or any(instrument.named[name].current == "ac" for name in button.vensters):
            lines.setdefault(instrument.named[button.vensters[0]].line, []).append(_inductor(kit, button))
    for line, rungs in lines.items():
        kit.add(USE, f"baanvak {line}" if line else "station", "AR3", *rungs)
    freeing: dict[str | None, list[Chain]] = {}
    for venster in instrument.vensters:
        if feeds := [feed for feed in instrument.feeds if feed.venster == venster.name]:
            freeing.setdefault(venster.line, []).extend(_freeing(kit, venster, feeds))
    for line, rungs in freeing.items():
        kit.add("vrijmaking gelijkstroomvensters", f"baanvak {line}" if line else "station", "GV2", *rungs)


def _inductor(kit: Kit, button: Button) -> Chain:
    pen, name = kit.pen("inductor", button.name), names.inductor(kit.design, button.neighbour)
    back = EARTH if kit.earthed else _RETURN_WIRE
    source = Pole(name, INDUCTOR_VOLTS, "inductor", name, kit.sites.instrument(button.neighbour), back)
    return source, *_conditions(kit, pen, button), *_coils(kit, pen, button), back


def _conditions(kit: Kit, pen: Pen, button: Button) -> Iterator[Item]:
    design, named = kit.design, kit.design.instrument.named
    if button.neighbour:
        name = button.name
        site = kit.sites.neighbour(button.neighbour)
        blokknop = kit.part(names.blokknop(name), "button", name, f"Blokknop {name}", "DP1", site=site)
        yield pen.contact(blokknop, Push.PRESSED)
    else:
        yield from _pressed(design.instrument, pen, button)
    yield from (
        pen.contact(names.venster(name), Window.BLOCKED)
        for name in button.vensters
        if named[name].current == "dc"
    )  # GV6
    yield from (pen.contact(names.afzetcontact(name), Window.BLOCKED) for name in button.proves)
    yield from pen.short_of(button.at_rest, 10, use=USE)
    for unit, line_lock in design.line_locks.items():
        if button in line_lock.offers:  # LK4
            yield from locked_normal(pen, unit)
    first = named[button.vensters[0]]
    if first.role == "blok" and not button.neighbour:  # DP3: the signal was worked at least once
        yield from (pen.down(names.relay(5, ours)) for ours in design.relay_sets if ours.line == first.line)
    if button.turned:
        yield from any_of(
            (*pen.turned([route], 90, use=USE), *map(pen.up, arm_detectors(design, route, "vensters")))
            for route in button.turned
        )


def _coils(kit: Kit, pen: Pen, button: Button) -> list[Item]:
    """The vensters that the current blocks and frees, the near ones first."""
    named = kit.design.instrument.named
    items: list[Item] = [
        pen.coil(names.venster(name), AC_VENSTER, Window.BLOCKED)
        for name in button.vensters
        if named[name].current == "ac"
    ]
    for venster in sorted(
        (named[name] for name in button.frees), key=lambda v: v.neighbour != button.neighbour
    ):
        if not venster.neighbour:
            items.append(pen.contact(names.werkcontact(venster.name), Push.RELEASED))
        winding = AC_VENSTER if venster.current == "ac" else DC_VENSTER
        items.append(pen.coil(names.venster(venster.name), winding, Window.FREE))
    return items


def _pressed(instrument: Instrument, pen: Pen, button: Button) -> list[Contact]:
    """The fewest werkcontacten that tell this button from the others that press its first venster."""
    states = {button.vensters[0]: Push.PRESSED}
    for other in instrument.buttons:
        if other != button and all(Push(name in other.vensters) is state for name, state in states.items()):
            both = set(button.vensters) & set(other.vensters)
            if differ := [name for name in (*button.vensters, *other.vensters) if name not in both]:
                roomiest = min(differ, key=lambda name: instrument.named[name].current == "dc")  # GV5
                states[roomiest] = Push(roomiest in button.vensters)
    return [pen.contact(names.werkcontact(name), state) for name, state in states.items()]


def _freeing(kit: Kit, venster: Venster, feeds: list[VensterRelease]) -> list[Chain]:
    pen, joint = kit.pen("vrij", venster.name), Node(f"g {venster.name}")
    rungs = [(*way, joint) for feed in feeds for way in _ways(kit, pen, feed)]
    coil = pen.coil(names.venster(venster.name), DC_VENSTER, Window.FREE)
    rungs[0] += (
        pen.contact(names.werkcontact(venster.name), Push.RELEASED),
        pen.resistor(VENSTER_RESISTOR),
        coil,
        kit.back(),
    )
    return rungs


def _ways(kit: Kit, pen: Pen, feed: VensterRelease) -> Iterator[Chain]:
    if feed.when == "90":
        yield *kit.fused("vensters"), *pen.turned(feed.routes, 90, use=rails.USE)
        return
    for relays in kit.design.relay_sets:
        if routes := [route for route in feed.routes if route in relays.rails]:
            r1, r2, r3 = (names.relay(number, relays) for number in (1, 2, 3))
            start = kit.fused(rails.fuse(relays))
            if feed.when == "45":
                yield *start, *pen.turned(routes, 45, 45, use=rails.USE), pen.up(r2)
            elif len(routes) == len(relays.rails) == len(feed.routes):  # two sets would feed each other
                yield rails.third_relay(relays), pen.up(r3, "a"), pen.up(r1)
            else:
                yield *start, *pen.turned(routes, 20, use=rails.USE), pen.up(r3), pen.up(r1)
