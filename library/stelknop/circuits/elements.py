"""What circuits are made of: parts, their elements, and series and parallel chains of those."""

from collections.abc import Iterator
from dataclasses import field
from typing import TYPE_CHECKING, Literal, NamedTuple, Self, TypeAlias

from stelknop.catalogue.electrics import Winding
from stelknop.catalogue.provenance import Provenance
from stelknop.circuits.cables import Core, Size
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.sites import Site
from stelknop.circuits.states import Armature, Light, State
from stelknop.design.atb.model import End
from stelknop.design.posts import FieldId
from stelknop.records import record
from stelknop.station.posts import PostName
from stelknop.words import NO_WORDS, Words

if TYPE_CHECKING:
    from stelknop.circuits.ladder import Ladder

SEALED = "verzegeld"  # the note on the contact of a noodknop

# How a part is built. The comments name its type of state.
PartKind = Literal[
    "knob",  # Angle
    "point knob",  # Blades
    "blades",  # Blades
    "magnet",  # Armature
    "relay",  # Armature
    "motorrelais",  # Armature
    "wekkerrelais",  # Armature, though it only rings a bell and so has no bit
    "arm",  # Aspect
    "motor",  # Travel
    "track",  # Occupancy
    "button",  # Push
    "lock",  # Locked
    "barrier",  # Booms
    "venster",  # Window: the ankercontact and the coil
    "werkcontact",  # Push
    "afzetcontact",  # Window
    "transmitter",  # Armature, though it is always pulsing
]
ARMATURES: tuple[PartKind, ...] = ("magnet", "relay", "motorrelais")

FittingKind = Literal[
    "fuse",
    "resistor",
    "lamp",
    "wekker",
    "rectifier",
    "transformer",
    "winding",
    "rail",
    "return rail",
    "converter",
    "capacitor",
    "choke",
    "suppressor",
    "diode",
    "connection",
    "luskabel",
]


@record(kw_only=True)
class Part:
    """Something with contacts or a coil.

    `id` says what it is for, and prints as its name in scripts.
    `label_words` is the short text on the sheets, and `title_words` the full name. `label`, `title` and
    `type` are the Dutch versions, which the exported files have.
    `post` is the post that it stands in, or whose cable leads to it.
    `field` is where it sits in that post's frame, `venster` the venster that it belongs to.
    `rest` is the value of its state at rest.
    """

    id: PartId
    kind: PartKind
    label_words: Words
    title_words: Words
    rule: str
    provenance: Provenance
    site: Site
    post: PostName
    rest: int = 0
    field: int | None = None
    venster: str | None = None
    type_words: Words = NO_WORDS  # as ordered, such as "A-magneet"
    code: int | None = None  # the pulses a minute of a codetransmitter

    @property
    def label(self) -> str:
        return self.label_words.nl

    @property
    def title(self) -> str:
        return self.title_words.nl

    @property
    def type(self) -> str:
        return self.type_words.nl

    @property
    def role(self) -> Role:
        return self.id.role

    @property
    def subject(self) -> str:
        return self.id.subject

    @property
    def field_id(self) -> FieldId | None:
        return None if self.field is None else FieldId(self.post, self.field)

    def repeater_words(self, number: int) -> tuple[Words, Words]:
        """Returns the label and the title of the relay that repeats this part."""
        title = Words(f"Herhalingsrelais {number} van ", f"Repeater {number} of ") + self.title_words
        return self.label_words + f" h{number}", title


@record(kw_only=True)
class Equipment:
    """Something to order and to fit that has no wire, such as an insulated joint."""

    id: str
    kind: str  # in English, for the export
    name: Words
    label: Words
    rating: str = ""
    provenance: Provenance
    site: Site


@record(kw_only=True)
class Written:
    """An element that stands in a rung. Its `id` starts with its `scope`, and so do those of its cores."""

    id: str
    scope: str = ""


@record(kw_only=True)
class Contact(Written):
    """Closed while its part is in one of the `closed` states.

    `number` is a wisselstraatcontact's place, or a magnet contact's first spring. `use` is the row of the
    contact table that a knob's contact belongs in; None for the knob's own motor contacts.
    """

    part: PartId
    closed: frozenset[State]
    note: str = ""  # such as "30°"
    use: str | None = None
    number: int | None = None
    beugel: int | None = None


@record(kw_only=True)
class Axles(Contact):
    """The axles of a train, which join the two rails of a track circuit and so starve its relay."""


