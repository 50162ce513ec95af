"""The circuit sheets, which share most of their markup. The page puts one together when it is looked at."""

from stelknop.circuits.elements import Contact
from stelknop.draw.canvas import font
from stelknop.draw.canvas.sheet import Book
from stelknop.draw.canvas.svg import svg
from stelknop.publish.live.export import Export, Json


def _spelt(drawing: bytes, pieces: dict[str, int]) -> Json:
    """Returns a drawing as the numbers of its pieces, counted from 1. A piece runs up to the next tag.

    A 0 stands for a piece that no drawing had before. Those come in their order, from number `first` on.
    """
    first, numbers = len(pieces) + 1, []
    for piece in drawing.decode().split("<"):
        number = pieces.get(piece, 0)
        numbers.append(number)
        if not number:
            pieces[piece] = len(pieces) + 1
    return {"first": first, "numbers": " ".join(map(str, numbers))}


def circuit_sheets(export: Export, book: Book) -> Json:
    """`tags` has each element's own tag, those of its two nets, and whether it is a contact."""
    pieces: dict[str, int] = {}
    sheets = [
        {
            "file": f"{sheet.name}.svg",
            "title": f"{sheet.number}. {sheet.title}",
            "elements": elements,
            "spelling": _spelt(svg(sheet, book), pieces),
        }
        for sheet in book.sheets
        if (elements := sorted(export.elements[id] for id in sheet.anchors if id in export.elements))
    ]
    tags = [
        [*map(font.clean, (element.id, a, b)), int(isinstance(element, Contact))]
        for element, a, b, _ in export.machine.netlist.edges.values()
    ]
    return {"sheets": sheets, "pieces": list(pieces), "tags": tags}
