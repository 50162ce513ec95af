"""The machine while it is being built, and the vocabulary that its modules share."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from stelknop.circuits import names
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import Role
from stelknop.circuits.kit import stops
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design, Knob, Nok, Unit
from stelknop.station.elements import Position
from stelknop.station.track import Spot
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of, indices
from stelknop.verify.machine.machine import Actor, Case, Command, Event, Fault, Lemma, Machine, Need


class Train(NamedTuple):
    """A train on one route. `head[i]`: it has entered stretch i. `tail[i]`: it has left it.

    Its tail leaves a stretch only once its head is as far as `before_tail` says.
    It is `running` until its tail is past the last point. `used`: it passed during this setting of the route.
    `reaches` gives, for each detector on the route, the first stretch that lies on it. `needs` says of each
    point that the train is on it or has yet to reach it.
    """

    head: tuple[Expr, ...]
    tail: tuple[Expr, ...]
    before_tail: tuple[Expr, ...]
    running: Expr
    used: Expr
    reaches: Mapping[str, int]
    needs: Mapping[str, Expr]

    @property
    def present(self) -> Expr:
        return self.head[0]


class World:
    def __init__(
        self,
        design: Design,
        netlist: Netlist,
        nokken: Sequence[Nok],
        paths: Sequence[CurrentPath],
        faults: Sequence[Fault],
    ) -> None:
        self.design, self.netlist, self.nokken, self.faults = design, netlist, nokken, faults
        self.stops = stops(design)
        self.bits: dict[str, Expr] = {}
        self.start = 0
        self.events: list[Event] = []
        self.cases: dict[str, list[Case]] = {}
        self.lemmas: list[Lemma] = []
        self.assumed: set[str] = set()
        self.shows: dict[str, dict[str, Expr]] = {}
        self.trains: dict[str, Train] = {}
        self.lingering: dict[Spot, list[str]] = {}  # the routes that have this spot beyond their last point
        self.derived: dict[str, Expr] = {}  # two-state parts that are no bit of their own
        self.broken = {fault.target for fault in faults if fault.kind == "broken"}
        self.paths = [p for p in paths if not (self.broken and self.broken & {e.id for e in p.elements})]
        self.inductor_paths = [path for path in self.paths if path.source.kind == "inductor"]
        self._knobs: dict[str, Knob] = {names.knob(knob): knob for knob in design.frame.knobs}
        self.knob_in = {knob.field: knob for knob in design.frame.knobs}
        self._terms: dict[tuple[str, frozenset[int]], Expr] = {}
        self._mishaps: set[str] = set()
        self._watches: dict[tuple[int, int], list[Sequence[tuple[Expr, Expr]]]] = {}

    def adopt(self, machine: Machine) -> None:
        """Takes that machine's bits in the same places, so that a state of one is a state of the other."""
        self.bits = {name: Expr(True, 1 << i, 0) for i, name in enumerate(machine.bits)}
        self.start = machine.start

    @cached_property
    def repeaters(self) -> dict[str, list[str]]:
        """The repeater relays of each part that has any."""
        found: dict[str, list[str]] = {}
        for part in self.netlist.parts:
            if self.netlist.parts[part].role is Role.REPEATER:
                found.setdefault(self.netlist.parts[part].subject, []).append(part)
        return found

    def bit(self, name: str, rest: bool = False) -> Expr:
        """The fact of this name. The first call fixes its value at rest."""
        if name not in self.bits:
            self.bits[name] = Expr(True, 1 << len(self.bits), 0)
            self.start |= self.bits[name].pos * rest
        return self.bits[name]

    def up(self, part: str) -> Expr:
        """A two-state part is in state 1."""
        found = self.derived.get(part) or self.bits.get(part)
        return found or self.bit(part, bool(self.netlist.parts[part].rest))

    def angle(self, knob: Knob, least: int) -> Expr:
        """The knob stands at this angle or beyond, to either side."""
        stop = next((stop for stop in self.stops if stop >= least), None)
        return FALSE if stop is None else self.bit(f"{names.knob(knob)} at {stop}")

    def side(self, route: str) -> Expr:
        knob, throw = self.design.frame.settings[route]
        return self.bit(f"{names.knob(knob)} right").be(throw == "right") if len(knob.routes) == 2 else TRUE

    def at(self, route: str, least: int = 10) -> Expr:
        """The route's knob is turned its way, this far or further. Without an angle: the route is set."""
        return self.side(route) & self.angle(self.design.frame.settings[route][0], least)

    def any_at(self, routes: Iterable[str], least: int = 10) -> Expr:
        """As `at`, for any of the routes. A knob with both its routes among them needs no side."""
        routes = dict.fromkeys(routes)
        knobs = ((route, self.design.frame.settings[route][0]) for route in routes)
        return any_of(
            self.angle(knob, least)
            if all(r in routes for r in knob.routes.values())
            else self.at(route, least)
            for route, knob in knobs
        )

    def thrown(self, unit: Unit, position: Position) -> Expr:
        """Where the unit's knob, lever or hand lever lies."""
        return self.bit(f"unit {unit.name} reverse").be(position == "reverse")

    def has_motor(self, unit: Unit) -> bool:
        return unit.lock is None and not self.design.station.mechanical

    def lies(self, point: str, position: Position) -> Expr:
        """Where the blades lie. Behind a motor they take their time, and may lie neither way."""
        unit = self.design.units[point]
        if not self.has_motor(unit):
            return self.thrown(unit, position)
        return self.bit(f"{names.blades(point)} {position}", position == "normal")

    def leads(self, route: str) -> Expr:
        """The blades lie for this route."""
        return all_of(self.lies(point, lie) for point, lie in self.design.routes[route].points.items())

    def arm(self, route: str) -> Expr:
        return self.up(names.arm(self.design.arm_of[route].name))

    def blocked(self, venster: str) -> Expr:
        return self.up(names.venster(venster))

    def term(self, part: str, states: frozenset[int]) -> Expr:
        """The part is in one of these states."""
        if (part, states) not in self._terms:
            self._terms[part, states] = self._term(part, states)
        return self._terms[part, states]

    def _term(self, part: str, states: frozenset[int]) -> Expr:
        kind = self.netlist.parts[part].kind
        if kind == "knob":
            return self._knob_term(self._knobs[part], states)
        if kind == "blades":
            normal, reverse = (
                self.lies(self.netlist.parts[part].subject, lie) for lie in ("normal", "reverse")
            )
            if 2 in states:
                return all_of(~lie for state, lie in enumerate((normal, reverse)) if state not in states)
            return any_of((normal, reverse)[state] for state in states)
        if kind == "point knob":
            value = self.thrown(self.design.units[self._knobs[part].works[0]], "reverse")
        else:
            value = TRUE if kind == "transmitter" else self.up(part)
        return any_of(value.be(bool(state)) for state in states)

    def _knob_term(self, knob: Knob, states: frozenset[int]) -> Expr:
        if 0 in states:
            return ~self._knob_term(knob, frozenset(s * a for s in (-1, 1) for a in self.stops) - states)
        spans: dict[Expr, list[str]] = {}
        for throw, route in knob.routes.items():
            if angles := [abs(state) for state in states if (state > 0) == (throw == "right")]:
                span = self.angle(knob, min(angles)) & ~self.angle(knob, max(angles) + 1)
                spans.setdefault(span, []).append(route)
        return any_of(span if routes[1:] else span & self.side(routes[0]) for span, routes in spans.items())

    def closed(self, path: CurrentPath) -> Expr:
        return all_of(self.term(part, states) for part, states in path.needs.items())

    def event(
        self,
        command: Command,
        actor: Actor,
        needs: Iterable[Need],
        effect: Expr,
        scope: Iterable[str] = (),
        *,
        retreat: bool = False,
    ) -> None:
        """`effect` is a conjunction of bits, which the event makes true."""
        needs = tuple(need for need in needs if need.holds != TRUE)
        guard = all_of(need.holds for need in needs)
        self.events.append(Event(command, actor, guard, effect.pos, effect.neg, needs, tuple(scope), retreat))

    def moves(
        self, part: str, guard: Expr, effect: Expr, actor: Actor = "relay", scope: Iterable[str] = ()
    ) -> None:
        """Something that moves by itself."""
        if guard != FALSE:
            self.events.append(Event(("move", part), actor, guard, effect.pos, effect.neg, (), tuple(scope)))

    def watch(self, change: Expr, effect: Expr, when: Expr = TRUE) -> None:
        """Every event that makes the one bit of `change` true has this effect too, if `when` held first."""
        self.watch_cases(change, [(effect, when)])

    def watch_cases(self, change: Expr, cases: Sequence[tuple[Expr, Expr]]) -> None:
        """As `watch`, for several effects whose conditions are not meant to hold together."""
        self._watches.setdefault((change.pos, change.neg), []).append(cases)

    def watched_events(self) -> tuple[Event, ...]:
        pos, neg = (sum({key[i] for key in self._watches}) for i in (0, 1))
        events = []
        for event in self.events:
            variants = [event]
            keys = [(1 << i, 0) for i in indices(event.sets & pos)] + [
                (0, 1 << i) for i in indices(event.clears & neg)
            ]
            for cases in (cases for key in keys for cases in self._watches[key]):
                variants = [split for variant in variants for split in _split(variant, cases)]
            events += variants
        return tuple(events)

    def forbid(self, prop: str, bad: Expr, says: str, scope: Iterable[str]) -> None:
        if bad != FALSE:
            self.cases.setdefault(prop, []).append(Case(bad, says, tuple(scope)))

    def mishap(self, prop: str, says: str, scope: Iterable[str]) -> Expr:
        """A bit that an event sets when it breaks the property."""
        if says not in self._mishaps:
            self._mishaps.add(says)
            self.forbid(prop, self.bit(says), says, scope)
        return self.bit(says)

    def lemma(
        self, name: str, claim: Expr, *, firm: bool = False, sealed: bool = False, late: bool = False
    ) -> None:
        self.lemmas.append(Lemma(name, claim, firm, sealed, late))

    def show(self, name: str, value: Expr, off: str, on: str) -> None:
        self.shows[name] = {off: ~value, on: value}


def _split(event: Event, cases: Sequence[tuple[Expr, Expr]]) -> list[Event]:
    variants = [
        event._replace(
            guard=event.guard & when, sets=event.sets | effect.pos, clears=event.clears | effect.neg
        )
        for effect, when in (*cases, (TRUE, ~any_of(when for _, when in cases)))
    ]
    return [variant for variant in variants if variant.guard != FALSE]
