"""Sleutelkastjes, electric grendels and barrier relays (LK1, LK2, LK4, KS1)."""

from stelknop.catalogue.electrics import C_MAGNET, RELAY
from stelknop.circuits import names
from stelknop.circuits.atb import names as atb_names
from stelknop.circuits.elements import Chain
from stelknop.circuits.kit import LOCK_FUSE, Kit, Pen, fork
from stelknop.circuits.states import Booms, Locked, Push, Window
from stelknop.design.knobs import lock_name
from stelknop.design.model import Design, LineLock, Unit
from stelknop.station.elements import Barrier, Position
from stelknop.words import Words


def wire(kit: Kit) -> None:
    """A lever frame locks keys and barriers with nokken. There only a point on the open line needs wiring."""
    design = kit.design
    for (unit, position), routes in design.locks.items():
        if unit.post != kit.post:
            continue
        wire_lock = _key if unit.lock == "key" else _grendel
        if not design.station.mechanical:
            wire_lock(kit, unit, position, routes)
        elif _line_lock(design, unit, position):
            wire_lock(kit, unit, position, [])
    if not design.station.mechanical:
        barriers: dict[str, Barrier] = {}
        for _, barrier in design.station.track.every(Barrier):
            if design.barrier_posts[barrier.name] == kit.post:
                barriers.setdefault(barrier.name, barrier)
        for barrier in barriers.values():
            _barrier(kit, barrier)


def _barrier(kit: Kit, barrier: Barrier) -> None:
    """A level crossing has one relay, over however many tracks it lies."""
    name = barrier.name
    pen = kit.pen("overweg", name)
    booms = kit.part(
        names.barrier(name), "barrier", name, Words(f"Overwegbomen {name}", f"Barriers {name}"), "KS1"
    )
    relay = kit.part(
        names.barrier_relay(name),
        "relay",
        f"OR {name}",
        Words(f"Overwegboomrelais {name}", f"Barrier relay {name}"),
        "KS1",
    )
    down = pen.contact(booms, Booms.DOWN)
    kit.add(
        Words("overwegboomrelais", "barrier relay"),
        name,
        "KS1",
        (*kit.fused(LOCK_FUSE), down, pen.coil(relay, RELAY), kit.back()),
    )


def _line_lock(design: Design, unit: Unit, position: Position) -> LineLock | None:
    return design.line_locks.get(unit) if position == "normal" else None


def _field(design: Design, name: str) -> int | None:
    """Returns the field of a lock in the frame. A grendelknop sits there, where a noodknop would (FR7)."""
    return next((k.field for k in design.frame.knobs if k.kind == "lock" and k.name == name), None)


def _release(kit: Kit, unit: Unit, position: Position, routes: list[str], use: str, rule: str) -> Chain:
    """The magnet that lets the key out or the grendel go: only while no route that needs it is set.

    On the open line, no train may be in the block either, and none may have been accepted (LK4).
    """
    name = lock_name(unit, position)
    pen = kit.pen(use, name)
    button = kit.part(
        names.lock_button(unit, position),
        "button",
        f"{'gk' if unit.lock == 'grendel' else 'dk'} {name}",
        Words(f"Drukknop {use} {name}", f"Push button of {use} {name}"),
        rule,
        field=_field(kit.design, name),
    )
    release: Chain = (pen.contact(button, Push.PRESSED), *pen.short_of(routes, 10, use=use, post=kit.post))
    if line_lock := _line_lock(kit.design, unit, position):
        vensters = (venster for offer in line_lock.offers for venster in offer.vensters)
        release += tuple(pen.contact(names.afzetcontact(venster), Window.FREE) for venster in vensters)
        release += tuple(pen.up(atb_names.tr(section)) for section in line_lock.sections)
    return release


def locked_normal(pen: Pen, unit: Unit) -> Chain:
    """Returns what conducts while the unit's key is in its sleutelkastje, or its grendel is home."""
    if unit.lock == "key":
        return (pen.down(names.lock_magnet(unit, "normal")),)
    return (pen.contact(names.lock(unit, "normal"), Locked.IN),)


def _key(kit: Kit, unit: Unit, position: Position, routes: list[str]) -> None:
    name = lock_name(unit, position)
    relay = kit.part(
        names.lock_magnet(unit, position),
        "relay",
        f"SK {name}",
        Words(f"Relais sleutelkastje {name}", f"Relay of sleutelkastje {name}"),
        "LK2",
        rest=int(position == "reverse"),
    )
    release = _release(kit, unit, position, routes, "sleutelkastje", "LK2")
    coil = kit.pen("sleutelkastje", name).coil(relay, RELAY)
    kit.add("sleutelkastje", name, "LK2", (*kit.fused(LOCK_FUSE), *release, coil, kit.back()))


def _grendel(kit: Kit, unit: Unit, position: Position, routes: list[str]) -> None:
    lock, name = names.lock(unit, position), lock_name(unit, position)
    pen = kit.pen("grendel", name)
    field = _field(kit.design, name)
    kit.part(lock, "lock", f"gr {name}", f"Grendel {name}", "LK1", rest=int(position == "reverse"))
    title = f"Grendelmagneet {name}"
    magnet = kit.part(
        names.lock_magnet(unit, position), "magnet", f"GM {name}", title, "LK1", provenance="reconstructed"
    )
    release = _release(kit, unit, position, routes, "grendel", "LK1")
    branches = [(*release, pen.coil(magnet, C_MAGNET), kit.back())]
    if routes:
        label = f"GR {name}" + (" (111-112)" if field else "")
        relay = kit.part(
            names.grendel_relay(unit, position), "relay", label, f"Grendelrelais {name}", "LK1", field=field
        )
        locked = pen.contact(lock, Locked.IN)
        turned = pen.turned(routes, 10, use="grendel", post=kit.post)
        branches.append((*turned, locked, pen.coil(relay, RELAY), kit.back()))
    kit.add("grendel", name, "LK1", (*kit.fused(LOCK_FUSE), *fork(branches)))
