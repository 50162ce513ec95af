"""Departure at an electric frame (DP1 to DP5). At Beekdal, D2 and D3 lead to line B."""

from dataclasses import replace

import pytest

from bench.scenarios import offered, play, worked
from bench.stations import station, warnings
from bench.wiring import coil, front, left_out, over

RELEASED = 'work "Ontbl. in B"\n'
CLEARED = f"{RELEASED}turn D2-B to 90\nexpect arm D2 clear\n"
TAKEN_BACK = "press noodknop D2-B\nturn D2-B to 0\nrelease noodknop D2-B\n"
FUSE = "zekering:spoorstaaf_n._B"
BUILDS = pytest.mark.parametrize("build", ["obsolete", "modern"])


def beekdal(build="modern"):
    return station("beekdal", practice={"departure": build})


@pytest.mark.rule("DP1")
@BUILDS
def test_no_signal_clears_without_a_release(build):
    play(beekdal(build), "turn D2-B to 90 => first stop")


@pytest.mark.rule("DP1")
@BUILDS
def test_one_of_the_signals_is_worked_exactly_once(build):
    unworked = "Bovenvenster Blok n. B is blocked" if build == "obsolete" else "R5_n._B is open"
    play(
        beekdal(build),
        f"""{RELEASED}
        work "Blok n. B"  => {unworked}
        turn D2-B to 90
        {TAKEN_BACK}
        turn D2-B to 90   => first stop
        turn D2-B to 0
        lay D3-B
        turn D3-B to 90   => first stop
        turn D3-B to 0
        work "Blok n. B"
        {RELEASED}
        turn D3-B to 90
        expect arm D3 clear
        """,
    )


@pytest.mark.rule("DP1")
@BUILDS
def test_the_train_puts_the_signal_back_behind_it(build):
    play(beekdal(build), f"{CLEARED}run train D2\nexpect arm D2 danger\nexpect route D2-B 90")


@pytest.mark.rule("DP2")
@pytest.mark.parametrize("way", ["run train D2", "turn D2-B to 45"])
def test_the_bovenvenster_comes_free_by_the_train_or_at_45_degrees(way):
    venster = "venster Bovenvenster Blok n. B"
    play(beekdal("obsolete"), f"{CLEARED}expect {venster} blocked\n{way}\nexpect {venster} free")


@pytest.mark.rule("DP2")
def test_the_obsolete_koppelstroom_has_both_vensters_and_relay_1_or_2():
    obsolete = beekdal("obsolete")
    assert over(obsolete, "arm D2", "afzet") == {
        "afzetcontact Blok n. B",
        "afzetcontact Bovenvenster Blok n. B",
    }
    assert obsolete.design.instrument.named["Blok n. B"].wisselende_sluiting
    play(obsolete, f"{RELEASED}stick R1 n. B down\nturn D2-B to 90 => first stop")
    play(obsolete, f"{CLEARED}stick R1 n. B down\nexpect arm D2 clear")


@pytest.mark.rule("DP2")
def test_without_contact_a_the_points_come_free_before_the_train_reaches_the_rail():
    obsolete, a = beekdal("obsolete"), "vrij:Bovenvenster_Blok_n._B:R3_n._B"
    script = f"{CLEARED}train passes D2\nturn D2-B to 45\n"
    assert obsolete.netlist.edges[a].element.note == "a"
    play(obsolete, f"{script}expect R3 n. B down\nturn D2-B to 0 => spermagneet")
    play(
        left_out(obsolete, a), f"{script}expect R3 n. B up\nturn D2-B to 0\nthrow 7 reverse !! point 7 moves"
    )


@pytest.mark.rule("DP2")
def test_one_broken_coil_wire_defeats_the_obsolete_build():
    obsolete = beekdal("obsolete")
    assert "broken coil wire" in warnings(obsolete, "DP2")[0] and not warnings(beekdal(), "DP2")
    play(
        obsolete,
        f"""
        break {coil(obsolete, "venster Bovenvenster Blok n. B").id}
        {CLEARED}
        run train D2
        expect arm D2 clear
        turn D2-B to 0
        turn D2-B to 90   !! cleared with no fresh release
        """,
    )


@pytest.mark.rule("DP3")
def test_a_broken_coil_wire_puts_the_modern_build_to_danger():
    play(beekdal(), f"{CLEARED}break {coil(beekdal(), 'R4 n. B').id}\nexpect arm D2 danger")
    assert list(front(station("beekdal"), "B"))[-1:] == ["Blok n. B"]
    assert not station("beekdal").design.instrument.named["Blok n. B"].wisselende_sluiting


ON_THE_RAIL = "train passes D2\ntrain advances D2-B"
TABLE = [
    ("", "down down down down up danger"),
    (RELEASED, "down down down down up danger"),
    ("turn D2-B to 20", "up down down up up danger"),
    ("turn D2-B to 90", "up up down up down clear"),
    (ON_THE_RAIL, "down up up up down clear"),
    ("run train D2", "up up up down down danger"),
    ("turn D2-B to 45\nexpect spermagneet {field} up", "up up up down down danger"),
    ("turn D2-B to 0", "down down down down down danger"),
    ('work "Blok n. B"', "down down down down up danger"),
]


@pytest.mark.rule("DP3")
@pytest.mark.parametrize("electrified", [False, True])
def test_the_five_relays_step_as_the_text_tells(electrified):
    of = station("beekdal", electrified=electrified)
    session, field = of.simulate(), of.design.frame.settings["D2-B"][0].field
    parts = [*(f"R{number} n. B" for number in range(1, 6)), "arm D2"]
    for script, row in TABLE:
        play(session, script.format(field=field))
        while script == ON_THE_RAIL and session.sim.shown("rail circuit 9Ab") == "clear":
            play(session, "train advances D2-B")
        assert " ".join(map(session.sim.shown, parts)) == row, script


