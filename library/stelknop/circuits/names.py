"""The ids of the parts. Their printed forms stand in scripts and pins, so a release fixes them."""

from stelknop.circuits.identity import PartId, Role
from stelknop.design.instrument import Consent
from stelknop.design.knobs import lock_name
from stelknop.design.model import Detector, Knob, RelaySet, Unit
from stelknop.station.elements import Position
from stelknop.station.posts import PostName, part_name


def knob(of: Knob) -> PartId:
    return PartId(f"knob {of.address}", Role.KNOB, of.name)


def blades(point: str) -> PartId:
    return PartId(f"point {point}", Role.BLADES, point)


def arm(name: str) -> PartId:
    return PartId(f"arm {name}", Role.ARM, name)


def motor(steller: str) -> PartId:
    return PartId(f"motor {steller}", Role.MOTOR, steller)


def controlemagneet(unit: str) -> PartId:
    return PartId(f"controlemagneet {unit}", Role.CONTROLEMAGNEET, unit)


def wisselknopsper(unit: str) -> PartId:
    return PartId(f"wisselknopspermagneet {unit}", Role.WISSELKNOPSPER, unit)


def voetcontact(unit: str) -> PartId:
    return PartId(f"voetcontact {unit}", Role.VOETCONTACT, unit)


def wekkerrelais(supply: str) -> PartId:
    return PartId(f"wekkerrelais {supply}", Role.WEKKERRELAIS, supply)


def koppelstroommagneet(of: Knob) -> PartId:
    return PartId(f"koppelstroommagneet {of.address}", Role.KOPPELSTROOMMAGNEET, of.name)


def spermagneet(of: Knob) -> PartId:
    return PartId(f"spermagneet {of.address}", Role.SPERMAGNEET, of.name)


def veiligmelding(of: Knob) -> PartId:
    return PartId(f"veiligmelding {of.address}", Role.VEILIGMELDING, of.name)


def noodknop(of: Knob) -> PartId:
    return PartId(f"noodknop {of.address}", Role.NOODKNOP, of.name)


def relay(number: int, of: RelaySet) -> PartId:
    return PartId(f"R{number} {of.name}", Role.RAIL_RELAY, of.name)


def switching_relay(route: str) -> PartId:
    return PartId(f"inschakelrelais {route}", Role.SWITCHING_RELAY, route)


def block_relay(route: str) -> PartId:
    return PartId(f"blokrelais {route}", Role.BLOCK_RELAY, route)


def krukjesper(route: str, of: Knob) -> PartId:
    """Returns the magnet that lets this krukje or knob leave 0° for the route."""
    return PartId(f"{'krukjesper' if of.mechanical else 'knopsper'} {route}", Role.KRUKJESPER, route)


def seinsper(route: str) -> PartId:
    return PartId(f"seinsper {route}", Role.SEINSPER, route)


def part_relay(post: PostName, route: str) -> PartId:
    """Returns the relay that reports that this post has its part of the route set."""
    return PartId(f"meldrelais {part_name(post, route)}", Role.PART_RELAY, route)


def once_relay(of: Consent) -> PartId:
    return PartId(f"eenmaalrelais {of.receiving}", Role.ONCE_RELAY, of.receiving)


def boomsper(barrier: str) -> PartId:
    return PartId(f"boomsper {barrier}", Role.BOOMSPER, barrier)


def detector(of: Detector) -> PartId:
    return PartId(of.part, Role.DETECTOR, of.name)


def track_relay(of: Detector) -> PartId:
    return PartId(f"{of.kind} relay {of.name}", Role.TRACK_RELAY, of.name)


def distant_relay(signal: str) -> PartId:
    return PartId(f"voorseinrelais {signal}", Role.DISTANT_RELAY, signal)


def lock(unit: Unit, position: Position) -> PartId:
    return PartId(f"{unit.lock} {lock_name(unit, position)}", Role.LOCK, unit.name)


def lock_button(unit: Unit, position: Position) -> PartId:
    return PartId(f"button {lock(unit, position)}", Role.LOCK_BUTTON, unit.name)


def lock_magnet(unit: Unit, position: Position) -> PartId:
    """Returns the part that must be up before the key can be taken or the grendel drawn."""
    role = Role.KEY_RELAY if unit.lock == "key" else Role.GRENDEL_MAGNET
    return PartId(f"magnet {lock(unit, position)}", role, unit.name)


def grendel_relay(unit: Unit, position: Position) -> PartId:
    return PartId(f"relay {lock(unit, position)}", Role.GRENDEL_RELAY, unit.name)


def barrier(name: str) -> PartId:
    return PartId(f"barrier {name}", Role.BARRIER, name)


def barrier_relay(name: str) -> PartId:
    return PartId(f"barrier relay {name}", Role.BARRIER_RELAY, name)


def venster(name: str) -> PartId:
    return PartId(f"venster {name}", Role.VENSTER, name)


def werkcontact(name: str) -> PartId:
    return PartId(f"werkcontact {name}", Role.WERKCONTACT, name)


def afzetcontact(name: str) -> PartId:
    return PartId(f"afzetcontact {name}", Role.AFZETCONTACT, name)


def blokknop(name: str) -> PartId:
    return PartId(f"blokknop {name}", Role.BLOKKNOP, name)


def repeater(part: PartId, number: int) -> PartId:
    return PartId(f"repeater {part} no. {number}", Role.REPEATER, part)


def inductor(post: PostName, neighbour: str | None) -> str:
    """Returns the name of the pole of a post's own inductor, or of that of the next post on a line."""
    return f"inductor buurpost {neighbour}" if neighbour else f"inductor post {post}"
