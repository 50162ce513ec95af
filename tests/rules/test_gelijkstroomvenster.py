"""The gelijkstroomvenster (GV1 to GV8)."""

from dataclasses import replace

import pytest

from bench.scenarios import accepted, play, worked
from bench.stations import station
from bench.wiring import coil, contacts, left_out, paths, remarks, rewired
from stelknop.circuits.elements import Contact

BINNEN = "Tr. binnen v. A"
FREED = accepted("A") + worked("A-D2")


@pytest.mark.rule("GV1")
@pytest.mark.parametrize(
    ("name", "venster", "free", "blocked"),
    [
        ("kleinbroek", "Blokknopsper Blok n. A", "white", "red"),
        ("hoogkamp", "Wisselstr. n. A", "white", "red"),
        ("beekdal", BINNEN, "red", "white"),
        ("doorwerf", "Tr. op sp. 2", "red", "white"),
    ],
)
def test_its_colours_follow_its_use(name, venster, free, blocked):
    found = station(name).design.instrument.named[venster]
    assert (found.current, found.colour(blocked=False), found.colour(blocked=True)) == ("dc", free, blocked)


@pytest.mark.rule("GV2")
def test_pressing_blocks_it_without_current_and_it_cannot_be_pressed_again():
    play(
        station("beekdal"),
        f"""{FREED}
        expect R3 v. A down
        expect venster {BINNEN} free   # the current that freed it is long gone
        press "{BINNEN}"
        release "{BINNEN}"
        expect venster {BINNEN} blocked
        press "{BINNEN}"   => venster {BINNEN} is blocked
        """,
    )


@pytest.mark.rule("GV2")
def test_coupled_vensters_go_down_only_when_all_are_free():
    script = 'work "Ontbl. in A"\nexpect venster Blok n. A free\npress "Blok n. A"'
    play(station("hoogkamp"), f"{script} => venster Wisselstr. n. A is blocked")


@pytest.mark.rule("GV3")
@pytest.mark.parametrize(
    ("mm", "werk", "pawl", "afzet", "armature"),
    [
        (2.5, False, False, False, False),
        (4, True, False, False, False),
        (5.5, True, False, False, False),
        (7, True, True, False, False),
        (8.5, True, True, False, False),
        (11, True, True, True, False),
        (16.5, True, True, True, False),
        (18, True, False, True, True),
        (21, True, False, True, True),
    ],
)
def test_the_stroke(mm, werk, pawl, afzet, armature):
    """Each depth lies outside the ranges in which the text has something change, or at the end of one."""
    session = play(station("beekdal"), f'{FREED}press "{BINNEN}" to {mm}')

    def closed(contact):
        return session.sim.machine.conducts[contact.replace(" ", "_")].holds(session.sim.state)

    assert closed(f"inductor:{BINNEN}:werkcontact {BINNEN}") == werk
    assert closed(f"inductor:Ontbl. A:afzetcontact {BINNEN}") == afzet
    assert closed(f"inductor:{BINNEN}:venster {BINNEN}") == armature
    assert ("pawl holds it half way" in session.run(f'release "{BINNEN}"').message) == pawl
    assert session.sim.shown(f"venster {BINNEN}") == ("blocked" if armature else "free")


@pytest.mark.rule("GV3")
def test_a_venster_on_its_pawl_can_still_be_pressed_home():
    play(
        station("beekdal"),
        f"""{FREED}
        press "{BINNEN}" to 12
        release "{BINNEN}"   => pawl
        expect blokknop {BINNEN} half
        work "{BINNEN}"
        expect rest
        """,
    )


