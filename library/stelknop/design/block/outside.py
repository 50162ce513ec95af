"""Routes that run outside the home signal of a line with block working (VE11).

The block of that line begins at the home signal. So such a route runs over track on which the neighbour may
have been allowed to send a train, and the vensters must keep the two apart.
"""

from collections.abc import Mapping
from dataclasses import replace

from stelknop.design.approach import Approach, approaches
from stelknop.design.instrument import Button, Hold, Instrument
from stelknop.design.model import Route
from stelknop.station.elements import LineEnd, Signal
from stelknop.station.track import Track


def with_outside_routes(instrument: Instrument, track: Track, routes: Mapping[str, Route]) -> Instrument:
    """Returns the instrument with a lock between each such route and the vensters of its line.

    The route clears only while those vensters are free, and they can be blocked only while it is not set.
    """
    waiting: dict[str, list[str]] = {}  # the routes that wait for each venster
    barring: dict[Button, list[str]] = {}  # the routes that must not be set for each offer
    for approach in approaches(track):
        offer = instrument.offer_button(approach.end.name)
        if offer is None:
            continue
        for route in routes.values():
            if _runs_outside(route, approach):
                barring.setdefault(offer, []).append(route.name)
                for venster in _awaited(instrument, approach, offer, route, routes):
                    waiting.setdefault(venster, []).append(route.name)

    holds = (
        Hold(venster, blocked=False, step="cleared", routes=tuple(names), outside=True)
        for venster, names in waiting.items()
    )
    buttons = []
    for button in instrument.buttons:
        at_rest = [*button.at_rest, *barring.get(button, ())]
        at_rest += (route for venster in button.vensters for route in waiting.get(venster, ()))
        buttons.append(replace(button, at_rest=tuple(dict.fromkeys(at_rest))))
    return replace(instrument, holds=(*instrument.holds, *holds), buttons=tuple(buttons))


def _runs_outside(route: Route, approach: Approach) -> bool:
    """Returns whether the route takes a movement onto the approach that the block knows nothing of.

    The block follows a train that leaves by the line. A shunt movement towards the line stops at the home
    signal, unless it starts beyond that.
    """
    if approach.spots.isdisjoint(route.spots):
        return False
    if not isinstance(route.end, LineEnd):
        return True
    return route.shunt and approach.home not in route.spots


def _awaited(
    instrument: Instrument, approach: Approach, offer: Button, route: Route, routes: Mapping[str, Route]
) -> tuple[str, ...]:
    """Returns the vensters that must be free for the route.

    A train that will go on along a single line needs the neighbour's release, so that the line is its own.
    Any other movement only needs that no train has been accepted.
    """
    line = approach.end.name
    for flow in instrument.flows:
        leaves_by_it = flow.single and not flow.inward and flow.line == line
        if leaves_by_it and not route.shunt and _leads_to(route, flow.routes, routes):
            return flow.blok
    return offer.vensters


def _leads_to(route: Route, departures: tuple[str, ...], routes: Mapping[str, Route]) -> bool:
    """Returns whether a train on the route can go on to one of the departures."""
    onward = (other for other in routes.values() if other.signal == route.end)
    return isinstance(route.end, Signal) and any(
        other.name in departures or _leads_to(other, departures, routes) for other in onward
    )
