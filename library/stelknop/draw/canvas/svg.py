"""The SVG back end. All ink is `currentColor`, so a page that shows a sheet can colour any tagged group.

A set has tens of thousands of elements but few looks. So svgwrite makes one element for each look, with `%s`
for what varies, and that stencil is filled in.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from html import escape
from typing import Any

from svgwrite.container import SVG, Hyperlink
from svgwrite.container import Group as SvgGroup
from svgwrite.container import Style as SvgStyle
from svgwrite.path import Path
from svgwrite.text import Text as SvgText

from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import (
    INK,
    PAPER,
    XY,
    Arc,
    Box,
    Circle,
    Figure,
    Group,
    Line,
    Polygon,
    Shape,
    Text,
    rectangle,
)
from stelknop.draw.canvas.shapes import numeral as _n
from stelknop.draw.canvas.sheet import Book, Sheet

# Each text is held to its measured length, so that any of these fonts fills the same box.
_CSS = (
    f".stelknop text{{font-family:{font.FAMILY},Arial,Helvetica,'Liberation Sans',sans-serif;"
    "fill:currentColor;stroke:none;white-space:pre;font-kerning:none;text-rendering:geometricPrecision}"
    f".stelknop text.b{{stroke:currentColor;stroke-width:{font.BOLD * font.CAP_HEIGHT:.3f}em}}"
)

Href = Callable[[str], str | None]


def svg(sheet: Sheet, book: Book | None = None) -> bytes:
    """The sheet as a file. Its links lead to the files of the other sheets in `book`."""

    def href(anchor: str) -> str | None:
        target = book.target(anchor) if book else None
        return f"{target.name}.svg" if target else None

    drawings = book.drawings if book else {}
    if sheet.number not in drawings:
        title = f"{book.title}: {sheet.title}" if book else sheet.title
        drawing = markup(sheet.shapes, Box(0, 0, *sheet.style.size), title, href)
        drawings[sheet.number] = f'<?xml version="1.0" encoding="utf-8"?>\n{drawing}\n'.encode()
    return drawings[sheet.number]


def markup(shapes: Iterable[Shape], view: Box, title: str = "", href: Href = lambda _: None) -> str:
    """An `svg` element that shows `view`. It may stand in an HTML page. `href` gives an anchor's address."""
    root = SVG(size=(f"{view.width:g}mm", f"{view.height:g}mm"), debug=False, class_="stelknop", color="#000")
    root.viewbox(*(round(value, 2) for value in (view.left, view.top, view.width, view.height)))
    root.update({"xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink"})
    root.update({"fill": "none", "stroke_linecap": "round", "stroke_linejoin": "round"})
    if title:
        root.set_desc(title=font.clean(title))
    root.add(SvgStyle(_CSS, debug=False))
    opening, closing = _opened(root)
    writer = _Writer(href)
    writer.write((rectangle(view, 0, PAPER), *shapes))
    return "".join((opening, *writer.out, closing))


class _Writer:
    def __init__(self, href: Href) -> None:
        self.href = href
        self.out: list[str] = []
        self._known: dict[int, tuple[str, str, Figure]] = {}  # by identity: symbols and rulings recur

    def write(self, shapes: Iterable[Shape]) -> None:
        """Neighbouring figures that are drawn alike share one path."""
        add, known, stencil, data = self.out.append, self._known, "", ""
        for shape in shapes:
            if type(shape) is Text or type(shape) is Group:
                if stencil:
                    add(stencil % data)
                    stencil = ""
                if type(shape) is Text:
                    add(_text(shape))
                else:
                    self._group(shape)
                continue
            look, more, _ = known.get(id(shape)) or self._figure(shape)
            if look is stencil and "fill" not in look:  # a filled figure hides those before it
                data += more
                continue
            if stencil:
                add(stencil % data)
            stencil, data = look, more
        if stencil:
            add(stencil % data)

    def _figure(self, figure: Figure) -> tuple[str, str, Figure]:
        fill = None if isinstance(figure, (Line, Arc)) else figure.fill
        look = _path_stencil(figure.pen, fill, figure.dash if isinstance(figure, Line) else ())
        known = self._known[id(figure)] = look, _data(figure), figure
        return known

    def _group(self, group: Group) -> None:
        shapes, x, y, scale, tag, colour, link = group
        moved = bool(x or y or scale != 1)
        opening, closing = _group_stencil(moved, scale, bool(tag), colour, link and self.href(link))
        values = (_attribute(tag),) if tag else ()
        self.out.append(opening % ((*values, _n(x), _n(y)) if moved else values))
        self.write(shapes)
        self.out.append(closing)


