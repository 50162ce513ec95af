"""The drawings and lists of a station with several posts."""

from functools import cache

import pytest

from bench.stations import designed, example, station
from generate import among_posts, generate
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.shapes import Text, bounds, flatten
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.cells import Elements
from stelknop.draw.circuits.sheets import circuit_book
from stelknop.draw.sheets import instrument
from stelknop.draw.yard.tiles import fitted
from stelknop.publish import operating, timing
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS
from stelknop.publish.job import Job
from stelknop.publish.lists.checklist import checklist
from stelknop.verify.proof.validate import validate

ENGLISH = Style(lang="en")


def job_of(of, style=ENGLISH):
    return Job(of.design, of.netlist, validate(of.design, of.netlist, False), style)


@cache
def drieposten():
    """Post I works signal A and points 1 and 3. Post T works C2, C3 and point 7, and post II the rest."""
    job = job_of(example("drieposten"))
    return job, *compile_book(job, CHAPTERS)


def words(shapes):
    return " ".join(mark.text for mark, _ in flatten(shapes) if isinstance(mark, Text))


def table_rows(key, title):
    [section] = (section for section in drieposten()[2] if section.key == key)
    [table] = (part for part in section.parts.values() if part.title == title)
    return [[cell.text.replace("\xa0", " ") for cell in row] for row in table.cells]


@pytest.mark.parametrize("post", ["T", "I", "II"])
def test_each_post_has_sheets_of_its_own(post):
    own = [sheet for sheet in drieposten()[1].sheets if sheet.title.endswith(f", post {post}")]
    written = " ".join(words(sheet.shapes) for sheet in own)
    for title in ("Lever frame", "Block instrument", "Koppelingschema", "Linialenschema", "of each knob"):
        shown = {
            other for other in ("T", "I", "II") if f"{title}, post {other} " in written.replace(":", " ")
        }
        assert shown == {post}, title
    assert any(sheet.title.startswith("Co-operation of the posts") for sheet in own)


def test_the_two_vensters_of_an_order_stand_in_two_instruments():
    design = example("drieposten").design
    shown = {post: {v.name for v in instrument.vensters_of(design.at(post))} for post in design.frames}
    assert [post for post in shown if "Opdr. A in T" in shown[post]] == ["T"]
    assert [post for post in shown if "Opdr. A van T" in shown[post]] == ["I"]
    assert [post for post in shown if "Enkelspoor B" in shown[post]] == ["II"]


def test_the_sheets_say_that_the_co_operation_is_not_history():
    [sheet] = (sheet for sheet in drieposten()[1].sheets if "Block instrument, post T" in words(sheet.shapes))
    assert "reconstructed, and its names and colours are convention" in words(sheet.shapes)
    grades = {row[0] for row in table_rows("report", "Provenance") if row[1] == "posts"}
    assert grades == {"reconstructed", "convention"}


def test_the_plan_has_each_element_on_its_own_side_of_the_borders():
    symbols = fitted(example("drieposten").design, ENGLISH).symbols
    first, second = sorted({round(bounds((group,)).left, 3) for group in symbols if group.tag == "border"})
    x = {group.tag: group.x for group in symbols}
    assert max(x["signal C1"], x["point 3"]) < first < min(x["signal C2"], x["point 7"])
    assert x["derailer 7S"] < second < x["signal D1"]
    houses = [words((group,)) for group in sorted(symbols, key=lambda group: group.x) if group.tag == "post"]
    assert houses == ["Post I", "Post T", "Post II"]


def test_the_plan_names_the_post_of_a_point_in_the_area_of_another():
    posts = [{"name": "T", "km": "4.3"}, {"name": "I", "km": "4.6"}]
    design = station("heidehoek", "point: 1,", "point: 1, post: I,", posts=posts).design
    marks = {g.tag: words((g,)) for g in fitted(design, ENGLISH).symbols if g.tag.startswith("post of")}
    assert marks == {"post of 1": "(I)"}


def test_one_post_has_no_border():
    assert not any(group.tag == "border" for group in fitted(example("heidehoek").design, ENGLISH).symbols)


