"""Ways in which an unsafe station could pass as `proved`. Harm is stated here anew, from the track alone."""

from dataclasses import replace
from itertools import combinations

import pytest

import stelknop
from bench.scenarios import play
from bench.stations import station
from bench.wiring import rewired
from generate import generate, text
from stelknop.circuits import names
from stelknop.circuits.elements import Contact
from stelknop.circuits.wire import wire
from stelknop.station.elements import Derailer
from stelknop.verify.logic.commands import Verb
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.proof.decide import decide

SHUNT = "C2, km: 4.280, facing: left, kind: shunt"
THROWN_UNDER_IT = "throw 1 reverse !! point 1 moves under or ahead of the train on A-M"
JUNCTION = """
format: 1
station: Vork
lines: {L: {}, M: {}, N: {}}
tracks:
  1:
    - {line: L, km: 1.0, traffic: in}
    - {signal: A, km: 2.0, facing: right, kind: home}
    - {point: 1, km: 2.1}
    - {line: M, km: 3.0, traffic: out}
  2:
    - {branch: 1}
    - {line: N, km: 3.0, traffic: out}
"""


def broken(result):
    return [found["name"] for found in result["properties"] if found["verdict"] == "unsafe"]


def assert_points_are_not_held(result):
    """A route that is let go too early can also be set again, so the harm found first may be a collision."""
    assert broken(result) in (["points-still"], ["no-collision"])
    assert "points-still" not in [p["name"] for p in result["properties"] if p["verdict"] == "proved"]


def with_rail_at(of, route, spot):
    """The station with this route's rail moved, and wired again."""
    design, old = of.design, of.design.set_of[route].rails[route]
    new = replace(old, spots=frozenset({spot}))
    relay_sets = (
        replace(relays, rails={name: new if rail == old else rail for name, rail in relays.rails.items()})
        for relays in design.relay_sets
    )
    detectors = (new if detector == old else detector for detector in design.detectors)
    design = replace(design, relay_sets=tuple(relay_sets), detectors=tuple(detectors))
    return replace(of, design=design, netlist=wire(design))


@pytest.mark.rule("AR5")
@pytest.mark.parametrize("apparatus", [{}, {"apparatus": "mechanical"}], ids=["electric", "levers"])
def test_a_rail_short_of_the_last_point_does_not_hold_the_route(apparatus):
    sound = station(JUNCTION, **apparatus)
    spots = sound.design.routes["A-M"].spots
    point = spots.index(sound.design.station.track.movable_spots["1"])
    assert with_rail_at(sound, "A-M", spots[point + 2]).prove()["verdict"] == "proved"
    short = with_rail_at(sound, "A-M", spots[point - 2])
    assert_points_are_not_held(short.prove())
    pull, put_back = ('work "Wisselstr. n. M"\npull A', "replace A") if apparatus else ("", "")
    past_the_rail = "train passes A\n" + 2 * "train advances A-M\n" + 2 * "train clears A-M\n"
    play(short, f"turn A-M to 90\n{pull}\n{past_the_rail}{put_back}\nturn A-M to 0\n{THROWN_UNDER_IT}")


@pytest.mark.rule("FR8")
def test_relay_1_in_the_sperstroom_is_spared_only_by_insulated_points():
    """Without its contact the route is let go when the head is on the rail and the tail on the point."""
    assert station("heidehoek").prove(["sper:C1-A/C2-A:R1_n./v._A"])["verdict"] == "proved"
    near = station(JUNCTION, post={"name": "T", "km": "2.1"})
    contact = "sper:A-M/A-N:R1_n._M"
    assert_points_are_not_held(near.prove([contact]))
    on_the_rail = "turn A-M to 90\ntrain passes A\ntrain advances A-M"
    play(near.simulate([contact]), f"{on_the_rail}\nturn A-M to 0\n{THROWN_UNDER_IT}")


def test_a_short_train_between_two_insulated_points_is_on_neither():
    play(
        station("beekdal"),
        """
        work "Ontbl. in B"
        turn D2-B to 90
        train passes D2
        train advances D2-B
        train clears D2-B
        expect point circuit 7 occupied
        train clears D2-B
        expect point circuit 7 clear
        expect point circuit 9A clear
        expect train D2-B running
        """,
    )


def test_an_arm_that_clears_over_open_barriers_is_unsafe():
    assert broken(station("veldzicht").prove(["overweg:Dorpsstraat:barrier_Dorpsstraat"])) == ["barriers"]


def test_barriers_are_proved_at_a_lever_frame_too():
    crossing = "- {point: 1,", "- {barrier: Weg, km: 2.05}\n    - {point: 1,"
    result = station(JUNCTION, *crossing, apparatus="mechanical").prove()
    assert result["verdict"] == "proved" and "barriers" in [found["name"] for found in result["properties"]]


