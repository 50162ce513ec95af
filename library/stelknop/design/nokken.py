"""The linialen and nokken of a frame whose knobs have their fields (FR3 to FR6)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from stelknop.catalogue.frames import KOPPELNOK, SPERNOK, conventions, nok_numbers
from stelknop.design.linialen import lay_linialen
from stelknop.design.locking import Locking
from stelknop.design.model import Knob, Liniaal, Nok, NokPurpose, Route
from stelknop.design.posts import FieldId
from stelknop.station.elements import Position
from stelknop.station.model import Station
from stelknop.station.posts import part_name
from stelknop.words import NO_WORDS, Words


class _Duty(NamedTuple):
    """A nok that the liniaal of `route` must meet on the shaft in field `shaft`. See `Nok` for the rest."""

    route: str
    shaft: FieldId
    purpose: NokPurpose
    target: str
    position: Position | None = None


# The word between the route and the target in the id of a nok.
_ID_WORDS = {"point": "point", "flank": "flank", "exclusion": "excludes", "release": "releases"}


def fit_nokken(
    station: Station,
    routes: Mapping[str, Route],
    knobs: tuple[Knob, ...],
    locking: Locking,
    held: frozenset[str],
) -> tuple[tuple[Liniaal, ...], tuple[Nok, ...]]:
    """Returns the lengths of liniaal and the nokken. `held` are the routes with route holding."""
    field_of = {route: knob.field_id for knob in knobs for route in knob.routes.values()}
    duties = list(_point_and_lever_duties(routes, knobs, locking))
    duties += [_Duty(route, field_of[other], "exclusion", other) for route, other in locking.placed]

    # A liniaal stays within its own frame, so it knows the fields by their numbers.
    reach: dict[int, list[int]] = {field.number: [] for field in field_of.values()}
    for duty in duties:
        reach[field_of[duty.route].number].append(duty.shaft.number)
    loose = [(field_of[one].number, field_of[other].number) for one, other in locking.loose]
    bars = lay_linialen(reach, loose, _most_linialen_offered(station, knobs))
    bar_in = {bar.field: bar for bar in bars}
    bar_of = {route: bar_in[field.number] for route, field in field_of.items()}

    for one, other in locking.loose:
        if bar_of[one].first <= field_of[other].number <= bar_of[one].last:
            duties.append(_Duty(one, field_of[other], "exclusion", other))
        else:
            duties.append(_Duty(other, field_of[one], "exclusion", one))
    duties.sort(key=lambda duty: (field_of[duty.route], duty.shaft))
    numbers = nok_numbers(station.catalogue)
    nokken = [_nok_on_liniaal(duty, bar_of[duty.route], numbers) for duty in duties]
    nokken = [_told_apart(nok, routes) for nok in nokken]
    for knob in knobs:
        if knob.routes and not station.mechanical:
            nokken += _nokken_on_armatures(station, knob, held)
    return bars, tuple(nokken)


def _most_linialen_offered(station: Station, knobs: tuple[Knob, ...]) -> int | None:
    """Returns the most linialen of any type with a field for each knob, or None if the file pins them."""
    if station.frame.linialen is not None:
        return None
    types = conventions(station.catalogue).frame_types
    return max((size.linialen for size in types if size.fields >= len(knobs)), default=0)


def _point_and_lever_duties(
    routes: Mapping[str, Route], knobs: tuple[Knob, ...], locking: Locking
) -> Iterator[_Duty]:
    """Yields for each route the units that it locks, and at a lever frame the signal lever that it frees."""
    unit_fields = {(knob.unit, knob.locks): knob.field_id for knob in knobs if knob.unit}
    lever_fields = {signal: knob.field_id for knob in knobs if knob.kind == "lever" for signal in knob.works}
    for name, route in routes.items():
        for unit, position in locking.points[name].items():
            # A point knob serves both positions, but each position of a hand point has its own lock.
            shaft = unit_fields.get((unit, position if unit.lock else None))
            if shaft is not None:
                runs_over = any(member in route.points for member in unit.members)
                yield _Duty(name, shaft, "point" if runs_over else "flank", unit.name, position)
        if route.signal.name in lever_fields:
            yield _Duty(name, lever_fields[route.signal.name], "release", route.signal.name)


def _nok_on_liniaal(duty: _Duty, bar: Liniaal, numbers: Mapping[str, str]) -> Nok:
    return Nok(
        id=f"{duty.route}:{_ID_WORDS[duty.purpose]}:{duty.target}",
        number=numbers[duty.position or duty.purpose],
        purpose=duty.purpose,
        route=duty.route,
        liniaal=bar.number,
        post=duty.shaft.post,
        field=duty.shaft.number,
        provenance="convention",
        target=duty.target,
        position=duty.position,
    )


def _told_apart(nok: Nok, routes: Mapping[str, Route]) -> Nok:
    """Two routes exclude each other in each post that they share, so a helping post adds its name."""
    if nok.purpose == "exclusion" and {routes[nok.route or ""].post, routes[nok.target].post} != {nok.post}:
        return replace(nok, id=part_name(nok.post, nok.id))
    return nok


def _nokken_on_armatures(station: Station, knob: Knob, held: frozenset[str]) -> tuple[Nok, ...]:
    """Returns the koppelnok and the spernok on a knob's shaft (FR5, FR6). A route knob has no koppelnok."""
    routes = list(knob.routes.values())
    koppel = Nok(
        id=f"{knob.name}:koppel",
        number=KOPPELNOK,
        purpose="koppel",
        route=routes[0] if len(routes) == 1 else None,
        liniaal=None,
        post=knob.post,
        field=knob.field,
        provenance="documented",
        remark=NO_WORDS
        if station.practice.first_stop
        else Words("zonder eerste stuiting", "without the first stop"),
    )
    sper = replace(
        koppel,
        id=f"{knob.name}:sper",
        number=SPERNOK[tuple(knob.routes)],
        purpose="sper",
        remark=NO_WORDS if held.issuperset(routes) else Words("verkorte voelnokken", "shortened voelnokken"),
    )
    if knob.kind == "route":
        return (replace(sper, provenance="reconstructed", remark=NO_WORDS),)
    return koppel, sper
