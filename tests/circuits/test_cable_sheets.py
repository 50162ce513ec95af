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
from stelknop.draw.circuits.labels import labels
from stelknop.draw.circuits.outlines import DASH
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS
from stelknop.publish.job import Job
from stelknop.publish.lists.materials import fuse_list, parts_list


@cache
def chapter(name, paper="A3"):
    of = example(name)
    job = Job(of.design, of.netlist, None, Style(paper, "nl"))
    book, [section] = compile_book(job, [chapter for chapter in CHAPTERS if chapter.key == "cables"])
    return book, list(section.parts.values())


def terminals(place):
    """Returns what Beekdal's tables have on each terminal of a place, by where its cable leads.

    The wires that touch no strip are under the empty name.
    """
    tables = (part for part in chapter("beekdal")[1] if isinstance(part, Table))
    [table] = (table for table in tables if table.title == f"Klemmen: {place}")
    strips = {}
    for row in table.cells:
        if len(row) == 1:
            strip = strips.setdefault(row[0].text.partition(" naar ")[2].partition(":")[0], {})
        else:
            strip[row[0].text.replace("\xa0", " ")] = row[1].text.replace("\xa0", " ").split("; ")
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


def test_the_table_of_a_signal_has_the_wires_that_touch_no_strip():
    """Three contacts at the home signal are fed over one core, so two wires have to join them."""
    signal = terminals("sein A")
    assert ["arm A · c1v a"] in signal["post T"].values()
    assert signal[""]["arm A · c1v a"] == ["arm A · c2 a"]
    assert signal[""]["arm A · c2 a"] == ["mot. A · c5 a"]


def test_a_core_names_the_place_where_it_is_strapped_to_the_next_cable():
    of = example("beekdal")
    [lamps] = (circuit for circuit in of.netlist.circuits if circuit.rule == "LK3")
    [diagram] = Drafter(of.design, of.netlist, Style()).diagrams(lamps)
    [number] = (number for number, ends in terminals("post T")["sein A"].items() if ends == ["Z licht Av b"])
    [lettering] = (found for cell, _ in diagram.cells if f"K3 ({number})" in (found := [*texts(cell.marks)]))
    assert "→\xa0sein\xa0A" in lettering


def test_a_fuse_does_not_feed_the_circuits_that_only_share_a_return_with_it():
    netlist = example("beekdal").netlist
    feeds = {row[0].text: row[3].text for row in fuse_list(netlist, labels(netlist), Style()).cells}
    assert {fuse for fuse, fed in feeds.items() if "Seinpaalverlichting" in fed} == {
        f"Z licht {signal}" for signal in ("Av", "A", "C1", "D2", "B", "Bv")
    }


def test_the_parts_list_has_the_batteries_and_a_strip_for_each_end_of_a_cable():
    of = example("beekdal")
    rows = parts_list(of.design, of.netlist, labels(of.netlist), Style()).cells
    assert {row[2].text for row in rows if row[1].text == "batterij"} == {"34\xa0V", "136\xa0V"}
    strips = sum(row[0].value for row in rows if row[1].text == "klemmenstrook")
    assert strips == 2 * len(of.netlist.installation.cables) - 2  # The two neighbours have their own.


@pytest.mark.parametrize(
    ("name", "paper"),
    [("beekdal", "A4"), ("middelstad", "A3"), ("veenweg", "A3"), ("eenloo", "A3"), ("drieposten", "A4")],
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
