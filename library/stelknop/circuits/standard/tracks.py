"""The spoorstaafrelais of insulated points and tracks (FR8, VE9, EL4, EL5), and the seinarmkoppeling."""

from stelknop.catalogue.electrics import (
    KOPPELMAGNEET,
)
from stelknop.circuits import names
from stelknop.circuits.elements import Chain
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Kit, any_of, by_knob
from stelknop.circuits.standard.automatic import block_relays
from stelknop.circuits.standard.track_circuit import across_rails
from stelknop.circuits.states import Push
from stelknop.design.model import Arm, Design, Detector, Knob
from stelknop.station.posts import PostName
from stelknop.words import Words

_GROUP = 8  # convention: the relays on one transformer or fuse


def wire(kit: Kit) -> None:
    design = kit.design
    ours = [detector for detector in design.detectors if _post_of(kit, detector) == kit.post]
    points = [detector for detector in ours if detector.kind == "point"]
    for number, point in enumerate(points):  # EL5: points share a transformer by group.
        _relay(kit, point, Words("isolatie ", "insulation ") + points[number - number % _GROUP].name)
    for track in (detector for detector in ours if detector.kind == "track"):
        _relay(kit, track, Words(f"isolatie spoor {track.name}", f"insulation track {track.name}"))
    if design.station.mechanical:
        for arm in (arm for arm in design.arms if design.post_of_signal(arm.signal) == kit.post):
            if arm in design.arm_of.values() and any(
                clear_track_relays(design, route) for route in arm.routes
            ):
                _seinarmkoppeling(kit, arm)


def _post_of(kit: Kit, detector: Detector) -> PostName:
    """The relay of a point stands with its knob, and that of a track in the post of its area."""
    knobs = point_knobs(kit.design, detector)
    return knobs[0].post if knobs else kit.sites.post_serving(kit.sites.detector(detector))


def arm_detectors(design: Design, route: str, proof: str = "seinarmkoppeling") -> list[PartId]:
    """The track relays that must be up for this route, where its track is proved clear in this way."""
    tracks = [b.track for b in design.instrument.berths if b.proof == proof and route in b.entering]
    return [names.track_relay(d) for d in design.detectors if d.kind == "track" and d.name in tracks]


def clear_track_relays(design: Design, route: str) -> list[PartId]:
    """The relays that put the route's arm back when the track ahead of it is occupied."""
    return [*arm_detectors(design, route), *block_relays(design, route)]


def point_knobs(design: Design, detector: Detector) -> list[Knob]:
    """Returns the insulated knobs that throw a point within this detector."""
    spots = design.station.track.movable_spots
    knobs = (knob for knob in design.knobs if knob.insulated and detector.kind == "point")
    return [knob for knob in knobs if any(spots[point] in detector.spots for point in knob.works)]


def _relay(kit: Kit, detector: Detector, fuse: Words) -> None:
    """EL5: the relay of a point has current only while the operator treads on the voetcontact of its knob."""
    pen, ac = kit.pen("isolatie", detector.kind, detector.name), kit.design.station.electrified
    what, rule = (
        (Words("wissel", "point"), "FR8") if detector.kind == "point" else (Words("spoor", "track"), "VE9")
    )
    relay = kit.part(
        names.track_relay(detector),
        "motorrelais" if ac else "relay",
        f"SR {what.nl[0]}{detector.name}",
        Words("Spoorstaafrelais ", "Track relay of ") + what + f" {detector.name}",
        rule,
        rest=int(detector.kind != "point"),
    )
    treadles = [names.voetcontact(knob.name) for knob in point_knobs(kit.design, detector)]

    def switch() -> Chain:
        return any_of((pen.contact(treadle, Push.PRESSED),) for treadle in treadles) if treadles else ()

    across_rails(kit, pen, relay, fuse, {detector: switch}, local=True)


def _seinarmkoppeling(kit: Kit, arm: Arm) -> None:
    design, pen = kit.design, kit.pen("seinarmkoppeling", arm.name)
    routes = [route for _, ours in by_knob(design, arm.routes) for route in ours]
    clear = any_of(
        (*pen.turned([route], 90, use=None), *map(pen.up, clear_track_relays(design, route)))
        for route in routes
    )
    magnet = pen.coil(names.arm(arm.name), KOPPELMAGNEET), kit.back()
    kit.add("seinarmkoppeling", arm.name, "VE9", (*kit.fused("seinarmkoppelingen"), *clear, *magnet))
