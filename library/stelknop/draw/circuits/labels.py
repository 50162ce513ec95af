"""What each element is called on sheets and in lists. Numbers that the netlist lacks are convention."""

from collections import Counter
from typing import NamedTuple

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import SEALED, Axles, Coil, Contact, Fitting, Part
from stelknop.circuits.identity import PartId
from stelknop.circuits.netlist import Netlist
from stelknop.draw.canvas.style import Style
from stelknop.words import Language, Words

FITTING_NAMES = {
    "fuse": ("zekering", "fuse"),
    "resistor": ("weerstand", "resistor"),
    "lamp": ("lamp", "lamp"),
    "wekker": ("wekker", "bell"),
    "rectifier": ("gelijkrichter", "rectifier"),
    "transformer": ("transformator", "transformer"),
    "winding": ("lokale wikkeling", "local winding"),
    "rail": ("geïsoleerde spoorstaaf", "insulated rail"),
    "return rail": ("de andere spoorstaaf", "the other rail"),
    "converter": ("omvormer", "converter"),
    "capacitor": ("condensator", "capacitor"),
    "choke": ("spoel van een balansimpedantie", "coil of a balansimpedantie"),
    "suppressor": ("suppressor (RC)", "suppressor (RC)"),
    "diode": ("gelijkrichter over een CR-spoel", "rectifier across a CR coil"),
    "connection": ("railaansluiting", "rail connection"),
    "luskabel": ("luskabel", "luskabel"),
}
_LETTERS = {
    "resistor": "W",
    "rectifier": "G",
    "transformer": "T",
    "wekker": "WK",
    "capacitor": "CD",
    "choke": "BI",
    "suppressor": "RC",
    "diode": "D",
    "connection": "RA",
}
OF_A_RAIL = {"rail": Words("staaf 1", "rail 1"), "return rail": Words("staaf 2", "rail 2")}
_PREFIXES: dict[str, Words | str] = {
    "arm": "arm ",
    "motor": "mot. ",
    "track": Words("isol. ", "ins. "),
    "blades": Words("wl. ", "pt. "),
}

_STATES = {
    "point knob": (("normaal", "normal"), ("om", "reverse")),
    "blades": (("normaal", "normal"), ("om", "reverse"), ("tussen", "between")),
    "arm": (("onveilig", "danger"), ("veilig", "clear")),
    "motor": (("terug", "back"), ("om", "over")),
    "track": (("vrij", "clear"), ("bezet", "occupied")),
    "button": (("rust", "at rest"), ("gedrukt", "pressed")),
    "lock": (("in", "in"), ("uit", "out")),
    "barrier": (("open", "open"), ("dicht", "down")),
    "venster": (("vrij", "free"), ("geblokt", "blocked")),
    "werkcontact": (("rust", "at rest"), ("gedrukt", "pressed")),
    "afzetcontact": (("vrij", "free"), ("geblokt", "blocked")),
    "transmitter": (("pauze", "gap"), ("puls", "pulse")),
}
_ARMATURE = (("af", "down"), ("op", "up"))
_CHANGING_OVER = ("werkcontact", "arm", "button", "point knob")
_SERIES = {"werkcontact": "w", "afzetcontact": "z", "venster": "a"}


class Label(NamedTuple):
    """A device, and the contact, winding or cores of it that are meant."""

    device: str
    place: str = ""
    first_terminal: int = 0  # where `place` names both terminals of a contact

    def __str__(self) -> str:
        between = " " if self.place.startswith("(") else " · "
        return between.join(filter(None, (self.device, self.place)))


