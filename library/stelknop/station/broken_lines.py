"""Passes over the lines of a file that are no YAML, such as one that is half typed."""

import math

from stelknop.findings import StationError
from stelknop.station.nodes import compose

_MOST_BROKEN_LINES = 5
_LOOK_BACK = 3  # YAML often notices a fault only some lines further on.


def without_broken_lines(text: str) -> str:
    """Returns the text with such lines left blank. If that does not help, it ends before the first."""
    lines = whole = text.split("\n")
    first = fault = _first_fault(lines)
    for _ in range(_MOST_BROKEN_LINES):
        if fault == math.inf:
            break
        at = min(int(fault), len(lines) - 1)
        suspects = [number for number in range(at, max(at - _LOOK_BACK, -1), -1) if lines[number].strip()]
        tries = [[*lines[:number], "", *lines[number + 1 :]] for number in suspects]
        lines = max(tries, key=_first_fault, default=lines)
        fault = _first_fault(lines)
    return "\n".join(lines if fault == math.inf else whole[: int(first)])


def _first_fault(lines: list[str]) -> float:
    """Returns the index of the first line that is no YAML, or infinity if all are."""
    try:
        compose("\n".join(lines), "")
    except StationError as error:
        return error.findings[0].place.line - 1
    return math.inf
