"""Imports every station of the Cologne map, and a map that is mostly no railway."""

import re
from collections.abc import Iterator
from pathlib import Path

import osmium
from measure import Row, beside_floor, stelknop

from bench.maps import COLOGNE, SPOT, passing_loop
from stelknop import StationError, import_map, loads

MOST_POINTS = 60
HORREM = "50.9164,6.7135"
OTHER_NODES = 10_000_000


def maps(scratch: Path) -> Iterator[Row]:
    yield _country(scratch)
    if not COLOGNE.exists():
        return
    ours, floor = beside_floor("import", COLOGNE, "--around", HORREM)
    measured = f"{ours / floor:.1f} × the floor ({ours:.2f} s, {floor:.2f} s)"
    yield "`import` of Horrem from the Cologne map", measured, "20 ×", ours <= 20 * floor
    stations = dict(_stations())
    small = {spot: text for spot, text in stations.items() if len(_nodes("point|slip", text)) <= MOST_POINTS}
    failed = [f"{spot[0]:.5f},{spot[1]:.5f}" for spot, text in small.items() if not _is_proved(text)]
    measured = f"{len(stations)} import; {len(small) - len(failed)} of the {len(small)} are proved"
    measured += f", but not those at {' and '.join(failed)}" if failed else ""
    yield f"its stations, and those of at most {MOST_POINTS} points", measured, "all", not failed


def _stations() -> Iterator[tuple[tuple[float, float], str]]:
    """Yields the station behind each home signal, imported round the middle of its points."""
    places = {}
    homes = []
    for node in osmium.FileProcessor(COLOGNE, osmium.osm.NODE).with_filter(
        osmium.filter.KeyFilter("railway")
    ):
        places[node.id] = node.lat, node.lon
        functions = (node.tags.get(f"railway:signal:{kind}:function", "") for kind in ("main", "combined"))
        if any("entry" in function for function in functions):
            homes.append(node.id)
    covered: set[int] = set()
    seen = set()
    for home in homes:
        if home in covered:
            continue
        spot = places[home]
        text = import_map(COLOGNE, spot).text
        if points := sorted(places[id] for id in _nodes("point|slip", text) if id in places):
            middle = points[len(points) // 2]
            centred = import_map(COLOGNE, middle).text
            if home in _nodes("signal", centred):
                spot, text = middle, centred
        covered |= _nodes("signal", text)
        if (content := _nodes("point|slip|signal", text)) not in seen:
            seen.add(content)
            yield spot, text


def _nodes(kinds: str, text: str) -> frozenset[int]:
    return frozenset(map(int, re.findall(rf"\{{(?:{kinds}):.*# node (\d+)", text)))


def _is_proved(text: str) -> bool:
    try:
        return not any(finding.severity == "error" for finding in loads(text).check())
    except StationError:
        return False


def _country(scratch: Path) -> Row:
    """Memory must not grow with what is no railway, so five times as much of that is compared."""
    small, large = (
        stelknop("import", _padded(scratch, nodes), f"--around={SPOT[0]},{SPOT[1]}")
        for nodes in (OTHER_NODES // 5, OTHER_NODES)
    )
    measured = (
        f"{large.seconds:.1f} s, {large.megabytes:.0f} MB; a fifth of it takes {small.megabytes:.0f} MB"
    )
    met = large.megabytes <= 1.25 * small.megabytes
    return f"`import` from a map of {OTHER_NODES:,} nodes", measured, "the same memory", met


def _padded(scratch: Path, nodes: int) -> Path:
    """Returns a map of one small station, with so many other nodes between its nodes and its ways."""
    station = passing_loop().write(scratch / f"station {nodes}.osm.pbf")
    path = scratch / f"{nodes}.osm.pbf"
    with osmium.SimpleWriter(path) as writer:
        osmium.apply(osmium.io.Reader(station, osmium.osm.NODE), writer)
        for first in range(1000, nodes, 100_000):
            ids = range(first, first + 100_000)
            lines = "".join(f"n{id * 997} x5.{id * id % 9999991} y53.{id * id % 9999973}\n" for id in ids)
            osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(lines.encode(), "opl")), writer)
        osmium.apply(osmium.io.Reader(station, osmium.osm.WAY), writer)
    return path
