"""The route table, and the obstruction table that turns it round."""

from itertools import pairwise

from stelknop.design.model import Design
from stelknop.design.route_names import route_words
from stelknop.draw.canvas.shapes import NORMAL, SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Table, without_empty_columns
from stelknop.draw.sheets import terms
from stelknop.station.elements import Boundary, Branch, Buffer, Crossing, LineEnd, Point
from stelknop.station.posts import PostName
from stelknop.station.track import Spot, Track


def route_table(design: Design, style: Style) -> Table:
    say = style.say
    rows = []
    for name, route in design.routes.items():
        rail = design.set_of[name].rails[name].name if name in design.set_of else ""
        word = say("seinen", "signals") if route.guards[1:] else say("sein", "signal")
        guards = f"{word}\xa0{', '.join(route.guards)}" if route.guards else ""
        rows.append(
            (
                Cell(name, bold=True),
                style.speak(route_words(route, design.station)),
                f"{route.signal.name}\xa0– {route.end.name}",
                _setting(design, name, route.post),
                ",  ".join(_setting(design, name, post) for post in route.helpers),
                terms.positions(route.points),
                ",  ".join(filter(None, (terms.positions(route.flank), guards))),
                rail + "*" * bool(rail and name not in design.held),
            )
        )
    head = (say("Rijweg", "Route"), say("Naam", "Name"), say("Van – tot", "From – to"), say("Veld", "Field"))
    more = (
        say("Delen", "Parts"),
        say("Wissels", "Points"),
        say("Flankdekking", "Flank protection"),
        say("Spoorstaaf", "Rail"),
    )
    note = say(
        "+ normaal, − omgelegd. De wisselstraat blijft vast tot de trein de spoorstaaf voorbij is.",
        "+ normal, − reverse. The route is held until the train has passed the rail.",
    )
    if any(name not in design.held for name in design.routes):
        note += say(
            " Zonder spoorstaaf, of met *: geen vasthouding.", " With no rail, or with *: no holding."
        )
    if any(route.helpers for route in design.routes.values()):
        note += say(
            " Delen: de velden waarmee de andere posten hun deel van de rijweg sluiten (CO1).",
            " Parts: the fields with which the other posts lock their parts of the route (CO1).",
        )
    size = NORMAL if len(rows) <= 40 else SMALL
    return without_empty_columns(Table(say("Rijwegen", "Routes"), (*head, *more), rows, note, size=size))


def _setting(design: Design, route: str, post: PostName) -> str:
    knob, throw = design.frames[post].settings[route]
    return f"{knob.address}\xa0{terms.ARROW[throw]}"


def obstructions(design: Design, style: Style) -> Table:
    """A track is taken from point to point, since a route may use only part of it."""
    say, track = style.say, design.station.track
    users: dict[Spot, list[str]] = {}
    for name, route in design.routes.items():
        for spot in (*route.spots, *sorted(route.overlap)):
            users.setdefault(track.shared(spot) if not spot.part else spot, []).append(name)
    order = {name: n for n, name in enumerate(design.routes)}

    def lost(spots: list[Spot]) -> str:
        return ", ".join(
            sorted({name for spot in spots for name in users.get(spot, ())}, key=order.__getitem__)
        )

    rows: list[tuple[Cell, str]] = []
    for number, run in enumerate(track.runs):
        for start, end, spots in _lengths(track, number) if run.name else ():
            rows.append((Cell(f"{say('spoor', 'track')} {run.name}: {start} – {end}"), lost(spots)))
    for name, spot in track.movable_spots.items():
        kind = terms.movable_kind(track, name, style)
        flank = ", ".join(
            r.name for r in design.routes.values() if name in r.flank and r.name not in users.get(spot, ())
        )
        rows.append((Cell(f"{kind} {name}"), " ".join(filter(None, (lost([spot]), flank and f"({flank})")))))
    rows += (
        (Cell(f"{say('kruising', 'diamond')} {name}"), lost(spots))
        for name, spots in track.crossing_spots.items()
    )
    note = say(
        "Tussen haakjes: vervalt alleen als het wissel niet meer in de dekkende stand kan liggen. "
        "Wat geen rijweg kost, is niet vermeld.",
        "In brackets: lost only if the point can no longer lie so that it protects them. "
        "What costs no route is not listed.",
    )
    head = (say("Versperd", "Obstructed"), say("Vervallen rijwegen", "Routes lost"))
    return Table(
        say("Versperringen", "Obstructions"), head, [row for row in rows if row[1]], note, size=SMALL
    )


def _lengths(track: Track, run: int) -> list[tuple[str, str, list[Spot]]]:
    """The plain track between each two points, diamonds or ends of a run, with their names."""
    elements = track.runs[run].elements
    kinds = Point | Branch | Crossing | LineEnd | Buffer | Boundary
    cuts = [at for at, element in enumerate(elements) if isinstance(element, kinds)]
    return [
        (
            elements[a].name,
            elements[b].name,
            [Spot(run, at, part) for at in range(a, b) for part in (1, 2, 3)],
        )
        for a, b in pairwise(cuts)
        if not (isinstance(first := elements[a], Point) and first.slip == elements[b].name)
    ]
