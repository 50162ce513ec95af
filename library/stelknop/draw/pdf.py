"""The PDF back end. The same book gives the same bytes."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from itertools import groupby

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pdfgeom import bezierArc

from stelknop.draw import font
from stelknop.draw.shapes import INK, Arc, Circle, Line, Polygon, Text, bounds, flatten
from stelknop.draw.sheet import Book, Sheet

_BLACK = "#000000"


def pdf(book: Book) -> bytes:
    registerFont(font.face())
    file = BytesIO()
    with _binary_streams():
        canvas = Canvas(file, invariant=True, pageCompression=1, initialFontName=font.FAMILY)  # type: ignore[arg-type]
        canvas.setTitle(font.clean(book.title))
        canvas.setCreator("stelknop")
        canvas.setAuthor("")
        canvas.setSubject("")
        canvas.showOutline()
        for sheet in book.sheets:
            _page(canvas, sheet, book)
        canvas.save()
    return file.getvalue()


@contextmanager
def _binary_streams() -> Iterator[None]:
    """reportlab's default, ASCII85, takes longer than all the drawing."""
    before, rl_config.useA85 = rl_config.useA85, 0
    try:
        yield
    finally:
        rl_config.useA85 = before


def _page(canvas: Canvas, sheet: Sheet, book: Book) -> None:
    width, height = sheet.style.size
    canvas.setPageSize((width * mm, height * mm))
    canvas.bookmarkPage(sheet.name)
    canvas.addOutlineEntry(f"{sheet.number}. {font.clean(sheet.title)}", sheet.name)
    canvas.transform(mm, 0, 0, -mm, 0, height * mm)
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
    marks = list(flatten(sheet.shapes))
    figures = (_figure(mark, group.colour or _BLACK) for mark, group in marks if not isinstance(mark, Text))
    canvas.addLiteral("\n".join(("q", *_without_repeats(figures), "Q")))
    _lettering(canvas, [(mark, group.colour or _BLACK) for mark, group in marks if isinstance(mark, Text)])
    for _, run in groupby((pair for pair in marks if pair[1].link), lambda pair: pair[1]):
        linked = list(run)
        if target := book.target(linked[0][1].link):
            left, top, right, bottom = bounds(mark for mark, _ in linked).grown(0.3)
            canvas.linkRect("", target.name, (left, bottom, right, top), relative=1, thickness=0)
    canvas.showPage()


def _without_repeats(figures: Iterator[tuple[str, str]]) -> Iterator[str]:
    for state, run in groupby(figures, lambda figure: figure[0]):
        yield state
        yield from (path for _, path in run)


def _figure(figure: Line | Polygon | Circle | Arc, colour: str) -> tuple[str, str]:
    """The operators that set the pen, and those that draw with it."""
    fill = figure.fill if isinstance(figure, Polygon | Circle) else None
    dash = " ".join(f"{length:.2f}" for length in figure.dash) if isinstance(figure, Line) else ""
    state = f"{figure.pen:.2f} w [{dash}] 0 d {_rgb(colour)} RG"
    if fill:
        state += f" {_rgb(colour if fill == INK else fill)} rg"
    if isinstance(figure, Line | Polygon):
        first, *rest = [f"{x:.2f} {y:.2f}" for x, y in figure.points]
        path = f"{first} m " + "".join([f"{point} l " for point in rest])
    else:
        path = _curve(figure if isinstance(figure, Arc) else Arc(figure.x, figure.y, figure.radius, 0, 360))
    if isinstance(figure, Line | Arc):
        return state, path + "S"
    return state, path + ("b" if fill and figure.pen else "f" if fill else "s" if figure.pen else "n")


def _curve(arc: Arc) -> str:
    x, y, r = arc.x, arc.y, arc.radius
    pieces = bezierArc(x - r, y - r, x + r, y + r, -arc.start, -arc.sweep)  # type: ignore[arg-type]
    curves = ("{:.2f} {:.2f} {:.2f} {:.2f} {:.2f} {:.2f} c ".format(*piece[2:]) for piece in pieces)
    return "{:.2f} {:.2f} m ".format(*pieces[0][:2]) + "".join(curves)


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{share:.3g}" for share in HexColor(colour).rgb())


def _lettering(canvas: Canvas, texts: list[tuple[Text, str]]) -> None:
    for (size, bold, colour), run in groupby(texts, lambda pair: (pair[0].size, pair[0].bold, pair[1])):
        canvas.addLiteral(f"{_rgb(colour)} rg {_rgb(colour)} RG {size * font.BOLD:.2f} w {2 * bold} Tr")
        writer = canvas.beginText()
        writer.setFont(font.FAMILY, size / font.CAP_HEIGHT)
        for text, _ in run:
            turn = (0, -1, -1, 0) if text.turned else (1, 0, 0, -1)
            writer.setTextTransform(*turn, *(round(value, 2) for value in text.start))
            writer.textLine(font.printable(text.text))
        canvas.drawText(writer)
