"""Every warning and note of the design can stand on a Dutch sheet."""

import re
from contextlib import suppress

import pytest

import stelknop
from bench.stations import designed, joint, open_line, signal, station
from design.layouts import AUTOMATIC, BARE, CUT, FORK, LOOP, RIVALS, TRAP, YARD
from generate import generate

GRENDELS = (
    *("point: 1, km: 4.200", "point: 1, km: 4.200, worked: hand, lock: grendel"),
    *("point: 2, km: 4.700", "point: 2, km: 4.700, worked: hand, lock: grendel"),
)
BEFORE_LINE_B = "    - {line: B,"
BLOCK_III = {"A": {"block": "III"}, "B": {"block": "III"}}


def heidehoek(*edits, **keys):
    return lambda: station("heidehoek", *edits, **keys)


def with_block(apparatus="electric", **practice):
    return heidehoek(apparatus=apparatus, lines=BLOCK_III, practice=practice)


def as_built(**locking):
    return heidehoek(frame={"locking": [{"route": "A-D1", **locking}]})


def before_line_b(element):
    return heidehoek(BEFORE_LINE_B, f"    - {element}\n{BEFORE_LINE_B}")


def signals_close_together():
    return open_line(signal("1", 0.3), signal("2", 0.4), signal("3", 3.0), joint(0.45, "QT"))


def short_approach():
    return open_line(signal("1", 0.1, kind="home"), end=0.2, block="none")


def distant_before_a_point():
    distant = "    - {signal: V, km: 1.9, facing: right, kind: distant}\n    - {point: 1,"
    return station(FORK, "    - {point: 1,", distant, atb="inbouw")


def point_at_the_limit():
    """A derailer lies in the last section before the line ends."""
    short_line = "    - {derailer: S, km: 2.64}\n    - {line: O, km: 2.65,"
    return station(LOOP, "    - {line: O, km: 3.5,", short_line, atb="inbouw")


def long_feed():
    return station("elzenvliet", coding={"sections": {"3T": {"feed": 900}}})


