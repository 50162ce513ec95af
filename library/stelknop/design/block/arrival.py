"""Arrival under Blokstelsel III (AR1 to AR3, VE1, VE4, VE7, VE8, JU2)."""

from dataclasses import replace

from stelknop.design.block.draft import BlockingEffect, InstrumentDraft, Routes
from stelknop.design.instrument import Button, Flow, Hold, VensterRelease

_NO_STATE = "does not always show whether the block is occupied"


def arrival(plan: InstrumentDraft, line: str, routes: Routes, through: bool) -> None:
    """`through`: every train goes straight on into another block, as at a junction."""
    watched = any(berth.proof != "seinarmkoppeling" and berth.arrivals[0] in routes for berth in plan.berths)
    if through or watched:
        _separate(plan, line, routes, through)
    elif not plan.station.mechanical:
        builds = {"modern": _separate, "later": _later, "oldest": _oldest}
        builds[str(plan.choice(line, "arrival", "modern"))](plan, line, routes)
    elif plan.holding and plan.choice(line, "arrival_venster", "separate") == "separate":
        _separate(plan, line, routes)
    else:
        _combined(plan, line, routes)


def _unblock(
    plan: InstrumentDraft,
    line: str,
    routes: Routes,
    rule: str,
    vensters: tuple[str, ...],
    proves: tuple[str, ...] = (),
) -> None:
    """Our button frees the neighbour's Blok, and his blocking frees our first venster."""
    far = plan.ac("Blok", "blok", line, rule, blocked=True, far=True)
    plan.buttons += [
        Button(
            name=f"Ontbl. {line}",
            vensters=vensters,
            rule=rule,
            routes=routes,
            phase="before",
            frees=(far,),
            proves=proves,
            at_rest=routes,
        ),
        Button(
            name=far,
            vensters=(far,),
            rule=rule,
            routes=routes,
            phase="before",
            neighbour=line,
            frees=vensters[:1],
        ),
    ]
    plan.flows.append(Flow(line=line, inward=True, routes=routes, blok=(far,), single=False))


def _separate(plan: InstrumentDraft, line: str, routes: Routes, through: bool = False) -> None:
    """Voorbijg. and Ontbl. side by side, as in a block post. Something else must free Ontbl."""
    rule = "JU2" if through else "VE4" if plan.station.mechanical else "AR1"
    passing = plan.ac(f"Voorbijg. bij {line}", "voorbijgang", line, rule, blocked=False)
    ontblok = plan.ac(f"Ontbl. {line}", "ontblok", line, rule, blocked=False)
    spers = () if through and plan.station.mechanical else plan.signal_worked(ontblok, ontblok, routes, "AR3")
    proves: tuple[str, ...] = ()
    pair = next((b for b in plan.buttons if b.phase == "covered" and set(b.routes) == set(routes)), None)
    if through:
        plan.sequels.append(BlockingEffect(f"v. {line}", routes, (ontblok,), through=True))
    elif pair:
        plan.buttons[plan.buttons.index(pair)] = replace(pair, frees=(*pair.frees, ontblok))
        # It does not hold the route, so that the operator can still change his mind about the track.
        spers += (plan.freed_by_train(plan.sper(ontblok, "VE9", blocked=False), routes, holds=False),)
    else:
        proves = _train_in(plan, line, routes, ontblok)
    _unblock(plan, line, routes, rule, (passing, ontblok, *spers), proves)


def _train_in(plan: InstrumentDraft, line: str, routes: Routes, ontblok: str) -> tuple[str, ...]:
    """The vensters that the train frees and whose working frees Ontbl. That proves them pressed (AR2)."""
    berths = [berth for berth in plan.berths if berth.proof == "block" and berth.arrivals[0] in routes]
    freed = []
    for berth in berths:
        occupied = plan.dc(f"Tr. op sp. {berth.track}", "bezetting", line, "VE7", blocked=False)
        freed.append(plan.freed_by_train(plan.sper(occupied, "VE7", blocked=True), berth.arrivals))
        plan.holds.append(Hold(occupied, False, "cleared", berth.arrivals))
        _frees_ontblok(plan, (occupied, freed[-1]), berth.arrivals, ontblok)
        plan.sequels.append(
            BlockingEffect(f"v. sp. {berth.track}", berth.departures, (occupied,), proves=(occupied,))
        )
    if side := tuple(route for route in routes if not any(route in berth.arrivals for berth in berths)):
        if plan.station.mechanical and not berths:
            name = plan.dc(f"Wisselstr. v. {line}", "wisselstraat", line, "VE4", blocked=True)
            plan.vensters[name] = replace(plan.vensters[name], red_when_free=True)
        else:
            name = plan.dc(f"Tr. binnen v. {line}", "binnen", line, "VE8" if berths else "AR2", blocked=True)
        freed.append(plan.freed_by_train(name, side))
        _frees_ontblok(plan, (name,), side, ontblok)
    return tuple(freed)


def _frees_ontblok(plan: InstrumentDraft, vensters: tuple[str, ...], routes: Routes, ontblok: str) -> None:
    rule = plan.vensters[vensters[0]].rule
    plan.buttons.append(
        Button(name=vensters[0], vensters=vensters, rule=rule, routes=routes, phase="after", frees=(ontblok,))
    )


def _one_venster(plan: InstrumentDraft, line: str, routes: Routes, rule: str) -> tuple[str, ...]:
    both = plan.ac(f"Voorbijg. bij en Ontbl. {line}", "voorbijgang", line, rule, blocked=False)
    return both, *plan.signal_worked(f"Ontbl. {line}", both, routes, "AR3")


def _later(plan: InstrumentDraft, line: str, routes: Routes) -> None:
    plan.weak(line, "AR1", f"the combined venster for {line} {_NO_STATE}; `arrival: modern` does")
    vensters = _one_venster(plan, line, routes, "AR1")
    sper = plan.freed_by_train(plan.sper(vensters[0], "AR1", blocked=False), routes)
    _unblock(plan, line, routes, "AR1", (*vensters, sper))


def _oldest(plan: InstrumentDraft, line: str, routes: Routes) -> None:
    message = f"in the oldest build, Ontbl. {line} only shows that the signal was worked, and {_NO_STATE}"
    plan.weak(line, "AR1", f"{message}; `arrival: modern` does")
    passing = plan.ac(f"Voorbijg. bij {line}", "voorbijgang", line, "AR1", blocked=False)
    ontblok = plan.dc(f"Ontbl. {line}", "ontblok", line, "AR1", blocked=False)
    plan.feeds.append(VensterRelease(ontblok, "45", routes))
    sper = plan.freed_by_train(plan.sper(ontblok, "AR1", blocked=False), routes)
    _unblock(plan, line, routes, "AR1", (passing, ontblok, sper))


def _combined(plan: InstrumentDraft, line: str, routes: Routes) -> None:
    rule = "VE4" if plan.holding else "VE1"
    vensters = _one_venster(plan, line, routes, rule)
    if plan.holding:
        message = (
            f"with coupled vensters, a wrongly freed Wisselstr. v. {line} lets one unblock without a thought"
        )
        plan.weak(line, rule, f"{message}; `arrival_venster: separate` takes a deliberate act first")
        freed = plan.dc(f"Wisselstr. v. {line}", "wisselstraat", line, rule, blocked=False)
    else:
        freed = plan.sper(vensters[0], rule, blocked=False)
    _unblock(plan, line, routes, rule, (*vensters, plan.freed_by_train(freed, routes)))
