"""Insulated returns and electrified lines (EL1 to EL5)."""

import pytest

from bench.scenarios import accepted, play
from bench.stations import errors, station, warnings
from bench.wiring import all_paths, coil, contacts, fittings, left_out, over, paths, remarks, rewired, shorted
from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Contact


def electrified():
    return station("beekdal", electrified=True)


def transformer(of, part):
    (found,) = {fittings(path, "transformer")[0].id for path in paths(of, part)}
    return found


@pytest.mark.rule("EL1")
def test_earth_is_refused_under_the_wires_and_warned_of_elsewhere():
    assert "return: insulated" in errors("sluisberg", practice={"return": "earth"})["EL1"]
    assert warnings(station("oudega"), "EL1") and not warnings(station("beekdal"), "EL1")


@pytest.mark.rule("EL1")
@pytest.mark.parametrize(("return_", "wires"), [("earth", 1), ("insulated", 2)])
def test_an_insulated_return_is_a_second_wire_for_the_inductor_too(return_, wires):
    beekdal = station("beekdal", practice={"return": return_})
    assert any(pole.kind == "earth" for pole in beekdal.netlist.poles.values()) == (return_ == "earth")
    for part in ("arm A", "motor A", "venster Blok in A"):
        assert {sum(isinstance(e, Core) for e in path.elements) for path in paths(beekdal, part)} == {wires}


@pytest.mark.rule("EL2")
def test_the_point_bell_rings_over_a_reversed_contact_and_conditions_start_at_331():
    heidehoek = station("heidehoek")
    bells = [
        contacts(path)
        for path in all_paths(heidehoek)
        if "wisselwekker" in [f.label for f in fittings(path, "wekker")]
    ]
    assert [[(c.part, set(c.closed)) for c in bell] for bell in bells] == [
        [("controlemagneet 1", {0})],
        [("controlemagneet 2", {0})],
    ]
    assert (
        min(c.number for path in paths(heidehoek, "arm A") for c in contacts(path, "controlemagneet")) == 331
    )


@pytest.mark.rule("EL3")
@pytest.mark.parametrize("signal", ["A", "Av"])
@pytest.mark.parametrize(("route", "own", "other"), [("A-D2", 1, 2), ("A-D3", 2, 1)])
def test_a_knob_contact_in_the_return_wire_keeps_the_other_arm_down(signal, route, own, other):
    insulated = station("oudega", practice={"return": "insulated"})
    own, other = f"arm {signal}.{own}", f"arm {signal}.{other}"
    assert other not in over(insulated, own)
    script = f"lay {route}\nturn {route} to 90\nexpect {own} clear\nexpect {other} danger"
    play(shorted(insulated, own, other), script)


@pytest.mark.rule("EL3")
def test_the_arm_contacts_of_a_bracket_signal_and_its_distant_are_in_series():
    zeehaven = station("zeehaven")
    for path in paths(zeehaven, f"veiligmelding {zeehaven.design.frame.settings['A-J1'][0].field}"):
        assert [c.part for c in contacts(path, "arm")] == ["arm A.1", "arm A.2", "arm A.3", "arm Av"]


@pytest.mark.rule("EL4")
@pytest.mark.parametrize(
    ("wires", "kind", "source"), [(False, "relay", "battery"), (True, "motorrelais", "ac")]
)
def test_rail_circuits_are_ac_only_under_the_wires(wires, kind, source):
    beekdal = station("beekdal", electrified=wires)
    for part in ("R1 v. A", "point relay 3"):
        assert (beekdal.netlist.parts[part].kind, {p.source.kind for p in paths(beekdal, part)}) == (
            kind,
            {source},
        )


@pytest.mark.rule("EL4")
def test_relay_2_drops_with_the_mains_so_that_their_return_does_not_look_like_a_train():
    assert all(fittings(path, "rectifier") for path in paths(electrified(), "R2 v. A"))
    play(
        electrified(),
        f"""{accepted("A")}
        turn A-D2 to 90
        slow R3 v. A
        break {transformer(electrified(), "R1 v. A")}
        expect R2 v. A down
        quick R3 v. A
        slow R1 v. A
        mend
        move R1 v. A
        expect R2 v. A up
        expect R3 v. A down
        """,
    )


@pytest.mark.rule("EL4")
def test_the_mains_without_a_transformer_are_an_error():
    assert ("error", "EL4") not in remarks(electrified())
    assert ("error", "EL4") in remarks(left_out(electrified(), transformer(electrified(), "R1 v. A")))


@pytest.mark.rule("EL5")
def test_each_rail_has_its_transformer_and_the_points_share_one():
    beekdal = station("beekdal", electrified=True, practice={"insulated_tracks": {"3": "seinarmkoppeling"}})
    rails = ["R1 v. A", "R1 v. B", "R1 n. A", "R1 n. B", "track relay 3"]
    points = {transformer(beekdal, f"point relay {name}") for name in ("1A", "1B", "3", "7", "9A", "9B")}
    assert len(points) == 1 and len(points | {transformer(beekdal, part) for part in rails}) == 6


@pytest.mark.rule("EL5")
def test_a_relay_stands_between_the_knob_and_110_volts():
    assert [p for p in all_paths(electrified()) if p.source.kind == "ac" and contacts(p, "knob")] == []
    assert over(electrified(), "R1 v. A", "inschakel") == {"inschakelrelais A-D2", "inschakelrelais A-D3"}
    knob = Contact(id="extra", part="knob 1", closed=frozenset({90}))
    changed = rewired(electrified(), {coil(electrified(), "R2 v. A").id: lambda coil: (knob, coil)})
    assert ("error", "EL5") in remarks(changed)
