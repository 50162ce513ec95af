"""The 75 Hz feeds of the rails and the luskabels, which the CRs pulse (AT2, AT10, AT12 to AT14)."""

from stelknop.catalogue.atb import CONVERTER_VA
from stelknop.catalogue.electrics import CONTROL_FUSE, RAIL_AC_VOLTS
from stelknop.circuits.atb import names
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.kit import any_of, fork
from stelknop.circuits.netlist import Chain, Pole
from stelknop.design.atb.model import Equipment, Feed
from stelknop.station.elements import Way

CODE_SUPPLY = Pole("BX 110", RAIL_AC_VOLTS, "ac")
CODE_RETURN = Pole("NX 110", 0, "return")


def wire(relays: Relays) -> None:
    plan, kit = relays.plan, relays.kit
    groups = plan.converters or {name: [name] for name in plan.equipment}
    for name, sections in groups.items():
        pen = kit.pen("codevoeding", name)
        label = f"{name} {CONVERTER_VA} VA, 75 Hz" if plan.converters else "net 75 Hz"
        supply = (
            CODE_SUPPLY,
            pen.fitting("transformer", label, 0),
            pen.fitting("fuse", f"{name} 75 Hz", CONTROL_FUSE),
        )
        branches = (
            _section(relays, plan.equipment[section], shares=len(sections) > 1) for section in sections
        )
        kit.add("codevoeding", ", ".join(sections), "AT12", (*supply, *fork(branches)))


def _section(relays: Relays, fitted: Equipment, *, shares: bool) -> Chain:
    plan, pen = relays.plan, relays.kit.pen("codevoeding", fitted.section)
    turn = (pen.down(relays.vr(fitted.section)),) if shares else ()
    feeds = (plan.feeds[end] for end in plan.sections[fitted.section].ends if end in plan.feeds)
    return *turn, *fork(_feed(relays, fitted, feed) for feed in feeds)


def _feed(relays: Relays, fitted: Equipment, feed: Feed) -> Chain:
    """While its CR works for a loop, a contact of the loop's TPR bridges it: a steady current is no code."""
    pen, cr = relays.kit.pen("codevoeding", fitted.section), names.cr(feed)
    loops = [f.section for f in relays.plan.feeds.values() if f.borrowed and f != feed and names.cr(f) == cr]
    pulsed = any_of([(pen.up(cr),), *((pen.down(relays.tpr(loop)),) for loop in loops)])
    side = (pen.contact(relays.scr(fitted.section), int(feed.end.way is Way.RIGHT)),) if fitted.scr else ()
    transformer = pen.fitting("transformer", f"{RAIL_AC_VOLTS}/{fitted.volts:g} V", 0)
    load = pen.fitting("resistor", names.rails(feed), round(fitted.volts / fitted.amps, 2))
    return *pulsed, *side, transformer, load, CODE_RETURN
