"""Writes the draft as a station file, with a comment at each guess."""

import json
import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from stelknop.maps import tags
from stelknop.maps.draft import Draft, Entry, Kind, Platform, Thing
from stelknop.maps.extract import MapNode
from stelknop.maps.guesses import Guess
from stelknop.maps.heading import Heading
from stelknop.maps.omissions import Omissions

ATTRIBUTION = "© OpenStreetMap contributors, under the ODbL: https://www.openstreetmap.org/copyright"
_PLAIN = re.compile(r"(?!null$)\w+([ .]\w+)*", re.IGNORECASE)
_COMMENTS_FROM = 72
_WIDTH = 110
_FROM_THE_MAP = (Kind.POINT, Kind.SLIP, Kind.CROSSING, Kind.DERAILER, Kind.SIGNAL, Kind.BARRIER, Kind.AKI)


class _Line(NamedTuple):
    """`guesses` are about `subject`. `node` is where the line comes from."""

    text: str
    subject: str = ""
    guesses: Sequence[Guess] = ()
    node: MapNode | None = None

    def __str__(self) -> str:
        remarks = [f"node {self.node.id}"] if self.node else []
        remarks += [f"guess: {guess}" for guess in self.guesses]
        return f"{self.text:<{_COMMENTS_FROM}} # {'; '.join(remarks)}" if remarks else self.text


class Writer:
    def __init__(self, draft: Draft, heading: Heading, omissions: Omissions) -> None:
        self._draft = draft
        self._heading = heading
        self._omissions = omissions

    def text(self) -> str:
        return "".join(f"{line}\n" for line in self._lines())

    def guesses(self) -> list[str]:
        """Returns a sentence for each kind of guess, with everything that it was made for."""
        subjects: dict[Guess, dict[str, None]] = defaultdict(dict)
        for line in self._lines():
            for guess in line.guesses:
                subjects[guess][line.subject] = None
        return [f"{guess}: {', '.join(subjects[guess])}" for guess in Guess if guess in subjects]

    def left_out(self) -> list[str]:
        return [f"{reason}: {', '.join(map(_node, nodes))}" for reason, nodes in self._omissions.items()]

    def _lines(self) -> Iterator[_Line]:
        yield from self._top()
        yield from self._tracks()
        yield from self._links()
        yield from _section("platforms:", (_Line(self._platform(each)) for each in self._draft.platforms))
        sidings = [row.name for row in self._draft.rows if row.is_siding]
        sidings += [buffer.name for buffer in self._draft.closed_buffers]
        if sidings:
            yield _Line("")
            yield _Line(f"sidings: {_list(sidings)}", ", ".join(sidings), [Guess.SIDING])
        for sentence in self.left_out():
            yield _Line("")
            lines = textwrap.wrap(f"Left out are {sentence}.", _WIDTH, break_on_hyphens=False)
            yield from (_Line(f"# {line}") for line in lines)

    def _top(self) -> Iterator[_Line]:
        heading = self._heading
        yield _Line(f"# {ATTRIBUTION}")
        radius = f"{heading.radius:g} m"
        guesses = [Guess.RADIUS] if heading.is_reduced else []
        yield _Line(f"# The track within {radius} of {heading.spot}. Check each guess.", radius, guesses)
        yield _Line("format: 1")
        name = _scalar(heading.name or "Naamloos")
        yield _Line(f"station: {name}", "station", [] if heading.name else [Guess.STATION])
        if heading.code:
            yield _Line(f"code: {_scalar(heading.code)}")
        if heading.is_electrified:
            yield _Line("electrified: true")

    def _tracks(self) -> Iterator[_Line]:
        milestones = self._heading.kilometres.milestones
        doubts = {
            Guess.NO_MILESTONES: milestones == 0,
            Guess.ONE_MILESTONE: milestones == 1,
            Guess.ORDER: self._draft.is_reordered,
        }
        yield _Line("")
        yield _Line("tracks:", "tracks", [guess for guess, is_made in doubts.items() if is_made])
        for row in self._draft.tracks:
            yield _Line(f"  {_scalar(row.name)}:", f"track {row.name}", row.guesses)
            yield from (self._entry("    - ", entry) for entry in row.entries)

    def _links(self) -> Iterator[_Line]:
        lines = []
        for row in self._draft.rows:
            if row.is_link and len(row.entries) == 2:
                lines.append(_Line(f"  - {_list(_name(entry.thing) for entry in row.entries)}"))
            elif row.is_link:
                lines += [
                    self._entry("    - " if at else "  - - ", each) for at, each in enumerate(row.entries)
                ]
        return _section("links:", lines)

    def _entry(self, indent: str, entry: Entry) -> _Line:
        thing = entry.thing
        name = _list(half.name for half in thing.halves) if thing.halves else _scalar(_name(thing))
        keys = {str(thing.kind): name}
        if thing.kind is not Kind.BRANCH:
            keys |= {"km": self._heading.kilometres.at(entry.x)} | dict(_further_keys(thing))
        node = thing.node if thing.kind in _FROM_THE_MAP else None
        return _Line(indent + _mapping(keys), f"{thing.kind} {_name(thing)}", thing.guesses, node)

    def _platform(self, platform: Platform) -> str:
        keys = {"name": _scalar(platform.name)} if platform.name else {}
        keys["beside"] = _list(row.name for row in platform.rows)
        if len(platform.rows) == 1:
            keys["side"] = "above" if platform.above else "below"
        kilometres = self._heading.kilometres
        keys |= {"from": kilometres.at(platform.left), "to": kilometres.at(platform.right)}
        return f"  - {_mapping(keys)}"


def _further_keys(thing: Thing) -> Iterator[tuple[str, str]]:
    side = {Kind.SIGNAL: "facing", Kind.BOUNDARY: "yard", Kind.SLIP: "curve"}.get(thing.kind)
    if side and thing.way:
        yield side, thing.way.name.lower()
    if thing.signal:
        yield "kind", thing.signal
    if thing.traffic:
        yield "traffic", thing.traffic
    if thing.is_by_hand:
        yield "worked", "hand"
    if thing.is_uncoupled:
        yield "coupled", "false"


def _section(title: str, lines: Iterable[_Line]) -> Iterator[_Line]:
    if content := list(lines):
        yield from (_Line(""), _Line(title), *content)


def _name(thing: Thing) -> str:
    return "/".join(part.name for part in thing.halves or [thing.of or thing])


def _node(node: MapNode) -> str:
    name = tags.name(node.tags, "ref")
    return f"node {node.id} ({name})" if name else f"node {node.id}"


def _scalar(text: str) -> str:
    return text if _PLAIN.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def _list(names: Iterable[str]) -> str:
    return f"[{', '.join(map(_scalar, names))}]"


def _mapping(keys: dict[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {value}" for key, value in keys.items()) + "}"
