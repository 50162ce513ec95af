"""The sperstroom, the veiligmelding and the noodknop between them (SP1 to SP3, VM1, AR5, KS6, DT2)."""

from typing import NamedTuple

from stelknop.catalogue.electrics import A_MAGNET, BELL_OHMS, C_MAGNET, OLD_SPER_RESISTOR, WEKKERRELAIS
from stelknop.circuits import names
from stelknop.circuits.elements import SEALED, Chain, Node, Pole
from stelknop.circuits.kit import BELL_FUSE, Kit, Pen, any_of, fork
from stelknop.circuits.standard.koppel import groups, koppelmagneet
from stelknop.circuits.standard.rails import arms_at_danger
from stelknop.circuits.states import Aspect, Push, Travel
from stelknop.design.model import Arm, Design, Distant, Knob
from stelknop.words import Words


class _Picture(NamedTuple):
    """What the veiligmelding proves for some routes of a knob.

    `announcing` are the arms of the distant that follow it. `proved` is the terminal behind the contacts of
    the main signal, where relay 5 has those already.
    """

    signals: tuple[str, ...]
    announcing: tuple[Arm, ...]
    proved: Node | None


def wire(kit: Kit) -> None:
    if kit.design.station.mechanical:
        return
    for fuse, knobs in groups(kit.design).items():
        for knob in knobs:
            rungs = [*_veiligmelding(kit, knob, fuse), *_sper(kit, knob, fuse)]
            kit.add(
                Words("sperstroom en veiligmelding", "sperstroom and veiligmelding"),
                Words(f"knop {knob.address} ({knob.name})", f"knob {knob.address} ({knob.name})"),
                "SP1",
                *rungs,
            )
    for source in dict.fromkeys(
        _supply(kit, knob) for knob in kit.design.frame.knobs if knob.kind == "signal"
    ):
        _wekkerrelais(kit, source)


def proved_with(design: Design, route: str) -> tuple[str, ...]:
    """The distants that are part of the picture of a route's signal: its own, and the one under it (DT2)."""
    ours, spots = design.routes[route], design.station.track.signal_spots

    def in_picture(distant: Distant) -> bool:
        if not distant.within:
            return distant.main == ours.signal.name
        worked_with = (design.routes[other].signal for other in distant.within)
        return ours.signal in worked_with and spots[distant.signal] in ours.spots

    return tuple(distant.signal for distant in design.distants if in_picture(distant))


def _signals(design: Design, route: str) -> tuple[str, ...]:
    return design.routes[route].signal.name, *proved_with(design, route)


def _announcing(design: Design, route: str) -> tuple[Arm, ...]:
    distants = (d for d in design.distants if not d.within and d.main == design.routes[route].signal.name)
    return tuple(arm for distant in distants for arm in design.arms_on[distant.signal] if route in arm.routes)


def _pictures(design: Design, knob: Knob) -> dict[_Picture, list[str]]:
    alike: dict[_Picture, list[str]] = {}
    for route in knob.routes.values():
        picture = _Picture(_signals(design, route), _announcing(design, route), arms_at_danger(design, route))
        alike.setdefault(picture, []).append(route)
    return alike


def _outgoing(routes: list[str]) -> Node:
    """The wire from the veiligmelding's knob contact to the signal."""
    return Node(f"v {routes[0]}")


def _behind_the_arms(knob: Knob) -> Node:
    return Node(f"n {knob.address}")


def _veiligmelding(kit: Kit, knob: Knob, fuse: Words) -> list[Chain]:
    design, pen = kit.design, kit.pen("veiligmelding", knob.name)
    title = f"Veiligmeldingmagneet {knob.address}"
    magnet = kit.part(
        names.veiligmelding(knob), "magnet", f"VM {knob.address}", title, "VM1", field=knob.field
    )
    pictures = _pictures(design, knob)
    in_every_picture = set.intersection(*(set(picture.signals) for picture in pictures))
    rungs, earthing, distants = list[Chain](), list[Chain](), list[Chain]()
    for (signals, announcing, proved), routes in pictures.items():
        # An earthed arm contact must not short what the knob's other throw feeds, unless the knob parts them.
        knob_comes_last = len(pictures) > 1 and not announcing and not proved
        earthed = () if proved else signals if knob_comes_last else in_every_picture
        at_danger: Chain = ()
        for arm in (arm for name in signals[bool(proved) :] for arm in design.arms_on[name]):
            behind = Node(f"o {arm.name} {routes[0]}")
            at_danger += (pen.contact(names.arm(arm.name), Aspect.DANGER), behind)
            if arm.signal in earthed:
                back = kit.pen("aarding", knob.name).contact(names.arm(arm.name), Aspect.CLEAR)
                earthing.append((behind, back, kit.back()))
        turned, start = pen.turned(routes, 10, use="veiligmelding"), (proved,) if proved else kit.fused(fuse)
        chain = (*at_danger, *turned) if knob_comes_last else (*turned, _outgoing(routes), *at_danger)
        rungs.append((*start, *chain, _behind_the_arms(knob)))
        if announcing:
            own = (*kit.fused(fuse), *pen.turned(routes, 10, use="veiligmelding")) if proved else ()
            distants.append((*(own or (_outgoing(routes),)), *_distant_koppelstroom(kit, routes, announcing)))
    return [*rungs, (_behind_the_arms(knob), pen.coil(magnet, A_MAGNET), kit.back()), *earthing, *distants]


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


