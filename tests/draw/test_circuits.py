import random
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from typing import get_args

import pytest

import stelknop
from draw.readback import Wiring, faults
from generate import generate, text
from stelknop.catalogue.electrics import RELAY
from stelknop.circuits.elements import (
    Circuit,
    Coil,
    Contact,
    Fitting,
    Fork,
    Node,
    Parallel,
    Part,
    PartKind,
    Pole,
)
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site, SiteKind
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.flow import flow
from stelknop.draw.canvas.lines import meeting
from stelknop.draw.canvas.shapes import Circle, Group, Line, Text, flatten, texts
from stelknop.draw.canvas.sheet import Page, bind
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.labels import labels
from stelknop.draw.circuits.legend import symbol_legend
from stelknop.draw.circuits.sheets import circuit_book
from stelknop.words import Words

ROOT = Path(__file__).parents[2]
EXAMPLES = sorted((ROOT / "stations").rglob("*.yaml"))
OUTSIDE = sorted((ROOT.parent / "shared" / "outside").glob("*.yaml"))
BEEKDAL = ROOT / "stations" / "beekdal.yaml"
PLUS, MINUS = Pole("+34 V", 34, "battery"), Pole("−34 V", 0, "return")

load = cache(stelknop.load)


def bound(design, netlist, paper="A3", lang="nl", before=()):
    style = Style(paper, lang)
    key = flow([symbol_legend(design, netlist, style)], style)
    return bind([*before, *key, *circuit_book(design, netlist, style).pages], design.station, style)


def assert_sound(design, netlist, paper="A3", lang="nl"):
    book = bound(design, netlist, paper, lang)
    assert faults(book, netlist, lang) == []
    assert [clash for sheet in book.sheets for clash in clashes(sheet)] == []
    return book


@pytest.mark.rule("MS3")
@pytest.mark.parametrize("path", EXAMPLES + OUTSIDE, ids=lambda path: path.stem)
def test_the_ink_of_each_station_is_its_netlist(path):
    assert_sound(load(path).design, load(path).netlist)


@pytest.mark.parametrize(("paper", "lang"), [("A4", "en"), ("A1", "nl")])
def test_other_papers(paper, lang):
    assert_sound(load(BEEKDAL).design, load(BEEKDAL).netlist, paper, lang)


BUILDS = [{}, {"electrified": True}, {"practice": {"return": "earth"}}, {"apparatus": "mechanical"}]


@pytest.mark.parametrize("seed", range(8))
def test_generated_stations(seed):
    station = stelknop.loads(text(generate(seed, **BUILDS[seed % 4])))
    assert_sound(station.design, station.netlist, "A4" if seed < 4 else "A3")


def test_long_and_strange_names():
    source = BEEKDAL.read_text(encoding="utf-8").replace("D3", "Ĳsselbrug-Oost" * 9).replace("C1", "x1")
    station = stelknop.loads(source)
    assert_sound(station.design, station.netlist, "A4")


def circuit(*rungs):
    return Circuit(
        kind_words=Words.alike("proef"),
        title_words=Words.alike("Proef"),
        post="T",
        rule="AT4",
        provenance="convention",
        rungs=rungs,
    )


def part(kind, rest=0):
    """An arm stands outside the post, so that cores come into the circuits."""
    post = Site(SiteKind.POST, Words.alike("post T"), 0)
    site = Site(SiteKind.SIGNAL, Words.alike("sein A"), 90, post) if kind == "arm" else post
    named = {"id": kind, "label_words": Words.alike(kind), "title_words": Words.alike(kind)}
    return Part(**named, kind=kind, rule="AT4", provenance="convention", rest=rest, site=site, post="T")


def tangle(seed):
    """Every kind of part, in nested chains whose shared nodes make crossings and cycles."""
    dice, ids = random.Random(seed), map(str, count())
    kinds = get_args(PartKind)
    nodes = [Node(f"x{n}") for n in range(dice.randint(2, 12))]
    poles = [PLUS, MINUS, Pole("aarde", 0, "earth"), Pole("net", 110, "ac"), Pole("ind", 60, "inductor")]

    def item(depth):
        id, kind = f"e{next(ids)}", dice.choice(kinds)
        if depth and dice.random() < 0.15:
            return Parallel(tuple(chain(depth - 1) for _ in range(dice.randint(2, 3))))
        return dice.choice(
            [
                Contact(id=id, part=kind, closed=frozenset({dice.randint(0, 1)})),
                Coil(id=id, part=kind, winding=RELAY),
                Fitting(
                    id=id, kind=dice.choice(list(symbols.FITTINGS)), label_words=Words.alike(id), value=1
                ),
            ]
        )

    def chain(depth):
        return tuple(item(depth) for _ in range(dice.randint(1, 3)))

    def ending(depth):
        tap = (dice.choice(nodes), *chain(0)) if dice.random() < 0.3 else ()
        if depth and dice.random() < 0.5:
            return *chain(depth), *tap, Fork(tuple(ending(depth - 1) for _ in range(dice.randint(2, 3))))
        return *chain(depth), *tap, dice.choice(nodes + poles)

    circuits = (circuit(*((dice.choice(nodes + poles), *ending(2)) for _ in range(3))) for _ in range(2))
    return Netlist(parts={kind: part(kind) for kind in kinds}, circuits=tuple(circuits))


