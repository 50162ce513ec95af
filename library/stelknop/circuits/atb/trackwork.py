"""What has no wire of its own: joints, bonds, series cables and whole CRs (AT3, AT12, AT15)."""

from collections.abc import Iterator

from stelknop.catalogue import atb
from stelknop.catalogue.provenance import Provenance
from stelknop.circuits.atb.feeds import is_single_rail
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Equipment
from stelknop.design.atb.model import End, Section
from stelknop.words import Words

_NAMES = {
    "insulated joint": Words("isolerende las", "insulated joint"),
    "extra joint": Words("extra isolerende las", "extra insulated joint"),
    "bond": Words("retourverbinding", "return bond"),
    "impedance bond": Words("railspoel", "impedance bond"),
    "series cable": Words("tussenkabel", "series cable"),
}


def equip(relays: Relays) -> None:
    """Each joint is listed once, with the first of its two sections."""
    done: set[str] = set()
    for section in relays.plan.sections.values():
        for end, border in section.ends.items():
            for equipment in _at_end(relays, section, end, with_joint=border.beyond not in done):
                relays.kit.equip(equipment)
        done.add(section.name)
    for duo, feed in {feed.duo: feed for feed in relays.plan.feeds.values()}.items():
        relays.kit.equip(
            Equipment(
                id=f"duo relay {duo}",
                kind="duo relay",
                name=Words("codevolgrelais, met twee helften", "code follower, with two halves"),
                label=Words.alike(f"{duo}-CR"),
                rating="B2",
                provenance="documented",
                site=relays.cabinets.of_feed(feed),
            )
        )


def _at_end(relays: Relays, section: Section, end: End, *, with_joint: bool) -> Iterator[Equipment]:
    plan, cabinets = relays.plan, relays.cabinets
    label = cabinets.end_name(section, end)

    def made(kind: str, count: int, provenance: Provenance, rating: str = "") -> Iterator[Equipment]:
        for number in range(1, count + 1):
            yield Equipment(
                id=f"{kind} {label.nl} #{number}",
                kind=kind,
                name=_NAMES[kind],
                label=label,
                rating=rating,
                provenance=provenance,
                site=cabinets.rail_end(section, end),
            )

    beyond = plan.sections.get(section.ends[end].beyond or "")
    sides = [section, beyond] if beyond else [section]
    fitted = [plan.equipment.get(side.name) for side in sides]
    if with_joint:
        single = all(is_single_rail(relays, side) for side in sides)
        yield from made("insulated joint", 1 if single else 2, "convention")
    if with_joint and beyond and all(side and side.extra_joints for side in fitted):
        yield from made("extra joint", 2, "reconstructed")
        yield from made("bond", 1, "documented", atb.BOND)
    if not is_single_rail(relays, section):
        yield from made("impedance bond", 1, "reconstructed")
    if fitted[0] and fitted[0].series_cable and end == cabinets.feed_end(section):
        yield from made("series cable", 1, "documented", f"{atb.LOOP_AREA} mm²")
