"""Looks for a real way to harm around the checks that failed."""

from collections.abc import Iterator, Mapping, Sequence

from stelknop.circuits import names
from stelknop.verify.machine.machine import Machine, unit_scope
from stelknop.verify.proof.groups import Owners
from stelknop.verify.proof.induction import Doubt
from stelknop.verify.proof.scenario import Scenario, scenario_of
from stelknop.verify.proof.slices import Depth, Slice, explore
from stelknop.verify.simulator.exercise import journey

# For each depth in turn: the states that one slice may take, and that all slices may.
Budget = Mapping[Depth, tuple[int, int]]
QUICK: Budget = {"arms": (600, 2000), "plain": (1500, 4000)}
BRIEF: Budget = {"onward": (3000, 6000), "plain": (4000, 8000), "full": (12_000, 15_000)}
THOROUGH: Budget = {
    "arms": (15_000, 40_000),
    "onward": (15_000, 40_000),
    "plain": (30_000, 60_000),
    "full": (40_000, 60_000),
}


def refute(machine: Machine, owners: Owners, doubts: Sequence[Doubt], budget: Budget) -> Scenario | None:
    """Only a scenario that replays on the whole machine counts."""
    goals: dict[Slice, int] = {}
    for doubt in doubts:
        goals.setdefault(_around(machine, doubt, owners), doubt.state)
    suspects = sorted(((p, goal) for p, goal in goals.items() if p.routes), key=lambda s: len(s[0].routes))
    if budget is not QUICK:
        suspects = list((dict(suspects) | dict(_wider(machine, owners, suspects))).items())
    for depth, (each, left) in budget.items():
        for part, goal in suspects:
            if left > 0:
                states, trace = explore(machine, part, depth, min(each, left), goal)
                left -= len(states)
                if trace is not None and (scenario := scenario_of(machine, trace)):
                    return scenario
    return None


def _around(machine: Machine, doubt: Doubt, owners: Owners) -> Slice:
    """The routes that the doubt is about, and the points that do not lie as they need."""
    design, shows, state = machine.design, machine.shows, doubt.state
    routes = [
        route
        for route in design.routes
        if not (shows[f"route {route}"]["0"] & shows[f"train {route}"]["gone"]).holds(state)
        or doubt.scope == (route,)
    ]
    involved = [[name for name in doubt.scope if name in design.routes]]
    involved += (sorted(group) for group, bits in owners.items() if bits & doubt.bits)
    for some in involved:
        if set(some).isdisjoint(routes):
            routes += some[:1]
    units = {unit.name for unit in design.units.values() if unit_scope(unit.name) in doubt.scope}
    for route in routes:
        for unit, position in design.needs[route].items():
            wrong = not all(shows[names.blades(point)][position].holds(state) for point in unit.members)
            held = any(not shows[f"train {r}"]["gone"].holds(state) for r in routes) and not units
            if wrong or held or (unit.lock and shows[names.lock(unit, position)]["out"].holds(state)):
                units.add(unit.name)
    # A scope may also name what is neither a route nor a unit, such as a block of the open line.
    others = set(doubt.scope) - design.routes.keys() - {unit_scope(unit) for unit in units}
    journeys = (step for route in routes for step in journey(design, route))
    return Slice(frozenset(others.union(journeys)), frozenset(units))


def _wider(
    machine: Machine, owners: Owners, suspects: Sequence[tuple[Slice, int]]
) -> Iterator[tuple[Slice, int]]:
    design = machine.design
    for part, goal in suspects:
        yield Slice(part.routes.union(*(group for group in owners if group & part.routes))), goal
    for part, goal in suspects:
        for route in (route for route in design.routes if route in part.routes):
            yield from ((Slice(part.routes, frozenset({unit.name})), goal) for unit in design.needs[route])
