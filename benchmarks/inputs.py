"""Where the benchmark's stations and maps come from."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STATIONS = ROOT / "stations"
# The real yards and the Cologne map are under the ODbL, and are not in the repository.
OSM = Path(os.environ.get("STELKNOP_OSM", ROOT.parent / "shared" / "outside" / "osm"))
COLOGNE = OSM / "cologne-railway.osm.pbf"

sys.path.append(str(ROOT / "tests"))  # The tests have the generators of stations and of maps.


def write_ladder(folder: Path, tracks: int) -> Path:
    """Writes a double line through so many tracks, and returns its file."""
    from generate import ladder

    return _write(folder / f"ladder {tracks}.yaml", ladder(tracks))


def write_random_stations(folder: Path, count: int) -> None:
    from generate import generate

    for seed in range(count):
        _write(folder / f"{seed}.yaml", generate(seed))


def _write(path: Path, station: dict) -> Path:
    from generate import text

    path.parent.mkdir(exist_ok=True)
    path.write_text(text(station), encoding="utf-8")
    return path
