import json
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path

import pytest
from click.testing import CliRunner

import stelknop
from generate import generate, text
from stelknop.circuits.currents import with_cores
from stelknop.circuits.elements import Contact, Fork, Node, Parallel
from stelknop.circuits.flow import Apart, find_paths
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.shapes import Line, flatten
from stelknop.draw.canvas.style import Style
from stelknop.findings import Findings
from stelknop.publish.diff.changes import work_list
from stelknop.publish.diff.difference import Difference
from stelknop.publish.diff.pairing import Edition, pair
from stelknop.publish.diff.rewiring import rewire
from stelknop.publish.diff.sheets import ADDED, REMOVED, diff_book
from stelknop.publish.lists.wires import nets, wires
from stelknop_cli.main import main

STATIONS = Path(__file__).parents[2] / "stations"
BEEKDAL = (STATIONS / "beekdal.yaml").read_text(encoding="utf-8")
HEIDEHOEK = (STATIONS / "heidehoek.yaml").read_text(encoding="utf-8")
SIDING = ("point: 5,", "  4:", "branch: 5", "derailer", "buffer")
NO_SIDING = "\n".join(line for line in BEEKDAL.splitlines() if not any(word in line for word in SIDING))
NO_B_C3 = BEEKDAL.replace("  - {from: B, to: C3}\n", "")


@cache
def edition(source):
    station = stelknop.loads(source)
    return Edition(station.design, station.netlist)


def changes(old, new):
    return [tuple(change.values()) for change in Difference(old, new).as_json()["changes"]]


def test_a_station_does_not_differ_from_itself():
    difference = Difference(edition(BEEKDAL), edition(f"# again\n{BEEKDAL}"))
    assert not difference
    assert difference.as_text() == "Nothing changes.\n"


@pytest.mark.parametrize(
    "source", [BEEKDAL, HEIDEHOEK, text(generate(3))], ids=["beekdal", "heidehoek", "random"]
)
def test_other_ids_and_net_names_and_another_order_change_no_wire(source):
    design, netlist = old = edition(source)
    ids = count()

    def disguised(item):
        if isinstance(item, Parallel | Fork):
            return type(item)(tuple(tuple(map(disguised, branch)) for branch in reversed(item.branches)))
        if isinstance(item, Node):
            return Node(item.name[::-1]) if type(item) is Node else item
        return replace(item, id=f"e{next(ids)}")

    circuits = (
        replace(c, rungs=tuple(tuple(map(disguised, r)) for r in c.rungs)) for c in netlist.circuits[::-1]
    )
    unsized = replace(netlist, circuits=tuple(circuits), sizes={})
    paths = find_paths(unsized, Apart(design, design.nokken))
    new = Edition(design, with_cores(design, unsized, paths, Findings()))
    assert {change[0] for change in changes(old, new)} <= {"label"}


@pytest.mark.parametrize(("name", "other"), [("D3", "X9"), ("{name: T,", "{name: I,"), ("9A", "8A")])
def test_a_new_name_changes_no_wire(name, other):
    source = BEEKDAL.replace(name, other).replace("9B", "8B" if name == "9A" else "9B")
    assert {change[0] for change in changes(edition(BEEKDAL), edition(source))} <= {"route", "knob", "label"}


def test_a_contact_in_a_chain_takes_one_wire_out_and_two_in():
    design, netlist = old = edition(HEIDEHOEK)
    (id,) = (id for id in netlist.edges if id.endswith(":spermagneet_1:spoel"))
    extra = Contact(id="extra", part="noodknop 1", closed=frozenset({0}))
    new = Edition(
        design, netlist.rewired(lambda element: (element, extra) if element.id == id else (element,))
    )
    assert [change[1:3] for change in changes(old, new) if change[0] == "wire"] == [
        ("remove", "SM 1 · s1 b — SM 2 · s1 b"),
        ("add", "SM 1 · s1 b — nk 1 · c2 a"),
        ("add", "nk 1 · c2 b — SM 2 · s1 b"),
    ]


def test_a_siding_brings_a_sleutelkastje_and_leaves_the_frame_alone():
    found = changes(edition(NO_SIDING), edition(BEEKDAL))
    assert [change[1:3] for change in found if change[0] == "route"] == [
        ("change", "A-D3"),
        ("change", "B-C3"),
    ]
    assert ("part", "add", "Relais sleutelkastje 5") in [change[:3] for change in found]
    assert {change[0] for change in found}.isdisjoint({"frame", "knob", "nok"})
    assert not [change for change in found if change[0] == "wire" and "mot." in change[2]]


def test_a_route_that_goes_takes_its_nokken_and_contacts():
    found = changes(edition(BEEKDAL), edition(NO_B_C3))
    assert ("route", "remove", "B-C3") in [change[:3] for change in found]
    gone = {change[3] for change in found if change[:2] == ("nok", "remove")}
    assert "B-C3:point:7" in gone
    assert any(change[:2] == ("contact", "remove") and change[2].startswith("kn ") for change in found)
    assert any(change[:2] == ("knob", "change") and "B-C3" in change[3] for change in found)


