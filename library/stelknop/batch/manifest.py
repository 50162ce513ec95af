"""The record that a set keeps of itself: what it was made from, and which files are ours."""

import json
import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from stelknop.batch.sources import OWN_PREFIX
from stelknop.findings import Finding, Place

NAME = f"{OWN_PREFIX}.json"


@dataclass(frozen=True, kw_only=True)
class Manifest:
    """`key` is a hash of all that went into the set. `files` has a checksum for each file's name."""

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
        return tuple(
            Finding(
                Place(file, found["line"], found["column"]),
                found["severity"],
                found["rule"],
                found["message"],
            )
            for found in self.findings
        )

    def is_whole(self, folder: Path) -> bool:
        try:
            return all(checksum((folder / name).read_bytes()) == sum_ for name, sum_ in self.files.items())
        except (OSError, ValueError):
            return False


def checksum(content: bytes) -> int:
    return zlib.crc32(content)


def read_manifest(folder: Path) -> Manifest | None:
    """None where there is none, or it is damaged."""
    try:
        manifest = Manifest(**json.loads((folder / NAME).read_bytes()))
        manifest.findings_in("")
    except (OSError, ValueError, TypeError, KeyError):
        return None
    return manifest if isinstance(manifest.files, dict) else None