@pytest.mark.rule("DP3")
def test_the_proof_names_the_timing_that_keeps_relay_4_up():
    assert any("Relay 4" in assumption for assumption in station("heidehoek").prove()["assumptions"])


@pytest.mark.rule("DP4")
def test_remark_1_without_relay_2_a_slow_relay_1_gives_sperstroom_before_any_train():
    slow = f"{RELEASED}slow R1 n. B\nturn D2-B to 20\nmove R1 n. B\n"
    play(beekdal(), f"{slow}expect R3 n. B down\nexpect spermagneet 11 down")
    play(left_out(beekdal(), "R3:n._B:R2_n._B"), f"{slow}expect R3 n. B up\nexpect spermagneet 11 up")


@pytest.mark.rule("DP4")
def test_remark_2_without_the_contact_of_relay_1_a_pulled_fuse_frees_the_points_ahead_of_the_train():
    script = f"{CLEARED}train passes D2\nbreak {FUSE}\nslow R1 n. B\nmend\nmove R1 n. B\nturn D2-B to 0"
    changed = left_out(beekdal(), "R2:n._B:R1_n._B")
    play(beekdal(), f"{script} => spermagneet")
    play(changed, f"{script}\nthrow 7 reverse !! point 7 moves")
    play(changed, f"{RELEASED}slow R1 n. B\nturn D2-B to 90\nexpect R3 n. B down")  # slow alone does no harm


@pytest.mark.rule("DP4")
def test_remark_3_without_its_own_contact_relay_4_relies_on_the_koppelstroommagneet():
    back, stuck = f"{CLEARED}turn D2-B to 45\n", "stick koppelstroommagneet 11 up\n"
    script = f"{CLEARED}{stuck}turn D2-B to 45\nturn D2-B to 90"
    changed = left_out(beekdal(), "R4:n._B:houd:R4_n._B")
    play(beekdal(), f"{script}\nexpect arm D2 danger")
    play(changed, f"{back}turn D2-B to 90 => second stop")
    play(changed, f"{script} !! cleared with no fresh release")


@pytest.mark.rule("DP4")
def test_remark_4_without_the_0_degree_contact_the_veiligmelding_is_fed_round_the_arm_contacts():
    script = "break R5:n._B:houd:arm_D2\nturn D2-B to 10\nexpect veiligmelding 11"
    play(beekdal(), f"{script} down")
    play(left_out(beekdal(), "R5:n._B:D2-B+D3-B@0"), f"{script} up")


@pytest.mark.rule("DP4")
def test_remark_5_with_wisselende_sluiting_pressing_alone_picks_relay_5():
    instrument = beekdal().design.instrument
    vensters = tuple(replace(v, wisselende_sluiting=v.name == "Blok n. B") for v in instrument.vensters)
    design = replace(beekdal().design, instrument=replace(instrument, vensters=vensters))
    script = (
        f'{RELEASED}{worked("D2-B")}press "Blok n. B"\nrelease "Blok n. B"\nexpect venster Blok n. B free\n'
    )
    play(beekdal(), f'{script}expect R5 n. B down\nwork "Blok n. B"')
    play(replace(beekdal(), design=design), f"{script}expect R5 n. B up")


@pytest.mark.rule("DP4")
def test_remark_6_relay_5_in_the_inductor_chain_gives_at_least_once():
    script = f'{RELEASED}work "Blok n. B"'
    play(beekdal(), f"{script} => no current flows")
    play(left_out(beekdal(), "inductor:Blok_n._B:R5_n._B"), f"{script} !! without working a signal")


@pytest.mark.rule("DP4")
def test_remark_6_relay_4_in_the_koppelstroom_gives_at_most_once():
    (contact,) = (id for id in beekdal().netlist.edges if id.startswith("koppel:") and "R4_n._B" in id)
    script = f"{RELEASED}{worked('D2-B')}turn D2-B to 90"
    play(beekdal(), f"{script} => first stop")
    play(left_out(beekdal(), contact), f"{script} !! cleared with no fresh release")


@pytest.mark.rule("DP4")
def test_remark_6_a_falsely_dropped_relay_5_defeats_only_at_least_once():
    dropped = f"{RELEASED}stick R5 n. B down\n"
    play(beekdal(), f'{dropped}work "Blok n. B" !! without working a signal')
    play(beekdal(), f"{dropped}turn D2-B to 90 => first stop")


@pytest.mark.rule("DP5")
def test_one_relay_set_serves_both_directions_of_a_single_line():
    play(
        station("heidehoek"),
        f"""{offered("A")}
        turn A-D1 to 90
        run train A
        expect R3 n./v. A up
        expect R5 n./v. A up
        turn A-D1 to 0
        work "Voorbijg. bij A"
        work "Enkelspoor in A"
        turn C1-A to 90
        run train C1
        expect R3 n./v. A up
        expect R5 n./v. A down
        """,
    )


@pytest.mark.rule("DP5")
def test_a_falsely_dropped_relay_5_does_not_feed_relay_2_on_arrival():
    heidehoek, script = station("heidehoek"), "stick R5 n./v. A down\nturn A-D1 to 20\nexpect R2 n./v. A"
    play(heidehoek, f"{script} down\nturn A-D1 to 90\nexpect R2 n./v. A up")
    play(left_out(heidehoek, "R2:n./v._A:A-D1+A-D2@0"), f"{script} up")
