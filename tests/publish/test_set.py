import hashlib
import os
import re
import subprocess
import sys
from functools import cache
from html import unescape
from io import BytesIO
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

import generate
from bench.sheets import by_first_cell, words
from bench.stations import OUTSIDE, STATIONS
from stelknop.circuits.wire import wire
from stelknop.design.derive import derive
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.style import Style
from stelknop.findings import StationError
from stelknop.publish import operating, report, timing
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS
from stelknop.publish.files import files
from stelknop.publish.job import Job
from stelknop.publish.options import Options
from stelknop.station.reader import parse_station
from stelknop.verify.proof.validate import validate

NAME = "Mariënberg <Oost> & Ĳsselbrug"
HEIDEHOEK = (STATIONS / "heidehoek.yaml").read_text(encoding="utf-8")
BEEKDAL = (STATIONS / "beekdal.yaml").read_text(encoding="utf-8")
EXAMPLES = sorted(STATIONS.rglob("*.yaml"))
STYLES = (Style("A3", "nl"), Style("A4", "en"), Style("A1", "nl"), Style("A3", "en"), Style("A4", "nl"))
# The circuit diagrams and the lists have a geometric test of their own.
DESIGN_SHEETS = [chapter for chapter in CHAPTERS if chapter.key not in ("circuits", "lists", "checklist")]


@cache
def stages(text, prove=False):
    """`prove=None` leaves out the validation."""
    design = derive(parse_station(text))
    netlist = wire(design)
    return design, netlist, None if prove is None else validate(design, netlist, prove)


@cache
def named_set():
    return files(*stages(HEIDEHOEK.replace("station: Heidehoek", f"station: {NAME}")), Options(), "a b#")


def faults(text, style, prove=False):
    book, _ = compile_book(Job(*stages(text, prove), style), DESIGN_SHEETS)
    return [fault for sheet in book.sheets for fault in clashes(sheet)]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_is_drawn_without_a_clash(path):
    assert faults(path.read_text(encoding="utf-8"), STYLES[EXAMPLES.index(path) % len(STYLES)]) == []


@pytest.mark.skipif(not OUTSIDE.exists(), reason="the outside layouts are absent")
@pytest.mark.parametrize("name", ["waterloo-and-city", "gretz-armainvilliers"])
def test_the_real_layouts_are_drawn_without_a_clash(name):
    assert faults((OUTSIDE / f"{name}.yaml").read_text(encoding="utf-8"), Style(), prove=None) == []


@pytest.mark.parametrize("seed", range(8))
def test_generated_stations_are_drawn_without_a_clash(seed):
    station = generate.generate(seed)
    station = generate.mirrored(station) if seed % 2 else station
    assert faults(generate.text(station), STYLES[seed % len(STYLES)], prove=None) == []


@pytest.mark.parametrize("paper", ["A4", "A3"])
def test_very_long_names_are_drawn_without_a_clash(paper):
    tail = " aan de Westelijke Havenweg" * 4
    text = re.sub(r"\b(station|signal|line|point|branch|to): (\w+)", rf"\1: \2{tail}", HEIDEHOEK)
    text = re.sub(r"^  (\w):", rf"  \1{tail}:", text, flags=re.MULTILINE)
    assert faults(text, Style(paper)) == []


def test_a_station_without_routes_has_a_set():
    made = files(*stages(HEIDEHOEK + "movements: []\n"), Options())
    assert "yard.html" in made
    assert "operating.html" not in made


def test_an_awkward_name_prints_right_in_every_format():
    made = named_set()
    reader = PdfReader(BytesIO(made["a b#.pdf"]))
    assert reader.metadata.title == NAME
    assert NAME in reader.pages[1].extract_text()
    for name, content in made.items():
        if name.endswith(".svg"):
            assert NAME in ElementTree.fromstring(content).itertext()
    page = made["index.html"].decode()
    assert "<Oost>" not in page
    assert f"<h1>{NAME}</h1>" in unescape(page)


def test_every_link_leads_to_a_file_of_the_set():
    made = named_set()
    pages = (content.decode() for name, content in made.items() if name.endswith((".svg", ".html")))
    targets = {
        unquote(link)
        for page in pages
        for link in re.findall(r'<(?:a|img) [^>]*?(?:href|src)="([^"#]+)', page)
    }
    assert targets == set(made)


def test_the_contents_give_the_sheet_on_which_each_chapter_starts():
    book, _ = compile_book(Job(*stages(BEEKDAL), Style()), DESIGN_SHEETS)
    cover = words(book.sheets[0].shapes)
    for entry in ("Situatietekening", "Koppelingschema", "Versperringen", "Aannamen"):
        first = next(sheet.number for sheet in book.sheets[1:] if entry in words(sheet.shapes))
        assert cover[cover.index(next(text for text in cover if text.strip() == entry)) + 1] == str(first)


def test_another_process_gives_the_same_bytes():
    script = (
        "import hashlib, sys; sys.path[:0] = sys.argv[1:]; from publish.test_set import named_set;"
        "print(hashlib.sha256(repr(named_set()).encode()).hexdigest())"
    )
    command = [sys.executable, "-c", script, str(STATIONS.parent / "tests")]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": "12345"}, text=True)
    assert printed.strip() == hashlib.sha256(repr(named_set()).encode()).hexdigest()


