"""Departure onto a line with block working (DP1 to DP3, VE2, VE3, VE6, JU1 to JU3).

The routes onto a line are sorted into sources, by what else happens when the operator blocks behind their
train. Each source gets a blokknop of its own.
"""

from dataclasses import replace
from typing import Literal

from stelknop.catalogue.frames import conventions
from stelknop.design.block.draft import BlockingEffect, InstrumentDraft, RouteNames, VensterNames
from stelknop.design.block.single import blok_pair, enkelspoor_pair, holding_build, shared_wisselstraat
from stelknop.design.instrument import Button, Flow, Hold, Latch, VensterRelease
from stelknop.words import Words

_Build = Literal["modern", "obsolete"] | None  # None at a lever frame.


def add_departure(draft: InstrumentDraft, line: str, routes: RouteNames) -> None:
    """Adds the vensters and buttons for the trains to a line, which leave by `routes`."""
    if line in draft.remote_lines:
        _add_remote(draft, line, routes)
        return
    sources = _sources(draft, routes)
    single = draft.station.lines[line].block == "A"
    build = None if draft.station.mechanical else draft.builds(line).departure
    bloks = []
    if _is_fully_controlled(draft, line, sources):
        for source in sources:
            blok = draft.add_ac(f"Blok n. {line} {source.label}", "blok", line, "DP1", blocked=True)
            _add_blocking(draft, line, blok, [source], build, own_blok=True)
            bloks.append(blok)
        once = False
    else:
        # The arrivals from a single line have added its Blok already.
        blok = draft.find("blok", line) or draft.add_ac(f"Blok n. {line}", "blok", line, "DP1", blocked=True)
        _add_blocking(draft, line, blok, sources, build, own_blok=False)
        bloks.append(blok)
        once = build is not None or _needs_handelsper(sources)
    draft.flows.append(
        Flow(line=line, inward=False, routes=routes, blok=tuple(bloks), single=single, once=once, build=build)
    )


def _add_remote(draft: InstrumentDraft, line: str, routes: RouteNames) -> None:
    """Adds the build for signals that no handelsper or mechanical blokknopsper can reach (CO3).

    The arm frees a bovenvenster. That lets the operator block, and keeps the signal from being worked again.
    """
    single = draft.station.lines[line].block == "A"
    blok = draft.find("blok", line) or draft.add_ac(f"Blok n. {line}", "blok", line, "DP1", blocked=True)
    pressed, freed_there = _add_neighbour(draft, line, blok, routes, "")
    upper = draft.add_dc(f"Bovenvenster {blok}", "sper", line, "CO3", blocked=True, above=blok, blinded=True)
    draft.feeds.append(VensterRelease(upper, "clear", routes))
    draft.holds += [
        Hold(blok, blocked=False, step="cleared", routes=routes, wired=True),
        Hold(upper, blocked=True, step="cleared", routes=routes, wired=True),
    ]
    button = Button(
        name=blok,
        post=draft.post,
        vensters=(*pressed, upper),
        rule="CO3",
        routes=routes,
        phase="after",
        frees=(freed_there,),
        at_rest=routes,
    )
    draft.buttons.append(button)
    draft.flows.append(
        Flow(line=line, inward=False, routes=routes, blok=(blok,), single=single, once=True, remote=True)
    )


def _add_neighbour(
    draft: InstrumentDraft, line: str, blok: str, routes: RouteNames, suffix: str
) -> tuple[list[str], str]:
    """Adds the next post's side. Returns the vensters that our blocking presses, and the one it frees."""
    if draft.station.lines[line].block == "III":
        return [blok], _add_neighbour_on_double_line(draft, line, blok, routes, suffix)
    enkelspoor, freed_there = _add_neighbour_on_single_line(draft, line, blok, routes)
    return [blok, enkelspoor], freed_there


def _sources(draft: InstrumentDraft, routes: RouteNames) -> list[BlockingEffect]:
    """Returns the sources of these routes, beginning with the routes for which nothing else happens."""
    sources = [
        replace(effect, routes=tuple(route for route in effect.routes if route in routes))
        for effect in draft.blocking_effects
    ]
    plain = tuple(route for route in routes if not any(route in source.routes for source in sources))
    sources.insert(0, BlockingEffect(label="", routes=plain, frees=()))
    return [source for source in sources if source.routes]


