"""What the judge is told about the installation: things that can be seen beside the track, and hints."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from stelknop.records import record
from stelknop.station.elements import Element, Position, Way
from stelknop.station.posts import PostName
from stelknop.station.track import Spot
from stelknop.verify.logic.conditions import Expr

Lie: TypeAlias = tuple[str, Position]
Edge: TypeAlias = tuple[Spot, Way]  # the side of a spot at which a train that goes this way leaves it


class PartHint(NamedTuple):
    """What a post that does not work a route's signal has done for it.

    `is_set` holds while that post has its part set, and `is_given` while its order or consent is out.
    """

    is_set: Expr
    is_given: Expr


class RouteHint(NamedTuple):
    """A route as the design has it. The judge follows the track itself, and compares.

    `spots` only chooses the leg at each facing point. `flank` adds points that must be locked.
    The one bit of `is_set` holds while the operator has the route set.
    A route that is not `held` rests on the operator's patience, which is then printed.
    """

    name: str
    signal: str
    end: Element
    spots: frozenset[Spot]
    flank: Mapping[str, Position]
    is_set: Expr
    held: bool
    parts: Mapping[PostName, PartHint]


class ShownArm(NamedTuple):
    """An arm on a signal's post, with the routes that a driver takes it to stand for.

    One that is `high` stands above another, and tells him that he need not slow down for the points.
    """

    name: str
    signal: str
    clear: Expr
    routes: tuple[str, ...]
    high: bool


class Lamps(NamedTuple):
    """The aspect of an automatic signal. `relay` is the part whose circuit explains a red one."""

    off: Expr
    green: Expr
    relay: str


class Sensor(NamedTuple):
    """Insulated track. `part` is the name under which the circuits have a contact of it."""

    part: str
    name: str
    kind: Literal["rail", "point", "track", "section"]
    spots: frozenset[Spot]


class Receiving(NamedTuple):
    """The block instrument of a line, as far as trains from that line are concerned.

    The neighbour may send a train while `released` holds. On a single line, `given_back` holds while our
    instrument shows that the line is free.
    """

    released: Expr
    given_back: Expr | None


class Sending(NamedTuple):
    """The blokvensters for trains to a line. With `once`, a signal is to clear once for each release.

    With `arm_falls`, a train is to put its own signal back.
    """

    blocked: tuple[Expr, ...]
    once: bool
    arm_falls: bool


class LineBeyond(NamedTuple):
    """The first block beyond the end of a line with ATB.

    `signal_off` is the aspect of the signal that leads into it. With `both_ways`, trains that come from
    that line pass through it too.
    """

    part: str
    occupied: Expr
    signal_off: Expr
    both_ways: bool


@record(kw_only=True)
class Apparatus:
    """`blades` says when each point lies each way, and `thrown` when its knob or lever does.

    `lamps` has the automatic signals. Under a line end, it has the signal just beyond the plan.
    """

    routes: tuple[RouteHint, ...]
    arms: tuple[ShownArm, ...]
    lamps: Mapping[Element, Lamps]
    blades: Mapping[Lie, Expr]
    thrown: Mapping[Lie, Expr]
    barriers_closed: Mapping[str, Expr]
    sensors: tuple[Sensor, ...]
    receiving: Mapping[str, Receiving]
    sending: Mapping[str, Sending]
    beyond: Mapping[str, LineBeyond]


class RailFeed(NamedTuple):
    """A place where code enters a section, at `x` metres. `codes` says when each code is there."""

    section: str
    x: int
    codes: Mapping[int, Expr]


class DuoRelay(NamedTuple):
    """A CR that has both its coils in use, with the condition that both are live."""

    name: str
    both_live: Expr
    sections: tuple[str, ...]


@record(kw_only=True)
class CodeEquipment:
    """The ATB equipment. `converters` has the sections that each converter feeds."""

    feeds: Mapping[Edge, RailFeed]
    duos: tuple[DuoRelay, ...]
    converters: Mapping[str, list[str]]