def test_a_pinned_contact_moves_with_its_wires():
    id = next(c["id"] for c in stelknop.loads(HEIDEHOEK).as_json()["contacts"] if c["number"] in (209, 259))
    pinned = f'{HEIDEHOEK}frame: {{contacts: [{{id: "{id}", number: 262}}]}}\n'
    found = changes(edition(HEIDEHOEK), edition(pinned))
    assert {change[:2] for change in found} == {("contact", "change")}
    assert any("262" in change[4] for change in found)


PAIRS = [
    (NO_SIDING, BEEKDAL),
    (BEEKDAL, NO_B_C3),
    (HEIDEHOEK, BEEKDAL),
    (BEEKDAL, BEEKDAL + "practice: {return: earth}\n"),
    (HEIDEHOEK, HEIDEHOEK + "apparatus: mechanical\n"),
    (text(generate(1)), text(generate(2))),
]


@pytest.mark.parametrize(("old", "new"), PAIRS, ids=range(len(PAIRS)))
def test_doing_the_work_on_the_old_wiring_gives_the_new(old, new):
    pairing = pair(edition(old), edition(new))
    work, netlist = rewire(pairing), pairing.new.netlist

    def later(end):
        return pairing.elements[end[0]], end[1]

    staying = [wire for wire in wires(pairing.old.netlist) if wire not in work.removed]
    laid = [(later(w.start), later(w.end) if w.end else pairing.poles[w.net]) for w in staying]
    joined = {}
    for ends in (*laid, *((wire.start, wire.end or wire.net) for wire in work.added)):
        net = frozenset().union(*(joined.get(end, {end}) for end in ends))
        joined |= dict.fromkeys(net, net)
    assert set(joined.values()) == {
        frozenset(ends) | ({net} & netlist.poles.keys()) for net, ends in nets(netlist).items()
    }


@pytest.mark.parametrize(
    ("old", "new", "paper"), [(*PAIRS[0], "A3"), (*PAIRS[2], "A4")], ids=["siding", "all"]
)
def test_the_sheets_are_legible_and_need_no_colour(old, new, paper):
    pairing, style = pair(edition(old), edition(new)), Style(paper)
    work = rewire(pairing)
    book = diff_book(pairing, work, work_list(pairing, work, style, style.lang), style)
    assert [clash for sheet in book.sheets for clash in clashes(sheet)] == []
    marks = [pair for sheet in book.sheets for pair in flatten(sheet.shapes) if isinstance(pair[0], Line)]
    framed = {
        colour: {group.tag for mark, group in marks if group.colour == colour and looks(mark)}
        for colour, looks in (
            (REMOVED.colour, lambda m: m.dash),
            (ADDED.colour, lambda m: m.pen > 0.5 and not m.dash),
        )
    }
    assert pairing.old.drawn.keys() - pairing.elements.keys() <= framed[REMOVED.colour]
    assert pairing.new.drawn.keys() - set(pairing.elements.values()) <= framed[ADDED.colour]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, source in (
        ("old", NO_SIDING),
        ("new", BEEKDAL),
        ("bad", BEEKDAL.replace("kind: home", "kind: hoem")),
    ):
        Path(f"{name}.yaml").write_text(source, encoding="utf-8")
    return lambda *arguments: CliRunner().invoke(main, ["diff", *arguments], catch_exceptions=False)


def test_the_command_prints_and_draws(run):
    result = run("old.yaml", "new.yaml", "-o", "out", "--json")
    folder = Path("out/new-diff")
    assert result.exit_code == 0
    assert json.loads(result.stdout) == json.loads((folder / "diff.json").read_bytes())
    assert run("old.yaml", "new.yaml").stdout == (folder / "diff.txt").read_text(encoding="utf-8")
    assert (folder / "diff.pdf").read_bytes().startswith(b"%PDF") and list(folder.glob("*-circuits.svg"))
    (folder / "notes.txt").write_text("mine")
    assert run("new.yaml", "new.yaml", "-o", "out").stdout == "Nothing changes.\n"
    assert not list(folder.glob("*-circuits.svg")) and (folder / "notes.txt").exists()


def test_bad_input_writes_nothing(run):
    result = run("old.yaml", "bad.yaml", "-o", "out")
    assert (result.exit_code, "bad.yaml:" in result.stderr) == (1, True)
    assert run("old.yaml", "none.yaml").exit_code == 2
    assert run("old.yaml", "new.yaml", "-o", "out", "--paper", "A9").exit_code == 2
    assert not Path("out").exists()


def test_a_magnet_that_moves_names_both_fields_and_no_change_reads_the_same_twice():
    central = BEEKDAL.replace(", worked: hand, lock: key", "")
    found = changes(edition(BEEKDAL), edition(central))
    before, after = next(change[3:] for change in found if change[2] == "Contrôlemagneet 3")
    assert "field 6" in before and "field 6" not in after
    assert [change for change in found if change[3] == change[4]] == []
