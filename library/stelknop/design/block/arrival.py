"""Arrival under Blokstelsel III (AR1 to AR3, VE1, VE4, VE7, VE8, JU2)."""

from dataclasses import replace

from stelknop.design.block.draft import BlockingEffect, InstrumentDraft, RouteNames, VensterNames
from stelknop.design.instrument import Berth, Button, Flow, Hold, VensterRelease
from stelknop.words import Words

# The end of the warning for both older builds at an electric frame.
_BLOCK_NOT_SHOWN = Words(
    "toont niet altijd of het blok bezet is; `arrival: modern` toont dat wel",
    "does not always show whether the block is occupied; `arrival: modern` does",
)


def add_arrival(draft: InstrumentDraft, line: str, routes: RouteNames, *, through: bool) -> None:
    """Adds the vensters and buttons for the trains from a line, which arrive by `routes`.

    `through` says that every train goes straight on into another block, as at a junction.
    """
    builds = draft.builds(line)
    watched = any(berth.proof != "seinarmkoppeling" for berth in _berths_entered(draft, routes))
    if through or watched:
        _add_separate(draft, line, routes, through=through)
    elif draft.station.mechanical:
        if draft.vensters_hold_routes and builds.arrival_venster == "separate":
            _add_separate(draft, line, routes, through=False)
        else:
            _add_combined(draft, line, routes)
    elif builds.arrival == "later":
        _add_later(draft, line, routes)
    elif builds.arrival == "oldest":
        _add_oldest(draft, line, routes)
    else:
        _add_separate(draft, line, routes, through=False)


def _berths_entered(draft: InstrumentDraft, routes: RouteNames) -> list[Berth]:
    return [berth for berth in draft.berths if berth.arrivals[0] in routes]


def _add_unblocking(
    draft: InstrumentDraft,
    line: str,
    routes: RouteNames,
    rule: str,
    vensters: VensterNames,
    proves: VensterNames = (),
) -> Button:
    """Adds the two buttons that every build has, and returns ours.

    Our button presses `vensters` and frees the neighbour's Blok. His blocking frees the first of `vensters`.
    """
    far_blok = draft.add_far("Blok", "blok", line, rule, blocked=True)
    ours = Button(
        name=f"Ontbl. {line}",
        post=draft.post,
        vensters=vensters,
        rule=rule,
        routes=routes,
        phase="before",
        frees=(far_blok,),
        proves=proves,
        at_rest=routes,
    )
    theirs = Button(
        name=far_blok,
        post=draft.post,
        vensters=(far_blok,),
        rule=rule,
        routes=routes,
        phase="before",
        neighbour=line,
        frees=vensters[:1],
    )
    draft.buttons += [ours, theirs]
    draft.flows.append(Flow(line=line, inward=True, routes=routes, blok=(far_blok,), single=False))
    return ours


def _add_separate(draft: InstrumentDraft, line: str, routes: RouteNames, *, through: bool) -> None:
    """Adds Voorbijg. and Ontbl. side by side, as in a block post, and whatever frees Ontbl. again."""
    mechanical = draft.station.mechanical
    rule = "VE4" if mechanical else "AR1"
    if through:
        rule = "JU2"
    passing = draft.add_ac(f"Voorbijg. bij {line}", "voorbijgang", line, rule, blocked=False)
    ontblok = draft.add_ac(f"Ontbl. {line}", "ontblok", line, rule, blocked=False)
    pressed = [passing, ontblok]
    if not mechanical:
        pressed.append(draft.add_signal_sper(ontblok, routes, "AR3"))

    proves: VensterNames = ()
    if through:
        draft.blocking_effects.append(BlockingEffect(f"v. {line}", routes, frees=(ontblok,), through=True))
    elif admitting := _admitting_button(draft, routes):
        draft.buttons[draft.buttons.index(admitting)] = replace(admitting, frees=(*admitting.frees, ontblok))
        sper = draft.add_sper(ontblok, "VE9", blocked=False)
        # It does not hold the route, so that the operator can still change his mind about the track.
        draft.free_by_train(sper, routes)
        pressed.append(sper)
    else:
        proves = _add_train_in(draft, line, routes, ontblok)
    button = _add_unblocking(draft, line, routes, rule, tuple(pressed), proves)
    if mechanical and not through:
        draft.add_signal_latch(button)


def _admitting_button(draft: InstrumentDraft, routes: RouteNames) -> Button | None:
    """Returns the button of "Aank. v. A op sp.", if these routes have that pair of vensters (VE9)."""
    for button in draft.buttons:
        if button.phase == "covered" and set(button.routes) == set(routes):
            return button
    return None


