"""Where code goes into each section, which CR pulses it, and what pre-codes it (AT2, AT3, AT9, AT15)."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace

from stelknop.catalogue.atb import HICCUP_SPACING
from stelknop.design.atb.model import ARROW, Block, CodeFeed, End, Leg, LegRole, Section, lettered
from stelknop.station.atb import Aki
from stelknop.station.elements import Way


def find_feeds(sections: Mapping[str, Section], blocks: Collection[Block]) -> dict[End, CodeFeed]:
    lenders = {
        leg.far: lender
        for block in blocks
        for i, leg in enumerate(block.legs)
        if (lender := _lender(sections, blocks, block, i))
    }
    loops = {lender.far: end for end, lender in lenders.items()}
    duos, numbers = _Duos(sections), Counter[tuple[str, Way]]()
    feeds: dict[End, CodeFeed] = {}
    for block in blocks:
        for leg in block.coded:
            if leg.far not in feeds:
                own = lenders.get(leg.far, leg)
                numbers[leg.section, block.way] += 1
                number = numbers[leg.section, block.way]
                feeds[leg.far] = CodeFeed(
                    name=f"{leg.section} {ARROW[block.way]}{number if number > 1 else ''}",
                    section=leg.section,
                    end=leg.far,
                    x=leg.stop,
                    duo=duos.name(own, loops.get(own.far)),
                    coil=own.section,
                )
            before = sections[leg.section].ends[leg.near].beyond
            follows = block.route or leg != block.legs[0]
            if before and follows and leg.length < HICCUP_SPACING and not feeds[leg.far].borrowed:
                feed = feeds[leg.far]
                feeds[leg.far] = replace(feed, before=tuple(dict.fromkeys((*feed.before, before))))
    return feeds


def _lender(sections: Mapping[str, Section], blocks: Collection[Block], block: Block, i: int) -> Leg | None:
    """The leg before an AKI on the open line, whose CR codes the loop too."""
    legs = block.legs
    if block.route or not block.offers or [type(e) for e in sections[legs[i].section].holds] != [Aki]:
        return None
    if i:
        around = legs[i - 1 : i + 2] if i + 1 < len(legs) else ()
    else:
        before = (
            b for b in blocks if b.exit == block.entry and b.way == block.way and not b.route and b.offers
        )
        around = next(((b.legs[-1], *legs[:2]) for b in before if legs[1:]), ())
    plain = all(leg.role is LegRole.CODELIJN for leg in around) and not any(
        sections[x.section].holds for x in around[::2]
    )
    return around[0] if around and plain else None


class _Duos:
    """AT3: a CR stands at a joint, or at an AKI, and is named after the sections on its left and right.

    P/Q stands between PT and QT. Dots stand for a section beyond the plan, as in the text.
    """

    def __init__(self, sections: Mapping[str, Section]) -> None:
        self._sections = sections
        self._lying = {end: section for section in sections.values() for end in section.ends}
        self._names: dict[tuple[frozenset[str | None], int, int], str] = {}
        self._taken: set[str] = set()

    def name(self, leg: Leg, loop: End | None) -> str:
        far = self._lying[loop or leg.far].ends[loop or leg.far]
        sides = (lettered(side, "").rstrip() or side for side in (leg.section, far.beyond or "..."))
        name = "/".join(list(sides)[:: leg.far.way])
        key = frozenset((leg.section, far.beyond)), leg.far.spot.run, min(leg.stop, far.x)
        if key not in self._names:
            while name in self._taken:
                name += "'"
            self._names[key] = name
            self._taken.add(name)
        return self._names[key]
