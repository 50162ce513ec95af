"""The lettering: Overpass, measured in millimetres. A text's size is the height of its capitals."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reportlab.pdfbase.ttfonts import TTFont

FAMILY = "Overpass"
CAP_HEIGHT = 0.7  # of the em
BOLD = 0.055  # the font file has one usable weight, so bold is an outline of this share of the size
UNKNOWN = "\ufffd"

# The usual characters by their width, in thousandths of the em. Opening the font takes a fifth of the time of
# `stelknop plan`, so that is left until another character turns up. A test compares these with the font.
USUAL_WIDTHS = {
    214: "'", 225: ',.:;·', 235: ' ', 254: 'ijï', 262: 'l', 272: '|', 273: '!', 283: 'I', 333: 'f',
    343: '()', 362: '²', 368: '`', 372: '{}', 373: '1', 376: '[]', 378: 't', 389: 'r', 399: '-',
    403: '"', 409: '°', 434: '”„', 459: '↑', 469: 's', 490: '/\\_', 500: 'c', 505: 'z', 510: '–',
    512: 'v', 514: '?', 517: 'x', 522: '7', 526: 'a', 529: 'y', 531: 'k', 533: '*', 538: 'eéèë', 546: 'J',
    558: 'oöôó', 559: 'L', 560: '‡', 562: 'Fbd', 563: 'ghnqu', 565: 'p', 568: 'µ', 583: 'T', 588: '$',
    597: '69', 599: 'ES', 602: '3', 603: 'X', 611: '8', 612: '2', 616: '●○', 621: '45', 630: 'P',
    641: 'Y', 642: '0', 645: '+<=>^~×−≤≥', 647: 'C', 650: 'Z', 652: 'V', 656: 'B', 660: 'K', 665: 'R',
    677: '&', 679: 'A', 682: 'D', 683: '#', 688: 'G', 689: 'U', 700: 'H', 708: 'N', 715: 'w', 730: 'OQ',
    744: 'Ω', 766: '■', 780: '→←', 804: 'M', 809: '@', 840: 'W', 847: 'm', 870: '%', 941: '…', 945: '↔',
}  # fmt: skip


@cache
def face() -> "TTFont":
    """Returns the upright, regular font, from the package fontpkg-overpass."""
    import fontpkg
    from reportlab.pdfbase.ttfonts import TTFont

    return TTFont(FAMILY, str(fontpkg.path(FAMILY)))


class _Advances(dict[str, float]):
    """The width of each character in thousandths of the em. One that the font lacks has its stand-in's."""

    def __missing__(self, character: str) -> float:
        widths: dict[int, float] = face().face.charWidths
        return widths.get(ord(character), widths[ord(UNKNOWN)])


_ADVANCES = _Advances({each: advance for advance, characters in USUAL_WIDTHS.items() for each in characters})


def clean(text: str) -> str:
    """Returns one line that XML can hold: accents composed, spaces plain, control characters visible."""
    if text.isprintable() and text.isascii():
        return text
    text = unicodedata.normalize("NFC", text.replace("\xa0", " "))
    if text.isprintable():
        return text
    return "".join(map(_visible, text))


def _visible(character: str) -> str:
    if character.isspace():
        return " "
    return character if character.isprintable() else UNKNOWN


def missing(texts: Iterable[str]) -> list[str]:
    """Returns the characters that the font does not have."""
    unusual = set(clean(" ".join(texts))).difference(_ADVANCES)
    return sorted(character for character in unusual if ord(character) not in face().face.charWidths)


@lru_cache(maxsize=1 << 16)
def _length(text: str) -> float:
    """Returns the width of the text at size 1."""
    return sum(map(_ADVANCES.__getitem__, clean(text))) / 1000 / CAP_HEIGHT


def width(text: str, size: float) -> float:
    return _length(text) * size


def widest(texts: Iterable[str], size: float) -> float:
    return max(map(_length, texts), default=0) * size


def wrap(text: str, size: float, room: float) -> list[str]:
    """Returns lines that fit in `room`. It breaks inside a word only when that is longer than a line."""
    room = room / size + 1e-6
    if _length(text) <= room and "\n" not in text:
        return [text]
    lines: list[str] = []
    for paragraph in text.split("\n"):
        if _length(paragraph) <= room:
            lines.append(paragraph)
        else:
            lines += _filled_lines(paragraph, room)
    return lines


def _filled_lines(paragraph: str, room: float) -> list[str]:
    """Returns the paragraph with as many words on each line as fit."""
    space = _length(" ")
    lines = []
    line = ""
    used = 0.0
    for word in (piece for whole in paragraph.split(" ") for piece in _pieces(whole, room)):
        if line and used + space + _length(word) > room:
            lines.append(line)
            line = ""
        if line:
            line = f"{line} {word}"
            used = used + space + _length(word)
        else:
            line = word
            used = _length(word)
    return [*lines, line]


def _pieces(word: str, room: float) -> list[str]:
    """Returns the word, cut into pieces that each fit in `room`."""
    if _length(word) <= room:
        return [word]
    pieces = [""]
    for character in word:
        if pieces[-1] and _length(pieces[-1] + character) > room:
            pieces.append("")
        pieces[-1] += character
    return pieces


def shorten(text: str, size: float, room: float) -> str:
    """Returns the text, cut short with an ellipsis if it is longer than `room`."""
    if width(text, size) <= room + 1e-6:
        return text
    return _pieces(text, (room - width("…", size)) / size)[0].rstrip() + "…"
