"""The parts of a station that can be looked at apart."""

from collections.abc import Hashable, Mapping

from stelknop.circuits.identity import Role
from stelknop.design.model import Design
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.slices import leading_relays
from stelknop.verify.simulator.exercise import journey

Group = frozenset[str]  # the names of routes
Owners = Mapping[Group, int]  # the bits that belong to each group

# These report on a point or a lock, which the routes of any group may need.
_SHARED = (Role.CONTROLEMAGNEET, Role.KEY_RELAY, Role.GRENDEL_RELAY)


def groups(design: Design) -> list[Group]:
    """Returns the routes that share a knob, a steller, a relay set or a venster, if only through others."""
    ties: dict[Hashable, list[str]] = {}
    for route, (knob, _) in design.settings.items():
        ties.setdefault((Role.KNOB, knob.name), []).append(route)
        ties.setdefault((Role.MOTOR, design.arm_of[route].steller), []).append(route)
        ties[route] = journey(design, route)
    for button in design.instrument.buttons:
        for venster in (*button.vensters, *button.frees):
            ties.setdefault((Role.VENSTER, venster), []).extend(button.routes)
    for relays in design.relay_sets:
        ties[Role.RAIL_RELAY, relays.name] = list(relays.rails)
    found: list[Group] = []
    for routes in ties.values():
        joined = [group for group in found if not group.isdisjoint(routes)]
        found = [group for group in found if group not in joined] + [frozenset(routes).union(*joined)]
    return found


def group_bits(machine: Machine) -> Owners:
    """Returns the bits that each group's own actions change, and those of the relays that follow it."""
    owners = dict.fromkeys(groups(machine.design), 0)
    group_of = {route: group for group in owners for route in group}
    of_trains = 0
    for event in machine.events:
        group = _only_group(event, group_of)
        if group and event.actor.is_proved:
            owners[group] |= event.sets | event.clears
            if event.actor is Actor.TRAIN:
                of_trains |= event.sets | event.clears
    leading = (machine.moving[number] for number in sorted(leading_relays(machine)))
    unowned = [
        event
        for event in leading
        if event.actor is Actor.RELAY
        and machine.netlist.parts[event.command.subject].id.original.role not in _SHARED
    ]
    while unowned and owners:
        left = [event for event in unowned if not _give_to_nearest(owners, event, of_trains)]
        unowned = left if len(left) < len(unowned) else []
    return owners


def _only_group(event: Event, group_of: Mapping[str, Group]) -> Group | None:
    routes = event.scope.routes
    if routes and not event.scope.points and group_of[routes[0]].issuperset(routes):
        return group_of[routes[0]]
    return None


def _give_to_nearest(owners: dict[Group, int], relay: Event, of_trains: int) -> bool:
    """Gives a relay's bit to the group that has it or that it reads most of. Returns whether it could."""
    moves, reads = relay.sets | relay.clears, relay.guard.support & ~of_trains
    closeness = {group: (bool(bits & moves), (bits & reads).bit_count()) for group, bits in owners.items()}
    nearest = max(closeness, key=closeness.__getitem__)
    if any(closeness[nearest]):
        owners[nearest] |= moves
    return any(closeness[nearest])
