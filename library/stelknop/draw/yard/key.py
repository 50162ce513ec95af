"""The key to the yard plan, drawn by the code that draws the plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stelknop.design.model import Arm, Design
from stelknop.draw.canvas.flow import Panel, legend
from stelknop.draw.canvas.shapes import (
    MEDIUM,
    PAPER,
    RED,
    THICK,
    Box,
    Circle,
    Group,
    Line,
    Shape,
    flatten,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets.terms import automatic
from stelknop.draw.yard import symbols
from stelknop.draw.yard.layout import SLANT
from stelknop.draw.yard.plan import badge
from stelknop.findings import Place
from stelknop.station.elements import Barrier, Buffer, Derailer, Point, Signal, Way

_TRACK = line(-9, 0, 9, 0, symbols.TRACK)
_SIGNAL = Signal(name="", x=0, place=Place(), facing=Way.RIGHT, kind="home")


def key(design: Design, style: Style, parts: Sequence[Panel]) -> Panel:
    """It explains the symbols in these parts of the plan."""
    drawn = flatten(shape for part in parts for strip in part.strips for shape in strip.shapes)
    bridges = any(group.tag == "bridge" for _, group in drawn)
    entries = [*_signals(design, style), *_points(design, style), *_track(design, style, bridges)]
    note = style.say(
        "Schematisch, niet op schaal. De vormen van de tekens zijn een eigen afspraak.",
        "Schematic, not to scale. The shapes of the symbols are convention.",
    )
    return legend(style.say("Verklaring der tekens", "Key"), entries, style, note)


def _signals(design: Design, style: Style) -> Iterator[tuple[list[Shape], str]]:
    say, signals = style.say, design.station.track.signals.values()
    used = {
        s.kind if not s.main else s.arms if len(design.arms_on.get(s.name, ())) > 1 else "one"
        for s in signals
        if s.name not in automatic(design)
    }
    two = [Arm(name=name, signal="", steller="", routes=()) for name in "12"]
    kinds = {
        "one": (_SIGNAL, say("hoofdsein, voor treinen naar rechts", "main signal, for trains to the right")),
        "bracket": (replace(_SIGNAL, arms="bracket"), say("bordessein", "bracket signal")),
        "two": (replace(_SIGNAL, arms="two"), say("tweearmig sein", "two-armed signal")),
        "distant": (replace(_SIGNAL, kind="distant"), say("voorsein", "distant signal")),
        "shunt": (replace(_SIGNAL, kind="shunt"), say("rangeersein", "shunt signal")),
    }
    for kind, (signal, meaning) in kinds.items():
        if kind in used:
            yield [_TRACK, Group(symbols.semaphore(signal, () if signal.arms == "one" else two), -5)], meaning
    if automatic(design):
        yield (
            [_TRACK, Group(symbols.light_signal(_SIGNAL), -5)],
            say("automatisch lichtsein", "automatic light signal"),
        )


def _points(design: Design, style: Style) -> Iterator[tuple[list[Shape], str]]:
    say, track = style.say, design.station.track
    points = [point for _, point in track.every(Point)]
    meanings = {
        None: say(
            "centraal bediend wissel; + is de normale stand", "point worked from the post; + is normal"
        ),
        "insulated": say("geïsoleerd wissel; + is de normale stand", "insulated point; + is normal"),
        "key": say("handwissel met sleutel", "hand point with a key"),
        "grendel": say("handwissel met grendel", "hand point with a grendel"),
        "none": say("handwissel zonder slot", "hand point with no lock"),
    }
    branch = line(0, 0, 6 * SLANT, 6, symbols.TRACK)
    for kind in dict.fromkeys(badge(design, point) for point in points):
        yield [_TRACK, branch, *symbols.point("", 1, 1, kind)], meanings[kind]
    if any(point.slip for point in points):
        halves = (shape for way in (-1, 1) for shape in symbols.point("", way, way, None, slip=True))
        shapes = [_TRACK, line(-6 * SLANT, -6, 6 * SLANT, 6, symbols.TRACK), *halves, *symbols.slip(-1, 1)]
        yield shapes, say("Engels wissel", "double slip")
    if any(track.every(Derailer)):
        yield (
            [_TRACK, *symbols.derailer("", None)],
            say(
                "ontspoorblok; wit als het met de hand wordt bediend",
                "derailer; white if it is worked by hand",
            ),
        )


def _track(design: Design, style: Style, bridges: bool) -> Iterator[tuple[list[Shape], str]]:
    say, track = style.say, design.station.track
    if track.crossing_spots:
        yield [_TRACK, line(-5, -5, 5, 5, symbols.TRACK), *symbols.diamond()], say("kruising", "diamond")
    if any(track.every(Buffer)):
        yield (
            [line(-9, 0, 5, 0, symbols.TRACK), Group(symbols.buffer("", 1), 5)],
            say("stootjuk", "buffer stop"),
        )
    if any(track.every(Barrier)):
        yield [_TRACK, *symbols.barrier("")], say("overweg met bomen", "level crossing with barriers")
    if any(detector.kind != "point" for detector in design.detectors):
        yield [_TRACK, *symbols.rail(4)], say("geïsoleerde spoorstaaf of spoor", "insulated rail or track")
    if bridges:
        under = (
            line(way * symbols.BRIDGE, way * symbols.BRIDGE, way * 5, way * 5, symbols.TRACK)
            for way in (-1, 1)
        )
        passing = [_TRACK, *under, *symbols.bridge((0, 0), (1, 0))]
        yield passing, say("sporen die elkaar niet raken", "tracks that pass without meeting")
    yield symbols.post("", 1), say("post; de stip is de bedieningsman", "the post; the dot is the operator")


def portrait(x: float, ground: float, height: float) -> Group:
    """A main signal at clear as the driver sees it, for the title page. It stands on `ground`."""
    lattice = Line([(-2 + 4 * (n % 2), -5.0 * n) for n in range(19)], MEDIUM)
    mast: list[Shape] = [
        rectangle(Box(-2, -90, 2, 0), THICK),
        lattice,
        Line(((-2, -90), (0, -96), (2, -90)), THICK),
    ]
    arm = Line(((-4, -78), (13, -95)), 4.2)
    head = Group((arm, Circle(14.5, -96.5, 4.6, 0, RED)), colour=RED)
    shapes = (*mast, head, Circle(14.5, -96.5, 2.2, 0, PAPER), Circle(0, -82, 1, MEDIUM, PAPER))
    scale = max(height, 1) / 102
    return Group(shapes, x + 12 * scale, ground, scale)