@pytest.mark.parametrize("seed", range(25))
def test_any_netlist_can_be_drawn(seed):
    assert_sound(load(BEEKDAL).design, tangle(seed), "A4" if seed % 2 else "A3")


def contacts(number):
    return [Contact(id=f"c{n}", part="relay", closed=frozenset({1})) for n in range(number)]


@pytest.mark.parametrize("paper", ["A4", "A3", "A1"])
@pytest.mark.parametrize(
    "shape", [tuple, lambda cs: (Parallel(tuple((c,) for c in cs)),)], ids=["wide", "tall"]
)
def test_what_does_not_fit_continues_over_terminals(paper, shape):
    rung = (PLUS, *shape(contacts(120)), Coil(id="coil", part="relay", winding=RELAY), MINUS)
    netlist = Netlist(parts={"relay": part("relay")}, circuits=(circuit(rung),))
    book = assert_sound(load(BEEKDAL).design, netlist, paper)
    words = [word for sheet in book.sheets for word in texts(sheet.shapes)]
    assert words.count("x1") >= 2
    assert any(word.startswith("Proef (deel 2 van ") for word in words)


def without(shapes, unwanted):
    return [
        shape._replace(shapes=without(shape.shapes, unwanted)) if isinstance(shape, Group) else shape
        for shape in shapes
        if not unwanted(shape)
    ]


@pytest.mark.parametrize(
    "unwanted",
    [
        lambda shape: isinstance(shape, Circle) and shape.radius == symbols.junction(0, 0).radius,
        lambda shape: isinstance(shape, Text) and shape.text == "s n. A",
        lambda shape: getattr(shape, "radius", 0) == symbols.HOP and not isinstance(shape, Circle),
        lambda shape: isinstance(shape, Group) and shape.tag.endswith("resistor"),
    ],
    ids=["dots", "a terminal's name", "bridges", "an element"],
)
def test_the_reader_misses_what_is_rubbed_out(unwanted):
    station = load(BEEKDAL)
    book = bound(station.design, station.netlist)
    sheets = tuple(replace(sheet, shapes=without(sheet.shapes, unwanted)) for sheet in book.sheets)
    assert faults(replace(book, sheets=sheets), station.netlist) != []


def test_beekdal_is_compact_and_joins_its_rungs_with_wire():
    station = load(BEEKDAL)
    book = bound(station.design, station.netlist)
    words = {word for sheet in book.sheets for word in texts(sheet.shapes)}
    assert len(book.sheets) <= 16
    assert {"w 1", "k A", "m 2", "r4 n. A"} <= {edge.a for edge in station.netlist.edges.values()} - words
    assert Wiring(book, station.netlist.edges).bridges > 0
    assert {"wekker aarde", "DP3 · gereconstrueerd", "kn 1 · 217", "←→\xa010–90°\xa0b2"} <= words


def marks_of(book, tag):
    return [
        (sheet, mark, group)
        for sheet in book.sheets
        for mark, group in flatten(sheet.shapes)
        if group.tag == tag
    ]