@pytest.mark.rule("DT1")
def test_a_distant_in_dubbele_trekking_must_not_clear_for_the_loop():
    """With one arm for both tracks, only the knob's contact tells that the train is sent towards D1."""
    one_arm = station("veldzicht", "home, arms: bracket", "home")
    assert one_arm.prove()["verdict"] == "proved"
    result = one_arm.prove(["trekking:D1v:A-D1@90"])
    assert broken(result) == ["distant"] and "A-D2" in result["reason"]


def test_a_distant_whose_two_arms_are_wired_crosswise_is_unsafe():
    sound = station("oudega")
    other = {"arm Av.1": "arm Av.2", "arm Av.2": "arm Av.1"}
    ids = [id for id, edge in sound.netlist.edges.items() if getattr(edge.element, "part", "") in other]
    crossed = rewired(sound, dict.fromkeys(ids, lambda e: (replace(e, part=other[e.part]),)))
    result = crossed.prove()
    assert broken(result) in (["distant"], ["high-arm"])
    assert "distant" not in [p["name"] for p in result["properties"] if p["verdict"] == "proved"]


@pytest.mark.parametrize(
    ("words", "rests_on_it", "does_not"),
    [
        ("wires of a lever frame", lambda: station("hoogkamp"), "heidehoek"),
        ("wholly in before it leaves", lambda: station("doorwerf"), "hoogkamp"),
        ("without a handelsper", lambda: station("driesprong"), "hoogkamp"),
        (
            "stops short of the block",
            lambda: station("heidehoek", "C2, km: 4.280, facing: left, kind: starter", SHUNT),
            "zeehaven",
        ),
    ],
)
def test_what_the_model_leaves_out_is_printed(words, rests_on_it, does_not):
    assert any(words in assumption for assumption in rests_on_it().prove()["assumptions"])
    assert not any(words in assumption for assumption in station(does_not).prove()["assumptions"])


def followed(design, route):
    """The track and the points that a train passes when the blades lie for this route."""
    track, spots, points = design.station.track, set(), set()
    at = track.signal_spots[route.signal.name]
    while True:
        steps = track.steps(at, route.way)
        step = steps[route.points[track[at].name] == "reverse"] if steps[1:] else steps[0]
        spots.update(step.over)
        at = step.to
        if track[at] is route.end:
            return spots, points
        spots.add(track.shared(at))
        if track[at].name in track.movables and track.movable_spots[track[at].name] == at:
            points.add(track[at].name)
        lie = "reverse" if isinstance(track[at], Derailer) else step.enters
        assert lie is None or route.points[track[at].name] == lie


@pytest.mark.parametrize("seed", range(12))
def test_every_point_passed_and_every_pair_that_shares_track_has_a_case(seed):
    of = stelknop.loads(text(generate(seed)))
    cases = {prop.name: prop.cases for prop in assemble(of.design, of.netlist).properties}
    ways = {name: followed(of.design, route) for name, route in of.design.routes.items()}
    sharing = {frozenset((a, b)) for a, b in combinations(ways, 2) if ways[a][0] & ways[b][0]}
    parties = [[party.name for party in case.parties if party.name in ways] for case in cases["no-collision"]]
    assert {frozenset(pair) for names in parties for pair in combinations(set(names), 2)} == sharing
    assert {case.says.en for case in cases["points-still"]} == {
        f"point {point} moves under or ahead of the train on {name}"
        for name, (_, points) in ways.items()
        for point in points
    }


def harmed(machine):
    """Visits every state of the junction, with the relays in every order, and no lemma or solver."""
    shows = machine.shows
    relays = [event for event in machine.events if event.actor == "relay"]
    others = [event for event in machine.events if event.actor in ("operator", "train", "blades")]
    seen, todo = {machine.start}, [machine.start]
    while todo:
        state = todo.pop()
        lies = {lie: holds.holds(state) for lie, holds in shows[names.blades("1")].items()}
        for route, lie in (("A-M", "normal"), ("A-N", "reverse")):
            if shows[f"train {route}"]["running"].holds(state) and not lies[lie]:
                return True
        due = [event for event in relays if event.guard.holds(state)]
        possible = due or [event for event in others if event.guard.holds(state)]
        loose = lies["moving"] or any(event.command.verb is Verb.THROW for event in possible)
        if not due and loose and shows["arm A"]["clear"].holds(state):
            return True
        fresh = {event.after(state) for event in possible} - seen
        seen |= fresh
        todo += fresh
    return False


@pytest.mark.parametrize("apparatus", [{}, {"apparatus": "mechanical"}], ids=["electric", "levers"])
def test_the_verdict_on_each_mutant_is_that_of_an_exhaustive_search(apparatus):
    of = station(JUNCTION, **apparatus)
    contacts = [id for id, edge in of.netlist.edges.items() if isinstance(edge.element, Contact)]
    verdicts = set()
    for id in [nok.id for nok in of.design.frame.nokken] + contacts:
        machine = assemble(of.design, of.netlist, [id])
        outcome, scenario = decide(machine)
        proved = len(outcome.proved) == len(machine.properties)
        assert proved != harmed(machine) and not (proved and scenario), id
        verdicts.add(proved)
    assert verdicts == {True, False}
