"""Sections, feeds and track equipment."""

import pytest

import stelknop
from bench.stations import designed, example, joint, open_line, said, signal, source
from generate import generate, mirrored
from stelknop.station.elements import Way


def short_sections(*kms, rails="single", **keys):
    """Sections XT, YT and so on, which start at these places, between two signals."""
    joints = [joint(km, f"{letter}T") for km, letter in zip(kms, "XYZW", strict=False)]
    sections = {j["section"]: {"rails": rails} for j in joints[:-1]}
    return open_line(signal("1", 1.5), *joints, signal("3", 4.0), coding={"sections": sections}, **keys)


def two_way(*elements, **keys):
    ends = signal("2", 1.5, "left"), signal("1", 1.5), signal("4", 4.0, "left"), signal("3", 4.0)
    return open_line(*ends, *elements, both=True, **keys)


def codes(station):
    return {route["name"]: route["atb_code"] for route in station.as_json()["routes"]}


@pytest.mark.rule("AT11")
def test_atb_code_is_the_highest_that_the_points_allow():
    straight, fifteen, nine = ("B-C1", "C1-101", "A-D2", "D2-104"), ("A-D3", "D3-104"), ("B-C0", "C0-101")
    expected = dict.fromkeys(straight, 120) | dict.fromkeys(fifteen, 180) | dict.fromkeys(nine)
    assert codes(example("elzenvliet")) == expected
    assert codes(designed(mirrored(source("elzenvliet")))) == expected
    assert set(codes(example("heidehoek")).values()) == {None}


@pytest.mark.rule("AT11")
def test_of_two_curved_points_the_sharper_decides():
    station = source("beekdal") | {"atb": "inbouw"}
    for element in (element for run in station["tracks"].values() for element in run if "point" in element):
        element["angle"] = "1:15" if element["point"].endswith("A") else "1:9"
    for route in designed(station).as_json()["routes"]:
        curved = [point for point, lie in route["points"].items() if lie == "reverse"]
        assert route["atb_code"] == (
            120 if not curved else 180 if all(p.endswith("A") for p in curved) else None
        )


@pytest.mark.rule("AT1")
@pytest.mark.parametrize(
    ("table", "speed", "code", "permits"),
    [("1966", 140, 120, 135), ("today", 130, 120, 130), ("today", 140, 96, 140)],
)
def test_the_code_tables(table, speed, code, permits):
    plan = open_line(signal("1", 2.0), speed=speed, coding={"table": table}).design.atb
    assert (plan.top, plan.permits(code)) == (code, permits)
    assert [plan.permits(code) for code in (180, 220, None)] == [80, 60, 40]


@pytest.mark.rule("AT1")
def test_what_leaves_no_room_to_switch_on_or_off_is_reported():
    near = open_line(signal("Av", 0.2, kind="distant"), signal("A", 1.5, kind="home"), end=1.8, block="none")
    assert [message.split(";")[0] for message in said(near, "AT1")] == [
        "warning: switch-on section AT is 200 m long, and 120 km/h calls for 267 m",  # 8 s
        "warning: switch-off section CT is 300 m long, and 120 km/h calls for 400 m",  # 12 s
    ]
    (note,) = said(open_line(signal("A", 1.2, kind="home"), block="none"), "AT1")
    assert "switches ATB on only while that signal is off" in note


@pytest.mark.rule("AT2")
def test_feeds_lie_at_the_far_end_for_each_direction():
    def feeds(station):
        return {(feed.end.way, feed.x) for feed in station.design.atb.feeds_of("XT")}

    joints = joint(2.0, "XT"), joint(3.0, "YT")
    assert feeds(open_line(signal("1", 1.5), *joints, signal("3", 4.0))) == {(Way.RIGHT, 3000)}
    assert feeds(two_way(*joints)) == {(Way.RIGHT, 3000), (Way.LEFT, 2000)}


