"""Where code goes into each section, which CR pulses it, and what pre-codes it (AT2, AT3, AT9, AT15)."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from stelknop.catalogue.atb import HICCUP_SPACING
from stelknop.design.atb.model import ARROW, Block, CodeFeed, End, Leg, LegRole, Section
from stelknop.station.atb import Aki
from stelknop.station.elements import Way


def find_feeds(sections: Mapping[str, Section], blocks: Collection[Block]) -> dict[End, CodeFeed]:
    """Returns a feed for each end of a section towards which a train with a code can run."""
    lenders: dict[End, Leg] = {}
    for block in blocks:
        for index, leg in enumerate(block.legs):
            if lender := _lender(sections, blocks, block, index):
                lenders[leg.far] = lender
    loop_beyond = {lender.far: end for end, lender in lenders.items()}
    namer = _DuoNamer(sections)
    feeds_so_far: Counter[tuple[str, Way]] = Counter()
    feeds: dict[End, CodeFeed] = {}
    for block in blocks:
        for leg in block.coded:
            if leg.far not in feeds:
                coil_leg = lenders.get(leg.far, leg)
                feeds_so_far[leg.section, block.way] += 1
                number = feeds_so_far[leg.section, block.way]
                feeds[leg.far] = CodeFeed(
                    name=f"{leg.section} {ARROW[block.way]}{number if number > 1 else ''}",
                    section=leg.section,
                    end=leg.far,
                    x=leg.stop,
                    duo=namer.name(coil_leg, loop_beyond.get(coil_leg.far)),
                    coil=coil_leg.section,
                )
            feed = feeds[leg.far]
            before = _precoding_section(sections, block, leg)
            if before and not feed.borrowed and before not in feed.before:
                feeds[leg.far] = replace(feed, before=(*feed.before, before))
    return feeds


def _precoding_section(sections: Mapping[str, Section], block: Block, leg: Leg) -> str | None:
    """Returns the section before a short leg, from which a train pre-codes that leg (AT15).

    The first leg of a block on the open line cannot be pre-coded.
    """
    if leg.length >= HICCUP_SPACING or (not block.route and leg == block.legs[0]):
        return None
    return sections[leg.section].ends[leg.near].beyond


def _lender(
    sections: Mapping[str, Section], blocks: Collection[Block], block: Block, index: int
) -> Leg | None:
    """Returns the leg before leg `index`, if that is an AKI on the open line. Its CR codes the loop too."""
    loop = block.legs[index]
    holds = sections[loop.section].holds
    only_an_aki = len(holds) == 1 and isinstance(holds[0], Aki)
    if block.route or not block.offers or not only_an_aki or index + 1 == len(block.legs):
        return None
    before = block.legs[index - 1] if index else _last_leg_before(blocks, block)
    after = block.legs[index + 1]
    if before is None or sections[before.section].holds or sections[after.section].holds:
        return None
    if any(leg.role is not LegRole.CODELIJN for leg in (before, loop, after)):
        return None
    return before


def _last_leg_before(blocks: Collection[Block], block: Block) -> Leg | None:
    """Returns the last leg of the coded block on the open line that leads to this block, if there is one."""
    for other in blocks:
        if other.exit == block.entry and other.way == block.way and not other.route and other.offers:
            return other.legs[-1]
    return None


class _Site(NamedTuple):
    """Where a CR stands: between two sections, on one run of track."""

    sections: frozenset[str | None]
    run: int
    x: int


class _DuoNamer:
    """Names the CRs. One stands at a joint or an AKI, and is named after the sections on either side (AT3).

    P/Q stands between PT and QT. Dots stand for a section beyond the plan, as in the text.
    """

    def __init__(self, sections: Mapping[str, Section]) -> None:
        self._sections = sections
        self._borders = {end: border for section in sections.values() for end, border in section.ends.items()}
        self._names: dict[_Site, str] = {}
        self._taken: set[str] = set()

    def name(self, leg: Leg, loop_end: End | None) -> str:
        """Returns the name of the CR at the far end of the leg. `loop_end` is that of an AKI beyond it."""
        border = self._borders[loop_end or leg.far]
        site = _Site(frozenset((leg.section, border.beyond)), leg.far.spot.run, min(leg.stop, border.x))
        if site not in self._names:
            sides = [self._short_name(leg.section), self._short_name(border.beyond)]
            name = "/".join(sides if leg.far.way == Way.RIGHT else reversed(sides))
            while name in self._taken:
                name += "'"
            self._names[site] = name
            self._taken.add(name)
        return self._names[site]

    def _short_name(self, section: str | None) -> str:
        if section is None:
            return "..."
        return self._sections[section].relay_prefix.rstrip() or section
