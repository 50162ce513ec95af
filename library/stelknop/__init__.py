"""Design, prove and draw a classic Dutch station interlocking.

The names in `__all__` are the public API. Each is imported on first use, so that importing the package, or
one stage of it, costs next to nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

_HOMES = {
    "Finding": "findings",
    "Interlocking": "api",
    "Misuse": "api",
    "Report": "batch.report",
    "StationError": "findings",
    "build": "batch.building",
    "check": "batch.checking",
    "diff": "batch.comparing",
    "explain": "api",
    "glossary": "api",
    "import_map": "api",
    "load": "api",
    "loads": "api",
    "new_station": "station.starters",
    "plan": "batch.sketching",
    "read_text": "station.source",
    "schema": "api",
    "watch": "progress",
}

__all__ = [
    "Finding",
    "Interlocking",
    "Misuse",
    "Report",
    "StationError",
    "build",
    "check",
    "diff",
    "explain",
    "glossary",
    "import_map",
    "load",
    "loads",
    "new_station",
    "plan",
    "read_text",
    "schema",
    "watch",
]

if TYPE_CHECKING:
    from stelknop.api import Interlocking, Misuse, explain, glossary, import_map, load, loads, schema
    from stelknop.batch.building import build
    from stelknop.batch.checking import check
    from stelknop.batch.comparing import diff
    from stelknop.batch.report import Report
    from stelknop.batch.sketching import plan
    from stelknop.findings import Finding, StationError
    from stelknop.progress import watch
    from stelknop.station.source import read_text
    from stelknop.station.starters import new_station
else:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
