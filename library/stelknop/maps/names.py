"""Names everything. The map's names come first, and the rest is numbered from left to right."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count, product
from string import ascii_uppercase

from stelknop.maps import tags
from stelknop.maps.draft import Draft, Kind, Row, Thing
from stelknop.maps.guesses import Guess
from stelknop.maps.tags import SignalKind
from stelknop.station.coupling import numbered
from stelknop.station.elements import Way

_LOOKS_COUPLED = re.compile(r".*[0-9][ .-]?[A-Za-z]")


class _Names(set[str]):
    """The names that are taken among one kind of element."""

    def claim(self, wish: str) -> str:
        """Takes the name, or else the name with a number behind it."""
        return self.first_of(wish if number == 1 else f"{wish}_{number}" for number in count(1))

    def first_of(self, candidates: Iterable[str]) -> str:
        name = next(name for name in candidates if name not in self)
        self.add(name)
        return name

    def keep(self, thing: Thing, wish: str) -> None:
        """Gives a thing the name that the map has for it, if there is one."""
        if wish:
            thing.name = self.claim(wish)
            if thing.name != wish:
                thing.guesses.append(Guess.RENAMED)

    def number(self, things: Iterable[Thing], prefix: str = "") -> None:
        numbers = (f"{prefix}{number}" for number in count(1))
        for thing in things:
            thing.name = thing.name or self.first_of(numbers)


def give_names(draft: Draft) -> None:
    """Can be called again when the rows have changed."""
    for thing in (part for _, entry in draft.entries() for part in (entry.thing, *entry.thing.halves)):
        thing.name = ""
        thing.guesses = [guess for guess in thing.guesses if guess not in (Guess.RENAMED, Guess.COUPLED)]
    _name_tracks(draft)
    _name_points(draft)
    _name_signals_and_ends(draft)
    for kinds, key, prefix in (
        ((Kind.CROSSING,), "ref", "K"),
        ((Kind.FLYOVER,), "ref", "V"),
        ((Kind.BOUNDARY,), "name", "Terrein"),
        ((Kind.BARRIER, Kind.AKI), "name", "Overweg"),
    ):
        names = _Names()
        things = _from_the_left(draft, *kinds)
        for thing in things:
            names.keep(thing, _in_the_map(thing, key))
        names.number(things, prefix)


def _from_the_left(draft: Draft, *kinds: Kind) -> list[Thing]:
    entries = sorted((entry for _, entry in draft.entries(*kinds)), key=lambda entry: entry.x)
    return list(dict.fromkeys(entry.thing for entry in entries))


def _in_the_map(thing: Thing, *keys: str) -> str:
    return tags.name(thing.node.tags, *keys) if thing.node else ""


def _name_tracks(draft: Draft) -> None:
    """Of the rows that have one number in the map, the one that has it longest keeps it."""
    metres: dict[tuple[Row, str], float] = defaultdict(float)
    for row in draft.tracks:
        row.name = ""
        row.guesses = []
        for way, length in (each for stretch in row.run for each in stretch.course.metres_of_ways()):
            if name := tags.name(way, "railway:track_ref"):
                metres[row, name] += length
    names = _Names()
    for row, name in sorted(metres, key=metres.__getitem__, reverse=True):
        if not row.name:
            row.name = names.claim(name)
            row.guesses = [] if row.name == name else [Guess.RENAMED]
    for row in draft.tracks:
        row.name = row.name or names.first_of(map(str, count(1)))


def _name_points(draft: Draft) -> None:
    things = _from_the_left(draft, Kind.POINT, Kind.SLIP, Kind.DERAILER)
    names = _Names()
    for thing in things:
        _keep_name_of_point(thing, names)
    partners = _crossovers(draft)
    in_the_map = {parts.number for name in names if (parts := numbered(name))}
    numbers = (str(number) for number in count(1) if str(number) not in in_the_map)
    for thing in (
        part for each in things if each.kind is not Kind.DERAILER for part in each.halves or [each]
    ):
        if thing.name:
            continue
        thing.name = names.first_of(numbers)
        if (partner := partners.get(thing)) and not partner.name:
            thing.name, partner.name = f"{thing.name}A", f"{thing.name}B"
            thing.guesses.append(Guess.COUPLED)
    names.number((thing for thing in things if thing.kind is Kind.DERAILER), "S")
    for thing in things:
        looks_coupled = any(_LOOKS_COUPLED.fullmatch(part.name) for part in thing.halves or [thing])
        thing.is_uncoupled = looks_coupled and not _share_a_number(thing, partners.get(thing))


def _keep_name_of_point(thing: Thing, names: _Names) -> None:
    wish = _in_the_map(thing, "ref", "name")
    if not thing.halves or not wish:
        names.keep(thing, wish)
        return
    parts = re.split(r" *[/;] *", wish)
    has_both = len(parts) == 2 and all(part[-2:-1].isdigit() or part.isdigit() for part in parts)
    for half, name in zip(thing.halves, parts if has_both else (f"{wish}a", f"{wish}b"), strict=True):
        names.keep(half, name)
    thing.guesses += {guess for half in thing.halves for guess in half.guesses}


def _crossovers(draft: Draft) -> dict[Thing, Thing]:
    """Returns the other end for each plain point at the end of a link, if the two are worked alike."""
    points = set(_from_the_left(draft, Kind.POINT))
    partners: dict[Thing, Thing] = {}
    for row in draft.rows:
        left, right = (row.end(way).thing.of for way in Way)
        if row.is_link and left and right and {left, right} <= points and left.is_by_hand == right.is_by_hand:
            partners |= {left: right, right: left}
    return partners


def _share_a_number(point: Thing, partner: Thing | None) -> bool:
    own, other = numbered(point.name), numbered(partner.name) if partner else None
    return own is not None and other is not None and own.number == other.number


def _letters() -> Iterator[str]:
    return ("".join(letters) for length in count(1) for letters in product(ascii_uppercase, repeat=length))


def _name_signals_and_ends(draft: Draft) -> None:
    """A home signal has the letter of its line, and the starters that face one way share the next letter."""
    names = _Names()
    for thing in _from_the_left(draft, Kind.SIGNAL, Kind.BUFFER):
        names.keep(thing, _in_the_map(thing, "ref"))
    letters = (letter for letter in _letters() if letter not in ("J", "R"))
    twins = {one: other for pair in draft.double_lines for one, other in (pair, pair[::-1])}
    for row, way in draft.line_ends():
        line = row.end(way).thing
        line.name = line.name or next(letters)
        twins.get(line, line).name = line.name
        for signal in (entry.thing for entry in row.tail(way) if entry.thing.way is way.back):
            if not signal.name and signal.signal in (SignalKind.HOME, SignalKind.DISTANT):
                signal.name = names.claim(line.name + ("v" if signal.signal is SignalKind.DISTANT else ""))
    facing = {way: next(letters) for way in Way}
    for row, entry in draft.entries(Kind.SIGNAL, Kind.BUFFER):
        thing = entry.thing
        if thing.name or thing.way is None:
            continue
        if thing.kind is Kind.BUFFER:
            thing.name = names.claim(f"J{row.name}")
        elif thing.signal is SignalKind.STARTER:
            thing.name = names.claim(facing[thing.way] + row.name)
    signals = _from_the_left(draft, Kind.SIGNAL)
    names.number((thing for thing in signals if thing.signal is SignalKind.SHUNT), "R")
    names.number(signals, "S")
