"""Gives each contact its place, with repeater relays where places run out (CT1, CT2, CT5, EL2)."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from itertools import count
from typing import NamedTuple

from stelknop.catalogue.electrics import RELAY
from stelknop.catalogue.frames import PLACES, conventions, places
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Coil, Contact, Fitting, leaves
from stelknop.circuits.identity import Role
from stelknop.circuits.kit import Kit, fork
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.states import Armature, State
from stelknop.findings import Finding, Findings, StationError
from stelknop.words import Words

_REPEATER_CONTACTS = 8  # convention
_ALIKE = 0.9  # how near an id must be to one that exists, to be taken for a slip of the pen
_FIRST_CONDITION = 331


class _Table(NamedTuple):
    """Each circuit's places on a knob: its first choice and its reserve. Those `absent` are not fitted."""

    rows: Mapping[str, tuple[tuple[int, ...], ...]]
    absent: frozenset[int]


class Crowded(StationError):
    """The knobs of these routes have too few places. A knob for each route would have more."""

    def __init__(self, findings: Iterable[Finding], routes: frozenset[str]) -> None:
        super().__init__(findings)
        self.routes = routes


def number_contacts(kit: Kit, findings: Findings) -> Netlist:
    design = kit.design
    standing: dict[str, list[Contact]] = {}
    for circuit in kit.circuits:
        for item in (item for rung in circuit.rungs for item in leaves(rung)):
            if isinstance(item, Contact) and (item.use or _is_condition(item)):
                standing.setdefault(item.part, []).append(item)
    catalogue = conventions(design.station.catalogue)
    tables = {
        post: _Table(places(catalogue), frozenset(catalogue.top_block if frame.linialen >= 10 else ()))
        for post, frame in design.frames.items()
    }
    pinned = _pins(kit, standing, tables[kit.post], findings)
    changed: dict[str, Contact] = {}
    for part, contacts in standing.items():
        post = kit.parts[part].post
        if kit.parts[part].kind == "knob":
            changed |= _on_knob(kit.at(post), contacts, pinned, tables[post], findings)
        else:
            changed |= _on_magnet(kit.at(post), contacts, max(catalogue.magnet_contacts, 1))

    full = {contact.part for contact in changed.values() if contact.use and contact.number is None}
    if routes := [route for route, (knob, _) in design.settings.items() if names.knob(knob) in full]:
        raise Crowded(findings, frozenset(routes))

    def change(element: Contact | Coil | Fitting) -> Chain:
        return (changed.get(element.id, element),)

    return Netlist(
        parts=kit.parts,
        circuits=kit.finished(),
        equipment=tuple(kit.equipment),
        paired=catalogue.contact_numbers == "pairs",
    ).rewired(change)


def _is_condition(contact: Contact) -> bool:
    """The wisselwekker has a reversed block of its own on each contrôlemagneet (EL2)."""
    return contact.part.role is Role.CONTROLEMAGNEET and Armature.UP in contact.closed


def _pins(
    kit: Kit, standing: Mapping[str, list[Contact]], table: _Table, findings: Findings
) -> dict[str, int]:
    known = {contact.id: contact for contacts in standing.values() for contact in contacts if contact.use}
    numbers = {number for rows in table.rows.values() for row in rows for number in row}
    pinned: dict[str, int] = {}
    for pin in (pin for post in kit.design.station.posts for pin in post.frame.contacts):
        if pin.id not in known:
            findings.warn(pin.place, "PN2", _gone(pin.id, known))
        elif pin.number not in numbers and pin.number - 1 in numbers and pin.number % 2 == 0:
            pair = f"{pin.number - 1}/{pin.number}"
            findings.error(
                pin.place,
                "PN2",
                f"{pair} is one contact with `contact_numbers: pairs`; write {pin.number - 1}",
            )
        elif pin.number not in numbers:
            findings.error(
                pin.place, "PN2", f"a knob has no place {pin.number}; write 201 to 218 or 251 to 268"
            )
        elif pin.id in pinned or any(pinned.get(c.id) == pin.number for c in standing[known[pin.id].part]):
            message = f"{pin.id} or place {pin.number} of its knob is pinned twice; keep one of the pins"
            findings.error(pin.place, "PN2", message)
        else:
            pinned[pin.id] = pin.number
    return pinned


