"""Vensters at a station with one post (PO1, VE1 to VE10)."""

import pytest

from bench.scenarios import accepted, offered, play, worked
from bench.stations import errors, station, warnings
from bench.wiring import coupled, front

PRESSED_RED, PRESSED_WHITE = ("dc", "blocked", "red"), ("dc", "blocked", "white")
FREE_RED, FREE_WHITE = ("dc", "free", "red"), ("dc", "free", "white")


def pulled(route, between=""):
    return worked(route, lever=True, between=between)


def spers(of, line):
    return [v.above for v in of.design.instrument.vensters if v.line == line and v.role == "sper"]


def held(route, venster, between=""):
    """The lines that show that the krukje stays turned until the train has freed this venster."""
    signal = route.partition("-")[0]
    return f"""
        turn {route} to 90
        {between}
        pull {signal}
        train passes {signal}
        replace {signal}
        turn {route} to 0   => venster {venster} is blocked
        run train {signal}
        expect venster {venster} free
        turn {route} to 0
        """


@pytest.mark.rule("PO1")
def test_a_lever_works_a_point_easily_to_300_metres_and_at_all_to_500():
    def post_at(km):  # the only point lies at 11.200
        return {"post": {"km": km}}

    assert not warnings(station("eenloo", **post_at(11.5)), "PO1")
    assert all(warnings(station("eenloo", **post_at(km)), "PO1") for km in (11.501, 11.7))
    assert "apparatus: electric" in errors("eenloo", **post_at(11.701))["PO1"]
    assert not warnings(station("eenloo", apparatus="electric", **post_at(11.701)), "PO1")


@pytest.mark.rule("PO1")
@pytest.mark.parametrize("tableau", [False, True])
def test_a_post_that_cannot_see_the_yard_needs_a_tableau(tableau):
    assert bool(warnings(station("heidehoek", post={"km": 3.2, "tableau": tableau}), "PO1")) != tableau


@pytest.mark.rule("VE1")
def test_the_combined_venster_waits_for_the_lever_and_for_the_train():
    kleinbroek, both = station("kleinbroek"), "Voorbijg. bij en Ontbl. A"
    assert coupled(kleinbroek, "Ontbl. A") == {both, f"Blokknopsper {both}"}
    play(
        kleinbroek, f'{accepted("A")}unseal "Blokknopsper {both}"\nwork "Ontbl. A" => mechanical blokknopsper'
    )
    play(
        kleinbroek,
        f"""{accepted("A")}
        expect venster {both} free
        turn A-D2 to 90
        pull A
        replace A
        turn A-D2 to 0
        work "Ontbl. A"   => Blokknopsper {both} is blocked
        {pulled("A-D2")}
        work "Ontbl. A"
        """,
    )


@pytest.mark.rule("VE2")
def test_a_blokvenster_far_from_its_signal_waits_for_the_train():
    kleinbroek = station("kleinbroek")  # C1 is 400 m from the post, D2 150 m
    no_train = "turn {0}-{1} to 90\npull {0}\nreplace {0}\nturn {0}-{1} to 0\n"
    script = 'work "Ontbl. in {1}"\n' + no_train + 'work "Blok n. {1}"'
    play(kleinbroek, script.format("D2", "B"))
    play(kleinbroek, script.format("C1", "A") + " => Blokknopsper Blok n. A is blocked")


@pytest.mark.rule("VE2")
def test_so_does_one_that_frees_another_venster_unless_a_wisselstraatvenster_does_that():
    near = {"km": 41.5}
    assert spers(station("doorwerf", post=near, practice={"holding": "none"}), "B").count("Blok n. B") == 1
    assert "Blok n. B" not in spers(station("doorwerf", post=near), "B")


@pytest.mark.rule("VE3")
def test_a_coupled_wisselstraatvenster_holds_the_departure_and_the_blokvenster():
    hoogkamp = station("hoogkamp")
    assert coupled(hoogkamp, "Blok n. A") == {"Blok n. A", "Wisselstr. n. A"}
    script = held("C1-A", "Wisselstr. n. A")
    play(hoogkamp, f'turn C1-A to 90 => Blok n. A is blocked\nwork "Ontbl. in A"{script}work "Blok n. A"')


