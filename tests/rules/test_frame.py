"""The frame (FR1 to FR8)."""

import pytest

from bench.scenarios import play
from bench.stations import station, warnings
from bench.wiring import over

SIDINGS = """
format: 1
station: Drie grendels
practice: {grendelrelais: frame}
tracks:
  1:
    - {line: A, km: 1.0}
    - {signal: A, km: 2.0, facing: right, kind: home}
    - {point: 1, km: 2.1, worked: hand, lock: grendel}
    - {point: 2, km: 2.2, worked: hand, lock: grendel}
    - {point: 3, km: 2.3, worked: hand, lock: grendel}
    - {buffer: J, km: 2.5}
  2: [{branch: 1}, {buffer: J1, km: 2.15}]
  3: [{branch: 2}, {buffer: J2, km: 2.25}]
  4: [{branch: 3}, {buffer: J3, km: 2.35}]
movements: [{from: A, to: J}]
"""

SLIP = """
format: 1
station: Engels wissel
post: {km: 1.7}
tracks:
  1:
    - {line: A, km: 1.0}
    - {signal: A, km: 1.8, facing: right, kind: home}
    - {point: 1A, km: 1.9}
    - {buffer: J1, km: 2.5}
  2: [{buffer: H2, km: 1.8}, {slip: [1B, 2A], km: 2.0}, {buffer: J2, km: 2.5}]
  3: [{buffer: H3, km: 1.8}, {point: 2B, km: 2.1}, {buffer: J3, km: 2.5}]
links: [[1A, 1B], [2A, 2B]]
"""


def knobs(of):
    return [" ".join(sorted(knob.works)) for knob in of.design.frame.knobs]


@pytest.mark.rule("FR1")
def test_home_signals_are_outermost_then_starters_then_points():
    from_the_left = ["A", "C1 C3", "1A 1B", "3", "7", "9A 9B", "D2 D3", "B"]
    assert knobs(station("beekdal")) == from_the_left
    assert knobs(station("beekdal", post={"side": "above"})) == from_the_left[::-1]


@pytest.mark.rule("FR1")
def test_a_lever_frame_has_the_same_order():
    levers = [knob.name for knob in station("wolfskuil").design.frame.knobs if knob.kind != "signal"]
    assert [name[0] for name in levers] == ["A", "C", "C", "1", "2", "D", "D", "B"]


@pytest.mark.rule("FR2")
def test_eight_knobs_take_the_first_type_that_leaves_reserve_fields():
    types = [{"fields": fields, "linialen": 9} for fields in (8, 11, 15)]
    frame = station("beekdal", catalogue={"frame_types": types}).design.frame
    assert (len(frame.knobs), frame.fields, frame.linialen) == (8, 11, 9)
    assert warnings(station("beekdal", catalogue={"frame_types": types[:1]}), "FR2")


@pytest.mark.rule("FR3")
def test_a_knob_has_one_route_a_side_and_its_liniaal_locks_the_points():
    heidehoek = station("heidehoek")
    assert heidehoek.design.frame.knobs[0].routes.keys() == {"left", "right"}
    play(
        heidehoek,
        """
        turn A-D2 to 10   => 1 is not laid reverse
        turn A-D1 to 10
        turn A-D2 to 10   => for its other route
        throw 1 reverse   => A-D1 is set
        turn A-D1 to 0
        throw 1 reverse
        turn A-D2 to 10
        """,
    )


@pytest.mark.rule("FR4")
def test_an_exclusion_is_one_nok_on_the_liniaal_that_one_of_the_two_knobs_moves():
    heidehoek = station("heidehoek")
    frame = heidehoek.design.frame
    (nok,) = (n for n in frame.nokken if n.purpose == "exclusion" and {n.route, n.target} == {"A-D1", "B-C1"})
    mover, other = (frame.settings[route][0].field for route in (nok.route, nok.target))
    assert (nok.liniaal, nok.field) == (frame.liniaal_of[mover], other)
    play(heidehoek, f"turn A-D1 to 10\nturn B-C1 to 10 => {nok.id}")
    play(heidehoek, f"turn B-C1 to 10\nturn A-D1 to 10 => {nok.id}")


