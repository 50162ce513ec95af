"""Arrival under Blokstelsel III at an electric frame (AR1 to AR7)."""

import pytest

from bench.scenarios import accepted, play, worked
from bench.stations import station, warnings
from bench.wiring import angles, contacts, coupled, fittings, front, left_out, over, paths, rewired
from stelknop.circuits.elements import Contact

BUILDS = pytest.mark.parametrize("build", ["oldest", "later", "modern"])


def beekdal(build="modern", **practice):
    return station("beekdal", practice={"arrival": build, **practice})


def arriving(of):
    return {name: current for name, (current, *_) in front(of, "A").items() if "Blok n." not in name}


def blinded(of):
    (venster,) = (v for v in of.design.instrument.vensters if v.blinded and v.line == "A")
    return venster


@pytest.mark.rule("AR1")
def test_the_oldest_build_frees_its_dc_ontblokvenster_at_45_degrees():
    oldest = beekdal("oldest")
    assert arriving(oldest) == {"Voorbijg. bij A": "ac", "Ontbl. A": "dc", "Blokknopsper Ontbl. A": "dc"}
    play(
        oldest,
        f"""{accepted("A")}
        turn A-D2 to 90
        expect venster Blokknopsper Ontbl. A blocked
        run train A
        expect venster Blokknopsper Ontbl. A free
        expect venster Ontbl. A blocked
        turn A-D2 to 45
        expect venster Ontbl. A free
        """,
    )


@pytest.mark.rule("AR1")
def test_the_later_build_has_one_venster_that_is_free_while_the_block_is_still_occupied():
    later, both = beekdal("later"), "Voorbijg. bij en Ontbl. A"
    assert arriving(later) == {both: "ac", f"Bovenvenster {both}": "dc", f"Blokknopsper {both}": "dc"}
    assert coupled(later, "Ontbl. A") == set(arriving(later)) and blinded(later).above == both
    play(later, f"{accepted('A')}expect block from A occupied\nexpect venster {both} free")


@pytest.mark.rule("AR1")
def test_the_modern_build_is_the_default_and_shows_an_occupied_block():
    modern = station("beekdal")
    assert coupled(modern, "Ontbl. A") == {"Voorbijg. bij A", "Ontbl. A", blinded(modern).name}
    assert [arriving(modern)[name] for name in ("Voorbijg. bij A", "Ontbl. A", "Tr. binnen v. A")] == [
        "ac",
        "ac",
        "dc",
    ]
    assert (blinded(modern).above, blinded(modern).hand_release) == ("Ontbl. A", False)
    play(modern, f"{accepted('A')}expect venster Voorbijg. bij A free\nexpect venster Ontbl. A blocked")


@pytest.mark.rule("AR2")
def test_working_the_freed_trein_binnen_venster_frees_the_ontblokvenster():
    play(
        beekdal(),
        f"""{accepted("A")}
        work "Tr. binnen v. A"   => is blocked
        {worked("A-D2")}
        work "Ontbl. A"          => venster Ontbl. A is blocked
        work "Tr. binnen v. A"
        expect rest
        """,
    )


@pytest.mark.rule("AR2")
def test_after_a_works_train_unblocking_waits_for_the_trein_binnen_venster():
    script = f'send works train from A\n{worked("A-D2")}expect venster Ontbl. A free\nwork "Ontbl. A"'
    session = play(beekdal(), f"{script} => afzetcontact_Tr._binnen_v._A is open")
    play(session, 'work "Tr. binnen v. A"\nwork "Ontbl. A"\nexpect venster Blok in A free')
    # Without that contact, the venster is left free for the next train, and says that it is in.
    changed = left_out(beekdal(), "inductor:Ontbl._A:afzetcontact_Tr._binnen_v._A")
    play(changed, f'{script}\nsend train from A\nwork "Tr. binnen v. A"\nexpect venster Ontbl. A free')


@pytest.mark.rule("AR3")
@BUILDS
def test_unblocking_needs_the_knob_at_0_degrees(build):
    play(
        beekdal(build),
        """
        turn A-D2 to 10
        work "Ontbl. A"   => @0 is open
        turn A-D2 to 0
        crank "Ontbl. A"
        expect venster Blok in A free
        """,
    )


