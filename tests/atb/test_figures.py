"""The figures of the text, and the checks that rest on them."""

import pytest

from bench.stations import designed, joint, open_line, said, signal, source
from stelknop.catalogue import atb
from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Coil, Fitting


@pytest.mark.rule("AT15")
def test_the_hiccup_and_the_pulse_at_60_km_an_hour():
    """The text rounds to half metres: 10½ m without code, 8½ less with pre-coding, and 4½ m a pulse."""
    gap, pulse = atb.hiccup(60, 220)
    rest = atb.hiccup(60, 220, precoded=True).gap
    assert [round(2 * metres) / 2 for metres in (gap, gap - rest, pulse)] == [10.5, 8.5, 4.5]


@pytest.mark.rule("AT16")
@pytest.mark.parametrize(
    ("metres", "volts"), [(1100, 60), (1101, 70), (1400, 70), (1401, 80), (1700, 80), (1701, 90)]
)
def test_the_voltage_table_at_its_boundaries(metres, volts):
    station = open_line(signal("1", 2.0), joint(2.0, "XT"), signal("3", 2 + metres / 1000))
    fitted = station.design.atb.equipment["XT"]
    assert (fitted.rails, fitted.volts, fitted.amps) == ("double", volts, 5)


def elements(station, title, kind):
    edges = station.netlist.edges.values()
    return [e.element for e in edges if e.circuit.title == title and isinstance(e.element, kind)]


@pytest.mark.rule("AT5")
@pytest.mark.parametrize(("metres", "cores"), [(1300, 1), (1301, 2)])
def test_cores_are_doubled_over_1300_m(metres, cores):
    station = open_line(signal("1", 2.0), joint(2.2, "XT"), signal("3", 2 + metres / 1000))
    assert {wire.size.cores for wire in elements(station, "Codelijn 1-3", Core)} == {cores}


@pytest.mark.rule("AT5")
def test_the_cr_next_to_the_feed_has_up_to_33_ohms_in_series():
    """The far CR has 2 × 2,800 m of doubled 1.5 mm² before it, which is 33 Ω; 3,000 m would be more."""
    station = open_line(signal("1", 1.5), joint(1.7, "XT"), signal("3", 4.7))
    assert [coil.ohms for coil in elements(station, "Codelijn 1-3", Coil)] == [17, 17]
    assert [f.value for f in elements(station, "Codelijn 1-3", Fitting) if f.kind == "resistor"] == [33]


@pytest.mark.rule("AT5")
def test_a_cr_that_gets_too_little_is_reported():
    station = open_line(signal("1", 1.5), joint(1.7, "XT"), signal("3", 7.7), end=9.0)
    (warning,) = said(station, "AT5")
    assert "gets 0.13 A and needs 0.2 A" in warning  # 12 V over 17 Ω and 70 Ω of wire is 0.138 A


@pytest.mark.rule("AT6")
def test_a_block_is_1140_m_long_at_120_km_an_hour():
    assert said(open_line(signal("1", 2.0), signal("3", 3.140)), "AT6") == []
    (warning,) = said(open_line(signal("1", 2.0), signal("3", 3.139)), "AT6")
    assert warning.startswith(
        "warning: signal 1 warns of 3 at 1,139 m, and braking from 120 km/h takes 1,140 m"
    )
    assert said(open_line(signal("1", 2.0), signal("3", 3.139), speed=100), "AT6") == []


@pytest.mark.rule("AT6")
@pytest.mark.parametrize(("km", "warnings"), [(1.860, 0), (1.861, 1)])
def test_braking_is_measured_from_a_distant(km, warnings):
    station = open_line(signal("Av", km, kind="distant"), signal("A", 3.0, kind="home"), block="none")
    assert sum("signal Av warns of A" in message for message in said(station, "AT6")) == warnings


@pytest.mark.rule("AT6")
def test_a_distant_that_stands_in_no_block_is_checked_too():
    station = source("elzenvliet")
    station["tracks"]["0"].insert(2, signal("C0v", 32.9, "left", "distant"))
    station["movements"] = [{"from": "C0", "to": "101"}]
    assert any("signal C0v warns of C0 at 450 m" in message for message in said(designed(station), "AT6"))
