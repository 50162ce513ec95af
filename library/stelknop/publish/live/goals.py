"""For each route, the conditions that the page's guide works towards: to take a train, and to be at rest."""

from collections.abc import Iterable, Iterator

from stelknop.circuits import names
from stelknop.design.model import Route
from stelknop.draw.canvas.style import Style
from stelknop.publish.live.export import Export, Json
from stelknop.station.elements import Boundary, Signal
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr, all_of, any_of
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.actions import laid


def can_enter(machine: Machine, command: Command, train: Train) -> Expr:
    """Returns the condition that this command brings the train onto its course, and does no harm by that."""
    events = machine.commands.get(command, ())
    entering = (event for event in events if event.sets & train.present.pos)
    mishaps = machine.world.mishaps
    return any_of(event.guard for event in entering if not event.sets & mishaps)


def route_goals(export: Export, style: Style) -> list[Json]:
    machine = export.machine
    noodknoppen = (machine.shows.get(names.noodknop(knob)) for knob in machine.design.knobs)
    seals_let_go = all_of(noodknop["released"] for noodknop in noodknoppen if noodknop)
    return [_goals(export, route, seals_let_go, style) for route in machine.design.routes.values()]


def _goals(export: Export, route: Route, seals_let_go: Expr, style: Style) -> Json:
    """`ready` is the goal before the train. A route is `offered` once a helping post has locked its part.

    Behind the train it is first `covered`. Then its other knobs go `back`, and the `block`, the
    `barriers` and the `points` return to rest.
    """
    machine = export.machine
    world, traffic = machine.world, machine.world.traffic
    train = traffic.trains[route.name]
    approaching = (other for other in traffic.along(train, forwards=False) if not other.course.is_route)
    ready = can_enter(machine, Command(Verb.TRAIN_PASSES, route.signal.name), train)
    ready |= traffic.cleared[route.name] & ~train.used & any_of(other.present for other in approaching)
    knobs_back = (~world.at(route.name, post=post) for post in (route.post, *route.helpers))

    def terms(conditions: Iterable[Expr]) -> list[int]:
        return list(dict.fromkeys(map(export.term, conditions)))

    return {
        "name": route.name,
        "post": route.post,
        "signal": route.signal.name,
        "destination": _destination(machine, route, style),
        "diverges": sum(position == "reverse" for position in route.points.values()),
        "shunt": route.shunt,
        "ready": export.term(ready & seals_let_go),
        "offered": export.term(any_of(world.at(route.name, 90, post) for post in route.helpers)),
        "covered": export.term(~world.at(route.name)),
        "back": terms([*knobs_back, seals_let_go]),
        "block": terms(_instrument_at_rest(machine, route)),
        "barriers": terms(~world.barriers_closed(name) for name in machine.design.barriers_on[route.name]),
        "points": terms(laid(machine, {unit: "normal"}) for unit in machine.design.needs[route.name]),
    }


def _destination(machine: Machine, route: Route, style: Style) -> str:
    """Returns the name of where the route leads. Through automatic signals, that is the next station."""
    station, traffic, end = machine.design.station, machine.world.traffic, route.end
    ours, *onward = traffic.along(traffic.trains[route.name], forwards=True)
    for train in (ours, *(other for other in onward if not other.course.is_route)):
        if line := train.course.line_out:
            return station.lines[line].to or style.say("baan ", "line ") + line
    track = None if isinstance(end, Boundary) else station.track.runs[route.spots[-1].run].name
    if not isinstance(end, Signal):
        return end.name if track is None else style.say("spoor ", "track ") + track
    if track is None or end.kind == "block":
        return style.say("sein ", "signal ") + end.name
    return style.say("spoor ", "track ") + f"{track} ({end.name})"


def _instrument_at_rest(machine: Machine, route: Route) -> Iterator[Expr]:
    instrument = machine.design.instrument
    for button in instrument.buttons:
        if route.name in button.routes:
            for name in button.vensters:
                yield machine.world.blocked(name).be(instrument.named[name].blocked)
            if button.neighbour is None:
                yield machine.shows[names.blokknop(button.name)]["up"]
