"""Arrival from a single line under Blokstelsel A (VE5, VE6, VE10, JU1).

The texts name the vensters. Their order of working is inferred, and what frees Enkelspoor is convention.
"""

from typing import NamedTuple

from stelknop.design.block.draft import BlockingEffect, InstrumentDraft, RouteNames, VensterNames
from stelknop.design.conflicts import exclusive
from stelknop.design.instrument import Button, Flow, Hold, VensterRole


class VensterPair(NamedTuple):
    """A venster of our own instrument, and its counterpart in the next post."""

    ours: str
    theirs: str


class _Coupled(NamedTuple):
    """What else is pressed with Enkelspoor to accept a train, and with Voorbijg. once it is in."""

    with_enkelspoor: VensterNames = ()
    with_passing: VensterNames = ()


def enkelspoor_pair(draft: InstrumentDraft, line: str) -> VensterPair:
    """Returns the enkelspoorvensters of a single line, and adds them if they are not there yet."""
    labels = VensterPair(ours=f"Enkelspoor {line}", theirs="Enkelspoor")
    return _find_or_add_pair(draft, line, "enkelspoor", labels, blocked=False)


def blok_pair(draft: InstrumentDraft, line: str) -> VensterPair:
    """Returns the blokvensters of a single line, and adds them if they are not there yet."""
    labels = VensterPair(ours=f"Blok n. {line}", theirs="Blok")
    return _find_or_add_pair(draft, line, "blok", labels, blocked=True)


def _find_or_add_pair(
    draft: InstrumentDraft, line: str, role: VensterRole, labels: VensterPair, *, blocked: bool
) -> VensterPair:
    ours = draft.find(role, line)
    theirs = draft.find(role, line, far=True)
    return VensterPair(
        ours=ours or draft.add_ac(labels.ours, role, line, "VE10", blocked=blocked),
        theirs=theirs or draft.add_far(labels.theirs, role, line, "VE10", blocked=blocked),
    )


def shared_wisselstraat(draft: InstrumentDraft, line: str) -> str:
    """Returns the one venster that holds both arrivals and departures, and adds it if need be (VE6)."""
    if line not in draft.shared_wisselstraat:
        venster = draft.add_dc(f"Wisselstr. v./n. {line}", "wisselstraat", line, "VE6", blocked=True)
        draft.shared_wisselstraat[line] = venster
    return draft.shared_wisselstraat[line]


def holding_build(draft: InstrumentDraft, line: str) -> str | None:
    """Returns the `single_line_venster` that the line gets.

    One venster cannot hold an arrival and a departure that may be set together, so that takes two (VE6).
    Nor can it hold a departure in another post.
    """
    chosen = draft.builds(line).single_line_venster
    can_share = exclusive(draft.routes_of_line[line], draft.routes) and line not in draft.remote_lines
    if chosen == "one" and not can_share:
        return "two"
    return chosen


def add_single_arrival(draft: InstrumentDraft, line: str, routes: RouteNames, *, through: bool) -> None:
    """Adds the vensters and buttons for the trains from a single line, which arrive by `routes`.

    `through` says that every train goes straight on into another block, as where the line becomes double.
    """
    passing = draft.add_ac(f"Voorbijg. bij {line}", "voorbijgang", line, "VE10", blocked=True)
    enkelspoor = enkelspoor_pair(draft, line)
    blok = blok_pair(draft, line)
    passing_goes_with_blok = through and draft.builds(line).transition == "coupled"
    if passing_goes_with_blok:
        coupled = _Coupled()
        effect = BlockingEffect(
            f"v. {line}", routes, frees=(enkelspoor.ours, enkelspoor.theirs), presses=(passing,), through=True
        )
        draft.blocking_effects.append(effect)
    elif through:
        departed = draft.add_ac(f"Tr. vertr. v. {line}", "vertrokken", line, "JU1", blocked=True)
        coupled = _Coupled(with_passing=(departed,))
        draft.blocking_effects.append(BlockingEffect(f"v. {line}", routes, frees=(departed,), through=True))
    else:
        coupled = _add_train_in(draft, line, routes, passing)

    accept = Button(
        name=enkelspoor.ours,
        post=draft.post,
        vensters=(enkelspoor.ours, *coupled.with_enkelspoor),
        rule="VE10",
        routes=routes,
        phase="before",
        frees=(blok.theirs,),
        proves=(blok.ours,),
        at_rest=routes,
    )
    neighbour_blocks = Button(
        name=blok.theirs,
        post=draft.post,
        vensters=(blok.theirs, enkelspoor.theirs),
        rule="VE10",
        routes=routes,
        phase="before",
        neighbour=line,
        frees=(passing,),
    )
    draft.buttons += [accept, neighbour_blocks]
    if not passing_goes_with_blok:
        train_in = Button(
            name=passing,
            post=draft.post,
            vensters=(passing, *coupled.with_passing),
            rule="VE10",
            routes=routes,
            phase="after",
            frees=(enkelspoor.ours, enkelspoor.theirs),
            at_rest=routes,
        )
        draft.buttons.append(train_in)
        if draft.station.mechanical and not through:
            draft.add_signal_latch(train_in)
    draft.flows.append(Flow(line=line, inward=True, routes=routes, blok=(blok.theirs,), single=True))


def _add_train_in(draft: InstrumentDraft, line: str, routes: RouteNames, passing: str) -> _Coupled:
    """Adds the DC vensters that wait for a train which stops here, and says how they are pressed."""
    if draft.vensters_hold_routes:
        return _add_wisselstraat(draft, line, routes)
    spers = []
    if not draft.station.mechanical:
        spers.append(draft.add_signal_sper(passing, routes, "VE10"))
    train_sper = draft.add_sper(passing, "DP5", blocked=True)
    draft.free_by_train(train_sper, routes)
    return _Coupled(with_passing=(*spers, train_sper))


def _add_wisselstraat(draft: InstrumentDraft, line: str, routes: RouteNames) -> _Coupled:
    """Adds the venster that holds the arrivals at a lever frame (VE5, VE6), and says how it is pressed."""
    build = holding_build(draft, line)
    with_passing = build in ("one", "voorbijgang")
    if build == "one":
        venster = shared_wisselstraat(draft, line)
    else:
        rule = "VE6" if build == "two" else "VE5"
        venster = draft.add_dc(f"Wisselstr. v. {line}", "wisselstraat", line, rule, blocked=with_passing)
    draft.hold_until_passed(venster, routes)
    if with_passing:
        return _Coupled(with_passing=(venster,))
    draft.holds.append(Hold(venster, blocked=True, step="cleared", routes=routes))
    return _Coupled(with_enkelspoor=(venster,))
