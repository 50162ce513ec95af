"""The front of the block instrument, and the table of its vensters."""

from collections.abc import Iterator

from stelknop.design.instrument import Instrument, Stand, Venster
from stelknop.design.model import Design
from stelknop.draw.canvas.flow import Panel, Strip, prose
from stelknop.draw.canvas.shapes import (
    HAIR,
    INK,
    MEDIUM,
    PAPER,
    RED,
    SMALL,
    THICK,
    THIN,
    TINT,
    Box,
    Circle,
    Group,
    Line,
    Shape,
    bounds,
    centred,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Table
from stelknop.draw.sheets import terms
from stelknop.draw.sheets.front import fitted

_PITCH, _CASE, _SPER, _CRANK = 28.0, 36.0, 19.0, 18.0


def symbol(venster: Venster, blocked: bool, radius: float = 4.6) -> list[Shape]:
    """The window about 0, 0. A blinded one is grey, and a DC one has the lying cross (GV8)."""
    fill = "#c8c8c8" if venster.blinded else RED if venster.colour(blocked) == "red" else PAPER
    shapes: list[Shape] = [Circle(0, 0, radius, MEDIUM, fill)]
    if venster.current == "dc":
        inner = radius * 0.58  # on a dark window the cross gets a light edge
        edge = [line(-inner, -inner * way, inner, inner * way, 1.1) for way in (-1, 1)]
        shapes += [Group(edge, colour=PAPER)] if fill == RED else []
        shapes += (line(-radius, -radius * way, radius, radius * way, MEDIUM) for way in (-1, 1))
    return shapes


def vensters_of(design: Design) -> list[Venster]:
    """Returns the vensters in the post from which the design is seen."""
    here = Stand(design.station.post.name, None)
    return [venster for venster in design.instrument.vensters if venster.stands == here]


def front(design: Design, style: Style) -> Panel:
    """A long instrument is drawn in lengths, which are not cut through a coupling if that can be helped."""
    instrument, own = design.instrument, vensters_of(design)
    names = {venster.name for venster in own}
    row = [venster for venster in own if venster.above not in names]
    fits = len(row) * _PITCH + _CRANK <= style.column_width
    width = style.column_width if fits else style.area.width
    lengths = list(_lengths(instrument, row, int((width - _CRANK) // _PITCH)))
    scale = min(
        1.05 if style.paper != "A1" else 2.0, width / (max(map(len, lengths), default=1) * _PITCH + _CRANK)
    )
    strips = []
    for length in lengths:
        shapes = list(_length(instrument, length, style, length[0] is row[0], length[-1] is row[-1]))
        box = bounds(shapes).grown(1)
        group = Group(shapes, (width - box.width * scale) / 2 - box.left * scale, -box.top * scale, scale)
        strips.append(Strip((box.height + 2) * scale, (group,), keep=length is lengths[-1]))
    note = style.say(
        "Normale stand. Een balk koppelt de vensters onder één blokknop. "
        "Een liggend kruis: gelijkstroomvenster. "
        "Een sper staat boven zijn venster.",
        "At rest. A bar couples the vensters under one blokknop. A lying cross: a DC venster. "
        "A sper stands above its venster.",
    )
    buttons = {button.name for button in instrument.buttons if button.post == design.station.post.name}
    if any(latch.button in buttons for latch in instrument.latches):
        note += style.say(
            " m: mechanische blokknopsper, h: met handelsper.",
            " m: mechanical blokknopsper, h: with a handelsper.",
        )
    if any(venster.role in ("opdracht", "toestemming") for venster in own):
        note += style.say(
            " Opdr.: opdracht van de treindienstleider. Toest.: toestemming van een andere post. "
            "Deze samenwerking is gereconstrueerd, en de namen en kleuren zijn eigen afspraak (CO2).",
            " Opdr.: the traffic controller's order. Toest.: another post's consent. "
            "This co-operation is reconstructed, and its names and colours are convention (CO2).",
        )
    title = terms.of_post(style.say("Bloktoestel", "Block instrument"), design)
    return Panel(title, width, strips and [*strips, *prose(note, width)])


def _lengths(instrument: Instrument, row: list[Venster], most: int) -> Iterator[list[Venster]]:
    def couplings(cut: int) -> int:
        before = {venster.name for venster in row[:cut]}
        after = {venster.name for venster in row[cut:]}
        return sum(bool(before & set(b.vensters) and after & set(b.vensters)) for b in instrument.buttons)

    while row:
        cut = min(range(most, most // 2, -1), key=couplings) if len(row) > most else most
        yield row[:cut]
        row = row[cut:]


def _length(
    instrument: Instrument, row: list[Venster], style: Style, first: bool, last: bool
) -> Iterator[Shape]:
    right = len(row) * _PITCH
    xs = {venster.name: (n + 0.5) * _PITCH for n, venster in enumerate(row)}
    tops = dict.fromkeys(xs, 0.0)
    yield from (line(0, y, right, y, THICK) for y in (0, _CASE))
    yield from (line(n * _PITCH, 0, n * _PITCH, _CASE, HAIR) for n in range(1, len(row)))
    for x, closed in ((0, first), (right, last)):
        yield line(x, 0, x, _CASE, THICK) if closed else line(x, 0, x, _CASE, THIN, (4, 1.2, 0.3, 1.2))
    if last:
        yield Line(((right, 16), (right + 6, 16), (right + 6, 27), (right + 9, 27)), THICK)
        yield rectangle(Box(right + 9, 25.8, right + 14.5, 28.2), THIN, INK)
    for venster in instrument.vensters:
        if venster.name in xs:
            yield Group(
                list(_face(instrument, venster, style)), xs[venster.name], tag=f"venster {venster.name}"
            )
        elif venster.above in xs:
            tops[venster.above] -= _SPER
            case = rectangle(Box(-12.5, 0, 12.5, _SPER), MEDIUM)
            sper = (
                case,
                Group(symbol(venster, venster.blocked, 3.8), 0, 7),
                centred(0, 15, terms.venster_state(venster, venster.blocked, style), SMALL),
            )
            yield Group(sper, xs[venster.above], tops[venster.above], tag=f"venster {venster.name}")
    yield from _buttons(instrument, xs, tops)


def _face(instrument: Instrument, venster: Venster, style: Style) -> Iterator[Shape]:
    yield Group(symbol(venster, venster.blocked), 0, 9)
    yield centred(0, 17.2, terms.venster_state(venster, venster.blocked, style), SMALL)
    yield rectangle(Box(-12.8, 20.5, 12.8, 33), THIN, TINT)
    yield from fitted(venster.name, 26.6, 24, 3, bold=True)
    buttons = {button.name for button in instrument.buttons if button.vensters[0] == venster.name}
    latches = [latch for latch in instrument.latches if latch.button in buttons]
    if latches:
        yield rectangle(Box(-3.5, _CASE, 3.5, _CASE + 4.6), THIN)
        yield centred(0, _CASE + 2.3, "mh" if any(latch.bars for latch in latches) else "m", SMALL)


def _buttons(instrument: Instrument, xs: dict[str, float], tops: dict[str, float]) -> Iterator[Shape]:
    """A button whose bar would meet another's goes one level higher."""
    pressed = [(button, [name for name in button.vensters if name in xs]) for button in instrument.buttons]
    bars: list[tuple[float, float, float]] = []
    for button, names in sorted((pair for pair in pressed if pair[1]), key=lambda pair: len(pair[1])):
        left, right = min(xs[name] for name in names), max(xs[name] for name in names)
        y = min(top for name, top in tops.items() if left <= xs[name] <= right) - 3.5
        y = min([y, *(level - 8 for low, high, level in bars if low <= right and left <= high)])
        bars.append((left, right, y))
        middle = (left + right) / 2
        shapes: list[Shape] = [line(xs[name], y, xs[name], tops[name], THICK) for name in names]
        shapes += (line(left, y, right, y, 1.0), line(middle, y, middle, y - 2.5, THICK))
        shapes += (Circle(xs[name], y, 0.8, THIN, INK) for name in names if len(names) > 1)
        shapes.append(rectangle(Box(middle - 3.5, y - 4.5, middle + 3.5, y - 2.5), THIN, INK))
        yield Group(shapes, tag=f"button {button.name}")


def table(design: Design, style: Style, wide: bool) -> Table:
    say, instrument = style.say, design.instrument
    rows = []
    for venster in vensters_of(design):
        buttons = [button for button in instrument.buttons if venster.name in button.vensters]
        coupled = dict.fromkeys(name for b in buttons for name in b.vensters if name != venster.name)
        remarks = [say("gekoppeld met ", "coupled with ") + ", ".join(coupled)] if coupled else []
        remarks += _fittings(instrument, venster, style)
        remarks += _consent(instrument, venster, style)
        current = say("gelijkstroom", "DC") if venster.current == "dc" else say("wisselstroom", "AC")
        freed = "; ".join(_freed_by(instrument, venster, style))
        rows.append(
            (
                Cell(venster.name, bold=True),
                current,
                terms.venster_state(venster, venster.blocked, style),
                freed,
                "; ".join(remarks),
                venster.rule,
            )
        )
    head = ("Venster", say("Soort", "Kind"), say("Normaal", "At rest"), say("Komt vrij door", "Freed by"))
    return Table(
        terms.of_post("Vensters", design),
        (*head, say("Bijzonderheden", "Remarks"), say("Regel", "Rule")),
        rows,
        wide=wide,
        size=SMALL,
    )


def _fittings(instrument: Instrument, venster: Venster, style: Style) -> Iterator[str]:
    if venster.hand_release:
        yield style.say("verzegelde handvrijmaking", "sealed hand release")
    if venster.wisselende_sluiting:
        yield "wisselende sluiting"
    if instrument.short_screw(venster):
        yield "verkort sectorschroefje"


def _consent(instrument: Instrument, venster: Venster, style: Style) -> Iterator[str]:
    for consent in instrument.consents:
        if venster.name == consent.sending:
            words = style.say("aan post {} voor {}", "to post {} for {}")
            yield words.format(consent.taker, ", ".join(consent.routes))
        elif venster.name == consent.receiving:
            words = style.say("van post {} voor {}", "from post {} for {}")
            yield words.format(consent.giver, ", ".join(consent.routes))


def _freed_by(instrument: Instrument, venster: Venster, style: Style) -> Iterator[str]:
    yield from (button.name for button in instrument.buttons if venster.name in button.frees)
    causes = {
        "passed": style.say("de trein", "the train"),
        "90": style.say("de knop op 90°", "the knob at 90°"),
        "45": style.say("de knop terug op 45°", "the knob back at 45°"),
        "clear": style.say("de arm op veilig", "the arm at clear"),
    }
    for feed in instrument.feeds:
        if feed.venster == venster.name:
            yield f"{causes[feed.when]} ({', '.join(feed.routes)})"
