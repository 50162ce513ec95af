"""Point machines with their contrôlemagneet (MS3, EL2), and the wisselknopsper (FR8)."""

from stelknop.catalogue.electrics import A_MAGNET, POINT_MOTOR, RELAY, WEKKERRELAIS_OHMS
from stelknop.circuits import names
from stelknop.circuits.elements import Chain
from stelknop.circuits.kit import Kit, any_of, fork
from stelknop.circuits.states import Blades
from stelknop.design.model import Knob


def wire(kit: Kit) -> None:
    knobs = [knob for knob in kit.design.frame.knobs if knob.unit and knob.unit.motor]
    for knob in knobs:
        _machine(kit, knob)
    if rungs := [_sper(kit, knob) for knob in knobs if knob.insulated]:
        kit.add("wisselknopsper", "", "FR8", (*kit.fused("wisselknopsperren"), *fork(rungs)))


def _machine(kit: Kit, knob: Knob) -> None:
    pen, lever = kit.pen("wissel", knob.name), names.knob(knob)
    title = f"Contrôlemagneet {knob.name}"
    magnet = kit.part(
        names.controlemagneet(knob.name), "magnet", f"CM {knob.name}", title, "KS1", rest=1, field=knob.field
    )
    for point in knob.works:
        kit.part(names.blades(point), "blades", point, f"Wisselsteller {point}", "MS3")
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
    bell = (
        pen.down(magnet),
        pen.resistor(RELAY.ohms),
        pen.fitting("wekker", "wisselwekker", WEKKERRELAIS_OHMS),
    )
    control = fork([(*agree, pen.coil(magnet, A_MAGNET), kit.back()), (*bell, kit.back())])
    kit.add(
        "wisselschakeling",
        knob.name,
        "MS3",
        (*kit.fused(f"motor wissel {knob.name}", kit.power), *fork(motors)),
        (*kit.fused(f"contrôle wissel {knob.name}"), *control),
        drawn=False,
    )


def _sper(kit: Kit, knob: Knob) -> Chain:
    design, pen = kit.design, kit.pen("wisselknopsper", knob.name)
    spots = {design.station.track.movable_spots[point] for point in knob.works}
    relays = [names.track_relay(d) for d in design.detectors if d.kind == "point" and d.spots & spots]
    title = f"Wisselknopspermagneet {knob.name}"
    magnet = kit.part(
        names.wisselknopsper(knob.name), "magnet", f"WS {knob.name}", title, "FR8", rest=1, field=knob.field
    )
    return *map(pen.up, relays), pen.coil(magnet, A_MAGNET), kit.back()