def test_the_tables_name_the_post_of_each_field():
    design = example("drieposten").design
    [route] = (row for row in table_rows("routes", "Routes") if row[0] == "A-D3")
    fields = [cell.split()[0] for cell in route if ":" in cell]
    assert fields == [f"{post}:{design.knob_of('A-D3', post).field}" for post in ("I", "T")]
    worked = {row[0]: row[3].partition(":")[0] for row in table_rows("general", "Points")}
    assert (worked["3"], worked["7"], worked["11"]) == ("lever I", "lever T", "lever II")
    parts = table_rows("lists", "Parts list")
    assert sum(int(row[0]) for row in parts if row[1] == "frame") == 3
    assert sum(int(row[0]) for row in parts if row[1] == "nok") == len(design.nokken)


def test_each_step_stands_in_the_column_of_the_post_that_takes_it():
    [table] = operating.steps(drieposten()[0])
    assert table.head[1:5] == ("Post I", "Post T", "Post II", "Train and neighbours")

    def columns(action):
        return {table.head[n] for row in table.rows if row[1:] for n in range(1, 5) if action in row[n]}

    assert columns("Throw point 3 ") == columns("Pull signal lever A ") == columns("barriers") == {"Post I"}
    assert columns("Pull signal lever C2 ") == columns("Press “Opdr. A in T”") == {"Post T"}
    assert columns("Throw point 11 ") == {"Post II"}
    assert columns("The train passes") == columns("Aalderen") == {"Train and neighbours"}


def test_a_timing_chart_has_the_traces_of_each_post_together():
    job = drieposten()[0]
    chart = timing.chart(job.validation.machine, "A-D3", job.runs["A-D3"], ENGLISH)
    groups = [trace.group for trace in chart.traces]
    assert groups == sorted(groups) and set(groups) == {"Post I", "Post T"}
    assert {t.group for t in chart.traces if t.name == "Opdr. A in T"} == {"Post T"}


def test_the_checklist_tries_a_point_in_the_post_that_locks_it():
    rows = [" ".join(row).replace("\xa0", " ") for row in checklist(drieposten()[0]).rows]
    start = next(n for n, row in enumerate(rows) if row.endswith("Locking of A-D3"))
    wrong = [row for row in rows[start : start + 8] if " wrong." in row]
    assert len(wrong) == 2
    assert "each of 7, 7S wrong. Try to turn krukje T:" in wrong[0]
    assert "each of 1A/B, 3 wrong. Try to turn krukje I:" in wrong[1]


def test_a_circuit_outlines_what_stands_in_another_post():
    of = example("drieposten")
    elements = Elements(of.design, of.netlist, ENGLISH)
    melding = (
        edge for edge in of.netlist.edges.values() if edge.circuit.title == "Melding Opdr. A in T, post T"
    )
    outside = {
        edge.element.part: elements.cell(edge).outside for edge in melding if hasattr(edge.element, "part")
    }
    assert outside["meldrelais T:A-D3"].name == "post I"
    assert outside[f"knob {of.design.knob_of('A-D3', 'T').address}"] is None


def test_the_circuits_of_atb_belong_to_no_post():
    posts = [{"name": "T", "km": "4.3"}, {"name": "I", "km": "4.6"}]
    of = station("heidehoek", posts=posts, atb="inbouw")
    titles = [page.title for page in circuit_book(of.design, of.netlist, ENGLISH).pages]
    assert {"ATB: codelijnen", "Koppelstroom, post T", "Koppelstroom, post I"} <= set(titles)
    assert not [title for title in titles if title.startswith("ATB") and "post" in title]


def test_the_design_as_text_has_every_post():
    text = example("drieposten").as_text()
    knobs_of_ii = text.partition("Knobs, post II\n")[2].partition("\n\n")[0]
    assert " 13" in knobs_of_ii and "1A" not in knobs_of_ii
    assert "Opdr. A van T" in text.partition("Orders and consents")[2]


def faults(job):
    return [fault for sheet in compile_book(job, CHAPTERS)[0].sheets for fault in clashes(sheet)]


@pytest.mark.parametrize(("seed", "style"), [(2, Style("A4")), (10, ENGLISH)])
def test_generated_stations_are_drawn_without_a_clash(seed, style):
    assert faults(job_of(designed(among_posts(generate(seed), seed)), style)) == []


def test_posts_with_long_names_that_stand_close_together_are_drawn_without_a_clash():
    names = [f"Seinhuis <{number}> aan de Westelijke Havenweg & Kade" for number in range(4)]
    posts = [{"name": name, "km": f"4.{440 + 5 * number}"} for number, name in enumerate(names)]
    assert faults(job_of(station("heidehoek", posts=posts), Style("A4"))) == []