def test_a_choice_of_sheets_keeps_the_order_of_the_set():
    made = files(*stages(HEIDEHOEK, None), Options(paper="A4", sheets=("frame", "yard")))
    assert {"station.pdf", "01-yard.svg", "02-frame.svg", "index.html", "yard.html", "frame.html"} <= set(
        made
    )
    assert not {"routes.html", "01-cover.svg"} & set(made)


@pytest.mark.parametrize(
    ("choice", "cure"),
    [
        ({"paper": "A2"}, "A4, A3, A1"),
        ({"lang": "de"}, "nl, en"),
        ({"sheets": ("yrad",)}, "cover, yard"),
        ({"sheets": ()}, "cover, yard"),
        ({"templates": STATIONS / "absent"}, "name the folder"),
    ],
)
def test_a_wrong_option_says_what_to_choose(choice, cure):
    with pytest.raises(ValueError, match=cure):
        Options(**choice)


def test_a_users_template_replaces_ours_and_may_extend_it(tmp_path):
    own = '{% extends "stelknop/base.html.j2" %}{% block footer %}Museum {{ "<&>" }}{% endblock %}'
    (tmp_path / "base.html.j2").write_text(own)
    page = files(*stages(HEIDEHOEK, None), Options(sheets=("yard",), templates=tmp_path))[
        "yard.html"
    ].decode()
    assert "<footer>Museum &lt;&amp;&gt;</footer>" in page
    assert "<h1>Situatietekening</h1>" in page


@pytest.mark.parametrize(
    "mistake", ["{% if %}", "{{ staton.name }}", "{{ 1 / 0 }}", '{% include "absent" %}']
)
@pytest.mark.rule("TP1")
def test_a_faulty_template_is_an_error_with_its_file_and_line(tmp_path, mistake):
    (tmp_path / "index.html.j2").write_text(f"<p>\n{mistake}\n")
    with pytest.raises(StationError) as raised:
        files(*stages(HEIDEHOEK, None), Options(sheets=("yard",), templates=tmp_path))
    (finding,) = raised.value.findings
    assert finding.place[:2] == (str(tmp_path / "index.html.j2"), 2)


def steps_of(route, lang):
    (table,) = operating.steps(Job(*stages(BEEKDAL), Style(lang=lang)))
    rows = [[" ".join(cell.text.split()) for cell in row] for row in table.cells]
    start = next(n for n, row in enumerate(rows) if row[0].startswith(f"{route}:")) + 1
    return [row[1:] for row in rows[start : next(n for n in range(start, len(rows)) if len(rows[n]) == 1)]]


def test_the_steps_of_a_departure_under_blokstelsel_iii():
    unblock, points, knob, train, back, block, *_ = steps_of("C3-A", "en")
    assert unblock == ["Aalderen works “Ontbl. in A”.", "Blok n. A free (white)"]
    assert re.findall(r"Throw point (\S+) \(field \d+\) reverse", points[0]) == ["3", "1A/B"]
    assert re.fullmatch(r"Turn knob \d+ (left|right) to 90°\.", knob[0])
    assert (knob[1], train[1], back[1]) == ("signal C3 clear", "signal C3 at danger", "")
    assert block == ["Press “Blok n. A” and crank the inductor.", "Blok n. A blocked (red)"]
    assert steps_of("C3-A", "nl")[3] == ["De trein rijdt voorbij sein C3.", "sein C3 onveilig"]


@pytest.mark.rule("DP3")
def test_the_timing_chart_steps_as_the_five_relays_of_the_text():
    job = Job(*stages(BEEKDAL), Style())
    chart = timing.chart(job.validation.machine, "C1-A", job.runs["C1-A"], Style())
    assert "trein voorbij C1" in dict(chart.steps)
    traces = {trace.name: trace.levels for trace in chart.traces}
    settled, at = [], 0
    for _, moves in chart.steps:
        at += moves
        settled.append("".join(str(traces[f"R{number} n. A"][at]) for number in range(1, 6)))
    rows = iter(settled)
    assert all(row in rows for row in ["00001", "10011", "11010", "01110", "11100", "00000", "00001"])


def report_of(prove, lang="en"):
    tables = report.report(Job(*stages(HEIDEHOEK, prove), Style(lang=lang)))
    return {table.title: by_first_cell(table) for table in tables}


def test_the_report_says_proved_only_after_a_proof():
    outcomes = {
        prove: {row[1] for row in report_of(prove)["Safety properties"].values()} for prove in (True, False)
    }
    assert outcomes == {True: {"proved"}, False: {"not proved"}}
    assert report_of(False)["Validation report"]["Verdict"] == ["Simulated, but not proved."]
    assert report_of(None)["Validation report"]["Verdict"] == ["This design has not been validated."]
    assert "reconstructed" in report_of(None)["Provenance"]


def test_the_report_has_the_warnings():
    design, netlist, _ = stages(HEIDEHOEK + "practice: {holding: none}\n", None)
    tables = {table.title: table for table in report.report(Job(design, netlist, None, Style(lang="en")))}
    messages = [row[3].text for row in tables["Findings"].cells if row[0].text == "warning"]
    assert any("holding" in message for message in messages)


def test_the_properties_and_assumptions_of_the_examples_are_all_in_dutch():
    machines = [stages(path.read_text(encoding="utf-8"), False)[2].machine for path in EXAMPLES]
    texts = {
        text for m in machines for text in (*m.assumptions, *(p.requirement.words for p in m.properties))
    }
    assert len(texts) > 30
    assert [text.en for text in texts if not text.nl or text.nl == text.en or " the " in text.nl] == []
