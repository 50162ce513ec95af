"""The operator at the frame: knobs, krukjes and levers move when no nok and no armature stops them."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.circuits import names
from stelknop.design.model import Knob, Nok, Unit
from stelknop.design.posts import FieldId
from stelknop.station.elements import POSITIONS, Position
from stelknop.station.posts import PostName, part_name
from stelknop.verify.judge import assumptions
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import TRUE, Expr, all_of
from stelknop.verify.logic.events import Actor, Need, Scope
from stelknop.verify.machine import block
from stelknop.verify.machine.world import World
from stelknop.words import Words

POSITION_WORDS = {"normal": Words("normaal", "normal"), "reverse": Words("omgelegd", "reverse")}
_THE_KNOB = Words("de knop", "the knob")
_THE_KRUKJE = Words("het krukje", "the krukje")


def build(world: World) -> None:
    design = world.design
    if any(post.mechanical for post in design.station.posts):
        world.assume(assumptions.LEVERS)
    meeting_liniaal: dict[tuple[PostName, str], list[Nok]] = {}
    on_shaft: dict[FieldId, list[Nok]] = {knob.field_id: [] for knob in design.knobs}
    for nok in world.nokken:
        on_shaft[nok.field_id].append(nok)
        if nok.liniaal is not None and nok.route:
            meeting_liniaal.setdefault((nok.post, nok.route), []).append(nok)
        if nok.purpose == "exclusion":
            meeting_liniaal.setdefault((nok.post, nok.target), []).append(nok)
    for knob in design.knobs:
        if knob.routes:
            nokken = {route: meeting_liniaal.get((knob.post, route), []) for route in knob.routes.values()}
            _RouteKnob(world, knob, nokken, on_shaft[knob.field_id]).build()
        elif knob.kind == "point":
            _point_knob(world, knob, on_shaft[knob.field_id])
        elif knob.kind == "lever":
            _lever(world, knob.name, on_shaft[knob.field_id])


def _named(nok: Nok) -> Words:
    return Words(
        f"nok {nok.id} (liniaal {nok.liniaal}, veld {nok.field})",
        f"nok {nok.id} (liniaal {nok.liniaal}, field {nok.field})",
    )


def _stopped_by(nok: Nok, because: Words) -> Words:
    return _named(nok) + Words(" houdt hem tegen: ", " stops it: ") + because


def _is_set(route: str) -> Words:
    return Words(f"{route} is ingesteld", f"{route} is set")


def held_by(world: World, nok: Nok) -> Need:
    """Returns the need that the route whose liniaal meets this nok is not set."""
    route = nok.route or ""
    return Need(
        ~world.at(route, post=nok.post),
        _named(nok) + Words(" houdt hem vast: ", " holds it: ") + _is_set(route),
    )


def nok_holds(world: World, nok: Nok) -> Expr:
    """Returns what a point or flank nok makes sure of while its route is set."""
    unit = _unit_of(world, nok)
    position = nok.position or "normal"
    return ~world.key_is_out(unit, position) if unit.lock else world.thrown(unit, position)


def _unit_of(world: World, nok: Nok) -> Unit:
    return world.design.units[world.knob_in[nok.field_id].works[0]]


def magnet_is_up(world: World, magnet: str, held: Words) -> Iterator[Need]:
    """Yields the need that a magnet lets go of what it holds, if there is such a magnet."""
    if magnet in world.netlist.parts:
        why = Words(f"{magnet} houdt {held.nl} vast", f"{magnet} holds {held.en}")
        yield Need(world.up(magnet), why, magnet)


class _RouteKnob:
    """A knob or a krukje that sets routes. It turns stop by stop, with an event for each step."""

    def __init__(self, world: World, knob: Knob, nokken: dict[str, list[Nok]], on_shaft: list[Nok]) -> None:
        self.world = world
        self.knob = knob
        self.nokken = nokken
        self.post = knob.post
        self.koppelnok = next((nok for nok in on_shaft if nok.purpose == "koppel"), None)
        self.spernok = next((nok for nok in on_shaft if nok.purpose == "sper"), None)

    def build(self) -> None:
        world, knob = self.world, self.knob
        knob_states = {"0": ~world.angle(knob, 1)}
        for throw, route in knob.routes.items():
            route_states = {"0": ~world.at(route, post=self.post)}
            for low, high in pairwise((0, *knob.stops)):
                stands = world.at(route, high, self.post) & ~world.angle(knob, high + 1)
                knob_states[f"{throw} {high}"] = stands
                route_states[str(high)] = stands
                self._onwards(route, low, high)
                self._back(route, low, high, stands)
            view = views.route(part_name(knob.helper, route) if knob.helper else route)
            world.shows[view] = route_states
            world.unreported.add(view)
        world.shows[names.knob(knob)] = knob_states
        if names.noodknop(knob) in world.netlist.parts:
            self._noodknop()

    def _is_not_beside(self, route: str, angle: int) -> Words:
        field = self.knob.address
        return Words(
            f"knop {field} staat niet één stand van {angle}° voor {route}",
            f"knob {field} is not one stop from {angle}° for {route}",
        )

    def _onwards(self, route: str, low: int, high: int) -> None:
        world, knob = self.world, self.knob
        stands = (world.at(route, low, self.post) if low else TRUE) & ~world.angle(knob, high)
        needs = [Need(stands, self._is_not_beside(route, high))]
        needs += self._at_a_stop_of_the_koppelnok(low) if low else self._to_set(route)
        if high == 60:
            needs += magnet_is_up(world, names.seinsper(route), _THE_KNOB)
        effect = world.angle(knob, high) if low else world.side(knob, route)
        world.event(
            Command(Verb.TURN, route, high, post=knob.helper), Actor.OPERATOR, needs, effect, Scope((route,))
        )

    def _back(self, route: str, low: int, high: int, stands: Expr) -> None:
        world, knob = self.world, self.knob
        needs = [Need(stands, self._is_not_beside(route, low))]
        if low < 45 <= high:
            needs += self._to_release(route)
        effect = ~world.angle(knob, high) if low else ~world.side(knob, route)
        world.event(
            Command(Verb.TURN, route, low, post=knob.helper),
            Actor.OPERATOR,
            needs,
            effect,
            Scope((route,)),
            retreat=True,
        )

    def _to_set(self, route: str) -> Iterator[Need]:
        world = self.world
        for nok in self.nokken[route]:
            if nok.purpose == "exclusion":
                rival = nok.target if nok.route == route else nok.route or ""
                yield Need(~world.at(rival, post=self.post), _stopped_by(nok, _is_set(rival)))
            elif nok.position:
                how = POSITION_WORDS[nok.position]
                if _unit_of(world, nok).lock:
                    why = Words(
                        f"{nok.target} is niet {how.nl} afgesloten", f"{nok.target} is not locked {how.en}"
                    )
                else:
                    why = Words(f"{nok.target} ligt niet {how.nl}", f"{nok.target} is not laid {how.en}")
                yield Need(nok_holds(world, nok), _stopped_by(nok, why))
        if not self.knob.helper:
            held = _THE_KRUKJE if self.knob.mechanical else _THE_KNOB
            yield from magnet_is_up(world, names.krukjesper(route, self.knob), held)
            yield from block.frame_needs(world, route, "set")
            yield from world.promises.before_setting(route)
        for name in world.design.barriers_on[route] if self.knob.mechanical else ():
            if world.design.barrier_posts[name] == self.post:
                why = Words(f"overweg {name} is open", f"barriers {name} are open")
                yield Need(world.barriers_closed(name), why)

    def _at_a_stop_of_the_koppelnok(self, angle: int) -> Iterator[Need]:
        has_a_stop = angle == 60 or (angle == 30 and self.world.design.station.practice.first_stop)
        if self.koppelnok and has_a_stop:
            magnet, nok = names.koppelstroommagneet(self.knob), self.koppelnok
            which = Words("eerste", "first") if angle == 30 else Words("tweede", "second")
            why = Words(
                f"de {which.nl} stuiting van nok {nok.number} ({nok.id}) stuit op {magnet}",
                f"the {which.en} stop of nok {nok.number} ({nok.id}) meets {magnet}",
            )
            yield Need(self.world.up(magnet), why, magnet)

    def _to_release(self, route: str) -> Iterator[Need]:
        world = self.world
        if sper := self.spernok:
            magnet = names.spermagneet(self.knob)
            named = f"nok {sper.number} ({sper.id})"
            yield Need(
                world.up(magnet), Words(f"{named} stuit op {magnet}", f"{named} meets {magnet}"), magnet
            )
        for nok in self.nokken[route]:
            if nok.purpose == "release":
                why = Words(f"handel {nok.target} is overgehaald", f"lever {nok.target} is pulled")
                yield Need(~world.lever(nok.target), _stopped_by(nok, why))
        if not self.knob.helper:
            yield from block.frame_needs(world, route, "returned")
            yield from world.promises.before_releasing(route)
        elif self.knob.mechanical:
            yield from block.consent_is_back(world, route, self.post)

    def _noodknop(self) -> None:
        field, scope = self.knob.address, Scope.of_routes(self.knob.routes.values())
        commands = Command(Verb.PRESS_NOODKNOP, field), Command(Verb.RELEASE_NOODKNOP, field)
        push_button(self.world, names.noodknop(self.knob), commands, Actor.SEALED, scope)


def push_button(
    world: World, part: str, commands: tuple[Command, Command], actor: Actor, scope: Scope
) -> None:
    """Adds the events that press a button and let it go."""
    pressed = world.up(part)
    press, release = commands
    world.event(press, actor, [Need(~pressed, Words("hij is al gedrukt", "it is pressed"))], pressed, scope)
    world.event(release, actor, [Need(pressed, block.NOT_PRESSED)], ~pressed, scope)
    world.show(part, pressed, "released", "pressed")


def _point_knob(world: World, knob: Knob, nokken: list[Nok]) -> None:
    unit = world.design.units[knob.works[0]]
    for position in POSITIONS:
        needs = [held_by(world, nok) for nok in nokken if nok.position != position]
        if knob.insulated:
            magnet = names.wisselknopsper(unit.name)
            why = Words(f"{magnet} houdt de knop vast", f"{magnet} holds the knob")
            needs.append(Need(world.up(magnet), why, magnet, by_occupancy=True))
        throw(world, unit, position, needs)
    if knob.insulated:
        commands = Command(Verb.PRESS_BUTTON, knob.name), Command(Verb.RELEASE_BUTTON, knob.name)
        push_button(world, names.voetcontact(knob.name), commands, Actor.OPERATOR, Scope(points=unit.members))
    world.shows[names.knob(knob)] = {position: world.thrown(unit, position) for position in POSITIONS}


def throw(world: World, unit: Unit, position: Position, locking: list[Need]) -> None:
    """Adds the event that throws a knob, a lever or a hand point."""
    lies, how = world.thrown(unit, position), POSITION_WORDS[position]
    already = Words(f"{unit.name} ligt al {how.nl}", f"{unit.name} already lies {how.en}")
    needs = [Need(~lies, already), *locking, *world.promises.before_throwing(unit.members)]
    command = Command(Verb.THROW, unit.name, position=position)
    world.event(command, Actor.OPERATOR, needs, lies, Scope(points=unit.members))


def _lever(world: World, signal: str, nokken: list[Nok]) -> None:
    pulled = world.lever(signal)
    routes = [route for arm in world.design.arms_on[signal] for route in arm.routes]
    releases = {nok.route: nok for nok in nokken}
    for route in routes:
        needs = [Need(~pulled, Words("het is al overgehaald", "it is pulled already"))]
        needs += block.frame_needs(world, route, "cleared")
        needs += magnet_is_up(world, names.seinsper(route), Words("het handel", "the lever"))
        if route in releases:
            why = Words(f" houdt het vast: {route} is niet ingesteld", f" holds it: {route} is not set")
            needs.insert(0, Need(world.at(route), _named(releases[route]) + why))
        effect = all_of([pulled, *block.latched_by(world, route)])
        world.event(Command(Verb.PULL, signal), Actor.OPERATOR, needs, effect, Scope((route,)))
    needs = [Need(pulled, Words("het is niet overgehaald", "it is not pulled"))]
    world.event(
        Command(Verb.REPLACE, signal), Actor.OPERATOR, needs, ~pulled, Scope(tuple(routes)), retreat=True
    )
    world.show(views.lever(signal), pulled, "normal", "pulled")
