"""The key to the yard plan, drawn by the code that draws the plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from stelknop.design.model import Arm
from stelknop.draw.canvas.clashes import Clutter
from stelknop.draw.canvas.flow import HEADING, LEGEND_COLUMN, Panel, legend
from stelknop.draw.canvas.shapes import (
    LARGE,
    MEDIUM,
    PAPER,
    RED,
    SMALL,
    THICK,
    Box,
    Circle,
    Group,
    Line,
    Shape,
    Text,
    bounds,
    centred,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import borders, scenery, symbols
from stelknop.draw.yard.subject import Yard
from stelknop.findings import Place
from stelknop.station.atb import Aki, Bridge
from stelknop.station.elements import (
    Barrier,
    Boundary,
    Buffer,
    Crossing,
    Derailer,
    Element,
    Flyover,
    Point,
    Rail,
    Signal,
    Way,
)
from stelknop.station.salvage import LooseEnd, Unread

_TRACK = line(-9, 0, 9, 0, symbols.TRACK)
_DIAGONAL = line(-8, -4, 8, 4, symbols.TRACK)
_SIGNAL = Signal(name="", x=0, place=Place(), facing=Way.RIGHT, kind="home")


_Entries = Iterator[tuple[list[Shape], str]]


def key(yard: Yard, style: Style, width: float | None = None) -> Panel:
    """Returns the key to the symbols that this yard uses. By default it is as wide as the sheet."""
    entries = [
        *_signals(yard, style),
        *_points(yard, style),
        *_track(yard, style),
        *_surroundings(yard, style),
    ]
    note = style.say(
        "Schematisch, niet op schaal. De vormen van de tekens zijn een eigen afspraak.",
        "Schematic, not to scale. The shapes of the symbols are convention.",
    )
    if yard.station.measure.unit == "cm":
        note += style.say(
            " De liniaal geeft centimeters op de baan.", " The ruler gives centimetres on the baseboard."
        )
    return legend(style.say("Verklaring der tekens", "Key"), entries, style, note, width)


def height(panel: Panel) -> float:
    """Returns the room that the key takes under the plan."""
    return 2 * HEADING + sum(strip.height for strip in panel.strips)


def as_a_figure(panel: Panel) -> Group:
    """Returns the key with its title as one drawing, from 0, 0."""
    shapes: list[Shape] = [Text(0, LARGE + 0.5, panel.title, LARGE, bold=True)]
    y = HEADING
    for strip in panel.strips:
        shapes.append(Group(strip.shapes, y=y))
        y += strip.height
    return Group(shapes, tag="key")


def with_key(parts: Sequence[Panel], yard: Yard, style: Style) -> list[Panel]:
    """Returns the parts of a plan and the key, which takes a free corner if it cannot go under them."""
    under = key(yard, style)
    if HEADING + parts[-1].strips[0].height + height(under) > style.area.height:
        for number, part in enumerate(parts):
            if filled := _in_a_corner(part, yard, style):
                return [*parts[:number], filled, *parts[number + 1 :]]
    return [*parts, under]


def _in_a_corner(part: Panel, yard: Yard, style: Style) -> Panel | None:
    [strip] = part.strips
    clutter = Clutter((*strip.shapes, *(text for _, text in strip.references)))
    foot = style.area.height - HEADING - 0.1
    for columns in range(int(part.width // LEGEND_COLUMN), 1, -1):
        figure = as_a_figure(key(yard, style, columns * LEGEND_COLUMN))
        box = bounds((figure,))
        for y, x in product(range(int(foot - box.bottom), 0, -5), (0, part.width - box.right)):
            if not clutter.hit(box.placed(x, y, 1).grown(3)):
                shapes = (*strip.shapes, figure._replace(x=x, y=y))
                return replace(
                    part, strips=[strip._replace(height=max(strip.height, y + box.bottom), shapes=shapes)]
                )
    return None


def _signals(yard: Yard, style: Style) -> _Entries:
    say, signals = style.say, yard.track.signals.values()
    used = {
        s.kind if not s.main else s.arms if len(yard.arms_on.get(s.name, ())) > 1 else "one"
        for s in signals
        if s.name not in yard.automatic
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
    if yard.automatic:
        yield (
            [_TRACK, Group(symbols.light_signal(_SIGNAL), -5)],
            say("automatisch lichtsein", "automatic light signal"),
        )


def _points(yard: Yard, style: Style) -> _Entries:
    say, track = style.say, yard.track
    points = [point for _, point in track.every(Point)]
    meanings = {
        None: say(
            "centraal bediend wissel; + is de normale stand", "point worked from the post; + is normal"
        ),
        "insulated": say("geïsoleerd wissel; + is de normale stand", "insulated point; + is normal"),
        "key": say("handwissel met sleutel", "hand point with a key"),
        "grendel": say("handwissel met grendel", "hand point with a grendel"),
        "clamped": say("geklemd wissel", "clamped point"),
        "none": say("handwissel zonder slot", "hand point with no lock"),
    }
    for kind in dict.fromkeys(map(yard.badge, points)):
        point = (
            line(0, 0, 9, 4.5, symbols.TRACK),
            *symbols.wedge((9, 4.5), kind),
            *symbols.point_name("", 1, 1, kind),
        )
        yield [_TRACK, Group(point, -4)], meanings[kind]
    slips = {"both": say("Engels wissel", "double slip"), "right": say("half Engels wissel", "single slip")}
    for curve in dict.fromkeys(
        "both" if point.curve == "both" else "right" for point in points if point.slip
    ):
        wedges = (shape for way in (-1, 1) for shape in symbols.wedge((8 * way, 4 * way), None))
        yield [_TRACK, _DIAGONAL, *wedges, *symbols.slip((-8, -4), (8, 4), curve)], slips[curve]
    if any(track.every(Derailer)):
        yield (
            [_TRACK, *symbols.derailer("", None)],
            say(
                "ontspoorblok; wit als het met de hand wordt bediend",
                "derailer; white if it is worked by hand",
            ),
        )


def _track(yard: Yard, style: Style) -> _Entries:
    say = style.say
    half = line(-9, 0, 4, 0, symbols.TRACK)
    under = [
        line(way * 2 * symbols.GAP, way * symbols.GAP, way * 8, way * 4, symbols.TRACK) for way in (-1, 1)
    ]
    kinds: dict[type[Element], tuple[list[Shape], str]] = {
        Crossing: ([_TRACK, _DIAGONAL, *symbols.diamond()], say("kruising", "diamond")),
        Flyover: (
            [_TRACK, *under, *symbols.parapets((0, 0), (1, 0))],
            say(
                "fly-over; welk spoor boven ligt, is niet gegeven",
                "flyover; which track is on top is not given",
            ),
        ),
        Buffer: ([half, Group(symbols.buffer("", 1), 4)], say("stootjuk", "buffer stop")),
        Boundary: (
            [_TRACK, *symbols.boundary("", 1)],
            say(
                "grens; de pijl wijst naar het onbeveiligde deel", "boundary; the arrow points into the yard"
            ),
        ),
        Barrier: ([_TRACK, *symbols.barrier("")], say("overweg met bomen", "level crossing with barriers")),
        Aki: (
            [_TRACK, *symbols.aki("")],
            say("overweg met AKI", "level crossing with flashing lights (AKI)"),
        ),
        Bridge: ([_TRACK, *symbols.bridge("")], say("brug", "bridge")),
        LooseEnd: ([half, Group(symbols.loose_end("", 1), 4)], say("los einde", "loose end")),
        Unread: ([_TRACK, *symbols.unread("")], say("element met een fout", "element with an error")),
    }
    yield from (entry for kind, entry in kinds.items() if any(yard.track.every(kind)))
    if any(detector.kind != "point" for detector in yard.detectors) or any(yard.track.every(Rail)):
        yield [_TRACK, *symbols.rail(4)], say("geïsoleerde spoorstaaf of spoor", "insulated rail or track")
    if yard.arrangement.tangles:
        meaning = say(
            "sporen kruisen, en het bestand zegt niet hoe", "tracks cross, and the file does not say how"
        )
        yield [_TRACK, *under, centred(3, -3, "?", SMALL)], meaning


def _surroundings(yard: Yard, style: Style) -> _Entries:
    say = style.say
    shapes = {label.shape for label in yard.station.labels}
    if yard.station.platforms:
        yield scenery.platform(Box(-9, -2, 9, 2)), say("perron", "platform")
    if "building" in shapes:
        yield scenery.building(Box(-6, -2.5, 6, 2.5)), say("gebouw", "building")
    if "turntable" in shapes:
        yield scenery.turntable(0, 0), say("draaischijf", "turntable")
    yield symbols.post("", 1), say("post; de stip is de bedieningsman", "the post; the dot is the operator")
    if yard.station.has_several_posts:
        meaning = say(
            "gebiedsgrens (afspraak); (I): bediend door post I, buiten zijn gebied",
            "border of areas (convention); (I): worked by post I, outside its area",
        )
        yield borders.sample(), meaning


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
