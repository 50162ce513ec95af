"""The PDF back end. The same book gives the same bytes.

reportlab makes the document, its bookmarks and its font. What is on a page is written here as operators,
since its path, text and link objects take several times as long.
"""

import zlib
from collections.abc import Iterable
from functools import cache, lru_cache
from io import BytesIO
from itertools import groupby
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFName, PDFObject, PDFStream
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pdfgeom import bezierArc

from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import INK, XY, Arc, Box, Figure, Group, Line, Polygon, Shape, Text, bounds
from stelknop.draw.canvas.shapes import numeral as _n
from stelknop.draw.canvas.sheet import Book, Sheet
from stelknop.progress import steps

_BLACK = "#000000"
_Place = tuple[float, float, float]  # where a group's origin lies on the sheet, and its scale


def pdf(book: Book) -> bytes:
    registerFont(font.face())
    file = BytesIO()
    canvas: Any = Canvas(file, invariant=True, initialFontName=font.FAMILY)  # type: ignore[arg-type]
    canvas.setTitle(font.clean(book.title))
    canvas.setCreator("stelknop")
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.showOutline()
    typesetter = _Typesetter(canvas._doc)
    targets = {sheet.number: _Target(canvas._bookmarkReference(sheet.name)) for sheet in book.sheets}
    for sheet in steps("writing the PDF", book.sheets):
        painter = _Painter(typesetter)
        painter.paint(sheet.shapes, _BLACK, "", (0, 0, 1))
        links = [
            _Link(targets[book.anchors[to]], box, sheet) for to, box in painter.links if to in book.anchors
        ]
        _page(canvas, sheet, painter.out, links)
    canvas.save()
    return file.getvalue()


def _page(canvas: Any, sheet: Sheet, operators: list[str], links: list["_Link"]) -> None:
    width, height = sheet.style.size
    canvas.setPageSize((width * mm, height * mm))
    canvas.bookmarkPage(sheet.name)
    canvas.addOutlineEntry(f"{sheet.number}. {font.clean(sheet.title)}", sheet.name)
    for link in links:
        canvas._addAnnotation(link)
    canvas.showPage()
    content = "\n".join((f"{mm:.6f} 0 0 {-mm:.6f} 0 {height * mm:.4f} cm 1 J 1 j", *operators, ""))
    packed = zlib.compress(content.encode(), 2)  # reportlab's own setting takes longer than the drawing
    canvas._doc.Pages[-1].Contents = PDFStream(PDFDictionary({"Filter": PDFName("FlateDecode")}), packed)


class _Target:
    """A sheet that links lead to. Its bookmark is written out once for them all."""

    def __init__(self, bookmark: Any) -> None:
        self._bookmark, self._written = bookmark, b""

    def written(self, document: Any) -> bytes:
        self._written = self._written or self._bookmark.format(document).replace(b"\n", b"")
        return self._written


class _Link(PDFObject):
    def __init__(self, target: _Target, box: Box, sheet: Sheet) -> None:
        height = sheet.style.size[1]
        self.target = target
        self.corners = box.left * mm, (height - box.bottom) * mm, box.right * mm, (height - box.top) * mm

    def format(self, document: Any) -> bytes:
        link = b"<</Type/Annot/Subtype/Link/Border[0 0 0]/Rect[%.1f %.1f %.1f %.1f]/Dest%s>>"
        return link % (*self.corners, self.target.written(document))


class _Painter:
    """Collects the operators of one page, and the anchor and box of each link."""

    def __init__(self, typesetter: "_Typesetter") -> None:
        self.out: list[str] = []
        self.links: list[tuple[str, Box]] = []
        self._typeset = typesetter.placed
        self._known: dict[int, tuple[str, str, Figure]] = {}  # by identity: symbols and rulings recur

    def paint(self, shapes: Iterable[Shape], colour: str, pen: str, place: _Place) -> str:
        """`pen` holds the operators that have set the pen. Returns those that have set it since."""
        add = self.out.append
        for shape in shapes:
            if type(shape) is Text:
                wanted, operators = _lettering(colour, shape.bold and shape.size), self._typeset(shape)
            elif type(shape) is Group:
                pen = self._group(shape, shape.colour or colour, pen, place)
                continue
            elif colour is _BLACK:
                wanted, operators, _ = self._known.get(id(shape)) or self._learn(shape)
            else:
                wanted, operators = _figure(shape, colour)
            if wanted is not pen:
                add(pen := wanted)
            add(operators)
        return pen

    def _learn(self, figure: Figure) -> tuple[str, str, Figure]:
        known = self._known[id(figure)] = (*_figure(figure, _BLACK), figure)
        return known

    def _group(self, group: Group, colour: str, pen: str, place: _Place) -> str:
        shapes, x, y, scale, _, _, link = group
        left, top, k = place
        if link and shapes:
            self.links.append((link, bounds((group,)).grown(0.3).placed(left, top, k)))
        if not x and not y and scale == 1:
            return self.paint(shapes, colour, pen, place)
        matrix = "1 0 0 1" if scale == 1 else f"{scale:.4f} 0 0 {scale:.4f}"
        self.out.append(f"q {matrix} {_n(x)} {_n(y)} cm")
        self.paint(shapes, colour, pen, (left + x * k, top + y * k, k * scale))
        self.out.append("Q")
        return pen


