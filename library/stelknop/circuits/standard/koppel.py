"""The koppelstroom (KS1 to KS5, EL3)."""

from collections import Counter
from collections.abc import Iterator, Mapping

from stelknop.catalogue.electrics import H_MAGNET, KOPPELMAGNEET
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Node, Parallel
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Kit, Pen, any_of, by_knob, fork
from stelknop.circuits.standard.tracks import clear_track_relays
from stelknop.circuits.states import Armature, Aspect, State, Window
from stelknop.design.model import Arm, Design, Knob, Route
from stelknop.station.posts import PostName
from stelknop.words import Words

USE = "koppelstroom"
_GROUP = 6  # convention: the most knobs on one fuse

Condition = tuple[tuple[PartId, State], ...]  # contacts in parallel, each a part and the state that closes it


def groups(design: Design) -> dict[Words, list[Knob]]:
    """KS2: the signals of one station end share a fuse. A large station has several groups at an end."""
    ends: dict[bool, list[Knob]] = {}
    for knob in (knob for knob in design.frame.knobs if knob.kind == "signal"):
        left = design.station.track.signals[knob.works[0]].x < design.station.post.x
        ends.setdefault(left, []).append(knob)
    chunks = (knobs[i : i + _GROUP] for knobs in ends.values() for i in range(0, len(knobs), _GROUP))
    return {
        Words("knop", "knob") + f" {c[0].field}" + (f"–{c[-1].field}" if c[1:] else ""): c for c in chunks
    }


def behind_conditions(route: str) -> Node:
    """Point "a" of the text, where the relay of the dubbele trekking is fed from (DT4)."""
    return Node(f"a {route}")


def wire(kit: Kit) -> None:
    design = kit.design
    if design.station.mechanical:
        return
    for name, knobs in groups(design).items():
        for knob in knobs:
            title = f"Koppelstroommagneet {knob.address}"
            kit.part(
                names.koppelstroommagneet(knob),
                "magnet",
                f"KM {knob.address}",
                title,
                "KS3",
                field=knob.field,
            )
        routes = [route for knob in knobs for route in knob.routes.values()]
        wanted = {route: list(_conditions(design, design.routes[route])) for route in routes}
        kit.add(USE, name, "KS1", (*kit.fused(name), *_shared(kit, wanted)))


def part_conditions(design: Design, route: str, post: PostName) -> Iterator[tuple[PartId, State]]:
    """Yields the contacts that prove the points, keys and barriers that one post has in a route.

    A lever frame locks its keys and barriers with nokken, and needs no contact for those.
    """
    is_electric = not design.has_levers(post)
    for unit, position in design.needs[route].items():
        if unit.post != post:
            continue
        if unit.motor:
            yield names.controlemagneet(unit.name), Armature.UP
        elif is_electric and unit.lock == "key":
            yield names.lock_magnet(unit, position), Armature.DOWN
        elif is_electric:
            yield names.grendel_relay(unit, position), Armature.UP
    for barrier in design.barriers_on[route]:
        if is_electric and design.barrier_posts[barrier] == post:
            yield names.barrier_relay(barrier), Armature.UP


def _conditions(design: Design, route: Route) -> Iterator[Condition]:
    yield from ((contact,) for contact in part_conditions(design, route.name, route.post))
    for post in route.helpers:
        if any(part_conditions(design, route.name, post)):
            yield ((names.part_relay(post, route.name), Armature.UP),)
    for relay in clear_track_relays(design, route.name):
        yield ((relay, Armature.UP),)
    for hold in design.instrument.holds:
        if route.name in hold.routes and not hold.wired:
            yield ((names.afzetcontact(hold.venster), Window(hold.blocked)),)
    for flow in design.instrument.flows:
        if flow.build and route.name in flow.routes:
            relays = design.set_of[route.name]
            yield tuple(
                (names.relay(n, relays), Armature.UP) for n in ((4,) if flow.build == "modern" else (1, 2))
            )


def _shared(kit: Kit, wanted: Mapping[str, list[Condition]]) -> Chain:
    """A tree in which the commonest condition comes first, so that one contact serves many routes."""
    branches = []
    left = dict(wanted)
    while counts := Counter(condition for conditions in left.values() for condition in conditions):
        common = counts.most_common(1)[0][0]
        behind = {r: [c for c in left.pop(r) if c != common] for r in list(left) if common in left[r]}
        pen = kit.pen("koppel", next(iter(behind)))
        branches.append((*any_of((pen.contact(*contact),) for contact in common), *_shared(kit, behind)))
    leaf = _to_earth if kit.earthed else _to_return_wire
    return fork([*((behind_conditions(r), *leaf(kit, kit.pen("koppel", r), r)) for r in left), *branches])


def _to_return_wire(kit: Kit, pen: Pen, route: str) -> Chain:
    """The inner and the outer chain join again before the knob's magnet."""
    design, arm = kit.design, kit.design.arm_of[route]
    knob = design.knob_of(route)
    resistor, out, joint = Node(f"w {knob.address}"), Node(f"k {arm.name}"), Node(f"h {knob.address}")
    inner = (*pen.turned([route], 30, 30, use=USE), resistor)
    outer = (*pen.turned([route], 60, use=USE), out)
    magnet: Chain = ()
    if kit.first(resistor):
        inner += (pen.resistor(design.station.practice.koppel_resistor),)
        magnet = (joint, pen.coil(names.koppelstroommagneet(knob), H_MAGNET), kit.back())
    if kit.first(out):
        outer += (pen.coil(names.arm(arm.name), KOPPELMAGNEET),)
        knobs = by_knob(design, arm.routes)
        if len(knobs) > 1:
            outer += fork((*pen.turned(ours, 20, use=USE), Node(f"h {k.address}")) for k, ours in knobs)
        else:
            outer += pen.turned(arm.routes, 20, use=USE) if arm.height != "level" else ()
            if magnet:
                return Parallel((inner, outer)), *magnet
            outer += (joint,)
    return fork([inner + magnet, outer])


def _to_earth(kit: Kit, pen: Pen, route: str) -> Chain:
    """The current does not come back to the post, so it passes the knob's magnet on its way out."""
    design, arm = kit.design, kit.design.arm_of[route]
    magnet = pen.coil(names.koppelstroommagneet(design.knob_of(route)), H_MAGNET)
    inner = (
        *pen.turned([route], 30, 30, use=USE),
        pen.resistor(design.station.practice.koppel_resistor),
        kit.back(),
    )
    out = Node(f"k {arm.name}")
    outer = (
        *pen.turned([route], 60, use=USE),
        out,
        *(koppelmagneet(kit, pen, arm) if kit.first(out) else ()),
    )
    return magnet, *fork([inner, outer])


def koppelmagneet(kit: Kit, pen: Pen, arm: Arm) -> Chain:
    """An arm's magnet and its way back. Two arms of one post must never both answer a short in the cable.

    To earth, the high arm's current passes a contact of the low arm (KS4). A return wire has a knob contact
    instead (EL3).
    """
    coil = pen.coil(names.arm(arm.name), KOPPELMAGNEET)
    if arm.height != "level" and not kit.earthed:
        return coil, *pen.turned(arm.routes, 20, use=USE), kit.back()
    low = [a for a in kit.design.arms_on[arm.signal] if a.height == "low" and arm.height == "high"]
    return coil, *(pen.contact(names.arm(a.name), Aspect.DANGER) for a in low), kit.back()
