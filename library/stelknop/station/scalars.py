"""Reads one piece of text as the type that its key asks for. YAML's own guess at a type plays no part."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any
from unicodedata import normalize

from stelknop.hints import either, nearest, quote
from stelknop.station import limits
from stelknop.station.dutch import in_english
from stelknop.station.keys import Angle, keywords
from stelknop.station.measure import Figure
from stelknop.station.source import UNPRINTABLE

TRUTHS = {
    **dict.fromkeys(("true", "yes", "on", "y", "ja"), True),
    **dict.fromkeys(("false", "no", "off", "n", "nee"), False),
}
KILOMETRES = r"[-+]?([0-9]{1,9}([.,][0-9]*)?|[.,][0-9]+|[0-9]{1,4}\+[0-9]{3})"
NUMBER = r"\+?[0-9]{1,9}([.,][0-9]+)?"
ANGLE = r"1 ?: ?[1-9][0-9]?([.,][0-9]+)?"


class Unfit(ValueError):
    """The text is not of the type. The message goes on from the key's name."""


def read_scalar(text: str, kind: Any) -> Any:
    text = " ".join(text.split())
    if len(text) > limits.TEXT_LENGTH:
        raise Unfit(f"is over the limit of {limits.TEXT_LENGTH} characters; shorten it")
    if words := keywords(kind):
        return words[_keyword(text, list(words))]
    return _READERS[kind](text)


def _keyword(text: str, words: list[str]) -> str:
    for word in words:
        if word.lower() == normalize("NFKC", text).lower():
            return word
    if english := in_english(text, words):
        raise Unfit(f"takes {either(words)}, not {quote(text)}; write `{english}`")
    match = nearest(text, words)
    cure = f"did you mean `{match}`?" if match else f"write {'one of those' if words[1:] else words[0]}"
    raise Unfit(f"takes {either(words)}, not {quote(text)}; {cure}")


def _text(text: str) -> str:
    if UNPRINTABLE.search(text):
        raise Unfit("holds a control character; take it out")
    return text


def _truth(text: str) -> bool:
    if text.lower() not in TRUTHS:
        raise Unfit(f"cannot be {quote(text)}; write true or false")
    return TRUTHS[text.lower()]


def _number(text: str) -> float:
    if not re.fullmatch(NUMBER, text) or (number := float(text.replace(",", "."))) > limits.NUMBER:
        raise Unfit(f"cannot be {quote(text)}; write a number from 0 to {limits.NUMBER}, with no unit")
    return number


def _whole(text: str) -> int:
    number = _number(text)
    if not number.is_integer() or re.search(r"[.,][0-9]{3}$", text):  # 1.000 may mean one or a thousand
        raise Unfit(f"cannot be {quote(text)}; write a whole number, with no point or comma")
    return int(number)


def _figure(text: str) -> int:
    if not re.fullmatch(KILOMETRES, text):
        cure = "write kilometres such as 12.300, or a model's centimetres, with no unit"
        raise Unfit(f"cannot be {quote(text)}; {cure}")
    return round(Decimal(re.sub(r",|(?<=.)\+", ".", text)) * 1000)


def _angle(text: str) -> str:
    if not re.fullmatch(ANGLE, text):
        raise Unfit(f"cannot be {quote(text)}; write a ratio, such as 1:9 or 1:15")
    return text.replace(" ", "").replace(",", ".")


_READERS: dict[Any, Callable[[str], object]] = {
    str: _text,
    bool: _truth,
    int: _whole,
    float: _number,
    Figure: _figure,
    Angle: _angle,
}
