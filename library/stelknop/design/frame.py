"""Chooses the type of frame, and puts the knobs in its fields (FR2)."""

from collections.abc import Mapping
from dataclasses import replace

from stelknop.catalogue.frames import conventions
from stelknop.design.knobs import KnobOrder, knob_order
from stelknop.design.locking import Locking, find_locking
from stelknop.design.model import Frame, Knob, Route, Unit
from stelknop.design.nokken import fit_nokken
from stelknop.design.parts import parts_in
from stelknop.design.pins import MOST_FIELDS, NO_FIELD, read_pins
from stelknop.design.unit_knobs import lock_knobs, point_knobs
from stelknop.findings import Findings, has_error
from stelknop.station.model import Station
from stelknop.station.options import FrameType
from stelknop.station.posts import PostName
from stelknop.words import Words


def design_frames(
    station: Station,
    units: Mapping[str, Unit],
    routes: Mapping[str, Route],
    held: frozenset[str],
    alone: frozenset[str],
    findings: Findings,
) -> dict[PostName, Frame]:
    """Returns the frame of each post. Each is designed by itself, so no liniaal or nok reaches another."""
    frames = {}
    for post in (post.name for post in station.posts):
        own_units = {point: unit for point, unit in units.items() if unit.post == post}
        parts = parts_in(post, units, routes)
        own_alone = frozenset(name for name in alone if routes[name].post == post)
        frames[post] = design_frame(station.at(post), own_units, parts, held, own_alone, findings)
        if station.has_several_posts and not frames[post].knobs:
            message = Words(
                f"post {post} bedient niets, en geen rijweg komt in zijn gebied; verplaats of schrap hem",
                f"post {post} works nothing, and no route enters its area; move it or take it out",
            )
            findings.warn(station.post_named(post).place, "CO1", message)
    return frames


def design_frame(
    station: Station,
    units: Mapping[str, Unit],
    routes: Mapping[str, Route],
    held: frozenset[str],
    alone: frozenset[str],
    findings: Findings,
) -> Frame:
    """Returns the frame of `station.post`, with its knobs, linialen and nokken.

    `held` are the routes with route holding. Each of the routes in `alone` gets a knob to itself.
    """
    pins = replace(read_pins(station, routes, units, findings), alone=alone)
    for name in sorted(alone - pins.routes.keys()):
        message = Words(
            f"rijweg {name} krijgt een eigen knop, omdat een gedeelde knop contactplaatsen tekort zou komen",
            f"route {name} has a knob of its own, since a shared one would run out of contact places",
        )
        findings.note(routes[name].place, "CT1", message)
    points = point_knobs(station, units, findings)
    locks = lock_knobs(station, units, routes, findings)
    order = knob_order(station, routes, points + locks, pins)
    locking = find_locking(station, routes, units, order.knobs, findings)
    _check_pins_are_used(station, order, findings)
    _check_size(station, "fields", station.frame.fields, len(order), findings)
    findings.stop_on_error()

    frame = _smallest_frame(station, routes, order, locking, held)
    _check_size(station, "linialen", station.frame.linialen, _linialen_used(frame), findings)
    if frame.special and (station.frame.fields is None or station.frame.linialen is None):
        message = Words(
            f"geen toesteltype heeft {frame.fields} velden en {frame.linialen} linialen, dus dit wordt een "
            "bijzondere uitvoering; voeg een type toe onder `catalogue`, of leg de maat vast onder `frame`",
            f"no frame type has {frame.fields} fields and {frame.linialen} linialen, so this is a special "
            "frame; add a type under `catalogue`, or pin its size under `frame`",
        )
        findings.warn(station.post.place if station.has_several_posts else station.place, "FR2", message)
    return frame


def _check_pins_are_used(station: Station, order: KnobOrder, findings: Findings) -> None:
    """Reports the first pin whose field no knob has taken. After any other error that would mislead."""
    if has_error(findings):
        return
    taken = {knob.field for knob in order.knobs}
    for pin in station.frame.knobs:
        if pin.field_ not in taken:
            message = f"{pin.signal or pin.point} has no knob for field {pin.field_}; remove this pin"
            findings.error(pin.place, "PN1", message)
            return


