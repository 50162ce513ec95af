"""The circuit sheets, packed small. The page unpacks one when it is looked at."""

import zlib
from base64 import b64encode

from stelknop.circuits.elements import Contact
from stelknop.draw.canvas import font
from stelknop.draw.canvas.sheet import Book
from stelknop.draw.canvas.svg import svg
from stelknop.publish.live.export import Export, Json


def packed(content: bytes) -> str:
    """Returns the content deflated, in base 64."""
    return b64encode(zlib.compress(content, 5)).decode()


def circuit_sheets(export: Export, book: Book) -> Json:
    """`tags` has each element's own tag, those of its two nets, and whether it is a contact."""
    sheets = [
        {
            "file": f"{sheet.name}.svg",
            "title": f"{sheet.number}. {sheet.title}",
            "elements": elements,
            "packed": packed(svg(sheet, book)),
        }
        for sheet in book.sheets
        if (elements := sorted(export.elements[id] for id in sheet.anchors if id in export.elements))
    ]
    tags = [
        [*map(font.clean, (element.id, a, b)), int(isinstance(element, Contact))]
        for element, a, b, _ in export.machine.netlist.edges.values()
    ]
    return {"sheets": sheets, "tags": tags}
