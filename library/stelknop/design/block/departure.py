"""Departure onto a line with block working (DP1 to DP3, VE2, VE3, VE6, JU1 to JU3)."""

from dataclasses import replace
from typing import Literal

from stelknop.catalogue.frames import HEAVY_FROM
from stelknop.design.block.plan import Plan, Routes, Sequel
from stelknop.design.block.single import both_ends, shared_venster
from stelknop.design.instrument import Button, Feed, Flow, Hold, Latch


def departure(plan: Plan, line: str, routes: Routes) -> None:
    single = plan.station.lines[line].block == "A"
    sources = _sources(plan, routes)
    apart = bool(plan.choice(line, "fully_controlled", False)) and len(sources) > 1
    if apart and (single or not plan.station.mechanical or not all(source.through for source in sources)):
        message = (
            f"`fully_controlled` is for double lines that converge at a lever frame, so {line} gets one Blok"
        )
        plan.weak(line, "JU3", f"{message}; remove the key")
        apart = False
    build: Literal["modern", "obsolete"] | None = None
    if not plan.station.mechanical:
        build = "modern" if plan.choice(line, "departure", "modern") == "modern" else "obsolete"
    groups = [[source] for source in sources] if apart else [sources]
    handelsper = any(len(group) > 1 or not group[0].through for group in groups)
    bloks = []
    for group in groups:
        name = f"Blok n. {line} {group[0].label}" if apart else f"Blok n. {line}"
        bloks.append(plan.ac(name, "blok", line, "DP1", blocked=True))
        served = tuple(route for source in group for route in source.routes)
        with_blok, frees = _neighbour(plan, line, name, served, group[0].label if apart else "")
        if build == "obsolete":
            with_blok += (_obsolete(plan, line, name, served),)
        elif build is None:
            plan.holds.append(Hold(name, False, "cleared", served))
        for source in group:
            label = f" {source.label}" if len(sources) > 1 and source.label else ""
            button = Button(
                name=name if apart else name + label,
                vensters=(name, *with_blok, *_train_gone(plan, line, name, source, label), *source.presses),
                rule="DP1",
                routes=source.routes,
                phase="after",
                frees=(frees, *source.frees),
                proves=source.proves,
                at_rest=served,
            )
            plan.buttons.append(button)
            if build is None:
                plan.latches.append(Latch(button=button.name, routes=source.routes, bars=served * handelsper))
    once = handelsper or build is not None
    plan.flows.append(
        Flow(line=line, inward=False, routes=routes, blok=tuple(bloks), single=single, once=once, build=build)
    )


def _sources(plan: Plan, routes: Routes) -> list[Sequel]:
    """The routes onto a line, by what else happens when the operator blocks behind their train."""
    sources = [replace(s, routes=tuple(r for r in s.routes if r in routes)) for s in plan.sequels]
    plain = tuple(route for route in routes if not any(route in source.routes for source in sources))
    return [source for source in (Sequel("", plain, ()), *sources) if source.routes]


def _neighbour(plan: Plan, line: str, blok: str, routes: Routes, label: str) -> tuple[tuple[str, ...], str]:
    """The next post's buttons. Returns what we press with Blok, and the venster that this frees there."""
    offer = Button(name="", vensters=(), rule="DP1", routes=routes, phase="before", post=line, frees=(blok,))
    if plan.station.lines[line].block == "III":
        far = plan.ac("Ontbl.", "ontblok", line, "DP1", blocked=False, far=True)
        plan.buttons.append(replace(offer, name=f"{far} {label}".strip(), vensters=(far,)))
        return (), far
    single, far_single = both_ends(plan, line, "Enkelspoor")
    far = plan.ac("Voorbijg.", "voorbijgang", line, "VE10", blocked=True, far=True)
    plan.buttons += [
        replace(offer, name=far_single, vensters=(far_single,), proves=both_ends(plan, line, "Blok")[1:]),
        replace(offer, name=far, vensters=(far,), phase="after", frees=(far_single, single)),
    ]
    return (single,), far


def _obsolete(plan: Plan, line: str, blok: str, routes: Routes) -> str:
    message = f"one broken coil wire lets the signals to {line} clear again and again"
    plan.weak(line, "DP2", f"{message}; `departure: modern` fails to danger instead")
    plan.vensters[blok] = replace(plan.vensters[blok], wisselende_sluiting=True)
    name = plan.dc(f"Bovenvenster {blok}", "sper", line, "DP2", blocked=True)
    plan.vensters[name] = replace(plan.vensters[name], above=blok)
    plan.feeds += [Feed(name, "passed", routes), Feed(name, "45", routes)]
    plan.holds += [Hold(blok, False, "cleared", routes), Hold(name, True, "cleared", routes)]
    return name


def _train_gone(plan: Plan, line: str, blok: str, source: Sequel, label: str) -> tuple[str, ...]:
    """The DC venster, if any, that is pressed with Blok and that only the train frees."""
    routes, single = source.routes, plan.station.lines[line].block == "A"
    build = plan.choice(line, "single_line_venster", "one") if single else None
    if plan.holding and (source.frees or build in (None, "one", "two")):
        name = f"Wisselstr. n. {line}{label}"
        if (
            not source.frees
            and not single
            and plan.choice(line, "departure_venster", "coupled") == "separate"
        ):
            worked_by_itself(plan, name, line, routes)
            return ()
        name = shared_venster(line) if build == "one" and not source.frees else name
        plan.holds.append(Hold(blok, False, "set", routes))
        rule = "VE6" if single else "VE3"
        return (plan.freed_by_train(plan.dc(name, "wisselstraat", line, rule, blocked=True), routes),)
    plan.unheld.update(routes)
    farthest = max(abs(plan.routes[route].signal.x - plan.station.post.x) for route in routes)
    if source.frees or (plan.station.mechanical and farthest > HEAVY_FROM):
        return (plan.freed_by_train(plan.sper(blok, "VE2", blocked=True, label=label), routes, holds=False),)
    return ()


def worked_by_itself(plan: Plan, name: str, line: str | None, routes: Routes) -> None:
    """VE3: a wisselstraatvenster that is pressed between turning the krukje and pulling the lever."""
    plan.freed_by_train(plan.dc(name, "wisselstraat", line, "VE3", blocked=False), routes)
    plan.holds.append(Hold(name, True, "cleared", routes))
    plan.buttons.append(
        Button(name=name, vensters=(name,), rule="VE3", routes=routes, phase="set", turned=routes)
    )
