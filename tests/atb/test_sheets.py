"""The ATB chapter, read back."""

from functools import cache

import pytest

from bench.sheets import words
from bench.stations import designed, example, source
from stelknop.draw.atb.setting_up import setting_up
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Table
from stelknop.publish.atb.chapter import parts
from stelknop.publish.job import Job
from stelknop.verify.proof.validate import validate


@cache
def chapter(name):
    design, netlist = example(name).design, example(name).netlist
    return {
        part.title: part for part in parts(Job(design, netlist, validate(design, netlist, False), Style()))
    }


def rows(table):
    return [[" ".join(cell.text.split()) for cell in row] for row in table.cells]


def written(panel):
    return words([shape for strip in panel.strips for shape in strip.shapes])


def sheet(name, section):
    (table,) = (part for title, part in chapter(name).items() if title.startswith(f"Afregelen {section},"))
    return table


def test_the_table_of_codes_by_route_and_aspect():
    table = rows(chapter("elzenvliet")["ATB: codes per rijweg en seinbeeld"])
    assert [row[1:] for row in table if row[0] == "102-A"] == [
        ["A veilig voor A-D2", "IT", "120", "135"],
        ["A veilig voor A-D3", "IT", "180", "80"],
        ["A stop", "IT", "geen", "40"],
    ]
    assert ["B-C0", "elk seinbeeld", "", "geen", "40"] in table
    assert set(example("elzenvliet").design.routes) <= {row[0] for row in table}


def test_the_plan_has_each_section_its_relay_and_its_crs():
    plan = example("elzenvliet").design.atb
    text = written(chapter("elzenvliet")["ATB: lassen, voedingen en lussen"])
    assert {*plan.sections, "3/K-CR", "3/R-CR", "brug Vliet", "grens ATB", "32,405"} <= set(text)
    assert text.count("TR") == len(plan.sections)


def test_each_coded_section_has_a_track_circuit_and_a_setting_up_sheet():
    titles = [circuit.title for circuit in example("veenweg").netlist.circuits]
    for section in example("veenweg").design.atb.equipment:
        assert titles.count(f"Spoorstroomloop {section}") == 1
        assert isinstance(sheet("veenweg", section), Table)


@pytest.mark.rule("AT16")
def test_setting_up_a_double_rail_section_takes_seven_steps():
    table = sheet("elzenvliet", "BT")  # 1,600 m
    assert [row[2] for row in rows(table)][1:] == [
        "50 Hz",
        "≤ 15 s",
        "0,3 Ω",
        "C (75) 2,24 µF; C (50) 2,46 µF",
        "80 V, 5 A",
        "als genoteerd",
    ]
    assert "voorlopig" in table.note


@pytest.mark.rule("AT17")
def test_setting_up_a_single_rail_section_takes_six_steps():
    values = [row[2] for row in rows(sheet("elzenvliet", "3T"))]
    assert values == [
        "12 A ~",
        "10 V",
        "3/K-CR, 3/R-CR",
        "0,35 Ω: 10 A (≥ 9,5)",
        "n.v.t.",
        "kortsluitwaarde ≥ 1 Ω",
    ]


@pytest.mark.rule("AT17")
def test_a_two_way_section_on_the_line_is_set_alike_at_both_ends():
    plan = designed(source("veenweg") | {"atb": "inbouw"}).design.atb
    (table,) = (table for table in setting_up(plan, Style()) if table.title.startswith("Afregelen 9T"))
    assert rows(table)[4][2].endswith("-CR: 5 V, 0,35 Ω")
    assert "10 A" in table.note


def test_the_cabinets_are_listed_with_their_relays_and_their_supply():
    table = chapter("veenweg")["ATB: relaiskasten"]
    (row,) = (row for row in rows(table) if row[0] == "kast 1,600")
    assert set(row[1].split(", ")) == {"B/D-CR ←", "B/D-CR →", "BTR", "CTR", "CTPR", "CTSR", "DTPR"}
    assert "110 V, 75 Hz" in table.note
    assert "110 V, 50 Hz" in chapter("elzenvliet")["ATB: relaiskasten"].note
