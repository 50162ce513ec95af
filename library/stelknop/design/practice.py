"""Checks the choices that hold for the whole station, and the place of its post (EL1, SP2, DT3, AT1, PO1)."""

from stelknop.catalogue.frames import conventions
from stelknop.design.more_posts import or_more_posts
from stelknop.findings import Findings
from stelknop.station.atb import Coding
from stelknop.station.model import Station
from stelknop.station.posts import Post
from stelknop.words import Words


def check_practice(station: Station, findings: Findings) -> None:
    """Reports the choices that cannot be built together, and those that the texts advise against."""
    practice = station.practice
    if station.atb is None:
        _warn_of_idle_coding(station.coding, findings)
    if practice.return_ == "earth":
        _report_earth_return(station, findings)
    if practice.sper_volts == 136 and practice.holding == "rail":
        findings.error(
            practice.place,
            "SP2",
            "route holding puts relay contacts in the sperstroom, which may not carry 136 V; "
            "write `sper_volts: 34`",
        )
    if practice.arm_proof == "veiligmelding":
        message = Words(
            "een veiligmeldingcontact met een knopcontact op 90° is minder veilig dan een armcontact; "
            "`arm_proof: arm` controleert de arm zelf",
            "a veiligmelding contact with a 90° knob contact is not as safe as an arm contact; "
            "`arm_proof: arm` proves the arm itself",
        )
        findings.warn(practice.place, "DT3", message)
    for post in station.posts:
        _check_sight(station, post, findings)


def _report_earth_return(station: Station, findings: Findings) -> None:
    place = station.practice.place
    if station.electrified:
        findings.error(
            place, "EL1", "traction current makes the earth unfit as a return; write `return: insulated`"
        )
        return
    message = Words(
        "met de aarde als terugleider moet de beveiliging bij electrificatie worden omgebouwd; "
        "nieuwe werken krijgen een geïsoleerde terugleider (`insulated`)",
        "an earth return must be rewired if the line is ever electrified; new works have `insulated`",
    )
    findings.warn(place, "EL1", message)


def _check_sight(station: Station, post: Post, findings: Findings) -> None:
    sight = conventions(station.catalogue).sight
    points = [point for point in station.track.movables.values() if not point.clamped]
    farthest = max((abs(p.x - post.x) for p in points if station.areas.of(p) == post.name), default=0)
    if farthest > sight and not post.tableau:
        message = Words(
            f"post {post.name} kan wissels op {farthest:.0f} m afstand niet overzien; "
            "verplaats de post, of geef hem een tableau met `tableau: true`",
            f"post {post.name} cannot oversee points {farthest:.0f} m away; "
            "move it, or give it `tableau: true`",
        )
        message += or_more_posts(station, (p for p in points if not station.post_of(p).tableau), sight)
        findings.append(station.measure.remark(post.place, "PO1", message))


def _warn_of_idle_coding(coding: Coding, findings: Findings) -> None:
    if coding != Coding(place=coding.place):
        message = Words(
            "`coding` doet zonder ATB niets; voeg `atb: inbouw` toe, of haal het weg",
            "`coding` does nothing here; add `atb: inbouw`, or remove it",
        )
        findings.warn(coding.place, "AT1", message)
