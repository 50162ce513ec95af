"""The SVG back end. All ink is `currentColor`, so a page that shows a sheet can colour any tagged group."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any
from xml.etree.ElementTree import tostring

from svgwrite.container import SVG, Hyperlink
from svgwrite.container import Group as SvgGroup
from svgwrite.container import Style as SvgStyle
from svgwrite.path import Path
from svgwrite.text import Text as SvgText

from stelknop.draw import font
from stelknop.draw.shapes import INK, PAPER, Arc, Box, Circle, Group, Line, Polygon, Shape, Text, rectangle
from stelknop.draw.shapes import numeral as _n
from stelknop.draw.sheet import Book, Sheet

# Each text is held to its measured length, so that any of these fonts fills the same box.
_CSS = (
    f".stelknop text{{font-family:{font.FAMILY},Arial,Helvetica,'Liberation Sans',sans-serif;"
    "fill:currentColor;stroke:none;white-space:pre;font-kerning:none;text-rendering:geometricPrecision}"
    f".stelknop text.b{{stroke:currentColor;stroke-width:{font.BOLD * font.CAP_HEIGHT:.3f}em}}"
)

_FACTORY = SvgGroup(debug=False)  # elements that share its settings are quicker to make

Href = Callable[[str], str | None]
_Figure = Line | Polygon | Circle | Arc


def svg(sheet: Sheet, book: Book | None = None) -> bytes:
    """The sheet as a file. Its links lead to the files of the other sheets in `book`."""

    def href(anchor: str) -> str | None:
        target = book.target(anchor) if book else None
        return f"{target.name}.svg" if target else None

    title = f"{book.title}: {sheet.title}" if book else sheet.title
    drawing = markup(sheet.shapes, Box(0, 0, *sheet.style.size), title, href)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{drawing}\n'.encode()


def markup(shapes: Iterable[Shape], view: Box, title: str = "", href: Href = lambda _: None) -> str:
    """An `svg` element that shows `view`. It may stand in an HTML page. `href` gives an anchor's address."""
    root = SVG(size=(f"{view.width:g}mm", f"{view.height:g}mm"), debug=False, class_="stelknop", color="#000")
    root.viewbox(*(round(value, 2) for value in (view.left, view.top, view.width, view.height)))
    root.update({"xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink"})
    root.update({"fill": "none", "stroke_linecap": "round", "stroke_linejoin": "round"})
    if title:
        root.set_desc(title=font.clean(title))
    root.add(SvgStyle(_CSS, debug=False))
    _add(root, (rectangle(view, 0, PAPER), *shapes), href)
    return tostring(root.get_xml(), encoding="unicode")


def _add(parent: Any, shapes: Iterable[Shape], href: Href) -> None:
    """Neighbouring figures that are drawn alike share one path."""
    for look, run in groupby(shapes, _look):
        figures = []
        for shape in run:
            if isinstance(shape, Group):
                parent.add(_group(shape, href))
            elif isinstance(shape, Text):
                if shape.text.strip():
                    parent.add(_text(shape))
            else:
                figures.append(_data(shape))
        if look:
            parent.add(_path("".join(figures), *look))


def _look(shape: Shape) -> tuple[float, str | None, tuple[float, ...], int] | None:
    if isinstance(shape, Text | Group):
        return None
    if isinstance(shape, Line | Arc):
        return shape.pen, None, shape.dash if isinstance(shape, Line) else (), 0
    return shape.pen, shape.fill, (), id(shape) if shape.fill else 0  # a filled figure hides those before it


def _path(data: str, pen: float, fill: str | None, dash: tuple[float, ...], _: int) -> Any:
    path = Path(data, factory=_FACTORY)
    if pen:
        path.attribs.update({"stroke": "currentColor", "stroke-width": _n(pen)})
    if fill:
        path.attribs["fill"] = "currentColor" if fill == INK else fill
    if dash:
        path.attribs["stroke-dasharray"] = " ".join(map(_n, dash))
    return path


def _group(group: Group, href: Href) -> Any:
    address = href(group.link) if group.link else None
    element = Hyperlink(address, target="_top", factory=_FACTORY) if address else SvgGroup(factory=_FACTORY)
    if group.x or group.y or group.scale != 1:
        scale = f" scale({group.scale:.4f})" if group.scale != 1 else ""
        element.attribs["transform"] = f"translate({_n(group.x)} {_n(group.y)}){scale}"
    if group.tag:
        element.attribs["data-tag"] = font.clean(group.tag)
    if group.colour:
        element.attribs["color"] = group.colour
    _add(element, group.shapes, href)
    return element


def _text(text: Text) -> Any:
    x, y = map(_n, text.start)
    element = SvgText(font.clean(text.text), factory=_FACTORY)
    element.attribs.update({"x": x, "y": y, "font-size": _n(text.size / font.CAP_HEIGHT)})
    if len(text.text) > 1:
        element.attribs.update({"textLength": _n(text.width), "lengthAdjust": "spacingAndGlyphs"})
    if text.bold:
        element.attribs["class"] = "b"
    if text.turned:
        element.attribs["transform"] = f"rotate(-90 {x} {y})"
    return element


def _data(figure: _Figure) -> str:
    if isinstance(figure, Line | Polygon):
        points = " ".join([f"{_n(x)},{_n(y)}" for x, y in figure.points])
        return f"M{points}Z" if isinstance(figure, Polygon) else f"M{points}"
    arc = figure if isinstance(figure, Arc) else Arc(figure.x, figure.y, figure.radius, 0, 360)
    start, middle, end = ("{},{}".format(*map(_n, arc.at(share))) for share in (0, 0.5, 1))
    half = f"A{_n(arc.radius)},{_n(arc.radius)} 0 0 {int(arc.sweep < 0)} "
    return f"M{start}{half}{middle}{half}{end}"
