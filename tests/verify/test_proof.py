from dataclasses import replace

import pytest

import stelknop
from bench.scenarios import play
from bench.stations import EXAMPLES, OUTSIDE, station
from stelknop.circuits.elements import Contact
from stelknop.verify.logic.claims import Lemma
from stelknop.verify.logic.conditions import FALSE
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.proof import validate
from stelknop.verify.proof.verdict import prove


def machine(name, *without):
    return assemble(station(name).design, station(name).netlist, without)


@pytest.mark.parametrize(
    "path", [*EXAMPLES.values(), *sorted(OUTSIDE.glob("*.yaml"))], ids=lambda path: path.stem
)
def test_is_proved_with_every_route_worked(path):
    interlocking = stelknop.load(path)
    result = interlocking.prove()
    assert result["verdict"] == "proved", result.get("reason")
    assert result["routes_worked"] == list(interlocking.design.routes)


def parts(name):
    """Each nok, and each contact in a koppelstroom."""
    contacts = (id for id, edge in station(name).netlist.edges.items() if isinstance(edge.element, Contact))
    ids = [nok.id for nok in station(name).design.frame.nokken]
    return [(name, id) for id in ids + [id for id in contacts if id.startswith("koppel:")]]


@pytest.mark.parametrize(("name", "id"), parts("heidehoek") + parts("beekdal") + parts("wolfskuil"))
def test_without_a_part_it_is_unsafe_with_a_replay_or_still_safe(name, id):
    result = station(name).prove([id])
    if result["verdict"] == "unsafe":
        session = station(name).simulate([id])
        statuses = [session.run(line).status for line in result["scenario"].splitlines()]
        assert set(statuses[:-2]) == {"done"} and statuses[-2:] == ["unsafe", "failed"]
        sound = station(name).simulate()
        assert "unsafe" not in [sound.run(line).status for line in result["scenario"].splitlines()]
    else:
        assert {found["verdict"] for found in result["properties"]} == {"proved"}
    if ":point:" in id or id.endswith(":sper") or "controlemagneet" in id:
        assert result["verdict"] == "unsafe"


@pytest.mark.parametrize("name", ["zeehaven", "driesprong", "hoogkamp"])
def test_a_missing_point_nok_is_always_unsafe(name):
    nokken = [nok.id for nok in station(name).design.frame.nokken if nok.purpose == "point"]
    assert {station(name).prove([id])["verdict"] for id in nokken} == {"unsafe"}


@pytest.mark.rule("PR2")
def test_a_wrong_lemma_gives_unknown(monkeypatch):
    sound = machine("heidehoek")
    lemma = Lemma("A stays at danger", sound.shows["arm A"]["danger"], firm=True)
    wrong = replace(sound, lemmas=(*sound.lemmas, lemma))
    proof = prove(wrong)
    assert (proof.verdict, proof.reason.en) == ("unknown", "the lemma 'A stays at danger' does not hold")
    monkeypatch.setattr(validate, "assemble", lambda *_: wrong)
    assert [f.rule for f in station("heidehoek").check() if f.severity == "error"] == ["PR2"]


@pytest.mark.parametrize("firm", [True, False])
@pytest.mark.parametrize("sealed", [True, False])
def test_no_lemma_can_prove_an_unsafe_station(firm, sealed):
    unsafe = machine("heidehoek", "A-D1:point:1")
    for claim in (FALSE, unsafe.shows["arm A"]["danger"], unsafe.shows["route A-D1"]["0"]):
        assert (
            prove(replace(unsafe, lemmas=(*unsafe.lemmas, Lemma("wish", claim, firm, sealed)))).verdict
            != "proved"
        )


@pytest.mark.rule("PR3")
def test_a_frame_that_is_safe_by_being_stuck_is_not_proved():
    """As built, A-D1 locks its point the wrong way, so its arm never clears for that route."""
    stuck = station("heidehoek", frame={"locking": [{"route": "A-D1", "points": {"1": "reverse"}}]})
    result = stuck.prove()
    assert result["verdict"] != "proved" and list(result["routes_stuck"]) == ["A-D1"]
    assert "PR3" in [finding.rule for finding in stuck.check()]


def test_the_noodknop_costs_the_holding_but_not_the_arms():
    survives = {p["name"]: p["survives_noodknop"] for p in station("beekdal").prove()["properties"]}
    assert (survives["arm-locked"], survives["arms-apart"], survives["points-still"]) == (True, True, False)
    play(
        station("heidehoek", lines={"A": {}}),
        """turn A-D1 to 90
        train passes A
        turn A-D1 to 45
        turn A-D1 to 0 => spermagneet 1
        press noodknop 1
        turn A-D1 to 0
        throw 1 reverse !! point 1 moves under or ahead of the train""",
    )


def test_without_route_holding_there_is_one_more_assumption_and_a_warning():
    held, loose = (station("heidehoek", practice={"holding": kind}) for kind in ("rail", "none"))
    (extra,) = set(loose.prove()["assumptions"]) - set(held.prove()["assumptions"])
    assert "operator waits" in extra and loose.prove()["verdict"] == "proved"
    assert ["AR5" in [f.rule for f in of.findings] for of in (held, loose)] == [False, True]
