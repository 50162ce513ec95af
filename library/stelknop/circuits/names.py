"""The ids of the parts, as scripts, the machine and the circuits all spell them."""

from stelknop.design.knobs import lock_name
from stelknop.design.model import Design, Detector, Knob, RelaySet, Unit
from stelknop.station.elements import Position


def knob(of: Knob) -> str:
    return f"knob {of.field}"


def blades(point: str) -> str:
    return f"point {point}"


def arm(name: str) -> str:
    return f"arm {name}"


def motor(steller: str) -> str:
    return f"motor {steller}"


def controlemagneet(unit: str) -> str:
    return f"controlemagneet {unit}"


def wisselknopsper(unit: str) -> str:
    return f"wisselknopspermagneet {unit}"


def koppelstroommagneet(of: Knob) -> str:
    return f"koppelstroommagneet {of.field}"


def spermagneet(of: Knob) -> str:
    return f"spermagneet {of.field}"


def veiligmelding(of: Knob) -> str:
    return f"veiligmelding {of.field}"


def noodknop(of: Knob) -> str:
    return f"noodknop {of.field}"


def relay(number: int, of: RelaySet) -> str:
    return f"R{number} {of.name}"


def switching_relay(route: str) -> str:
    return f"inschakelrelais {route}"


def track_relay(of: Detector) -> str:
    return f"{of.kind} relay {of.name}"


def distant_relay(signal: str) -> str:
    return f"voorseinrelais {signal}"


def lock(unit: Unit, position: Position) -> str:
    return f"{unit.lock} {lock_name(unit, position)}"


def lock_button(of: str) -> str:
    return f"button {of}"


def lock_magnet(of: str) -> str:
    return f"magnet {of}"


def lock_relay(of: str) -> str:
    return f"relay {of}"


def barrier(name: str) -> str:
    return f"barrier {name}"


def barrier_relay(name: str) -> str:
    return f"barrier relay {name}"


def venster(name: str) -> str:
    return f"venster {name}"


def werkcontact(name: str) -> str:
    return f"werkcontact {name}"


def afzetcontact(name: str) -> str:
    return f"afzetcontact {name}"


def blokknop(name: str) -> str:
    return f"blokknop {name}"


def inductor(design: Design, post: str | None) -> str:
    return f"inductor buurpost {post}" if post else f"inductor post {design.station.post.name}"


def repeater(part: str, number: int) -> str:
    return f"repeater {part} no. {number}"


def repeated(part: str) -> str | None:
    """The part that this one is a repeater of."""
    return part.removeprefix("repeater ").rpartition(" no. ")[0] if part.startswith("repeater ") else None
