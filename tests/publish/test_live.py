"""The live frame as a file, and the command that writes it."""

import os
import re
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from click.testing import CliRunner

import stelknop
from live_pages import data_of, machine_of, page_of
from stelknop.circuits.elements import Axles
from stelknop.publish.files import files
from stelknop.publish.options import Options
from stelknop.verify.proof.validate import validate
from stelknop_cli.main import main


def actions_in(value):
    """Every action of every control."""
    if isinstance(value, dict) and "title" not in value:  # A play has steps of another kind.
        yield from (value[key] for key in ("does", "undoes") if key in value)
        yield from (action for pair in value.get("steps", ()) for action in pair)
    if isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from actions_in(part)


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("haven.yaml").write_text(stelknop.new_station("terminus"), encoding="utf-8")
    return lambda *arguments: CliRunner().invoke(main, ["live", "haven.yaml", *arguments])


def test_the_set_has_a_page_with_its_own_circuit_sheets_and_no_address():
    station = stelknop.loads(stelknop.new_station("terminus"))
    design, netlist = station.design, station.netlist
    made = files(
        design, netlist, validate(design, netlist, prove=False), Options(sheets=("yard", "circuits"))
    )
    data = data_of(made["live.html"])
    assert b'href="live.html"' in made["index.html"]
    sheets = data["circuits"]["sheets"]
    assert sheets and all(sheet["file"] in made for sheet in sheets)
    for sheet in sheets:
        fresh = count(sheet["spelling"]["first"])
        numbers = (int(number) or next(fresh) for number in sheet["spelling"]["numbers"].split())
        assert "<".join(data["circuits"]["pieces"][n - 1] for n in numbers).encode() == made[sheet["file"]]
    drawn = {
        id for id, edge in netlist.edges.items() if edge.circuit.drawn and type(edge.element) is not Axles
    }
    assert {data["machine"]["elements"][n][0] for sheet in sheets for n in sheet["elements"]} == drawn
    assert [play["title"].split(":")[0] for play in data["plays"]] == list(design.routes)
    assert not re.search(rb"https?://(?!www\.w3\.org/)", made["live.html"])


@pytest.mark.parametrize(
    "name", ["driesprong", "handels/drieposten", "middelstad", "veenweg", "veldzicht", "zeehaven"]
)
def test_every_command_has_a_control_and_every_stretch_a_place(name):
    machine = machine_of(name)
    data = data_of(page_of(machine))
    del data["moves"]
    commands = data.pop("machine")["commands"]
    offered = {commands[command] for action in actions_in(data) for command, _ in action}
    assert offered == {str(e.command) for e in machine.events if e.actor not in ("relay", "blades")}
    for drawn in data["trains"]["courses"]:
        ends = [end for start, stop, *_ in drawn["stretches"] for end in (start, stop)]
        heads = sum(bit.startswith(f"train {drawn['name']} head ") for bit in machine.bits)
        assert len(ends) == 2 * heads > 0 and ends == sorted(ends)


def test_an_unsafe_station_gets_a_page_with_its_counterexample(run):
    assert run("--without", "A-J2:point:1", "--lang", "en", "-o", "x.html").exit_code == 0
    data = data_of(Path("x.html").read_bytes())
    assert data["plays"][0]["title"] == "Counterexample"
    assert data["plays"][0]["steps"][-1]["text"] == "expect safe"
    assert "A-J2:point:1" not in [nok["id"] for nok in data["posts"][0]["frame"]["nokken"]]


def test_a_scenario_ends_where_it_is_refused(run):
    Path("s.txt").write_text("# The point lies wrong.\n\nturn A-J2 to 90\nthrow 1 reverse\n")
    (step,) = data_of(run("s.txt", "-o", "-").stdout_bytes)["plays"][0]["steps"]
    assert (step["text"], step["status"]) == ("turn A-J2 to 90", "refused")
    assert "nok A-J2:point:1" in step["message"]


@pytest.mark.rule("SC1")
def test_a_misspelt_scenario_names_its_line_and_leaves_the_earlier_page(run):
    Path("s.txt").write_text("throw 1 reverse\nturn A-J22 to 90\n")
    Path("x.html").write_text("earlier")
    result = run("s.txt", "-o", "x.html")
    assert result.exit_code == 1 and "s.txt:2:1: error" in result.output and "A-J2" in result.output
    assert Path("x.html").read_text() == "earlier"


@pytest.mark.parametrize("arguments", [("-o", "haven.yaml"), ("--without", "nothing", "-o", "x.html"), ()])
def test_misuse(run, arguments):
    assert run(*arguments).exit_code == 2
    assert os.listdir() == ["haven.yaml"]


def test_the_bytes_do_not_depend_on_the_hash_seed(run):
    command = [sys.executable, "-m", "stelknop_cli", "live", "haven.yaml", "-o", "-"]
    environment = os.environ | {"PYTHONHASHSEED": "1"}
    assert subprocess.check_output(command, env=environment) == run("-o", "-").stdout_bytes


def test_the_api_gives_the_page_of_the_command_and_refuses_another_language(run):
    haven = stelknop.load("haven.yaml")
    assert haven.live(lang="en") == run("--lang", "en", "-o", "-").stdout_bytes
    with pytest.raises(stelknop.Misuse, match="nl, en"):
        haven.live(lang="de")
