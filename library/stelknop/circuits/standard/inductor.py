"""The inductor circuits of the block instruments, ours and the neighbours' (AR1 to AR3, DP2, GV6).

A venster has one pair of coils. Inductor current blocks it while it is pressed, and frees it otherwise.
The current of each blokknop takes its own way through the same coils, and the werkcontacten choose that way.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from stelknop.catalogue.electrics import AC_VENSTER, DC_VENSTER, INDUCTOR_VOLTS
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Item, Node, Pole, return_pole
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.kit import EARTH, Kit, Pen, any_of
from stelknop.circuits.standard.locks import locked_normal
from stelknop.circuits.standard.switching import Down, Link, Series, Way, switched, telling_apart
from stelknop.circuits.standard.tracks import arm_detectors
from stelknop.circuits.states import Push, Window
from stelknop.design.instrument import Button, Instrument, Stand
from stelknop.station.posts import PostName
from stelknop.words import Words

USE = "inductorstroom"
_RETURN_WIRE = return_pole(Words("terugdraad", "return wire"))


class _Message(NamedTuple):
    """What one post sends to another over a block line: current that frees these vensters there.

    A line between two posts of this station is named after both, and `inward` only tells its two ways apart.
    """

    line: str
    inward: bool
    to: Stand
    frees: tuple[str, ...]


def line_or_station(line: str | None) -> Words:
    """Returns what a circuit of vensters is named after."""
    return Words(f"baanvak {line}", f"line {line}") if line else Words.alike("station")


def wire(kit: Kit) -> None:
    """The current of one post passes the coils of another, so those of all posts are wired at once."""
    if kit.post != kit.design.station.posts[0].name:
        return
    instrument = kit.design.instrument
    named = instrument.named
    buttons = [b for b in instrument.buttons if b.frees or any(named[v].current == "ac" for v in b.vensters)]
    consent_of = {name: c for c in instrument.consents for name in (c.sending, c.receiving)}
    rungs: dict[tuple[PostName, Words, str], list[Chain]] = {}
    for button, rung in _Inductors(kit, buttons).rungs():
        first = named[button.vensters[0]]
        if consent := consent_of.get(first.name):
            circuit = consent.taker, Words.alike(consent.receiving), "CO2"
        else:
            circuit = button.post, line_or_station(first.line), "AR3"
        rungs.setdefault(circuit, []).append(rung)
    for (post, subject, rule), ours in rungs.items():
        kit.at(post).add(USE, subject, rule, *ours)


def _home(venster: str) -> Node:
    """The end of the coils that a werkcontact changes over, between the inductor and the return."""
    return Node(f"p {venster}")


def _away(venster: str) -> Node:
    """The end of the coils at which current leaves to block the venster, and enters to free it."""
    return Node(f"q {venster}")


def _messages(instrument: Instrument, button: Button) -> list[_Message]:
    frees: dict[Stand, list[str]] = {}
    for name in button.frees:
        if (there := instrument.named[name].stands) != button.stands:
            frees.setdefault(there, []).append(name)
    messages = []
    for there, freed in frees.items():
        if line := there.neighbour or button.neighbour:
            messages.append(_Message(line, bool(button.neighbour), there, tuple(freed)))
        else:
            between = "–".join(sorted((button.post, there.post)))
            messages.append(_Message(between, button.post < there.post, there, tuple(freed)))
    return messages


def _line_wires(instrument: Instrument, buttons: Sequence[Button]) -> dict[_Message, Node]:
    """Gives each message its wire. One serves both ways, by choice between vensters that free each other."""
    senders: dict[_Message, set[str]] = {}
    for button in buttons:
        for message in _messages(instrument, button):
            senders.setdefault(message, set()).update(button.vensters)

    def kinship(pair: tuple[_Message, _Message]) -> int:
        return sum(not senders[one].isdisjoint(other.frees) for one, other in (pair, pair[::-1]))

    wires = {}
    for line in dict.fromkeys(message.line for message in senders):
        outward, inward = ([m for m in senders if m[:2] == (line, way)] for way in (False, True))
        pairs: list[tuple[_Message | None, _Message | None]] = []
        while outward and inward:
            ours, theirs = max(((one, other) for one in outward for other in inward), key=kinship)
            outward.remove(ours)
            inward.remove(theirs)
            pairs.append((ours, theirs))
        for number, pair in enumerate([*pairs, *zip_longest(outward, inward)], 1):
            wires.update(
                {
                    message: Node.called(Words("lijn", "line") + f" {line} {number}")
                    for message in pair
                    if message
                }
            )
    return wires


class _Inductors:
    """`ways` has what each button's current passes in each post."""

    def __init__(self, kit: Kit, buttons: Sequence[Button]) -> None:
        self.kit = kit
        self.instrument = kit.design.instrument
        self.named = self.instrument.named
        self.back = EARTH if kit.earthed else _RETURN_WIRE
        self.wires = _line_wires(self.instrument, buttons)
        self.coils = {node: name for name in self.named for node in (_home(name), _away(name))}
        self._inductors = {stand: self._inductor(stand) for stand in dict.fromkeys(b.stands for b in buttons)}
        self.ways = {button: list(self._ways(button)) for button in buttons}
        in_post: dict[Stand, list[Way]] = {}
        for post, way in (pair for pairs in self.ways.values() for pair in pairs):
            in_post.setdefault(post, []).append(way)
        self.contacts = {post: switched(ways, self._own(ways), self._cost) for post, ways in in_post.items()}

    def _inductor(self, stand: Stand) -> Pole:
        """Each post has one blokknop down at a time. One of ours may be down while another post cranks."""
        name, site = names.inductor(*stand), self.kit.sites.instrument(*stand)

        def downs(where: Stand) -> tuple[Down, ...]:
            return tuple(_down(button) for button in self.instrument.buttons if button.stands == where)

        ours = (Stand(post, None) for post in self.kit.design.frames)
        others = ((frozenset[PartId](), *downs(other)) for other in ours if other != stand)
        turns_with, words = (downs(stand), *others), "inductor " + site.words
        return Pole(name, INDUCTOR_VOLTS, "inductor", name, site, self.back, turns_with, words=words)

    def _ways(self, button: Button) -> Iterator[tuple[Stand, Way]]:
        """In its own post the vensters that it frees and blocks are in series.

        The one that the neighbour will free comes next to the line, so that it needs no contact on that side.
        """
        messages = _messages(self.instrument, button)
        wires = [self.wires[message] for message in messages]
        answered = {name for other, wire in self.wires.items() if wire in wires for name in other.frees}
        pressed = (name for name in button.vensters if self.named[name].current == "ac")
        near = (name for name in button.frees if self.named[name].stands == button.stands)
        source = self._inductors[button.stands]
        freeing = [node for name in near for node in (_away(name), _home(name))]
        blocking = [node for v in sorted(pressed, key=answered.__contains__) for node in (_home(v), _away(v))]
        stops = (source, *freeing, *blocking) if wires else (source, *blocking, *freeing)
        for end in wires or [self.back]:
            yield button.stands, Way(_down(button), (*stops, end))
        for message, wire in zip(messages, wires, strict=True):
            coils = (node for name in message.frees for node in (_away(name), _home(name)))
            yield message.to, Way(frozenset(), (wire, *coils, self.back))

    def _own(self, ways: Sequence[Way]) -> dict[Link, Series]:
        """Returns the contact that each link has of the venster at whose home end it lies.

        Those make the change-over of an AC venster, and GV6 asks for one of a DC venster.
        """
        own: dict[Link, Series] = {}
        for link in (link for way in ways for link in way.links):
            own[link] = {}
            for venster in sorted(
                self.coils[node] for node in link if node == _home(self.coils.get(node, ""))
            ):
                part = names.werkcontact(venster)
                states = {Push(part in way.down) for way in ways if link in way.links}
                if len(states) == 1:
                    own[link][part] = states.pop()
        return own

    def _cost(self, part: PartId) -> int:
        """A gelijkstroomvenster has room for few werkcontacten (GV5)."""
        return 1 if part.role is Role.BLOKKNOP else 2 * (self.named[part.subject].current == "dc")

    def rungs(self) -> Iterator[tuple[Button, Chain]]:
        """Yields each link and each coil once, with the first button that needs it."""
        wired: set[str] = set()
        for button, ways in self.ways.items():
            pen = self.kit.pen("inductor", button.name)
            yield button, self._start(pen, button, ways[0][1])
            for post, way in ways:
                for start, end in pairwise(way.stops):
                    venster = self.coils.get(start)
                    if venster and venster == self.coils.get(end) and venster not in wired:
                        wired.add(venster)
                        yield button, self._coils(pen, venster)
                    elif branches := self.contacts[post].pop(frozenset((start, end)), None):
                        yield button, self._link(pen, post, (start, end), branches)

    def _start(self, pen: Pen, button: Button, way: Way) -> Chain:
        """Gives the inductor to this button, and to no other in its post."""
        source, first = way.stops[:2]
        pressed = self.coils[first] if self.coils.get(first) in button.vensters else button.vensters[0]
        own = {names.werkcontact(pressed): Push.PRESSED}
        if (freed := self.coils.get(first)) in button.frees and self.named[freed].current == "ac":
            own[names.werkcontact(freed)] = Push.RELEASED  # or it would feed that venster's own way
        if button.neighbour:
            site, title = self.kit.sites.neighbour(button.neighbour), f"Blokknop {button.name}"
            blokknop = self.kit.part(
                names.blokknop(button.name), "button", button.name, title, "DP1", site=site
            )
            own[blokknop] = Push.PRESSED
        others = (_down(other) for other in self.instrument.buttons if other.stands == button.stands)
        series = telling_apart([way.down], (down for down in others if down != way.down), own, self._cost)
        choosing = [pen.contact(part, state) for part, state in (series or own).items()]
        return source, *_conditions(self.kit, pen, button), *reversed(choosing), first

    def _coils(self, pen: Pen, name: str) -> Chain:
        """A neighbour's are drawn from the line onwards, so that a block line reads from left to right."""
        venster = self.named[name]
        coil = pen.coil(
            names.venster(name), AC_VENSTER if venster.current == "ac" else DC_VENSTER, Window.FREE
        )
        return (_away(name), coil, _home(name)) if venster.neighbour else (_home(name), coil, _away(name))

    def _link(self, pen: Pen, post: Stand, ends: tuple[Node, Node], branches: list[Series]) -> Chain:
        start, end = ends
        contacts = any_of(tuple(pen.contact(*contact) for contact in series.items()) for series in branches)
        runs_leftwards = (end if post.neighbour else start) in self.wires.values()
        return (end, *contacts, start) if runs_leftwards else (start, *contacts, end)