@pytest.mark.parametrize(("rest", "closed"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_a_contact_is_drawn_at_rest(rest, closed):
    rung = PLUS, Contact(id="c", part="relay", closed=frozenset({closed})), MINUS
    book = bound(
        load(BEEKDAL).design, Netlist(parts={"relay": part("relay", rest)}, circuits=(circuit(rung),))
    )
    _, blade, fixed = (mark.points for _, mark, _ in marks_of(book, "c") if isinstance(mark, Line))
    assert (meeting(*blade, *fixed[-2:]) is not None) == (rest == closed)


@pytest.mark.rule("GV8")
def test_only_a_gelijkstroomvenster_and_its_contacts_have_the_lying_cross():
    station = load(BEEKDAL)
    book, crossed = bound(station.design, station.netlist), {}
    for id, edge in station.netlist.edges.items():
        owner = station.netlist.parts.get(getattr(edge.element, "part", ""))
        if owner and owner.venster in ("Tr. binnen v. A", "Blok n. A"):
            marks = [mark for _, mark, _ in marks_of(book, id)]
            (ring,) = (mark for mark in marks if isinstance(mark, Circle))
            lines = (mark.points for mark in marks if isinstance(mark, Line) and len(mark.points) == 2)
            through = [abs(a[0] + b[0] - 2 * ring.x) + abs(a[1] + b[1] - 2 * ring.y) < 0.01 for a, b in lines]
            crossed.setdefault(owner.venster, set()).add(sum(through))
    assert crossed == {"Tr. binnen v. A": {2}, "Blok n. A": {0}}


def test_references_name_the_place_that_the_border_shows():
    station = load(BEEKDAL)
    edges = station.netlist.edges
    book = bound(station.design, station.netlist, before=[Page("Knop", [], ["field 2"])])
    marks = [(sheet, *pair) for sheet in book.sheets for pair in flatten(sheet.shapes)]
    places = {group.tag: (sheet, group.x, group.y) for sheet, _, group in marks if group.tag in edges}
    border = [mark for sheet, mark, g in marks if g.tag == "zones" and isinstance(mark, Text)]

    def address(id):
        sheet, x, y = places[id]
        column = min((t for t in border if t.text.isdigit()), key=lambda t: abs(t.x - x))
        row = min((t for t in border if t.text.isalpha()), key=lambda t: abs(t.y - 1 - y))
        return f"{sheet.number}/{row.text}{column.text}"

    def references(id):
        sheet, x, y = places[id]
        near = [
            (m.text, g.link)
            for s, m, g in marks
            if s is sheet and g.link and abs(m.x - x) < 7 and 0 < m.y - y < 15
        ]
        assert all(str(book.anchors[link]) == words.split("/")[0].split()[-1] for words, link in near)
        return sorted(words for words, _ in near)

    ours = [id for id, edge in edges.items() if getattr(edge.element, "part", "") == "R4 n. A"]
    (coil,) = (id for id in ours if isinstance(edges[id].element, Coil))
    ours.remove(coil)
    assert len(ours) == 3  # the koppelstroom of C1 and of C3, and its own holding path
    assert references(coil) == [f"c{n}: {address(id)}" for n, id in enumerate(ours, 1)]
    assert [references(id) for id in ours] == [[address(coil)]] * 3
    knob = next(id for id, edge in edges.items() if getattr(edge.element, "part", "") == "knob 2")
    assert references(knob) == ["bl. 1"]


def test_each_wire_has_its_net_as_tag():
    station = load(BEEKDAL)
    book = bound(station.design, station.netlist)
    tags = {g.tag for sheet in book.sheets for mark, g in flatten(sheet.shapes) if isinstance(mark, Line)}
    assert {net for e in station.netlist.edges.values() if e.circuit.drawn for net in (e.a, e.b)} <= tags


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_two_elements_have_one_label(path):
    named = list(map(str, labels(load(path).netlist).values()))
    assert len(set(named)) == len(named)


def test_every_kind_has_a_symbol_of_its_own_in_the_legend():
    kinds = get_args(PartKind)
    rung = PLUS, *(Contact(id=f"c {kind}", part=kind, closed=frozenset({1})) for kind in kinds), MINUS
    netlist = Netlist(parts={kind: part(kind) for kind in kinds}, circuits=(circuit(rung),))
    key = symbol_legend(load(BEEKDAL).design, netlist, Style())
    shown = [
        list(shape.shapes[2:]) for strip in key.strips for shape in strip.shapes if isinstance(shape, Group)
    ]
    assert [shown.count(list(symbols.contact(kind, False).marks)) for kind in kinds] == [1] * len(kinds)


def test_a_branch_that_rejoins_goes_above_one_that_does_not():
    a, b, c, d, e = contacts(5)
    one, two = (Coil(id=id, part="relay", winding=RELAY) for id in ("one", "two"))
    rungs = (PLUS, a, Node("join"), one, MINUS), (PLUS, b, Fork(((c, two, MINUS), (d, e, Node("join")))))
    netlist = Netlist(parts={"relay": part("relay")}, circuits=(replace(circuit(rungs[0]), rungs=rungs),))
    assert Wiring(assert_sound(load(BEEKDAL).design, netlist), netlist.edges).bridges == 0


def test_a_diagram_names_the_routes_of_its_knobs():
    station = load(BEEKDAL)
    notes = [
        " ".join(word.split()) for word in texts(bound(station.design, station.netlist).sheets[2].shapes)
    ]
    assert any(note.startswith("kn 1: ← A-D3, → A-D2; kn 2: ") for note in notes)
