"""The motorstroom of the signals (MS1, DT1)."""

from stelknop.catalogue.electrics import MOTOR
from stelknop.circuits import names
from stelknop.circuits.elements import Chain
from stelknop.circuits.kit import Kit, Pen, any_of, fork
from stelknop.circuits.states import Travel
from stelknop.design.model import Design, Distant, Route
from stelknop.station.elements import Signal
from stelknop.words import Words

_FUSES = {
    "home": Words("inrijseinen", "home signals"),
    "block": Words("blokseinen", "block signals"),
    "starter": Words("uitrijseinen", "starters"),
    "shunt": Words("rangeerseinen", "shunt signals"),
}


def block_signal_ahead(design: Design, route: Route) -> Signal | None:
    """MS1: the block signal over whose motor contact this starter route is fed."""
    end = route.end
    if route.signal.kind == "starter" and isinstance(end, Signal) and end.kind == "block":
        posts = route.post, design.post_of_signal(end.name)
        return end if end.name in design.arms_on and not any(map(design.has_levers, posts)) else None
    return None


def wire(kit: Kit) -> None:
    design = kit.design
    if design.station.mechanical:
        return
    stellers: dict[str, list[Route]] = {}
    for name, arm in design.arm_of.items():
        if design.routes[name].post == kit.post:
            stellers.setdefault(arm.steller, []).append(design.routes[name])
    for steller, routes in stellers.items():
        signal, pen = routes[0].signal, kit.pen("motor", steller)
        ahead: dict[Signal | None, list[str]] = {}
        for route in routes:
            ahead.setdefault(block_signal_ahead(design, route), []).append(route.name)
        run = any_of(
            (*pen.turned(ours, 90, use=None), *_over(kit, pen, block)) for block, ours in ahead.items()
        )
        back = pen.short_of([route.name for route in routes], 60, use=None)
        branches = _windings(kit, pen, steller, run, back)
        ours = {route.signal.name for route in routes}
        for distant in design.distants:
            if (design.routes[distant.within[0]].signal.name if distant.within else distant.main) in ours:
                branches += _distant(kit, distant, steller)
        fuse = _FUSES["block" if any(ahead) else signal.kind]
        kit.add("motorstroom", steller, "MS1", (*kit.fused("motor " + fuse, kit.power), *fork(branches)))


def _over(kit: Kit, pen: Pen, block: Signal | None) -> Chain:
    if block is None:
        return ()
    steller = kit.design.arms_on[block.name][0].steller
    return (pen.contact(names.motor(steller), Travel.OVER),)


def _distant(kit: Kit, distant: Distant, main: str) -> list[Chain]:
    """It follows its main signal's motor, or in dubbele trekking its relay."""
    pen = kit.pen("motor", distant.signal)
    if distant.within:
        relay = names.distant_relay(distant.signal)
        run, back = pen.up(relay), pen.down(relay)
    else:
        motor = names.motor(main)
        run, back = pen.contact(motor, Travel.OVER), pen.contact(motor, Travel.BACK)
    return _windings(kit, pen, distant.signal, (run,), (back,))


def _windings(kit: Kit, pen: Pen, steller: str, run: Chain, back: Chain) -> list[Chain]:
    """A field winding for each direction, which the motor's own contact cuts at the end of its run."""
    motor = names.motor(steller)
    return [
        (*feed, pen.contact(motor, drives.opposite), pen.coil(motor, MOTOR, drives), kit.back(kit.power))
        for feed, drives in ((run, Travel.OVER), (back, Travel.BACK))
    ]
