"""What the standard circuits are written with."""

from collections import Counter
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace

from stelknop.catalogue import electrics
from stelknop.catalogue.electrics import Winding
from stelknop.catalogue.frames import BEUGELS
from stelknop.catalogue.provenance import Provenance
from stelknop.circuits import names
from stelknop.circuits.cables import Size
from stelknop.circuits.elements import (
    Axles,
    Chain,
    Circuit,
    Coil,
    Contact,
    Equipment,
    Fitting,
    FittingKind,
    Fork,
    Item,
    Node,
    Parallel,
    Part,
    PartKind,
    Pole,
    leaves,
    return_pole,
)
from stelknop.circuits.identity import PartId
from stelknop.circuits.ladder import Ladder
from stelknop.circuits.sites import Site, Sites
from stelknop.circuits.states import Angle, Armature, Occupancy, State
from stelknop.design.model import Design, Knob
from stelknop.design.posts import FieldId
from stelknop.station.posts import PostName, part_name
from stelknop.words import Words

EARTH = Pole("aarde", 0, "earth", words=Words("aarde", "earth"))

# The fuses that several standard circuits share.
LOCK_FUSE = Words("sloten", "locks")
BELL_FUSE = Words("wekkers", "bells")


def any_of(branches: Iterable[Chain]) -> Chain:
    """The branches in parallel."""
    branches = tuple(branches)
    return branches[0] if len(branches) == 1 else (Parallel(branches),)


def fork(branches: Iterable[Chain]) -> Chain:
    """Branches that each run to their own end."""
    branches = tuple(branches)
    return branches[0] if len(branches) == 1 else (Fork(branches),)