def _gone(id: str, known: Iterable[str]) -> Words:
    """A pin may be older than the circuit, so one without its contact must not keep the file from opening."""
    cure = Words("haal hem weg", "remove it")
    for near in get_close_matches(id, known, 1, _ALIKE):
        cure += Words(f", of schrijf {near}", f", or write {near}")
    return (
        Words(
            f"er is geen wisselstraatcontact {id}, dus deze pin doet niets; ",
            f"there is no wisselstraatcontact {id}, so this pin does nothing; ",
        )
        + cure
    )


def _assign(contacts: list[Contact], pinned: Mapping[str, int], table: _Table) -> dict[str, int]:
    """Each circuit takes its own places first. Convention: a right throw starts at 251, a left one at 201."""
    numbers = {contact.id: pinned[contact.id] for contact in contacts if contact.id in pinned}
    taken = {*numbers.values(), *table.absent}
    reserves = [number for _, reserve in table.rows.values() for number in reserve]
    for borrowing in (False, True):
        for contact in (contact for contact in contacts if contact.id not in numbers):
            rightwards = min(contact.closed) > 0
            for row in [reserves] if borrowing else table.rows.get(contact.use or "", ()):
                if free := [number for number in row if number not in taken]:
                    numbers[contact.id] = next((n for n in free if (n > 250) == rightwards), free[0])
                    taken.add(numbers[contact.id])
                    break
    return numbers


def _on_knob(
    kit: Kit, contacts: list[Contact], pinned: Mapping[str, int], table: _Table, findings: Findings
) -> dict[str, Contact]:
    changed: dict[str, Contact] = {}
    while len(numbers := _assign(contacts, pinned, table)) < len(contacts):
        alike: dict[frozenset[State], list[Contact]] = {}
        for contact in contacts:
            if contact.use not in PLACES and contact.id not in pinned:
                alike.setdefault(contact.closed, []).append(contact)
        group = max(alike.values(), key=len, default=[])
        if len(group) < 2:
            part = kit.parts[contacts[0].part]
            need = f"{part.title} needs {len(contacts)} wisselstraatcontacten, and has {len(numbers)} places"
            cure = "pin no two routes to it, or free the top block with `catalogue: {top_block: []}`"
            findings.error(kit.design.station.place, "CT1", f"{need}; {cure}")
            break
        feeder = replace(group[0], id=kit.unique(f"herhaling:{group[0].id}"))
        changed |= _repeat(kit, feeder, group)
        contacts = [contact for contact in contacts if contact not in group] + [feeder]
    return changed | {c.id: replace(c, number=numbers.get(c.id)) for c in contacts}


def _on_magnet(kit: Kit, contacts: list[Contact], room: int) -> dict[str, Contact]:
    changed: dict[str, Contact] = {}
    if len(contacts) > room:
        feeder = kit.pen("herhaling").up(contacts[0].part)
        changed = _repeat(kit, feeder, contacts[room - 1 :])
        contacts = [*contacts[: room - 1], feeder]
    if not kit.earthed:
        changed |= {c.id: replace(c, number=_FIRST_CONDITION + 2 * i) for i, c in enumerate(contacts)}
    return changed


def _repeat(kit: Kit, feeder: Contact, contacts: list[Contact]) -> dict[str, Contact]:
    """Moves the contacts to relays that are up while the feeder is closed."""
    original, pen = kit.parts[feeder.part], kit.pen("herhaling")
    changed, coils = {}, []
    unused = (number for number in count(1) if names.repeater(original.id, number) not in kit.parts)
    for start, number in zip(range(0, len(contacts), _REPEATER_CONTACTS), unused, strict=False):
        relay = kit.part(
            names.repeater(original.id, number),
            "relay",
            *original.repeater_words(number),
            "CT5",
            provenance="convention",
            rest=int(original.rest in feeder.closed),
        )
        coils.append((pen.coil(relay, RELAY), kit.back()))
        for contact in contacts[start : start + _REPEATER_CONTACTS]:
            changed[contact.id] = Contact(
                id=contact.id, scope=contact.scope, part=relay, closed=frozenset({Armature.UP})
            )
    rung = (*kit.fused(Words("herhaling ", "repeater ") + original.label_words), feeder, *fork(coils))
    kit.add(Words("herhalingsrelais", "repeater"), original.label_words, "CT5", rung, provenance="convention")
    return changed
