"""`stelknop plan` draws whatever can be read."""

import random
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

import stelknop
from bench.stations import EXAMPLES

HALF_DONE = """\
format: 1
station: Half <af> & zo
tracks:
  1:
    - {line: A, km: 3.000}
    - {signal: A, km: 4.000, facing: right, kind: home}
    - {point: 1, km: 4.200}
    - {point: 2, km: 4.700}
    - {line: B, km: 5.900}
  2:
    - {branch: 1}
    - {signal: D2, km: 4.620, facing: right, kind: starter}
"""


def tagged(svg):
    return {
        group.get("data-tag"): group for group in ElementTree.fromstring(svg).iter() if group.get("data-tag")
    }


def text_of(svg):
    return " ".join(ElementTree.fromstring(svg).itertext())


def sketch(text, tmp_path, **options):
    (tmp_path / "x.yaml").write_text(text, encoding="utf-8")
    return stelknop.plan(tmp_path / "x.yaml", **options)


def test_a_sound_station_is_drawn_with_its_design(run):
    result = run("plan", str(EXAMPLES["beekdal"]), "-o", "plan.svg")
    tags = tagged(Path("plan.svg").read_bytes())
    assert result.exit_code == 0
    assert {"signal A", "point 3", "key"} <= set(tags)
    assert any(tag.startswith("rail circuit") for tag in tags)


def test_loose_ends_are_drawn_loose_and_each_finding_is_marked_and_listed(tmp_path):
    content, findings, _ = sketch(HALF_DONE, tmp_path, lang="en")
    assert [finding.rule for finding in findings] == ["IN12", "IN11"]
    assert content.count(b'data-tag="looseend') == 2
    assert {"signal D2", "point 2", "finding 1", "finding 2"} <= set(tagged(content))
    assert "line 8: error IN12: point 2 has no branch" in text_of(content)
    assert "Half <af> & zo" in text_of(content)


def test_an_error_of_the_design_does_not_stop_the_drawing(run):
    Path("x.yaml").write_text(Path("good.yaml").read_text() + "\nframe: {fields: 1}")
    result = run("plan", "x.yaml", "-o", "x.svg")
    assert (result.exit_code, run("design", "x.yaml").exit_code) == (0, 1)
    assert "error" in result.stderr and "signal A" in tagged(Path("x.svg").read_bytes())


@pytest.mark.parametrize("typed", ["{point: 2, km", "{point: 2, km:", "{point: 2,", "{point: '2"])
def test_a_line_that_is_half_typed_is_passed_over(tmp_path, typed):
    content, [finding], _ = sketch(HALF_DONE.replace("{point: 2, km: 4.700}", typed), tmp_path)
    assert (finding.rule, finding.place.line) == ("IN3", 8)
    assert {"point 1", "lineend B", "signal D2"} <= set(tagged(content))


def test_with_no_track_nothing_is_written(run):
    Path("empty.yaml").write_text("format: 1\nstation: Leeg\n")
    result = run("plan", "empty.yaml", "-o", "empty.svg")
    assert result.exit_code == 1 and "has no `tracks`" in result.stderr
    assert not Path("empty.svg").exists()


def test_the_page_refreshes_itself_and_keeps_text_as_text(tmp_path):
    page = sketch(HALF_DONE.replace("D2", "<script>"), tmp_path, form="html").content.decode()
    assert '<meta http-equiv="refresh"' in page
    assert "<script>" not in page and page.count("&lt;script&gt;") >= 2


@pytest.mark.parametrize("arguments", [("-o", "x.pdf"), ("-o", "-", "--watch")])
def test_misuse_exits_2(run, arguments):
    assert run("plan", "good.yaml", *arguments).exit_code == 2


@pytest.mark.parametrize("seed", range(20))
def test_any_damaged_file_is_drawn(seed, tmp_path):
    dice = random.Random(seed)
    lines = EXAMPLES[dice.choice(["beekdal", "dalhoven", "zeehaven"])].read_text(encoding="utf-8").split("\n")
    elements = [at for at, line in enumerate(lines) if line.startswith("    - {")]
    for at in dice.sample(elements, 4):
        lines[at] = dice.choice(
            ["", lines[dice.choice(elements)], lines[at].replace("km", "k"), lines[at][:-9]]
        )
    content, findings, has_track = sketch("\n".join(lines), tmp_path)
    assert has_track and findings
    assert sum(tag.startswith("signal") for tag in tagged(content)) >= 2


def test_watch_draws_again_when_an_editor_replaces_the_file(tmp_path):
    file, page = tmp_path / "x.yaml", tmp_path / "x.html"

    def wait_for(name):
        deadline = time.monotonic() + 60
        while not (page.exists() and f'data-tag="signal {name}"' in page.read_text(encoding="utf-8")):
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)

    file.write_text(HALF_DONE, encoding="utf-8")
    command = [sys.executable, "-m", "stelknop_cli", "plan", file, "-o", page, "--watch"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for("D2")
            (tmp_path / "new").write_text(HALF_DONE.replace("D2", "E7"), encoding="utf-8")
            (tmp_path / "new").replace(file)
            wait_for("E7")
        finally:
            process.kill()
