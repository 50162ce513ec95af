import pytest

from stelknop.draw.canvas import font
from stelknop.draw.canvas.clashes import clashes_in
from stelknop.draw.canvas.lines import clip, meeting, part
from stelknop.draw.canvas.shapes import INK, Arc, Box, Circle, Group, Text, bounds, flatten, line, rectangle

BORDER = Box(0, 0, 100, 100)
WORD = Text(10, 20, "Wissel", 2.5)


@pytest.mark.parametrize(
    ("other", "fault"),
    [
        (Text(14, 21, "sein", 2.5), "overlaps the text"),
        (Text(12, 30, "van onder af", 2.5, turned=True), "overlaps the text"),
        (line(0, 19, 50, 19), "overlaps a line"),
        (line(5, 10, 20, 25), "overlaps a line"),
        (Circle(10, 19, 3), "overlaps a line"),
        (Arc(12, 29, 10, 45, 90), "overlaps a line"),
        (rectangle(Box(0, 10, 30, 30), 0, INK), "overlaps a filled shape"),
        (Group([line(0, 0, 9, 0)], 10, 19), "overlaps a line"),
        (Text(50, 50, "klein", 1.9), "1.90 mm high"),
        (Group([Text(0, 0, "klein", 2.5)], 50, 50, scale=0.5), "1.25 mm high"),
        (Text(95, 50, "te lang", 2.5), "leaves the border"),
        (line(50, 50, 50, 101), "leaves the border"),
    ],
)
def test_the_check_finds(other, fault):
    (found,) = clashes_in([WORD, other], BORDER)
    assert fault in found


@pytest.mark.parametrize(
    "other",
    [line(0, 21, 50, 21), line(0, 20, 20, 0), rectangle(Box(8, 15, 30, 22)), Text(10, 24, "sein", 2.5)],
)
def test_the_check_allows_what_is_only_near(other):
    assert list(clashes_in([WORD, other], BORDER)) == []


def test_groups_scale_then_move_and_pass_on_tag_and_colour():
    inner = Group([Circle(1, 1, 1)], 10, 0, tag="contact")
    ((mark, group),) = flatten([Group([inner], 0, 5, scale=2, tag="circuit", colour="#ff0000")])
    assert mark[:3] == (22, 7, 2)
    assert (group.tag, group.colour) == ("contact", "#ff0000")
    assert bounds([inner]) == (10, 0, 12, 2)


def test_text_is_measured_by_its_letters():
    assert font.width("WWW", 2) > 2 * font.width("iii", 2)
    assert font.width("Beekdal", 5) == pytest.approx(2 * font.width("Beekdal", 2.5))
    assert font.width("e\u0308", 2) == font.width("ë", 2)


def test_wrapping_loses_nothing_and_breaks_a_word_only_if_it_must():
    text = "de wisselstraatspermagneet houdt de knop vast"
    roomy, narrow = font.wrap(text, 2, 40), font.wrap(text, 2, 15)
    assert " ".join(roomy) == text
    assert "".join(narrow).replace(" ", "") == text.replace(" ", "")
    assert max(font.width(row, 2) for row in narrow) <= 15


def test_a_shortened_text_fits_and_says_so():
    short = font.shorten("de wisselstraatspermagneet", 2, 20)
    assert short.startswith("de wissel")
    assert short.endswith("…")
    assert font.width(short, 2) <= 20


def test_lines_are_measured_and_cut():
    corner = [(0, 0), (6, 0), (6, 6)]
    assert part(corner, 0.25, 0.75) == [(3, 0), (6, 0), (6, 3)]
    assert clip(corner, Box(3, -1, 9, 3)) == [[(3, 0), (6, 0), (6, 3)]]
    assert clip(corner, Box(3, -1, 9, 3), inside=False) == [[(0, 0), (3, 0)], [(6, 3), (6, 6)]]
    assert meeting((0, 0), (4, 4), (0, 4), (4, 0)) == (2, 2)
    assert meeting((0, 0), (1, 1), (0, 4), (4, 0)) is None


def test_the_widths_of_the_usual_characters_are_those_of_the_font():
    listed = {ord(each): width for width, characters in font.USUAL_WIDTHS.items() for each in characters}
    assert listed == {code: font.face().face.charWidths[code] for code in listed}
    assert set(range(ord(" "), ord("~") + 1)) <= set(listed)