class Kit:
    """Collects the parts and circuits of one design. What is added belongs to `post`.

    `control`, `power` and `mains` are the supplies of that post, and `design.frame` is its frame.
    """

    def __init__(self, design: Design) -> None:
        self.earthed = design.station.practice.return_ == "earth"
        self.sites = Sites(design)
        self.parts: dict[str, Part] = {}
        self.equipment: list[Equipment] = []
        self.circuits: list[Circuit] = []
        self._ids: set[str] = set()
        self._wired: set[str] = set()
        self._is_for_one_of_several = design.station.has_several_posts
        self._kits = {design.station.post.name: self}
        self._move_into(design)

    def at(self, post: PostName) -> "Kit":
        """Returns the kit that adds to the same collection for another post."""
        if post not in self._kits:
            self._kits[post] = copy(self)
            self._kits[post]._move_into(self.design.at(post))
        return self._kits[post]

    def for_whole_station(self) -> "Kit":
        """Returns a kit for circuits that run along the track, and so belong to no one post of several."""
        kit = copy(self)
        kit._is_for_one_of_several = False
        return kit

    def _move_into(self, design: Design) -> None:
        self.design = design
        self.post = design.station.post.name
        self.control = self._battery(electrics.CONTROL_VOLTS)
        self.power = self._battery(electrics.MOTOR_VOLTS)
        site, live = self.sites.posts[self.post], self.own(Words("net ~", "mains ~"))
        neutral = return_pole(self.own(Words("net nul", "mains neutral")))
        self.mains = Pole(live.nl, electrics.MAINS_VOLTS, "ac", self.own("net").nl, site, neutral, words=live)
        self.ac_return = return_pole(self.own(Words("110 V~ terug", "110 V~ return")))

    def own(self, name: Words | str) -> Words:
        """Returns the name of something that each post may have one of."""
        return Words.of(name) + (f" post {self.post}" if self._is_for_one_of_several else "")

    def _battery(self, volts: int) -> Pole:
        back = EARTH if self.earthed else return_pole(self.own(f"−{volts} V"))
        site, source = self.sites.posts[self.post], self.own(f"batterij {volts} V").nl
        return Pole(self.own(f"+{volts} V").nl, volts, "battery", source, site, back)

    def part(
        self,
        id: PartId,
        kind: PartKind,
        label: Words | str,
        title: Words | str,
        rule: str,
        *,
        provenance: Provenance = "documented",
        rest: int = 0,
        field: int | None = None,
        venster: str | None = None,
        code: int | None = None,
        site: Site | None = None,
    ) -> PartId:
        """Adds a part. Without a `site`, it stands where its role and its subject put it.

        Here and below, a plain text is a name or a term of the trade, which is the same in both languages.
        """
        site = site or self.sites.of(id, self.post)
        self.parts[id] = Part(
            id=id,
            kind=kind,
            label_words=Words.of(label),
            title_words=Words.of(title),
            rule=rule,
            provenance=provenance,
            site=site,
            post=self.sites.post_serving(site),
            rest=rest,
            field=field,
            venster=venster,
            code=code,
        )
        return id

    def equip(self, equipment: Equipment) -> None:
        self.equipment.append(equipment)

    def pen(self, *scope: str) -> "Pen":
        """Elements drawn with this pen have ids that start with the scope."""
        return Pen(self, ":".join(scope))

    def add(
        self,
        kind: Words | str,
        of: Words | str,
        rule: str,
        *rungs: Chain,
        provenance: Provenance = "reconstructed",
        drawn: bool = True,
        simulated: bool = True,
        cores: Size | None = None,
        ladder: Ladder | None = None,
    ) -> None:
        title = Words.of(kind).capitalized()
        if of:
            title += " " + Words.of(of)
        if self._is_for_one_of_several:
            title += f", post {self.post}"
        is_shared = self.design.station.has_several_posts and not self._is_for_one_of_several
        self.circuits.append(
            Circuit(
                kind_words=Words.of(kind),
                title_words=title,
                post=None if is_shared else self.post,
                rule=rule,
                provenance=provenance,
                rungs=rungs,
                drawn=drawn,
                simulated=simulated,
                cores=cores,
                ladder=ladder,
            )
        )

    def back(self, source: Pole | None = None) -> Pole:
        """Where the current of a source returns; by default that of the control battery."""
        return (source or self.control).back or EARTH

    def first(self, node: Node) -> bool:
        """True once for each node: whoever gets that answer wires what lies behind it."""
        new = node.name not in self._wired
        self._wired.add(node.name)
        return new

    def fused(self, name: Words | str, source: Pole | None = None) -> Chain:
        """The start of a rung behind a fuse that several may share."""
        name = self.own(name)
        node = Node.called("Z " + name)
        if not self.first(node):
            return (node,)
        amps = electrics.MOTOR_FUSE if source is self.power else electrics.CONTROL_FUSE
        return source or self.control, self.pen("zekering").fitting("fuse", name, amps), node

    def unique(self, id: str) -> str:
        stem = id = id.replace(" ", "_")
        count = 1
        while id in self._ids:
            count += 1
            id = f"{stem}.{count}"
        self._ids.add(id)
        return id

    def finished(self) -> tuple[Circuit, ...]:
        """The circuits, without the taps that nothing came to use."""
        rungs = [rung for circuit in self.circuits for rung in circuit.rungs]
        items = [item for rung in rungs for item in leaves(rung)]
        used = Counter(item.name for item in items if isinstance(item, Node))
        used.update(node.name for item in items if isinstance(item, Fitting) for node in item.others)

        def tidy(chain: Chain) -> Chain:
            items: list[Item] = []
            for item in chain:
                if isinstance(item, Parallel | Fork):
                    items.append(type(item)(tuple(map(tidy, item.branches))))
                elif type(item) is not Node or used[item.name] > 1:
                    items.append(item)
            return tuple(items)

        return tuple(replace(circuit, rungs=tuple(map(tidy, circuit.rungs))) for circuit in self.circuits)


