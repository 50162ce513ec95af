"""Finds out what kind of file a map is, and reads it."""

from importlib.util import find_spec
from pathlib import Path

from stelknop.maps.extract import Extract, MapError, Progress
from stelknop.maps.overpass import read_overpass

_PACKED = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}
_KINDS = "give an .osm, an .osm.pbf, or the JSON of an Overpass query"


def read_map(path: Path, extract: Extract, progress: Progress) -> None:
    """Fills the extract from the file. The kind of file is told from its content, not from its name."""
    if not path.is_file():
        reason = "this is not a plain file" if path.exists() else "there is no such file"
        raise MapError(f"{reason}; {_KINDS}")
    with path.open("rb") as stream:
        opening = stream.read(1024)
    format = _format(opening)
    if format == "json":
        read_overpass(path, extract)
        return
    if find_spec("osmium") is None:
        raise MapError(
            "reading .osm and .osm.pbf needs osmium; run `pip install 'stelknop[osm]'`, or give the JSON "
            "of an Overpass query"
        )
    from stelknop.maps.osm_files import read_osm

    read_osm(path, format, extract, progress)


def _format(opening: bytes) -> str:
    """Returns `json`, or osmium's name for the format of a file that starts with these bytes."""
    text = opening.removeprefix(b"\xef\xbb\xbf").lstrip()
    if text.startswith(b"{"):
        return "json"
    if text.startswith(b"<"):
        return "osm"
    if b"OSMHeader" in opening[:32]:
        return "pbf"
    for magic, format in _PACKED.items():
        if opening.startswith(magic):
            return format
    raise MapError(f"{'this is no OpenStreetMap file' if text else 'the file is empty'}; {_KINDS}")
