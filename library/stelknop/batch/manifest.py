"""The record that a set keeps of itself: what it was made from, and which files are ours."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from stelknop.batch.sources import OWN_PREFIX
from stelknop.findings import Finding, Place
from stelknop.records import record

NAME = f"{OWN_PREFIX}.json"


@record(kw_only=True)
class Manifest:
    """The record of one set.

    `key` is a hash of all that went into it. `findings` are as `stored` gives them. `files` has the checksum
    of each file, by its name.
    """

    key: str
    station: str
    routes: int
    fields: int
    proved: bool
    findings: list[dict[str, Any]]
    files: Mapping[str, int]

    def encode(self) -> bytes:
        return json.dumps(asdict(self), indent=1).encode()

    def findings_in(self, file: str) -> tuple[Finding, ...]:
        """Returns the findings of the build that made the set, as findings about this file."""
        return tuple(
            Finding(
                Place(file, found["line"], found["column"]),
                found["severity"],
                found["rule"],
                found["message"],
                found.get("dutch", ""),
            )
            for found in self.findings
        )

    def is_whole(self, folder: Path) -> bool:
        """Returns whether the folder still has every file of the set, as it was written."""
        try:
            return all(_checksum((folder / name).read_bytes()) == known for name, known in self.files.items())
        except (OSError, ValueError):
            return False


def stored(finding: Finding) -> dict[str, Any]:
    """Returns what a manifest keeps of a finding: all but the name of its file."""
    return {
        "line": finding.place.line,
        "column": finding.place.column,
        "severity": finding.severity,
        "rule": finding.rule,
        "message": finding.message,
        "dutch": finding.dutch,
    }


def checksums(files: Mapping[str, bytes]) -> dict[str, int]:
    return {name: _checksum(content) for name, content in sorted(files.items())}


def _checksum(content: bytes) -> int:
    return zlib.crc32(content)


def read_manifest(folder: Path) -> Manifest | None:
    """Returns the manifest of the set in a folder, or None if it has none or a damaged one."""
    try:
        manifest = Manifest(**json.loads((folder / NAME).read_bytes()))
        manifest.findings_in("")
    except (OSError, ValueError, TypeError, KeyError):
        return None
    return manifest if isinstance(manifest.files, dict) else None