@pytest.mark.rule("FR5")
@pytest.mark.parametrize(("first_stop", "stop", "angle"), [(True, "first", 30), (False, "second", 60)])
def test_nok_124_stops_a_knob_that_has_no_koppelstroom(first_stop, stop, angle):
    play(
        station("heidehoek", practice={"first_stop": first_stop}),
        f"""
        stick controlemagneet 1 down
        turn A-D1 to 90   => the {stop} stop of nok 124
        expect route A-D1 {angle}
        mend
        turn A-D1 to 90
        """,
    )


@pytest.mark.rule("FR6")
def test_the_letter_of_the_spernok_says_which_ways_the_knob_turns():
    pins = [{"field": 1, "route": "C1-A", "throw": "left"}, {"field": 2, "route": "B-C1", "throw": "right"}]
    frame = station("oudega", frame={"knobs": pins}).design.frame
    numbers = {nok.field: nok.number for nok in frame.nokken if nok.purpose == "sper"}
    assert (numbers[1], numbers[2], numbers[frame.settings["A-D2"][0].field]) == ("123 A", "123 B", "123 C")


@pytest.mark.rule("FR6")
@pytest.mark.parametrize(
    ("holding", "live", "remark"), [("none", [30, 45], "verkorte voelnokken"), ("rail", [], "")]
)
def test_voelnokken_are_short_where_the_spermagneet_is_live_on_the_way_out(holding, live, remark):
    heidehoek = station("heidehoek", practice={"holding": holding})
    session, angles = heidehoek.simulate(), (10, 20, 30, 45, 60, 90)
    assert [
        a for a in angles if play(session, f"turn A-D1 to {a}").sim.shown("spermagneet 1") == "up"
    ] == live
    assert {nok.remark.nl for nok in heidehoek.design.frame.nokken if nok.purpose == "sper"} == {remark}


@pytest.mark.rule("FR7")
def test_two_grendelrelais_fit_in_reserve_fields_and_three_do_not():
    def in_frame(of):
        return [
            part for id, part in of.netlist.parts.items() if id.startswith("relay grendel") and part.field
        ]

    two = station(SIDINGS, "2.3, worked: hand, lock: grendel", "2.3")
    taken = {knob.field for knob in two.design.frame.knobs if knob.kind != "lock"}
    assert [("111-112" in part.label, part.field in taken) for part in in_frame(two)] == [(True, False)] * 2
    assert not in_frame(station(SIDINGS)) and warnings(station(SIDINGS), "FR7")
    assert not in_frame(station("zeehaven"))  # a separate box is the default


@pytest.mark.rule("FR8")
@pytest.mark.parametrize(("km", "insulated"), [(4.449, ["2"]), (4.450, ["1", "2"]), (4.451, ["1"])])
def test_points_are_insulated_from_250_metres(km, insulated):
    frame = station("heidehoek", post={"km": km}).design.frame  # the points lie at 4.200 and 4.700
    assert [knob.name for knob in frame.knobs if knob.insulated] == insulated


@pytest.mark.rule("FR8")
def test_a_knob_waits_for_the_relays_of_all_its_points_and_never_for_the_rails_themselves():
    slip = station(SLIP)
    assert over(slip, "wisselknopspermagneet 1A/B") == {"point relay 1A", "point relay 1B/2A"}
    assert over(slip, "wisselknopspermagneet 2A/B") == {"point relay 1B/2A", "point relay 2B"}


@pytest.mark.rule("FR8")
def test_an_insulated_point_stays_under_a_train_even_when_its_route_is_given_up():
    play(
        station("heidehoek"),
        """
        work "Enkelspoor A"
        send train from A
        turn A-D1 to 90
        train passes A
        train advances A-D1
        train advances A-D1
        expect point circuit 1 occupied
        press noodknop A-D1
        turn A-D1 to 0
        throw 1 reverse   => wisselknopspermagneet 1 holds the knob
        """,
    )
