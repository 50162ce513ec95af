"""Real layouts from ProRail's sample data, beside ProRail's own tables."""

import json
from functools import cache

import pytest

import stelknop
from bench.stations import OUTSIDE

PRORAIL = OUTSIDE / "prorail"
pytestmark = pytest.mark.skipif(not PRORAIL.exists(), reason="the outside layouts are absent")


@cache
def layout(name):
    return stelknop.load(PRORAIL / f"{name}.yaml")


def table(name):
    return json.loads((PRORAIL / "harlingen-leeuwarden.tables.json").read_text(encoding="utf-8"))[name]


@pytest.mark.parametrize("name", ["harlingen", "leeuwarden"])
def test_it_is_proved_with_few_warnings(name):
    severities = [finding.severity for finding in layout(name).check()]
    assert "error" not in severities and severities.count("warning") <= 25
    assert layout(name).prove()["verdict"] == "proved"


def test_the_line_to_deinum_has_the_published_routes_point_for_point():
    design = layout("harlingen-deinum").design
    signals = design.station.track.signals
    published = {r["name"]: r["points"] for r in table("routes") if {r["start"], r["end"]} <= signals.keys()}
    ours = {name: route.points for name, route in design.routes.items() if route.end.name in signals}
    assert len(published) == 31 and {name: ours.get(name) for name in published} == published


@pytest.mark.parametrize(("keys", "in_use"), [("", 5), (", coupled: false", 6)])
def test_leeuwarden_keeps_the_flank_rules_that_do_not_concern_its_single_slip(keys, in_use):
    """As the file has it, 87A is coupled with half of that slip, and no route can take its branch (RT8)."""
    written = (PRORAIL / "leeuwarden.yaml").read_text(encoding="utf-8")
    routes = stelknop.loads(written.replace("{point: 87B", f"{{point: 87B{keys}")).design.routes.values()
    rules = [rule for rule in table("flank") if "91" not in (rule["point"], rule["needs"])]
    kept = [
        (number, route.locked.get(rule["needs"]) == rule["lying"])
        for number, rule in enumerate(rules)
        for route in routes
        if route.points.get(rule["point"]) == rule["position"]
    ]
    assert len(rules) == 6 and len(dict(kept)) == in_use
    assert [rules[number] for number, is_kept in kept if not is_kept] == []
