import csv
import io
import re
from functools import cache
from pathlib import Path

import pytest

import stelknop
from bench.sheets import words
from stelknop.circuits.elements import Axles
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.labels import labels
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS, EXTRAS
from stelknop.publish.job import Job
from stelknop.publish.lists.spreadsheet import harmless
from stelknop.publish.lists.wires import terminal
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.proof.validate import validate
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.script import Session
from stelknop.verify.simulator.stepping import Simulator

STATIONS = Path(__file__).parents[2] / "stations"
OURS = ("lists", "checklist")


@cache
def published(name, paper="A3", lang="en", rename=("", "")):
    """The station, its book, and the rows of each CSV file."""
    station = stelknop.loads((STATIONS / f"{name}.yaml").read_text(encoding="utf-8").replace(*rename))
    validation = validate(station.design, station.netlist, prove=False)
    job = Job(station.design, station.netlist, validation, Style(paper, lang))
    book, _ = compile_book(job, [chapter for chapter in CHAPTERS if chapter.key in ("circuits", *OURS)])
    files = {
        file: list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))
        for extra in EXTRAS
        if extra.with_chapter in OURS
        for file, content in extra.make(job, book).items()
        if file.endswith(".csv")
    }
    return station, book, files


@pytest.mark.parametrize(("name", "paper", "lang"), [("beekdal", "A4", "nl"), ("handels/eenloo", "A3", "en")])
def test_the_sheets_are_legible(name, paper, lang):
    sheets = [sheet for sheet in published(name, paper, lang)[1].sheets if "circuits" not in sheet.name]
    assert sheets
    assert [clash for sheet in sheets for clash in clashes(sheet)] == []


@pytest.mark.parametrize("name", ["heidehoek", "beekdal"])
def test_the_wires_make_the_nets_and_none_is_spare(name):
    station, _, files = published(name)
    netlist, named = station.netlist, labels(station.netlist, "en")
    nets = {}
    for id, edge in netlist.edges.items():
        is_wired = edge.circuit.drawn and not isinstance(edge.element, Axles)
        for right, net in enumerate(netlist.installation.nets_of(id) if is_wired else ()):
            end = terminal((id, right), netlist, named, "en").replace("\xa0", " ")
            nets.setdefault(net, {netlist.installation.names[net].en} if net in netlist.poles else set()).add(
                end
            )
    joined = {}
    for row in files["wires.csv"]:
        one, other = (joined.get(end, {end}) for end in (row["From"].lstrip("'"), row["To"].lstrip("'")))
        assert one.isdisjoint(other)
        joined |= dict.fromkeys(one | other, one | other)
    assert set(map(frozenset, joined.values())) == set(map(frozenset, nets.values()))


def test_heidehoeks_parts_as_counted_by_hand():
    counts = {}
    for row in published("heidehoek")[2]["parts.csv"]:
        counts[row["Part"]] = counts.get(row["Part"], 0) + int(row["Count"])
    # A knob for A, for B, for the C's and for the D's, each with its two magnets and a noodknop; two points.
    expected = {"signal knob": 4, "H-magneet": 4, "C-magneet": 4, "push button": 4, "point motor": 2}
    assert {name: counts[name] for name in expected} == expected


@pytest.mark.rule("MS1", "KS2")
def test_fuses_name_their_supply_and_what_they_feed():
    _, book, files = published("beekdal")
    fuses = {row["Fuse"]: row for row in files["fuses.csv"]}
    home = fuses["Z motor home signals"]
    assert (home["Rating"], home["Supply"], home["Feeds"]) == (
        "10 A",
        "'+136 V",
        "Motorstroom A; Motorstroom B",
    )
    assert "circuits" in book.sheets[int(home["Sheet"]) - 1].name
    group = fuses["Z knob 1–2"]
    assert group["Rating"] == "4 A"
    assert "Koppelstroom" in group["Feeds"] and "Sperstroom" in group["Feeds"]


def test_a_cable_is_as_long_as_its_two_places_are_apart():
    cables = {row["To"]: row for row in published("beekdal")[2]["cables.csv"]}
    assert (cables["signal A"]["Length (m)"], cables["signal Av"]["Length (m)"]) == ("650", "1000")
    for row in cables.values():
        assert int(row["Cores"]) == sum(map(int, re.findall(r"(\d+) ×", row["Size (mm²)"])))


