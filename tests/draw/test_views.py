"""The frame, the locking, the block instrument and the tables, against what is worked out by hand."""

import re
from dataclasses import replace
from itertools import combinations

import pytest

from bench.sheets import book_of, by_first_cell, design_of, words
from bench.stations import STATIONS
from stelknop.circuits.wire import wire
from stelknop.draw.canvas.flow import Panel, Strip
from stelknop.draw.canvas.shapes import PAPER, RED, Circle, Line, Text, bounds, flatten
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.labels import labels
from stelknop.draw.sheets import contacts, front, general, instrument, locking, routes
from stelknop.draw.yard.tiles import fitted

STYLE = Style()
EXAMPLES = sorted(path.relative_to(STATIONS).with_suffix("").as_posix() for path in STATIONS.rglob("*.yaml"))


def tagged(panel):
    marks = {}
    for mark, group in flatten(book_of([panel], STYLE).sheets[0].shapes):
        marks.setdefault(group.tag, []).append(mark)
    return marks


def cells(panel):
    """What stands in each cell of a grid, by the heading of its row and that of its column."""
    heads = [mark for mark, _ in flatten(panel.head.shapes) if isinstance(mark, Text) and mark.turned]
    found = {}
    for strip in panel.strips:
        marks = [mark for mark, _ in flatten(strip.shapes)]
        for mark in marks if any(isinstance(mark, Line) for mark in marks) else ():
            box = bounds([mark])
            column = min(heads, key=lambda head: abs(head.x - (box.left + box.right) / 2))
            if box.left < column.x - 0.5 < box.right and 1 < box.width < 12 and box.height < 4.5:
                sign = mark.text if isinstance(mark, Text) else {Circle: "○", Line: "×"}.get(type(mark), "")
                key = words(strip.shapes)[0], column.text
                found[key] = found.get(key, "") + sign
    return found


def test_the_conflict_table_of_a_passing_loop():
    crosses = cells(*locking.conflicts(design_of("heidehoek"), STYLE))
    # Everything over point 1, and the opposing arrival on the same track.
    assert {column for row, column in crosses if row == "A-D1"} == {"A-D2", "C1-A", "C2-A", "B-C1"}
    assert set(crosses) == {(column, row) for row, column in crosses}


@pytest.mark.rule("FR4")
def test_an_exclusion_has_its_number_in_one_rubric_and_a_circle_in_the_other():
    design = design_of("heidehoek")
    grid = cells(*locking.koppelingschema(design, STYLE))
    pairs = {frozenset(pair) for pair in combinations(design.routes, 2) if pair in grid}
    # Only these conflict without needing a point both ways.
    by_hand = ["A-D1 C1-A", "A-D2 C2-A", "B-C1 D1-B", "B-C2 D2-B", "A-D1 B-C1", "A-D2 B-C2"]
    assert pairs == {frozenset(pair.split()) for pair in by_hand}
    for nok in (nok for nok in design.frame.nokken if nok.purpose == "exclusion"):
        assert (grid[nok.route, nok.target], grid[nok.target, nok.route]) == (nok.number, "○")
    assert (grid["A-D1", "wissel 1"][-1], grid["A-D2", "wissel 1"][-1]) == ("+", "−")
    assert ("A-D1", "wissel 2") not in grid
    assert grid["C1-A", "Blok n. A"] == "↔"


@pytest.mark.rule("FR4")
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_linialenschema_has_every_nok_once(name):
    design = design_of(name)
    strips = (strip for panel in locking.linialenschema(design, STYLE) for strip in panel.strips)
    rows = [
        strip.shapes for strip in strips if any(isinstance(mark, Line) for mark, _ in flatten(strip.shapes))
    ]
    written = " ".join(text for shapes in rows for text in words(shapes)[2:])
    for number in {nok.number for nok in design.frame.nokken}:
        times = len(re.findall(rf"\b{number}\b", written))
        assert times == sum(nok.number == number for nok in design.frame.nokken)


def test_the_front_shows_each_field_in_its_place():
    marks = tagged(front.front(design_of("beekdal"), STYLE))
    lefts = [bounds(marks[f"field {number}"]).left for number in range(1, 13)]
    assert lefts == sorted(lefts)
    assert {"1", "sein", "A"} <= set(words(marks["field 1"]))
    assert "reserve" in words(marks["field 3"])


def test_a_long_frame_is_drawn_in_lengths_that_name_the_next_field():
    panel = front.front(design_of("beekdal"), Style("A4"))
    assert [
        "naar veld 7" in words(panel.strips[0].shapes),
        "naar veld 6" in words(panel.strips[1].shapes),
    ] == [True] * 2


