"""Ordinary stations in which two trains could meet, unless the design sees to it."""

from pathlib import Path

import pytest

from bench.scenarios import offered, play
from bench.stations import example, said, station, warnings

FRAMES = [pytest.param("electric", id="electric"), pytest.param("mechanical", id="levers")]


def case(name, *edits, **keys):
    return station((Path(__file__).parent / "cases" / f"{name}.yaml").read_text(), *edits, **keys)


def contacts(of, start, part):
    """The ids that start so, of the contacts of this part."""
    edges = of.netlist.edges.items()
    ids = [id for id, edge in edges if id.startswith(start) and getattr(edge.element, "part", None) == part]
    assert ids
    return ids


def broken(result):
    return [found["name"] for found in result["properties"] if found["verdict"] == "unsafe"]


def assumes(of, words):
    return any(words in assumption for assumption in of.prove()["assumptions"])


def roll_until(session, course, line):
    """Moves the shortest train that there is, step by step, until this line of a scenario can be done."""
    while not session.run(line).ok:
        assert session.run(f"train clears {course}").ok or session.run(f"train advances {course}").ok


@pytest.mark.parametrize("name", sorted(path.stem for path in (Path(__file__).parent / "cases").iterdir()))
def test_each_case_is_proved(name):
    assert case(name).prove()["verdict"] == "proved"


@pytest.mark.rule("VE11")
def test_a_route_past_the_home_signal_waits_while_a_train_is_accepted():
    setting = 'turn D1-E to 90\nwork "Wisselstr. v. D1"\n'
    play(case("outer-block-signal"), offered("B") + setting + "pull D1 => Blok n. B is blocked")


@pytest.mark.rule("VE11")
def test_no_train_is_accepted_while_a_route_past_the_home_signal_is_set():
    play(case("outer-block-signal"), 'turn D1-E to 90\nwork "Enkelspoor B" => D1-E')


@pytest.mark.rule("VE11")
@pytest.mark.parametrize("block", ["A", "III"])
def test_without_its_vensters_a_shunt_route_past_the_home_signal_is_unsafe(block):
    shunting = "kind: starter", "kind: shunt", "kind: block", "kind: shunt"
    electric = case("outer-block-signal", *shunting, apparatus="electric", lines={"B": {"block": block}})
    assert electric.prove()["verdict"] == "proved"
    result = electric.prove(id for id in electric.netlist.edges if id.startswith("koppel:D1-E:afzetcontact"))
    assert broken(result) in (["arm-unopposed"], ["no-collision"])


@pytest.mark.rule("VE9")
def test_a_watched_track_sees_a_short_train_as_soon_as_its_route_lets_it_go():
    session = play(case("watched-track"), "turn A-D1 to 90\ntrain passes A")
    roll_until(session, "A-D1", "turn A-D1 to 0")
    play(session, "expect track circuit 1 occupied\nturn B-C1 to 90 => koppelstroom")


@pytest.mark.rule("VE9")
def test_the_vensters_of_a_watched_track_are_not_freed_with_a_train_rolling_in():
    admit = 'turn B-C1 to 90\nwork "Wisselstr. v. B"\nwork "Van B op sp. 1"\n'
    session = play(case("watched-vensters"), admit + "pull B\ntrain passes B\nreplace B")
    roll_until(session, "B-C1", "expect venster Wisselstr. v. B free")
    play(session, 'work "Aank. v. B op sp. 1"\nturn B-C1 to 0\nturn B-C1 to 90\nwork "Wisselstr. v. B"')
    session.run('work "Van B op sp. 1"')
    play(session, "pull B => Aank. v. B op sp. 1")


@pytest.mark.rule("AT18")
def test_a_starter_into_an_automatic_block_falls_behind_its_train_and_the_next_one_waits():
    session = play(example("elzenvliet"), "turn D2-104 to 90\ntrain passes D2\nexpect arm D2 danger")
    roll_until(session, "D2-104", "turn D2-104 to 0")
    play(session, "expect train D2-104 in\nthrow 5 reverse\nturn D3-104 to 90 => blokrelais")


@pytest.mark.rule("AT18")
def test_a_starter_does_not_clear_by_itself_when_its_block_is_free_again():
    script = "turn D2-104 to 90\nrun train D2\nexpect train D2-104 gone\nexpect blokrelais D2-104 down"
    play(example("elzenvliet"), script + "\nexpect arm D2 danger")


@pytest.mark.rule("AT18")
def test_a_starter_without_its_blokrelais_is_unsafe():
    small = case("automatic-signal")
    assert broken(small.prove(contacts(small, "koppel:D2-1:", "blokrelais D2-1"))) == ["auto-block"]


def test_an_automatic_signal_that_does_not_see_its_block_is_unsafe():
    small = case("automatic-signal")
    assert broken(small.prove(contacts(small, "atb:HR_1:", "TPR BT"))) == ["auto-block"]


def test_green_before_red_is_unsafe():
    elzenvliet = example("elzenvliet")
    assert broken(elzenvliet.prove(contacts(elzenvliet, "atb:DR_102:", "HR A"))) == ["auto-green"]


@pytest.mark.rule("LK4")
def test_a_key_on_the_open_line_is_held_while_a_train_is_in_its_block():
    session = play(example("veenweg"), "turn D1-1 to 90\ntrain passes D1")
    while not session.run("train enters 1-3").ok:
        play(session, "train advances D1-1")
    play(session, "press button 9\nunlock 9 => TR_BT is open")


@pytest.mark.rule("LK4")
def test_a_key_that_is_out_keeps_the_signals_of_its_block_red():
    play(example("veenweg"), "press button 9\nunlock 9\nexpect signal 1 red\nexpect signal 2 red")


@pytest.mark.rule("LK4")
@pytest.mark.parametrize("apparatus", FRAMES)
@pytest.mark.parametrize("lock", ["key", "grendel"])
def test_a_locked_hand_point_before_the_home_signal_is_held_for_an_accepted_train(apparatus, lock):
    locked = case("approach-hand-point", "lock: none", f"lock: {lock}", apparatus=apparatus)
    assert locked.prove()["verdict"] == "proved"
    assert said(locked, "LK4") == [] and not assumes(locked, "hand points")
    session = play(locked, 'work "Ontbl. A"')
    session.run("press button 9")
    play(session, "expect refused unlock 9")


@pytest.mark.rule("LK4")
def test_a_hand_point_without_a_lock_before_the_home_signal_gets_a_warning_and_an_assumption():
    loose = case("approach-hand-point")
    [warning] = warnings(loose, "LK4")
    assert "hand point 9" in warning and "`lock: key`" in warning
    assert assumes(loose, "hand points on the open line for an approaching train: 9")


@pytest.mark.rule("AT6")
def test_the_code_before_a_signal_700_m_from_a_buffer_lets_the_train_stop():
    """From the line's 100 km/h a train needs about 790 m. Code 180 permits 80 km/h, which takes some 510."""
    assert [offer.code for offer in example("veenweg").design.atb.blocks["2-B"].offers] == [180]


@pytest.mark.rule("OV1")
def test_an_overlap_rests_on_a_printed_promise_and_breaking_it_is_unsafe():
    overlap = case("overlap-released")
    assert assumes(overlap, "No apparatus holds an overlap") and not assumes(example("heidehoek"), "overlap")
    session = play(overlap, "turn A-D1 to 90\ntrain passes A")
    roll_until(session, "A-D1", "turn A-D1 to 0")
    play(session, "expect train A-D1 in\nthrow 2 reverse !! overlap of the train on A-D1")