def _add_train_in(draft: InstrumentDraft, line: str, routes: RouteNames, ontblok: str) -> VensterNames:
    """Adds the vensters that say a train is in, whose working frees Ontbl.

    Returns those that the train frees. The current for unblocking proves them pressed again (AR2).
    """
    berths = [berth for berth in _berths_entered(draft, routes) if berth.proof == "block"]
    freed = [_add_train_on_track(draft, line, berth, ontblok) for berth in berths]
    other_routes = tuple(route for route in routes if not any(route in berth.arrivals for berth in berths))
    if not other_routes:
        return tuple(freed)
    if draft.station.mechanical and not berths:
        name = f"Wisselstr. v. {line}"
        train_in = draft.add_dc(name, "wisselstraat", line, "VE4", blocked=True, red_when_free=True)
    else:
        rule = "VE8" if berths else "AR2"
        train_in = draft.add_dc(f"Tr. binnen v. {line}", "binnen", line, rule, blocked=True)
    draft.hold_until_passed(train_in, other_routes)
    _add_button_that_frees(draft, ontblok, (train_in,), other_routes)
    return *freed, train_in


def _add_train_on_track(draft: InstrumentDraft, line: str, berth: Berth, ontblok: str) -> str:
    """Adds "Tr. op sp." for a track that the block runs through (VE7), and returns the sper above it."""
    occupied = draft.add_dc(f"Tr. op sp. {berth.track}", "bezetting", line, "VE7", blocked=False)
    sper = draft.add_sper(occupied, "VE7", blocked=True)
    draft.hold_until_passed(sper, berth.arrivals)
    draft.holds.append(Hold(occupied, blocked=False, step="cleared", routes=berth.arrivals))
    _add_button_that_frees(draft, ontblok, (occupied, sper), berth.arrivals)
    draft.blocking_effects.append(
        BlockingEffect(f"v. sp. {berth.track}", berth.departures, frees=(occupied,), proves=(occupied,))
    )
    return sper


def _add_button_that_frees(
    draft: InstrumentDraft, ontblok: str, vensters: VensterNames, routes: RouteNames
) -> None:
    """Adds the button that presses `vensters` behind a train on one of `routes`, and so frees Ontbl."""
    first = draft.vensters[vensters[0]]
    button = Button(
        name=first.name,
        post=draft.post,
        vensters=vensters,
        rule=first.rule,
        routes=routes,
        phase="after",
        frees=(ontblok,),
    )
    draft.buttons.append(button)


def _add_one_venster(draft: InstrumentDraft, line: str, rule: str) -> str:
    """Adds the venster that does the work of both Voorbijg. and Ontbl."""
    return draft.add_ac(f"Voorbijg. bij en Ontbl. {line}", "voorbijgang", line, rule, blocked=False)


def _add_later(draft: InstrumentDraft, line: str, routes: RouteNames) -> None:
    """Adds `arrival: later` at an electric frame: one venster, with a sper that the train frees."""
    subject = Words(f"het gecombineerde venster voor {line} ", f"the combined venster for {line} ")
    draft.warn_of_line(line, "AR1", subject + _BLOCK_NOT_SHOWN)
    combined = _add_one_venster(draft, line, "AR1")
    signal_sper = draft.add_signal_sper(combined, routes, "AR3")
    train_sper = draft.add_sper(combined, "AR1", blocked=False)
    draft.free_by_train(train_sper, routes)
    _add_unblocking(draft, line, routes, "AR1", (combined, signal_sper, train_sper))


def _add_oldest(draft: InstrumentDraft, line: str, routes: RouteNames) -> None:
    """Adds `arrival: oldest` at an electric frame: Ontbl. is a DC venster, which the knob frees."""
    subject = Words(
        f"in de oudste uitvoering geeft Ontbl. {line} alleen aan dat het sein bediend is geweest, en het ",
        f"in the oldest build, Ontbl. {line} only shows that the signal was worked, and ",
    )
    draft.warn_of_line(line, "AR1", subject + _BLOCK_NOT_SHOWN)
    passing = draft.add_ac(f"Voorbijg. bij {line}", "voorbijgang", line, "AR1", blocked=False)
    ontblok = draft.add_dc(f"Ontbl. {line}", "ontblok", line, "AR1", blocked=False)
    draft.feeds.append(VensterRelease(ontblok, "45", routes))
    train_sper = draft.add_sper(ontblok, "AR1", blocked=False)
    draft.free_by_train(train_sper, routes)
    _add_unblocking(draft, line, routes, "AR1", (passing, ontblok, train_sper))


def _add_combined(draft: InstrumentDraft, line: str, routes: RouteNames) -> None:
    """Adds one venster at a lever frame, coupled with a wisselstraatvenster (VE4) or under a sper (VE1)."""
    rule = "VE4" if draft.vensters_hold_routes else "VE1"
    combined = _add_one_venster(draft, line, rule)
    if draft.vensters_hold_routes:
        freed = draft.add_dc(f"Wisselstr. v. {line}", "wisselstraat", line, rule, blocked=False)
        message = Words(
            f"met gekoppelde vensters kan men gedachteloos ontblokken als {freed} ten onrechte vrij is "
            "gekomen; `arrival_venster: separate` vraagt eerst een bewuste handeling",
            f"with coupled vensters, a wrongly freed {freed} lets one unblock without a thought; "
            "`arrival_venster: separate` takes a deliberate act first",
        )
        draft.warn_of_line(line, rule, message)
    else:
        freed = draft.add_sper(combined, rule, blocked=False)
    draft.hold_until_passed(freed, routes)
    button = _add_unblocking(draft, line, routes, rule, (combined, freed))
    draft.add_signal_latch(button)
