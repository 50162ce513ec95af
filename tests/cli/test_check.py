"""The terminus has its home signal on line 19, and its point on line 20."""

import json
import os
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from xml.etree import ElementTree

import pytest


def test_a_finding_is_one_line_with_its_source_below(run):
    result = run("check", "wrong.yaml")
    finding, source, caret = result.stdout.splitlines()
    assert result.exit_code == 1
    assert finding.startswith("wrong.yaml:19:52: error IN7: `kind` takes home, starter")
    assert source == "    19 |     - {signal: A, km: 15.000, facing: right, kind: <hoem> & 5%}"
    assert caret.index("^") == source.index("<")
    assert result.stderr == "1 station: 1 failed; 1 error\n"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [("good.yaml --strict", 0), ("doubtful.yaml", 0), ("doubtful.yaml --strict", 1), (". -j 1", 1)],
)
def test_exit_codes(run, arguments, code):
    assert run("check", *arguments.split()).exit_code == code


def test_colour_unless_no_color_is_set(run):
    assert "\x1b[31m" in run("check", "wrong.yaml", color=True).stdout
    assert "\x1b" not in run("check", "wrong.yaml", color=True, env={"NO_COLOR": "1"}).stdout
    assert "\x1b" not in run("check", "wrong.yaml").stdout


def test_json(run):
    (finding,) = json.loads(run("check", "wrong.yaml", "--format", "json").stdout)
    assert "<hoem>" in finding.pop("message")
    assert finding == {"file": "wrong.yaml", "line": 19, "column": 52, "severity": "error", "rule": "IN7"}


def test_github(run):
    Path("wrong.yaml").rename("a,b.yaml")
    (line,) = run("check", "a,b.yaml", "--format", "github").stdout.splitlines()
    assert line.startswith("::error file=a%2Cb.yaml,line=19,col=52,title=IN7::`kind` takes")
    assert "5%25`" in line


def test_sarif(run):
    Path("wrong.yaml").rename("a b.yaml")
    log = json.loads(run("check", "a b.yaml", "doubtful.yaml", "-j1", "--format", "sarif").stdout)
    (sarif,) = log["runs"]
    rules, results = sarif["tool"]["driver"]["rules"], sarif["results"]
    assert (log["version"], sarif["tool"]["driver"]["name"]) == ("2.1.0", "stelknop")
    assert [(r["ruleId"], r["level"]) for r in results if r["level"] != "note"] == [
        ("IN7", "error"),
        ("IN15", "warning"),
    ]
    assert all(rules[result["ruleIndex"]]["id"] == result["ruleId"] for result in results)
    assert results[0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "a%20b.yaml"},
        "region": {"startLine": 19, "startColumn": 52, "endLine": 19, "endColumn": 63},
    }


def sarif_results(run, *files):
    return json.loads(run("check", *files, "-j1", "--format", "sarif").stdout)["runs"][0]["results"]


@pytest.mark.parametrize(
    ("old", "new", "marked"),
    [
        ("kind: home", "kind: hoem", "hoem"),
        ("kind: home", 'kind: "a, }b"', '"a, }b"'),
        ("kind: home", "kind: home, amrs: two", "amrs"),
        ("apparatus: electric", "apparatus: by hand", "by hand"),
        (
            "{point: 1, km: 15.200}",
            "{point: 1, km: 15.200, lock: key}  # x",
            "{point: 1, km: 15.200, lock: key}",
        ),
    ],
)
def test_a_sarif_region_covers_what_the_finding_is_about(run, old, new, marked):
    text = Path("good.yaml").read_text().replace(old, new)
    Path("x.yaml").write_text(text)
    region = sarif_results(run, "x.yaml")[0]["locations"][0]["physicalLocation"]["region"]
    line = text.splitlines()[region["endLine"] - 1]
    assert line[region["startColumn"] - 1 : region["endColumn"] - 1] == marked


def test_sarif_has_a_region_for_an_empty_file(run):
    Path("x.yaml").touch()
    region = sarif_results(run, "x.yaml")[0]["locations"][0]["physicalLocation"]["region"]
    assert region == {"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 2}


def test_sarif_doubles_braces(run):
    Path("x.yaml").write_text(Path("good.yaml").read_text().replace("kind: home", 'kind: "{0}"'))
    assert "not `{{0}}`" in sarif_results(run, "x.yaml")[0]["message"]["text"]


def test_sarif_fingerprints_differ_between_findings_and_stay_when_lines_move(run):
    def fingerprints(text):
        Path("x.yaml").write_text(text)
        results = sarif_results(run, "x.yaml", "wrong.yaml")
        return [result["partialFingerprints"]["primaryLocationLineHash"] for result in results]

    text = Path("wrong.yaml").read_text().replace("facing: right", "facing: up")
    assert len(set(fingerprints(text))) == 3
    assert fingerprints("# a new first line\n" + text) == fingerprints(text)


def test_junit_has_times(run):
    root = ElementTree.fromstring(run("check", ".", "-j2", "--format", "junit").stdout_bytes)
    [suite] = root
    seconds = [float(case.get("time")) for case in suite]
    assert seconds[1] > 0  # good.yaml is proved
    assert float(root.get("time")) == float(suite.get("time")) == pytest.approx(sum(seconds), abs=0.003)
    stamp = datetime.strptime(suite.get("timestamp"), "%Y-%m-%dT%H:%M:%S").replace(tzinfo=UTC)
    assert abs(datetime.now(UTC) - stamp) < timedelta(minutes=10)


@pytest.mark.parametrize("form", ["json", "github", "sarif", "junit"])
def test_machine_formats_are_utf8_on_any_console(run, form):
    Path("x.yaml").write_text(Path("good.yaml").read_text().replace("home}", "hôĳ}"), encoding="utf-8")
    command = [sys.executable, "-m", "stelknop_cli", "check", "x.yaml", "--format", form]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "`hôĳ`" in done.stdout.decode("utf-8")


@pytest.mark.parametrize(("flags", "failing"), [([], ["wrong"]), (["--strict"], ["doubtful", "wrong"])])
def test_junit(run, flags, failing):
    suite = ElementTree.fromstring(run("check", ".", "-j1", "--format", "junit", *flags).stdout_bytes)[0]
    assert (suite.get("tests"), suite.get("failures")) == ("3", str(len(failing)))
    assert [case.get("name")[:-5] for case in suite if case.find("failure") is not None] == failing
    assert "<hoem> & 5%" in suite[2].find("failure").text


def test_an_accepted_warning_passes_strict_and_an_idle_acceptance_does_not(run):
    entry = "accept: [{rule: IN15, about: point 1, reason: it was a hand point}]\n"
    for name in ("good.yaml", "doubtful.yaml"):
        Path(name).write_text(Path(name).read_text() + entry)
    accepted, idle = run("check", "--strict", "doubtful.yaml"), run("check", "--strict", "good.yaml")
    assert accepted.exit_code == 0 and "(accepted: it was a hand point)" in accepted.stdout
    assert idle.exit_code == 1 and "warning IN17: there is no warning IN15 about point 1" in idle.stdout


def test_an_error_in_a_later_stage_keeps_the_earlier_warnings(run):
    Path("x.yaml").write_text(Path("doubtful.yaml").read_text() + "movements: [{from: A, to: J9}]\n")
    findings = json.loads(run("check", "x.yaml", "--format", "json").stdout)
    assert "IN15" in [finding["rule"] for finding in findings]
    assert ["J9" in finding["message"] for finding in findings if finding["severity"] == "error"] == [True]
