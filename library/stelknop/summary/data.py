"""design.json. Its keys are released: add to them, and rename or remove none."""

import json
from collections.abc import Iterable
from typing import Any

from stelknop.circuits.elements import Contact
from stelknop.circuits.netlist import Netlist
from stelknop.design.instrument import Consent, Venster
from stelknop.design.model import Design, Frame, Nok, Route
from stelknop.findings import Finding
from stelknop.station.posts import Post
from stelknop.summary.atb import atb_data

Json = dict[str, Any]


def design_data(design: Design, netlist: Netlist, findings: Iterable[Finding]) -> Json:
    station = design.station
    return {
        "format": 1,
        "station": station.name,
        "code": station.code,
        "apparatus": station.apparatus,
        "routes": [_route(design, route) for route in design.routes.values() if not route.shunt],
        "shunt_routes": [_route(design, route) for route in design.routes.values() if route.shunt],
        "frame": _frame(design.frame),
        "posts": [_post(design, post) for post in station.posts],
        "nokken": [_nok(nok) for nok in design.nokken],
        "contacts": _contacts(design, netlist),
        "vensters": [
            _venster(venster) for venster in design.instrument.vensters if venster.neighbour is None
        ],
        "consents": [_consent(consent) for consent in design.instrument.consents],
        "circuits": [
            {
                "kind": circuit.kind,
                "title": circuit.title,
                "rule": circuit.rule,
                "provenance": circuit.provenance,
            }
            for circuit in netlist.circuits
        ],
        **({"atb": atb_data(design.atb)} if design.atb else {}),
        "findings": [finding_data(finding) for finding in findings],
    }


def encode(data: object) -> bytes:
    return (json.dumps(data, indent=2, ensure_ascii=False) + "\n").encode()


def finding_data(finding: Finding) -> Json:
    """A finding less its file, so that output does not depend on where a command was run."""
    _, line, column = finding.place
    return {
        "line": line,
        "column": column,
        "severity": finding.severity,
        "rule": finding.rule,
        "message": finding.message,
    }


def _route(design: Design, route: Route) -> Json:
    knob, throw = design.settings[route.name]
    return {
        "name": route.name,
        "signal": route.signal.name,
        "end": route.end.name,
        "points": dict(route.points),
        "flank": dict(route.flank),
        "flank_signals": list(route.guards),
        "conflicts": [name for name in route.conflicts if not design.routes[name].shunt],
        "shunt_conflicts": [name for name in route.conflicts if design.routes[name].shunt],
        "post": route.post,
        "field": knob.field,
        "throw": throw,
        "liniaal": design.frames[route.post].liniaal_of.get(knob.field),
        "parts": [_part(design.frames[post], route) for post in route.helpers],
        "held": route.name in design.held,
        "atb_code": design.atb.blocks[route.name].code if design.atb else None,
    }


def _part(frame: Frame, route: Route) -> Json:
    knob, throw = frame.settings[route.name]
    return {
        "post": frame.post,
        "field": knob.field,
        "throw": throw,
        "liniaal": frame.liniaal_of.get(knob.field),
    }


def _post(design: Design, post: Post) -> Json:
    return {"name": post.name, "apparatus": post.apparatus, "frame": _frame(design.frames[post.name])}


def _consent(consent: Consent) -> Json:
    return {
        "kind": "order" if consent.is_order else "consent",
        "from": consent.giver,
        "to": consent.taker,
        "routes": list(consent.routes),
        "sending": consent.sending,
        "receiving": consent.receiving,
    }


def _frame(frame: Frame) -> Json:
    return {
        "fields": frame.fields,
        "linialen": frame.linialen,
        "special": frame.special,
        "knobs": [
            {"field": knob.field, "kind": knob.kind, "works": list(knob.works), "routes": dict(knob.routes)}
            for knob in frame.knobs
        ],
        "bars": [
            {"liniaal": bar.number, "field": bar.field, "first": bar.first, "last": bar.last}
            for bar in frame.bars
        ],
    }


def _nok(nok: Nok) -> Json:
    return {
        "id": nok.id,
        "number": nok.number,
        "purpose": nok.purpose,
        "route": nok.route,
        "post": nok.post,
        "liniaal": nok.liniaal,
        "field": nok.field,
        "target": nok.target or None,
        "position": nok.position,
        "provenance": nok.provenance,
    }


def _contacts(design: Design, netlist: Netlist) -> list[Json]:
    """The wisselstraatcontacten, by post, field and place."""
    contacts: list[Json] = [
        {
            "id": element.id,
            "post": part.post,
            "field": part.field,
            "number": element.number,
            "circuit": element.use,
            "beugel": element.beugel,
        }
        for element, *_ in netlist.edges.values()
        if isinstance(element, Contact)
        and element.number is not None
        and (part := netlist.parts[element.part]).kind == "knob"
    ]
    posts = list(design.frames)
    return sorted(
        contacts, key=lambda contact: (posts.index(contact["post"]), contact["field"], contact["number"])
    )


def _venster(venster: Venster) -> Json:
    return {
        "name": venster.name,
        "post": venster.post,
        "line": venster.line,
        "current": venster.current,
        "normal": "blocked" if venster.blocked else "free",
        "colour": venster.colour(venster.blocked),
        "role": venster.role,
        "rule": venster.rule,
    }
