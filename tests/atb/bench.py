"""Small stations with ATB, and ways to rewire and work them."""

from dataclasses import replace
from functools import cache

import yaml

import stelknop
from draw.reading import STATIONS
from generate import text
from stelknop.circuits.netlist import Contact, Fitting
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.simulator import cab
from stelknop.verify.simulator.script import Session


@cache
def example(name):
    return stelknop.load(STATIONS / f"{name}.yaml")


def source(name):
    return yaml.load((STATIONS / f"{name}.yaml").read_text(encoding="utf-8"), yaml.BaseLoader)


def designed(station):
    return stelknop.loads(text(station))


def signal(name, km, facing="right", kind="block"):
    return {"signal": name, "km": km, "facing": facing, "kind": kind}


def joint(km, section, **keys):
    return {"joint": f"L{section}", "km": km, "section": section, **keys}


def open_line(*elements, end=6.0, both=False, block="automatic", speed=120, sidings=(), **keys):
    """One track from line A at km 0 to line B. `sidings` has the name and km of each hand point."""
    ends = ({"line": "A", "km": 0.0}, {"line": "B", "km": end})
    if not both:
        ends = (ends[0] | {"traffic": "in"}, ends[1] | {"traffic": "out"})
    points = [{"point": name, "km": km, "worked": "hand"} for name, km in sidings]
    tracks = {"1": [ends[0], *sorted([*elements, *points], key=lambda element: element["km"]), ends[1]]}
    tracks |= {f"z{name}": [{"branch": name}, {"buffer": f"J{name}", "km": km + 0.1}] for name, km in sidings}
    lines = {name: {"block": block, "speed": speed} for name in "AB"}
    return designed(
        {"format": 1, "station": "Proef", "atb": "inbouw", "lines": lines, "tracks": tracks} | keys
    )


def said(station, rule):
    return [f"{finding.severity}: {finding.message}" for finding in station.findings if finding.rule == rule]


def wire_for(id):
    return Fitting(id=id, kind="resistor", label="", value=0)


def contact(id, part, closed):
    return Contact(id=id, part=part, closed=frozenset({closed}))


def rewired(station, changes):
    """`changes` gives the chain that replaces each of these elements."""
    assert set(changes) <= set(station.netlist.edges)
    return replace(station, netlist=station.netlist.rewired(lambda e: changes.get(e.id, (e,))))


def bridged(station, *ids):
    return rewired(station, {id: (wire_for(id),) for id in ids})


def machine(station):
    return assemble(station.design, station.netlist)


def work(station, script):
    """Runs the commands, which semicolons part. Returns the session, and the harm that came of them."""
    session, harm = Session(machine(station)), []
    for line in script.split(";"):
        reply = session.run(line)
        assert reply.status in ("done", "unsafe"), (line, reply.message)
        harm += [reply.message] * (reply.status == "unsafe")
    return session, "; ".join(harm)


def safely(station, script):
    session, harm = work(station, script)
    assert harm == ""
    return session


def ridden(session, name, *, line=False):
    """The section, code and speed along a ride, and how it ends."""
    plan, log = session.sim.machine.design.atb, cab.Recorder(session.sim)
    end = cab.ride(session.sim, plan, cab.entries(plan, lines=line)[name])
    return [f"{reading.section} {reading.code} {reading.speed}" for reading in log.readings()], end
