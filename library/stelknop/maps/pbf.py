"""Cuts a .pbf file into batches, each of which is a .pbf file itself.

The file is a row of blocks. Each has four bytes with the size of its header, the header, and then its data.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from stelknop.maps.extract import MapError

BATCH_BYTES = 4_000_000
_DATA_SIZE = 3  # The number of the field in a block's header.
_LARGEST_HEADER = 64 * 1024  # Both limits are those of the format.
_LARGEST_DATA = 32 * 1024 * 1024
_CUT_OFF = "the file is cut off or damaged; download it again"


def batches(path: Path) -> Iterator[tuple[bytes, float]]:
    """Yields each batch with the part of the file that lies before it."""
    size = path.stat().st_size
    with path.open("rb") as stream:
        file_header = _block(stream)
        while (start := stream.tell()) < size:
            blocks = [file_header]
            while stream.tell() < min(start + BATCH_BYTES, size):
                blocks.append(_block(stream))
            yield b"".join(blocks), start / size


def _block(stream: BinaryIO) -> bytes:
    length = _exactly(stream, 4, 4)
    header = _exactly(stream, int.from_bytes(length, "big"), _LARGEST_HEADER)
    return length + header + _exactly(stream, _data_size(header), _LARGEST_DATA)


def _exactly(stream: BinaryIO, count: int, most: int) -> bytes:
    data = stream.read(min(count, most))
    if len(data) != count:
        raise MapError(_CUT_OFF)
    return data


def _data_size(header: bytes) -> int:
    """Returns the one number in a header, which is a protocol buffer. Its other fields are strings."""
    at = 0
    while True:
        key, at = _number(header, at)
        value, at = _number(header, at)
        if key >> 3 == _DATA_SIZE:
            return value
        at += value


def _number(data: bytes, start: int) -> tuple[int, int]:
    """Returns a number that has seven bits in each byte, and where it ends."""
    value = 0
    for count, byte in enumerate(data[start : start + 10]):
        value |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return value, start + count + 1
    raise MapError(_CUT_OFF)
