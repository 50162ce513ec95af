"""Puts the knobs in the fields of a frame type (FR2, FR7, FR8, PO1)."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from stelknop.catalogue.frames import HEAVY_FROM, INSULATE_FROM, REACH, conventions
from stelknop.design.knobs import Order, knob_order, lock_name
from stelknop.design.locking import find_locking
from stelknop.design.model import Frame, Knob, Route, Unit
from stelknop.design.nokken import fit_nokken
from stelknop.design.pins import MOST_FIELDS, read_pins
from stelknop.findings import Findings, has_error
from stelknop.station.elements import Position
from stelknop.station.model import Station
from stelknop.station.options import FrameType


def design_frame(
    station: Station,
    units: Mapping[str, Unit],
    routes: Mapping[str, Route],
    held: frozenset[str],
    alone: frozenset[str],
    findings: Findings,
) -> Frame:
    pins = replace(read_pins(station, routes, units, findings), alone=alone)
    for name in sorted(alone - pins.routes.keys()):
        message = f"route {name} has a knob of its own, since a shared one would run out of contact places"
        findings.note(routes[name].place, "CT1", message)
    points, locks = _point_knobs(station, units, findings), _lock_knobs(station, units, routes, findings)
    order = knob_order(station, routes, points + locks, pins)
    everything = (*order.left, *order.middle, *order.right)
    knob_of = {route: knob.name for knob in everything for route in knob.routes.values()}
    locking = find_locking(station, routes, units, knob_of, findings)
    for pin in station.frame.knobs:
        if not has_error(findings) and pin.field_ not in {knob.field for knob in everything}:
            message = f"{pin.signal or pin.point} has no knob for field {pin.field_}; remove this pin"
            findings.error(pin.place, "PN1", message)
    _check_size(station, "fields", station.frame.fields, len(order), findings)
    findings.stop_on_error()

    in_reserve = 0 if station.mechanical else len(locks)
    reserve = max(min(conventions(station.catalogue).reserve_fields, MOST_FIELDS) - in_reserve, 0)
    needed = FrameType(fields=max([len(order) + reserve, *(k.field for k in everything)]), linialen=1)
    fitted = cache(lambda fields: fit_nokken(station, routes, _place(order, fields), locking, held))
    while True:
        size, special = _frame_type(station, needed)
        knobs, (bars, nokken) = _place(order, size.fields), fitted(size.fields)
        needed = replace(needed, linialen=max((bar.number for bar in bars), default=1))
        if needed.linialen <= size.linialen or station.frame.linialen is not None:
            break
    _check_size(station, "linialen", station.frame.linialen, needed.linialen, findings)
    if special and (station.frame.fields is None or station.frame.linialen is None):
        findings.warn(
            station.place,
            "FR2",
            f"no frame type has {size.fields} fields and {size.linialen} linialen, so this is a special "
            "frame; add a type under `catalogue`, or pin its size under `frame`",
        )
    return Frame(
        fields=size.fields, linialen=size.linialen, special=special, knobs=knobs, bars=bars, nokken=nokken
    )


def _check_size(station: Station, what: str, pinned: int | None, needed: int, findings: Findings) -> None:
    if pinned is not None and not needed <= pinned <= MOST_FIELDS:
        bound = f"this station needs {needed}" if pinned < needed else f"the limit is {MOST_FIELDS}"
        message = f"the frame is pinned at {pinned} {what}, and {bound}; correct or remove the pin"
        findings.error(station.frame.place, "FR2", message)


def _frame_type(station: Station, needed: FrameType) -> tuple[FrameType, bool]:
    """The smallest type that fits, or else a special frame."""
    fields, linialen = station.frame.fields, station.frame.linialen
    fitting = [
        size
        for size in conventions(station.catalogue).frame_types
        if (size.fields == fields if fields else needed.fields <= size.fields <= MOST_FIELDS)
        and (size.linialen == linialen if linialen else needed.linialen <= size.linialen <= MOST_FIELDS)
    ]
    if fitting:
        return min(fitting, key=lambda size: (size.fields, size.linialen)), False
    return FrameType(fields=fields or needed.fields, linialen=linialen or needed.linialen), True


def _place(order: Order, fields: int) -> tuple[Knob, ...]:
    """Reserve fields part the signal knobs from the point knobs. A knob yields its field to a pinned one."""
    spare = fields - len(order)
    gap = (spare + (order.heavier == "left")) // 2
    shifts = [0] * len(order.left) + [gap] * len(order.middle) + [spare] * len(order.right)
    knobs = [*order.left, *order.middle, *order.right]
    free = set(range(1, fields + 1)) - {knob.field for knob in knobs}
    for i, (knob, shift) in enumerate(zip(knobs, shifts, strict=True)):
        if not knob.field:
            wanted = max(i + 1 + shift, knobs[i - 1].field + 1 if i else 1)
            field = wanted if wanted in free else min(free, key=lambda f: (abs(f - wanted), -f))
            free.remove(field)
            knobs[i] = replace(knob, field=field)
    return tuple(sorted(knobs, key=lambda knob: knob.field))


def _point_knobs(station: Station, units: Mapping[str, Unit], findings: Findings) -> list[Knob]:
    knobs = []
    for unit in dict.fromkeys(unit for unit in units.values() if not unit.lock):
        far = max((station.track.movables[m] for m in unit.members), key=lambda m: abs(m.x - station.post.x))
        metres = abs(far.x - station.post.x)
        if station.mechanical and metres > HEAVY_FROM:
            report = findings.error if metres > REACH else findings.warn
            report(
                far.place,
                "PO1",
                f"point {far.name} lies {metres:.0f} m from the post: wires work heavily beyond "
                f"{HEAVY_FROM} m and not at all beyond {REACH} m; move the post, write "
                "`apparatus: electric`, or give it a second post",
            )
        insulated = not station.mechanical and metres >= INSULATE_FROM
        knobs.append(
            Knob(field=0, kind="point", name=unit.name, works=unit.members, routes={}, insulated=insulated)
        )
    return knobs


def _lock_knobs(
    station: Station, units: Mapping[str, Unit], routes: Mapping[str, Route], findings: Findings
) -> list[Knob]:
    locks: dict[tuple[Unit, Position], None] = {(unit, "normal"): None for unit in units.values()}
    locks |= {(units[p], lie): None for route in routes.values() for p, lie in route.locked.items()}
    in_frame = ("grendel",) if station.practice.grendelrelais == "frame" else ()
    knobs = [
        Knob(field=0, kind="lock", name=lock_name(unit, position), works=unit.members, routes={})
        for unit, position in locks
        if unit.lock in (("key", "grendel") if station.mechanical else in_frame)
    ]
    if len(knobs) > 2 and not station.mechanical:
        message = f"the frame takes at most two grendelrelais, so these {len(knobs)} go in a separate box"
        findings.warn(station.practice.place, "FR7", f"{message}; write `grendelrelais: box`")
        return []
    return knobs
