"""The locking in three views: the conflict table, the koppelingschema (FR4) and the linialenschema."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stelknop.design.model import Design, Liniaal, Nok
from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel
from stelknop.draw.canvas.grid import Column, Grid, Row, panels
from stelknop.draw.canvas.shapes import (
    INK,
    MEDIUM,
    PAPER,
    SMALL,
    THIN,
    Box,
    Circle,
    Line,
    Shape,
    centred,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms

_Rubric = str | int | tuple[str]  # a route, the field of another knob, or a venster

_CROSS = (Line(((-1, -1), (1, 1), (0, 0), (1, -1), (-1, 1)), MEDIUM),)
_CIRCLE = (Circle(0, 0, 1.3),)
_GIVES = "■"
_GROW = 1.4
_STUBS = 42.0  # about the width of the row headings


def _widening(width: float, style: Style) -> float:
    """The columns of a small frame are drawn out, so that its two schemas fill their sheet."""
    return max(1.0, min(2.4, (min(style.area.width, 390) / _GROW - _STUBS) / width))


def _words(text: str, y: float = 0) -> list[Shape]:
    return [centred(0, y, text, SMALL)]


def _in_frame_order(design: Design) -> list[str]:
    return [route for knob in design.frame.knobs for _, route in sorted(knob.routes.items())]


def conflicts(design: Design, style: Style) -> list[Panel]:
    names = list(design.routes)
    place = {name: n for n, name in enumerate(names)}
    size = 5.0 if len(names) < 30 else 4.0
    rows = [
        Row((name,), {place[other]: _CROSS for other in design.routes[name].conflicts}, (n,), n % 5 == 0)
        for n, name in enumerate(names)
    ]
    note = style.say(
        "×: de rijwegen zijn strijdig. Leeg: zij kunnen tegelijk ingesteld zijn.",
        "×: the routes conflict. Blank: they can be set together.",
    )
    columns = [Column(name, "", size, n % 5 == 0) for n, name in enumerate(names)]
    title = style.say("Strijdige rijwegen", "Conflicting routes")
    return (
        panels(Grid(title, (style.say("Rijweg", "Route"),), columns, rows, size, note), style)
        if names
        else []
    )


def _nok_text(nok: Nok) -> str:
    text = nok.number + (terms.SIGN[nok.position] if nok.position else "")
    return f"({text})" if nok.purpose == "flank" else text


def koppelingschema(design: Design, style: Style) -> list[Panel]:
    """A rubric for each route, and a column for each route, other knob and venster."""
    say, frame = style.say, design.frame
    if not frame.settings:
        return []
    releases = list(_releases(design))
    columns = _rubrics(design, [venster for _, venster, _ in releases], style)
    place = {key: n for n, key in enumerate(columns)}
    cells: dict[str, dict[int, Sequence[Shape]]] = {route: {} for route in frame.settings}
    for nok in frame.nokken:
        if nok.route and nok.purpose == "exclusion":
            cells[nok.route][place[nok.target]] = _words(nok.number)
            cells[nok.target].setdefault(place[nok.route], _CIRCLE)
        elif nok.route and nok.liniaal:
            cells[nok.route][place[nok.field]] = _words(_nok_text(nok))
    for route, venster, signs in releases:
        cells[route][place[venster,]] = _words(signs)
    rows = []
    for route in _in_frame_order(design):
        knob, throw = frame.settings[route]
        heads = (route, f"{knob.field} {terms.ARROW[throw]}", str(frame.liniaal_of.get(knob.field, "")))
        own = [place[name] for name in knob.routes.values()]
        rows.append(Row(heads, cells[route], own, opens=throw == min(knob.routes)))
    heads = (say("Rijweg", "Route"), say("Veld", "Field"), "Lin.")
    note = _koppeling_note(design, style, bool(releases))
    title = terms.of_post("Koppelingschema", design)
    return panels(Grid(title, heads, list(columns.values()), rows, 4.8, note, _GROW, share=0.45), style)


def _rubrics(design: Design, vensters: list[str], style: Style) -> dict[_Rubric, Column]:
    frame = design.frame
    width = max((font.width(_nok_text(nok), SMALL) for nok in frame.nokken if nok.liniaal), default=0) + 1.6
    narrow = (
        max((font.width(n.number, SMALL) for n in frame.nokken if n.purpose == "exclusion"), default=0) + 1.6
    )
    columns: dict[_Rubric, Column] = {}
    for knob in frame.knobs:
        number = str(knob.field)
        least = max(5.0, font.width(number, SMALL) + 1.4)
        for n, (_, route) in enumerate(sorted(knob.routes.items())):
            columns[route] = Column(route, number, max(least, narrow), opens=n == 0)
        if not knob.routes:
            columns[knob.field] = Column(terms.knob_name(knob, style), number, max(least, width), opens=True)
    for n, venster in enumerate(dict.fromkeys(vensters)):
        columns[venster,] = Column(venster, "", 6.5, opens=n == 0)
    wider = _widening(sum(column.width for column in columns.values()), style)
    return {key: replace(column, width=column.width * wider) for key, column in columns.items()}


def _releases(design: Design) -> Iterator[tuple[str, str, str]]:
    """Each route with a venster that it waits for or frees in this post, and the signs for that."""
    instrument, post = design.instrument, design.frame.post
    waits = {(route, hold.venster) for hold in instrument.holds for route in hold.routes}
    waits |= {
        (r, name) for flow in instrument.flows if not flow.inward for r in flow.routes for name in flow.blok
    }
    frees = {(route, feed.venster) for feed in instrument.feeds for route in feed.routes}
    waits, frees = (
        {pair for pair in pairs if design.routes[pair[0]].post == post} for pairs in (waits, frees)
    )
    gives = set()
    for consent in instrument.consents:
        if consent.taker == post:
            waits |= {(route, consent.receiving) for route in consent.routes}
        elif consent.giver == post:
            gives |= {(route, consent.sending) for route in consent.routes}
    order = {venster.name: n for n, venster in enumerate(instrument.vensters)}
    wait = "□" if design.station.mechanical else "↔"
    for pair in sorted(waits | frees | gives, key=lambda pair: (order[pair[1]], pair[0])):
        yield *pair, wait * (pair in waits) + "‡" * (pair in frees) + _GIVES * (pair in gives)


def _koppeling_note(design: Design, style: Style, releases: bool) -> str:
    note = style.say(
        "De nummers staan in de rubriek van de knop die de liniaal beweegt. + sluit het wissel normaal, "
        "− omgelegd; tussen haakjes: flankdekking. ○: uitgesloten door een nok in de rubriek van die andere "
        "rijweg. Rijwegen die een wissel tegengesteld nodig hebben, sluiten elkaar zonder nok uit.",
        "The numbers stand in the rubric of the knob that moves the liniaal. + locks the point normal, "
        "− reverse; in brackets: flank protection. ○: excluded by a nok in the rubric of that other route. "
        "Routes that need a point in opposite ways exclude each other without a nok.",
    )
    if releases:
        wait = "□" if design.station.mechanical else "↔"
        note += style.say(
            f" {wait}: de rijweg wacht op dit venster. ‡: de rijweg maakt het electrisch vrij.",
            f" {wait}: the route waits for this venster. ‡: the route frees it electrically.",
        )
    if any(consent.giver == design.frame.post for consent in design.instrument.consents):
        note += style.say(
            f" {_GIVES}: dit venster is alleen te bedienen met ons deel van de rijweg ingesteld, en legt dat "
            "dan vast (CO2, gereconstrueerd).",
            f" {_GIVES}: this venster can be worked only with our part of the route set, and then holds it "
            "(CO2, reconstructed).",
        )
    return note + style.say(
        " Eigen afspraak: de noknummers, en de plaats van de tekens voor vrijmaking.",
        " Convention: the nok numbers, and where the signs for a release stand.",
    )


def linialenschema(design: Design, style: Style) -> list[Panel]:
    """The nokken for a throw to the left stand over a liniaal, the others under it."""
    say, frame = style.say, design.frame
    if not frame.bars:
        return []
    labels = _labels(design)
    knobs = {knob.field: knob for knob in frame.knobs}
    widths = {n: 7.0 if n in knobs else font.width(str(n), SMALL) + 1.4 for n in range(1, frame.fields + 1)}
    for (_, field, _), text in labels.items():
        widths[field] = max(widths[field], font.width(text, SMALL) + 2)
    wider = _widening(sum(widths.values()), style)
    widths = {field: width * wider for field, width in widths.items()}
    numbers = sorted({bar.number for bar in frame.bars})
    cells: dict[int, dict[int, list[Shape]]] = {number: {} for number in (*numbers, 0)}
    for bar in frame.bars:
        for field in range(bar.first, bar.last + 1):
            cells[bar.number][field - 1] = _length(bar, field, widths[field] / 2)
    for (number, field, side), text in labels.items():
        cells[number].setdefault(field - 1, []).extend(_words(text, side * (2.9 if number else 1.9)))
    movers = {n: ", ".join(str(bar.field) for bar in frame.bars if bar.number == n) for n in numbers}
    rows = [Row((str(number), movers[number]), cells[number]) for number in numbers]
    rows += [Row((say("anker", "armature"), ""), cells[0], opens=True)] if cells[0] else []
    columns = [
        Column(terms.knob_name(knobs[field], style) if field in knobs else "", str(field), width)
        for field, width in widths.items()
    ]
    heads = ("Liniaal", say("Van veld", "Of field"))
    title = terms.of_post("Linialenschema", design)
    grid = Grid(title, heads, columns, rows, 9.6, _linialen_note(design, style), _GROW, share=0.38)
    return panels(grid, style)


def _labels(design: Design) -> dict[tuple[int, int, int], str]:
    """The text over (-1) and under (1) each liniaal in each field. Liniaal 0 stands for the armatures."""
    settings = design.frame.settings
    found: dict[tuple[int, int, int], list[str]] = {}
    for nok in design.frame.nokken:
        text = _nok_text(nok) + "*" * bool(nok.remark)
        if nok.purpose == "exclusion":
            text += terms.ARROW[settings[nok.target][1]]
        left = settings[nok.route][1] == "left" if nok.liniaal and nok.route else nok.purpose == "koppel"
        found.setdefault((nok.liniaal or 0, nok.field, -1 if left else 1), []).append(text)
    return {key: " ".join(sorted(texts)) for key, texts in found.items()}


def _length(bar: Liniaal, field: int, half: float) -> list[Shape]:
    left, right = -half + 1.2 * (field == bar.first), half - 1.2 * (field == bar.last)
    drive = [Circle(0, 0, 1.25, THIN, INK), Circle(0, 0, 0.45, 0, PAPER)] if field == bar.field else []
    return [rectangle(Box(left, -0.4, right, 0.4), 0, INK), *drive]


def _linialen_note(design: Design, style: Style) -> str:
    note = style.say(
        "●: de knop die de liniaal beweegt. Boven de liniaal staan de nokken voor omleggen naar links, "
        "eronder die voor rechts. Een pijl geeft de uitgesloten richting van de knop in dat veld.",
        "●: the knob that moves the liniaal. Over it stand the nokken for a throw to the left, under it "
        "those for the right. An arrow gives the excluded throw of the knob in that field.",
    )
    numbers = {bar.number for bar in design.frame.bars}
    if len(numbers) < len(design.frame.bars):
        note += style.say(
            " Dat een liniaal tussen twee knoppen gedeeld is, is eigen afspraak.",
            " That a liniaal is cut between two knobs is convention.",
        )
    remarks = dict.fromkeys(
        f"{nok.number.split()[0]}*: {style.speak(nok.remark)}." for nok in design.frame.nokken if nok.remark
    )
    spare = design.frame.linialen - len(numbers)
    reserve = [f"Linialen in reserve: {spare}."] if spare else []
    return " ".join((note, *remarks, *reserve))