# The rule, a station that provokes its finding, and a phrase that the Dutch wording must have.
CASES = [
    ("EL1", heidehoek(practice={"return": "earth"}), "aarde als terugleider"),
    ("DT3", heidehoek(practice={"arm_proof": "veiligmelding"}), "minder veilig dan een armcontact"),
    ("PO1", heidehoek(catalogue={"sight": 100}), "kan wissels op 250 m afstand niet overzien"),
    ("PO1", heidehoek(apparatus="mechanical", post={"km": 4.3}), "wissel 2 ligt 400 m van de post"),
    ("RT1", lambda: station(BARE), "geen enkele rijweg; plaats een hoofdsein"),
    ("RT1", lambda: station(BARE, movements=[]), "geen enkele rijweg; geef een beweging op"),
    ("RT1", heidehoek(movements=[{"from": "A", "to": "D1"}]), "begint geen rijweg, dus die blijven onveilig"),
    ("RT3", lambda: station(LOOP), "rijweg A-O kan ook anders lopen"),
    ("FL1", lambda: station(LOOP), "rijweg A-O heeft geen flankdekking tegen voertuigen op spoor 3"),
    ("FL2", lambda: station(RIVALS), "rijweg A-O1 kan 5 niet als flankdekking vastleggen"),
    ("CL1", heidehoek("C1, km: 4.280", "C1, km: 4.210"), "sein C1 is maar 10 m van wissel 1 verwijderd"),
    ("RT5", lambda: station(YARD), "geen rijweg loopt over handwissels zonder slot, dus over 91"),
    ("RT6", heidehoek(**{"except": [{"from": "A", "to": "C1"}]}), "laat niets weg"),
    ("RT7", lambda: station(TRAP), "laat ze weg met `sidings: [Vang]`"),
    ("RT8", lambda: station(CUT), "1A en 1B zijn gekoppeld"),
    ("SG3", lambda: station(AUTOMATIC), "zijn blokseinen (501) worden vanuit de post bediend"),
    ("SG1", before_line_b("{signal: V, km: 5.5, facing: right, kind: distant}"), "op voorsein V volgt geen"),
    ("SG2", lambda: station(FORK), "van baanvak W bereikt 1 zonder een hoofdsein"),
    ("SG2", lambda: station(FORK), "de seinen P, Q kunnen"),
    ("CT1", lambda: designed(generate(93)), "rijweg S2-L19 krijgt een eigen knop"),
    ("FR2", heidehoek(catalogue={"frame_types": [{"fields": 2, "linialen": 1}]}), "8 velden en 3 linialen"),
    ("FR7", heidehoek(*GRENDELS, practice={"grendelrelais": "frame"}), "deze 4 komen in een apart kastje"),
    ("AB1", as_built(points={"1": "reverse"}), "A-D1 legt 1 niet vast in de normale stand"),
    ("AB1", as_built(points={"1": "reverse"}), "A-D1 legt 1 vast in de omgelegde stand"),
    ("AB1", as_built(points={"1": "normal"}), "A-D1 sluit B-C1 niet uit"),
    ("AB1", as_built(points={"1": "normal"}, excludes=["D1-B"]), "A-D1 sluit ook D1-B uit"),
    (
        "AR5",
        heidehoek(
            "    - {signal: A,",
            "    - {rail: R, km: 3.9}\n    - {signal: A,",
            movements=[{"from": "A", "to": "D1"}],
        ),
        "spoorstaaf R dient voor geen enkele rijweg",
    ),
    ("AR5", heidehoek(practice={"holding": "none"}), "geen wisselstraatvasthouding voor A-D1"),
    ("DP1", lambda: station(BARE), "geen rijweg gebruikt baanvak W"),
    ("VE10", with_block(), "tegentreinen op het enkelsporige baanvak A"),
    ("AR1", with_block(arrival="later"), "het gecombineerde venster voor A toont niet altijd"),
    ("AR1", with_block(arrival="oldest"), "in de oudste uitvoering geeft Ontbl. A alleen aan"),
    ("DP2", with_block(departure="obsolete"), "gebroken spoeldraad kunnen de seinen naar B"),
    ("VE4", with_block("mechanical", arrival_venster="coupled"), "als Wisselstr. v. A ten onrechte vrij"),
    ("VE9", with_block("mechanical", insulated_tracks={"2": "vensters"}), "voor spoor 2 brengen sein A"),
    (
        "JU3",
        lambda: station("driesprong", apparatus="electric", practice={"fully_controlled": True}),
        "zodat A één blokvenster krijgt",
    ),
    ("AT1", heidehoek(coding={"speed": 100}), "`coding` doet zonder ATB niets"),
    ("AT1", point_at_the_limit, "waar wissels geen ruimte laten"),
    ("AT1", short_approach, "inschakelsectie AT is 100 m lang, en bij 120 km/u is 267 m nodig"),
    ("AT1", short_approach, "uitschakelsectie BT is 100 m lang, en bij 120 km/u is 400 m nodig"),
    ("AT1", short_approach, "inschakelsectie AT ligt binnen de remweg van 1"),
    ("AT6", short_approach, "baanvak A eindigt 100 m vóór sein 1, en de remweg bij 120 km/u is 1140 m"),
    ("AT6", signals_close_together, "sein 1 waarschuwt op 100 m voor 2"),
    ("AT6", distant_before_a_point, "sein V waarschuwt op 200 m voor P"),
    ("AT15", signals_close_together, "bij 120 km/u is elke hik 18,7 m, en een puls 16,7 m"),
    ("AT12", long_feed, "zodat 10 V geen 9,5 A geeft"),
    ("AT12", long_feed, "minder dan driemaal de rimpel"),
]


def assert_both_languages_say_the_same(finding):
    """The Dutch has every figure and every key that the English has, and none of its small words."""
    assert finding.dutch, finding
    assert not re.search(r"\b(the|and|not|it|with|has)\b", finding.dutch), finding.dutch
    english = re.sub(r"(?<=\d),(?=\d{3})", "", finding.message)
    dutch = re.sub(r"(?<=\d),(?=\d)", ".", finding.dutch)
    facts = r"`[^`]+`|\d+(?:\.\d+)?"
    assert set(re.findall(facts, english)) == set(re.findall(facts, dutch)), finding.dutch


@pytest.mark.parametrize(("rule", "make", "phrase"), CASES, ids=[f"{case[0]} {case[2]}" for case in CASES])
def test_a_warning_or_note_has_its_dutch_wording(rule, make, phrase):
    findings = make().design.findings
    wordings = [finding.words.nl for finding in findings if finding.rule == rule]
    assert any(phrase in wording for wording in wordings), wordings
    for finding in findings:
        assert_both_languages_say_the_same(finding)


def test_generated_stations_get_no_finding_in_english_only():
    findings = []
    for seed in range(12):
        keys = {"atb": "inbouw"} if seed % 2 else {"apparatus": "mechanical"}
        with suppress(stelknop.StationError):  # The points may lie out of reach of a lever frame.
            findings += designed(generate(seed, **keys)).design.findings
    assert findings
    for finding in findings:
        assert_both_languages_say_the_same(finding)


def test_a_long_list_is_cut_short_in_dutch_too():
    (unheld,) = (
        f for f in station("middelveen", practice={"holding": "none"}).design.findings if f.rule == "AR5"
    )
    assert re.search(r" en nog \d+: ", unheld.dutch)