def _is_fully_controlled(draft: InstrumentDraft, line: str, sources: list[BlockingEffect]) -> bool:
    """Returns whether each converging line gets its own Blok (JU3). Warns if that is asked for in vain."""
    if not draft.builds(line).fully_controlled or len(sources) < 2:
        return False
    double = draft.station.lines[line].block == "III"
    if double and draft.station.mechanical and all(source.through for source in sources):
        return True
    message = Words(
        "`fully_controlled` is bedoeld voor dubbelsporige baanvakken die bij een handelinrichting "
        f"samenkomen, zodat {line} één blokvenster krijgt; haal de sleutel uit het bestand",
        f"`fully_controlled` is for double lines that converge at a lever frame, so {line} has one Blok; "
        "remove the key",
    )
    draft.warn_of_line(line, "JU3", message)
    return False


def _needs_handelsper(sources: list[BlockingEffect]) -> bool:
    """Returns false if the trains all come out of one block, since that holds only one train (JU2)."""
    return len(sources) > 1 or not sources[0].through


def _add_blocking(
    draft: InstrumentDraft,
    line: str,
    blok: str,
    sources: list[BlockingEffect],
    build: _Build,
    *,
    own_blok: bool,
) -> None:
    """Adds all that goes with the venster `blok`: a button for each source, and the neighbour's side.

    `own_blok` says that the line has several such vensters, and that this one serves a single source.
    """
    routes = tuple(route for source in sources for route in source.routes)
    pressed, freed_there = _add_neighbour(
        draft, line, blok, routes, f" {sources[0].label}" if own_blok else ""
    )
    if build == "obsolete":
        pressed.append(_add_obsolete(draft, line, blok, routes))
    elif build is None:
        draft.holds.append(Hold(blok, blocked=False, step="cleared", routes=routes))

    for source in sources:
        suffix = f" {source.label}" if source.label and (own_blok or len(sources) > 1) else ""
        train_gone = _add_train_gone(draft, line, blok, source, suffix)
        button = Button(
            name=blok if own_blok else blok + suffix,
            post=draft.post,
            vensters=(*pressed, *train_gone, *source.presses),
            rule="DP1",
            routes=source.routes,
            phase="after",
            frees=(freed_there, *source.frees),
            proves=source.proves,
            at_rest=routes,
        )
        draft.buttons.append(button)
        if build is None:
            barred = routes if _needs_handelsper(sources) else ()
            draft.latches.append(Latch(button=button.name, routes=source.routes, bars=barred))


def _neighbours_release(
    draft: InstrumentDraft, line: str, venster: str, blok: str, routes: RouteNames
) -> Button:
    """Returns the button with which the next post presses its `venster`, and so frees our `blok`."""
    return Button(
        name=venster,
        post=draft.post,
        vensters=(venster,),
        rule="DP1",
        routes=routes,
        phase="before",
        neighbour=line,
        frees=(blok,),
    )


def _add_neighbour_on_double_line(
    draft: InstrumentDraft, line: str, blok: str, routes: RouteNames, suffix: str
) -> str:
    """Adds the next post's button for this Blok. Returns its Ontbl., which our blocking frees."""
    ontblok = draft.find("ontblok", line, far=True)
    if ontblok is None:
        ontblok = draft.add_far("Ontbl.", "ontblok", line, "DP1", blocked=False)
    release = _neighbours_release(draft, line, ontblok, blok, routes)
    draft.buttons.append(replace(release, name=ontblok + suffix))
    return ontblok


def _add_neighbour_on_single_line(
    draft: InstrumentDraft, line: str, blok: str, routes: RouteNames
) -> tuple[str, str]:
    """Adds the next post's buttons.

    Returns our Enkelspoor, which is pressed with Blok, and the neighbour's Voorbijg., which that frees.
    """
    enkelspoor = enkelspoor_pair(draft, line)
    passing = draft.add_far("Voorbijg.", "voorbijgang", line, "VE10", blocked=True)
    release = _neighbours_release(draft, line, enkelspoor.theirs, blok, routes)
    train_in = Button(
        name=passing,
        post=draft.post,
        vensters=(passing,),
        rule="DP1",
        routes=routes,
        phase="after",
        neighbour=line,
        frees=(enkelspoor.theirs, enkelspoor.ours),
    )
    draft.buttons += [replace(release, proves=(blok_pair(draft, line).theirs,)), train_in]
    return enkelspoor.ours, passing


