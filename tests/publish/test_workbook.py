"""The workbook, read back from its XML."""

import csv
import io
from functools import cache
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from bench.stations import designed, example, source
from stelknop.draw.canvas.table import Cell
from stelknop.publish.files import files
from stelknop.publish.lists.spreadsheet import Flat
from stelknop.publish.lists.workbook import as_workbook
from stelknop.publish.options import Options
from stelknop.verify.proof.validate import validate


def worksheets(content):
    """Returns the rows of each worksheet by its name. A number is a float, and an empty cell is left out."""
    with ZipFile(io.BytesIO(content)) as archive:
        xml = {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist()}
    strings = ["".join(item.itertext()) for item in xml["xl/sharedStrings.xml"]]

    def value(cell):
        assert cell.find("{*}f") is None
        text = cell.findtext("{*}v")
        return strings[int(text)] if cell.get("t") == "s" else float(text)

    return {
        sheet.get("name"): [
            [value(cell) for cell in row] for row in xml[f"xl/worksheets/sheet{n}.xml"].iterfind(".//{*}row")
        ]
        for n, sheet in enumerate(xml["xl/workbook.xml"].iterfind(".//{*}sheet"), 1)
    }


@cache
def heidehoek():
    design, netlist = example("heidehoek").design, example("heidehoek").netlist
    return files(design, netlist, validate(design, netlist, False), Options(sheets=("lists", "checklist")))


def test_each_csv_file_is_a_worksheet_with_the_same_rows():
    sheets = worksheets(heidehoek()["lists.xlsx"])
    tables = [
        list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
        for name, content in heidehoek().items()
        if name.endswith(".csv")
    ]
    assert [(rows[0], len(rows)) for rows in sheets.values()] == [(rows[0], len(rows)) for rows in tables]


def test_figures_are_numbers_and_ids_are_text():
    sheets = worksheets(heidehoek()["lists.xlsx"])
    assert {row[2] for row in sheets["Stromen"] if row[0].startswith("VM ")} == {670.0}
    assert all(isinstance(row[0], float) for row in sheets["Onderdelenlijst"][1:])
    steps = [row[1] for row in sheets["Beproevingslijst"][1:]]
    assert "1.1" in steps and len(set(steps)) == len(steps)
    assert "+136 V" in {cell for row in sheets["Zekeringenlijst"] for cell in row}


@pytest.mark.parametrize("text", ["12.10", "=SUM(1;2)", "<r><t>x</r>", "a & <b>", "http://x.nl", "{=1}"])
def test_a_users_text_stays_text(text):
    made = as_workbook(text, {"Lijst": Flat(["Naam"], [[Cell(text)]])}, {})
    assert worksheets(made) == {"Lijst": [["Naam"], [text]]}


def test_a_sheet_number_is_a_number_and_is_left_out_with_its_sheet():
    rows = [[Cell("a"), Cell("{}", link="here")], [Cell("b"), Cell("{}", link="gone")]]
    made = as_workbook("", {"Lijst": Flat(["Naam", "Blad"], rows)}, {"here": 7})
    assert worksheets(made)["Lijst"][1:] == [["a", 7.0], ["b"]]


def test_the_checklist_comes_with_its_chapter():
    station = designed(source("veldzicht"))
    made = files(station.design, station.netlist, None, Options(sheets=("lists",)))
    assert "Beproevingslijst" not in worksheets(made["lists.xlsx"])
