"""Odd but legal stations. The design keeps each hazard off, or it is warned of and printed."""

import pytest

from bench.scenarios import play
from bench.stations import station, warnings

TERMINUS = """
format: 1
station: Kop
lines: {B: {block: A}}
tracks:
  1:
    - {buffer: J1, km: 0.300}
    - {signal: D, km: 0.700, facing: right, kind: starter}
    - {signal: B, km: 1.000, facing: left, kind: home}
    - {line: B, km: 4.000}
"""
LINE_END = "- {line: B, km: 4.000}"

# Track 2 has no starter towards B, so a train from A runs through it.
LOOP = """
format: 1
station: Lus
tracks:
  1:
    - {line: A, km: 0.000}
    - {signal: A, km: 1.000, facing: right, kind: home}
    - {point: 1, km: 1.200}
    - {signal: C1, km: 1.300, facing: left, kind: starter}
    - {signal: D1, km: 1.600, facing: right, kind: starter}
    - {point: 2, km: 1.700}
    - {signal: B, km: 1.900, facing: left, kind: home}
    - {line: B, km: 3.000}
  2:
    - {branch: 1}
    - {signal: C2, km: 1.300, facing: left, kind: starter}
    - {branch: 2}
"""

# Signals 1 and 5 keep their knobs, since each covers a barrier.
BARRIERS_ON_THE_LINE = """
format: 1
station: Baan
atb: inbouw
lines: {A: {block: automatic}, B: {block: automatic}}
tracks:
  1:
    - {line: A, km: 0.000, traffic: in}
    - {signal: 1, km: 1.500, facing: right, kind: block}
    - {barrier: Noord, km: 2.000}
    - {signal: A, km: 3.000, facing: right, kind: home}
    - {signal: D, km: 4.500, facing: right, kind: starter}
    - {signal: 5, km: 6.000, facing: right, kind: block}
    - {barrier: Zuid, km: 6.500}
    - {signal: 7, km: 7.500, facing: right, kind: block}
    - {line: B, km: 9.000, traffic: out}
"""


def outside_the_home_signal(element):
    return station(TERMINUS, LINE_END, f"- {element}\n    {LINE_END}")


def assumed(of, words):
    """The assumptions with these words that the station is proved under."""
    result = of.prove()
    assert result["verdict"] == "proved"
    return [assumption for assumption in result["assumptions"] if words in assumption]


def verdict_without(of, start):
    """The verdict with the contacts bridged whose ids start so."""
    ids = [id for id in of.netlist.edges if id.startswith(start)]
    assert ids
    return of.prove(ids)["verdict"]


@pytest.mark.rule("VE11")
def test_a_shunt_signal_outside_the_home_signal_does_not_clear_against_an_accepted_train():
    shunting = outside_the_home_signal("{signal: R, km: 1.300, facing: right, kind: shunt}")
    play(shunting, 'work "Enkelspoor B"\nsend train from B\nturn R-B to 90 => Enkelspoor')
    play(shunting, 'turn R-B to 90\nwork "Enkelspoor B" => no current')
    assert shunting.prove()["verdict"] == "proved"
    assert verdict_without(shunting, "koppel:R-B:afzetcontact") == "unsafe"


@pytest.mark.rule("VE9")
def test_a_route_through_a_watched_track_waits_for_the_train_that_stands_there():
    loop = station(LOOP, practice={"insulated_tracks": {"2": "seinarmkoppeling"}})
    arrive = "lay B-C2\nturn B-C2 to 90\nrun train B\nturn B-C2 to 0\n"
    play(loop, arrive + "lay A-B\nturn A-B to 90 => koppelstroom")
    assert loop.prove()["verdict"] == "proved"
    assert verdict_without(loop, "koppel:A-B:track_relay") == "unsafe"


