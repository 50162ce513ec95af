"""Hand points on the open line, where no route of the frame locks them for a train (LK4)."""

from collections.abc import Mapping

from stelknop.design.approach import approaches
from stelknop.design.atb.model import AtbPlan
from stelknop.design.instrument import Button, Instrument
from stelknop.design.model import LineLock, Unit
from stelknop.findings import Findings
from stelknop.station.elements import Movable
from stelknop.station.track import Track
from stelknop.words import Words


def find_line_locks(
    track: Track, units: Mapping[str, Unit], instrument: Instrument, atb: AtbPlan | None, findings: Findings
) -> dict[Unit, LineLock]:
    """Returns what holds each such point, and reports those that nothing can hold."""
    sections: dict[str, list[str]] = {}
    offers: dict[str, list[Button]] = {}
    for block in atb.open_line if atb else ():
        for point, _ in (lie for leg in block.legs for lie in leg.points):
            sections.setdefault(point, []).extend(leg.section for leg in block.legs)
    for approach in approaches(track):
        offer = instrument.offer_button(approach.end.name)
        for on_it in approach.points:
            offers.setdefault(on_it.name, []).extend([offer] if offer else [])

    locks = {}
    on_the_line = dict.fromkeys((*sections, *offers))
    for unit in dict.fromkeys(units[point] for point in on_the_line):
        lock = LineLock(
            sections=tuple(dict.fromkeys(name for point in unit.members for name in sections.get(point, ()))),
            offers=tuple(dict.fromkeys(offer for point in unit.members for offer in offers.get(point, ()))),
        )
        first = track.movables[next(point for point in unit.members if point in on_the_line)]
        if unit.lock == "none":
            findings.warn(first.place, "LK4", _has_no_lock(first))
        elif lock.sections or lock.offers:
            locks[unit] = lock
        else:
            findings.note(first.place, "LK4", _has_no_block(first))
    return locks


def _has_no_lock(point: Movable) -> Words:
    return Words(
        f"handwissel {point.name} ligt op de vrije baan en heeft geen slot, zodat het vóór of onder een "
        "trein kan worden omgelegd; schrijf `lock: key`",
        f"hand point {point.name} lies on the open line and has no lock, so it can be thrown ahead of a "
        "train or under it; write `lock: key`",
    )


def _has_no_block(point: Movable) -> Words:
    return Words(
        f"niets houdt het slot van handwissel {point.name} vast voor een naderende trein, omdat zijn baanvak "
        "geen blokstelsel heeft; geef het baanvak een `block`",
        f"nothing holds the lock of hand point {point.name} for an approaching train, because its line has "
        "no block working; give the line a `block`",
    )
