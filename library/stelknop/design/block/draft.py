"""The instrument while it is being put together."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stelknop.design.instrument import Berth, Button, Flow, Hold, Latch, Venster, VensterRelease, VensterRole
from stelknop.design.model import Route
from stelknop.findings import Findings
from stelknop.station.model import Station

Routes = tuple[str, ...]


@dataclass(frozen=True)
class BlockingEffect:
    """What blocking behind a train on one of `routes` does besides, at a junction or under VE7."""

    label: str
    routes: Routes
    frees: tuple[str, ...]
    presses: tuple[str, ...] = ()
    proves: tuple[str, ...] = ()
    through: bool = False


@dataclass
class InstrumentDraft:
    station: Station
    routes: Mapping[str, Route]
    findings: Findings
    serving: dict[str, Routes] = field(default_factory=dict)  # the routes from and to each line
    vensters: dict[str, Venster] = field(default_factory=dict)
    buttons: list[Button] = field(default_factory=list)
    feeds: list[VensterRelease] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    latches: list[Latch] = field(default_factory=list)
    flows: list[Flow] = field(default_factory=list)
    berths: list[Berth] = field(default_factory=list)
    sequels: list[BlockingEffect] = field(default_factory=list)
    held: set[str] = field(default_factory=set)  # by a venster
    unheld: set[str] = field(default_factory=set)  # by the choice of build

    @property
    def holding(self) -> bool:
        """Whether vensters hold the routes. At an electric frame the spermagneet does."""
        return self.station.mechanical and self.station.practice.holding == "rail"

    def choice(self, line: str, key: str, default: str | bool) -> str | bool:
        """A build as the line has it, or else the station, or else the texts."""
        given = (getattr(builds, key) for builds in (self.station.lines[line], self.station.practice))
        return next((value for value in given if value is not None), default)

    def weak(self, line: str, rule: str, message: str) -> None:
        entry = self.station.lines[line]
        self.findings.warn(entry.place if entry.place.file else self.station.practice.place, rule, message)

    def ac(
        self, name: str, role: VensterRole, line: str | None, rule: str, *, blocked: bool, far: bool = False
    ) -> str:
        name = f"{name} in {line}" if far else name
        neighbour = line if far else None
        venster = Venster(
            name=name, role=role, line=line, current="ac", blocked=blocked, rule=rule, neighbour=neighbour
        )
        return self.add(venster)

    def dc(self, name: str, role: VensterRole, line: str | None, rule: str, *, blocked: bool) -> str:
        return self.add(
            Venster(
                name=name, role=role, line=line, current="dc", blocked=blocked, rule=rule, hand_release=True
            )
        )

    def sper(self, above: str, rule: str, *, blocked: bool, label: str = "", blinded: bool = False) -> str:
        """A blokknopsper. A blinded one stands for the mechanical blokknopsper, and has no hand release."""
        name = f"{'Bovenvenster' if blinded else 'Blokknopsper'} {above}{label}"
        return self.add(
            Venster(
                name=name,
                role="sper",
                line=self.vensters[above].line,
                current="dc",
                blocked=blocked,
                rule=rule,
                above=above,
                blinded=blinded,
                hand_release=not blinded,
            )
        )

    def add(self, venster: Venster) -> str:
        return self.vensters.setdefault(venster.name, venster).name

    def freed_by_train(self, venster: str, routes: Routes, *, holds: bool = True) -> str:
        """The train frees it. On a lever frame with route holding, it keeps the krukje turned until then."""
        self.feeds.append(VensterRelease(venster, "passed", routes))
        if self.holding and holds:
            self.holds.append(Hold(venster, False, "returned", routes))
            if self.vensters[venster].blocked:
                self.holds.append(Hold(venster, True, "set", routes))
            self.held.update(routes)
        return venster

    def signal_worked(self, button: str, above: str, routes: Routes, rule: str) -> tuple[str, ...]:
        """AR3: the home signal is worked at least once. Returns the vensters to press with the button."""
        free = not self.vensters[above].blocked
        if self.station.mechanical:
            self.latches.append(Latch(button=button, routes=routes, at_rest=free))
            return ()
        blinded = self.sper(above, rule, blocked=not free, blinded=True)
        self.feeds.append(VensterRelease(blinded, "90", routes))
        return (blinded,)
