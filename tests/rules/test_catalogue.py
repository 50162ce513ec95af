"""The catalogue is whole, every rule in it has a test, and `explain`, SARIF and the manual draw on it."""

import ast
import json
import re
import runpy
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from click.testing import CliRunner

import stelknop
from bench.stations import EXAMPLES
from stelknop_cli.main import main

ROOT = Path(__file__).parents[2]
RULES = {rule.id: rule for rule in stelknop.explain()}
FROM_THE_TEXTS = (
    "FR8 CT5 KS6 MS3 SP3 VM1 DT4 LK3 AR7 DP5 EL5 PO1 VE10 JU4 GV8 AT17 CO3"  # the last of each series
)


def nodes(*folders):
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


@cache
def marks():
    """The ids of each `pytest.mark.rule(...)`. The files are parsed, so that a partial run sees them all."""
    calls = (node for node in nodes("tests") if isinstance(node, ast.Call))
    ours = (call for call in calls if isinstance(call.func, ast.Attribute) and call.func.attr == "rule")
    return [tuple(map(ast.literal_eval, call.args)) for call in ours]


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def test_every_id_that_the_source_can_report_is_in_the_catalogue():
    texts = {node.value for node in nodes("library", "cli") if isinstance(node, ast.Constant)}
    ids = {text for text in texts if isinstance(text, str) and re.fullmatch("[A-Z]{2}[0-9]{1,2}", text)}
    assert {"IN7", "DP2", "PR1"} <= ids and sorted(ids - RULES.keys()) == []


def test_the_rules_of_the_texts_are_all_there_and_no_other_claims_a_source():
    documented = [id for id, rule in RULES.items() if "documented" in rule.parts]
    counts = Counter(id[:2] for id in documented)
    assert documented == [f"{letters}{n}" for letters, count in counts.items() for n in range(1, count + 1)]
    assert [f"{letters}{count}" for letters, count in counts.items()] == FROM_THE_TEXTS.split()
    assert [id for id, rule in RULES.items() if rule.source] == documented
    assert {tuple(rule.parts) for rule in RULES.values() if not rule.source} == {("convention",)}


def test_every_rule_has_a_test_of_its_own():
    assert [id for id in RULES if (id,) not in marks()] == []


def test_every_mark_names_a_rule():
    assert sorted({id for ids in marks() for id in ids} - RULES.keys()) == []


def test_the_page_of_rules_is_in_step():
    maker = runpy.run_path(str(ROOT / "docs" / "make_rules.py"))
    assert maker["PAGE"].read_text(encoding="utf-8") == maker["page"](), "run python docs/make_rules.py"


@pytest.mark.parametrize("typed", ["AR4", "ar4"])
def test_explain_prints_each_part_of_a_rule_and_its_source(typed):
    result = run("explain", typed)
    assert result.exit_code == 0 and result.stdout.startswith("AR4: ")
    parts = re.findall(r"^  (\w+)", result.stdout, re.M)
    assert parts == ["documented", "reconstructed", "convention", "source"]
    assert "II A, Tempodwang" in " ".join(result.stdout.split())


def test_explain_lists_every_rule():
    assert re.findall(r"^  (\w+)", run("explain").stdout, re.M) == list(RULES)


@pytest.mark.parametrize(
    ("typed", "hint"),
    [("KS 4", "mean KS4?"), ("ve 4", "mean VE4?"), ("Clearance", "mean CL1?"), ("", "one of FR1")],
)
def test_an_unknown_rule_is_a_misuse_that_names_the_nearest(typed, hint):
    result = run("explain", typed)
    assert (result.exit_code, result.stdout) == (2, "") and hint in result.stderr


def test_sarif_describes_the_rules_that_it_reports():
    log = json.loads(run("check", str(EXAMPLES["oudega"]), "--no-prove", "--format", "sarif").stdout)
    described = {rule["id"]: rule for rule in log["runs"][0]["tool"]["driver"]["rules"]}
    assert described["DP2"]["shortDescription"]["text"] == RULES["DP2"].title
    assert "Verouderde uitvoering" in " ".join(described["DP2"]["help"]["text"].split())


def test_what_stelknop_itself_does_is_never_called_documented():
    own_doing = re.compile(r"`|\b(warning|error|default)\b")
    assert [id for id, rule in RULES.items() if own_doing.search(rule.parts.get("documented", ""))] == []


@pytest.mark.parametrize(("id", "words"), [("MS1", "136 V"), ("FR3", "cut")])
def test_what_the_texts_do_not_say_is_convention(id, words):
    assert [grade for grade, text in RULES[id].parts.items() if words in text] == ["convention"]
