"""Point machines with their contrôlemagneet (MS3, EL2), and the wisselknopsper (FR8)."""

from stelknop.catalogue.electrics import A_MAGNET, BELL_OHMS, POINT_MOTOR
from stelknop.circuits import names
from stelknop.circuits.elements import Chain
from stelknop.circuits.kit import BELL_FUSE, Kit, any_of, fork
from stelknop.circuits.states import Blades
from stelknop.design.model import Knob
from stelknop.words import Words


def wire(kit: Kit) -> None:
    knobs = [knob for knob in kit.design.frame.knobs if knob.unit and knob.unit.motor]
    example = max(knobs, key=lambda knob: len(knob.works), default=None)
    for knob in knobs:
        _machine(kit, knob, is_drawn=knob is example)
    if knobs:
        _wisselwekker(kit, knobs)
    if rungs := [_sper(kit, knob) for knob in knobs if knob.insulated]:
        kit.add("wisselknopsper", "", "FR8", (*kit.fused("wisselknopsperren"), *fork(rungs)))


def _machine(kit: Kit, knob: Knob, *, is_drawn: bool) -> None:
    """All points are wired alike, so one is drawn: the normaalschema."""
    pen, lever = kit.pen("wissel", knob.name), names.knob(knob)
    title = f"Contrôlemagneet {knob.name}"
    magnet = kit.part(
        names.controlemagneet(knob.name), "magnet", f"CM {knob.name}", title, "KS1", rest=1, field=knob.field
    )
    for point in knob.works:
        kit.part(
            names.blades(point),
            "blades",
            point,
            Words(f"Wisselsteller {point}", f"Point motor {point}"),
            "MS3",
        )
    motors = [
        (
            pen.contact(lever, lie),
            pen.contact(names.blades(point), lie.opposite, Blades.BETWEEN),
            pen.coil(names.blades(point), POINT_MOTOR, drives=lie),
            kit.back(kit.power),
        )
        for point in knob.works
        for lie in (Blades.NORMAL, Blades.REVERSE)
    ]
    agree = any_of(
        (pen.contact(lever, lie), *(pen.contact(names.blades(point), lie) for point in knob.works))
        for lie in (Blades.NORMAL, Blades.REVERSE)
    )
    kit.add(
        Words("wisselschakeling", "point circuit"),
        Words(f"{knob.name} (normaalschema)", f"{knob.name} (standard circuit)") if is_drawn else knob.name,
        "MS3",
        (
            *kit.fused(Words(f"motor wissel {knob.name}", f"motor point {knob.name}"), kit.power),
            *fork(motors),
        ),
        (
            *kit.fused(Words(f"contrôle wissel {knob.name}", f"detection point {knob.name}")),
            *agree,
            pen.coil(magnet, A_MAGNET),
            kit.back(),
        ),
        drawn=is_drawn,
    )


def _wisselwekker(kit: Kit, knobs: list[Knob]) -> None:
    """It rings while a contrôlemagneet is down. To earth, its current ends on the frame (EL2)."""
    down = any_of((kit.pen("wissel", k.name).down(names.controlemagneet(k.name)),) for k in knobs)
    bell = kit.pen("wisselwekker").fitting("wekker", "wisselwekker", BELL_OHMS)
    chain = (bell, *down) if kit.earthed else (*down, bell)
    kit.add("wisselwekker", "", "EL2", (*kit.fused(BELL_FUSE), *chain, kit.back()))


def _sper(kit: Kit, knob: Knob) -> Chain:
    design, pen = kit.design, kit.pen("wisselknopsper", knob.name)
    spots = {design.station.track.movable_spots[point] for point in knob.works}
    relays = [names.track_relay(d) for d in design.detectors if d.kind == "point" and d.spots & spots]
    kit.part(
        names.voetcontact(knob.name),
        "button",
        f"vc {knob.name}",
        f"Voetcontact {knob.name}",
        "EL5",
        provenance="reconstructed",
        field=knob.field,
    )
    title = f"Wisselknopspermagneet {knob.name}"
    magnet = kit.part(
        names.wisselknopsper(knob.name), "magnet", f"WS {knob.name}", title, "FR8", field=knob.field
    )
    return *map(pen.up, relays), pen.coil(magnet, A_MAGNET), kit.back()
