"""The block instrument: vensters, the buttons that press them, and what they lock."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal, NamedTuple

from stelknop.records import record
from stelknop.station.posts import PostName
from stelknop.station.track import Spot

VensterRole = Literal[
    "blok",
    "voorbijgang",
    "ontblok",
    "enkelspoor",
    "vertrokken",
    "aankomst",
    "binnen",
    "bezetting",
    "wisselstraat",
    "sper",
    "opdracht",
    "toestemming",
]
Colour = Literal["white", "red"]
BerthProof = Literal["block", "seinarmkoppeling", "vensters"]

# The roles that show red when they are free. GV1 and JU1 give some; the others are convention.
_RED_WHEN_FREE = ("binnen", "bezetting", "ontblok", "voorbijgang")


class Stand(NamedTuple):
    """Where an instrument stands: in `post`, or if it has a `neighbour` in the next post along that line."""

    post: PostName
    neighbour: str | None


@record(kw_only=True)
class Venster:
    """One window of a block instrument, which is either free or blocked.

    It stands in `post`, unless it has a `neighbour`. Then it stands in the next post along that line, and
    `post` is the post of this station that works with it.
    """

    name: str
    post: PostName
    role: VensterRole
    line: str | None  # The line that it serves, if it serves one.
    current: Literal["ac", "dc"]
    blocked: bool  # How it stands at rest.
    rule: str
    neighbour: str | None = None
    above: str | None = None  # The venster that a sper bars. A sper has no label on the instrument.
    blinded: bool = False  # Whether its window is covered.
    hand_release: bool = False  # Whether it can be freed by hand, under a seal (GV8).
    wisselende_sluiting: bool = False
    red_when_free: bool | None = None  # Given where the text overrules the colour of the role.

    @property
    def stands(self) -> Stand:
        return Stand(self.post, self.neighbour)

    def colour(self, blocked: bool) -> Colour:
        """Returns the colour that it shows when it is blocked, or when it is free."""
        red_when_free = self.role in _RED_WHEN_FREE if self.red_when_free is None else self.red_when_free
        return "red" if red_when_free != blocked else "white"


@record(kw_only=True)
class Button:
    """A blokknop. It presses `vensters` together; cranking then blocks the AC ones and frees `frees`.

    `post` and `neighbour` say where it stands, as they do for a venster.

    It is worked once for each train on one of `routes`, and `phase` says when: `before` the route is set,
    when it is `set`, when the lever is back and the train is `covered`, or `after` all of that.

    The buttons of a `Consent` come in between: one to `give` it before the route is set, and one to `return`
    it once the route has been put back.

    In their own lever frame, `at_rest` and `turned` bar the button itself, and not only its current.
    """

    name: str
    post: PostName
    vensters: tuple[str, ...]
    rule: str
    routes: tuple[str, ...]
    phase: Literal["before", "set", "covered", "after", "give", "return"]
    neighbour: str | None = None
    frees: tuple[str, ...] = ()
    proves: tuple[str, ...] = ()  # The vensters that must be blocked for its current to flow.
    at_rest: tuple[str, ...] = ()  # The routes whose knobs must be at 0° for its current to flow.
    turned: tuple[str, ...] = ()  # The routes of which one must be set in the button's post.

    @property
    def stands(self) -> Stand:
        return Stand(self.post, self.neighbour)


@record
class VensterRelease:
    """What frees a DC venster: a train that has `passed` the rail, the knob at `90`, or back at `45`.

    With `clear`, it is the arm that has cleared.
    """

    venster: str
    when: Literal["passed", "90", "45", "clear"]
    routes: tuple[str, ...]


@record
class Hold:
    """A lock between a venster and the frame.

    The `routes` can only take the `step` while the venster is blocked, or free if `blocked` is false.
    With `outside`, they are routes that run outside the home signal of the venster's line (VE11).
    One that is `wired` acts through a magnet on the lever or the knob, whatever the kind of frame (CO3).
    """

    venster: str
    blocked: bool
    step: Literal["set", "cleared", "returned"]
    routes: tuple[str, ...]
    outside: bool = False
    wired: bool = False


@record(kw_only=True)
class Latch:
    """A mechanical blokknopsper: `button` waits until a lever has been pulled for one of `routes`."""

    button: str
    routes: tuple[str, ...]
    bars: tuple[str, ...] = ()  # The routes that a handelsper bars from clearing again before the button.
    at_rest: bool = False  # Whether the button can be pressed when everything is at rest.


@record(kw_only=True)
class Flow:
    """One direction of a line with block working."""

    line: str
    inward: bool
    routes: tuple[str, ...]
    blok: tuple[str, ...]  # The vensters that admit a train to it. For an arrival they are the neighbour's.
    single: bool  # Whether the line has Blokstelsel A.
    once: bool = False  # Whether the signals onto it can be worked only once for each release.
    build: Literal["modern", "obsolete"] | None = None  # DP3 or DP2, for a departure at an electric frame.
    remote: bool = False  # Whether a departure has the build for signals in another post (CO3).


@record(kw_only=True)
class Consent:
    """A pair of vensters by which post `giver` lets post `taker` set one of `routes` (CO2).

    The routes exclude each other. Blocking the venster `sending` locks the giver's knob, and frees the
    venster `receiving`. Blocking that one gives the consent back. The traffic controller's is an order.
    """

    giver: PostName
    taker: PostName
    routes: tuple[str, ...]
    sending: str
    receiving: str
    is_order: bool


@record(kw_only=True)
class Berth:
    """A track that the apparatus keeps a second train off, with the routes onto it and away from it.

    `passing` are the routes from a home signal that run over it and end elsewhere.
    """

    track: str
    proof: BerthProof
    spots: frozenset[Spot]
    arrivals: tuple[str, ...]
    departures: tuple[str, ...]
    passing: tuple[str, ...]

    @property
    def entering(self) -> tuple[str, ...]:
        """The routes whose signal waits until the track is clear."""
        return self.arrivals + self.passing


@record(kw_only=True)
class Instrument:
    """The block instruments of all posts, with the vensters and buttons of the neighbours.

    The vensters of each post stand in the order of its instrument's front, from the operator's left.
    """

    vensters: tuple[Venster, ...] = ()
    buttons: tuple[Button, ...] = ()
    feeds: tuple[VensterRelease, ...] = ()
    holds: tuple[Hold, ...] = ()
    latches: tuple[Latch, ...] = ()
    flows: tuple[Flow, ...] = ()
    berths: tuple[Berth, ...] = ()
    consents: tuple[Consent, ...] = ()

    def consents_for(self, route: str) -> list[Consent]:
        """Returns the order and the consents that the route waits for."""
        return [consent for consent in self.consents if route in consent.routes]

    @cached_property
    def named(self) -> dict[str, Venster]:
        """Every venster by its name."""
        return {venster.name: venster for venster in self.vensters}

    def find(self, role: VensterRole, line: str, *, far: bool = False) -> str | None:
        """Returns the name of our venster with this role on this line, or with `far` the neighbour's."""
        return find_venster(self.vensters, role, line, far=far)

    def offer_button(self, line: str) -> Button | None:
        """Returns the button with which the operator lets the neighbour on this line send a train."""
        far_bloks = [flow.blok[0] for flow in self.flows if flow.inward and flow.line == line]
        return next((button for button in self.buttons for blok in far_bloks if blok in button.frees), None)

    def short_screw(self, venster: Venster) -> bool:
        """Returns whether it has a verkort sectorschroefje: it is AC, and pressed with a DC venster (GV7)."""
        return venster.current == "ac" and any(
            self.named[name].current == "dc"
            for button in self.buttons
            if venster.name in button.vensters
            for name in button.vensters
        )


def find_venster(vensters: Iterable[Venster], role: VensterRole, line: str, *, far: bool) -> str | None:
    """Returns the name of the first with this role on this line: our own, or with `far` the neighbour's."""
    neighbour = line if far else None
    for venster in vensters:
        if venster.role == role and venster.line == line and venster.neighbour == neighbour:
            return venster.name
    return None