def _supply(kit: Kit, knob: Knob) -> Pole:
    station = kit.design.station
    is_shunt = station.track.signals[knob.works[0]].kind == "shunt"
    return kit.power if is_shunt or station.practice.sper_volts == 136 else kit.control


def _wekker_aarde(kit: Kit, source: Pole) -> Node:
    """The spermagneten of one battery return through one wekkerrelais (SP2)."""
    name = Words("wekker aarde", "bell earth")
    return Node.called(kit.own(name if source is kit.control else name + f" {source.volts:g} V"))


def _wekkerrelais(kit: Kit, source: Pole) -> None:
    id = names.wekkerrelais(kit.own(f"{source.volts:g} V").nl)
    relay = kit.part(id, "wekkerrelais", f"WR {id.subject}", f"Wekkerrelais {id.subject}", "SP2")
    pen = kit.pen("wekker", id.subject)
    coil = _wekker_aarde(kit, source), pen.coil(relay, WEKKERRELAIS), kit.back(source)
    bell = (
        *kit.fused(BELL_FUSE),
        pen.up(relay),
        pen.fitting("wekker", Words("wekker", "bell"), BELL_OHMS),
        kit.back(),
    )
    kit.add(
        "wekkerrelais",
        Words(f"{source.volts:g} V (normaalschema)", f"{source.volts:g} V (standard circuit)"),
        "SP2",
        coil,
        bell,
    )


def _sper(kit: Kit, knob: Knob, fuse: Words) -> list[Chain]:
    design, pen = kit.design, kit.pen("sper", knob.name)
    magnet = kit.part(
        names.spermagneet(knob),
        "magnet",
        f"SM {knob.address}",
        f"Spermagneet {knob.address}",
        "SP1",
        field=knob.field,
    )
    alike: dict[tuple[tuple[str, ...], str | None], list[str]] = {}
    for route in knob.routes.values():
        relays = design.set_of[route].name if route in design.held else None
        alike.setdefault((_signals(design, route), relays), []).append(route)
    source, pictures = _supply(kit, knob), _pictures(design, knob)
    (picture, routes), *others = pictures.items()
    shares_a_wire = source is kit.control and not (others or picture.proved) and len(alike) == 1
    if shares_a_wire and routes[0] in design.held:  # AR5
        feed: Chain = (_outgoing(routes), *_free_to_return(design, pen, routes))
    else:
        supply = kit.fused(fuse) if source is kit.control else kit.fused("sperstroom 136 V", source)
        ways = ((*_turned(design, pen, ours), *_free_to_return(design, pen, ours)) for ours in alike.values())
        feed = (*supply, *any_of(ways))
    tail = pen.coil(magnet, C_MAGNET), _wekker_aarde(kit, source)
    if source is kit.power:
        return [(*feed, pen.resistor(OLD_SPER_RESISTOR), *tail)]
    button = kit.part(
        names.noodknop(knob),
        "button",
        f"nk {knob.address}",
        f"Noodknop {knob.address}",
        "SP3",
        field=knob.field,
    )
    joint, pressed = Node(f"m {knob.address}"), pen.contact(button, Push.PRESSED, note=SEALED)
    return [
        (*feed, pen.contact(button, Push.RELEASED), joint, *tail),
        (_behind_the_arms(knob), pressed, joint),
    ]


def _turned(design: Design, pen: Pen, routes: list[str]) -> Chain:
    """With route holding, the relays keep the sperstroom off on the way out, and no 45° contact has to."""
    if routes[0] in design.held:
        return pen.turned(routes, 20, use="sperstroom")
    return pen.turned(routes, 30, 45, use="sperstroom")


def _free_to_return(design: Design, pen: Pen, routes: list[str]) -> Chain:
    """The motors have run back, and with route holding the train has passed the rail."""
    route = routes[0]
    stellers = design.arm_of[route].steller, *proved_with(design, route)
    motors = tuple(pen.contact(names.motor(steller), Travel.BACK) for steller in stellers)
    if route not in design.held:
        return motors
    return *motors, *(pen.up(names.relay(number, design.set_of[route])) for number in (1, 3))