@pytest.mark.rule("VM1")
def test_the_veiligmelding_gets_about_50_milliamps():
    rows = {row["Coil"]: row for row in published("heidehoek")[2]["currents.csv"]}
    assert 47 <= int(rows["VM 1 · s1"]["mA"]) <= 51
    assert all(int(row["mA"]) >= int(row["Least (mA)"] or 0) for row in rows.values())


@pytest.mark.rule("KS3")
def test_only_the_koppelmagneet_has_its_least_current_from_the_text():
    rules = {row["Type"]: row["Rule"] for row in published("heidehoek")[2]["currents.csv"]}
    assert (rules["koppelmagneet"], rules["H-magneet"]) == ("KS3", "KS3, convention")


def test_heidehoeks_checklist_as_worked_out_by_hand():
    rows = published("heidehoek")[2]["checklist.csv"]
    *_, wrong, held = (row for row in rows if row["Test"].endswith("Locking of A-D2"))
    assert wrong["Action"].startswith("Lay 1 −, but 1 wrong.")
    points, _, routes = held["Expected"].partition(" Cannot be set: ")
    assert points == "Cannot be thrown: 1."
    assert sorted(routes.rstrip(".").split(", ")) == ["A-D1", "B-C2", "C1-A", "C2-A"]
    run = [row["Expected"] for row in rows if "Run A-D2" in row["Test"]]
    assert any("signal A" in result and "clear" in result for result in run)
    assert len({row["Test"] for row in rows if ". Run " in row["Test"]}) == 8
    assert all(row["Expected"] for row in rows)


@pytest.mark.parametrize("name", ["beekdal", "handels/eenloo"])
def test_the_simulator_does_what_the_locking_tests_expect(name):
    station, _, files = published(name)
    validation = validate(station.design, station.netlist, prove=False)
    turn, tried = "90" if station.design.station.mechanical else "10", 0
    for row in (row for row in files["checklist.csv"] if row["Action"].startswith("Set the route")):
        route, frame = row["Test"].partition("Locking of ")[2], Session(validation.machine)
        run = [step.command for step in validation.runs[route]]
        for command in run[: run.index(Command(Verb.TURN, route, 90)) + 1]:
            actions.perform(frame.sim, command)
        ready = frame.sim.state
        for verb, names in re.findall(r"Cannot be (\w+): (.*?)\.(?: |$)", row["Expected"]):
            for what in names.split(", "):
                frame.sim = Simulator(validation.machine, ready, settled=True)
                lines = {
                    "thrown": [f'throw "{what}" normal', f'throw "{what}" reverse'],
                    "unlocked": [f'unlock "{what}"'],
                    "set": [f'lay "{what}"', f'turn "{what}" to {turn}'],
                }[verb]
                assert "refused" in [frame.run(line).status for line in lines]
                tried += 1
    assert tried > 3


@pytest.mark.parametrize("text", ["=1+1", "+34 V", "-2", "@SUM(A1)", "  =1", "＝1"])
def test_a_formula_becomes_text(text):
    assert harmless(text) == f"'{text}"
    assert harmless(f"A;{text}") == f"A;'{text}"


def test_a_name_that_is_a_formula_reaches_no_cell_as_one():
    files = published("heidehoek", rename=("signal: A,", 'signal: "=SUM(1;2)",'))[2]
    cells = [cell for rows in files.values() for row in rows for cell in row.values()]
    assert any(cell.startswith("'=SUM") for cell in cells)
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == []


def test_the_index_and_the_wire_list_give_the_sheet_of_each_circuit():
    station, book, files = published("beekdal")
    index = words(book.sheets[0].shapes)
    for title in (circuit.title_words.en for circuit in station.netlist.circuits if circuit.drawn):
        (sheet,) = (s.number for s in book.sheets[1:] if "circuits" in s.name and title in words(s.shapes))
        assert index[index.index(title) + 2] == str(sheet)
        assert {row["Sheet"] for row in files["wires.csv"] if row["Circuit"] == title} == {str(sheet)}
