"""The spoorstaafrelais of insulated points and tracks (FR8, VE9, EL4, EL5), and the seinarmkoppeling."""

from stelknop.catalogue.electrics import (
    CONTROL_FUSE,
    KOPPELMAGNEET,
    MAINS_VOLTS,
    MOTORRELAIS,
    RAIL_AC_VOLTS,
    RELAY,
)
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Node, Pole
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Kit, Pen, any_of, by_knob, fork
from stelknop.circuits.standard.automatic import block_relays
from stelknop.circuits.states import Occupancy
from stelknop.design.model import Arm, Design, Detector

AC_RETURN = Pole("110 V~ terug", 0, "return")
_GROUP = 8  # convention: the relays on one transformer or fuse


def wire(kit: Kit) -> None:
    design = kit.design
    points = [detector for detector in design.detectors if detector.kind == "point"]
    for start in range(0, len(points), _GROUP):
        group = points[start : start + _GROUP]
        _insulation(kit, group, ", ".join(point.name for point in group), group[0].name, "FR8")
    for track in (detector for detector in design.detectors if detector.kind == "track"):
        _insulation(kit, [track], f"spoor {track.name}", f"spoor {track.name}", "VE9")
    if design.station.mechanical:
        for arm in design.arms:
            if arm in design.arm_of.values() and any(
                clear_track_relays(design, route) for route in arm.routes
            ):
                _seinarmkoppeling(kit, arm)


def _insulation(kit: Kit, group: list[Detector], title: str, supply: str, rule: str) -> None:
    """EL5: points share a transformer by group, and a track has its own."""
    fuse = f"isolatie {supply}"
    feed = transformer(kit, fuse) if kit.design.station.electrified else kit.fused(fuse)
    kit.add("isolatie", title, rule, (*feed, *fork(_relay(kit, detector) for detector in group)))


def transformer(kit: Kit, name: str) -> Chain:
    """EL4: the mains reach no contact but through a transformer."""
    pen = kit.pen("voeding", name)
    returns = kit.back(kit.mains), AC_RETURN
    step_down = pen.fitting(
        "transformer", f"{MAINS_VOLTS}/{RAIL_AC_VOLTS} V", 0, others=returns, volts=RAIL_AC_VOLTS
    )
    return kit.mains, step_down, pen.fitting("fuse", f"{name} ~", CONTROL_FUSE), Node(f"T {name}")


def through_rails(pen: Pen, detector: Detector) -> Chain:
    """The axles shunt the relay. Here that is an element that conducts while the track is clear."""
    return (pen.contact(names.detector(detector), Occupancy.CLEAR),)


def arm_detectors(design: Design, route: str, proof: str = "seinarmkoppeling") -> list[PartId]:
    """The track relays that must be up for this route, where its track is proved clear in this way."""
    tracks = [b.track for b in design.instrument.berths if b.proof == proof and route in b.entering]
    return [names.track_relay(d) for d in design.detectors if d.kind == "track" and d.name in tracks]


def clear_track_relays(design: Design, route: str) -> list[PartId]:
    """The relays that put the route's arm back when the track ahead of it is occupied."""
    return [*arm_detectors(design, route), *block_relays(design, route)]


def _relay(kit: Kit, detector: Detector) -> Chain:
    pen, ac = kit.pen("isolatie", detector.kind, detector.name), kit.design.station.electrified
    what, rule = ("wissel", "FR8") if detector.kind == "point" else ("spoor", "VE9")
    relay = kit.part(
        names.track_relay(detector),
        "motorrelais" if ac else "relay",
        f"SR {what[0]}{detector.name}",
        f"Spoorstaafrelais {what} {detector.name}",
        rule,
        rest=1,
    )
    coil = pen.coil(relay, MOTORRELAIS if ac else RELAY)
    return *through_rails(pen, detector), coil, AC_RETURN if ac else kit.back()


def _seinarmkoppeling(kit: Kit, arm: Arm) -> None:
    design, pen = kit.design, kit.pen("seinarmkoppeling", arm.name)
    routes = [route for _, ours in by_knob(design, arm.routes) for route in ours]
    clear = any_of(
        (*pen.turned([route], 90, use=None), *map(pen.up, clear_track_relays(design, route)))
        for route in routes
    )
    magnet = pen.coil(names.arm(arm.name), KOPPELMAGNEET), kit.back()
    kit.add("seinarmkoppeling", arm.name, "VE9", (*kit.fused("seinarmkoppelingen"), *clear, *magnet))