@pytest.mark.rule("AT3")
def test_a_cr_is_named_after_both_its_sections():
    station = two_way(joint(2.0, "PT"), joint(3.0, "QT"))
    coils = {part.id: part.label for part in station.netlist.parts.values() if part.id.startswith("CR P/Q")}
    assert coils == {"CR P/Q PT": "P/Q-CR →", "CR P/Q QT": "P/Q-CR ←"}


@pytest.mark.rule("AT12")
@pytest.mark.parametrize(("build", "volts", "ohms"), [("inbouw", 10, 1.0), ("nieuwbouw", 15, 1.5)])
def test_point_sections_get_10_amperes(build, volts, ohms):
    plan = designed(source("elzenvliet") | {"atb": build}).design.atb
    for fitted in (plan.equipment[name] for name in ("1T", "3T", "5T", "7T")):
        assert (fitted.rails, fitted.volts, fitted.feed_area) == ("single", volts, 2.5)
        assert fitted.ohms <= ohms and fitted.amps >= 10
        assert build == "nieuwbouw" or fitted.volts * fitted.amps <= 110
    assert bool(plan.converters) == (build == "inbouw")


def with_feed(metres):
    return designed(source("elzenvliet") | {"coding": {"sections": {"3T": {"feed": metres}}}})


@pytest.mark.rule("AT12")
def test_a_long_feed_cable_is_thickened_and_then_reported():
    """60 m has 0.84 Ω in 2.5 mm² and 0.35 Ω in 6 mm²; 200 m has 1.17 Ω even then."""
    assert (with_feed(60).design.atb.equipment["3T"].feed_area, said(with_feed(60), "AT12")) == (6, [])
    (warning,) = said(with_feed(200), "AT12")
    assert "3T has 1.71 Ω, so 10 V gives 5.9 A" in warning and "three times the ripple" in warning


@pytest.mark.rule("AT12")
def test_only_sections_that_are_never_coded_together_share_a_converter():
    """KT and RT lie before the starters D2 and D3, whose routes conflict."""
    shared = [sections for sections in example("elzenvliet").design.atb.converters.values() if sections[1:]]
    assert shared == [["KT", "RT"]]


@pytest.mark.rule("AT12", "AT15")
def test_short_single_rail_sections_in_a_row():
    inbouw = short_sections(2.0, 2.12, 2.24).design.atb.equipment
    assert inbouw["XT"].converter != inbouw["YT"].converter
    assert [(inbouw[name].extra_joints, inbouw[name].local_75) for name in ("XT", "YT")] == [(True, True)] * 2
    alone = short_sections(2.0, 2.12).design.atb.equipment["XT"]
    assert (alone.extra_joints, alone.local_75) == (False, True)
    assert not short_sections(2.0, 2.12, atb="nieuwbouw").design.atb.equipment["XT"].local_75


@pytest.mark.rule("AT13")
@pytest.mark.parametrize(
    ("km", "rails", "balanced"), [(2.099, "single", False), (2.1, "single", True), (2.1, "double", False)]
)
def test_balansimpedanties_from_100_m(km, rails, balanced):
    assert short_sections(2.0, km, rails=rails).design.atb.equipment["XT"].balanced == balanced


@pytest.mark.rule("AT13")
def test_a_precoded_section_has_its_relay_at_the_entry_or_an_scr():
    one_way = short_sections(2.0, 2.12).design.atb.equipment["XT"]
    assert (one_way.relay_end, one_way.scr) == (Way.LEFT, False)
    both = two_way(joint(2.0, "XT"), joint(2.12, "YT")).design.atb.equipment
    assert (both["XT"].scr, both["YT"].scr) == (True, False)


def loops(station):
    return {name: fitted.loop for name, fitted in station.design.atb.equipment.items() if fitted.loop}


