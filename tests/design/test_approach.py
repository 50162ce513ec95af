"""Lines whose trains meet points before a main signal."""

import pytest

from bench.stations import station, warnings
from design.layouts import FORK

HOME = "    - {point: 1,", "    - {signal: A, km: 1.8, facing: right, kind: home}\n    - {point: 1,"


@pytest.mark.rule("SG2")
@pytest.mark.parametrize("apparatus", ["electric", "mechanical"])
def test_a_fork_before_the_first_signals_is_warned_of_and_still_proved(apparatus):
    fork = station(FORK, apparatus=apparatus)
    no_vensters, unlocked = warnings(fork, "SG2")
    assert "signals P, Q can be off together" in no_vensters and "line W reaches 1 without" in unlocked
    assert not any(venster["line"] == "W" for venster in fork.as_json()["vensters"])
    assert fork.prove()["verdict"] == "proved"


def test_a_home_signal_before_the_fork_cures_it():
    covered = station(FORK, *HOME)
    assert warnings(covered, "SG2") == []
    assert "Ontbl. W" in [venster["name"] for venster in covered.as_json()["vensters"]]


def test_a_line_that_trains_only_leave_by_needs_no_signal():
    leaving = station(FORK, "traffic: in", "traffic: out", "facing: right", "facing: left")
    assert warnings(leaving, "SG2") == []
