"""Why a command is refused."""

from stelknop.circuits.elements import Contact, Element
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import Role
from stelknop.circuits.sites import SiteKind
from stelknop.verify.logic.commands import Command
from stelknop.verify.logic.events import Event, Need
from stelknop.verify.machine.faults import Failure, Fault
from stelknop.verify.machine.machine import Machine
from stelknop.words import NO_WORDS, Words

# An open contact of something that the operator holds makes a path a poor explanation.
_WEIGHT_OF_A_CONTROL = 10


class Refused(Exception):
    """The apparatus, or the world, does not allow a command.

    `words` says why. If something can be done about it, `event` is what could not happen in `state`.
    """

    def __init__(self, words: Words, event: Event | None = None, state: int = 0) -> None:
        super().__init__(words.en)
        self.words = words
        self.event = event
        self.state = state


class Restless(Refused):
    """The relays never come to rest."""

    def __init__(self, part: str) -> None:
        super().__init__(
            Words(
                f"de relais komen nooit tot rust: {part} blijft bewegen",
                f"the relays never settle: {part} keeps moving",
            )
        )


def refusal(machine: Machine, state: int, command: Command) -> Refused:
    """Returns the reasons of the variant that comes nearest, by how many of its first needs are met."""
    best: list[Need] = []
    refused = None
    nearest = (-1, 0)
    for event in machine.commands.get(command, ()):
        unmet = [need for need in event.needs if not need.assumed and not need.holds.holds(state)]
        if unmet and unmet[0].why:
            closeness = event.needs.index(unmet[0]), -len(unmet)
            if closeness > nearest:
                best = [need for need in unmet if need.why]
                nearest = closeness
                is_done_already = event.after(state) == state
                refused = None if is_done_already else event
    reasons = (need.why + (why_dead(machine, state, need.coil) if need.coil else NO_WORDS) for need in best)
    return Refused(
        Words.alike("; ").join(reasons) or Words("niets drijft het aan", "nothing drives it"), refused, state
    )


def weight(machine: Machine, element: Element) -> int:
    """Returns how much it counts against a path that this element is open.

    A neighbour's blokknop and werkcontacten count for nothing, because he holds them down while he cranks.
    """
    if not isinstance(element, Contact):
        return 1
    part = machine.netlist.parts[element.part]
    if part.role in (Role.BLOKKNOP, Role.WERKCONTACT) and part.site.kind is SiteKind.NEIGHBOUR:
        return 0
    return _WEIGHT_OF_A_CONTROL if part.kind in ("knob", "button", "werkcontact") else 1


def open_elements(machine: Machine, state: int, part: str) -> list[Element]:
    """Returns what is open on the path to this part's coil that is nearest to conducting."""

    def open_on(path: CurrentPath) -> list[Element]:
        elements = (machine.netlist.edges[element.id].element for element in path.elements)
        return [e for e in elements if weight(machine, e) and not machine.conducts[e.id].holds(state)]

    ways = [open_on(path) for path in machine.paths if any(coil.part == part for coil in path.coils)]
    return min(ways, key=lambda way: sum(weight(machine, element) for element in way), default=[])


def why_dead(machine: Machine, state: int, part: str) -> Words:
    """Returns the end of a sentence that says why a part has no current."""
    elements = open_elements(machine, state, part)
    if not elements:
        return Words(f", en {part} reageert niet op zijn spoel", f", and {part} does not answer its coil")
    title = machine.netlist.edges[elements[0].id].circuit.title_words
    each = (
        Words(f"{element.id} gebroken is", f"{element.id} is broken")
        if Fault(Failure.BROKEN, element.id) in machine.faults
        else Words(f"{element.id} open is", f"{element.id} is open")
        for element in elements
    )
    opening = Words(f", omdat in stroomloop '{title.nl}' ", f", because in circuit '{title.en}' ")
    return opening + Words(" en ", " and ").join(each)