@pytest.mark.rule("AT14")
def test_where_luskabels_go():
    assert loops(example("elzenvliet")) == {"MT": "bridge"}
    assert loops(example("veenweg")) == {"CT": "aki", "GT": "aki"}
    assert loops(short_sections(2.0, 2.08, 2.16)) == {}
    row = short_sections(2.0, 2.08, 2.16, 2.24)
    assert loops(row) == dict.fromkeys(("XT", "YT", "ZT"), "short")
    middle = row.design.atb.equipment["YT"]
    assert (middle.volts, middle.aim, middle.in_row) == (7, 6, ("XT", "ZT"))


@pytest.mark.rule("AT14")
def test_slips_and_coded_crossovers_get_a_luskabel():
    station = source("middelveen") | {"atb": "inbouw"}
    assert loops(designed(station))["1BT"] == "slip"
    assert "crossover" not in loops(designed(station)).values()
    for element in (element for run in station["tracks"].values() for element in run if "point" in element):
        element["angle"] = "1:15"
    assert loops(designed(station))["2AT"] == "crossover"


@pytest.mark.rule("AT15")
@pytest.mark.parametrize(("km", "precoded"), [(2.149, True), (2.15, False)])
def test_joints_closer_than_150_m_are_cured_by_precoding(km, precoded):
    station = short_sections(2.0, km)
    assert [feed.precoded for feed in station.design.atb.feeds_of("XT")] == [precoded]
    assert said(station, "AT15") == []


@pytest.mark.rule("AT15")
def test_a_hiccup_that_cannot_be_cured_is_reported_at_its_speed():
    """At 90 km/h the train runs 12.5 m in half a second, which is also one pulse of code 120."""
    (warning,) = said(short_sections(1.6, speed=90), "AT15")
    assert "two hiccups lie 100 m apart: at 90 km/h each is 14.5 m, and a pulse 12.5 m" in warning


@pytest.mark.rule("AT17")
def test_single_rail_on_the_line_takes_half():
    fitted = short_sections(2.0, 2.3).design.atb.equipment["XT"]
    assert (fitted.volts, fitted.aim) == (5, 5)
    assert fitted.resistor in (0.25, 0.35, 0.6) and 5 <= fitted.amps <= 5.5


@pytest.mark.rule("AT8")
def test_a_hand_point_on_the_line_gets_a_short_section_of_its_own():
    station = two_way(sidings=[("9", 2.5)])
    assert sorted(feed.x for feed in station.design.atb.feeds_of("9T")) == [2425, 2575]
    assert said(station, "AT12") == []


def test_routes_that_do_not_conflict_share_no_section():
    for seed in range(3):
        design = designed(generate(seed, rows=3, columns=4, atb="inbouw")).design
        for name, route in design.routes.items():
            ours = design.atb.blocks[name].sections
            sharing = {other for other in design.routes if ours & design.atb.blocks[other].sections}
            assert sharing - {name} <= set(route.conflicts)


def errors(*elements, **keys):
    with pytest.raises(stelknop.StationError) as caught:
        open_line(signal("1", 1.5), *elements, **keys)
    return [
        (finding.rule, finding.message) for finding in caught.value.findings if finding.severity == "error"
    ]


def test_mistakes_in_the_file():
    twice = joint(2.0, "XT"), joint(3.0, "XT") | {"joint": "M"}
    assert errors(*twice) == [("AT3", "two sections are called XT; rename one")]
    ((rule, message),) = errors(joint(2.0, "XT"), coding={"sections": {"XTT": {"rails": "single"}}})
    assert rule == "AT3" and "XTT" in message
    station = source("elzenvliet")
    station["tracks"]["3"].insert(1, joint(33.0, "XT", limit=True))
    with pytest.raises(stelknop.StationError, match="ATB cannot end at joint LXT"):
        designed(station)
    (warning,) = said(designed(source("heidehoek") | {"coding": {"speed": 100}}), "AT1")
    assert "`coding` does nothing here" in warning
