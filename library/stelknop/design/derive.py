"""From a station to its design."""

from stelknop.design.approach import check_approaches
from stelknop.design.atb.line import worked_part
from stelknop.design.block.assemble import design_instrument
from stelknop.design.clearance import check_clearance
from stelknop.design.conflicts import with_conflicts
from stelknop.design.flank import with_flank
from stelknop.design.frame import design_frames
from stelknop.design.line_points import find_line_locks
from stelknop.design.model import Design, Detector
from stelknop.design.overlap import check_overlaps
from stelknop.design.parts import with_helpers
from stelknop.design.practice import check_practice
from stelknop.design.rails import find_relay_sets, insulated_points, track_detector
from stelknop.design.routes import find_routes
from stelknop.design.signals import check_automatic_lines, find_arms
from stelknop.design.units import check_couplings, find_units
from stelknop.findings import Findings
from stelknop.station.model import Station


def derive(station: Station, alone: frozenset[str] = frozenset()) -> Design:
    """Returns the design of a station, or raises StationError when it cannot be designed.

    Each of the routes in `alone` gets a knob to itself.
    """
    findings = Findings()
    track = station.track
    check_practice(station, findings)
    units = find_units(station)
    check_couplings(track, units, findings)
    routes = find_routes(worked_part(station), units, findings)
    findings.stop_on_error()

    check_approaches(track, findings)
    check_automatic_lines(station, findings)
    check_overlaps(track, routes, findings)
    routes = with_conflicts(routes)
    routes = with_flank(track, units, routes, findings)
    routes = with_helpers(station, units, routes)
    arms, distants = find_arms(station, routes, findings)
    instrument, held = design_instrument(station, routes, findings)
    frames = design_frames(station, units, routes, held, alone, findings)
    points = insulated_points(track, (knob for frame in frames.values() for knob in frame.knobs))
    relay_sets = find_relay_sets(station, routes, held, instrument, points, findings)
    check_clearance(station, routes, relay_sets, held, findings)
    atb = None
    if station.atb is not None:  # Most stations have no ATB, and need not wait for its modules.
        from stelknop.design.atb.plan import design_atb

        atb = design_atb(station, routes, findings)
    findings.stop_on_error()
    line_locks = find_line_locks(track, units, instrument, atb, findings)

    detectors = [rail for relays in relay_sets for rail in relays.rails.values()]
    detectors += points.values()
    for berth in instrument.berths:
        if berth.proof != "block":
            detectors.append(track_detector(track, berth, routes, held, relay_sets))
    if atb:
        detectors += [Detector(section.name, "section", section.spots) for section in atb.sections.values()]
    return Design(
        station=station,
        units=units,
        routes=routes,
        frames=frames,
        arms=arms,
        distants=distants,
        detectors=tuple(dict.fromkeys(detectors)),
        relay_sets=relay_sets,
        held=held,
        instrument=instrument,
        line_locks=line_locks,
        findings=tuple(findings),
        atb=atb,
    )
