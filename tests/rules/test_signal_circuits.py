"""The four circuits of a signal (KS1 to KS6, MS1 to MS3, SP1 to SP3, VM1)."""

import pytest

from bench.scenarios import play
from bench.stations import errors, station, warnings
from bench.wiring import (
    all_paths,
    angles,
    coil,
    contacts,
    fittings,
    fuse,
    left_out,
    over,
    paths,
    remarks,
    rewired,
    shorted,
)
from stelknop.circuits.cables import Core
from stelknop.circuits.currents import alone
from stelknop.circuits.elements import Contact


def reading(of, part):
    return next(reading for reading in of.netlist.readings if reading.coil == coil(of, part).id)


def inner_chain(of):
    return next(path for path in paths(of, "koppelstroommagneet 1") if fittings(path, "resistor"))


@pytest.mark.rule("KS1")
def test_the_inner_chain_picks_the_magnet_and_the_outer_chain_the_arm():
    play(
        station("beekdal"),
        """
        turn A-D2 to 20
        expect koppelstroommagneet 1 down
        turn A-D2 to 30
        expect koppelstroommagneet 1 up
        turn A-D2 to 60
        expect koppelstroommagneet 1 up
        expect arm A danger
        turn A-D2 to 90
        expect arm A clear
        turn A-D2 to 45
        expect koppelstroommagneet 1 down
        expect arm A danger
        expect motor A back
        """,
    )
    assert [angles(contact) for contact in contacts(inner_chain(station("beekdal")), "knob")] == [[30]]


@pytest.mark.rule("KS1")
@pytest.mark.parametrize(
    ("name", "route", "arm", "loss", "cure"),
    [
        ("beekdal", "A-D2", "A", "stick controlemagneet 3 down", "mend"),
        ("zeehaven", "A-J1", "A.1", "stick relay grendel 7 down", "mend"),
        ("veldzicht", "A-D1", "A.1", "open Dorpsstraat", "close Dorpsstraat"),
    ],
)
def test_an_arm_falls_with_any_kind_of_condition_and_stays_down(name, route, arm, loss, cure):
    script = f"lay {route}\nturn {route} to 90\nexpect arm {arm} clear\n{loss}\nexpect arm {arm} danger"
    play(station(name), f"{script}\n{cure}\nexpect arm {arm} danger")


@pytest.mark.rule("KS2")
def test_each_station_end_has_one_fuse_of_4_amps():
    beekdal = station("beekdal")
    left = {fuse(beekdal, part) for part in ("arm A", "arm C1", "arm C3", "veiligmelding 1", "spermagneet 1")}
    right = {fuse(beekdal, part) for part in ("arm B", "arm D2", "arm D3")}
    assert [fuse.value for fuse in (*left, *right)] == [4, 4] and left != right


@pytest.mark.rule("KS2")
def test_a_path_without_a_fuse_or_without_a_load_is_an_error():
    beekdal = station("beekdal")
    assert ("error", "KS2") not in remarks(beekdal)
    assert ("error", "KS2") in remarks(left_out(beekdal, fuse(beekdal, "arm A").id))
    assert ("error", "KS2") in remarks(left_out(beekdal, coil(beekdal, "veiligmelding 1").id))


@pytest.mark.rule("KS3")
@pytest.mark.parametrize("return_", ["insulated", "earth"])
@pytest.mark.parametrize(("ohms", "amps", "within"), [(100, 0.3, 0.02), (84, 0.33, 0.005), (50, 0.5, 0.005)])
def test_the_current_at_30_degrees(return_, ohms, amps, within):
    """For 50 Ω the text has 0.46 A, which does not follow: 34 V over 50 + 18 Ω is 0.5 A."""
    path = inner_chain(station("heidehoek", practice={"koppel_resistor": ohms, "return": return_}))
    assert [coil.ohms for coil in path.coils] == [18]
    assert alone(path).amps({}) == pytest.approx(amps, abs=within)


@pytest.mark.rule("KS3")
def test_a_far_koppelmagneet_gets_more_cores_to_have_225_milliamps():
    # 34 V leaves 33 Ω for the cable beside 100 + 18 Ω. To A and back, 1,300 m of 0.5 mm² would be 45 Ω.
    beekdal = station("beekdal", catalogue={"cores": [0.5]})
    cores = [e.size.cores for e in paths(beekdal, "arm A")[0].elements if isinstance(e, Core)]
    assert (coil(beekdal, "arm A").ohms, cores) == (100, [2, 2])
    assert reading(beekdal, "arm A").amps == pytest.approx(34 / (118 + 1300 * 0.0175))
    assert "0.225 A" in errors("beekdal", catalogue={"cores": [0.0001]})["KS3"]


