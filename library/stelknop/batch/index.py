"""The page that lists every station in an output folder."""

import json
import os
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

from stelknop.batch.manifest import read_manifest
from stelknop.batch.report import Report
from stelknop.batch.shelf import Shelf
from stelknop.batch.sources import INDEX_NAMES, OWN_PREFIX

_PLACES = f"{OWN_PREFIX}-sets.json"
_MARK = b'<meta name="generator" content="stelknop index">'


def write_index(shelf: Shelf, reports: Mapping[str, Report], lang: str) -> None:
    """Lists the stations of this run, given by their places, and the sets that earlier runs left."""
    import jinja2

    places = sorted({*reports, *_earlier_places(shelf.root)})
    rows = {place: row for place in places if (row := _row(shelf.root, place, reports.get(place)))}
    source = files("stelknop.templates").joinpath("stations.html.j2").read_text(encoding="utf-8")
    page = jinja2.Template(
        source, autoescape=True, trim_blocks=True, keep_trailing_newline=True, optimized=False
    )
    name = next((name for name in INDEX_NAMES if _is_ours(shelf.root / name)), None)
    shelf.write(_PLACES, json.dumps(list(rows)).encode())
    if name:
        shelf.write(name, page.render(rows=rows.values(), lang=lang).encode(errors="replace"))


def _row(root: Path, place: str, report: Report | None) -> dict[str, Any] | None:
    built = read_manifest(root / place)
    errors = [finding for finding in report.findings if finding.severity == "error"] if report else []
    if built is None and not errors:
        return None
    names = built.files if built else {}
    links = {"pages": "index.html", "pdf": f"{place.rpartition('/')[2]}.pdf", "json": "design.json"}
    return {
        "place": place,
        "built": built,
        "errors": errors,
        "links": {
            kind: quote(os.fsencode(f"{place}/{name}")) for kind, name in links.items() if name in names
        },
    }


def _earlier_places(root: Path) -> list[str]:
    try:
        return [place for place in json.loads((root / _PLACES).read_bytes()) if isinstance(place, str)]
    except (OSError, ValueError, TypeError):
        return []


def _is_ours(page: Path) -> bool:
    return not page.exists() or (page.is_file() and _MARK in page.read_bytes())
