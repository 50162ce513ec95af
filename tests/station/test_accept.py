import pytest

import stelknop
from stelknop.findings import Finding, Place
from stelknop.station.accept import accept, unused
from stelknop.station.options import Acceptance

FINDINGS = [
    Finding(Place(), "warning", "FR8", "point 1 is far"),
    Finding(Place(), "warning", "FR8", "point 12, on route 1-D2, at km 1.200, is far"),
    Finding(Place(), "error", "PO1", "point 1 is too far"),
]


@pytest.mark.parametrize(
    ("about", "severities"),
    [(None, ["note", "note"]), ("1", ["note", "warning"]), ("1-D2", ["warning", "note"])],
)
def test_about_names_a_whole_word(about, severities):
    found = accept(FINDINGS[:2], [Acceptance(rule="fr8", about=about, reason="built so")])
    assert [finding.severity for finding in found] == severities
    assert [finding.message.endswith("(accepted: built so)") for finding in found] == [
        severity == "note" for severity in severities
    ]


@pytest.mark.rule("IN17")
def test_an_error_stays_and_its_acceptance_is_reported():
    entries = [
        Acceptance(rule="PO1", reason="no", place=Place("x", 7, 3)),
        Acceptance(rule="FR8", reason="ok"),
    ]
    assert accept(FINDINGS, entries)[2] == FINDINGS[2]
    assert [(f.place.line, f.severity, f.rule) for f in unused(FINDINGS, entries)] == [(7, "warning", "IN17")]


def test_an_accepted_warning_keeps_both_languages(loop):
    text = loop.replace("km: 4.200", "km: 4.200, lock: key") + "accept: [{rule: IN15, reason: zo gebouwd}]"
    [note] = [finding.words for finding in stelknop.loads(text).findings if finding.rule == "IN15"]
    assert note.nl.startswith("wissel 1 wordt centraal bediend") and note.nl.endswith(
        "(aanvaard: zo gebouwd)"
    )
    assert note.en.startswith("point 1 is worked centrally") and note.en.endswith("(accepted: zo gebouwd)")


@pytest.mark.parametrize(
    ("old", "new", "rule", "dutch"),
    [
        ("km: 5.900", "km: 45.900", "IN18", "andere reeks"),
        (
            "{branch: 1}",
            "{branch: 1}\n    - {derailer: S, km: 4.3, worked: central, lock: key}",
            "IN15",
            "ontspoorblok S",
        ),
        ("tracks:", "accept: [{rule: FR8, about: A, reason: x}]\ntracks:", "IN17", "waarschuwing FR8 over A"),
    ],
)
def test_the_readers_warnings_have_a_dutch_wording(loop, old, new, rule, dutch):
    [warning] = [found for found in stelknop.loads(loop.replace(old, new)).check() if found.rule == rule]
    assert dutch in warning.words.nl and dutch not in warning.message
