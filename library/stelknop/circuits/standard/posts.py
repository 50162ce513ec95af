"""The circuits by which the posts of one station work together, but for the inductor's (CO1 to CO3)."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from stelknop.catalogue.electrics import A_MAGNET, RELAY
from stelknop.circuits import names
from stelknop.circuits.elements import Chain
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import LOCK_FUSE, Kit, any_of, fork
from stelknop.circuits.standard.koppel import part_conditions
from stelknop.circuits.states import Armature, Push, State, Window
from stelknop.design.instrument import Consent
from stelknop.design.model import Design, Knob
from stelknop.words import Words

_Condition = tuple[PartId, State]


def wire(kit: Kit) -> None:
    design = kit.design
    for consent in design.instrument.consents:
        if consent.giver == kit.post:
            _meldrelais(kit, consent)
        if consent.taker == kit.post:
            _eenmaalrelais(kit, consent)
    ours = [name for name, route in design.routes.items() if route.post == kit.post]
    _route_spers(kit, [name for name in ours if design.routes[name].helpers])
    _seinspers(kit, [name for name in ours if design.wired_holds(name)])
    if not design.station.mechanical:
        _spermagneten(kit)
        _boomspers(kit)


def _meldrelais(kit: Kit, consent: Consent) -> None:
    """They stand in the taker's post and are fed by the giver, so that a short in the cable picks none up."""
    branches = []
    for route in consent.routes:
        relay = kit.at(consent.taker).part(
            names.part_relay(consent.giver, route),
            "relay",
            f"MR {route} {consent.giver}",
            Words(
                f"Meldrelais {route} van post {consent.giver}", f"Meldrelais {route} of post {consent.giver}"
            ),
            "CO2",
            provenance="reconstructed",
        )
        pen = kit.pen("melding", consent.giver, route)
        turned = pen.turned([route], 45, use="koppelstroom", post=consent.giver)
        proved = (pen.contact(*condition) for condition in part_conditions(kit.design, route, consent.giver))
        branches.append((*turned, *proved, pen.coil(relay, RELAY), kit.back()))
    kit.add(
        Words("melding", "report"),
        consent.sending,
        "CO2",
        (*kit.fused(Words(f"melding aan {consent.taker}", f"report to {consent.taker}")), *fork(branches)),
    )


def _eenmaalrelais(kit: Kit, consent: Consent) -> None:
    """It drops when one of the routes is set, and picks again once the venster has been given back."""
    venster = consent.receiving
    relay = kit.part(
        names.once_relay(consent),
        "relay",
        f"ER {venster}",
        f"Eenmaalrelais {venster}",
        "CO2",
        provenance="reconstructed",
        rest=1,
    )
    pen = kit.pen("eenmaal", venster)
    given_back = (
        pen.contact(names.afzetcontact(venster), Window.BLOCKED),
        pen.contact(names.werkcontact(venster), Push.RELEASED),
    )
    first_holding_stop = 10 if kit.design.station.mechanical else 45
    unused = (*pen.short_of(consent.routes, first_holding_stop, use="eenmaalrelais"), pen.up(relay))
    rung = *kit.fused("eenmaalrelais"), *any_of([given_back, unused]), pen.coil(relay, RELAY), kit.back()
    kit.add("eenmaalrelais", venster, "CO2", rung)


def _route_spers(kit: Kit, routes: list[str]) -> None:
    """The knob of a signal leaves 0° only with the order and every consent, for this very route."""
    design = kit.design
    kind = "krukjesper" if design.station.mechanical else "knopsper"
    by_first_consent: dict[Consent, dict[str, list[_Condition]]] = {}
    for route in routes:
        first = design.instrument.consents_for(route)[0]
        by_first_consent.setdefault(first, {})[route] = _to_be_set(design, route)
    for consent, wanted in by_first_consent.items():
        tree = _tree(kit, kind, wanted, partial(_route_sper, kit, kind))
        kit.add(
            f"{kind}ren",
            Words(f"bij {consent.receiving}", f"at {consent.receiving}"),
            "CO2",
            (*kit.fused(f"{kind}ren"), *tree),
        )


def _to_be_set(design: Design, route: str) -> list[_Condition]:
    consents = design.instrument.consents_for(route)
    conditions: list[_Condition] = []
    for consent in consents:
        conditions += [
            (names.afzetcontact(consent.receiving), Window.FREE),
            (names.once_relay(consent), Armature.UP),
        ]
    conditions += ((names.part_relay(consent.giver, route), Armature.UP) for consent in consents)
    if design.by_lever(route):  # PO2
        conditions += part_conditions(design, route, design.routes[route].post)
    return conditions


