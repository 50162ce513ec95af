"""The cable plan, the terminal tables and the outlines tell a fitter where everything is."""

from functools import cache

import pytest

from bench.stations import example
from stelknop.circuits.sites import SiteKind
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.shapes import Box, Line, flatten, texts
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Table
from stelknop.draw.circuits.diagrams import Drafter
from stelknop.draw.circuits.outlines import DASH
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS
from stelknop.publish.job import Job


@cache
def chapter(name, paper="A3"):
    of = example(name)
    job = Job(of.design, of.netlist, None, Style(paper, "nl"))
    book, [section] = compile_book(job, [chapter for chapter in CHAPTERS if chapter.key == "cables"])
    return book, list(section.parts.values())


def terminals(place):
    """Returns what Beekdal's tables have on each terminal of a place, by where its cable leads."""
    tables = (part for part in chapter("beekdal")[1] if isinstance(part, Table))
    [table] = (table for table in tables if table.title.startswith(f"Klemmen: {place},"))
    strips = {}
    for row in table.cells:
        if len(row) == 1:
            strip = strips.setdefault(row[0].text.partition(" naar ")[2].partition(":")[0], {})
        else:
            strip[row[0].text] = row[1].text.replace("\xa0", " ").split("; ")
    return strips


def test_the_koppelstroom_of_a_home_signal_can_be_followed_from_terminal_to_terminal():
    post, signal = terminals("post T")["sein A"], terminals("sein A")["post T"]
    [out] = (number for number, ends in signal.items() if ends == ["arm A · s1 a"])
    [back] = (number for number, ends in signal.items() if ends == ["arm A · s1 b"])
    assert post[out][0].startswith("kn 1 · 2")
    assert "KM 1 · s1 a" in post[back]


def test_the_cores_to_a_distant_are_strapped_through_at_its_home_signal():
    [lamp] = (number for number, ends in terminals("sein Av")["sein A"].items() if ends == ["L Av a"])
    [onward] = terminals("sein A")["sein Av"][lamp]
    assert terminals("post T")["sein A"][onward.partition(":")[2]] == ["Z licht Av b"]


@pytest.mark.parametrize(
    ("name", "paper"), [("beekdal", "A4"), ("middelveen", "A3"), ("veenweg", "A3"), ("eenloo", "A3")]
)
def test_the_plan_names_every_cable_legibly_and_each_place_has_a_table(name, paper):
    book, (plan, *tables) = chapter(name, paper)
    cables = example(name).netlist.installation.cables
    named = {text.partition(":")[0] for strip in plan.strips for text in texts(strip.shapes)}
    assert {cable.name for cable in cables} <= named
    assert len(tables) == len({site for cable in cables for site in cable.hop})
    assert [clash for sheet in book.sheets for clash in clashes(sheet)] == []


@pytest.mark.parametrize("name", ["beekdal", "oudega", "sluisberg"])
def test_an_outline_holds_what_is_outside_the_post_and_nothing_that_is_in_it(name):
    of = example(name)
    drafter, sites = Drafter(of.design, of.netlist, Style()), of.netlist.installation.sites
    diagrams = [d for circuit in of.netlist.circuits if circuit.drawn for d in drafter.diagrams(circuit)]
    for diagram in diagrams:
        dashed = (mark for mark, _ in flatten(diagram.shapes) if isinstance(mark, Line) and mark.dash == DASH)
        boxes = [Box(*min(mark.points), *max(mark.points)) for mark in dashed]
        for cell, (x, y) in diagram.cells:
            if cell.reach:
                is_outside = cell.tag in sites and sites[cell.tag].kind is not SiteKind.POST
                assert any(box.holds(Box(x, y, x, y)) for box in boxes) == is_outside, cell.tag
