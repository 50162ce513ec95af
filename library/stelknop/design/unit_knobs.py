"""The knobs that throw points and derailers, and the locks of those worked by hand (FR7, FR8, PO1)."""

from collections.abc import Mapping
from dataclasses import replace

from stelknop.catalogue.frames import HEAVY_FROM, INSULATE_FROM, REACH
from stelknop.design.knobs import lock_name, new_knob
from stelknop.design.model import Knob, Route, Unit
from stelknop.design.more_posts import or_more_posts
from stelknop.findings import Finding, Findings
from stelknop.station.elements import Derailer, Movable, Position
from stelknop.station.model import Station
from stelknop.words import Words

_MOST_GRENDELRELAIS = 2  # In the reserve fields of an electric frame (FR7).


def point_knobs(station: Station, units: Mapping[str, Unit], findings: Findings) -> list[Knob]:
    """Returns a knob, as yet without a field, for each unit that is worked from the frame."""
    post = station.post
    knobs = []
    has_advised = False
    for unit in dict.fromkeys(units.values()):
        if unit.lock:
            continue
        members = [station.track.movables[name] for name in unit.members]
        farthest = max(members, key=lambda member: abs(member.x - post.x))
        metres = abs(farthest.x - post.x)
        if not unit.motor and metres > HEAVY_FROM:
            findings.append(_long_wires(station, farthest, metres, with_posts=not has_advised))
            has_advised = True
        knob = new_knob(station, "point", unit.name, unit.members)
        knobs.append(replace(knob, unit=unit, insulated=unit.motor and metres >= INSULATE_FROM))
    return knobs


def _long_wires(station: Station, movable: Movable, metres: float, *, with_posts: bool) -> Finding:
    """The `posts:` lines mend every such point at once, so only the first finding has them."""
    dutch_kind = "ontspoorblok" if isinstance(movable, Derailer) else "wissel"
    message = Words(
        f"{dutch_kind} {movable.name} ligt {metres:.0f} m van de post: trekdraden gaan boven {HEAVY_FROM} m "
        f"zwaar en zijn boven {REACH} m onbruikbaar; verplaats de post, geef het `worked: motor`, of "
        "schrijf `apparatus: electric`",
        f"point {movable.name} lies {metres:.0f} m from the post: wires work heavily beyond {HEAVY_FROM} m "
        f"and not at all beyond {REACH} m; move the post, give the point `worked: motor`, or write "
        "`apparatus: electric`",
    )
    on_wires = (
        m for m in station.track.movables.values() if m.worked == "central" and station.post_of(m).mechanical
    )
    if with_posts:
        message += or_more_posts(station, on_wires, HEAVY_FROM)
    return station.measure.remark(movable.place, "PO1", message, "error" if metres > REACH else "warning")


def lock_knobs(
    station: Station, units: Mapping[str, Unit], routes: Mapping[str, Route], findings: Findings
) -> list[Knob]:
    """Returns a knob, as yet without a field, for each key lock and grendel that stands in the frame.

    A unit has a lock for its normal position, and another if a route needs it reversed.
    """
    locks: list[tuple[Unit, Position]] = [(unit, "normal") for unit in units.values()]
    for route in routes.values():
        locks += [(units[point], position) for point, position in route.locked.items()]
    knobs = [
        replace(new_knob(station, "lock", lock_name(unit, position), unit.members), unit=unit, locks=position)
        for unit, position in dict.fromkeys(locks)
        if _is_locked_in_frame(station, unit)
    ]
    if len(knobs) > _MOST_GRENDELRELAIS and not station.mechanical:
        message = Words(
            f"in het stelknoptoestel passen hoogstens twee grendelrelais, dus deze {len(knobs)} komen in een "
            "apart kastje; schrijf `grendelrelais: box`",
            f"the frame takes at most two grendelrelais, so these {len(knobs)} go in a separate box; "
            "write `grendelrelais: box`",
        )
        findings.warn(station.practice.place, "FR7", message)
        return []
    return knobs


def _is_locked_in_frame(station: Station, unit: Unit) -> bool:
    if station.mechanical:
        return unit.lock in ("key", "grendel")
    return unit.lock == "grendel" and station.practice.grendelrelais == "frame"
