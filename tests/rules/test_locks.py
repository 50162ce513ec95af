"""Locks and lamps (LK1 to LK3)."""

import pytest

from bench.scenarios import play
from bench.stations import station
from bench.wiring import all_paths, contacts, fittings, paths


@pytest.mark.rule("LK1")
def test_the_grendelrelais_picks_at_10_degrees_of_any_route_that_needs_it():
    zeehaven = station("zeehaven", "- {from: C1, to: A}", "- {from: C1, to: A}\n  - {from: A, to: J4}")
    feeds = [contacts(path, "knob") for path in paths(station("zeehaven"), "relay grendel 7")]
    assert {(len(feed), feed[0].beugel) for feed in feeds} == {(1, 2)}
    play(
        zeehaven,
        """
        lay A-J1
        expect relay grendel 7 down
        turn A-J1 to 10
        expect relay grendel 7 up
        unlock 7         => magnet grendel 7 holds it
        turn A-J1 to 0
        unlock 7
        turn A-J1 to 45  => first stop
        """,
    )


@pytest.mark.rule("LK2")
@pytest.mark.parametrize("route", ["A-D3", "B-C3"])
def test_the_key_stays_in_for_each_route_that_needs_it_and_stops_that_route_when_out(route):
    play(
        station("beekdal"),
        f"""
        lay {route}
        turn {route} to 10
        unlock 5           => magnet key 5 holds it
        turn {route} to 0
        unlock 5
        expect magnet key 5 up
        turn {route} to 45 => first stop
        lock 5
        turn {route} to 90
        """,
    )


@pytest.mark.rule("LK2")
def test_another_route_leaves_the_key_free():
    play(station("beekdal"), "turn A-D2 to 90\nunlock 5\nthrow 5 reverse\nexpect arm A clear")


@pytest.mark.rule("LK3")
def test_one_fuse_lights_a_whole_picture_and_never_a_signal_with_its_distant():
    lit = {}
    for path in all_paths(station("veldzicht")):
        for lamp in fittings(path, "lamp"):
            lit.setdefault(fittings(path, "fuse")[0].id, set()).add(lamp.label)
    pictures = ["A.1 A.2 D1v", "Av", "B.1 B.2", "Bv", "C1 C2", "D1 D2"]
    assert sorted(" ".join(sorted(lamps)) for lamps in lit.values()) == pictures
