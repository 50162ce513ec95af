"""Reads the JSON that an Overpass query gives."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stelknop.maps.extract import PLATFORM, Extract, MapError, is_wanted

_CURE = "run the query that the manual gives, and save its raw data"


def read_overpass(path: Path, extract: Extract) -> None:
    elements = _elements(path)
    try:
        outlines = dict(_platform_outlines(elements))
        for element in elements:
            if element["type"] == "way":
                _add_way(element, outlines, extract)
        of_ways = {node for way in extract.ways.values() for node in way.nodes}
        for element in elements:
            if element["type"] == "node" and (element["id"] in of_ways or "railway" in _tags(element)):
                _add_node(element["id"], element, extract)
    except KeyError as error:
        raise MapError(f"an element of the map has no {error}; {_CURE}") from None
    except (TypeError, ValueError, AttributeError, OverflowError):
        raise MapError(f"an element of the map is not as Overpass writes it; {_CURE}") from None


def _elements(path: Path) -> list[Any]:
    try:
        answer = json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        message = f"the JSON is cut off or damaged ({error.msg}); download it again"
        raise MapError(message, error.lineno) from None
    except (ValueError, RecursionError):
        raise MapError("the JSON is cut off or damaged; download it again") from None
    if not isinstance(answer.get("elements"), list):
        raise MapError(f"this JSON has no list of `elements`, so it may be GeoJSON; {_CURE}")
    if "error" in (remark := str(answer.get("remark", ""))):
        raise MapError(f"the query was cut off with {remark[:200]!r}; run it again for a smaller area")
    return list(answer["elements"])


def _tags(element: Any) -> dict[str, str]:
    return {key: str(value) for key, value in element.get("tags", {}).items()}


def _platform_outlines(elements: list[Any]) -> Iterator[tuple[int, dict[str, str]]]:
    """Yields the id of each way of a platform that is mapped as a relation, with the platform's tags."""
    for element in elements:
        if element["type"] == "relation" and _tags(element).get("railway") == PLATFORM:
            ways = (member for member in element.get("members", ()) if member["type"] == "way")
            yield from ((member["ref"], _tags(element)) for member in ways)


def _add_way(way: Any, outlines: dict[int, dict[str, str]], extract: Extract) -> None:
    tags = _tags(way) if is_wanted(_tags(way).get("railway")) else outlines.get(way["id"])
    if tags is None:
        return
    extract.add_way(int(way["id"]), way["nodes"], tags)
    for id, place in zip(way["nodes"], way.get("geometry", ()), strict=False):  # as `out geom` gives it
        if place:
            _add_node(id, place, extract)


def _add_node(id: int, node: Any, extract: Extract) -> None:
    extract.add_node(int(id), float(node["lat"]), float(node["lon"]), _tags(node).items())