@pytest.mark.rule("VE9")
def test_a_route_through_a_track_with_vensters_needs_them_too():
    loop = station(LOOP, apparatus="mechanical", practice={"insulated_tracks": {"2": "vensters"}})
    setting = 'foul track 2\nlay A-B\nturn A-B to 90\nwork "Wisselstr. n. B"\n'
    session = play(loop, setting)
    session.run('work "Van A op sp. 2"')
    play(session, "pull A => Aank. v. A op sp. 2")
    assert loop.prove()["verdict"] == "proved"


@pytest.mark.rule("AT18")
@pytest.mark.parametrize(("signal", "route"), [("1", "1-A"), ("D", "D-5")])
def test_a_block_of_an_automatic_line_is_guarded_though_a_signal_at_its_end_has_a_knob(signal, route):
    line = station(BARRIERS_ON_THE_LINE)
    session = play(line, f"lay 5-7\nturn 5-7 to 90\nlay {route}\nturn {route} to 90")
    play(session, f"train passes {signal}\nexpect blokrelais {route} down\nexpect arm {signal} danger")
    assert line.prove()["verdict"] == "proved"
    assert verdict_without(line, f"koppel:{route}:blokrelais") == "unsafe"


@pytest.mark.rule("SG2")
def test_a_derailer_before_the_home_signal_is_warned_of_and_printed():
    derailing = outside_the_home_signal("{derailer: X, km: 1.300}")
    [warning] = warnings(derailing, "SG2")
    assert "line B reaches X" in warning
    assert assumed(derailing, "before any main signal: B.")


@pytest.mark.rule("OV1")
@pytest.mark.parametrize(("metres", "reaches"), [(250, False), (350, True)])
def test_an_overlap_past_the_opposing_home_signal_is_warned_of_and_printed(metres, reaches):
    """D1 stands 300 m from B."""
    loop = station(LOOP, movements=[{"from": "A", "to": "D1", "overlap": metres}])
    assert any("A-D1 reaches past home signal B" in warning for warning in warnings(loop, "OV1")) == reaches
    assert bool(assumed(loop, "reaches past a home signal: A-D1.")) == reaches


@pytest.mark.rule("OV1")
@pytest.mark.parametrize(("lock", "is_loose"), [("key", False), ("none", True)])
def test_a_trailing_point_that_an_overlap_cannot_lock_is_printed(lock, is_loose):
    by_hand = "point: 2, km: 1.700", f"point: 2, km: 1.700, worked: hand, lock: {lock}"
    loop = station(LOOP, *by_hand, movements=[{"from": "A", "to": "D1", "overlap": 200}])
    assert bool(assumed(loop, "must lie the other way: 2.")) == is_loose


@pytest.mark.rule("CL1")
def test_clearance_is_a_printed_assumption_wherever_there_are_points():
    assert assumed(station(LOOP), "CL1") and not assumed(station(TERMINUS), "CL1")


@pytest.mark.rule("AR4")
def test_an_arm_that_is_clear_for_another_route_does_not_pick_relay_2():
    """A-B and D1-B share their relays, and A-B shares its arm with A-D1."""
    loop = station(LOOP, apparatus="mechanical")
    session = play(loop, 'turn D1-B to 90\nturn A-D1 to 90\nwork "Wisselstr. v. A"\npull A')
    play(session, "expect arm A clear\nexpect R1 n. B up\nexpect R2 n. B down")


def test_a_watched_track_with_a_signal_half_way_is_proved():
    half_way = "- {signal: E, km: 1.450, facing: right, kind: block}\n    - {signal: D1"
    split = station(LOOP, "- {signal: D1", half_way, practice={"insulated_tracks": {"1": "seinarmkoppeling"}})
    assert split.prove()["verdict"] == "proved"


def test_a_shunt_movement_may_read_the_line_code_before_the_distant():
    outside = (
        "- {signal: V, km: 2.500, facing: left, kind: distant}\n"
        "    - {signal: R, km: 3.500, facing: left, kind: shunt}\n    "
    )
    coded = station(TERMINUS, LINE_END, outside + LINE_END, atb="inbouw", lines={"B": {"block": "automatic"}})
    assert coded.prove()["verdict"] == "proved"
