"""simulate, prove and export."""

import json
import random
from pathlib import Path

import pytest

JOURNEY = """\
# a route is set
lay A-J2
expect refused turn A-J1 to 90

turn A-J2 to 10
expect refused throw 1 normal
"""


@pytest.fixture
def nok(run):
    """The nok with which route A-J2 locks point 1."""
    nokken = json.loads(run("design", "good.yaml", "--json").stdout)["nokken"]
    return next(nok["id"] for nok in nokken if (nok["route"], nok["purpose"]) == ("A-J2", "point"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_is_read_however_it_was_saved(run, encoding):
    Path("s.txt").write_bytes(f"# één\n{JOURNEY}".replace("\n", "\r\n").encode(encoding))
    result = run("simulate", "good.yaml", "s.txt")
    assert result.exit_code == 0, result.output
    assert "expect refused throw 1 normal" in result.stdout


def test_a_scenario_stops_at_a_refusal_and_says_where_and_why(run, nok):
    Path("s.txt").write_text(JOURNEY + "throw 1 normal\nshow\n")
    result = run("simulate", "good.yaml", "s.txt")
    last = result.stdout.splitlines()[-1]
    assert result.exit_code == 1 and last.startswith("s.txt:7:1: refused: ") and "A-J2" in last
    assert run("simulate", "good.yaml", "s.txt", "--without", nok).stdout != result.stdout


def test_standard_input_goes_on_after_a_mistake_until_quit(run):
    result = run("simulate", "good.yaml", input="lay A-J3\nshow\nquit\nlay A-J2\n")
    assert result.exit_code == 1
    assert "<stdin>:1:1: error: " in result.stdout and result.stdout.endswith("everything is at rest\n")


@pytest.mark.parametrize("content", [b"\x00\x01\x02", b"show " + b"x" * 3000, b"#" * 4_000_001], ids=len)
def test_a_scenario_past_the_limits_is_refused(run, content):
    Path("s.txt").write_bytes(content)
    result = run("simulate", "good.yaml", "s.txt")
    assert result.exit_code == 1 and "s.txt:1:1: " in result.stderr


def test_no_line_breaks_the_simulator(run, monkeypatch):
    monkeypatch.setenv("STELKNOP_DEBUG", "1")
    verbs = [line.split()[0] for line in run("simulate", "good.yaml", input="help").stdout.splitlines()]
    words = [
        *verbs,
        "A-J2",
        "A",
        "1",
        "to",
        "90",
        "knob",
        "train",
        "refused",
        "nan",
        "²",
        '"',
        '""',
        "\\",
        "\0",
    ]
    chance = random.Random(1)
    lines = [
        " ".join([chance.choice(verbs), *chance.choices(words, k=chance.randint(0, 4))]) for _ in range(1500)
    ]
    result = run("simulate", "good.yaml", input="\n".join([*lines, "the end"]))
    assert result.stderr == "" and "<stdin>:1501:1: error" in result.stdout


def test_proved(run):
    result, text = run("prove", "good.yaml", "--json"), run("prove", "good.yaml")
    proof = json.loads(result.stdout)
    assert (result.exit_code, proof["verdict"]) == (0, "proved") and "scenario" not in proof
    assert text.stdout.startswith("good.yaml: proved\n")
    assert proof["assumptions"] and all(assumption in text.stdout for assumption in proof["assumptions"])


def test_unsafe_comes_with_a_scenario_that_simulate_replays(run, nok):
    result = run("prove", "good.yaml", "--without", nok, "--json")
    proof = json.loads(result.stdout)
    assert (result.exit_code, proof["verdict"]) == (1, "unsafe")
    Path("s.txt").write_text(proof["scenario"], encoding="utf-8")
    replay = run("simulate", "good.yaml", "s.txt", "--without", nok)
    assert replay.exit_code == 1 and ": unsafe: " in replay.stdout
    assert ": unsafe: " not in run("simulate", "good.yaml", "s.txt").stdout


@pytest.mark.parametrize("command", ["prove", "simulate", "export --aiger x.aig"])
def test_an_unknown_id_is_a_misuse_with_the_nearest_match(run, nok, command):
    result = run(*command.split(), "good.yaml", "--without", f"{nok}x")
    assert result.exit_code == 2 and f"did you mean {nok}?" in result.stderr


def test_faults(run):
    Path("x.yaml").write_text(
        "{format: 1, station: P, tracks: {1: [{line: A, km: 1},"
        " {signal: S, km: 2, facing: right, kind: block}, {line: B, km: 3}]}}"
    )
    result = run("prove", "x.yaml", "--faults", "--json")
    faults = json.loads(result.stdout)["faults"]
    assert result.exit_code == 0 and sum(faults["counts"].values()) == len(faults["outcomes"]) > 0
    assert f"{faults['counts']['safe failure']} safe failure" in run("prove", "x.yaml", "--faults").stdout


def test_dangerous_faults_are_summed_up_unless_details_are_asked_for(run):
    Path("x.yaml").write_text(
        "{format: 1, station: P, practice: {holding: none}, tracks: {1: [{line: A, km: 1},"
        " {signal: S, km: 2, facing: right, kind: home},"
        " {point: 1, km: 2.1}, {buffer: J1, km: 3}], 2: [{branch: 1}, {buffer: J2, km: 3}]}}"
    )
    summary = run("prove", "x.yaml", "--faults", "-j", "1").stdout.partition("Single faults")[2]
    assert "fails to drop, such as" in summary and "Not known to be accepted: " in summary
    assert len(summary.splitlines()) < 20 and "stick " not in summary
    details = run("prove", "x.yaml", "--faults", "--details", "-j", "1").stdout
    assert 'stick "controlemagneet 1" up' in details
    assert run("prove", "x.yaml", "--details").exit_code == 2


def test_a_certificate_is_written_only_for_a_proved_station(run, nok):
    assert run("export", "good.yaml", "--aiger", "x.aig", "--certificate").exit_code == 0
    assert Path("x.aig").read_bytes().endswith(b" invariant\n")
    result = run("export", "good.yaml", "--aiger", "y.aig", "--certificate", "--without", nok)
    assert result.exit_code == 1 and "not proved" in result.stderr and not Path("y.aig").exists()


def test_export(run, nok):
    assert run("export", "good.yaml", "--aiger", "new/x.aig").exit_code == 0
    model = Path("new/x.aig").read_bytes()
    assert model.startswith(b"aig ") and run("export", "good.yaml", "--aiger", "-").stdout_bytes == model
    assert run("export", "good.yaml", "--aiger", "-", "--without", nok).stdout_bytes != model
    assert run("export", "wrong.yaml", "--aiger", "new/x.aig").exit_code == 1
    assert run("export", "good.yaml", "--aiger", "good.yaml").exit_code == 2
    assert Path("new/x.aig").read_bytes() == model
