"""From a station to its design."""

from stelknop.catalogue.frames import conventions
from stelknop.design.approach import check_approaches
from stelknop.design.atb.plan import design_atb, worked_part
from stelknop.design.block.assemble import design_instrument
from stelknop.design.conflicts import with_conflicts
from stelknop.design.flank import with_flank
from stelknop.design.frame import design_frame
from stelknop.design.model import Design, Detector
from stelknop.design.rails import find_relay_sets, insulated_points
from stelknop.design.routes import find_routes
from stelknop.design.signals import find_arms
from stelknop.design.units import find_units
from stelknop.findings import Findings
from stelknop.station.model import Station


def derive(station: Station, alone: frozenset[str] = frozenset()) -> Design:
    """Raises StationError when the station cannot be designed. The routes in `alone` share no knob."""
    findings, track = Findings(), station.track
    _check_practice(station, findings)
    units = find_units(track)
    routes = find_routes(worked_part(station), units, findings)
    findings.stop_on_error()
    check_approaches(track, findings)
    routes = with_flank(track, units, with_conflicts(routes), findings)
    arms, distants = find_arms(station, routes, findings)
    instrument, held = design_instrument(station, routes, findings)
    frame = design_frame(station, units, routes, held, alone, findings)
    points = insulated_points(track, frame.knobs)
    relay_sets = find_relay_sets(station, routes, held, instrument, points, findings)
    atb = design_atb(station, routes, findings)
    findings.stop_on_error()
    sections = [Detector(s.name, "section", s.spots) for s in atb.sections.values()] if atb else []
    rails = [rail for relays in relay_sets for rail in relays.rails.values()]
    tracks = [Detector(b.track, "track", b.spots) for b in instrument.berths if b.proof != "block"]
    return Design(
        station=station,
        units=units,
        routes=routes,
        frame=frame,
        arms=arms,
        distants=distants,
        detectors=tuple(dict.fromkeys([*rails, *points.values(), *tracks, *sections])),
        relay_sets=relay_sets,
        held=held,
        instrument=instrument,
        findings=tuple(findings),
        atb=atb,
    )


def _check_practice(station: Station, findings: Findings) -> None:
    practice, post = station.practice, station.post
    if station.electrified and practice.return_ == "earth":
        message = "traction current makes the earth unfit as a return; write `return: insulated`"
        findings.error(practice.place, "EL1", message)
    elif practice.return_ == "earth":
        message = (
            "an earth return must be rewired if the line is ever electrified; new works have `insulated`"
        )
        findings.warn(practice.place, "EL1", message)
    if practice.sper_volts == 136 and practice.holding == "rail":
        message = "route holding puts relay contacts in the sperstroom, which may not carry 136 V"
        findings.error(practice.place, "SP2", f"{message}; write `sper_volts: 34`")
    if practice.arm_proof == "veiligmelding":
        message = "a veiligmelding contact with a 90° knob contact is not as safe as an arm contact"
        findings.warn(practice.place, "DT3", f"{message}; `arm_proof: arm` proves the arm itself")
    farthest = max((abs(point.x - post.x) for point in station.track.movables.values()), default=0)
    if farthest > conventions(station.catalogue).sight and not post.tableau:
        message = f"post {post.name} cannot oversee points {farthest:.0f} m away"
        findings.warn(post.place, "PO1", f"{message}; move it, or give it `tableau: true`")