@pytest.mark.rule("AR3")
@pytest.mark.parametrize("build", ["later", "modern"])
def test_the_home_signal_is_worked_at_least_once_and_may_be_worked_again(build):
    venster = blinded(beekdal(build)).name
    play(
        beekdal(build),
        f"""{accepted("A")}
        turn A-D2 to 60
        expect venster {venster} blocked
        turn A-D2 to 90
        expect venster {venster} free
        press noodknop A-D2
        turn A-D2 to 0
        release noodknop A-D2
        lay A-D3
        turn A-D3 to 90
        expect arm A clear
        """,
    )


@pytest.mark.rule("AR4")
def test_the_three_relays_follow_the_train():
    session = play(beekdal(), accepted("A"))

    def after(script):
        play(session, script)
        return [session.sim.shown(f"R{number} v. A") for number in (1, 2, 3)]

    assert after("turn A-D2 to 20") == ["up", "down", "down"]
    assert after("turn A-D2 to 90") == ["up", "up", "down"]
    play(session, "train passes A")
    while session.sim.shown("rail circuit 3b") == "clear":
        on_the_rail = after("train advances A-D2")
    assert on_the_rail == ["down", "up", "up"]
    assert after("run train A") == ["up", "up", "up"]


@pytest.mark.rule("AR4")
def test_without_tempodwang_a_late_relay_1_looks_like_a_train():
    late = f"{accepted('A')}stick R1 v. A down\nturn A-D2 to 90\nexpect arm A clear\nmend\ntrain passes A\n"
    play(beekdal(), f"{late}expect venster Tr. binnen v. A blocked\nturn A-D2 to 0 => spermagneet 1")
    play(
        left_out(beekdal(), "R2:v._A:R1_v._A"),
        f"""{late}
        expect venster Tr. binnen v. A free
        turn A-D2 to 0
        throw 3 reverse   !! point 3 moves under or ahead of the train
        """,
    )


@pytest.mark.rule("AR5")
def test_the_route_is_held_until_the_whole_train_is_past_the_last_point():
    session = play(beekdal(), f"{accepted('A')}turn A-D2 to 90\ntrain passes A\nturn A-D2 to 45")
    while session.sim.shown("train A-D2") == "running" or session.sim.shown("rail circuit 3b") == "occupied":
        play(session, "turn A-D2 to 30 => spermagneet 1")
        if not session.run("train clears A-D2").ok:
            play(session, "train advances A-D2")
    play(session, "turn A-D2 to 20\nexpect R3 v. A up\nturn A-D2 to 0\nexpect R3 v. A down")


@pytest.mark.rule("AR5")
def test_relays_1_and_3_take_the_place_of_the_45_degree_contact():
    for path in paths(beekdal(), "spermagneet 1"):
        assert [(c.part, set(c.closed)) for c in contacts(path, "R")] == [("R1 v. A", {1}), ("R3 v. A", {1})]
        assert all(angles(contact)[-1] == 90 for contact in contacts(path, "knob"))
    assert warnings(beekdal(holding="none"), "AR5") and not warnings(beekdal(), "AR5")


@pytest.mark.rule("AR6")
@BUILDS
def test_a_works_train_is_let_in_without_unblocking(build):
    play(beekdal(build), f"send works train from A\n{worked('A-D2')}expect block from A clear")


@pytest.mark.rule("AR6")
def test_a_blokknopsper_contact_behind_the_resistor_would_shut_it_out():
    later, sper = beekdal("later"), "afzetcontact Blokknopsper Voorbijg. bij en Ontbl. A"
    (resistor,) = {r.id for path in paths(later, "koppelstroommagneet 1") for r in fittings(path, "resistor")}
    contact = Contact(id="blokknopsper", part=sper, closed=frozenset({1}))
    changed = rewired(later, {resistor: lambda element: (element, contact)})
    play(changed, accepted("A") + worked("A-D2"))
    play(changed, "send works train from A\nturn A-D2 to 90 => first stop")


@pytest.mark.rule("AR7")
def test_the_rails_of_one_home_signal_share_their_relays():
    assert over(beekdal(), "R1 v. A", "rail") == {"rail circuit 3b", "rail circuit 5b"}
    play(beekdal(), f"{accepted('A')}{worked('A-D3')}expect venster Tr. binnen v. A free")


@pytest.mark.rule("AR7")
def test_the_insulation_of_the_last_point_serves_as_the_rail():
    by_point = beekdal(point_as_rail=True)
    assert over(by_point, "R1 v. A") == {"knob 1", "point circuit 3", "rail circuit 5b"}
    play(by_point, f"{accepted('A')}{worked('A-D2')}expect venster Tr. binnen v. A free")
