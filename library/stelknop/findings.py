"""What a stage has to say about a station file."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from stelknop.words import Words

Severity = Literal["error", "warning", "note"]


class Place(NamedTuple):
    """A position in a file. Lines and columns count from 1."""

    file: str = ""
    line: int = 1
    column: int = 1


@dataclass(frozen=True, order=True)
class Finding:
    """One remark. The message says in English what is wrong and what to do.

    `dutch` is the same message in Dutch. Every finding that can stand on a sheet has one.
    """

    place: Place
    severity: Severity
    rule: str
    message: str
    dutch: str = field(default="", compare=False, repr=False)

    @classmethod
    def of(cls, place: Place, severity: Severity, rule: str, message: Words) -> "Finding":
        """Returns a finding with its message in both languages."""
        return cls(place, severity, rule, message.en, message.nl)

    @property
    def words(self) -> Words:
        return Words(self.dutch or self.message, self.message)

    def __str__(self) -> str:
        file, line, column = self.place
        return f"{file}:{line}:{column}: {self.severity} {self.rule}: {self.message}"


class StationError(Exception):
    """The input cannot be taken further. `findings` holds every reason, and any warnings beside them."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class Findings(list[Finding]):
    """Collects the findings of one stage."""

    def error(self, place: Place, rule: str, message: Words | str) -> None:
        """An error that stops the design reaches no sheet, so its message may be in English only."""
        if isinstance(message, str):
            self.append(Finding(place, "error", rule, message))
        else:
            self.append(Finding.of(place, "error", rule, message))

    def warn(self, place: Place, rule: str, message: Words) -> None:
        self.append(Finding.of(place, "warning", rule, message))

    def note(self, place: Place, rule: str, message: Words) -> None:
        self.append(Finding.of(place, "note", rule, message))

    def stop_on_error(self) -> None:
        if has_error(self):
            raise StationError(self)


def has_error(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)
