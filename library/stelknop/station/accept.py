"""Applies a file's `accept` entries to the findings of any stage."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from stelknop.findings import Finding
from stelknop.station.options import Acceptance


def accept(findings: Iterable[Finding], acceptances: Sequence[Acceptance]) -> tuple[Finding, ...]:
    """An accepted warning becomes a note that gives the reason. An error cannot be accepted."""
    return tuple(_accepted(finding, acceptances) for finding in findings)


def unused(findings: Sequence[Finding], acceptances: Sequence[Acceptance]) -> tuple[Finding, ...]:
    """A warning for each entry that fits none of the findings, which are those of every stage."""
    remarks = []
    for entry in acceptances:
        if not any(_fits(entry, finding) for finding in findings):
            about = f" about {entry.about}" if entry.about else ""
            message = f"there is no warning {entry.rule}{about} to accept; correct this entry, or take it out"
            remarks.append(Finding(entry.place, "warning", "IN17", message))
    return tuple(remarks)


def _accepted(finding: Finding, acceptances: Sequence[Acceptance]) -> Finding:
    for entry in acceptances:
        if _fits(entry, finding):
            return replace(finding, severity="note", message=f"{finding.message} (accepted: {entry.reason})")
    return finding


def _fits(entry: Acceptance, finding: Finding) -> bool:
    if finding.severity != "warning" or finding.rule.lower() != entry.rule.lower():
        return False
    # A whole name only: accepting point 1 must not accept point 12, nor signal A route A-D2.
    whole = rf"(?<![\w-])(?<!\w\.){re.escape(entry.about or '')}(?![\w-]|\.\w)"
    return not entry.about or bool(re.search(whole, finding.message))
