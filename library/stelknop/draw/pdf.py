"""The PDF back end. The same book gives the same bytes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from io import BytesIO
from itertools import chain, groupby

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pdfgeom import bezierArc

from stelknop.draw import font
from stelknop.draw.shapes import INK, XY, Arc, Circle, Line, Polygon, Text, bounds, flatten
from stelknop.draw.shapes import numeral as _n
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
        typesetter = _Typesetter(canvas)
        for sheet in book.sheets:
            _page(canvas, typesetter, sheet, book)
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


def _page(canvas: Canvas, typesetter: "_Typesetter", sheet: Sheet, book: Book) -> None:
    width, height = sheet.style.size
    canvas.setPageSize((width * mm, height * mm))
    canvas.bookmarkPage(sheet.name)
    canvas.addOutlineEntry(f"{sheet.number}. {font.clean(sheet.title)}", sheet.name)
    canvas.transform(mm, 0, 0, -mm, 0, height * mm)
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
    marks = list(flatten(sheet.shapes))
    figures = (_figure(mark, group.colour or _BLACK) for mark, group in marks if not isinstance(mark, Text))
    words = (typesetter.set(mark, group.colour or _BLACK) for mark, group in marks if isinstance(mark, Text))
    canvas.addLiteral("\n".join(_without_repeats(chain(figures, words))))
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
    if isinstance(figure, Line):
        return _pen(figure.pen, colour, None, figure.dash), _through(figure.points) + "S"
    if isinstance(figure, Arc):
        return _pen(figure.pen, colour), _curve(figure) + "S"
    path = _through(figure.points) if isinstance(figure, Polygon) else _curve(Arc(*figure[:3], 0, 360))
    paint = ("b" if figure.pen else "f") if figure.fill else ("s" if figure.pen else "n")
    return _pen(figure.pen, colour, figure.fill), path + paint


@lru_cache(maxsize=256)
def _pen(pen: float, colour: str, fill: str | None = None, dash: tuple[float, ...] = ()) -> str:
    state = f"{_n(pen)} w [{' '.join(map(_n, dash))}] 0 d {_rgb(colour)} RG"
    return f"{state} {_rgb(colour if fill == INK else fill)} rg" if fill else state


def _through(points: Sequence[XY]) -> str:
    first, *rest = [f"{_n(x)} {_n(y)}" for x, y in points]
    return f"{first} m {' l '.join(rest)} l " if rest else f"{first} m "


def _curve(arc: Arc) -> str:
    x, y, r = arc.x, arc.y, arc.radius
    pieces = bezierArc(x - r, y - r, x + r, y + r, -arc.start, -arc.sweep)  # type: ignore[arg-type]
    curves = ("{:.2f} {:.2f} {:.2f} {:.2f} {:.2f} {:.2f} c ".format(*piece[2:]) for piece in pieces)
    return "{:.2f} {:.2f} m ".format(*pieces[0][:2]) + "".join(curves)


@cache
def _rgb(colour: str) -> str:
    return " ".join(f"{share:.3g}" for share in HexColor(colour).rgb())


class _Typesetter:
    """Writes the text operators itself, since reportlab's text objects take several times as long."""

    def __init__(self, canvas: Canvas) -> None:
        self._document = canvas._doc  # type: ignore[attr-defined]
        self._known: dict[tuple[str, float], str] = {}

    def set(self, text: Text, colour: str) -> tuple[str, str]:
        """The operators that set the pen, and those that write with it."""
        state = f"{_rgb(colour)} rg {_rgb(colour)} RG [] 0 d {_n(text.size * font.BOLD)} w {2 * text.bold} Tr"
        turn, (x, y) = "0 -1 -1 0" if text.turned else "1 0 0 -1", text.start
        return state, f"BT {turn} {_n(x)} {_n(y)} Tm {self._glyphs(text.text, text.size)} ET"

    def _glyphs(self, text: str, size: float) -> str:
        if (text, size) not in self._known:
            face, em = font.face(), size / font.CAP_HEIGHT
            self._known[text, size] = " ".join(
                f"{face.getSubsetInternalName(subset, self._document)} {em:.3f} Tf <{codes.hex()}> Tj"
                for subset, codes in face.splitString(font.printable(text), self._document)
            )
        return self._known[text, size]
