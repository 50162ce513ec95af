"""The sperstroom, the veiligmelding and the noodknop between them (SP1 to SP3, VM1, AR5, KS6, DT2)."""

from stelknop.catalogue.electrics import A_MAGNET, C_MAGNET, OLD_SPER_RESISTOR, WEKKERRELAIS_OHMS
from stelknop.circuits import names
from stelknop.circuits.elements import SEALED, Chain, Node
from stelknop.circuits.kit import Kit, Pen, any_of, fork
from stelknop.circuits.standard.koppel import groups, koppelmagneet
from stelknop.circuits.standard.rails import arms_at_danger
from stelknop.circuits.states import Aspect, Push, Travel
from stelknop.design.model import Arm, Design, Distant, Knob


def wire(kit: Kit) -> None:
    if kit.design.station.mechanical:
        return
    for fuse, knobs in groups(kit.design).items():
        for knob in knobs:
            rungs = [*_veiligmelding(kit, knob, fuse), _sper(kit, knob, fuse)]
            kit.add("sperstroom en veiligmelding", f"knop {knob.field} ({knob.name})", "SP1", *rungs)


def proved_with(design: Design, route: str) -> tuple[str, ...]:
    """The distants that are part of the picture of a route's signal: its own, and the one under it (DT2)."""
    ours, spots = design.routes[route], design.station.track.signal_spots

    def in_picture(distant: Distant) -> bool:
        if not distant.within:
            return distant.main == ours.signal.name
        worked_with = (design.routes[other].signal for other in distant.within)
        return ours.signal in worked_with and spots[distant.signal] in ours.spots

    return tuple(distant.signal for distant in design.distants if in_picture(distant))


def _picture(design: Design, route: str) -> tuple[str, ...]:
    return design.routes[route].signal.name, *proved_with(design, route)


def _announcing(design: Design, route: str) -> tuple[Arm, ...]:
    distants = (d for d in design.distants if not d.within and d.main == design.routes[route].signal.name)
    return tuple(arm for distant in distants for arm in design.arms_on[distant.signal] if route in arm.routes)


def _veiligmelding(kit: Kit, knob: Knob, fuse: str) -> list[Chain]:
    design, pen = kit.design, kit.pen("veiligmelding", knob.name)
    title = f"Veiligmeldingmagneet {knob.field}"
    magnet = kit.part(names.veiligmelding(knob), "magnet", f"VM {knob.field}", title, "VM1", field=knob.field)
    alike: dict[tuple[tuple[str, ...], tuple[Arm, ...], Node | None], list[str]] = {}
    for route in knob.routes.values():
        key = _picture(design, route), _announcing(design, route), arms_at_danger(design, route)
        alike.setdefault(key, []).append(route)
    feeds: dict[Node | None, list[Chain]] = {}
    distants = []
    for (picture, announcing, proved), routes in alike.items():
        signals = picture[1:] if proved else picture
        at_danger = [
            pen.contact(names.arm(arm.name), Aspect.DANGER)
            for name in signals
            for arm in design.arms_on[name]
        ]
        tap = Node(f"v {routes[0]}")
        feeds.setdefault(proved, []).append((*pen.turned(routes, 10, use="veiligmelding"), tap, *at_danger))
        if announcing:
            start = (*kit.fused(fuse), *pen.turned(routes, 10, use="veiligmelding")) if proved else (tap,)
            distants.append((*start, *_distant_koppelstroom(kit, routes, announcing)))
    behind = Node(f"n {knob.field}")
    rungs = [
        (*((start,) if start else kit.fused(fuse)), *any_of(chains), behind)
        for start, chains in feeds.items()
    ]
    rungs[0] += (pen.coil(magnet, A_MAGNET), kit.back())
    return rungs + distants


def _distant_koppelstroom(kit: Kit, routes: list[str], announcing: tuple[Arm, ...]) -> Chain:
    """KS6: from the veiligmelding, over a contact that the main arm closes at clear."""
    design, branches = kit.design, []
    for arm in announcing:
        pen, out = kit.pen("koppel", arm.name), Node(f"k {arm.name}")
        clear = any_of(
            (pen.contact(names.arm(name), Aspect.CLEAR),)
            for name in dict.fromkeys(design.arm_of[r].name for r in routes)
        )
        branches.append((*clear, out, *(koppelmagneet(kit, pen, arm) if kit.first(out) else ())))
    return fork(branches)


def _sper(kit: Kit, knob: Knob, fuse: str) -> Chain:
    design, pen = kit.design, kit.pen("sper", knob.name)
    magnet = kit.part(
        names.spermagneet(knob),
        "magnet",
        f"SM {knob.field}",
        f"Spermagneet {knob.field}",
        "SP1",
        field=knob.field,
    )
    alike: dict[tuple[tuple[str, ...], str | None], list[str]] = {}
    for route in knob.routes.values():
        relays = design.set_of[route].name if route in design.held else None
        alike.setdefault((_picture(design, route), relays), []).append(route)
    branches = any_of(_free_to_return(design, pen, routes) for routes in alike.values())
    shunt = design.station.track.signals[knob.works[0]].kind == "shunt"
    source = kit.power if shunt or design.station.practice.sper_volts == 136 else kit.control
    tail = pen.coil(magnet, C_MAGNET), pen.fitting("wekker", "wekker", WEKKERRELAIS_OHMS), kit.back(source)
    if source is kit.power:
        return *kit.fused("sperstroom 136 V", kit.power), *branches, pen.resistor(OLD_SPER_RESISTOR), *tail
    button = kit.part(
        names.noodknop(knob), "button", f"nk {knob.field}", f"Noodknop {knob.field}", "SP3", field=knob.field
    )
    return (
        *kit.fused(fuse),
        *branches,
        *fork([tail, (pen.contact(button, Push.PRESSED, note=SEALED), Node(f"n {knob.field}"))]),
    )


def _free_to_return(design: Design, pen: Pen, routes: list[str]) -> Chain:
    """The motors have run back, and with route holding the train has passed the rail."""
    distants = proved_with(design, routes[0])
    motors = [
        pen.contact(names.motor(steller), Travel.BACK)
        for steller in (design.arm_of[routes[0]].steller, *distants)
    ]
    if routes[0] not in design.held:
        return *pen.turned(routes, 30, 45, use="sperstroom"), *motors
    passed = (pen.up(names.relay(number, design.set_of[routes[0]])) for number in (1, 3))
    return *pen.turned(routes, 20, use="sperstroom"), *motors, *passed