def _opened(element: Any) -> tuple[str, str]:
    """The element up to its closing tag, and that tag."""
    closing = f"</{element.elementname}>"
    whole = element.tostring()
    return (whole.removesuffix(" />") + ">" if whole.endswith("/>") else whole.removesuffix(closing)), closing


@lru_cache(maxsize=1 << 12)
def _group_stencil(
    moved: bool, scale: float, tagged: bool, colour: str, address: str | None
) -> tuple[str, str]:
    """It takes the tag, and then x and y."""
    element = (
        Hyperlink(address.replace("%", "%%"), target="_top", debug=False)
        if address
        else SvgGroup(debug=False)
    )
    if tagged:
        element["data-tag"] = "%s"
    if moved:
        element["transform"] = "translate(%s %s)" + f" scale({scale:.4f})" * (scale != 1)
    element["color"] = colour
    return _opened(element)


@lru_cache(maxsize=256)
def _path_stencil(pen: float, fill: str | None, dash: tuple[float, ...]) -> str:
    path = Path("%s", debug=False)
    if pen:
        path.stroke("currentColor", _n(pen))
    if fill:
        path.fill("currentColor" if fill == INK else fill)
    if dash:
        path.dasharray(list(map(_n, dash)))
    return str(path.tostring())


@lru_cache(maxsize=256)
def _text_stencil(size: float, bold: bool, turned: bool, held: bool) -> str:
    """It takes the words, x and y, and the length that the words are `held` to."""
    element = SvgText("{0}", x=["{1}"], y=["{2}"], font_size=_n(size / font.CAP_HEIGHT), debug=False)
    if held:
        element.update({"textLength": "{3}", "lengthAdjust": "spacingAndGlyphs"})
    if bold:
        element["class"] = "b"
    if turned:
        element["transform"] = "rotate(-90 {1} {2})"
    return str(element.tostring())


@lru_cache(maxsize=1 << 14)
def _text(shape: Text) -> str:
    """About half the texts of a set recur, in the same place within their row or symbol."""
    text, size = shape.text, shape.size
    if not text.strip():
        return ""
    x, y = shape.start
    stencil = _text_stencil(size, shape.bold, shape.turned, len(text) > 1)
    return stencil.format(_content(text), _n(x), _n(y), _n(font.width(text, size)))


@lru_cache(maxsize=1 << 14)
def _content(text: str) -> str:
    return escape(font.clean(text), quote=False)


@lru_cache(maxsize=1 << 12)
def _attribute(text: str) -> str:
    return escape(font.clean(text))


@lru_cache(maxsize=1 << 12)
def _through(points: tuple[XY, ...]) -> str:
    return "M" + " ".join([f"{_n(x)},{_n(y)}" for x, y in points])


def _data(figure: Figure) -> str:
    if isinstance(figure, Line):
        return _through(tuple(figure.points))
    if isinstance(figure, Polygon):
        return _through(tuple(figure.points)) + "Z"
    return _curve(figure)


@lru_cache(maxsize=1 << 10, typed=True)
def _curve(figure: Circle | Arc) -> str:
    arc = figure if isinstance(figure, Arc) else Arc(figure.x, figure.y, figure.radius, 0, 360)
    start, middle, end = (f"{_n(x)},{_n(y)}" for x, y in map(arc.at, (0, 0.5, 1)))
    half = f"A{_n(arc.radius)},{_n(arc.radius)} 0 0 {int(arc.sweep < 0)} "
    return f"M{start}{half}{middle}{half}{end}"
