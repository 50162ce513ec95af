"""What became of one station file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from stelknop.findings import Finding, Place, StationError, has_error


@dataclass(frozen=True)
class Report:
    """The outcome of checking or building one file.

    `station` is the name in the file, or None if it could not be designed. `folder` holds its output, if it
    has any. `seconds` is the time that the work on it took.
    """

    file: str
    status: Literal["checked", "built", "unchanged", "failed"]
    findings: tuple[Finding, ...]
    station: str | None = None
    folder: Path | None = None
    seconds: float = field(default=0.0, compare=False)

    @property
    def ok(self) -> bool:
        return not has_error(self.findings)


def failed(file: str, rule: str, message: str) -> Report:
    """Returns the report of a file that failed as a whole, and not at any of its lines."""
    return Report(file, "failed", (Finding(Place(file), "error", rule, message),))


@contextmanager
def contained(file: str) -> Iterator[None]:
    """Turns any failure into a StationError, so that one station cannot stop the others."""
    try:
        yield
    except StationError:
        raise
    except Exception as error:
        if os.environ.get("STELKNOP_DEBUG"):
            raise
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        message = f"stelknop itself failed on this station ({cause}); please report it, with this file"
        raise StationError(failed(file, "RN2", message).findings) from error
