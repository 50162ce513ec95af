"""The block instrument while it is being put together."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from stelknop.design.block.builds import builds_of
from stelknop.design.instrument import (
    Berth,
    Button,
    Consent,
    Flow,
    Hold,
    Latch,
    Venster,
    VensterRelease,
    VensterRole,
    find_venster,
)
from stelknop.design.model import Route
from stelknop.findings import Findings
from stelknop.records import record
from stelknop.station.model import Station
from stelknop.station.options import Builds
from stelknop.station.posts import PostName
from stelknop.words import Words

RouteNames = tuple[str, ...]
VensterNames = tuple[str, ...]


@record
class BlockingEffect:
    """What else happens when the operator blocks behind a train on one of `routes`.

    At a junction, and on a track that the block runs through (VE7), blocking also frees the block that the
    train came out of. `frees`, `presses` and `proves` are added to the blokknop; see `Button`.
    """

    label: str  # Where the train comes from, as the blokknop says it.
    routes: RouteNames
    frees: VensterNames
    presses: VensterNames = ()
    proves: VensterNames = ()
    through: bool = False  # Whether the train comes straight out of another block, as at a junction.


@dataclass
class InstrumentDraft:
    """Collects the instruments. What is added stands in `post`, and `at` gives the draft for another post.

    A method that adds a venster returns its name, and everything else refers to the venster by that.
    """

    station: Station
    post: PostName
    routes: Mapping[str, Route]
    findings: Findings
    vensters: dict[str, Venster] = field(default_factory=dict)
    buttons: list[Button] = field(default_factory=list)
    feeds: list[VensterRelease] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    latches: list[Latch] = field(default_factory=list)
    flows: list[Flow] = field(default_factory=list)
    berths: list[Berth] = field(default_factory=list)
    # The routes from and to each line.
    routes_of_line: dict[str, RouteNames] = field(default_factory=dict)
    # What the arrivals leave for the departures to do.
    blocking_effects: list[BlockingEffect] = field(default_factory=list)
    # For a single line, the wisselstraatvenster that its arrivals and departures share (VE6).
    shared_wisselstraat: dict[str, str] = field(default_factory=dict)
    # The routes that a venster holds, and those that the chosen build leaves without route holding.
    held: set[str] = field(default_factory=set)
    unheld: set[str] = field(default_factory=set)

    consents: list[Consent] = field(default_factory=list)
    # The post whose instrument serves each line with block working.
    post_of_line: dict[str, PostName] = field(default_factory=dict)
    # The lines whose instrument cannot lock the signals that lead onto them in the usual way (CO3).
    remote_lines: set[str] = field(default_factory=set)

    def at(self, post: PostName) -> "InstrumentDraft":
        """Returns a draft that collects into this one, for another post."""
        return replace(self, station=self.station.at(post), post=post)

    def is_local(self, line: str) -> bool:
        """Returns whether a button of this post can block behind a train to the line."""
        return self.post_of_line[line] == self.post and line not in self.remote_lines

    @property
    def vensters_hold_routes(self) -> bool:
        """Whether route holding is done by vensters. At an electric frame the spermagneet does it."""
        return self.station.mechanical and self.station.practice.holding == "rail"

    def builds(self, line: str) -> Builds:
        return builds_of(self.station, line)

    def warn_of_line(self, line: str, rule: str, message: Words) -> None:
        """Gives a warning at the line's entry in the file, or at `practice` if the line has no entry."""
        entry = self.station.lines[line]
        self.findings.warn(entry.place if entry.place.file else self.station.practice.place, rule, message)

    def find(self, role: VensterRole, line: str, *, far: bool = False) -> str | None:
        """Returns our venster with this role on this line, or with `far` the neighbour's, if it is there."""
        return find_venster(self.vensters.values(), role, line, far=far)

    def add_ac(self, name: str, role: VensterRole, line: str | None, rule: str, *, blocked: bool) -> str:
        """Adds a wisselstroomvenster to our own instrument. `blocked` is how it stands at rest."""
        return self._add(
            Venster(name=name, post=self.post, role=role, line=line, current="ac", blocked=blocked, rule=rule)
        )

    def add_far(self, label: str, role: VensterRole, line: str, rule: str, *, blocked: bool) -> str:
        """Adds a wisselstroomvenster to the instrument of the next post along the line."""
        venster = Venster(
            name=f"{label} in {line}",
            post=self.post,
            role=role,
            line=line,
            current="ac",
            blocked=blocked,
            rule=rule,
            neighbour=line,
        )
        return self._add(venster)

    def add_dc(
        self,
        name: str,
        role: VensterRole,
        line: str | None,
        rule: str,
        *,
        blocked: bool,
        above: str | None = None,
        blinded: bool = False,
        red_when_free: bool | None = None,
    ) -> str:
        """Adds a gelijkstroomvenster to our own instrument. It has a hand release unless it is blinded."""
        venster = Venster(
            name=name,
            post=self.post,
            role=role,
            line=line,
            current="dc",
            blocked=blocked,
            rule=rule,
            above=above,
            blinded=blinded,
            hand_release=not blinded,
            red_when_free=red_when_free,
        )
        return self._add(venster)

    def add_sper(self, above: str, rule: str, *, blocked: bool, suffix: str = "") -> str:
        """Adds an electric blokknopsper above a venster. `suffix` tells apart several above the same one."""
        line = self.vensters[above].line
        return self.add_dc(f"Blokknopsper {above}{suffix}", "sper", line, rule, blocked=blocked, above=above)

    def _add(self, venster: Venster) -> str:
        """Keeps a venster that is already there, as when the trains of two lines enter one track."""
        self.vensters.setdefault(venster.name, venster)
        return venster.name

    def free_by_train(self, venster: str, routes: RouteNames) -> None:
        """Lets a train on one of the routes free the venster, once it has passed its rail."""
        self.feeds.append(VensterRelease(venster, "passed", routes))

    def hold_until_passed(self, venster: str, routes: RouteNames) -> None:
        """Lets the train free the venster. Where vensters hold routes, the krukje stays turned until then."""
        self.free_by_train(venster, routes)
        if not self.vensters_hold_routes:
            return
        self.holds.append(Hold(venster, blocked=False, step="returned", routes=routes))
        if self.vensters[venster].blocked:
            self.holds.append(Hold(venster, blocked=True, step="set", routes=routes))
        self.held.update(routes)

    def add_signal_sper(self, above: str, routes: RouteNames, rule: str) -> str:
        """Adds the blinded bovenvenster that makes a blokknop wait for the signal to be worked (AR3).

        That is the build for an electric frame. A lever frame has `add_signal_latch` instead.
        """
        below = self.vensters[above]
        sper = self.add_dc(
            f"Bovenvenster {above}",
            "sper",
            below.line,
            rule,
            blocked=below.blocked,
            above=above,
            blinded=True,
        )
        self.feeds.append(VensterRelease(sper, "90", routes))
        return sper

    def add_signal_latch(self, button: Button) -> None:
        """Adds the mechanical blokknopsper that makes a blokknop wait for the lever to be pulled (AR3)."""
        free_at_rest = not self.vensters[button.vensters[0]].blocked
        self.latches.append(Latch(button=button.name, routes=button.routes, at_rest=free_at_rest))