def _check_size(station: Station, what: str, pinned: int | None, needed: int, findings: Findings) -> None:
    """Reports a number of fields or linialen that the file pins too low or too high."""
    if pinned is not None and not needed <= pinned <= MOST_FIELDS:
        bound = f"this station needs {needed}" if pinned < needed else f"the limit is {MOST_FIELDS}"
        message = f"the frame is pinned at {pinned} {what}, and {bound}; correct or remove the pin"
        findings.error(station.frame.place, "FR2", message)


def _smallest_frame(
    station: Station, routes: Mapping[str, Route], order: KnobOrder, locking: Locking, held: frozenset[str]
) -> Frame:
    """Returns the smallest frame with enough linialen, or the frame with as many as the file pins.

    How many linialen are needed is only known once the knobs have their fields, so types are tried in turn.
    """
    needed = FrameType(fields=_fields_needed(station, order), linialen=1)
    by_fields: dict[int, Frame] = {}  # Laying the linialen is slow, so it is done once for each length.
    while True:
        size, special = _frame_type(station, needed)
        if size.fields not in by_fields:
            knobs = _place_knobs(order, size.fields)
            bars, nokken = fit_nokken(station, routes, knobs, locking, held)
            by_fields[size.fields] = Frame(
                post=station.post.name,
                fields=size.fields,
                linialen=size.linialen,
                special=special,
                knobs=knobs,
                bars=bars,
                nokken=nokken,
            )
        frame = replace(by_fields[size.fields], linialen=size.linialen, special=special)
        if _linialen_used(frame) <= frame.linialen or station.frame.linialen is not None:
            return frame
        needed = replace(needed, linialen=_linialen_used(frame))


def _linialen_used(frame: Frame) -> int:
    return max((bar.number for bar in frame.bars), default=1)


def _fields_needed(station: Station, order: KnobOrder) -> int:
    """Returns how many fields hold the knobs and the reserve, and reach the highest field that is pinned."""
    reserve = min(conventions(station.catalogue).reserve_fields, MOST_FIELDS)
    if not station.mechanical:
        # A grendelrelais stands in a reserve field (FR7).
        reserve -= sum(knob.kind == "lock" for knob in order.knobs)
    highest_pinned = max((knob.field for knob in order.knobs), default=NO_FIELD)
    return max(len(order) + max(reserve, 0), highest_pinned)


def _frame_type(station: Station, needed: FrameType) -> tuple[FrameType, bool]:
    """Returns the smallest size that fits, and whether it is special because the catalogue has none."""
    pins = station.frame
    fitting = [
        size
        for size in conventions(station.catalogue).frame_types
        if _fits(size.fields, needed.fields, pins.fields)
        and _fits(size.linialen, needed.linialen, pins.linialen)
    ]
    if fitting:
        return min(fitting, key=lambda size: (size.fields, size.linialen)), False
    return FrameType(fields=pins.fields or needed.fields, linialen=pins.linialen or needed.linialen), True


def _fits(offered: int, needed: int, pinned: int | None) -> bool:
    if pinned:
        return offered == pinned
    return needed <= offered <= MOST_FIELDS


def _place_knobs(order: KnobOrder, fields: int) -> tuple[Knob, ...]:
    """Returns the knobs from left to right, each with its field in a frame that has this many.

    Reserve fields part the signal knobs from the point knobs. A knob yields its field to a pinned one.
    """
    spare = fields - len(order)
    spare_on_left = (spare + 1) // 2 if order.heavier == "left" else spare // 2
    free = set(range(1, fields + 1)) - {knob.field for knob in order.knobs}
    placed: list[Knob] = []
    for knobs, spare_before in ((order.left, 0), (order.middle, spare_on_left), (order.right, spare)):
        for knob in knobs:
            if knob.field != NO_FIELD:
                placed.append(knob)
                continue
            previous = placed[-1].field if placed else 0
            field = _nearest_free(free, wanted=max(len(placed) + spare_before, previous) + 1)
            free.remove(field)
            placed.append(replace(knob, field=field))
    return tuple(sorted(placed, key=lambda knob: knob.field))


def _nearest_free(free: set[int], wanted: int) -> int:
    """Returns the free field nearest to the wanted one. Of two that are equally near, it takes the higher."""
    if wanted in free:
        return wanted
    return min(free, key=lambda field: (abs(field - wanted), -field))
