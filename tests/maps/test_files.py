"""The kinds of map file, bad input, and the command."""

import json
import socket
from pathlib import Path

import pytest
from click.testing import CliRunner

import stelknop
from bench.maps import SPOT, passing_loop
from stelknop.maps import pbf, reading
from stelknop_cli.commands import import_
from stelknop_cli.main import main

AROUND = f"--around={SPOT[0]},{SPOT[1]}"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("map.json", "map.osm", "map.osm.pbf"):
        station().write(Path(name))
    return lambda *arguments: CliRunner().invoke(main, ["import", *arguments], catch_exceptions=False)


def station():
    """A passing loop, whose platform is a relation."""
    sketch = passing_loop().way((0, -1.7), (90, -1.7), (90, -5), (0, -5), (0, -1.7), railway=None)
    sketch.relations.append(([3], {"type": "multipolygon", "railway": "platform"}))
    return sketch.node((0, 20), {"railway": "station", "name": "Ëlst"})


def test_every_kind_of_file_gives_the_same_station(run):
    station().write(Path("map.osm.gz"))
    Path("export").write_bytes(b"\xef\xbb\xbf" + Path("map.json").read_bytes())
    names = ("map.json", "map.osm", "map.osm.pbf", "map.osm.gz", "export")
    [text] = {run(name, AROUND).stdout_bytes.decode() for name in names}
    assert "station: Ëlst" in text and "platforms:" in text


def test_ways_may_carry_their_own_geometry(run):
    elements = list(station().elements())
    nodes = {each["id"]: each for each in elements if each["type"] == "node"}
    for way in (each for each in elements if each["type"] == "way"):
        way["geometry"] = [{"lat": nodes[id]["lat"], "lon": nodes[id]["lon"]} for id in way["nodes"]]
    kept = [each for each in elements if each["type"] != "node" or each["tags"]]
    Path("geom.json").write_text(json.dumps({"elements": kept}))
    assert run("geom.json", AROUND).stdout == run("map.json", AROUND).stdout


def test_the_negative_ids_of_an_editor_are_read(run):
    text = Path("map.osm").read_text(encoding="utf-8")
    Path("new.osm").write_text(text.replace(' id="', ' id="-').replace(' ref="', ' ref="-'), encoding="utf-8")
    assert run("new.osm", AROUND).stdout.replace("node -", "node ") == run("map.osm", AROUND).stdout


@pytest.mark.parametrize("is_sorted", [True, False])
def test_a_large_pbf_is_read_in_batches_with_progress(run, monkeypatch, is_sorted):
    sketch = station()
    sketch.ids |= {(x, 9000): id for x, id in enumerate(range(100, 20_100))}
    sketch.way((2500, 0), (2600, 0))
    if not is_sorted:
        sketch.ids = dict(reversed(sketch.ids.items()))
    sketch.write(Path("large.osm.pbf"))
    monkeypatch.setattr(pbf, "BATCH_BYTES", 1)
    monkeypatch.setattr(import_, "_LARGE_MAP", 1)
    result = run("large.osm.pbf", AROUND)
    assert len(list(pbf.batches(Path("large.osm.pbf")))) > 3
    assert result.stdout == run("map.json", AROUND).stdout
    assert result.stderr.count("reading the map: ") > 3


def test_the_file_goes_to_the_output_and_the_guesses_to_standard_error(run, monkeypatch):
    monkeypatch.delattr(socket, "socket")
    result = run("map.osm", AROUND, "-o", "new/elst.yaml")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "guess: the map has no signal here: signal C1" in result.stderr
    assert stelknop.load("new/elst.yaml").prove()["verdict"] == "proved"


def test_it_never_overwrites(run):
    Path("mine.yaml").write_text("mine")
    result = run("map.osm", AROUND, "-o", "mine.yaml")
    assert (result.exit_code, Path("mine.yaml").read_text()) == (2, "mine") and "exists" in result.stderr


ENTITIES = '<?xml version="1.0"?><!DOCTYPE osm [<!ENTITY a "aaaa">]><osm version="0.6">&a;</osm>'


@pytest.mark.rule("MP1")
@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: Path("map.osm").read_bytes()[:-300], "cut off"),
        (lambda: Path("map.osm.pbf").read_bytes()[:-30], "cut off"),
        (lambda: Path("map.osm.pbf").read_bytes()[:-30] + bytes(30), "damaged"),
        (lambda: Path("map.json").read_bytes()[:-300], "cut off"),
        (lambda: b'{"elements": [], "remark": "runtime error: Query timed out"}', "timed out"),
        (lambda: b'{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        (lambda: b'{"elements": [{"type": "way", "id": 1, "tags": {"railway": "rail"}}]}', "has no 'nodes'"),
        (lambda: b'{"elements": [7]}', "not as Overpass writes it"),
        (ENTITIES.encode, "XML entities"),
        (lambda: b"<html><body>Too many requests</body></html>", "no map"),
        (lambda: b"format: 1", "no OpenStreetMap file"),
        (bytes, "empty"),
    ],
)
def test_a_bad_file_is_refused_and_nothing_is_written(run, content, words):
    Path("bad").write_bytes(content())
    result = run("bad", AROUND, "-o", "out.yaml")
    assert result.exit_code == 1 and not Path("out.yaml").exists()
    assert result.stderr.startswith("bad:") and "error MP1" in result.stderr and words in result.stderr


@pytest.mark.rule("MP2")
@pytest.mark.parametrize(
    ("around", "words"),
    [("5.4,52.1", "look swapped, so write 52.10000,5.40000"), ("52.2,5.4", "is 11.1 km away, at 52.100")],
)
def test_a_spot_with_no_track_is_refused(run, around, words):
    result = run("map.osm.pbf", "--around", around)
    assert result.exit_code == 1 and "error MP2" in result.stderr and words in result.stderr


@pytest.mark.parametrize(
    "options", [["--around=52,1,5,4"], ["--around=152,5"], ["--around=nan,5"], [AROUND, "--radius=1.5"], []]
)
def test_a_wrong_option_is_a_misuse(run, options):
    assert run("map.osm", *options).exit_code == 2


def test_without_osmium_the_extra_is_named_and_json_is_still_read(run, monkeypatch):
    monkeypatch.setattr(reading, "find_spec", lambda name: None)
    assert "stelknop[osm]" in run("map.osm", AROUND).stderr
    assert run("map.json", AROUND).exit_code == 0
