"""The wires to take out and to put in. A wire of the old wire list stays if both its ends stay on one net."""

from typing import NamedTuple

from stelknop.draw.circuits.paint import End
from stelknop.publish.diff.pairing import Pairing, net_pairs
from stelknop.publish.lists.wires import Wire, nets, wires


class Rewiring(NamedTuple):
    """`left` holds the old ends that leave their net, and `joined` the new ends that come to theirs."""

    removed: list[Wire]
    added: list[Wire]
    left: set[End]
    joined: set[End]


def rewire(pairing: Pairing) -> Rewiring:
    new_nets = nets(pairing.new.netlist)
    net_of = {end: net for net, ends in new_nets.items() for end in ends}
    groups: dict[End | str, End | str] = {}  # what the wires that stay still join; a pole is its name

    def group(of: End | str) -> End | str:
        while of in groups:
            of = groups[of]
        return of

    def later(end: End) -> End:
        return pairing.elements.get(end[0], ""), end[1]

    removed = []
    for wire in wires(pairing.old.netlist):
        start, end = later(wire.start), later(wire.end) if wire.end else pairing.poles.get(wire.net, "")
        if start in net_of and net_of[start] == (end if isinstance(end, str) else net_of.get(end)):
            groups[group(start)] = group(end)
        else:
            removed.append(wire)
    added = []
    for wire in wires(pairing.new.netlist):
        if (one := group(wire.start)) != (other := group(wire.end or wire.net)):
            groups[one] = other
            added.append(wire)
    old, new = pairing.old.drawn, pairing.new.drawn
    same = net_pairs(((old[a], new[b]) for a, b in pairing.elements.items()), pairing.poles)
    old_ends = {end: same.get(net) for net, ends in nets(pairing.old.netlist).items() for end in ends}
    staying = {end for end, net in old_ends.items() if net and net == net_of.get(later(end))}
    return Rewiring(removed, added, old_ends.keys() - staying, net_of.keys() - set(map(later, staying)))
