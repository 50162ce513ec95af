"""The circuits that free a gelijkstroomvenster (AR1, DP2, GV2, GV6)."""

from collections.abc import Iterator

from stelknop.catalogue.electrics import DC_VENSTER, VENSTER_RESISTOR
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Node
from stelknop.circuits.kit import Kit, Pen, any_of
from stelknop.circuits.standard import rails
from stelknop.circuits.standard.inductor import line_or_station
from stelknop.circuits.states import Aspect, Push, Window
from stelknop.design.instrument import Venster, VensterRelease
from stelknop.words import Words


def wire(kit: Kit) -> None:
    instrument = kit.design.instrument
    freeing: dict[str | None, list[Chain]] = {}
    for venster in (venster for venster in instrument.vensters if venster.post == kit.post):
        if feeds := [feed for feed in instrument.feeds if feed.venster == venster.name]:
            freeing.setdefault(venster.line, []).extend(_freeing(kit, venster, feeds))
    for line, rungs in freeing.items():
        kit.add(
            Words("vrijmaking gelijkstroomvensters", "freeing the gelijkstroomvensters"),
            line_or_station(line),
            "GV2",
            *rungs,
        )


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
    if feed.when == "clear":
        yield *kit.fused("vensters"), *any_of(_arm_is_clear(kit, pen, route) for route in feed.routes)
        return
    for relays in kit.design.relay_sets:
        if routes := [route for route in feed.routes if route in relays.rails]:
            r1, r2, r3 = (names.relay(number, relays) for number in (1, 2, 3))
            start = kit.fused(rails.fuse(relays))
            if feed.when == "45":
                yield *start, *pen.turned(routes, 45, 45, use=rails.USE), pen.up(r2)
            elif relays.post == kit.post and len(routes) == len(relays.rails) == len(feed.routes):
                # Two sets would feed each other, and a set in another post has another battery.
                yield rails.third_relay(relays), pen.up(r3, "a"), pen.up(r1)
            else:
                yield *start, *pen.turned(routes, 20, use=rails.USE), pen.up(r3), pen.up(r1)


def _arm_is_clear(kit: Kit, pen: Pen, route: str) -> Chain:
    arm = names.arm(kit.design.arm_of[route].name)
    return *pen.turned([route], 45, use=rails.USE), pen.contact(arm, Aspect.CLEAR)
