"""Reads .osm and .osm.pbf with osmium: first the railway's ways, and then their nodes.

Memory grows with the railway in the file, and not with the rest of it. osmium's own ways to find the nodes of
some ways take gigabytes, so a large .pbf is given to it in batches.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from pathlib import Path
from sys import intern
from typing import Any

import osmium
from osmium.filter import IdFilter, KeyFilter
from osmium.io import File, FileBuffer
from osmium.osm import NODE, RELATION, WAY

from stelknop.maps import pbf
from stelknop.maps.extract import PLATFORM, Extract, MapError, Progress, Tags, is_wanted

Source = File | FileBuffer


def read_osm(path: Path, format: str, extract: Extract, progress: Progress) -> None:
    try:
        _Reader(path, format, extract, progress).read()
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise _explained(str(error)) from None


def _explained(complaint: str) -> MapError:
    if "entities" in complaint:
        return MapError("the file declares XML entities, which no map does; export it again")
    line = re.search(r"line (\d+)", complaint)
    message = f"the file is cut off, damaged or no map ({complaint[:200]!r}); download it again"
    return MapError(message, int(line[1]) if line else 1)


class _Reader:
    def __init__(self, path: Path, format: str, extract: Extract, progress: Progress) -> None:
        self._path = path.resolve()  # osmium would take a name that starts with `http:` for an address.
        self._format = format
        self._extract = extract
        self._progress = progress

    def read(self) -> None:
        outlines = self._read_ways()
        if outlines:
            self._read_outlines(outlines)
        missing = {node for way in self._extract.ways.values() for node in way.nodes}
        if self._format == "pbf" and self._path.stat().st_size > pbf.BATCH_BYTES:
            self._look_up_nodes(missing)
            if not missing or self._says_it_is_sorted():
                return
        self._read_every_node(missing)

    def _sources(self, start: float, end: float) -> Iterator[Source]:
        """Yields the whole file in parts, and reports progress from `start` to `end`."""
        if self._format != "pbf":
            self._progress(start)
            yield File(self._path, self._format)
            return
        for batch, done in pbf.batches(self._path):
            self._progress(start + done * (end - start))
            yield FileBuffer(batch, "pbf")

    def _read_ways(self) -> dict[int, Tags]:
        """Keeps the track and platforms. Returns the ways of the platforms that are mapped as relations."""
        outlines: dict[int, Tags] = {}
        for source in self._sources(0, 0.3):
            for found in _objects(source, WAY | RELATION, KeyFilter("railway")):
                railway = found.tags["railway"]
                if found.is_way() and is_wanted(railway):
                    self._extract.add_way(found.id, (node.ref for node in found.nodes), _tags(found))
                elif railway == PLATFORM:
                    outlines |= {member.ref: _tags(found) for member in found.members if member.type == "w"}
        return {way: tags for way, tags in outlines.items() if way not in self._extract.ways}

    def _read_outlines(self, outlines: dict[int, Tags]) -> None:
        filters = [IdFilter(outlines)] if self._format == "pbf" and min(outlines) > 0 else []
        for source in self._sources(0.3, 0.5):
            for way in _objects(source, WAY, *filters):
                if way.id in outlines:
                    self._extract.add_way(way.id, (node.ref for node in way.nodes), outlines[way.id])

    def _read_every_node(self, wanted: set[int]) -> None:
        for source in self._sources(0.5, 1):
            for node in _objects(source, NODE):
                if node.id in wanted or "railway" in node.tags:
                    self._add(node)

    def _look_up_nodes(self, missing: set[int]) -> None:
        """Finds nodes without handling each one in Python, provided that they come in the order of their ids.

        Those that are found are taken out of `missing`.
        """
        ids = sorted(id for id in missing if id > 0)
        waiting: tuple[int, osmium.index.LocationTable] | None = None
        for source in self._sources(0.5, 1):
            first = next((node.id for node in _objects(source, NODE)), None)
            if first is None:
                continue
            start = bisect_left(ids, first)
            if waiting:
                self._take(ids[waiting[0] : start], waiting[1], missing)
            table = osmium.index.create_map("sparse_mem_array")
            for node in _objects(source, NODE, osmium.NodeLocationsForWays(table), KeyFilter("railway")):
                self._add(node)
            waiting = start, table
        if waiting:
            self._take(ids[waiting[0] :], waiting[1], missing)

    def _take(self, ids: list[int], table: osmium.index.LocationTable, missing: set[int]) -> None:
        for id in ids:
            try:
                location = table.get(id)
            except KeyError:
                continue
            self._extract.add_node(id, location.lat, location.lon, ())
            missing.discard(id)

    def _says_it_is_sorted(self) -> bool:
        return osmium.FileProcessor(File(self._path, "pbf")).header.get("sorting") == "Type_then_ID"

    def _add(self, node: Any) -> None:
        location = node.location
        if location.valid():
            self._extract.add_node(node.id, location.lat, location.lon, node.tags if node.tags else ())


def _objects(source: Source, kinds: osmium.osm.osm_entity_bits, *filters: Any) -> Iterator[Any]:
    """Yields what passes the filters. Each object is valid only until the next one is asked for."""
    processor: Any = osmium.FileProcessor(source, kinds)
    for each in filters:
        processor.with_filter(each)
    return (found for found in processor if not found.deleted)


def _tags(found: Any) -> Tags:
    return {intern(key): intern(value) for key, value in found.tags}
