"""Rules that a finished netlist must keep, whichever circuit it came from."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal

from stelknop.catalogue.electrics import CONTROL_VOLTS, MOTOR, POWER_RELAY, RAIL_AC_VOLTS
from stelknop.circuits import names
from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Coil, Contact, Fitting, Part, Pole
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import Role
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.states import Push
from stelknop.design.model import Design
from stelknop.findings import Finding
from stelknop.words import Words

# A severity, a rule and a message. An error stops the design and reaches no sheet, so it is in English only.
Remark = tuple[Literal["error"], str, str] | tuple[Literal["warning", "note"], str, Words]

# GV5: the usual number of contacts on a gelijkstroomvenster, and the most that a special build takes.
_VENSTER_CONTACTS = {"werkcontact": (2, 3), "afzetcontact": (3, 5), "venster": (2, 2)}


def check_netlist(design: Design, netlist: Netlist, paths: Sequence[CurrentPath]) -> list[Finding]:
    paths = [path for path in paths if path.source.kind != "inductor" or _under_one_button(design, path)]
    remarks = [remark for path in paths for remark in _path(netlist, path)]
    remarks += [*_fuses(netlist, paths), *_venster_contacts(design, netlist), *_venster_paths(design, paths)]
    place = design.station.place
    return [
        Finding(place, *remark) if remark[0] == "error" else Finding.of(place, *remark)
        for remark in dict.fromkeys(remarks)
    ]


def _under_one_button(design: Design, path: CurrentPath) -> bool:
    """Returns whether one blokknop closes all the path's werkcontacten. Nobody presses two, and cranks."""
    werkcontacten = (part for part in path.needs if part.role is Role.WERKCONTACT)
    pressed = {part.subject for part in werkcontacten if Push.RELEASED not in path.needs[part]}
    return any(pressed.issubset(button.vensters) for button in design.instrument.buttons)


def _path(netlist: Netlist, path: CurrentPath) -> Iterator[Remark]:
    written = [element for element in path.elements if not isinstance(element, Core)]
    title = netlist.written.edges[written[-1].id].circuit.title_words
    fittings = [element for element in written if isinstance(element, Fitting)]
    if not path.coils and not any(map(_limits_current, fittings)):
        yield "error", "KS2", f"{title.en} has a path without a load, which would blow its fuse; rewire it"
    if path.source.kind != "inductor" and not any(fitting.kind == "fuse" for fitting in fittings):
        yield "error", "KS2", f"{title.en} has a path without a fuse; rewire it"
    first = written[0]
    is_mains = path.source.kind == "ac" and path.source.volts > RAIL_AC_VOLTS
    if is_mains and not (isinstance(first, Fitting) and first.kind == "transformer"):
        yield "error", "EL4", f"the mains reach {title.en} without a transformer; rewire it"
    volts = path.source.volts
    for element in written:
        if isinstance(element, Fitting) and element.volts is not None:
            volts = element.volts
        elif isinstance(element, Contact) and volts > CONTROL_VOLTS:
            yield from _high_voltage(netlist.parts[element.part], element, path.source, volts)
    for part_id, count in Counter(c.part for c in written if isinstance(c, Contact) and c.use).items():
        if count > 1 and _in_series(path, part_id):
            message = Words(
                f"{title.nl} heeft twee contacten van {netlist.parts[part_id].label} in serie; "
                "zet de rijwegen ervan op verschillende knoppen",
                f"{title.en} has two contacts of {part_id} in series; pin its routes apart",
            )
            yield "warning", "CT4", message


def _limits_current(fitting: Fitting) -> bool:
    return fitting.kind == "capacitor" or (fitting.kind != "fuse" and fitting.value > 0)


def _high_voltage(part: Part, contact: Contact, source: Pole, volts: float) -> Iterator[Remark]:
    if part.kind in ("knob", "point knob") and source.kind == "ac" and volts >= RAIL_AC_VOLTS:
        yield "error", "EL5", f"{contact.id} is a knob contact on {RAIL_AC_VOLTS} V AC; add a relay"
    is_light = part.kind in ("relay", "motorrelais") and part.type != POWER_RELAY.type
    if is_light and source.kind == "battery":
        yield "error", "SP2", f"{contact.id} is a relay contact on {volts:g} V; use 34 V"


def _in_series(path: CurrentPath, knob: str) -> bool:
    """Along a chain as drawn, up to its coil: a contact in the return wire is the exception (EL3)."""
    count = 0
    for element in path.elements:
        if element in path.backwards:
            return False
        if isinstance(element, Coil):
            break
        count += isinstance(element, Contact) and element.part == knob
    return count > 1


def _fuses(netlist: Netlist, paths: Sequence[CurrentPath]) -> Iterator[Remark]:
    """Each load alone must stay under its fuse, which rides out a motor's starting current."""
    amps = {reading.coil: reading.amps for reading in netlist.readings}
    for path in paths:
        drawn = max((amps.get(coil.id, 0) for coil in path.coils if coil.winding != MOTOR), default=0)
        for fuse in path.elements:
            if isinstance(fuse, Fitting) and fuse.kind == "fuse" and drawn > fuse.value:
                said = f"fuse {fuse.label} of {fuse.value:g} A carries {drawn:.1f} A"
                yield "error", "KS2", f"{said}; add resistance"


def _venster_contacts(design: Design, netlist: Netlist) -> Iterator[Remark]:
    elements = (edge.element for edge in netlist.written.edges.values())
    for part_id, count in Counter(e.part for e in elements if isinstance(e, Contact)).items():
        part = netlist.parts[part_id]
        if part.venster and design.instrument.named[part.venster].current == "dc":
            usual, most = _VENSTER_CONTACTS[part.kind]
            kind = "ankercontact" if part.kind == "venster" else part.kind
            said = Words(
                f"{part.venster} heeft {count} {kind}en, en een gelijkstroomvenster gewoonlijk {usual}",
                f"{part.venster} has {count} {kind}en, and a gelijkstroomvenster usually takes {usual}",
            )
            if count > most:
                cure = Words(
                    f" en hoogstens {most}; breng voor de overige een herhalingsrelais aan",
                    f" and at most {most}; fit a repeater relay for the others",
                )
                yield "warning", "GV5", said + cure
            elif count > usual:
                yield (
                    "note",
                    "GV5",
                    said + Words("; bestel de bijzondere uitvoering", "; order the special build"),
                )


def _venster_paths(design: Design, paths: Sequence[CurrentPath]) -> Iterator[Remark]:
    for name in (venster.name for venster in design.instrument.vensters if venster.current == "dc"):
        own, werk = names.venster(name), names.werkcontact(name)
        for path in paths:
            closed_while = set(path.needs.get(werk, ()))
            if closed_while != {Push.RELEASED} and any(coil.part == own for coil in path.coils):
                yield "error", "GV6", f"the coil of {name} is fed without its own werkcontact; add one"
            if path.source.kind == "inductor" and closed_while == {Push.PRESSED} and own not in path.needs:
                yield "error", "GV6", f"inductor current passes {name} without an ankercontact; add one"
