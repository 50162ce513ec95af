"""The lettering: Overpass, measured in millimetres. A text's size is the height of its capitals."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

import fontpkg
from reportlab.pdfbase.ttfonts import TTFont

FAMILY = "Overpass"
CAP_HEIGHT = 0.7  # of the em
BOLD = 0.055  # the font file has one usable weight, so bold is an outline of this share of the size
UNKNOWN = "\ufffd"


@cache
def face() -> TTFont:
    """Returns the upright, regular font, from the package fontpkg-overpass."""
    return TTFont(FAMILY, str(fontpkg.path(FAMILY)))


class _Advances(dict[str, float]):
    """The width of each character at size 1. One that the font lacks is as wide as its stand-in."""

    def __missing__(self, character: str) -> float:
        return self[UNKNOWN]


@cache
def _advances() -> dict[str, float]:
    widths: dict[int, float] = face().face.charWidths
    return _Advances({chr(code): advance / 1000 / CAP_HEIGHT for code, advance in widths.items()})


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
    return sorted(set(clean(" ".join(texts))).difference(_advances()))


@lru_cache(maxsize=1 << 16)
def _length(text: str) -> float:
    """Returns the width of the text at size 1."""
    return sum(map(_advances().__getitem__, clean(text)))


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
