"""The blocks between this station and its neighbours, and the tracks that the apparatus watches."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from stelknop.records import record
from stelknop.station.elements import LineEnd, Signal
from stelknop.station.model import Station
from stelknop.verify.judge.apparatus import Receiving, Sending
from stelknop.verify.judge.courses import Entrance
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.conditions import Expr, any_of
from stelknop.verify.logic.events import Scope
from stelknop.verify.logic.model import Model


def scope_of(trains: Sequence[Train]) -> Scope:
    return Scope.of_routes(train.name for train in trains)


class BlockIn:
    """The block from a neighbour to our home signal. `routes` are those that its train can take from there.

    `coming`: a train has left the neighbour and has not passed the home signal.
    `sent`: the neighbour has sent a train, and has not blocked behind it yet.
    `uncovered`: the train has passed the home signal, whose arm has not fallen since.
    """

    def __init__(self, model: Model, entrance: Entrance, routes: list[Train], instrument: Receiving) -> None:
        self.line = entrance.end.name
        self.entrance = entrance
        self.routes = routes
        self.instrument = instrument
        self.scope = scope_of(routes)
        self.coming = model.bit(f"train from {self.line}")
        self.sent = model.bit(f"{self.line} has sent a train")
        self.uncovered = model.bit(f"train from {self.line} is not covered")

    @cached_property
    def occupied(self) -> Expr:
        """An arriving train counts as in the block until its tail is past the points."""
        return self.coming | any_of(train.running for train in self.routes)

    @property
    def may_send(self) -> Expr:
        return self.instrument.released & ~self.sent


class BlockOut:
    """The block from our signals to a neighbour. `routes` are those that lead into it.

    `away`: a train has entered it, and has not arrived.
    `unreleased`: the last release was used and blocked behind, as at rest.
    `worked_for` says of each route that its arm has cleared since the last release.
    """

    def __init__(self, model: Model, line: str, routes: list[Train], instrument: Sending) -> None:
        self.line = line
        self.routes = routes
        self.instrument = instrument
        self.scope = scope_of(routes)
        self.away = model.bit(f"train to {line}")
        self._model = model

    @cached_property
    def unreleased(self) -> Expr:
        return self._model.bit(f"no release from {self.line}", True)

    @cached_property
    def worked_for(self) -> dict[str, Expr]:
        return {train.name: self._model.bit(f"signal worked for {train.name}") for train in self.routes}

    @property
    def spent(self) -> Expr:
        """There is no release for which a signal has yet to be worked."""
        return any_of([self.unreleased, *self.worked_for.values()])


@record(kw_only=True)
class WatchedTrack:
    """A track that the station file says the apparatus keeps a second train off (VE7, VE9).

    `arrivals` are the routes onto it from a home signal, and `departures` those from where they end.
    A train of one of the `stoppers` comes to a stand on it, and `standing` then holds.
    `passing` has the other routes from a home signal that run over it. For each, it says when the train is on
    the track or has yet to reach it.
    """

    name: str
    in_block: bool
    arrivals: list[Train]
    departures: list[Train]
    stoppers: list[Train]
    passing: Mapping[Train, Expr]
    standing: Expr

    @cached_property
    def entering(self) -> Mapping[Train, Expr]:
        """The routes that need the track clear, each with the condition that its train does."""
        return {**{train: train.present for train in self.arrivals}, **self.passing}


def watched_tracks(model: Model, station: Station, routes: Sequence[Train]) -> Iterator[WatchedTrack]:
    practice, runs = station.practice, station.track.runs
    from_home = [t for t in routes if isinstance(t.course.entry, Signal) and t.course.entry.kind == "home"]
    for name in dict.fromkeys((*practice.through_block, *practice.insulated_tracks)):
        in_block = name in practice.through_block
        arrivals = [
            train
            for train in from_home
            if not isinstance(train.course.exit, LineEnd) and runs[train.course.exit_spot.run].name == name
        ]
        ends = {train.course.exit_spot for train in arrivals}
        length = {spot for train in arrivals for spot in train.course.last_length}
        stoppers = [
            train
            for train in routes
            if train.course.spots[-1] in length and (train in arrivals or not in_block)
        ]
        passing = {
            train: train.running if length.isdisjoint(train.course.last_length) else train.present
            for train in from_home
            if not in_block and train not in arrivals and not length.isdisjoint(train.course.covered)
        }
        yield WatchedTrack(
            name=name,
            in_block=in_block,
            arrivals=arrivals,
            departures=[train for train in routes if train.course.entry_spot in ends],
            stoppers=stoppers,
            passing=passing,
            standing=model.bit(f"train stands on {name}"),
        )