def _down(button: Button) -> Down:
    blokknop = [names.blokknop(button.name)] if button.neighbour else []
    return frozenset([*map(names.werkcontact, button.vensters), *blokknop])


def _conditions(kit: Kit, pen: Pen, button: Button) -> Iterator[Item]:
    design, named = kit.design, kit.design.instrument.named
    for name in (name for name in button.vensters if named[name].current == "dc"):  # GV6
        yield pen.contact(names.venster(name), Window.BLOCKED)
    yield from (pen.contact(names.afzetcontact(name), Window.BLOCKED) for name in button.proves)
    yield from pen.short_of(button.at_rest, 10, use=USE)
    for unit, line_lock in design.line_locks.items():
        if button in line_lock.offers:  # LK4
            yield from locked_normal(pen, unit)
    first = named[button.vensters[0]]
    if first.role == "blok" and not button.neighbour:  # DP3: the signal was worked at least once
        yield from (pen.down(names.relay(5, ours)) for ours in design.relay_sets if ours.line == first.line)
    if button.phase == "give":
        yield from pen.turned(button.turned, 90, use=USE, post=button.post)
    elif button.turned:
        yield from any_of(
            (*pen.turned([route], 90, use=USE), *map(pen.up, arm_detectors(design, route, "vensters")))
            for route in button.turned
        )
