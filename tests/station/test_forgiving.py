"""Files as people write them give the same station as the clean file."""

import codecs
import json
import re

import pytest
import yaml

from stelknop.findings import StationError
from stelknop.station import nodes
from stelknop.station.reader import parse_station, read_station


def content(station):
    return re.sub(r"Place\(file='[^']*', line=\d+, column=\d+\)", "", repr(station))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_encodings_and_line_ends(tmp_path, loop, mark, encoding, newline):
    text = loop.replace("Lus", "Mariënberg ’t Zand")
    file = tmp_path / "x.yaml"
    file.write_bytes(mark + text.replace("\n", newline).encode(encoding))
    assert read_station(file) == parse_station(text, str(file))
    assert read_station(file).name == "Mariënberg ’t Zand"


@pytest.mark.parametrize("name", ["Саратов".encode("cp1251"), b"\xeb " + "ë".encode(), b"\x81"])
def test_another_code_page_is_refused_and_not_misread(tmp_path, loop, name):
    (tmp_path / "x.yaml").write_bytes(loop.encode().replace(b"Lus", name))
    with pytest.raises(StationError, match=r":2:1: error IN1: .*save the file as UTF-8"):
        read_station(tmp_path / "x.yaml")


def anchors(text):
    text = text.replace("D1, km: 4.620, facing: right, kind: starter", "D1, <<: *starter")
    text = text.replace("D2, km: 4.620, facing: right, kind: starter", "D2, <<: [{km: 4.62}, *starter]")
    text = text.replace("signal: A, km: 4.000, facing: right,", "<<: *starter, signal: A, km: 4.000,")
    return "starter: &starter {km: 4.620, facing: right, kind: starter}\n" + text


SPELLINGS = {
    "markers": lambda text: f"%YAML 1.1\n---\n{text}...\n",
    "an empty document after it": lambda text: f"{text}---\n",
    "keys in capitals": lambda text: re.sub(r"[a-z]+:", lambda key: key[0].upper(), text),
    "keywords in any case": lambda text: text.replace("right", "Right").replace("III", "iii"),
    "quoted numbers": lambda text: re.sub(r"(: |  )(\d)\b(?!\.)", r'\1"\2"', text),
    "decimal commas": lambda text: re.sub(r"(\d)\.(\d+)", r'"\1,\2"', text),
    "chainage": lambda text: re.sub(r"(\d)\.(\d+)", r"\1+\2", text),
    "short decimals": lambda text: text.replace(".000", "").replace("00}", "}"),
    "anchors and merge keys": anchors,
    "bare branches": lambda text: re.sub(r"\{branch: (\d)\}", r"\1", text),
    "tabs between words": lambda text: text.replace(", ", ",\t").replace("}\n", "}\t# note\n"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "empty sections": lambda text: text + "links:\nmovements:\npost:\natb: none\ncode: ~\nx-note: [1]\n",
    "JSON": lambda text: json.dumps(yaml.safe_load(text), indent="\t"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("loader", [nodes._LOADER, yaml.BaseLoader], ids=["default", "pure Python"])
def test_spellings(loop, spelling, loader, monkeypatch):
    monkeypatch.setattr(nodes, "_LOADER", loader)
    text = SPELLINGS[spelling](loop)
    assert text != loop
    assert content(parse_station(text)) == content(parse_station(loop))


@pytest.mark.parametrize("name", ["NO", "010", "1.10", "1:15", "true", "0x1F", "1e3", "null", "2001-01-01"])
def test_names_stay_as_typed(loop, name):
    text = loop.replace("point: 1,", f"point: {name},").replace("branch: 1}", f"branch: {name}}}")
    station = parse_station(text.replace("  2:", f"  {name}:").replace("Lus", name))
    assert station.name == station.track.runs[1].name == name
    assert list(station.track.movables) == [name, "2"]


def test_names_are_case_sensitive(loop):
    assert list(parse_station(loop.replace("D2", "d1")).track.signals) == ["A", "D1", "d1"]