@pytest.mark.rule("MS2")
def test_a_signal_very_far_away_gets_its_cores_and_a_warning():
    # 136 V leaves 5.66 Ω for the cable. 16.9 km of 2.5 mm² is 118 Ω, which takes 21 cores, so 32.
    far = station("heidehoek", "km: 3.000", "km: -5.000", "km: 4.000", "km: -4.000")
    assert (
        max(e.size.cores for path in paths(far, "motor A") for e in path.elements if isinstance(e, Core))
        == 32
    )
    (message,) = warnings(far, "MS2")
    assert "more than 16 cores" in message


@pytest.mark.rule("KS4")
@pytest.mark.parametrize("signal", ["A", "Av"])
def test_a_short_between_two_arms_clears_only_the_low_one(signal):
    high, low = f"arm {signal}.1", f"arm {signal}.2"

    def shown(of):
        session = shorted(of, high, low).simulate()
        session.run("turn A-D2 to 90")  # the route of the high arm
        return [session.sim.shown(arm) for arm in (high, low)]

    oudega = station("oudega")
    (guard,) = {contact.id for path in paths(oudega, high) for contact in contacts(path, low)}
    assert shown(oudega) == ["danger", "clear"]
    assert shown(left_out(oudega, guard)) == ["clear", "clear"]


@pytest.mark.rule("KS4")
def test_arms_of_equal_height_do_not_cut_each_other_off():
    zeehaven = station("zeehaven", practice={"return": "earth"})
    assert [over(zeehaven, f"arm A.{number}", "arm") for number in (1, 2, 3)] == [set()] * 3


@pytest.mark.rule("KS5")
def test_starters_share_a_steller_only_with_an_insulated_return():
    play(station("veldzicht"), "lay C2-A\nturn C2-A to 90\nexpect motor C over\nexpect arm C1 danger")
    assert "C1 and C2 share steller C" in errors("veldzicht", practice={"return": "earth"})["KS5"]
    opposite = "D1, km: 16.580,", "D1, steller: C, km: 16.580,"
    assert "do not all conflict" in errors("veldzicht", *opposite)["KS5"]


@pytest.mark.rule("KS6")
def test_a_distant_hangs_on_the_contact_of_the_veiligmelding():
    beekdal = station("beekdal")
    (shared,) = {c.id for path in paths(beekdal, "veiligmelding 1") for c in contacts(path, "knob")}
    play(
        beekdal,
        f"turn A-D2 to 90\nexpect arm Av clear\nbreak {shared}\nexpect arm Av danger\nexpect arm A clear",
    )


@pytest.mark.rule("KS6")
def test_a_distant_on_a_single_line_is_worked_though_departing_trains_pass_it_too():
    assert not warnings(station("veldzicht"), "SG1")
    play(station("veldzicht"), "turn B-C1 to 90\nexpect arm Bv clear\nexpect arm Av danger")


@pytest.mark.rule("MS1")
def test_motors_run_on_136_volts_with_block_and_home_signals_fused_apart():
    sluisberg = station("sluisberg")
    home, distant, block = (fuse(sluisberg, f"motor {name}") for name in ("A", "Av", "E"))
    assert home == distant != block and (home.value, block.value) == (10, 10)
    assert {path.source.volts for path in paths(sluisberg, "motor A")} == {136}


@pytest.mark.rule("MS1")
def test_a_starter_runs_only_when_the_block_signal_ahead_has():
    play(
        station("sluisberg"),
        """
        turn D2-E to 90
        expect arm D2 danger
        work "Ontbl. in B"
        turn E-B to 90
        expect arm D2 clear
        """,
    )


@pytest.mark.rule("MS2")
@pytest.mark.parametrize(
    ("signal", "cores"), [("D2", [(250, 1)]), ("Av", [(650, 4), (650, 5), (1000, 4), (1000, 4)])]
)
def test_cores_are_doubled_until_the_motor_has_70_volts(signal, cores):
    # 70 V over 3 + 3 Ω leaves 66 V for the cable: 5.66 Ω at most, and a metre of 2.5 mm² has 0.007 Ω.
    # With four cores all the way to Av and back, 3,300 m would have 5.78 Ω.
    beekdal = station("beekdal", catalogue={"cores": [2.5]})
    for path in paths(beekdal, f"motor {signal}"):
        laid = [(e.metres, e.size.cores) for e in path.elements if isinstance(e, Core)]
        assert set(laid) == set(cores)
        volts = next(r.volts for r in beekdal.netlist.readings if r.coil == path.coils[0].id)
        assert 70 <= volts == pytest.approx(136 * 6 / (6 + sum(m * 0.007 / n for m, n in laid)))


