"""The krukjesper, which makes a route at a lever frame wait for its motor points (PO2)."""

from stelknop.catalogue.electrics import A_MAGNET
from stelknop.circuits import names
from stelknop.circuits.elements import Chain
from stelknop.circuits.kit import Kit, fork


def wire(kit: Kit) -> None:
    design = kit.design
    if not design.station.mechanical:
        return
    routes_by_units: dict[tuple[str, ...], list[str]] = {}
    for route, needs in design.needs.items():
        if design.routes[route].post != kit.post or design.routes[route].helpers:
            continue  # A route that other posts help with has more conditions (CO2).
        if units := tuple(sorted(unit.name for unit in needs if unit.motor)):
            routes_by_units.setdefault(units, []).append(route)
    if routes_by_units:
        branches = fork(_branch(kit, units, routes) for units, routes in routes_by_units.items())
        kit.add("krukjesperren", "", "PO2", (*kit.fused("krukjesperren"), *branches), provenance="convention")


def _branch(kit: Kit, units: tuple[str, ...], routes: list[str]) -> Chain:
    """Routes that lock the same motor points share the contacts of their contrôlemagneten."""
    pen = kit.pen("krukjesper", routes[0])
    detected = [pen.up(names.controlemagneet(unit)) for unit in units]
    return *detected, *fork(_magnet(kit, route) for route in routes)


def _magnet(kit: Kit, route: str) -> Chain:
    knob = kit.design.knob_of(route)
    magnet = kit.part(
        names.krukjesper(route, knob),
        "magnet",
        f"KS {route}",
        f"Krukjesper {knob.address} ({route})",
        "PO2",
        provenance="convention",
        rest=1,
        field=knob.field,
    )
    return kit.pen("krukjesper", route).coil(magnet, A_MAGNET), kit.back()
