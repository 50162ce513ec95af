"""What a train reads from the circuits as they are designed."""

import re

import pytest

from bench.scenarios import ridden, safely
from bench.stations import STATIONS, designed, example, joint, open_line, signal, source


@pytest.mark.rule("AT11")
def test_a_ride_through_the_station_by_each_track():
    station = example("elzenvliet")
    straight = safely(station, "turn A-D2 to 90; turn D2-104 to 90")
    full = [f"{name} 120 135" for name in ("HT", "IT", "JT", "3T", "KT", "5T", "LT", "MT", "NT", "OT")]
    leaving = ["PT 75 unsupervised", "QT off unsupervised"]
    assert ridden(straight, "A", line=True) == ([*full, *leaving], "the train leaves by line B")

    curved = safely(station, "lay A-D3; turn A-D3 to 90; lay D3-104; turn D3-104 to 90")
    slower = [f"{name} 180 80" for name in ("IT", "JT", "3T", "RT", "5T", "LT", "MT", "NT")]
    assert ridden(curved, "A", line=True)[0] == ["HT 120 135", *slower, "OT 120 135", *leaving]

    sharp = safely(station, "lay B-C0; turn B-C0 to 90")
    readings, end = ridden(sharp, "B", line=True)
    assert (readings, end) == (
        ["GT 120 135", "FT none 40", "ET none 40", "7T none 40"],
        "the train stops at C0",
    )


@pytest.mark.rule("AT4")
def test_the_code_comes_when_the_signal_ahead_clears():
    session = safely(example("elzenvliet"), "turn A-D2 to 90")
    assert ridden(session, "A") == (["JT none 40", "3T none 40", "KT none 40"], "the train stops at D2")
    assert {"cab A-D2 120", "speed A-D2 135"} <= set(session.run("turn D2-104 to 90").changes)
    assert ridden(session, "D2")[0][0] == "5T 120 135"


def test_the_script_in_the_manual_prints_what_its_comments_say():
    manual = (STATIONS.parent / "docs" / "atb.md").read_text(encoding="utf-8")
    session = example("elzenvliet").simulate()
    for line in re.search(r"```\n(.*?)```", manual, re.S)[1].splitlines():
        reply = session.run(line)
        assert reply.ok and set(re.findall(r"(?:head|cab|speed) \S+ \w+", line.partition("#")[2])) <= set(
            reply.changes
        )


def test_a_run_and_a_ride_print_the_cab():
    session = safely(example("elzenvliet"), "lay A-D3; turn A-D3 to 90; lay D3-104; turn D3-104 to 90")
    assert "km 32.255 A-D3 3T code 180 80 km/h" in " ".join(session.run("run train A").message.split())
    assert session.run("ride past D3").message.endswith("unsupervised\nthe train leaves by line B")
    assert session.run("ride from Z").status == "error"


def test_the_simulator_tells_the_cab_signal_at_each_step():
    session = example("elzenvliet").simulate()
    assert {"head v.A HT", "cab v.A 120", "speed v.A 135"} <= set(session.run("train enters v.A").changes)
    changes = session.run("train enters 102-A").changes
    assert {"signal 102 red", "head 102-A IT", "cab 102-A none", "speed 102-A 40"} <= set(changes)


@pytest.mark.rule("AT4")
def test_yellow_gives_120_red_nothing_and_a_following_train_nothing():
    station = open_line(signal("1", 1.5), joint(1.5, "XT"), joint(2.0, "YT"), signal("3", 3.0))
    safely(
        station,
        "occupy line B; expect signal 3 yellow; expect signal 1 green; expect code XT none;"
        "train enters v.A; train enters 1-3; train clears v.A; expect code XT 120; expect code YT none;"
        "train advances 1-3; expect cab 1-3 120; expect section circuit XT occupied; expect code XT none;"
        "train clears 1-3; train enters 3-B; train clears 1-3; expect cab 3-B none; expect signal 1 yellow;"
        "train enters v.A; expect cab v.A 120; train enters 1-3; expect cab 1-3 none",
    )