@pytest.mark.rule("GV4")
@pytest.mark.parametrize("name", ["beekdal", "oudega", "doorwerf", "driesprong"])
def test_every_coil_gets_70_milliamps(name):
    of = station(name)
    direct = {f"venster {v.name}" for v in of.design.instrument.vensters if v.current == "dc"}
    coils = {reading: of.netlist.edges[reading.coil].element for reading in of.netlist.readings}
    ours = {reading: coil for reading, coil in coils.items() if coil.part in direct}
    assert {coil.part for coil in ours.values()} == direct
    assert all(reading.amps >= 0.070 and 22 <= coil.ohms <= 26 for reading, coil in ours.items())


@pytest.mark.rule("GV5")
@pytest.mark.parametrize(
    ("kind", "count", "severity"),
    [
        *[("werkcontact", *case) for case in [(2, None), (3, "note"), (4, "warning")]],
        *[("afzetcontact", *case) for case in [(3, None), (4, "note"), (5, "note"), (6, "warning")]],
        *[("venster", *case) for case in [(2, None), (3, "warning")]],
    ],
)
def test_it_has_room_for_so_many_contacts(kind, count, severity):
    beekdal, part = station("beekdal"), f"{kind} {BINNEN}"
    ours = [
        e.element
        for e in beekdal.netlist.edges.values()
        if isinstance(e.element, Contact) and e.element.part == part
    ]
    more = [replace(ours[0], id=f"extra {i}") for i in range(count - len(ours))]
    found = remarks(rewired(beekdal, {ours[0].id: lambda contact: (contact, *more)}))
    assert {found for found, rule in found if rule == "GV5"} == {severity} - {None}


@pytest.mark.rule("GV6")
def test_its_own_werkcontact_keeps_the_current_off_while_it_is_pressed():
    beekdal = station("beekdal")
    (own,) = {
        c.id for path in paths(beekdal, f"venster {BINNEN}") for c in contacts(path, f"werkcontact {BINNEN}")
    }
    script = f'{accepted("A")}turn A-D2 to 90\nrun train A\npress "{BINNEN}"\nexpect venster {BINNEN}'
    play(beekdal, f"{script} blocked")
    play(left_out(beekdal, own), f'{script} free\nrelease "{BINNEN}" => pawl')
    assert ("error", "GV6") in remarks(left_out(beekdal, own)) - remarks(beekdal)


@pytest.mark.rule("GV6")
def test_inductor_current_waits_for_the_ankercontact():
    beekdal, script = station("beekdal"), f'{FREED}press "{BINNEN}" to 12\ncrank "{BINNEN}"'
    changed = left_out(beekdal, f"inductor:{BINNEN}:venster {BINNEN}".replace(" ", "_"))
    play(beekdal, f"{script} => no current flows")
    play(changed, f"{script}\nexpect venster Ontbl. A free\nexpect venster {BINNEN} free")
    assert ("error", "GV6") in remarks(changed)


@pytest.mark.rule("GV7")
def test_an_ac_venster_that_is_pressed_with_it_can_be_cranked_later():
    instrument = station("hoogkamp").design.instrument
    assert [instrument.short_screw(instrument.named[name]) for name in ("Blok n. A", "Blok n. B")] == [
        True,
        False,
    ]
    play(
        station("hoogkamp"),
        f"""
        work "Ontbl. in A"
        {worked("C1-A", lever=True)}
        press "Blok n. A"
        release "Blok n. A"   => verkort sectorschroefje
        expect venster Wisselstr. n. A blocked
        crank "Blok n. A"
        expect venster Blok n. A blocked
        """,
    )


@pytest.mark.rule("GV8")
def test_the_hand_release_does_what_a_broken_coil_cannot():
    beekdal = station("beekdal")
    script = f"break {coil(beekdal, f'venster {BINNEN}').id}\n{FREED}expect venster {BINNEN} blocked"
    session = play(beekdal, f'{script}\nunseal "{BINNEN}"\nwork "{BINNEN}"\nexpect rest')
    assert [session.run(f'unseal "{name}"').status for name in ("Ontbl. A", "Bovenvenster Ontbl. A")] == [
        "error"
    ] * 2