def _add_obsolete(draft: InstrumentDraft, line: str, blok: str, routes: RouteNames) -> str:
    """Adds the bovenvenster of `departure: obsolete`, which lets the signals clear only once (DP2)."""
    message = Words(
        f"bij één gebroken spoeldraad kunnen de seinen naar {line} telkens opnieuw veilig worden gesteld; "
        "met `departure: modern` blijven zij dan onveilig",
        f"one broken coil wire lets the signals to {line} clear again and again; "
        "`departure: modern` fails to danger instead",
    )
    draft.warn_of_line(line, "DP2", message)
    draft.vensters[blok] = replace(draft.vensters[blok], wisselende_sluiting=True)
    upper = draft.add_dc(f"Bovenvenster {blok}", "sper", line, "DP2", blocked=True, above=blok)
    draft.feeds += [VensterRelease(upper, "passed", routes), VensterRelease(upper, "45", routes)]
    draft.holds += [
        Hold(blok, blocked=False, step="cleared", routes=routes),
        Hold(upper, blocked=True, step="cleared", routes=routes),
    ]
    return upper


def _add_train_gone(
    draft: InstrumentDraft, line: str, blok: str, source: BlockingEffect, suffix: str
) -> VensterNames:
    """Adds the DC venster that only the leaving train frees, if the source needs one.

    Returns the venster if it is pressed with Blok. `suffix` goes behind its name.
    """
    single = draft.station.lines[line].block == "A"
    holds_departures = not single or holding_build(draft, line) in ("one", "two")
    if draft.vensters_hold_routes and (source.frees or holds_departures):
        return _add_wisselstraat(draft, line, blok, source, suffix)
    draft.unheld.update(source.routes)
    farthest = max(abs(draft.routes[route].signal.x - draft.station.post.x) for route in source.routes)
    out_of_sight = farthest > conventions(draft.station.catalogue).seen_leaving
    if source.frees or (draft.station.mechanical and out_of_sight):
        sper = draft.add_sper(blok, "VE2", blocked=True, suffix=suffix)
        draft.free_by_train(sper, source.routes)
        return (sper,)
    return ()


def _add_wisselstraat(
    draft: InstrumentDraft, line: str, blok: str, source: BlockingEffect, suffix: str
) -> VensterNames:
    """Adds the venster that holds the source's routes (VE3, VE6). Returns it if it is pressed with Blok."""
    single = draft.station.lines[line].block == "A"
    name = f"Wisselstr. n. {line}{suffix}"
    if not source.frees and not single and draft.builds(line).departure_venster == "separate":
        add_separate_wisselstraat(draft, name, line, source.routes)
        return ()
    if not source.frees and single and holding_build(draft, line) == "one":
        venster = shared_wisselstraat(draft, line)
    else:
        venster = draft.add_dc(name, "wisselstraat", line, "VE6" if single else "VE3", blocked=True)
    draft.holds.append(Hold(blok, blocked=False, step="set", routes=source.routes))
    draft.hold_until_passed(venster, source.routes)
    return (venster,)


def add_separate_wisselstraat(
    draft: InstrumentDraft, name: str, line: str | None, routes: RouteNames
) -> None:
    """Adds a wisselstraatvenster that is pressed between turning the krukje and pulling the lever (VE3)."""
    venster = draft.add_dc(name, "wisselstraat", line, "VE3", blocked=False)
    draft.hold_until_passed(venster, routes)
    draft.holds.append(Hold(venster, blocked=True, step="cleared", routes=routes))
    button = Button(
        name=venster,
        post=draft.post,
        vensters=(venster,),
        rule="VE3",
        routes=routes,
        phase="set",
        turned=routes,
    )
    draft.buttons.append(button)