@pytest.mark.rule("AT1")
def test_atb_is_switched_on_before_the_distant_and_off_at_the_line_end():
    station = open_line(signal("Av", 1.5, kind="distant"), signal("A", 3.0, kind="home"), block="none")
    session = station.simulate()
    assert ridden(session, "A", line=True) == (
        ["AT 120 135", "BT 120 135", "CT none 40"],
        "the train stops at A",
    )
    session.run("turn A-B to 90")
    assert ridden(session, "A")[0] == ["DT 120 135", "ET 75 unsupervised"]


@pytest.mark.rule("AT2", "AT7")
def test_a_single_line_is_coded_both_ways():
    session = safely(example("veenweg"), "turn D1-1 to 90")
    line = ["BT", "CT", "DT", "9T", "ET", "FT", "GT", "HT"]
    assert ridden(session, "D1")[0] == [f"{name} 120 135" for name in ("1T", *line)]
    assert session.run("turn D1-1 to 0").ok and session.run("turn B-J1 to 90").ok
    # From 100 km/h no train stops in the 700 m from B to the buffer, so the block before B gives 80 (AT6).
    far, near = ["HT", "GT", "FT", "ET"], ["9T", "DT", "CT", "BT"]
    inward = [*(f"{name} 120 135" for name in far), *(f"{name} 180 80" for name in near), "1T none 40"]
    assert ridden(session, "B", line=True)[0] == inward


@pytest.mark.rule("AT11")
def test_a_piloted_train_gets_no_code():
    """It drops the track relay with no route set, though the points lie right and the next signal is off."""
    safely(
        example("elzenvliet"),
        "turn D2-104 to 90; stick TR JT down; expect code JT none; turn A-D2 to 30; expect code JT none;"
        "turn A-D2 to 45; expect code JT 120",
    )


@pytest.mark.rule("AT15")
def test_a_short_section_is_coded_before_the_train_is_in_it():
    station = open_line(signal("1", 1.5), joint(2.0, "XT"), joint(2.1, "YT"), signal("3", 4.0))
    safely(
        station,
        "train enters v.A; expect code XT none; train enters 1-3; expect TR XT up; expect code XT 120;"
        "train advances 1-3; expect code XT 120; expect code YT none",
    )


@pytest.mark.rule("AT13")
def test_the_scr_follows_the_direction():
    both_ways = signal("2", 1.5, "left"), signal("1", 1.5), signal("4", 4.0, "left"), signal("3", 4.0)
    station = open_line(*both_ways, joint(2.0, "XT"), joint(2.1, "YT"), both=True)
    safely(station, "train enters v.A; train enters 1-3; expect SCR XT up; expect code XT 120")
    leftwards = "train enters v.B; train enters 4-2"
    safely(station, f"{leftwards}; expect SCR XT down; expect code XT 120")
    safely(station, f"stick SCR XT up; {leftwards}; expect code XT none")


@pytest.mark.rule("AT12")
def test_the_vr_gives_the_converter_to_the_track_whose_signal_is_off():
    standing = "stick TR KT down; turn A-D2 to 45; expect VR KT up; turn D2-104 to 90; expect VR RT up"
    safely(example("elzenvliet"), f"{standing}; expect VR KT down; expect code KT 120")
    safely(example("elzenvliet"), f"stick VR KT up; {standing}; expect code KT none")


@pytest.mark.rule("AT6")
def test_the_code_goes_before_a_buffer_that_is_too_near():
    """B-J1 is 700 m long. That will do at 50 km/h, and not at 100."""
    station = designed(source("veenweg") | {"coding": {"speed": 100}})
    readings, _ = ridden(safely(station, "turn B-J1 to 90"), "B", line=True)
    assert readings[3:5] == ["ET 120 135", "9T none 40"]