@pytest.mark.rule("VE3")
def test_a_separate_one_is_pressed_between_the_krukje_and_the_lever():
    press = 'pull D2 => Wisselstr. n. B is free\nwork "Wisselstr. n. B"'
    play(
        station("hoogkamp"),
        f"""
        work "Ontbl. in B"
        work "Wisselstr. n. B"   => no krukje
        {held("D2-B", "Wisselstr. n. B", press)}
        work "Blok n. B"
        """,
    )


@pytest.mark.rule("VE4")
def test_a_separate_wisselstraatvenster_acts_as_trein_binnen():
    hoogkamp = station("hoogkamp")
    assert front(hoogkamp, "A")["Wisselstr. v. A"] == PRESSED_WHITE
    assert coupled(hoogkamp, "Ontbl. A") == {"Voorbijg. bij A", "Ontbl. A"}
    unblock = 'work "Ontbl. A" => Ontbl. A is blocked\nwork "Wisselstr. v. A"\nwork "Ontbl. A"'
    play(hoogkamp, accepted("A") + held("A-D2", "Wisselstr. v. A") + unblock)


@pytest.mark.rule("VE4")
def test_a_venster_that_the_last_train_freed_must_be_pressed_before_it_can_hold_another_route():
    script = 'turn A-D2 to 90 => Wisselstr. v. A is free\nwork "Wisselstr. v. A"\nturn A-D2 to 90'
    play(station("hoogkamp"), accepted("A") + pulled("A-D2") + script)


@pytest.mark.rule("VE4")
def test_a_coupled_one_that_is_wrongly_freed_lets_the_operator_unblock_at_once():
    hoogkamp = station("hoogkamp")
    assert front(hoogkamp, "B")["Wisselstr. v. B"] == FREE_WHITE
    assert coupled(hoogkamp, "Ontbl. B") == {"Voorbijg. bij en Ontbl. B", "Wisselstr. v. B"}
    play(hoogkamp, accepted("B") + held("B-C1", "Wisselstr. v. B") + 'work "Ontbl. B"')
    wrongly = (
        'turn {1} to 90\npull {0}\nreplace {0}\nunseal "Wisselstr. v. {0}"\nturn {1} to 0\nwork "Ontbl. {0}"'
    )
    play(hoogkamp, accepted("B") + wrongly.format("B", "B-C1") + " !! unblocked before the train")
    play(hoogkamp, accepted("A") + wrongly.format("A", "A-D2") + " => Ontbl. A is blocked")


@pytest.mark.rule("VE5")
@pytest.mark.parametrize(
    ("line", "route", "partner", "rest"),
    [("A", "A-D1", "Voorbijg. bij A", PRESSED_RED), ("B", "B-C1", "Enkelspoor B", FREE_WHITE)],
)
def test_an_arrival_from_a_single_line_is_held_without_a_blokknopsper(line, route, partner, rest):
    zandpol, venster = station("zandpol"), f"Wisselstr. v. {line}"
    assert (front(zandpol, line)[venster], spers(zandpol, line)) == (rest, [])
    assert coupled(zandpol, partner) == {partner, venster}
    assert coupled(zandpol, f"Blok n. {line}") == {f"Blok n. {line}", f"Enkelspoor {line}"}
    play(zandpol, f'{offered(line)}{held(route, venster)}work "Voorbijg. bij {line}"\nexpect rest')


@pytest.mark.rule("VE5")
def test_a_venster_that_rests_free_does_not_trap_a_krukje_and_does_not_let_the_lever_go():
    play(station("zandpol"), "turn B-C1 to 90\npull B => Wisselstr. v. B is free\nturn B-C1 to 0")


