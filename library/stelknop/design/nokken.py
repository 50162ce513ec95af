"""The linialen and nokken of a frame whose knobs have their fields (FR3 to FR6)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from stelknop.catalogue.frames import KOPPELNOK, SPERNOK, nok_numbers
from stelknop.design.knobs import lock_name
from stelknop.design.linialen import lay_linialen
from stelknop.design.locking import Locking
from stelknop.design.model import Knob, Liniaal, Nok, Route
from stelknop.station.model import Station


def fit_nokken(
    station: Station,
    routes: Mapping[str, Route],
    knobs: tuple[Knob, ...],
    locking: Locking,
    held: frozenset[str],
) -> tuple[tuple[Liniaal, ...], tuple[Nok, ...]]:
    field_of = {route: knob.field for knob in knobs for route in knob.routes.values()}
    numbers = nok_numbers(station.catalogue)

    def exclusion(route: str, excluded: str) -> Nok:
        return Nok(
            id=f"{route}:excludes:{excluded}",
            number=numbers["exclusion"],
            purpose="exclusion",
            route=route,
            liniaal=None,
            field=field_of[excluded],
            provenance="convention",
            target=excluded,
        )

    nokken = [*_locks(routes, knobs, locking, numbers), *(exclusion(*pair) for pair in locking.placed)]
    reach: dict[int, list[int]] = {field: [] for field in field_of.values()}
    for nok in nokken:
        reach[field_of[nok.route or ""]].append(nok.field)
    bars = lay_linialen(reach, [(field_of[a], field_of[b]) for a, b in locking.loose])
    bar_of = {route: bar for bar in bars for route, field in field_of.items() if field == bar.field}
    for a, b in locking.loose:
        nokken.append(
            exclusion(a, b) if bar_of[a].first <= field_of[b] <= bar_of[a].last else exclusion(b, a)
        )
    nokken = [replace(nok, liniaal=bar_of[nok.route or ""].number) for nok in nokken]
    nokken.sort(key=lambda nok: (field_of[nok.route or ""], nok.field))
    if not station.mechanical:
        nokken += [nok for knob in knobs if knob.routes for nok in _on_armatures(station, knob, held)]
    return bars, tuple(nokken)


def _locks(
    routes: Mapping[str, Route], knobs: tuple[Knob, ...], locking: Locking, numbers: Mapping[str, str]
) -> Iterator[Nok]:
    fields = {(knob.kind, knob.name): knob.field for knob in knobs}
    for name, route in routes.items():
        for unit, position in locking.points[name].items():
            field = fields.get(("lock", lock_name(unit, position)) if unit.lock else ("point", unit.name))
            runs_over = any(member in route.points for member in unit.members)
            if field is not None:
                yield Nok(
                    id=f"{name}:{'point' if runs_over else 'flank'}:{unit.name}",
                    number=numbers[position],
                    purpose="point" if runs_over else "flank",
                    route=name,
                    liniaal=None,
                    field=field,
                    provenance="convention",
                    target=unit.name,
                    position=position,
                )
        if ("lever", route.signal.name) in fields:
            yield Nok(
                id=f"{name}:releases:{route.signal.name}",
                number=numbers["release"],
                purpose="release",
                route=name,
                liniaal=None,
                field=fields["lever", route.signal.name],
                provenance="convention",
                target=route.signal.name,
            )


def _on_armatures(station: Station, knob: Knob, held: frozenset[str]) -> Iterator[Nok]:
    routes = list(knob.routes.values())
    koppel = Nok(
        id=f"{knob.name}:koppel",
        number=KOPPELNOK,
        purpose="koppel",
        route=routes[0] if len(routes) == 1 else None,
        liniaal=None,
        field=knob.field,
        provenance="documented",
        remark="" if station.practice.first_stop else "zonder eerste stuiting",
    )
    yield koppel
    yield replace(
        koppel,
        id=f"{knob.name}:sper",
        number=SPERNOK[tuple(knob.routes)],
        purpose="sper",
        remark="" if held.issuperset(routes) else "verkorte voelnokken",
    )
