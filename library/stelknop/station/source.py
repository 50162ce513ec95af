"""Turns a file into text, however an editor saved it."""

import codecs
import re
from os import PathLike, fspath

from stelknop.findings import Finding, Place, StationError
from stelknop.station import limits

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LOOKS_LIKE_A_SPACE = re.compile("[\x0b\x0c\x85\xa0\u2000-\u200a\u2028\u2029\u202f\u3000]")
_INVISIBLE = re.compile("[\u200b\ufeff]")
# Nearly any bytes decode as Windows-1252. Outside a comment, a piece of UTF-8 or a run of accented letters
# shows that they are something else.
_MISREAD = re.compile(r"(?m)^[^#\n]*?([ÂÃ][\xa0-\xbf]|[^\x00-\x7f\xa0]{4})")
UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def refusal(place: Place, rule: str, message: str) -> StationError:
    """The error for a fault past which nothing more can be read."""
    return StationError([Finding(place, "error", rule, message)])


def read_bytes(path: str | PathLike[str]) -> bytes:
    """The content of a file that is within the limit on size."""
    file = fspath(path)
    try:
        with open(file, "rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        message = f"cannot read this file ({error.strerror}); check its name and permissions"
        raise refusal(Place(file), "IN1", message) from None
    _check_size(len(data), file)
    return data


def read_text(path: str | PathLike[str]) -> str:
    """The tidied text of a station or scenario file."""
    file = fspath(path)
    return tidy(decode(read_bytes(path), file), file)


def decode(data: bytes, file: str) -> str:
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            continue
        if encoding != "cp1252" or not (odd := _MISREAD.search(text)):
            return text
        line = text.count("\n", 0, odd.start()) + 1
    message = "this is not text in UTF-8, UTF-16 or Windows-1252; save the file as UTF-8"
    raise refusal(Place(file, line), "IN1", message)


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if len(data) >= 2 and data[:2].count(0) == 1:
        return ("utf-16-be",) if data[0] == 0 else ("utf-16-le",)
    return ("utf-8", "cp1252")


def tidy(text: str, file: str) -> str:
    """The text with one kind of line end and one kind of space. Control characters are refused."""
    _check_size(len(text), file)
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    text = _LOOKS_LIKE_A_SPACE.sub(" ", _INVISIBLE.sub("", text))
    if found := UNPRINTABLE.search(text):
        at = found.start()
        place = Place(file, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at))
        message = f"control character U+{ord(found[0]):04X}; take it out, and save the file as UTF-8 text"
        raise refusal(place, "IN1", message)
    return text


def _check_size(size: int, file: str) -> None:
    if size > limits.FILE_BYTES:
        message = f"the file is over the limit of {limits.FILE_BYTES:,} bytes; check that it is the right one"
        raise refusal(Place(file), "IN2", message)
