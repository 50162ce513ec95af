"""The track circuit of each kind of section, in two wires (AT12 to AT14)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.catalogue import atb
from stelknop.design.atb.model import AtbPlan, Equipment
from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel, figure
from stelknop.draw.canvas.shapes import MEDIUM, SMALL, THICK, THIN, Circle, Group, Line, Shape, Text, line
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits import symbols
from stelknop.hints import listed
from stelknop.station.elements import Way

_WIDTH, _GAUGE = 170.0, 7.0
_BRANCH, _RETURN, _APART = 10.0, 9.5, 9.0  # down to a next branch, to the return wire, and to a next unit
_PAIR = 3.5  # between the two wires to the rails
_LOOP = 1.6  # from a rail to the luskabel


class Kind(NamedTuple):
    """All that makes one track circuit differ from another, but for its values. Its relay is on the left."""

    rails: str
    loop: bool
    ways: tuple[Way, ...]
    balanced: bool
    scr: bool
    local_75: bool
    shares: bool


class _Item(NamedTuple):
    symbol: symbols.Symbol
    above: str
    below: str = ""

    @property
    def width(self) -> float:
        return max(2 * self.symbol.reach, font.width(self.above, SMALL), font.width(self.below, SMALL)) + 2.4


class _Unit(NamedTuple):
    """What hangs on the rails: items in series, and for a feed the branches behind its transformer."""

    series: Sequence[_Item]
    primaries: Sequence[Sequence[_Item]] = ()

    @property
    def height(self) -> float:
        return _BRANCH * max(len(self.primaries) - 1, 0) + _RETURN


def kinds(plan: AtbPlan) -> dict[Kind, list[str]]:
    """The sections of each kind. One that is the mirror image of another counts as the same."""
    found: dict[Kind, list[str]] = {}
    for name, fitted in plan.equipment.items():
        found.setdefault(_kind(plan, fitted), []).append(name)
    return found


def _kind(plan: AtbPlan, fitted: Equipment) -> Kind:
    ways = {Way(-feed.end.way * fitted.relay_end) for feed in plan.feeds_of(fitted.section)}
    shares = len(plan.converters.get(fitted.converter or "", ())) > 1
    return Kind(
        fitted.rails,
        bool(fitted.loop),
        tuple(sorted(ways)),
        fitted.balanced,
        fitted.scr,
        fitted.local_75,
        shares,
    )


def rails_word(rails: str, style: Style) -> str:
    return (
        style.say("enkelbenig", "single rail")
        if rails == "single"
        else style.say("dubbelbenig", "double rail")
    )


def track_circuits(plan: AtbPlan, style: Style) -> Iterator[Panel]:
    say = style.say
    for number, (kind, sections) in enumerate(kinds(plan).items(), 1):
        words = [
            rails_word(kind.rails, style),
            *[say("met lus", "with a loop")] * kind.loop,
            *[say("twee richtingen", "both ways")] * (len(kind.ways) > 1),
            *[say("vóórgecodeerd", "pre-coded")] * (kind.scr or kind.local_75),
            *[say("gedeelde omvormer", "shared converter")] * kind.shares,
        ]
        title = f"{say('Spoorstroomloop', 'Track circuit')} {number}: {', '.join(words)}"
        note = say(
            "Voor {}, zo nodig in spiegelbeeld. Een pijl is de rijrichting. Gereconstrueerd uit de tekst.",
            "For {}, mirrored where need be. An arrow is the way of the train. Reconstructed from the text.",
        ).format(listed(sections, 40))
        balance = say(
            " Balansimpedantie: een weerstand van {0} Ω, en een spoel met dezelfde ohmse weerstand.",
            " Balansimpedantie: a resistor of {0} Ω, and a coil with the same resistance.",
        )
        note += balance.format(style.number(atb.BALANCE_OHMS)) * kind.balanced
        yield figure(title, list(_drawing(kind, _Units(kind, plan.build == "inbouw"))), style, note)


class _Units:
    """What a kind of section has at each end."""

    def __init__(self, kind: Kind, inbouw: bool) -> None:
        self.kind, self.inbouw = kind, inbouw
        self.steady = "50 Hz" if inbouw else "75 Hz"
        self.balance = [_Item(symbols.coil("relay"), "bal.imp.")] * kind.balanced

    def on_loop(self, side: Way) -> list[_Unit]:
        return [_Unit([_RESISTOR], [self._pulses(side)])] * (self.kind.loop and side in self.kind.ways)

    def on_rails(self, side: Way) -> list[_Unit]:
        kind = self.kind
        coded = side in kind.ways and not kind.loop
        feeding = self._feeds(side, coded=coded, steady=side is Way.RIGHT or kind.scr)
        return [*feeding, *[self._relay(side, coded)] * (side is Way.LEFT or kind.scr)]

    def _pulses(self, side: Way) -> list[_Item]:
        """At rest the VR is up, so its back contact is open."""
        return [_cr(side, closed=False), *[_contact("VR", False)] * self.kind.shares, _source("75 Hz")]

    def _feeds(self, side: Way, *, coded: bool, steady: bool) -> list[_Unit]:
        """A single-rail section has one transformer at an end, a double-rail one has one for each feed."""
        scr = [_contact("SCR", side is Way.LEFT)] * self.kind.scr
        broken = [_cr(side, closed=True)] * coded
        if self.kind.rails == "single":
            high = [*broken * self.inbouw, _RESISTOR._replace(above="50–900 Ω"), _source(self.steady)]
            primaries = [self._pulses(side)] * coded + [high] * steady
            return [_Unit([*scr, *self.balance, *[_RESISTOR] * coded], primaries)] * bool(primaries)
        code = _Unit([*scr, _Item(_CAPACITOR, "C (75)")], [self._pulses(side)])
        track = _Unit([*scr, self._tuning()], [[*broken, _source(self.steady)]])
        return [code] * coded + [track] * steady

    def _tuning(self) -> _Item:
        return _Item(_CAPACITOR, "C (50)" if self.inbouw else "C")

    def _relay(self, side: Way, coded: bool) -> _Unit:
        gate = [_contact("SCR", side is Way.RIGHT)] if self.kind.scr else [_cr(side, closed=True)] * coded
        local = "50/75 Hz" if self.kind.local_75 else self.steady
        before = [self._tuning()] if self.kind.rails == "double" else self.balance
        return _Unit([*gate, *before, _Item(symbols.coil("motorrelais"), "TR", local)])


def _contact(label: str, closed: bool) -> _Item:
    return _Item(symbols.contact("relay", closed), label)


def _cr(side: Way, *, closed: bool) -> _Item:
    return _contact("CR →" if side is Way.RIGHT else "CR ←", closed)


def _source(frequency: str) -> _Item:
    return _Item(symbols.POLES["ac"]._replace(reach=1.8), frequency)


_RESISTOR = _Item(symbols.FITTINGS["resistor"], "R")
_CAPACITOR = symbols.FITTINGS["fuse"]._replace(
    reach=0.6, marks=tuple(line(x, -2, x, 2, MEDIUM) for x in (-0.6, 0.6))
)


def _drawing(kind: Kind, units: _Units) -> Iterator[Shape]:
    for y in (0, _GAUGE):
        insulated = not y or kind.rails == "double"
        yield line(-5, y, _WIDTH + 5, y, THICK if insulated else THIN)
        yield from (line(x, y - 1.4, x, y + 1.4, MEDIUM) for x in (-2, _WIDTH + 2) if insulated)
    if kind.loop:
        for y, inset in ((_LOOP, 2 * _PAIR), (_GAUGE - _LOOP, 3 * _PAIR)):
            yield line(inset, y, _WIDTH - inset, y, MEDIUM, (1.2, 0.7))
        yield Text(_WIDTH / 2, -2, f"luskabel {atb.LOOP_AREA} mm²", SMALL, "middle")
    for side in Way:
        end, top = _End(side), _GAUGE + _APART
        if looped := units.on_loop(side):
            yield from end.hang(looped, 2 * _PAIR, top, (_LOOP, _GAUGE - _LOOP))
            top += looped[0].height + _APART
        elif kind.loop:
            turn = (
                (end.x(2 * _PAIR), _LOOP),
                (end.x(2 * _PAIR), _GAUGE - _LOOP),
                (end.x(3 * _PAIR), _GAUGE - _LOOP),
            )
            yield Line(turn, MEDIUM, (1.2, 0.7))
        yield from end.hang(units.on_rails(side), 0, top, (0, _GAUGE))


class _End:
    """Draws at one end of the section. A distance is counted from that end inwards."""

    def __init__(self, side: Way) -> None:
        self.side = side

    def x(self, distance: float) -> float:
        return _WIDTH - distance if self.side is Way.RIGHT else distance

    def wire(self, *corners: tuple[float, float]) -> Line:
        return Line([(self.x(distance), y) for distance, y in corners])

    def hang(self, units: Sequence[_Unit], at: float, y: float, taps: tuple[float, float]) -> Iterator[Shape]:
        """The units one below the other, on a pair of wires that come down from the `taps`."""
        yield from (symbols.junction(self.x(at + _PAIR * n), tap) for n, tap in enumerate(taps))
        for number, unit in enumerate(units, 1):
            yield from self._unit(unit, at, y)
            for n, (tap, foot) in enumerate(zip(taps, (y, y + unit.height), strict=True)):
                last, down = number == len(units), at + _PAIR * n
                yield self.wire((down, tap), (down, foot)) if last else symbols.junction(self.x(down), foot)
            y += unit.height + _APART

    def _unit(self, unit: _Unit, at: float, y: float) -> Iterator[Shape]:
        bottom, far = y + unit.height, at + 2 * _PAIR + sum(item.width for item in unit.series) + 1
        yield from self._series(unit.series, at, at + 2 * _PAIR, far, y)
        if not unit.primaries:
            yield self.wire((far, y), (far, bottom), (at + _PAIR, bottom))
            return
        middle, start = y + _RETURN / 2, far + 2.8
        end = start + 4.5 + max(sum(item.width for item in branch) for branch in unit.primaries)
        for winding, back in ((far, at + _PAIR), (start, end)):
            yield Circle(self.x(winding), middle, 2.4, MEDIUM)
            yield self.wire((winding, y), (winding, middle - 2.4))
            yield self.wire((winding, middle + 2.4), (winding, bottom), (back, bottom))
        yield self.wire((end, y), (end, bottom))
        for n, branch in enumerate(unit.primaries):
            level, fork = y + _BRANCH * n, start + 3.2
            yield from self._series(branch, fork if n else start, start + 3.5, end, level)
            if n:
                yield self.wire((fork, y), (fork, level))
                yield from (symbols.junction(self.x(fork), y), symbols.junction(self.x(end), level))

    def _series(
        self, items: Sequence[_Item], edge: float, first: float, end: float, y: float
    ) -> Iterator[Shape]:
        for item in items:
            (symbol, above, below), at = item, first + item.width / 2
            yield self.wire((edge, y), (at - symbol.reach, y))
            yield Group(symbol.marks, self.x(at), y)
            yield Text(self.x(at), y - 3.4, above, SMALL, "middle")
            if below:
                yield Text(self.x(at), y + 7.6, below, SMALL, "middle")
            edge, first = at + symbol.reach, first + item.width
        yield self.wire((edge, y), (end, y))
