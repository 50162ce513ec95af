"""A test bench: the examples with other builds, their circuits changed by hand, and scenarios to play."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
import yaml

import stelknop
from stelknop.circuits.checks import check_netlist
from stelknop.circuits.flow import Apart, find_paths
from stelknop.circuits.netlist import Contact, Fitting, Node

STATIONS = Path(__file__).parents[1] / "stations"
OUTSIDE = STATIONS.parents[1] / "shared" / "outside"
EXAMPLES = {path.stem: path for path in sorted(STATIONS.rglob("*.yaml"))}


def source(name, *edits):
    """What an example's file holds, after each pair of edits has replaced some of its text."""
    text = EXAMPLES[name].read_text(encoding="utf-8") if name in EXAMPLES else name
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return yaml.load(text, yaml.BaseLoader)


def station(name, *edits, **keys):
    """An example, or the text of a station. The keys replace its own; a mapping is merged with its own."""
    data = source(name, *edits)
    for key, value in keys.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    return _designed(json.dumps(data))


@cache
def _designed(text):
    return stelknop.loads(text)


def errors(name, *edits, **keys):
    """The messages of the errors for which a station is refused, by rule."""
    with pytest.raises(stelknop.StationError) as caught:
        station(name, *edits, **keys)
    return {finding.rule: finding.message for finding in caught.value.findings if finding.severity == "error"}


def warnings(of, rule):
    return [f.message for f in of.findings if f.rule == rule and f.severity == "warning"]


def play(of, script):
    """Plays a scenario on a station, or goes on with a session. Each line must be done, and be safe.

    A line that ends in `=> words` must be refused with those words, and one in `!! words` must do that harm.
    """
    session = of.simulate() if isinstance(of, stelknop.Interlocking) else of
    for line in script.splitlines():
        mark = next((mark for mark in ("=>", "!!") if mark in line), "\n")
        command, _, words = line.partition(mark)
        reply = session.run(command)
        status = {"=>": "refused", "!!": "unsafe"}.get(mark, "done")
        assert reply.status == status and words.strip() in reply.message, f"{line.strip()}: {reply}"
    return session


def rewired(of, changes):
    """The station with each element of these ids replaced by what its function makes of it."""
    assert set(changes) <= set(of.netlist.edges)
    netlist = of.netlist.rewired(lambda element: changes.get(element.id, lambda same: (same,))(element))
    return replace(of, netlist=netlist)


def left_out(of, *ids):
    """The station with a wire in place of these elements."""
    return rewired(of, dict.fromkeys(ids, lambda element: ()))


def shorted(of, *parts):
    """The station with a short in the cable between the coils of these parts."""
    return rewired(of, {coil(of, part).id: lambda element: (Node("sluiting"), element) for part in parts})


def coil(of, part):
    (found,) = {coil for path in paths(of, part) for coil in path.coils if coil.part == part}
    return found


def all_paths(of):
    return find_paths(of.netlist, Apart(of.design.frame, of.design.frame.nokken))


def paths(of, part):
    """The ways to a part's coils along the chains as they are drawn, with no seal broken."""

    def as_drawn(path):
        if contacts(path, "noodknop"):
            return False
        edges = [of.netlist.edges[element.id] for element in path.elements]
        return [edge.a for edge in edges] == [path.source.name, *(edge.b for edge in edges[:-1])]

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
        if v.line == line and not v.post
    }


def coupled(of, button):
    """The vensters that go down with a blokknop."""
    return next(set(b.vensters) for b in of.design.instrument.buttons if b.name == button)


def accepted(line):
    """The lines of a scenario that bring a train to the home signal, under Blokstelsel III."""
    return f'work "Ontbl. {line}"\nsend train from {line}\nwork "Blok in {line}"\n'


def offered(line):
    """The same under Blokstelsel A."""
    return f'work "Enkelspoor {line}"\nsend train from {line}\nwork "Blok in {line}"\n'


def worked(route, *, lever=False, between=""):
    """The lines that take a train over a route and put the frame back."""
    signal = route.partition("-")[0]
    pull, put_back = (f"pull {signal}", f"replace {signal}") if lever else ("", "")
    steps = f"lay {route}", f"turn {route} to 90", between, pull, f"run train {signal}", put_back
    return "\n".join(steps) + f"\nturn {route} to 0\n"
