"""Arrival from a single line under Blokstelsel A (VE5, VE6, VE10, JU1).

The texts name the vensters. Their order of working is inferred, and what frees Enkelspoor is convention.
"""

from stelknop.design.block.draft import BlockingEffect, InstrumentDraft, Routes
from stelknop.design.instrument import Button, Flow, Hold
from stelknop.design.rails import exclusive


def enkelspoor_pair(plan: InstrumentDraft, line: str) -> tuple[str, str]:
    """Our enkelspoorvenster, and the neighbour's."""
    ours = plan.ac(f"Enkelspoor {line}", "enkelspoor", line, "VE10", blocked=False)
    return ours, plan.ac("Enkelspoor", "enkelspoor", line, "VE10", blocked=False, far=True)


def blok_pair(plan: InstrumentDraft, line: str) -> tuple[str, str]:
    """Our blokvenster, and the neighbour's."""
    ours = plan.ac(f"Blok n. {line}", "blok", line, "VE10", blocked=True)
    return ours, plan.ac("Blok", "blok", line, "VE10", blocked=True, far=True)


def single_arrival(plan: InstrumentDraft, line: str, routes: Routes, through: bool) -> None:
    passing = plan.ac(f"Voorbijg. bij {line}", "voorbijgang", line, "VE10", blocked=True)
    single, far_single = enkelspoor_pair(plan, line)
    blok, far = blok_pair(plan, line)
    with_offer: tuple[str, ...] = ()
    with_passing: tuple[str, ...] = ()
    coupled = through and plan.choice(line, "transition", "vertrokken") == "coupled"
    if coupled:
        plan.sequels.append(
            BlockingEffect(f"v. {line}", routes, (single, far_single), presses=(passing,), through=True)
        )
    elif through:
        with_passing = (plan.ac(f"Tr. vertr. v. {line}", "vertrokken", line, "JU1", blocked=True),)
        plan.sequels.append(BlockingEffect(f"v. {line}", routes, with_passing, through=True))
    else:
        with_offer, with_passing = _train_in(plan, line, routes, passing)
    plan.buttons += [
        Button(
            name=single,
            vensters=(single, *with_offer),
            rule="VE10",
            routes=routes,
            phase="before",
            frees=(far,),
            proves=(blok,),
            at_rest=routes,
        ),
        Button(
            name=far,
            vensters=(far, far_single),
            rule="VE10",
            routes=routes,
            phase="before",
            neighbour=line,
            frees=(passing,),
        ),
    ]
    if not coupled:
        plan.buttons.append(
            Button(
                name=passing,
                vensters=(passing, *with_passing),
                rule="VE10",
                routes=routes,
                phase="after",
                frees=(single, far_single),
                at_rest=routes,
            )
        )
    plan.flows.append(Flow(line=line, inward=True, routes=routes, blok=(far,), single=True))


def holding_build(plan: InstrumentDraft, line: str) -> str:
    """VE6: one venster cannot hold an arrival and a departure that may be set together."""
    build = str(plan.choice(line, "single_line_venster", "one"))
    return "two" if build == "one" and not exclusive(list(plan.serving[line]), plan.routes) else build


def shared_venster(line: str) -> str:
    return f"Wisselstr. v./n. {line}"


def _train_in(
    plan: InstrumentDraft, line: str, routes: Routes, passing: str
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What is pressed with Enkelspoor to accept a train, and what with Voorbijg. behind it."""
    worked = plan.signal_worked(passing, passing, routes, "VE10")
    build = holding_build(plan, line)
    if not plan.holding:
        return (), (*worked, plan.freed_by_train(plan.sper(passing, "DP5", blocked=True), routes))
    name = shared_venster(line) if build == "one" else f"Wisselstr. v. {line}"
    pressed = build in ("one", "voorbijgang")
    rule = "VE6" if build in ("one", "two") else "VE5"
    plan.freed_by_train(plan.dc(name, "wisselstraat", line, rule, blocked=pressed), routes)
    if pressed:
        return (), (name,)
    plan.holds.append(Hold(name, True, "cleared", routes))
    return (name,), ()
