"""Reads a station's circuits, and changes them by hand."""

from dataclasses import replace

from stelknop.circuits.checks import check_netlist
from stelknop.circuits.elements import SEALED, Contact, Fitting, Node
from stelknop.circuits.flow import Apart, find_paths


def rewired(of, changes):
    """The station with each element of these ids replaced by what its function makes of it."""
    assert set(changes) <= set(of.netlist.edges)
    netlist = of.netlist.rewired(lambda element: changes.get(element.id, lambda same: (same,))(element))
    return replace(of, netlist=netlist)


def left_out(of, *ids):
    """The station with a wire in place of these elements."""
    return rewired(of, dict.fromkeys(ids, lambda element: ()))


def replaced(of, chains):
    """The station with the given chain in place of each element of these ids."""
    return rewired(of, {id: lambda element, chain=chain: chain for id, chain in chains.items()})


def wire_for(id):
    return Fitting(id=id, kind="resistor", value=0)


def contact(id, part, closed):
    return Contact(id=id, part=part, closed=frozenset({closed}))


def bridged(station, *ids):
    return replaced(station, {id: (wire_for(id),) for id in ids})


def shorted(of, *parts):
    """The station with a short in the cable between the coils of these parts."""
    return rewired(of, {coil(of, part).id: lambda element: (Node("sluiting"), element) for part in parts})


def coil(of, part):
    (found,) = {coil for path in paths(of, part) for coil in path.coils if coil.part == part}
    return found


def all_paths(of):
    return find_paths(of.netlist, Apart(of.design, of.design.nokken))


def paths(of, part):
    """The ways to a part's coils along the chains as they are drawn, with no seal broken."""

    def as_drawn(path):
        return not any(contact.note == SEALED for contact in contacts(path)) and not path.backwards

    found = [p for p in all_paths(of) if any(coil.part == part for coil in p.coils) and as_drawn(p)]
    assert found, f"nothing feeds {part}"
    return found


def contacts(path, prefix=""):
    """The contacts on a path, of the parts whose ids start like this."""
    return [e for e in path.elements if isinstance(e, Contact) and e.part.startswith(prefix)]


def over(of, part, prefix=""):
    """The parts that have a contact on some path to this one's coil."""
    return {contact.part for path in paths(of, part) for contact in contacts(path, prefix)}


def fittings(path, kind):
    return [e for e in path.elements if isinstance(e, Fitting) and e.kind == kind]


def fuse(of, part):
    (found,) = {fuse for path in paths(of, part) for fuse in fittings(path, "fuse")}
    return found


def angles(contact):
    return sorted({abs(angle) for angle in contact.closed})


def remarks(of):
    """What the checks of a finished netlist say about one that was changed by hand."""
    return {(f.severity, f.rule) for f in check_netlist(of.design, of.netlist, all_paths(of))}


def front(of, line):
    """Our own vensters for a line: the current of each, and its state and colour at rest."""
    return {
        v.name: (v.current, "blocked" if v.blocked else "free", v.colour(v.blocked))
        for v in of.design.instrument.vensters
        if v.line == line and not v.neighbour
    }


def coupled(of, button):
    """The vensters that go down with a blokknop."""
    return next(set(b.vensters) for b in of.design.instrument.buttons if b.name == button)