def _route_sper(kit: Kit, kind: str, route: str) -> Chain:
    knob = kit.design.knob_of(route)
    title = f"{kind.capitalize()} {knob.address} ({route})"
    magnet = kit.part(
        names.krukjesper(route, knob),
        "magnet",
        f"KS {route}",
        title,
        "CO2",
        provenance="reconstructed",
        field=knob.field,
    )
    return kit.pen(kind, route).coil(magnet, A_MAGNET), kit.back()


def _seinspers(kit: Kit, routes: list[str]) -> None:
    """The vensters of another post's instrument hold the lever, or keep the knob from 60°."""
    wanted: dict[str, list[_Condition]] = {
        route: [
            (names.afzetcontact(hold.venster), Window(hold.blocked)) for hold in kit.design.wired_holds(route)
        ]
        for route in routes
    }
    if wanted:
        tree = _tree(kit, "seinsper", wanted, partial(_seinsper, kit))
        kit.add("seinsperren", "", "CO3", (*kit.fused("seinsperren"), *tree))


def _seinsper(kit: Kit, route: str) -> Chain:
    pen, title = kit.pen("seinsper", route), f"Seinsper {route}"
    magnet = kit.part(
        names.seinsper(route), "magnet", f"SS {route}", title, "CO3", provenance="reconstructed"
    )
    return *pen.turned([route], 45, use="seinsper"), pen.coil(magnet, A_MAGNET), kit.back()


def _tree(
    kit: Kit, scope: str, wanted: Mapping[str, Sequence[_Condition]], leaf: Callable[[str], Chain]
) -> Chain:
    """Routes whose conditions begin alike share those contacts."""
    branches = [leaf(route) for route, conditions in wanted.items() if not conditions]
    behind: dict[_Condition, dict[str, Sequence[_Condition]]] = {}
    for route, conditions in wanted.items():
        if conditions:
            behind.setdefault(conditions[0], {})[route] = conditions[1:]
    for condition, rest in behind.items():
        contact = kit.pen(scope, next(iter(rest))).contact(*condition)
        branches.append((contact, *_tree(kit, scope, rest, leaf)))
    return fork(branches)


def _spermagneten(kit: Kit) -> None:
    """A wisselstraatknop comes back from 45° only while the venster of its order or consent is free."""
    if branches := [_spermagneet(kit, knob) for knob in kit.design.frame.knobs if knob.kind == "route"]:
        kit.add(
            "sperstroom",
            Words("wisselstraatknoppen", "route knobs"),
            "CO2",
            (*kit.fused(Words("wisselstraatknoppen", "route knobs")), *fork(branches)),
        )


def _spermagneet(kit: Kit, knob: Knob) -> Chain:
    pen, title = kit.pen("sper", knob.name), f"Spermagneet {knob.address}"
    magnet = kit.part(
        names.spermagneet(knob),
        "magnet",
        f"SM {knob.address}",
        title,
        "CO2",
        provenance="reconstructed",
        field=knob.field,
    )
    ways = []
    for consent in kit.design.instrument.consents:
        routes = [route for route in knob.routes.values() if route in consent.routes]
        if routes and consent.giver == knob.post:
            is_back = pen.contact(names.afzetcontact(consent.sending), Window.FREE)
            ways.append((*pen.turned(routes, 45, use="sperstroom", post=knob.post), is_back))
    return *any_of(ways), pen.coil(magnet, A_MAGNET), kit.back()


def _boomspers(kit: Kit) -> None:
    """Barriers that a part of a route needs closed can be raised only with its wisselstraatknop at 0°."""
    design = kit.design
    for barrier in (name for name, post in design.barrier_posts.items() if post == kit.post):
        over = (route for route in design.routes.values() if barrier in design.barriers_on[route.name])
        if routes := [route.name for route in over if route.post != kit.post]:
            pen, title = kit.pen("boomsper", barrier), f"Boomsper {barrier}"
            magnet = kit.part(
                names.boomsper(barrier),
                "magnet",
                f"BS {barrier}",
                title,
                "CO1",
                provenance="convention",
                rest=1,
            )
            at_rest = pen.short_of(routes, 10, use="boomsper", post=kit.post)
            rung = *kit.fused(LOCK_FUSE), *at_rest, pen.coil(magnet, A_MAGNET), kit.back()
            kit.add("boomsper", barrier, "CO1", rung, provenance="convention")