@pytest.mark.rule("MS3")
def test_every_point_machine_is_simulated_and_one_is_drawn():
    heidehoek = station("heidehoek")
    assert [circuit.drawn for circuit in heidehoek.netlist.circuits if circuit.rule == "MS3"] == [True, False]
    play(
        heidehoek,
        """
        slow point 1
        throw 1 reverse
        expect controlemagneet 1 down
        move point 1
        expect point 1 moving
        turn A-D2 to 45   => first stop
        move point 1
        expect controlemagneet 1 up
        turn A-D2 to 90
        """,
    )


@pytest.mark.rule("SP1")
def test_the_knob_stays_at_45_degrees_until_the_motor_is_back():
    play(
        station("veldzicht"),
        """
        turn B-C1 to 90
        stick motor B up
        turn B-C1 to 0    => spermagneet
        expect route B-C1 45
        expect arm B.1 danger
        throw 2 reverse   => B-C1 is set
        mend
        turn B-C1 to 0
        throw 2 reverse
        """,
    )


@pytest.mark.rule("SP1")
def test_without_route_holding_the_sperstroom_has_a_45_degree_contact():
    heidehoek = station("heidehoek", practice={"holding": "none"})
    assert over(heidehoek, "spermagneet 1") == {"knob 1", "motor A", "noodknop 1"}
    assert {angles(c)[-1] for path in paths(heidehoek, "spermagneet 1") for c in contacts(path, "knob")} == {
        45
    }


@pytest.mark.rule("SP2")
@pytest.mark.parametrize(
    ("name", "route", "volts", "resistors"),
    [("zeehaven", "A-J1", 34, []), ("zeehaven", "R3-J5", 136, [600]), ("veldzicht", "A-D1", 136, [600])],
)
def test_the_spermagneet_is_a_c_magnet_behind_which_the_wekkerrelais_stands(name, route, volts, resistors):
    of = station(name)
    for path in paths(of, f"spermagneet {of.design.frame.settings[route][0].field}"):
        assert (path.source.volts, [fitting.value for fitting in fittings(path, "resistor")]) == (
            volts,
            resistors,
        )
        assert [(coil.winding.type, coil.ohms) for coil in path.coils] == [
            ("C-magneet", 225),
            ("K-magneet", 7.7),
        ]


@pytest.mark.rule("SP2")
def test_relay_contacts_may_not_carry_136_volts():
    assert "136 V" in errors("beekdal", practice={"sper_volts": 136})["SP2"]
    beekdal, relay = station("beekdal"), Contact(id="extra", part="R1 v. A", closed=frozenset({1}))
    motor = paths(beekdal, "motor A")[0].coils[0].id
    assert ("error", "SP2") in remarks(rewired(beekdal, {motor: lambda coil: (relay, coil)}))


@pytest.mark.rule("SP3")
def test_the_noodknop_takes_a_route_back_but_only_with_the_arms_at_danger():
    play(
        station("beekdal"),
        """
        turn A-D2 to 90
        press noodknop A-D2
        expect spermagneet 1 down
        release noodknop A-D2
        turn A-D2 to 0    => spermagneet 1
        press noodknop A-D2
        turn A-D2 to 0
        """,
    )


@pytest.mark.rule("SP3")
def test_the_noodknop_proves_by_arm_contacts_the_signals_whose_motors_the_sperstroom_proves():
    oudega = station("oudega")
    field = oudega.design.frame.settings["B-C1"][0].field
    (path,) = (
        p
        for p in all_paths(oudega)
        if coil(oudega, f"spermagneet {field}") in p.coils and any(c.note for c in contacts(p, "noodknop"))
    )
    assert {contact.part for contact in contacts(path, "arm")} == {"arm B", "arm Bv", "arm C1v"}
    assert over(oudega, f"spermagneet {field}", "motor") == {"motor B", "motor Bv", "motor C1v"}


@pytest.mark.rule("VM1")
def test_the_veiligmelding_is_up_at_danger_except_at_0_degrees():
    beekdal = station("beekdal")
    session = beekdal.simulate()
    shown = [play(session, f"turn A-D2 to {angle}").sim.shown("veiligmelding 1") for angle in (0, 10, 90, 45)]
    assert shown == ["down", "up", "down", "up"]
    assert {c.beugel for path in paths(beekdal, "veiligmelding 1") for c in contacts(path, "knob")} == {2}


@pytest.mark.rule("VM1")
def test_the_veiligmelding_draws_50_milliamps():
    heidehoek = station("heidehoek")
    assert (coil(heidehoek, "veiligmelding 1").ohms, fuse(heidehoek, "veiligmelding 1").value) == (670, 4)
    assert reading(heidehoek, "veiligmelding 1").amps == pytest.approx(0.050, abs=0.002)
