"""The terminal strips of each place, with what is wired to every terminal."""

from collections.abc import Iterator, Mapping

from stelknop.circuits.cables import Cable, Core
from stelknop.circuits.elements import Rail
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site, SiteKind
from stelknop.draw.cables.plan import make_of, strip_anchor
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Row, Table
from stelknop.draw.circuits.labels import Label, core_numbers
from stelknop.draw.circuits.paint import End
from stelknop.publish.lists.materials import sheet_of
from stelknop.publish.lists.wires import Wire, ends_of, of_net, terminal

_LARGE = (SiteKind.POST, SiteKind.CABINET, SiteKind.NEIGHBOUR)  # too many wires to repeat the wire list


def terminal_tables(netlist: Netlist, labels: Mapping[str, Label], style: Style) -> Iterator[Table]:
    """Yields a table for each place: the posts first, and then the others from left to right."""
    say = style.say
    wired, local = _wired_to(netlist, labels, style)
    cores: dict[Cable, list[Core]] = {cable: [] for cable in netlist.installation.cables}
    for core in netlist.installation.cores.values():
        cores[core.cable].append(core)
    rows: dict[Site, list[Row]] = {}
    for cable, ours in cores.items():
        for here, there in (cable.hop, cable.hop[::-1]):
            spare = f"{cable.used + 1}–{cable.cores}" if cable.cores > cable.used + 1 else str(cable.cores)
            strip = rows.setdefault(here, [])
            heading = f"{cable.name} {say('naar', 'to')} {style.speak(there.words)}: {make_of(cable, style)}"
            strip.append((f"{heading}; {say('reserve', 'spare')} {spare}",))
            for core in ours:
                ends = "; ".join(wired[core.id, int(core.end == here)])
                strip.append((core_numbers(core), ends, sheet_of(netlist.edges[core.id])))
    for site, wires in local.items():
        rows.setdefault(site, []).append((say("Overige draden ter plaatse", "Other wires in this place"),))
        rows[site] += (
            (*ends_of(wire, netlist, labels, style.lang), sheet_of(netlist.edges[wire.last[0]]))
            for wire in wires
        )
    head = (say("Klem", "Terminal"), say("Verbonden met", "Wired to"), say("Blad", "Sheet"))
    note = say(
        "Klemmen met een reeks nummers zijn doorverbonden. MS3: als in het normaalschema. De "
        "overige draden in een post of kast staan in de dradenlijst.",
        "Terminals with a span of numbers are strapped together. MS3: as in the standard circuit. The "
        "other wires in a post or a cabinet are in the wire list.",
    )
    for number, site in enumerate(sorted(rows, key=lambda site: (site.via is not None, site.x, site.name))):
        title = f"{say('Klemmen', 'Terminals')}: {style.speak(site.words)}"
        anchors = {0: strip_anchor(site)}
        yield Table(title, head, rows[site], "" if number else note, size=SMALL, anchors=anchors, narrow=True)


def _wired_to(
    netlist: Netlist, labels: Mapping[str, Label], style: Style
) -> tuple[dict[End, list[str]], dict[Site, list[Wire]]]:
    """Returns the other ends of the wires at each end of a core, and the other wires of each small place.

    They are the wires of the wire list.
    """
    installation = netlist.installation
    found: dict[End, list[str]] = {(id, number): [] for id in installation.cores for number in (0, 1)}
    local: dict[Site, list[Wire]] = {}
    for net, ends in installation.terminals.items():
        if isinstance(netlist.written.nodes.get(net), Rail):
            continue
        for wire in of_net(net, ends, net in netlist.poles):
            for one, other in ((wire.start, wire.end), (wire.end, wire.start)):
                if one in found:
                    found[one].append(
                        terminal(other, netlist, labels, style.lang, placed=False)
                        if other
                        else style.speak(installation.names[net])
                    )
            if wire.start not in found and wire.end not in found:
                site = installation.sites[wire.start[0]]
                if site.kind not in _LARGE:
                    local.setdefault(site, []).append(wire)
    return found, local
