"""Departure onto a line with block working (DP1 to DP3, VE2, VE3, VE6, JU1 to JU3)."""

from dataclasses import replace
from typing import Literal

from stelknop.catalogue.frames import conventions
from stelknop.design.block.draft import BlockingEffect, InstrumentDraft, Routes
from stelknop.design.block.single import blok_pair, enkelspoor_pair, holding_build, shared_venster
from stelknop.design.instrument import Button, Flow, Hold, Latch, VensterRelease

Build = Literal["modern", "obsolete"] | None  # None at a lever frame


def departure(plan: InstrumentDraft, line: str, routes: Routes) -> None:
    sources = _sources(plan, routes)
    build: Build = None
    if not plan.station.mechanical:
        build = "modern" if plan.choice(line, "departure", "modern") == "modern" else "obsolete"
    if _fully_controlled(plan, line, sources):
        bloks = tuple(_blok(plan, line, [source], build, source.label) for source in sources)
        once = False
    else:
        bloks = (_blok(plan, line, sources, build),)
        once = build is not None or _needs_handelsper(sources)
    single = plan.station.lines[line].block == "A"
    plan.flows.append(
        Flow(line=line, inward=False, routes=routes, blok=bloks, single=single, once=once, build=build)
    )


def _fully_controlled(plan: InstrumentDraft, line: str, sources: list[BlockingEffect]) -> bool:
    """JU3: each converging line has a blokvenster of its own."""
    if not plan.choice(line, "fully_controlled", False) or len(sources) < 2:
        return False
    double = plan.station.lines[line].block == "III"
    if double and plan.station.mechanical and all(source.through for source in sources):
        return True
    message = f"`fully_controlled` is for double lines that converge at a lever frame, so {line} has one Blok"
    plan.weak(line, "JU3", f"{message}; remove the key")
    return False


def _needs_handelsper(sources: list[BlockingEffect]) -> bool:
    """JU2: not when the trains all come out of one block, which holds only one."""
    return len(sources) > 1 or not sources[0].through


def _blok(
    plan: InstrumentDraft, line: str, sources: list[BlockingEffect], build: Build, own: str = ""
) -> str:
    """A blokvenster, with a button for each source. `own` names the source if it has this one to itself."""
    blok = plan.ac(f"Blok n. {line} {own}".strip(), "blok", line, "DP1", blocked=True)
    served = tuple(route for source in sources for route in source.routes)
    with_blok, frees = _neighbour(plan, line, blok, served, own)
    if build == "obsolete":
        with_blok += (_obsolete(plan, line, blok, served),)
    elif build is None:
        plan.holds.append(Hold(blok, False, "cleared", served))
    for source in sources:
        label = f" {source.label}" if source.label and (own or len(sources) > 1) else ""
        button = Button(
            name=blok if own else blok + label,
            vensters=(blok, *with_blok, *_train_gone(plan, line, blok, source, label), *source.presses),
            rule="DP1",
            routes=source.routes,
            phase="after",
            frees=(frees, *source.frees),
            proves=source.proves,
            at_rest=served,
        )
        plan.buttons.append(button)
        if build is None:
            bars = served if _needs_handelsper(sources) else ()
            plan.latches.append(Latch(button=button.name, routes=source.routes, bars=bars))
    return blok


def _sources(plan: InstrumentDraft, routes: Routes) -> list[BlockingEffect]:
    """The routes onto a line, by what else happens when the operator blocks behind their train."""
    sources = [replace(s, routes=tuple(r for r in s.routes if r in routes)) for s in plan.sequels]
    plain = tuple(route for route in routes if not any(route in source.routes for source in sources))
    return [source for source in (BlockingEffect("", plain, ()), *sources) if source.routes]


def _neighbour(
    plan: InstrumentDraft, line: str, blok: str, routes: Routes, label: str
) -> tuple[tuple[str, ...], str]:
    """The next post's buttons. Returns what we press with Blok, and the venster that this frees there."""
    offer = Button(
        name="", vensters=(), rule="DP1", routes=routes, phase="before", neighbour=line, frees=(blok,)
    )
    if plan.station.lines[line].block == "III":
        far = plan.ac("Ontbl.", "ontblok", line, "DP1", blocked=False, far=True)
        plan.buttons.append(replace(offer, name=f"{far} {label}".strip(), vensters=(far,)))
        return (), far
    single, far_single = enkelspoor_pair(plan, line)
    far = plan.ac("Voorbijg.", "voorbijgang", line, "VE10", blocked=True, far=True)
    plan.buttons += [
        replace(offer, name=far_single, vensters=(far_single,), proves=blok_pair(plan, line)[1:]),
        replace(offer, name=far, vensters=(far,), phase="after", frees=(far_single, single)),
    ]
    return (single,), far


def _obsolete(plan: InstrumentDraft, line: str, blok: str, routes: Routes) -> str:
    message = f"one broken coil wire lets the signals to {line} clear again and again"
    plan.weak(line, "DP2", f"{message}; `departure: modern` fails to danger instead")
    plan.vensters[blok] = replace(plan.vensters[blok], wisselende_sluiting=True)
    name = plan.dc(f"Bovenvenster {blok}", "sper", line, "DP2", blocked=True)
    plan.vensters[name] = replace(plan.vensters[name], above=blok)
    plan.feeds += [VensterRelease(name, "passed", routes), VensterRelease(name, "45", routes)]
    plan.holds += [Hold(blok, False, "cleared", routes), Hold(name, True, "cleared", routes)]
    return name


def _train_gone(
    plan: InstrumentDraft, line: str, blok: str, source: BlockingEffect, label: str
) -> tuple[str, ...]:
    """The DC venster, if any, that is pressed with Blok and that only the train frees."""
    routes, single = source.routes, plan.station.lines[line].block == "A"
    build = holding_build(plan, line) if single else None
    if plan.holding and (source.frees or build in (None, "one", "two")):
        name = f"Wisselstr. n. {line}{label}"
        separate = plan.choice(line, "departure_venster", "coupled") == "separate"
        if separate and not source.frees and not single:
            worked_by_itself(plan, name, line, routes)
            return ()
        name = shared_venster(line) if build == "one" and not source.frees else name
        plan.holds.append(Hold(blok, False, "set", routes))
        rule = "VE6" if single else "VE3"
        return (plan.freed_by_train(plan.dc(name, "wisselstraat", line, rule, blocked=True), routes),)
    plan.unheld.update(routes)
    farthest = max(abs(plan.routes[route].signal.x - plan.station.post.x) for route in routes)
    unseen = farthest > conventions(plan.station.catalogue).seen_leaving
    if source.frees or (plan.station.mechanical and unseen):
        return (plan.freed_by_train(plan.sper(blok, "VE2", blocked=True, label=label), routes, holds=False),)
    return ()


def worked_by_itself(plan: InstrumentDraft, name: str, line: str | None, routes: Routes) -> None:
    """VE3: a wisselstraatvenster that is pressed between turning the krukje and pulling the lever."""
    plan.freed_by_train(plan.dc(name, "wisselstraat", line, "VE3", blocked=False), routes)
    plan.holds.append(Hold(name, True, "cleared", routes))
    plan.buttons.append(
        Button(name=name, vensters=(name,), rule="VE3", routes=routes, phase="set", turned=routes)
    )
