"""The content of design.json as tables to read."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from stelknop.summary.data import Json


def design_text(data: Json) -> str:
    posts = data["posts"]
    several = len(posts) > 1
    heading = f"{data['station']}: {_frame(posts[0])}"
    if several:
        frames = (f"  post {post['name']}: {_frame(post)}" for post in posts)
        heading = "\n".join([f"{data['station']}: {len(posts)} posts", *frames])
    blocks = [
        heading,
        _routes("Routes (+ normal, - reverse)", data["routes"], several),
        _routes("Shunt routes", data["shunt_routes"], several),
        *(table for post in posts for table in _of_post(data, post, f", post {post['name']}" * several)),
        _table(
            "Orders and consents",
            ("kind", "from", "to", "sending", "receiving", "routes"),
            (consent | {"routes": ", ".join(consent["routes"])} for consent in data["consents"]),
        ),
        _table("Circuits", ("kind", "provenance", "count"), _circuits(data["circuits"])),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _frame(post: Json) -> str:
    frame = post["frame"]
    size = f"{frame['fields']} fields and {frame['linialen']} linialen"
    return f"{post['apparatus']} frame of {size}{', specially built' * frame['special']}"


def _of_post(data: Json, post: Json, after_title: str) -> list[str]:
    def own(key: str) -> list[Json]:
        return [entry for entry in data[key] if entry["post"] == post["name"]]

    tables = (
        ("Knobs", ("field", "kind", "works", "left", "right"), map(_knob, post["frame"]["knobs"])),
        ("Nokken", ("field", "liniaal", "number", "purpose", "id"), own("nokken")),
        ("Wisselstraatcontacten", ("field", "number", "beugel", "circuit", "id"), own("contacts")),
        ("Vensters", ("name", "line", "current", "normal", "colour"), own("vensters")),
    )
    return [_table(title + after_title, columns, rows) for title, columns, rows in tables]


def _routes(title: str, routes: list[Json], several_posts: bool) -> str:
    rows = (
        route
        | {
            "points": _positions(route["points"]),
            "flank": _positions(route["flank"]),
            "parts": ", ".join(f"{part['post']}:{part['field']} {part['throw']}" for part in route["parts"]),
            "ATB": route["atb_code"],
            "conflicts": ", ".join(route["conflicts"] + route["shunt_conflicts"]),
        }
        for route in routes
    )
    coded = ("ATB",) * any(route["atb_code"] for route in routes)
    setting: tuple[str, ...] = ("field", "throw", "liniaal")
    if several_posts:
        setting = ("post", *setting, "parts")
    return _table(title, ("name", *setting, *coded, "points", "flank", "conflicts"), rows)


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
