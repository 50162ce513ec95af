"""design.json has the contract's shape. The values for the terminus are worked out by hand."""

import json
from pathlib import Path


def test_routes_and_frame(run):
    design = json.loads(run("design", "good.yaml", "--json").stdout)
    routes = {route["name"]: route for route in design["routes"]}
    assert (design["format"], design["station"]) == (1, "Eindhaven")
    assert sorted(routes) == ["A-J1", "A-J2", "C1-A", "C2-A"]
    route = routes["A-J2"]
    assert (route["signal"], route["end"], route["points"], route["flank"]) == (
        "A",
        "J2",
        {"1": "reverse"},
        {},
    )
    assert sorted(route["conflicts"]) == ["A-J1", "C1-A", "C2-A"] and route["atb_code"] is None
    knobs = {knob["field"]: (knob["kind"], knob["works"]) for knob in design["frame"]["knobs"]}
    assert sorted(knobs.values()) == [("point", ["1"]), ("signal", ["A"]), ("signal", ["C1", "C2"])]
    assert knobs[route["field"]] == ("signal", ["A"])
    assert {route["throw"], routes["A-J1"]["throw"]} == {"left", "right"}
    (nok,) = (nok for nok in design["nokken"] if (nok["route"], nok["purpose"]) == ("A-J2", "point"))
    assert (nok["liniaal"], knobs[nok["field"]]) == (route["liniaal"], ("point", ["1"]))


def test_contacts_and_vensters(run):
    design = json.loads(run("design", "good.yaml", "--json").stdout)
    places = [(contact["field"], contact["number"]) for contact in design["contacts"]]
    assert len(set(places)) == len(places)
    assert {contact["circuit"] for contact in design["contacts"] if contact["number"] == 205} == {
        "koppelstroom"
    }
    assert {venster["line"] for venster in design["vensters"]} == {"A"}
    assert all({"name", "current", "normal", "colour"} <= set(venster) for venster in design["vensters"])


def test_shunt_routes_stand_apart(run):
    text = Path("good.yaml").read_text()
    shunt = "    - {signal: R, km: 15.150, facing: right, kind: shunt}\n    - {point: 1,"
    Path("x.yaml").write_text(
        text.replace("    - {point: 1,", shunt) + "movements: [{from: C1, to: A}, {from: R, to: J2}]"
    )
    design = json.loads(run("design", "x.yaml", "--json").stdout)
    assert [(r["name"], r["conflicts"], r["shunt_conflicts"]) for r in design["routes"]] == [
        ("C1-A", [], ["R-J2"])
    ]
    assert [(r["name"], r["conflicts"]) for r in design["shunt_routes"]] == [("R-J2", ["C1-A"])]


def test_text(run):
    rows = [line.split() for line in run("design", "good.yaml").stdout.splitlines()]
    assert [row[4] for row in rows if row[:1] in (["A-J1"], ["A-J2"])] == ["1+", "1-"]


def test_errors_leave_standard_output_empty(run):
    result = run("design", "wrong.yaml", "--json")
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith("wrong.yaml:19:52: error IN7")
