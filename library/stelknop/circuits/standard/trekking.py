"""The distant that is worked in dubbele trekking (DT1, DT3, DT4)."""

from stelknop.catalogue.electrics import POWER_RELAY
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Node
from stelknop.circuits.kit import Kit, Pen, any_of, by_knob
from stelknop.circuits.standard.koppel import behind_conditions, koppelmagneet
from stelknop.circuits.states import Aspect
from stelknop.design.model import Design
from stelknop.words import Words

USE = "dubbele trekking"


def wire(kit: Kit) -> None:
    design = kit.design
    if design.station.mechanical:
        return
    for distant in design.distants:
        if not distant.within or design.post_of_signal(distant.signal) != kit.post:
            continue
        pen, name = kit.pen("trekking", distant.signal), distant.signal
        relay = kit.part(
            names.distant_relay(name),
            "relay",
            f"VR {name}",
            Words(f"Voorseinrelais {name}", f"Relay of distant {name}"),
            "DT1",
        )
        joint = Node(f"d {name}")
        rungs = [(behind_conditions(r), *_home_clear(design, pen, r), joint) for r in distant.within]
        rungs[0] += (*_starter_clear(design, pen, distant.main), pen.coil(relay, POWER_RELAY), kit.back())
        magnet = koppelmagneet(kit, pen, design.arms_on[name][0])
        kit.add(USE, name, "DT1", *rungs, (*kit.fused(USE), pen.up(relay), *magnet))


def _by_veiligmelding(design: Design, pen: Pen, routes: list[str]) -> Chain:
    """DT3: the magnet is down at 0° too, hence the 90° contact."""
    return any_of(
        (*pen.turned(ours, 90, use=USE), pen.down(names.veiligmelding(knob)))
        for knob, ours in by_knob(design, routes)
    )


def _home_clear(design: Design, pen: Pen, route: str) -> Chain:
    if design.station.practice.arm_proof == "veiligmelding":
        return _by_veiligmelding(design, pen, [route])
    return *pen.turned([route], 90, use=USE), pen.contact(names.arm(design.arm_of[route].name), Aspect.CLEAR)


def _starter_clear(design: Design, pen: Pen, name: str) -> Chain:
    arms = design.arms_on[name]
    if design.station.practice.arm_proof == "veiligmelding" and not design.by_lever(arms[0].routes[0]):
        return _by_veiligmelding(design, pen, [route for arm in arms for route in arm.routes])
    return any_of((pen.contact(names.arm(arm.name), Aspect.CLEAR),) for arm in arms)
