"""The content of design.json as tables to read."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from stelknop.summary.data import Json


def design_text(data: Json) -> str:
    frame = data["frame"]
    size = f"{frame['fields']} fields and {frame['linialen']} linialen"
    blocks = [
        f"{data['station']}: {data['apparatus']} frame of {size}{', specially built' * frame['special']}",
        _routes("Routes (+ normal, - reverse)", data["routes"]),
        _routes("Shunt routes", data["shunt_routes"]),
        _table("Knobs", ("field", "kind", "works", "left", "right"), map(_knob, frame["knobs"])),
        _table("Nokken", ("field", "liniaal", "number", "purpose", "id"), data["nokken"]),
        _table("Wisselstraatcontacten", ("field", "number", "beugel", "circuit", "id"), data["contacts"]),
        _table("Vensters", ("name", "line", "current", "normal", "colour"), data["vensters"]),
        _table("Circuits", ("kind", "provenance", "count"), _circuits(data["circuits"])),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _routes(title: str, routes: list[Json]) -> str:
    rows = (
        route
        | {
            "points": _positions(route["points"]),
            "flank": _positions(route["flank"]),
            "ATB": route["atb_code"],
            "conflicts": ", ".join(route["conflicts"] + route["shunt_conflicts"]),
        }
        for route in routes
    )
    coded = ("ATB",) * any(route["atb_code"] for route in routes)
    return _table(title, ("name", "field", "throw", "liniaal", *coded, "points", "flank", "conflicts"), rows)


def _positions(points: Mapping[str, str]) -> str:
    return " ".join(name + ("+" if position == "normal" else "-") for name, position in points.items())


def _knob(knob: Json) -> Json:
    return {**knob, **knob["routes"], "works": ", ".join(knob["works"])}


def _circuits(circuits: list[Json]) -> list[Json]:
    counts = Counter((circuit["kind"], circuit["provenance"]) for circuit in circuits)
    return [{"kind": kind, "provenance": source, "count": count} for (kind, source), count in counts.items()]


def _table(title: str, columns: Sequence[str], rows: Iterable[Json]) -> str:
    cells = [["" if row.get(column) is None else str(row[column]) for column in columns] for row in rows]
    if not cells:
        return ""
    cells.insert(0, list(columns))
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join([title, *(("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells)])
