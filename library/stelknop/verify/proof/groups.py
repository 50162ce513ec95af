"""The parts of a station that can be looked at apart."""

from collections.abc import Mapping

from stelknop.circuits.identity import PartId, Role
from stelknop.design.model import Design
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.slices import leading_relays
from stelknop.verify.simulator.exercise import journey

Owners = Mapping[frozenset[str], int]


def groups(design: Design) -> list[frozenset[str]]:
    """The routes that share a knob, a steller, a relay set or a venster, directly or through others."""
    ties: dict[tuple[str, object], list[str]] = {}
    for route, (knob, _) in design.frame.settings.items():
        ties.setdefault(("knob", knob.field), []).append(route)
        ties.setdefault(("steller", design.arm_of[route].steller), []).append(route)
        ties["journey", route] = journey(design, route)
    for button in design.instrument.buttons:
        for venster in (*button.vensters, *button.frees):
            ties.setdefault(("venster", venster), []).extend(button.routes)
    ties |= {("relays", relays.name): list(relays.rails) for relays in design.relay_sets}
    found: list[frozenset[str]] = []
    for routes in ties.values():
        joined = [group for group in found if not group.isdisjoint(routes)]
        found = [group for group in found if group not in joined] + [frozenset(routes).union(*joined)]
    return found


def group_bits(machine: Machine) -> Owners:
    """What each group's own actions change, and the relays that answer most to that."""
    found = dict.fromkeys(groups(machine.design), 0)
    group_of = {route: routes for routes in found for route in routes}
    trains = 0
    for event in machine.events:
        routes = group_of.get(event.scope[0]) if event.scope else None
        if routes and event.actor not in ("sealed", "exception") and routes.issuperset(event.scope):
            found[routes] |= event.sets | event.clears
            trains |= (event.sets | event.clears) * (event.actor == "train")
    leading = (machine.moving[i] for i in sorted(leading_relays(machine)))
    todo = [
        event
        for event in leading
        if event.actor == "relay" and not _reports(machine.netlist.parts[event.command[1]].id)
    ]
    while todo and found:
        left = []
        for event in todo:
            moves, reads = event.sets | event.clears, event.guard.support & ~trains
            ties = {group: (bool(bits & moves), (bits & reads).bit_count()) for group, bits in found.items()}
            nearest = max(ties, key=ties.__getitem__)
            if any(ties[nearest]):
                found[nearest] |= moves
            else:
                left.append(event)
        todo = left if len(left) < len(todo) else []
    return found


def _reports(part: PartId) -> bool:
    """It reports on a point or a lock, which routes of any group may need."""
    return part.original.role in (Role.CONTROLEMAGNEET, Role.KEY_RELAY, Role.GRENDEL_RELAY)
