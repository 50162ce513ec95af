"""The section plan in two rails: each track with its joints, feeds, track relays and luskabels."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.design.atb.model import AtbPlan, End, LegRole, Section
from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel, Strip, legend
from stelknop.draw.canvas.shapes import (
    HAIR,
    INK,
    MEDIUM,
    NORMAL,
    SMALL,
    THICK,
    THIN,
    Box,
    Circle,
    Group,
    Line,
    Polygon,
    Shape,
    Text,
    arrowhead,
    centred,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms
from stelknop.station.atb import Aki, Bridge
from stelknop.station.elements import Branch, Crossing, LineEnd, Point, Signal, Way
from stelknop.station.track import Spot, Track

_CELL, _WIDEST, _GAP = 38.0, 56.0, 8.0
_MARGIN = 14.0
_GAUGE = 4.0
_TOP, _HEIGHT = 23.0, 47.0  # the upper rail lies this far down in a row of this height


class _Piece(NamedTuple):
    """A section on one run. It has no end on a side where it comes out of its point."""

    section: Section
    left: End | None
    right: End | None

    def end(self, side: Way) -> End | None:
        return self.right if side is Way.RIGHT else self.left


def section_plan(track: Track, plan: AtbPlan, style: Style) -> Panel:
    """Short rows stand side by side."""
    strips: list[list[Shape]] = []
    used = width = style.area.width
    for title, row in _rows(track, plan, style):
        if used + row.length + 2 * _MARGIN > width + 0.01:
            strips.append([])
            used = 0
        strips[-1] += (
            Text(used, 4, title, NORMAL, bold=True),
            Group(tuple(row.shapes()), used + _MARGIN, _TOP),
        )
        used += row.length + 2 * _MARGIN + _GAP
    title = style.say("ATB: lassen, voedingen en lussen", "ATB: joints, feeds and loops")
    return Panel(title, width, [Strip(_HEIGHT, shapes) for shapes in strips])


def _rows(track: Track, plan: AtbPlan, style: Style) -> Iterator[tuple[str, "_Row"]]:
    say, room = style.say, style.area.width - 2 * _MARGIN
    most = int(room // _CELL)
    for number, run in enumerate(track.runs):
        link = f"{say('verbinding', 'link')} {run.elements[0].name} – {run.elements[-1].name}"
        name = font.shorten(say("spoor ", "track ") + run.name if run.name else link, NORMAL, 55)
        more = ""
        for pieces in _adjoining(_pieces(plan, number)):
            if any(all(p[1:]) or any(end in plan.feeds for end in p[1:]) for p in pieces):
                size = math.ceil(len(pieces) / math.ceil(len(pieces) / most))
                for start in range(0, len(pieces), size):
                    yield name + more, _Row(track, plan, style, pieces[start : start + size], room)
                    more = say(" (vervolg)", " (continued)")


def _adjoining(pieces: Sequence[_Piece]) -> list[list[_Piece]]:
    """Parted where track without a track circuit lies between."""
    groups: list[list[_Piece]] = []
    for before, piece in zip((None, *pieces), pieces, strict=False):
        if not (before and before.right and before.section.ends[before.right].beyond == piece.section.name):
            groups.append([])
        groups[-1].append(piece)
    return groups


def _pieces(plan: AtbPlan, run: int) -> list[_Piece]:
    pieces = []
    for section in plan.sections.values():
        ends = {end.way: end for end in section.ends if end.spot.run == run}
        if ends:
            pieces.append((min(ends.values()), _Piece(section, ends.get(Way.LEFT), ends.get(Way.RIGHT))))
    return [piece for _, piece in sorted(pieces, key=lambda pair: pair[0])]


def _joint(x: float, y: float) -> Line:
    return line(x, y - 1.2, x, y + 1.2, MEDIUM)


def _feed(x: float, side: int, precoded: bool) -> list[Shape]:
    """A transformer on the rails, with the way that its trains run."""
    y = _GAUGE + 6
    marks = [Circle(x, y + dy, 1.3, THIN) for dy in (-0.8, 0.8)]
    return [
        line(x, _GAUGE, x, y - 2.1),
        Circle(x, _GAUGE, 0.4, HAIR, INK),
        *marks,
        *_arrow(x, side, precoded),
    ]


def _arrow(x: float, side: int, precoded: bool) -> list[Shape]:
    tip, tail = (x - side * 2.2, _GAUGE + 6), (x - side * 8, _GAUGE + 6)
    return [line(*tail, *tip, THIN, (0.8, 0.6) if precoded else ()), arrowhead(tip, tail)]


def _relay(x: float, text: str = "TR") -> list[Shape]:
    box = Box(x - 3.2, -5.6, x + 3.2, -2.2)
    return [line(x, 0, x, -2.2), Circle(x, 0, 0.4, HAIR, INK), rectangle(box), centred(x, -3.9, text, SMALL)]


def _loop(left: float, right: float) -> Shape:
    corners = ((left, 1), (right, 1), (right, _GAUGE - 1), (left, _GAUGE - 1), (left, 1))
    return Line(corners, MEDIUM, (1.2, 0.7))


def _balance(x: float) -> list[Shape]:
    corners = ((x - 1, _GAUGE + 1.5), (x + 1, _GAUGE + 1.5), (x + 1, _GAUGE + 3.1), (x - 1, _GAUGE + 3.1))
    return [line(x, _GAUGE, x, _GAUGE + 1.5), Polygon(corners, HAIR, INK)]


class _Row:
    def __init__(
        self, track: Track, plan: AtbPlan, style: Style, pieces: Sequence[_Piece], room: float
    ) -> None:
        self.track, self.plan, self.style, self.pieces = track, plan, style, pieces
        self.width = min(_WIDEST, room / len(pieces))
        self.length = self.width * len(pieces)

    def shapes(self) -> Iterator[Shape]:
        if first := self.pieces[0].left:
            yield from self._border(self.pieces[0].section, first)
        for i, piece in enumerate(self.pieces):
            yield Group(tuple(self._section(piece)), self.width * i, tag=piece.section.part)
            if piece.right:
                yield Group(tuple(self._border(piece.section, piece.right)), self.width * (i + 1))

    def _section(self, piece: _Piece) -> Iterator[Shape]:
        section, width = piece.section, self.width
        fitted = self.plan.equipment.get(section.name)
        single = fitted is not None and fitted.rails == "single"
        yield line(0, 0, width, 0, THICK)
        yield line(0, _GAUGE, width, _GAUGE, THIN if single else THICK)
        yield Text(
            width / 2, -2.4, font.shorten(section.name, NORMAL, width - 20), NORMAL, "middle", bold=True
        )
        yield from self._held(piece)
        notes = [f"{section.length} m" if all(piece[1:]) else "", *self._roles(section)]
        yield Text(width / 2, _GAUGE + 12.4, ", ".join(filter(None, notes)), SMALL, "middle")
        if fitted and fitted.loop:
            yield _loop(2, width - 2)
        for side in Way:
            if (end := piece.end(side)) is None:
                continue
            edge = width * (side > 0)
            yield from (_joint(edge, y) for y in ((0,) if single else (0, _GAUGE)))
            if feed := self.plan.feeds.get(end):
                has_transformer = feed in self.plan.transformers_of(section.name)
                yield from (_feed if has_transformer else _arrow)(edge - side * 3, side, feed.precoded)
            first = end == self._first_end(section, side)
            if first and (side is (fitted.relay_end if fitted else Way.LEFT) or (fitted and fitted.scr)):
                yield from _relay(edge - side * 5.5, "SCR" if fitted and fitted.scr else "TR")
            if fitted and fitted.balanced and (first or feed):
                yield from _balance(edge - side * 6.5)

    def _first_end(self, section: Section, side: Way) -> End:
        """Of the ends on one side, that on the track in which its point lies."""
        runs = [spot.run for spot in section.spots if not spot.part and isinstance(self.track[spot], Point)]
        return min(
            (end for end in section.ends if end.way is side), key=lambda e: (e.spot.run not in runs, e)
        )

    def _roles(self, section: Section) -> list[str]:
        say, blocks = self.style.say, self.plan.passing(section.name)
        legs = [leg for block in blocks for leg in block.coded if leg.section == section.name]
        on, off = any(leg.switches_on for leg in legs), any(leg.role is LegRole.SWITCH_OFF for leg in legs)
        roles = [say("in", "on")] * on + [say("uit", "off")] * off
        fitted = self.plan.equipment.get(section.name)
        if fitted is None:
            return [say("geen code", "no code")]
        return [*(["ATB " + "/".join(roles)] if roles else []), fitted.converter or ""]

    def _held(self, piece: _Piece) -> Iterator[Shape]:
        """The point, crossing or bridge that the section is there for."""
        say, x, words = self.style.say, self.width / 2, list[str]()
        run = next(end for end in piece[1:] if isinstance(end, End)).spot.run
        for element in piece.section.holds:
            if isinstance(element, Aki | Bridge):
                kind = "AKI" if isinstance(element, Aki) else say("brug", "bridge")
                words.append(f"{kind} {element.name}")
                yield from (line(x + dx, -1.2, x + dx, _GAUGE + 3, THIN, (0.9, 0.7)) for dx in (-2, 2))
            elif isinstance(element, Point) and self.track.movable_spots[element.name].run == run:
                words.append(f"{say('wl.', 'pt.')} {element.name} ({element.angle})")
                way = self.track.diverges(element.name)
                yield line(x - way * 3, _GAUGE, x + way * 3, _GAUGE + 3.5, MEDIUM)
            elif isinstance(element, Point) and self.track.branch_spots[element.name].run == run:
                words.append(say("kromme been van {}", "reverse leg of {}").format(element.name))
            elif isinstance(element, Crossing):
                words.append(f"{say('kruising', 'diamond')} {element.name}")
        if words:
            yield Text(
                x, _GAUGE + 15.8, font.shorten(", ".join(words), SMALL, self.width - 2), SMALL, "middle"
            )

    def _border(self, section: Section, end: End) -> Iterator[Shape]:
        """Above a joint: its CR, its kilometre and the signals that stand there."""
        feeds = (self.plan.feeds.get(side) for side in (end, self._facing(section, end)) if side)
        crs = ", ".join(dict.fromkeys(f"{feed.duo}-CR" for feed in feeds if feed and not feed.borrowed))
        border = section.ends[end]
        limit = [self.style.say("grens ATB", "limit of ATB")] * bool(border.limit and border.beyond)
        position = terms.position(self.plan.measure.reading(border.x), self.style)
        rows = (position, crs, ", ".join([*self._standing(end), *limit]))
        yield line(0, -2, 0, -6.4, HAIR)
        for n, words in enumerate(filter(None, rows)):
            yield Text(
                0,
                -7.4 - 3.2 * n,
                font.shorten(words, SMALL, min(self.width - 2, 2 * _MARGIN + 4)),
                SMALL,
                "middle",
                words == rows[2],
            )

    def _facing(self, section: Section, end: End) -> End | None:
        """The end of the next section at the same joint."""
        border = section.ends[end]
        beyond = self.plan.sections.get(border.beyond or "")
        joint = end.spot.run, end.way.back, border.x
        return (
            next((e for e, b in beyond.ends.items() if (e.spot.run, e.way, b.x) == joint), None)
            if beyond
            else None
        )

    def _standing(self, end: End) -> Iterator[str]:
        spot = end.spot
        if spot.part != (3 if end.way > 0 else 1):
            return
        elements = self.track.runs[spot.run].elements
        x = self.track[Spot(spot.run, spot.at + (end.way > 0))].x
        for element in (e for e in elements if e.x == x and not isinstance(e, Branch)):
            if isinstance(element, Signal):
                yield f"{element.name} →" if element.facing > 0 else f"← {element.name}"
            elif isinstance(element, LineEnd):
                yield self.style.say("baanvak ", "line ") + element.name


def key(plan: AtbPlan, style: Style) -> Panel:
    say = style.say

    def rails(lower: float) -> list[Shape]:
        return [line(-7, 0, 7, 0, THICK), line(-7, _GAUGE, 7, _GAUGE, lower)]

    entries = [
        ([*rails(THICK), _joint(0, 0), _joint(0, _GAUGE)], say("las, dubbelbenig", "joint, double rail")),
        ([*rails(THIN), _joint(0, 0)], say("las, enkelbenig", "joint, single rail")),
        (_feed(0, 1, False), say("codevoeding, met de rijrichting", "code feed, with the way of its trains")),
        (_feed(0, 1, True), say("codevoeding, vóórgecodeerd", "code feed, pre-coded")),
        (_relay(0), say("spoorrelais; SCR: het wisselt van kant", "track relay; SCR: it changes ends")),
        (
            [*rails(THIN), _loop(-6, 6)],
            say("luskabel 16 mm², met één trafo", "luskabel of 16 mm², with one transformer"),
        ),
        ([line(-7, _GAUGE, 7, _GAUGE), *_balance(0)], "balansimpedantie"),
    ]
    note = say(
        "Niet op schaal. Een dunne spoorstaaf is niet geïsoleerd. De symbolen en de plaats van afgeleide "
        "lassen zijn afspraak.",
        "Not to scale. A thin rail is not insulated. The symbols and the places of derived joints are "
        "convention.",
    )
    note += say(" OV: omvormer.", " OV: converter.") * bool(plan.converters)
    return legend(say("Verklaring ATB", "Key to ATB"), entries, style, note)
