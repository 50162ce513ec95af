"""Which routes a station gets, what it is told about them, and how its file chooses others."""

import pytest

from bench.stations import errors, said, station, warnings
from design.layouts import AUTOMATIC, TRAP, YARD

# The dead end behind point 3 has nothing to keep its wagons in.
OPEN_SIDING = """
format: 1
station: Open
tracks:
  1:
    - {line: A, km: 1.0}
    - {signal: A, km: 1.5, facing: right, kind: home}
    - {point: 1, km: 1.7}
    - {point: 3, km: 1.75}
    - {signal: C1, km: 1.85, facing: left, kind: starter}
    - {buffer: J1, km: 2.2}
  2: [{branch: 3}, {buffer: Stomp, km: 2.0}]
  3: [{branch: 1}, {signal: C2, km: 1.85, facing: left, kind: starter}, {buffer: J2, km: 2.2}]
sidings: [2]
"""


def names(of):
    return list(of.design.routes)


def leaving_out(*entries):
    return {"except": list(entries)}


@pytest.mark.rule("RT7")
def test_a_route_into_a_trap_stub_is_kept_with_one_warning_that_gives_the_cure():
    trap = station(TRAP)
    [finding] = trap.findings
    assert "C-Vang" in names(trap) and finding.rule == "RT7"
    assert finding.message.endswith("C-Vang; leave them out with `sidings: [Vang]`")
    cured = station(TRAP, sidings=["Vang"])
    assert names(cured) == ["A-B", "A-J2", "B-A", "C-A"] and not cured.findings


@pytest.mark.rule("RT7")
def test_routes_over_a_derailer_into_the_sheds_get_one_warning():
    locked = station("dalhoven", "lock: none", "lock: key", sidings=[])
    [warning] = warnings(locked, "RT7")
    assert warning.endswith("`sidings: [4, losweg, loods 1, loods 2]`")
    assert len(names(locked)) > 18 and said(locked, "FL1") == []


def test_a_route_may_start_on_a_siding_and_a_movement_may_enter_one():
    assert names(station(TRAP, sidings=["2"])) == ["A-B", "B-A", "C-A"]
    assert names(station(TRAP, sidings=["2"], movements=[{"from": "A", "to": "J2"}])) == ["A-J2"]


def test_shunt_routes_use_the_sidings():
    shunt = station(TRAP, "kind: starter", "kind: shunt", sidings=["2"])
    assert "C-Vang" in names(shunt)


@pytest.mark.parametrize(
    ("entry", "left"),
    [
        ({"from": "C", "to": "Vang"}, ["A-B", "A-J2", "B-A", "C-A"]),
        ({"to": ["Vang", "J2"]}, ["A-B", "B-A", "C-A"]),
        ({"from": "C"}, ["A-B", "A-J2", "B-A"]),
    ],
)
def test_except_leaves_default_routes_out(entry, left):
    assert names(station(TRAP, **leaving_out(entry))) == left


@pytest.mark.rule("RT6")
def test_sidings_and_exceptions_must_exist():
    assert errors(TRAP, sidings=["Vangg"])["RT6"] == "there is no track or buffer Vangg; did you mean Vang?"
    assert "there is no main or shunt signal X" in errors(TRAP, **leaving_out({"from": "X"}))["RT6"]
    assert "names no route" in errors(TRAP, **leaving_out({}))["RT6"]
    [idle] = warnings(station(TRAP, **leaving_out({"from": "B", "to": "J2"})), "RT6")
    assert "leaves nothing out" in idle


@pytest.mark.rule("RT5")
def test_default_routes_keep_off_loose_hand_points_with_one_note():
    yard = station(YARD)
    [note] = said(yard, "RT5")
    assert names(yard) == ["A-B", "B-A", "C-A"] and note.startswith("note: ") and "none over 91" in note
    assert said(station(YARD, sidings=["2"]), "RT5") == []


@pytest.mark.rule("RT5")
def test_listed_routes_over_one_loose_point_get_one_error():
    found = errors(YARD, movements=[{"from": "A", "to": ["J2", "J3", "J4"]}])
    assert found["RT5"].startswith("routes A-J2, A-J3, A-J4 run over 91,")


@pytest.mark.rule("RT1")
def test_a_main_signal_that_is_left_with_no_route_gets_a_warning():
    [warning] = warnings(station(TRAP, **leaving_out({"from": "C"})), "RT1")
    assert warning.startswith("no route starts at signal C, so it stays at danger")
    [warning] = warnings(station(TRAP, movements=[{"from": "A", "to": "B"}]), "RT1")
    assert warning.startswith("no route starts at signals B, C, so they stay at danger")


@pytest.mark.rule("RT4")
def test_a_buffer_and_a_line_may_share_a_name():
    shared = station(TRAP, "buffer: J2", "buffer: B", "signal: B", "signal: S", sidings=["Vang"])
    assert names(shared) == ["A-B", "A-B sp. 2", "S-A", "C-A"]
    assert shared.prove()["verdict"] == "proved"


@pytest.mark.rule("RT3")
def test_track_chooses_between_the_two_sides_of_a_loop():
    found = station("klein-eindhuizen").design.routes
    assert len(found) == 4
    assert found["A naar 1"].points == {"1": "normal", "3": "normal"}
    assert found["A naar 2"].points == {"1": "reverse", "2": "normal", "3": "reverse"}
    wrong = errors("klein-eindhuizen", movements=[{"from": "A", "to": "J1", "track": "3"}])
    assert wrong["RT2"] == "no path from A to J1 runs along track 3; correct `track`"


def test_a_list_of_ends_shares_the_overlap_and_cannot_share_a_name():
    both = {"from": "A", "to": ["D1", "D2"], "overlap": 100}
    listed = station("heidehoek", movements=[both])
    assert [route.flank for route in listed.design.routes.values()] == [{"2": "normal"}, {"2": "reverse"}]
    assert "overlap-kept" in str(listed.prove()["properties"])
    assert "one `name`" in errors("heidehoek", movements=[both | {"name": "binnen"}])["RT2"]


@pytest.mark.rule("FL1")
def test_an_open_siding_gets_one_warning_at_the_leg_where_the_derailer_belongs():
    """A-J2 meets it at point 1, but a derailer there would lie in the way of A-J1."""
    [finding] = station(OPEN_SIDING).findings
    assert finding.message == (
        "routes A-J1, A-J2, C1-A, C2-A have no flank protection against vehicles on track 2, to the right "
        "of 3; put a derailer or a signal that faces left there"
    )
    assert not station(OPEN_SIDING, "{branch: 3},", "{branch: 3}, {derailer: S3, km: 1.8},").findings


@pytest.mark.rule("FL1")
def test_a_dead_end_is_a_trap_stub_up_to_fifty_metres():
    assert said(station(OPEN_SIDING, "Stomp, km: 2.0", "Stomp, km: 1.8"), "FL1") == []
    assert len(said(station(OPEN_SIDING, "Stomp, km: 2.0", "Stomp, km: 1.801"), "FL1")) == 1


@pytest.mark.rule("SG3")
def test_an_automatic_signal_without_atb_is_worked_from_the_frame_with_a_warning():
    plain = station(AUTOMATIC)
    [warning] = warnings(plain, "SG3")
    assert "501-A" in names(plain) and "block signals (501) are worked from the frame" in warning
    with_atb = station(AUTOMATIC, atb="inbouw")
    assert "501-A" not in names(with_atb) and said(with_atb, "SG3") == []