@record(kw_only=True)
class Coil(Written):
    """A winding that drives its part to state `drives`. That of an AC venster blocks it if it is pressed."""

    part: PartId
    winding: Winding
    drives: State = Armature.UP

    @property
    def ohms(self) -> float:
        return self.winding.ohms


@record
class Node:
    """A named terminal. All nodes of one name are one net, on whatever rung they stand.

    The name is Dutch. If it is more than letters and figures, the node has `words` in both languages.
    """

    name: str
    words: Words | None = field(default=None, compare=False, repr=False, kw_only=True)

    @classmethod
    def called(cls, words: Words) -> Self:
        return cls(words.nl, words=words)

    @property
    def shown(self) -> Words:
        """What the sheets call it."""
        return self.words or Words.alike(self.name)


@record
class Rail(Node):
    """A running rail. It joins the sites along it by itself, so it needs no cores."""


@record
class Pole(Node):
    """Where current starts, or with 0 `volts` where it returns.

    One with volts is a terminal of the part `source`, which stands at `site` and has its other terminal on
    `back`. A return is a net like any other, and gets cores where it needs them. Earth needs none.
    An inductor `turns_with` one set of werkcontacten and blokknoppen down in each of these instruments, and
    with all others up.
    """

    volts: float
    kind: Literal["battery", "ac", "inductor", "return", "earth"]
    source: str = ""
    site: Site | None = None
    back: "Pole | None" = None
    turns_with: tuple[tuple[frozenset[PartId], ...], ...] = ()


def return_pole(words: Words) -> Pole:
    return Pole(words.nl, 0, "return", words=words)


@record(kw_only=True)
class Fitting(Written):
    """An element that always conducts. `value` is in ampères for a fuse, in ohms for the others.

    Without a `site`, it stands with the `part` that it belongs to, or else with what feeds it.

    A transformer or a rectifier is one element, from its input to its output of so many `volts`. Its `others`
    are its further terminals: the return of the input, and last that of the output.
    """

    kind: FittingKind
    label_words: Words = NO_WORDS
    value: float
    rating: str = ""  # as ordered, where `value` does not say it, such as "4 µF"
    site: Site | None = None
    part: PartId | None = None
    others: tuple[Node, ...] = ()
    volts: float | None = None
    idle: bool = (
        False  # Whether it has no say in what works, as a suppressor has none. No path runs through it.
    )
    codes: tuple[End, ...] = ()  # The ends of a section for which this transformer makes the code current.
    light: Light | None = None

    @property
    def label(self) -> str:
        return self.label_words.nl


@record
class Parallel:
    """Branches that part and join again."""

    branches: tuple["Chain", ...]


@record
class Fork:
    """Branches that part for good. A fork is last in its chain, and each branch ends in a node or a fork."""

    branches: tuple["Chain", ...]


Element: TypeAlias = Contact | Coil | Fitting | Core
Item: TypeAlias = Contact | Coil | Fitting | Node | Parallel | Fork
Chain: TypeAlias = tuple[Item, ...]


@record(kw_only=True)
class Circuit:
    """One diagram. Each rung starts at a node and ends in a node or a fork; a node in between is a tap.

    `kind_words` is the name of the standard circuit. `kind` and `title` are the Dutch versions, which the
    exported files have. One that is not `drawn` is left off the sheets (MS3).
    One that is not `simulated` holds no contact or coil that anything depends on.
    `cores` fixes the size of its conductors, which otherwise follows from the currents.
    With a `ladder`, it is drawn as two wires with rungs between them.
    """

    kind_words: Words
    title_words: Words
    post: PostName | None  # None if it belongs to no one post of several, as those of ATB do.
    rule: str
    provenance: Provenance
    rungs: tuple[Chain, ...]
    drawn: bool = True
    simulated: bool = True
    cores: Size | None = None
    ladder: "Ladder | None" = None

    @property
    def kind(self) -> str:
        return self.kind_words.nl

    @property
    def title(self) -> str:
        return self.title_words.nl


class Edge(NamedTuple):
    """An element between net `a`, on the side where its rung starts, and net `b`."""

    element: Element
    a: str
    b: str
    circuit: Circuit


class Terminal(NamedTuple):
    """A terminal of the element with this id. Number 0 is its `a`, 1 its `b`, and then come its `others`."""

    element: str
    number: int


def leaves(chain: Chain) -> Iterator[Contact | Coil | Fitting | Node]:
    for item in chain:
        if isinstance(item, Parallel | Fork):
            for branch in item.branches:
                yield from leaves(branch)
        else:
            yield item