class Pen:
    """Makes elements. `up` and `down` make the contact of a relay or magnet that is closed in that state."""

    def __init__(self, kit: Kit, scope: str) -> None:
        self._kit = kit
        self._design = kit.design
        self._scope = scope

    def _id(self, name: str) -> str:
        return self._kit.unique(f"{self._scope}:{name}")

    def contact(self, part: PartId, *closed: State, note: str = "") -> Contact:
        return Contact(id=self._id(part), scope=self._scope, part=part, closed=frozenset(closed), note=note)

    def up(self, part: PartId, note: str = "") -> Contact:
        return self.contact(part, Armature.UP, note=note)

    def down(self, part: PartId) -> Contact:
        return self.contact(part, Armature.DOWN)

    def coil(self, part: PartId, winding: Winding, drives: State = Armature.UP) -> Coil:
        self._kit.parts[part] = replace(self._kit.parts[part], type_words=winding.name)
        return Coil(
            id=self._id(f"{part}:spoel"), scope=self._scope, part=part, winding=winding, drives=drives
        )

    def fitting(
        self,
        kind: FittingKind,
        label: Words | str,
        value: float,
        *,
        rating: str = "",
        site: Site | None = None,
        part: PartId | None = None,
        others: tuple[Node, ...] = (),
        volts: float | None = None,
        idle: bool = False,
    ) -> Fitting:
        label = Words.of(label)
        return Fitting(
            id=self._id(label.nl if kind == "fuse" else kind),
            scope=self._scope,
            kind=kind,
            label_words=label,
            value=value,
            rating=rating,
            site=site,
            part=part,
            others=others,
            volts=volts,
            idle=idle,
        )

    def resistor(self, ohms: float) -> Fitting:
        return self.fitting("resistor", f"{ohms:g} Ω", ohms)

    def rail(self, track: PartId, *, insulated: bool = True) -> Fitting:
        """One rail of a track circuit, from its feed end to its relay end or back."""
        return self.fitting("rail" if insulated else "return rail", "", 0, part=track)

    def axles(self, track: PartId) -> Axles:
        """What a train puts between the two rails."""
        closed = frozenset({Occupancy.OCCUPIED})
        return Axles(id=self._id(track), scope=self._scope, part=track, closed=closed)

    def turned(
        self,
        routes: Iterable[str],
        low: int,
        high: int = 90,
        *,
        use: str | None,
        post: PostName | None = None,
    ) -> Chain:
        """Closed while one of the routes has its knob between these angles: a contact for each knob.

        Without a `post`, the knobs are those that work the signals of the routes.
        """
        knobs = by_knob(self._design, routes, post)
        return any_of((contact,) for contact in self._knob_contacts(knobs, low, high, use, False))

    def short_of(
        self, routes: Iterable[str], angle: int, *, use: str | None, post: PostName | None = None
    ) -> Chain:
        """Closed while none of the routes has its knob at this angle or beyond; 10 makes 0° contacts."""
        return tuple(self._knob_contacts(by_knob(self._design, routes, post), angle, 90, use, True))

    def _knob_contacts(
        self, knobs: list[tuple[Knob, Sequence[str]]], low: int, high: int, use: str | None, inverse: bool
    ) -> list[Contact]:
        contacts = []
        for knob, ours in knobs:
            angles, mechanical = knob.stops, knob.mechanical
            signs = [1 if throw == "right" else -1 for throw, route in knob.routes.items() if route in ours]
            closed = {sign * angle for sign in signs for angle in angles if low <= angle <= high}
            note = f"{low}°" if high in (low, 90) else f"{low}–{high}°"
            if inverse:
                closed = {0, *angles, *(-angle for angle in angles)} - closed
                note = "0°" if low == 10 else f"0–{angles[angles.index(low) - 1]}°"
            has_beugel = use and high == 90 and not inverse and not mechanical
            served = "+".join(sorted(ours))
            if knob.helper:
                served = part_name(knob.helper, served)
            contacts.append(
                Contact(
                    id=self._id(f"{served}@{note.replace('–', '-').rstrip('°')}"),
                    scope=self._scope,
                    part=names.knob(knob),
                    closed=frozenset(map(Angle, closed)),
                    note=note if inverse or not mechanical else "om",
                    use=None if mechanical else use,
                    beugel=BEUGELS.get(low) if has_beugel else None,
                )
            )
        return contacts


def by_knob(
    design: Design, routes: Iterable[str], post: PostName | None = None
) -> list[tuple[Knob, Sequence[str]]]:
    groups: dict[FieldId, tuple[Knob, list[str]]] = {}
    for route in routes:
        knob = design.knob_of(route, post)
        groups.setdefault(knob.field_id, (knob, []))[1].append(route)
    return [groups[field] for field in sorted(groups)]
