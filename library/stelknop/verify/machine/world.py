"""The machine while it is being built, with the vocabulary that its modules share."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from stelknop.circuits import names
from stelknop.circuits.elements import Fitting
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.states import Armature, Blades, State
from stelknop.design.model import Design, Knob, Nok, Unit
from stelknop.station.elements import Position
from stelknop.station.posts import PostName
from stelknop.verify.judge.judge import Judge
from stelknop.verify.judge.promises import Promises
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic import views
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of, merged
from stelknop.verify.logic.model import Model
from stelknop.verify.machine.faults import Failure, Fault


class World(Model):
    """`nokken` are those that are fitted, and `paths` the ways that current can take.

    `failed` holds once the `faults` are there, which may be from rest.
    `derived` has the parts with two states that are no bit of their own.
    """

    judge: Judge

    def __init__(
        self, design: Design, netlist: Netlist, nokken: Sequence[Nok], faults: Sequence[Fault]
    ) -> None:
        super().__init__()
        self.design = design
        self.netlist = netlist
        self.nokken = nokken
        self.faults = faults
        self.failed = TRUE
        self.paths: list[CurrentPath] = []
        self.derived: dict[str, Expr] = {}
        self.knob_in = {knob.field_id: knob for knob in design.knobs}
        self._knobs: dict[str, Knob] = {names.knob(knob): knob for knob in design.knobs}
        self._terms: dict[tuple[str, frozenset[State]], Expr] = {}
        self._only_while: dict[int, Expr] = {}  # by the place of the path in `paths`

    @property
    def traffic(self) -> Traffic:
        return self.judge.traffic

    @property
    def promises(self) -> Promises:
        return self.judge.promises

    @property
    def trains(self) -> Mapping[str, Train]:
        return self.judge.traffic.trains

    def add_path(self, path: CurrentPath, only_while: Expr = TRUE) -> None:
        """Adds a way for current, which a fault may open or close."""
        if only_while != FALSE:
            if only_while != TRUE:
                self._only_while[len(self.paths)] = only_while
            self.paths.append(path)

    def is_there(self, number: int) -> Expr:
        """Returns the condition that the path with this place in `paths` exists, as far as faults go."""
        return self._only_while.get(number, TRUE)

    def closed(self, number: int) -> Expr:
        """Returns the condition that the path with this place in `paths` conducts."""
        contacts = (self.term(part, states) for part, states in self.paths[number].needs.items())
        return all_of([*contacts, self.is_there(number)])

    def flows(self, paths: Iterable[int]) -> Expr:
        """Returns the condition that one of the paths with these places in `paths` conducts."""
        return any_of(merged(map(self.closed, paths)))

    @cached_property
    def through_fittings(self) -> dict[Fitting, list[int]]:
        """The paths through each local winding, automatic signal lamp and code transformer."""
        found: dict[Fitting, list[int]] = {}
        for number, path in enumerate(self.paths):
            for element in path.elements:
                if isinstance(element, Fitting) and (
                    element.kind == "winding" or element.light or element.codes
                ):
                    found.setdefault(element, []).append(number)
        return found

    def has_failed(self, kind: Failure, target: str) -> Expr:
        return self.failed if Fault(kind, target) in self.faults else FALSE

    @cached_property
    def repeaters(self) -> dict[PartId, list[PartId]]:
        """The repeater relays of each part that has any."""
        found: dict[PartId, list[PartId]] = {}
        for part in self.netlist.parts.values():
            if part.role is Role.REPEATER:
                found.setdefault(part.id.original, []).append(part.id)
        return found

    def up(self, part: str) -> Expr:
        """Returns the condition that a part with two states is in its second: up, clear, pressed or out."""
        found = self.derived.get(part) or self.bits.get(part)
        return found or self.bit(part, bool(self.netlist.parts[part].rest))

    def angle(self, knob: Knob, least: int) -> Expr:
        """Returns the condition that the knob stands at this angle or beyond, to either side."""
        stop = next((stop for stop in knob.stops if stop >= least), None)
        if stop is None:
            return FALSE
        if least <= knob.stops[0]:
            return any_of(self.side(knob, route) for route in knob.routes.values())
        return self.bit(f"{names.knob(knob)} at {stop}")

    def side(self, knob: Knob, route: str) -> Expr:
        """Returns the condition that the knob is off 0°, and turned this route's way.

        That is one bit, so that a nok is a clause of two, which a solver follows both ways without a search.
        """
        return self.bit(f"{names.knob(knob)} for {route}")

    def at(self, route: str, least: int = 10, post: PostName | None = None) -> Expr:
        """Returns the condition that the route's knob is turned its way, this far or further.

        Without an angle, that is the condition that the route is set. Without a post, the knob is the one
        that works the route's signal.
        """
        knob = self.design.knob_of(route, post)
        is_set = self.side(knob, route)
        return is_set if least <= knob.stops[0] else is_set & self.angle(knob, least)

    def any_at(self, routes: Iterable[str], least: int = 10, post: PostName | None = None) -> Expr:
        """Returns the condition that `at` holds for one of the routes."""
        routes = dict.fromkeys(routes)
        turned = []
        for route in routes:
            knob = self.design.knob_of(route, post)
            either_side = all(other in routes for other in knob.routes.values())
            turned.append(self.angle(knob, least) if either_side else self.at(route, least, post))
        return any_of(turned)

    def lever(self, signal: str) -> Expr:
        """Returns the condition that the signal's lever is pulled."""
        return self.bit(views.lever(signal))

    def thrown(self, unit: Unit, position: Position) -> Expr:
        """Returns the condition that the unit's knob, lever or hand lever lies this way."""
        return self.bit(f"unit {unit.name} reverse").be(position == "reverse")

    def lies(self, point: str, position: Position) -> Expr:
        """Returns the condition that the blades lie this way. Behind a motor they may lie neither way."""
        unit = self.design.units[point]
        if not unit.motor:
            return self.thrown(unit, position)
        return self.bit(f"{names.blades(point)} {position}", position == "normal")

    def key_is_out(self, unit: Unit, position: Position) -> Expr:
        """Returns the condition that the key or grendel for this position is out.

        At rest a unit lies normal, so the one that would lock it reverse is out.
        """
        return self.bit(names.lock(unit, position), position == "reverse")

    def barriers_closed(self, name: str) -> Expr:
        return self.bit(names.barrier(name))

    def arm(self, route: str) -> Expr:
        """Returns the condition that the arm which the design gives this route is clear."""
        return self.up(names.arm(self.design.arm_of[route].name))

    def slipped(self, arm: str) -> Expr:
        """Returns the condition that an arm has lost its magnet, and has not been taken up again."""
        return self.bit(f"{names.arm(arm)} slipped")

    def can_slip(self, arm: str) -> bool:
        return f"{names.arm(arm)} slipped" in self.bits

    def blocked(self, venster: str) -> Expr:
        return self.up(names.venster(venster))

    def term(self, part: str, states: frozenset[State]) -> Expr:
        """Returns the condition that the part is in one of these states."""
        if (part, states) not in self._terms:
            self._terms[part, states] = self._term(part, states)
        return self._terms[part, states]

    def _term(self, id: str, states: frozenset[State]) -> Expr:
        part = self.netlist.parts[id]
        if part.kind == "knob":
            return self._knob_term(self._knobs[id], frozenset(states))
        if part.kind == "blades":
            lying = {
                Blades.NORMAL: self.lies(part.subject, "normal"),
                Blades.REVERSE: self.lies(part.subject, "reverse"),
            }
            if Blades.BETWEEN in states:
                return all_of(~lies for state, lies in lying.items() if state not in states)
            return any_of(lies for state, lies in lying.items() if state in states)
        if part.role is Role.CR and Armature.DOWN in states:
            # A CR counts as up while it follows a code, and its back contacts close in each gap of that.
            return ~(self.has_failed(Failure.STAYS_UP, id) & self.up(id))
        if part.kind == "point knob":
            value = self.thrown(self.design.units[self._knobs[id].works[0]], "reverse")
        elif part.kind == "wekkerrelais":
            fed = (n for n, path in enumerate(self.paths) if any(coil.part == id for coil in path.coils))
            value = any_of(map(self.closed, fed))
        else:
            value = TRUE if part.kind == "transmitter" else self.up(id)
        return any_of(value.be(bool(state)) for state in states)

    def _knob_term(self, knob: Knob, angles: frozenset[int]) -> Expr:
        if 0 in angles:
            turned = frozenset(sign * stop for sign in (-1, 1) for stop in knob.stops)
            return ~self._knob_term(knob, turned - angles)
        spans: dict[Expr, list[str]] = {}
        for throw, route in knob.routes.items():
            if own := [abs(angle) for angle in angles if (angle > 0) == (throw == "right")]:
                reached = self.side(knob, route) if min(own) <= knob.stops[0] else self.angle(knob, min(own))
                span = reached & ~self.angle(knob, max(own) + 1)
                spans.setdefault(span, []).append(route)
        return any_of(
            span if routes[1:] else span & self.side(knob, routes[0]) for span, routes in spans.items()
        )
