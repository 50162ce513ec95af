"""The track circuit of each kind of section, as a single-line diagram (AT12 to AT14)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.catalogue import atb
from stelknop.design.atb.model import AtbPlan, Equipment
from stelknop.design.names import listed
from stelknop.draw.circuits import symbols
from stelknop.draw.flow import Panel, figure
from stelknop.draw.shapes import MEDIUM, SMALL, THICK, THIN, Group, Line, Shape, Text, line
from stelknop.draw.style import Style
from stelknop.station.elements import Way

_WIDTH, _PITCH, _ROW, _GAUGE = 170.0, 15.0, 15.0, 6.0


class Kind(NamedTuple):
    """All that makes one track circuit differ from another, but for its values."""

    rails: str
    loop: bool
    ways: tuple[Way, ...]
    relay_end: Way
    balanced: bool
    scr: bool
    local_75: bool
    shares: bool


class _Item(NamedTuple):
    symbol: symbols.Symbol
    above: str
    below: str = ""


def kinds(plan: AtbPlan) -> dict[Kind, list[str]]:
    """The sections of each kind. One that is the mirror image of another counts as the same."""
    found: dict[Kind, list[str]] = {}
    for name, fitted in plan.equipment.items():
        found.setdefault(_kind(plan, fitted), []).append(name)
    return found


def _kind(plan: AtbPlan, fitted: Equipment) -> Kind:
    fed = {end.way for end in plan.sections[fitted.section].ends if end in plan.feeds}
    ways = tuple(sorted(Way(-way * fitted.relay_end) for way in fed))
    shares = len(plan.converters.get(fitted.converter or "", ())) > 1
    return Kind(
        fitted.rails, bool(fitted.loop), ways, Way.LEFT, fitted.balanced, fitted.scr, fitted.local_75, shares
    )


def track_circuits(plan: AtbPlan, style: Style) -> Iterator[Panel]:
    say = style.say
    for number, (kind, sections) in enumerate(kinds(plan).items(), 1):
        rails = (
            say("enkelbenig", "single rail") if kind.rails == "single" else say("dubbelbenig", "double rail")
        )
        title = (
            f"{say('Spoorstroomloop', 'Track circuit')} {number}: {rails}"
            + say(", met lus", ", with a loop") * kind.loop
        )
        note = say(
            "Secties {}, zo nodig in spiegelbeeld. Eenlijnig getekend en gereconstrueerd uit de tekst.",
            "Sections {}, mirrored where need be. Drawn in one line, and reconstructed from the text.",
        ).format(listed(sections, 40))
        yield figure(title, list(_Drawing(kind, plan.build == "inbouw", style).shapes()), style, note)


class _Drawing:
    def __init__(self, kind: Kind, inbouw: bool, style: Style) -> None:
        self.kind, self.inbouw, self.say, self.number = kind, inbouw, style.say, style.number

    def shapes(self) -> Iterator[Shape]:
        kind = self.kind
        for y in (0, _GAUGE):
            insulated = not y or kind.rails == "double"
            yield line(-5, y, _WIDTH + 5, y, THICK if insulated else THIN)
            yield from (line(x, y - 1.4, x, y + 1.4, MEDIUM) for x in (-2, _WIDTH + 2) if insulated)
        if kind.loop:
            corners = ((5, 1.4), (_WIDTH - 5, 1.4), (_WIDTH - 5, _GAUGE - 1.4), (5, _GAUGE - 1.4), (5, 1.4))
            yield Line(corners, MEDIUM, (1.2, 0.7))
            yield Text(_WIDTH / 2, -2, f"luskabel {atb.LOOP_AREA} mm²", SMALL, "middle")
        for side in Way:
            yield from self._end(side)

    def _end(self, side: Way) -> Iterator[Shape]:
        kind, x = self.kind, _WIDTH * (side > 0)
        coded = [self._code(side)] if side in kind.ways else []
        rows = [self._relay(side)] if side is kind.relay_end or kind.scr else []
        rows += [self._steady(side)] if side is not kind.relay_end or kind.scr else []
        y = _GAUGE + 10
        if kind.loop:
            for row in coded:
                yield from (
                    line(x - side * 5, _GAUGE - 1.4, x - side * 5, y),
                    symbols.junction(x - side * 5, _GAUGE - 1.4),
                )
                yield from _row(row, x - side * 5, y, side)
                y += _ROW
        rows = rows if kind.loop else coded + rows
        yield from (line(x, 0, x, y + _ROW * (len(rows) - 1)), symbols.junction(x, 0))
        for n, row in enumerate(rows):
            yield from _row(row, x, y + _ROW * n, side)
            if n + 1 < len(rows):
                yield symbols.junction(x, y + _ROW * n)

    def _balance(self) -> list[_Item]:
        ohms = f"2 × {self.number(atb.BALANCE_OHMS)} Ω"
        return [_Item(symbols.coil("relay"), "bal.imp.", ohms)] * self.kind.balanced

    def _code(self, side: Way) -> list[_Item]:
        kind, fittings = self.kind, symbols.FITTINGS
        if kind.rails == "double" and not kind.loop:
            row = [_Item(_CAPACITOR, "C (75)")]
        else:
            row = [*(() if kind.loop else self._balance()), _Item(fittings["resistor"], "R")]
        row += [
            _Item(fittings["transformer"], "T"),
            _Item(symbols.contact("relay", False), "CR →" if side > 0 else "CR ←"),
        ]
        if kind.scr or kind.shares:
            row.append(_Item(symbols.contact("relay", kind.scr and side < 0), "SCR" if kind.scr else "VR"))
        return [*row, _Item(symbols.POLES["ac"], "75 Hz")]

    def _gate(self, side: Way, *, feeding: bool) -> list[_Item]:
        """The contacts that take this row off the rails: the SCR's, or the CR's while it pulses."""
        if self.kind.scr:
            return [_Item(symbols.contact("relay", (side < 0) == feeding), "SCR")]
        return [_Item(symbols.contact("relay", True), "CR")] * (side in self.kind.ways and not self.kind.loop)

    def _tuned(self) -> list[_Item]:
        if self.kind.rails == "double":
            return [_Item(_CAPACITOR, "C (50)" if self.inbouw else "C")]
        return self._balance()

    def _steady(self, side: Way) -> list[_Item]:
        high = [_Item(symbols.FITTINGS["resistor"], "R", "50–900 Ω")] * (self.kind.rails == "single")
        supply = _Item(symbols.POLES["ac"], "50 Hz" if self.inbouw else "75 Hz")
        return [
            *self._tuned(),
            _Item(symbols.FITTINGS["transformer"], "T"),
            *high,
            *self._gate(side, feeding=True),
            supply,
        ]

    def _relay(self, side: Way) -> list[_Item]:
        local = "50/75 Hz" if self.kind.local_75 else "50 Hz" if self.inbouw else "75 Hz"
        return [
            *self._tuned(),
            *self._gate(side, feeding=False),
            _Item(symbols.coil("motorrelais"), "TR", local),
        ]


_CAPACITOR = symbols.FITTINGS["fuse"]._replace(
    reach=0.6, marks=tuple(line(x, -2, x, 2, MEDIUM) for x in (-0.6, 0.6))
)


def _row(items: Sequence[_Item], x: float, y: float, side: Way) -> Iterator[Shape]:
    """From the rails inwards."""
    pitch, edge = min(_PITCH, (_WIDTH / 2 - 10) / len(items)), x
    for n, (symbol, above, below) in enumerate(items):
        at = x - side * (pitch * n + 9)
        yield line(edge, y, at + side * symbol.reach, y)
        yield Group(symbol.marks, at, y)
        yield Text(at, y - 3.4, above, SMALL, "middle")
        if below:
            yield Text(at, y + 7, below, SMALL, "middle")
        edge = at - side * symbol.reach