@pytest.mark.rule("VE6")
@pytest.mark.parametrize(
    ("line", "routes", "arriving", "with_", "leaving"),
    [
        ("A", ("A-D1", "C1-A"), ("Wisselstr. v./n. A", PRESSED_RED), "Voorbijg. bij A", "Wisselstr. v./n. A"),
        ("B", ("B-C1", "D1-B"), ("Wisselstr. v. B", FREE_WHITE), "Enkelspoor B", "Wisselstr. n. B"),
    ],
)
def test_a_single_line_is_held_both_ways_by_one_venster_or_by_two(line, routes, arriving, with_, leaving):
    wolfskuil = station("wolfskuil")
    direct = {name: rest for name, rest in front(wolfskuil, line).items() if rest[0] == "dc"}
    assert direct == dict([arriving, (leaving, PRESSED_RED)])
    assert arriving[0] in coupled(wolfskuil, with_) and leaving in coupled(wolfskuil, f"Blok n. {line}")
    play(wolfskuil, f'{offered(line)}{held(routes[0], arriving[0])}work "Voorbijg. bij {line}"')
    play(wolfskuil, f'work "Enkelspoor in {line}"{held(routes[1], leaving)}work "Blok n. {line}"')


@pytest.mark.rule("VE6")
def test_one_venster_is_the_default_where_the_two_directions_exclude_each_other():
    side_by_side = station("beekdal", "block: III", "block: A", apparatus="mechanical")
    assert {"Wisselstr. v. B", "Wisselstr. n. B"} <= front(side_by_side, "B").keys()
    assert "Wisselstr. v./n. B" in front(station("heidehoek", apparatus="mechanical"), "B")


ON_TRACK_2 = f'{accepted("A")}{pulled("A-D2")}work "Tr. op sp. 2"\n'


@pytest.mark.rule("VE7")
def test_a_main_track_takes_no_second_train_until_the_first_is_blocked_behind():
    doorwerf = station("doorwerf")
    assert front(doorwerf, "A")["Tr. op sp. 2"] == FREE_RED
    assert front(doorwerf, "A")["Blokknopsper Tr. op sp. 2"] == PRESSED_RED
    play(
        doorwerf,
        f"""
        work "Tr. op sp. 2"   => Blokknopsper Tr. op sp. 2 is blocked
        {ON_TRACK_2}
        {accepted("A")}
        turn A-D2 to 90
        pull A                => venster Tr. op sp. 2 is blocked
        work "Ontbl. in B"
        {pulled("D2-B")}
        pull A                => venster Tr. op sp. 2 is blocked
        work "Blok n. B v. sp. 2"
        pull A
        """,
    )


@pytest.mark.rule("VE7")
def test_at_an_electric_frame_the_venster_cuts_the_koppelstroom():
    electric = station("doorwerf", ", 4: seinarmkoppeling", "", "1: vensters", "", apparatus="electric")
    arrived = f'{accepted("A")}{worked("A-D2")}work "Tr. op sp. 2"\n{accepted("A")}'
    play(electric, f"{arrived}turn A-D2 to 90 => afzetcontact_Tr._op_sp._2 is open")


@pytest.mark.rule("VE7")
def test_the_block_cannot_run_through_a_track_that_is_entered_from_both_ends():
    assert "insulated_tracks" in errors("beekdal", practice={"through_block": ["3"]})["VE7"]


@pytest.mark.rule("VE8")
def test_a_train_on_the_side_track_overtakes_and_does_not_free_the_main_track():
    assert front(station("doorwerf"), "A")["Tr. binnen v. A"] == PRESSED_WHITE
    play(
        station("doorwerf"),
        f"""{ON_TRACK_2}
        expect venster Tr. binnen v. A blocked
        {accepted("A")}{pulled("A-D3")}
        expect colour Tr. binnen v. A red
        expect venster Ontbl. A blocked
        work "Tr. binnen v. A"
        expect venster Ontbl. A free
        work "Ontbl. in B"
        {pulled("D3-B")}
        work "Blok n. B v. sp. 2"   => is blocked
        work "Blok n. B"
        expect venster Tr. op sp. 2 blocked
        """,
    )


ASK, ADMIT, HOLD = 'work "Van B op sp. 1"', 'work "Aank. v. B op sp. 1"', 'work "Wisselstr. v. B"'