def labels(netlist: Netlist, language: Language = "nl") -> dict[str, Label]:
    """By element id. Those on the sheets are counted first."""
    counts: Counter[object] = Counter()
    made, numbers, halves = {}, dict[str, int](), _change_overs(netlist)

    def take(series: object) -> int:
        counts[series] += 1
        return counts[series]

    def device(part: PartId) -> str:
        return device_words(netlist.parts[part]).spoken(language)

    for edge in sorted(netlist.edges.values(), key=lambda edge: not edge.circuit.drawn):
        match element := edge.element:
            case Core():
                label = Label(element.cable.name, f"({core_numbers(element)})")
            case Axles(part=part):
                label = Label(device(part), Words("assen", "axles").spoken(language))
            case Fitting(part=PartId() as part, kind=kind):
                label = Label(device(part), OF_A_RAIL.get(kind, element.label_words).spoken(language))
            case Fitting(kind="fuse" | "lamp" as kind):
                label = Label(f"{'Z' if kind == 'fuse' else 'L'} {element.label_words.spoken(language)}")
            case Fitting(kind="converter" | "rectifier" | "luskabel", label_words=name) if name:
                label = Label(name.spoken(language))
            case Fitting(kind=kind):
                label = Label(f"{_LETTERS.get(kind, 'X')}{take(kind)}")
            case Coil(part=part):
                label = Label(device(part), f"s{take(('coil', part))}")
            case Contact(part=part, number=None):
                series = _SERIES.get(netlist.parts[part].kind, "c")
                other = halves.get(element.id)
                count = numbers[element.id] = numbers.get(other or "") or take(("contact", part))
                half = ("v" if netlist.parts[part].rest in element.closed else "m") if other else ""
                label = Label(device(part), f"{series}{count}{half}")
            case Contact(part=part, number=int(number)):
                pair = f"/{number + 1}" if netlist.numbers_are_terminals(part) else ""
                label = Label(device(part), f"{number}{pair}", number if pair else 0)
        made[element.id] = label
    return made


def _change_overs(netlist: Netlist) -> dict[str, str]:
    """Pairs a make and a break contact of one part that share a terminal. Each id leads to the other."""
    halves: dict[str, str] = {}
    single: dict[tuple[str, str], Contact] = {}
    for id, (element, a, b, _) in netlist.edges.items():
        if isinstance(element, Contact) and netlist.parts[element.part].kind in _CHANGING_OVER:
            for net in (a, b) if len(element.closed) == 1 else ():
                other = single.setdefault((element.part, net), element)
                if (
                    other.closed != element.closed
                    and not {id, other.id} & halves.keys()
                    and net not in netlist.poles
                ):
                    halves[id], halves[other.id] = other.id, id
    return halves


def core_numbers(core: Core) -> str:
    """Returns the number of a core, or the span of those that lie side by side."""
    first, last = core.numbers[0], core.numbers[-1]
    return str(first) if first == last else f"{first}–{last}"


def device_words(part: Part) -> Words:
    """An arm, its motor and a rail may all bear one name."""
    return _PREFIXES.get(part.kind, "") + part.label_words


def state(part: Part, value: int, style: Style) -> str:
    return style.say(*_STATES.get(part.kind, _ARMATURE)[value])


def note_on(contact: Contact, style: Style) -> str:
    return style.say(SEALED, "sealed") if contact.note == SEALED else contact.note


def closed_when(contact: Contact, part: Part, style: Style) -> str:
    """For a knob the throw and the angles, such as `→ 20–90°`; for another part its state."""
    if part.kind != "knob":
        return "/".join(state(part, value, style) for value in sorted(contact.closed))
    if contact.closed == {0}:
        return "0°"
    left, right = (_span([way * angle for angle in contact.closed if way * angle >= 0]) for way in (-1, 1))
    if left == right:
        return f"←→\xa0{left}"
    if {left, right} == {"0°", "0–90°"}:
        return style.say("0° en {}", "0° and {}").format("←" if right == "0°" else "→").replace(" ", "\xa0")
    return " ".join(
        f"{arrow}\xa0{span}" for arrow, span in (("←", left), ("→", right)) if span not in ("", "0°")
    )


def _span(angles: list[int]) -> str:
    if not angles:
        return ""
    return f"{angles[0]}°" if len(angles) == 1 else f"{min(angles)}–{max(angles)}°"


def rating(element: Coil | Fitting | Core, style: Style) -> str:
    """Its resistance, rated current or cross-section."""
    if isinstance(element, Core):
        area, cores = element.size
        return f"{cores}×" * (cores > 1) + f"{style.number(area)}\xa0mm²"
    if isinstance(element, Coil):
        return f"{style.number(element.ohms)}\xa0Ω"
    if element.rating:
        return style.say(element.rating.replace(".", ","), element.rating)
    if element.kind in ("transformer", "rectifier", "diode", "connection"):
        return element.label
    return f"{style.number(element.value)}\xa0{'A' if element.kind == 'fuse' else 'Ω'}"
