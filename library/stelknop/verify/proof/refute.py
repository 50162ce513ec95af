"""Looks for a real way to harm around the checks that failed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.groups import Owners
from stelknop.verify.proof.induction import Doubt
from stelknop.verify.proof.scenario import Scenario, scenario_of
from stelknop.verify.proof.slices import Depth, Slice, explore
from stelknop.verify.simulator.exercise import journey


class Allowance(NamedTuple):
    """The number of states that one slice may take, and that all slices together may."""

    each: int
    in_all: int


class Budget(NamedTuple):
    """The depths to search, in turn. With `widen`, larger slices are tried after those that are in doubt."""

    depths: Mapping[Depth, Allowance]
    widen: bool = True


QUICK = Budget({Depth.ARMS: Allowance(600, 2000), Depth.EVERYTHING: Allowance(1500, 4000)}, widen=False)
BRIEF = Budget(
    {
        Depth.ONWARD: Allowance(3000, 6000),
        Depth.EVERYTHING: Allowance(4000, 8000),
        Depth.EVERY_ORDER: Allowance(12_000, 15_000),
    }
)
THOROUGH = Budget(
    {
        Depth.ARMS: Allowance(15_000, 40_000),
        Depth.ONWARD: Allowance(15_000, 40_000),
        Depth.EVERYTHING: Allowance(30_000, 60_000),
        Depth.EVERY_ORDER: Allowance(40_000, 60_000),
    }
)


def refute(machine: Machine, owners: Owners, doubts: Sequence[Doubt], budget: Budget) -> Scenario | None:
    """Returns a scenario that replays on the whole machine, or None if the budget yields none."""
    goals: dict[Slice, int] = {}
    for doubt in doubts:
        part = _around(machine, doubt, owners)
        if part.routes or part.open_line:
            goals.setdefault(part, doubt.state)
    suspects = dict(sorted(goals.items(), key=lambda suspect: len(suspect[0].routes)))
    if budget.widen:
        suspects |= dict(_wider(machine, owners, suspects))
    for depth, (each, left) in budget.depths.items():
        for part, goal in suspects.items():
            if left <= 0:
                break
            states, trace = explore(machine, part, depth, min(each, left), goal)
            left -= len(states)
            if trace is not None and (scenario := scenario_of(machine, trace)):
                return scenario
    return None


def _around(machine: Machine, doubt: Doubt, owners: Owners) -> Slice:
    """Returns the routes that the doubt is about, and the points that do not lie as those routes need."""
    design, world, state = machine.design, machine.world, doubt.state
    routes = [
        route
        for route in design.routes
        if (world.at(route) | world.trains[route].present).holds(state)
        or (doubt.scope.routes == (route,) and not doubt.scope.points)
    ]
    involved = [
        list(doubt.scope.routes),
        *(sorted(group) for group, bits in owners.items() if bits & doubt.bits),
    ]
    for some in involved:
        if set(some).isdisjoint(routes):
            routes += some[:1]
    points = set(doubt.scope.points)
    has_train = any(world.trains[route].present.holds(state) for route in routes)
    for route in routes:
        for unit, position in design.needs[route].items():
            lies_wrong = not all(world.lies(point, position).holds(state) for point in unit.members)
            is_unlocked = (unit, position) in design.locks and world.key_is_out(unit, position).holds(state)
            if lies_wrong or is_unlocked or (has_train and not points):
                points.update(unit.members)
    journeys = frozenset(step for route in routes for step in journey(design, route))
    return Slice(journeys, frozenset(points), doubt.scope.open_line)


def _wider(machine: Machine, owners: Owners, suspects: Mapping[Slice, int]) -> Iterator[tuple[Slice, int]]:
    """Yields each slice with the whole groups of its routes, and then with each of their units in turn."""
    design = machine.design
    for part, goal in suspects.items():
        whole_groups = part.routes.union(*(group for group in owners if group & part.routes))
        yield Slice(whole_groups, open_line=part.open_line), goal
    for part, goal in suspects.items():
        for route in (route for route in design.routes if route in part.routes):
            for unit in design.needs[route]:
                yield part._replace(points=frozenset(unit.members)), goal
