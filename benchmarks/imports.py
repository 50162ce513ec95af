"""The rows that measure `import`: the stations of the Cologne map, and a map that is mostly no railway.

osmium and stelknop are loaded late. A process's peak memory starts at that of its parent, so the benchmark's
own process has to stay small until the rows that measure memory are done.
"""

import re
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

from inputs import COLOGNE
from measure import Row, absent, ratio_row, stelknop

Spot = tuple[float, float]

_MOST_POINTS = 60
_HORREM = "50.9164,6.7135"
_OTHER_NODES = 10_000_000


def one_station(_: Path) -> Iterator[Row]:
    work = "`import` of Horrem from the Cologne map"
    if COLOGNE.exists():
        yield ratio_row(work, "import", COLOGNE, "--around", _HORREM, most=20, times=5)
    else:
        yield absent(work, COLOGNE)


def every_station(_: Path) -> Iterator[Row]:
    work = "every station of the Cologne map"
    yield _proved_row(work, _stations()) if COLOGNE.exists() else absent(work, COLOGNE)


def every_station_without_signals(scratch: Path) -> Iterator[Row]:
    """Most Dutch track has no signals in the map, so the same spots are tried with the signals taken out."""
    work = "the same spots, with the map's signals taken out"
    if not COLOGNE.exists():
        yield absent(work, COLOGNE)
        return
    from bench.maps import without_signals

    path = without_signals(COLOGNE, scratch / "unsignalled.osm.pbf")
    spots = list(_stations())
    with ProcessPoolExecutor() as pool:
        texts = dict(zip(spots, pool.map(partial(_imported, path), spots), strict=True))
    yield _proved_row(work, texts)


def _proved_row(work: str, texts: dict[Spot, str]) -> Row:
    small = [spot for spot, text in texts.items() if len(_nodes("point|slip", text)) <= _MOST_POINTS]
    with ProcessPoolExecutor() as pool:
        verdicts = list(pool.map(_is_proved, [texts[spot] for spot in small]))
    failed = [f"{lat:.5f},{lon:.5f}" for (lat, lon), ok in zip(small, verdicts, strict=True) if not ok]
    measured = f"{len(texts)} import; {len(small)} have at most {_MOST_POINTS} points"
    measured += f", and {sum(verdicts)} of those are proved"
    measured += f", but not the ones at {' and '.join(failed)}" if failed else ""
    return Row(work, measured, "all", not failed)


@cache
def _stations() -> dict[Spot, str]:
    """Returns the file of each station with a home signal. The west and the east get a process each."""
    places, homes = _railway_nodes()
    homes.sort(key=lambda home: places[home][1])
    halves = homes[: len(homes) // 2], homes[len(homes) // 2 :]
    with ProcessPoolExecutor() as pool:
        west, east = pool.map(partial(_stations_behind, places), halves)
    return dict((west | east).values())


def _stations_behind(places: dict[int, Spot], homes: list[int]) -> dict[frozenset[int], tuple[Spot, str]]:
    """Imports the station behind each home signal round the middle of its points. Keys it by its nodes."""
    covered: set[int] = set()
    by_content: dict[frozenset[int], tuple[Spot, str]] = {}
    for home in homes:
        if home in covered:
            continue
        spot = places[home]
        text = _imported(COLOGNE, spot)
        if points := sorted(places[id] for id in _nodes("point|slip", text) if id in places):
            middle = points[len(points) // 2]
            centred = _imported(COLOGNE, middle)
            if home in _nodes("signal", centred):
                spot, text = middle, centred
        covered |= _nodes("signal", text)
        by_content.setdefault(_nodes("point|slip|signal", text), (spot, text))
    return by_content


def _railway_nodes() -> tuple[dict[int, Spot], list[int]]:
    """Returns where each node with a railway tag lies, and which of them are home signals."""
    import osmium

    places = {}
    homes = []
    nodes = osmium.FileProcessor(COLOGNE, osmium.osm.NODE).with_filter(osmium.filter.KeyFilter("railway"))
    for node in nodes:
        places[node.id] = node.lat, node.lon
        functions = (node.tags.get(f"railway:signal:{kind}:function", "") for kind in ("main", "combined"))
        if any("entry" in function for function in functions):
            homes.append(node.id)
    return places, homes


def _imported(path: Path, spot: Spot) -> str:
    from stelknop import import_map

    return import_map(path, spot).text


def _nodes(kinds: str, text: str) -> frozenset[int]:
    """Returns the ids of the map's nodes that stand in a station file as one of these kinds."""
    return frozenset(map(int, re.findall(rf"\{{(?:{kinds}):.*# node (\d+)", text)))


def _is_proved(text: str) -> bool:
    from stelknop import StationError, loads

    try:
        return not any(finding.severity == "error" for finding in loads(text).check())
    except StationError:
        return False


def country(scratch: Path) -> Iterator[Row]:
    """Memory must not grow with what is no railway, so a map is compared with one that has a fifth of it."""
    with ProcessPoolExecutor() as pool:
        maps = list(pool.map(partial(_padded, scratch), (_OTHER_NODES // 5, _OTHER_NODES)))
    small, large = (stelknop("import", path, f"--around={lat},{lon}") for path, (lat, lon) in maps)
    measured = f"{large.seconds:.1f} s, {large.megabytes:.0f} MB"
    measured += f"; a fifth of it takes {small.megabytes:.0f} MB"
    is_met = large.megabytes <= 1.25 * small.megabytes
    yield Row(f"`import` from a map of {_OTHER_NODES:,} nodes", measured, "the same memory", is_met)


def _padded(scratch: Path, nodes: int) -> tuple[Path, Spot]:
    """Writes a map of one small station among so many other nodes. Returns it with the station's spot."""
    import osmium

    from bench.maps import SPOT, passing_loop

    station = passing_loop().write(scratch / f"station {nodes}.osm.pbf")
    path = scratch / f"{nodes}.osm.pbf"
    with osmium.SimpleWriter(path) as writer:
        osmium.apply(osmium.io.Reader(station, osmium.osm.NODE), writer)
        for first in range(1000, nodes, 100_000):
            ids = range(first, first + 100_000)
            lines = "".join(f"n{id * 997} x5.{id * id % 9999991} y53.{id * id % 9999973}\n" for id in ids)
            osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(lines.encode(), "opl")), writer)
        osmium.apply(osmium.io.Reader(station, osmium.osm.WAY), writer)
    return path, SPOT
