"""The 75 Hz feeds of the rails and the luskabels, which the CRs pulse (AT2, AT10, AT12 to AT14)."""

from dataclasses import replace

from stelknop.catalogue.atb import CONVERTER_VA
from stelknop.catalogue.electrics import CONTROL_FUSE, RAIL_AC_VOLTS
from stelknop.circuits.atb import names
from stelknop.circuits.atb.relays import GROUP, Relays
from stelknop.circuits.elements import Chain, Pole
from stelknop.circuits.kit import any_of, fork
from stelknop.circuits.states import Armature
from stelknop.design.atb.model import CodeFeed, Equipment
from stelknop.station.elements import Way

CODE_RETURN = Pole("NX 110", 0, "return")


def wire(relays: Relays) -> None:
    plan, kit = relays.plan, relays.kit
    groups = list((plan.converters or {name: [name] for name in plan.equipment}).items())
    supply = Pole("BX 110", RAIL_AC_VOLTS, "ac", "voeding 110 V", kit.sites.post, CODE_RETURN)
    for start in range(0, len(groups), GROUP):
        page = groups[start : start + GROUP]
        rungs = (_converter(relays, name, sections) for name, sections in page)
        title = ", ".join(section for _, sections in page for section in sections)
        kit.add("codevoeding", title, "AT12", (supply, *fork(rungs)))


def _converter(relays: Relays, name: str, sections: list[str]) -> Chain:
    """Nieuwbouw has none: it takes 75 Hz from the substation, through a transformer."""
    plan, pen = relays.plan, relays.kit.pen("codevoeding", name)
    label = f"{name}: {CONVERTER_VA} VA, 75 Hz" if plan.converters else "net 75 Hz"
    branches = (_section(relays, plan.equipment[section], shares=len(sections) > 1) for section in sections)
    supply = pen.fitting("transformer", label, 0), pen.fitting("fuse", f"{name} 75 Hz", CONTROL_FUSE)
    return *supply, *fork(branches)


def _section(relays: Relays, fitted: Equipment, *, shares: bool) -> Chain:
    plan, pen = relays.plan, relays.kit.pen("codevoeding", fitted.section)
    turn = (pen.down(relays.vr(fitted.section)),) if shares else ()
    return *turn, *fork(_feed(relays, fitted, feed) for feed in plan.feeds_of(fitted.section))


def _feed(relays: Relays, fitted: Equipment, feed: CodeFeed) -> Chain:
    """While its CR works for a loop, a contact of the loop's TPR bridges it: a steady current is no code."""
    pen, cr = relays.kit.pen("codevoeding", fitted.section), names.cr(feed)
    loops = [f.section for f in relays.plan.loops_of.get((feed.duo, feed.coil), ()) if f != feed]
    pulsed = any_of([(pen.up(cr),), *((pen.down(relays.tpr(loop)),) for loop in loops)])
    side = (
        (pen.contact(relays.scr(fitted.section), Armature(feed.end.way is Way.RIGHT)),) if fitted.scr else ()
    )
    step_down = f"{RAIL_AC_VOLTS}/{fitted.volts:g} V, {'lus' if fitted.loop else 'spoor'} {feed.name}"
    transformer = pen.fitting("transformer", step_down, 0)
    load = pen.fitting("resistor", f"spoor {feed.name}", fitted.resistor or fitted.volts / fitted.amps)
    return *pulsed, *side, transformer, replace(load, feed=feed.end), CODE_RETURN