def _figure(figure: Figure, colour: str) -> tuple[str, str]:
    """The operators that set the pen, and those that draw with it."""
    if isinstance(figure, Line):
        return _pen(figure.pen, colour, None, figure.dash), _through(tuple(figure.points)) + "S"
    if isinstance(figure, Arc):
        return _pen(figure.pen, colour, None, ()), _curve(*figure[:5]) + "S"
    path = _through(tuple(figure.points)) if isinstance(figure, Polygon) else _curve(*figure[:3], 0, 360)
    paint = ("b" if figure.pen else "f") if figure.fill else ("s" if figure.pen else "n")
    return _pen(figure.pen, colour, figure.fill, ()), path + paint


@lru_cache(maxsize=256)
def _pen(pen: float, colour: str, fill: str | None, dash: tuple[float, ...]) -> str:
    state = f"{_n(pen)} w [{' '.join(map(_n, dash))}] 0 d {_rgb(colour)} RG"
    return f"{state} {_rgb(colour if fill == INK else fill)} rg" if fill else state


@lru_cache(maxsize=256)
def _lettering(colour: str, bold: float) -> str:
    """`bold` is the size of a bold text, which is outlined as well as filled, or else 0."""
    return f"{_pen(bold * font.BOLD, colour, INK, ())} 2 Tr" if bold else f"{_rgb(colour)} rg 0 Tr"


@lru_cache(maxsize=1 << 12)
def _through(points: tuple[XY, ...]) -> str:
    first, *rest = [f"{_n(x)} {_n(y)}" for x, y in points]
    return f"{first} m {' l '.join(rest)} l " if rest else f"{first} m "


@lru_cache(maxsize=1 << 10)
def _curve(x: float, y: float, r: float, start: float, sweep: float) -> str:
    pieces = bezierArc(x - r, y - r, x + r, y + r, -start, -sweep)  # type: ignore[arg-type]
    curves = ("{:.2f} {:.2f} {:.2f} {:.2f} {:.2f} {:.2f} c ".format(*piece[2:]) for piece in pieces)
    return "{:.2f} {:.2f} m ".format(*pieces[0][:2]) + "".join(curves)


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{share:.3g}" for share in HexColor(colour).rgb())


class _Typesetter(dict[int, int]):
    """Maps each character to 256 times its subset of the embedded font, plus its code in that subset."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._names: dict[int, str] = {}
        self.placed = lru_cache(maxsize=1 << 14)(self._placed)
        self._written = lru_cache(maxsize=1 << 14)(self._set)

    def __missing__(self, character: int) -> int:
        face, letter = font.face(), font.UNKNOWN if font.missing(chr(character)) else chr(character)
        ((subset, code),) = face.splitString(letter, self._document)
        self._names[subset] = face.getSubsetInternalName(subset, self._document)
        return self.setdefault(character, 256 * subset + code[0])

    def _placed(self, shape: Text) -> str:
        """The operators that go to the start of the text, and write it there."""
        x, y = shape.start
        turn = "0 -1 -1 0" if shape.turned else "1 0 0 -1"
        return f"BT {turn} {_n(x)} {_n(y)} Tm {self._written(shape.text, shape.size)} ET"

    def _set(self, text: str, size: float) -> str:
        """The operators that write the text."""
        coded, em = font.clean(text).translate(self), _n(size / font.CAP_HEIGHT)
        if list(self._names) == [0]:
            return f"{self._names[0]} {em} Tf <{coded.encode('latin-1').hex()}> Tj"
        runs = groupby(map(ord, coded), lambda code: code // 256)
        return " ".join(
            f"{self._names[subset]} {em} Tf <{bytes(code % 256 for code in run).hex()}> Tj"
            for subset, run in runs
        )