@pytest.mark.rule("VE9")
def test_the_venster_pair_admits_a_train_only_to_a_clear_track_and_lets_the_operator_choose_again():
    play(
        station("doorwerf"),
        f"""{accepted("B")}
        foul track 1
        turn B-C1 to 90
        pull B            => Aank. v. B op sp. 1 is blocked
        {ASK}             => track_relay_1 is open
        turn B-C1 to 0
        lay B-C4
        turn B-C4 to 90
        {ASK}
        {HOLD}
        pull B
        run train B
        replace B
        turn B-C4 to 0    => Aank. v. B op sp. 1 is free
        {ADMIT}
        expect venster Van B op sp. 1 free
        expect venster Ontbl. B free
        """,
    )


@pytest.mark.rule("VE9")
@pytest.mark.parametrize(
    ("route", "track", "arm", "then"), [("B-C1", 1, "B.1", "clear"), ("B-C4", 4, "B.2", "danger")]
)
def test_only_the_seinarmkoppeling_puts_the_signal_back_when_the_track_is_fouled(route, track, arm, then):
    cleared = f"lay {route}\nturn {route} to 90\n{ASK}\n{HOLD}\npull B\nexpect arm {arm} clear"
    play(station("doorwerf"), f"{cleared}\nfoul track {track}\nexpect arm {arm} {then}")


@pytest.mark.rule("VE9")
def test_an_insulated_track_may_have_a_siding_in_its_middle():
    beekdal = station("beekdal", practice={"insulated_tracks": {"3": "seinarmkoppeling"}})
    play(beekdal, f"{accepted('A')}{worked('A-D3')}lay B-C3\nturn B-C3 to 90 => track_relay_3")
    proof = beekdal.prove()
    assert proof["verdict"] == "proved" and "track-free" in [found["name"] for found in proof["properties"]]


@pytest.mark.rule("VE10")
def test_an_electric_frame_has_a_blinded_sper_above_the_voorbijgangsvenster_and_none_above_blok():
    heidehoek = station("heidehoek")
    (blinded,) = (v for v in heidehoek.design.instrument.vensters if v.blinded and v.line == "A")
    assert blinded.above == "Voorbijg. bij A" and "Blok n. A" not in spers(heidehoek, "A")
    script = f'{offered("A")}unseal "Blokknopsper Voorbijg. bij A"\nwork "Voorbijg. bij A"'
    play(heidehoek, f"{script} => {blinded.name} is blocked")


@pytest.mark.rule("VE10")
def test_a_single_line_is_given_to_one_end_at_a_time():
    play(
        station("heidehoek"),
        'work "Enkelspoor A"\nwork "Enkelspoor in A" => no current\nturn C1-A to 90 => stop',
    )
    play(station("heidehoek"), 'work "Enkelspoor in A"\nwork "Enkelspoor A" => no current')
    assert warnings(station("heidehoek", "block: A", "block: III"), "VE10")


@pytest.mark.rule("VE9")
def test_a_watched_track_needs_trains_that_stop_on_it():
    practice = {"insulated_tracks": {"2": "seinarmkoppeling"}}
    passing = "signal: D2, km: 4.620, facing: right, kind: starter", "rail: D2, km: 4.620"
    leaving = "signal: C2, km: 4.280, facing: left, kind: starter", "rail: C2, km: 4.280"
    message = errors("heidehoek", *passing, *leaving, practice=practice)["VE9"]
    assert "no route from a home signal ends on track 2" in message


SIDE_ENTRY = """
format: 1
station: Zijspoor
lines: {A: {block: III}, B: {block: III}}
practice: {through_block: [1]}
tracks:
  1:
    - {line: A, km: 1.0, traffic: in}
    - {signal: A, km: 2.0, facing: right, kind: home}
    - {point: 1, km: 2.2}
    - {signal: D, km: 2.6, facing: right, kind: block}
    - {line: B, km: 4.0, traffic: out}
  2: [{buffer: J, km: 1.9}, {signal: S, km: 2.1, facing: right, kind: starter}, {branch: 1}]
"""


def test_the_block_does_not_run_through_a_track_that_other_trains_enter():
    assert "all its trains come from one line" in errors(SIDE_ENTRY)["VE7"]
    only_from_a = [{"from": "A", "to": "D"}, {"from": "D", "to": "B"}]
    assert station(SIDE_ENTRY, movements=only_from_a).prove()["verdict"] == "proved"
