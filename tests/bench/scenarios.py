"""Works a station in the simulator."""

import stelknop
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.simulator import cab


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


def machine(station):
    return assemble(station.design, station.netlist)


def work(station, script):
    """Runs the commands, which semicolons part. Returns the session, and the harm that came of them."""
    session, harm = station.simulate(), []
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
    sim = session.sim
    log = cab.Recorder(sim)
    end = cab.ride(sim, cab.starts(sim.machine, lines=line)[name])
    return [f"{reading.section} {reading.code} {reading.speed}" for reading in log.readings()], end