@pytest.mark.rule("GV8")
def test_only_a_dc_venster_has_the_lying_cross():
    named = design_of("beekdal").instrument.named
    circle, *cross = instrument.symbol(named["Tr. binnen v. A"], blocked=True)
    assert circle.fill == PAPER  # GV1: blocked, a trein-binnen venster is white
    assert sorted((b[1] - a[1]) / (b[0] - a[0]) for a, b in (stroke.points for stroke in cross)) == [-1, 1]
    assert instrument.symbol(named["Tr. binnen v. A"], blocked=False)[0].fill == RED
    assert len(instrument.symbol(named["Blok n. A"], blocked=True)) == 1


def test_a_sper_stands_above_its_venster_under_the_coupled_button():
    marks = tagged(instrument.front(design_of("beekdal"), STYLE))
    names = (
        "venster Voorbijg. bij A",
        "venster Ontbl. A",
        "venster Bovenvenster Ontbl. A",
        "button Ontbl. A",
    )
    first, second, sper, button = (bounds(marks[name]) for name in names)
    assert sper.bottom < second.top
    assert sper.left + sper.right == pytest.approx(second.left + second.right)
    assert first.left < button.left < first.right
    assert second.left < button.right < second.right
    assert "geblokt (wit)" in words(marks["venster Tr. binnen v. A"])


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_instrument_shows_our_vensters_and_not_the_neighbours(name):
    block = design_of(name).instrument
    views = [instrument.front(design, Style("A4")) for design in design_of(name).at_each_post()]
    shapes = [shape for view in views for strip in view.strips for shape in strip.shapes]
    drawn = {group.tag for _, group in flatten(shapes) if group.tag.startswith("venster ")}
    assert drawn == {f"venster {venster.name}" for venster in block.vensters if venster.neighbour is None}


def test_the_route_table():
    rows = by_first_cell(routes.route_table(design_of("heidehoek"), Style(lang="en")))
    assert [rows["A-D2"][n] for n in (0, 1, 3)] == ["from A onto track 2", "A – D2", "1 −"]
    assert [rows["C1-A"][n] for n in (0, 1, 3)] == ["from track 1 to Aalderen", "C1 – A", "1 +"]


def test_the_obstruction_table():
    rows = by_first_cell(routes.obstructions(design_of("heidehoek"), STYLE))
    lost = {name: set(row[0].split(", ")) for name, row in rows.items()}
    assert lost["wissel 1"] == lost["spoor 1: A – 1"] == {"A-D1", "A-D2", "C1-A", "C2-A"}
    assert lost["spoor 2: 1 – 2"] == {"A-D2", "B-C2", "C2-A", "D2-B"}
    assert by_first_cell(routes.obstructions(design_of("beekdal"), STYLE))["ontspoorblok S5"] == [
        "(A-D3, B-C3)"
    ]


def test_the_general_data():
    design = design_of("beekdal")
    line = by_first_cell(general.station_table(design, STYLE))["Baanvak B"]
    assert line == ["naar Borgveld, dubbelspoor, Blokstelsel III, 120 km/u"]
    assert by_first_cell(general.signal_table(design, STYLE))["Bv"][:3] == ["voorsein van B", "14,300", "1 ←"]
    assert by_first_cell(general.point_table(design, STYLE))["5"][:4] == [
        "1:9",
        "12,500",
        "hand, sleutel",
        "S5",
    ]


def test_a_knob_lists_its_contacts_with_their_beugels_and_angles():
    design = design_of("beekdal")
    netlist = wire(design)
    table = contacts.contact_list(design, netlist, labels(netlist, STYLE.lang), STYLE)
    own = replace(table, rows=[row[1:] for row in table.cells if row[0].text == "kn 1" and row[1].text])
    rows = by_first_cell(own)
    assert rows["201"][:2] == ["", "0°"]  # AR3: unblocking runs over a 0° contact
    assert rows["217"][:2] == ["2", "←→ 10–90°"]  # VM1: a beugel 2, whichever way the knob turns
    assert {"c1", "c2"} <= set(rows)  # the motor contacts, as the circuit sheets call them
    scale, _, *bars = next(row[2].sketch for row in own.cells if row[0].text == "217").shapes
    zero, whole = sum(bounds([scale])[::2]) / 2, bounds([scale]).width
    angles = [180 * (x - zero) / whole for bar in bars for x in bounds([bar])[::2]]
    assert angles == pytest.approx([-90, -10, 10, 90], abs=3)


def test_a_grid_that_fits_a_sheet_is_not_cut():
    (grid,) = locking.conflicts(design_of("middelveen"), STYLE)
    filler = Panel("", STYLE.area.width, [Strip(150, ())])
    assert [
        "Strijdige rijwegen" in words(sheet.shapes) for sheet in book_of([filler, grid], STYLE).sheets
    ] == [
        False,
        True,
    ]


def test_an_automatic_signal_is_a_light_and_no_semaphore():
    design = design_of("veenweg")
    tags = {group.tag for _, group in flatten(fitted(design, STYLE).shapes)}
    assert {"light 3", "arm D1"} <= tags and "arm 3" not in tags
    assert by_first_cell(general.signal_table(design, STYLE))["3"][-1] == "automatisch"
