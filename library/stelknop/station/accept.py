"""Applies a file's `accept` entries to the findings of any stage."""

import re
from collections.abc import Iterable, Sequence

from stelknop.findings import Finding
from stelknop.station.options import Acceptance
from stelknop.words import Words


def accept(findings: Iterable[Finding], acceptances: Sequence[Acceptance]) -> tuple[Finding, ...]:
    """Returns the findings, with each accepted warning as a note with its reason. Errors stay errors."""
    return tuple(_accepted(finding, acceptances) for finding in findings)


def unused(findings: Sequence[Finding], acceptances: Sequence[Acceptance]) -> tuple[Finding, ...]:
    """Returns a warning for each entry that fits none of the findings, which are those of every stage."""
    idle = (entry for entry in acceptances if not any(_fits(entry, finding) for finding in findings))
    return tuple(Finding.of(entry.place, "warning", "IN17", _nothing_to_accept(entry)) for entry in idle)


def _nothing_to_accept(entry: Acceptance) -> Words:
    warning = Words(f"er is geen waarschuwing {entry.rule}", f"there is no warning {entry.rule}")
    if entry.about:
        warning += Words(f" over {entry.about}", f" about {entry.about}")
    return warning + Words(
        " om te aanvaarden; verbeter deze regel, of haal hem weg",
        " to accept; correct this entry, or take it out",
    )


def _accepted(finding: Finding, acceptances: Sequence[Acceptance]) -> Finding:
    for entry in acceptances:
        if _fits(entry, finding):
            reason = Words(f" (aanvaard: {entry.reason})", f" (accepted: {entry.reason})")
            return Finding.of(finding.place, "note", finding.rule, finding.words + reason)
    return finding


def _fits(entry: Acceptance, finding: Finding) -> bool:
    """Returns whether the entry accepts the finding. Its `about` is looked for in the English message."""
    if finding.severity != "warning" or finding.rule.lower() != entry.rule.lower():
        return False
    if not entry.about:
        return True
    # A whole name only: accepting point 1 must not accept point 12, nor signal A route A-D2.
    whole_name = rf"(?<![\w-])(?<!\w\.){re.escape(entry.about)}(?![\w-]|\.\w)"
    return re.search(whole_name, finding.message) is not None
