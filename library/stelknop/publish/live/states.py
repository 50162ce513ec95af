"""The state of each part in words, for the page's list of what is not at rest."""

from collections.abc import Iterator

from stelknop.circuits.identity import Role
from stelknop.draw.canvas.style import Style
from stelknop.publish.live.export import Export

_DUTCH = {
    "up": "op",
    "down": "af",
    "back": "in rust",
    "over": "omgelopen",
    "danger": "onveilig",
    "clear": "vrij",
    "occupied": "bezet",
    "free": "vrij",
    "blocked": "geblokt",
    "released": "los",
    "pressed": "gedrukt",
    "normal": "normaal",
    "reverse": "omgelegd",
    "moving": "loopt om",
    "out": "uit",
    "closed": "gesloten",
}
_DUTCH_FOR_A_ROLE = {
    (Role.ARM, "clear"): "veilig",
    (Role.BLOKKNOP, "up"): "los",
    (Role.BLOKKNOP, "down"): "gedrukt",
}


def states(export: Export, style: Style) -> Iterator[tuple[str, list[tuple[str, int]]]]:
    """Yields the name of each part, with a word and a condition for each of its states.

    Knobs are left out, because the frame shows how they stand.
    """
    machine = export.machine
    for part in machine.netlist.parts.values():
        if part.id in machine.shows and part.role is not Role.KNOB:
            words = [
                (style.say(_dutch(part.role, word), word), export.term(holds))
                for word, holds in machine.shows[part.id].items()
            ]
            yield style.speak(part.title_words), words


def _dutch(role: Role, word: str) -> str:
    return _DUTCH_FOR_A_ROLE.get((role, word)) or _DUTCH.get(word, word)
