"""Tables on sheets, and the two back ends."""

from dataclasses import replace
from io import BytesIO
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from bench.sheets import book_of, design_of, words
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.pdf import pdf
from stelknop.draw.canvas.shapes import Group, Text, line
from stelknop.draw.canvas.sheet import Page, bind
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.svg import svg
from stelknop.draw.canvas.table import Cell, Table, panel
from stelknop.station.options import Title

SVG = "{http://www.w3.org/2000/svg}"


def bound(*pages, style=None, **station):
    return bind(pages, replace(design_of("heidehoek").station, **station), style or Style())


@pytest.mark.parametrize("paper", ["A4", "A3", "A1"])
def test_a_long_table_continues_under_its_head_and_loses_no_row(paper):
    style = Style(paper, "en")
    rows = [(f"row{n}", "word " * (n % 40)) for n in range(300)]
    sheets = book_of([panel(Table("List", ("Name", "Words"), rows), style)], style).sheets
    read = [text for sheet in sheets for text in words(sheet.shapes)]
    assert [text for text in read if text.startswith("row")] == [name for name, _ in rows]
    assert read.count("Name") == read.count("List (continued)") + 1 > 1
    assert [fault for sheet in sheets for fault in clashes(sheet)] == []


def test_a_cell_that_is_higher_than_the_sheet_runs_on():
    style = Style("A4")
    sheets = book_of([panel(Table("Lijst", ("a", "b"), [("x", "woord " * 2000)]), style)], style).sheets
    assert sum(text.count("woord") for sheet in sheets for text in words(sheet.shapes)) == 2000
    assert [fault for sheet in sheets for fault in clashes(sheet)] == []


def test_a_subheading_is_repeated_where_its_rows_continue():
    style = Style("A4")
    table = Table("Lijst", ("a", "b"), [("Knop 7",), *[("x", "y")] * 40])
    assert ["Knop 7" in words(sheet.shapes) for sheet in book_of([panel(table, style)], style).sheets] == [
        True
    ] * 2


def test_a_reference_gets_the_number_of_a_later_sheet():
    style = Style("A4")
    rows = [("zie", Cell("{}", link="end")), *[("x", "y")] * 69]
    book = book_of([panel(Table("Lijst", ("a", "b"), rows, anchors={69: "end"}), style)], style)
    first = words(book.sheets[0].shapes)
    assert (len(book.sheets), first[first.index("zie") + 1]) == (3, "3")


def test_the_title_block_has_the_fields_the_count_and_the_warning():
    title = Title(owner="Museumlijn", number="S-12", drawn="JV", checked="PB", date="1-5-1951", revision="c")
    book = bound(Page("Een", ()), Page("Twee", ()), title=title)
    read = words(book.sheets[1].shapes)
    assert {*vars(title).values(), "Heidehoek", "Twee", "2 van 2"} <= set(read)
    assert any(text.startswith("Niet gecertificeerd") for text in read)


def test_long_fields_stay_in_their_cells():
    long = "Stoomtram Hoorn-Medemblik " * 9
    book = bound(Page(long, ()), style=Style("A4"), name=long, title=Title(owner=long, date=long))
    assert clashes(book.sheets[0]) == []


@pytest.mark.parametrize(("paper", "size"), [("A4", (297, 210)), ("A3", (420, 297)), ("A1", (841, 594))])
def test_both_formats_have_the_size_of_the_paper(paper, size):
    book = bound(Page("Een", ()), style=Style(paper))
    box = PdfReader(BytesIO(pdf(book))).pages[0].mediabox
    assert (box.width * 25.4 / 72, box.height * 25.4 / 72) == pytest.approx(size, abs=0.01)
    assert ElementTree.fromstring(svg(book.sheets[0])).get("width") == f"{size[0]}mm"


def test_links_and_bookmarks_lead_to_their_sheets():
    links = [Group([Text(50, 50, "verder")], link="there"), Group([Text(50, 60, "nergens")], link="absent")]
    book = bound(Page("Een", links), Page("Twee", ()), Page("Drie", (), ["there"], "last"))
    reader = PdfReader(BytesIO(pdf(book)))
    assert [(e.title, reader.get_destination_page_number(e)) for e in reader.outline][2] == ("3. Drie", 2)
    (link,) = (annotation.get_object() for annotation in reader.pages[0]["/Annots"])
    assert link["/Dest"][0] == reader.pages[2].indirect_reference
    left, bottom, right, top = (value * 25.4 / 72 for value in link["/Rect"])
    assert left < 52 < right
    assert min(bottom, top) < 297 - 49 < max(bottom, top)
    (anchor,) = ElementTree.fromstring(svg(book.sheets[0], book)).iter(f"{SVG}a")
    assert anchor.get("{http://www.w3.org/1999/xlink}href") == "03-last.svg"


def test_a_group_keeps_its_tag_and_colour():
    book = bound(Page("Een", [Group([line(30, 30, 60, 30)], tag='net "1" <a>', colour="#ff0000")]))
    groups = {
        group.get("data-tag"): group for group in ElementTree.fromstring(svg(book.sheets[0])).iter(f"{SVG}g")
    }
    assert groups['net "1" <a>'].get("color") == "#ff0000"
    assert b"1 0 0 RG\n30 30 m 60 30 l S" in PdfReader(BytesIO(pdf(book))).pages[0].get_contents().get_data()


def test_svg_text_is_held_to_its_measured_length_whatever_font_shows_it():
    text = Text(100, 50, "Wissel 1A", 2.5, "end")
    root = ElementTree.fromstring(svg(bound(Page("Een", [text])).sheets[0]))
    (element,) = (found for found in root.iter(f"{SVG}text") if found.text == text.text)
    assert float(element.get("x")) + float(element.get("textLength")) == pytest.approx(100, abs=0.02)


def test_a_missing_glyph_is_marked_and_named_and_a_control_character_breaks_nothing():
    book = bound(Page("Een", [Text(50, 50, "a駅b\x01")]))
    printed = PdfReader(BytesIO(pdf(book))).pages[0].extract_text()
    assert "a\ufffdb\ufffd" in printed
    assert "U+99C5" in printed
    assert "a駅b\ufffd" in ElementTree.fromstring(svg(book.sheets[0])).itertext()


def test_text_with_the_signs_of_a_format_string_stays_as_it_is():
    awkward = ["100%s", "%(words)s", "{0} {", "}}"]
    shapes = [Group([Text(50, 50 + 9 * n, text)], 1, 1, tag=text) for n, text in enumerate(awkward)]
    root = ElementTree.fromstring(svg(bound(Page("Een", shapes)).sheets[0]))
    assert [(g.get("data-tag"), g[0].text) for g in root.iter(f"{SVG}g")][1:] == [(t, t) for t in awkward]


def test_the_pdf_prints_more_letters_than_one_subset_of_the_font_holds():
    letters = "".join(map(chr, (*range(0xC0, 0x130), *range(0x410, 0x450), *range(0x21, 0x7F))))
    rows = [letters[at : at + 30] for at in range(0, len(letters), 30)]
    book = bound(Page("Een", [Text(50, 30 + 9 * n, row) for n, row in enumerate(rows)]))
    assert letters in "".join(PdfReader(BytesIO(pdf(book))).pages[0].extract_text().split())


def test_a_link_inside_moved_and_scaled_groups_lies_on_its_text():
    link = Group([Group([Group([Text(5, 5, "verder")], link="there")], 10, 10)], 100, 50, scale=2)
    reader = PdfReader(BytesIO(pdf(bound(Page("Een", [link]), Page("Twee", (), ["there"])))))
    left, bottom, _, top = (
        value * 25.4 / 72 for value in reader.pages[0]["/Annots"][0].get_object()["/Rect"]
    )
    assert (left, 297 - bottom, 297 - top) == pytest.approx((130, 80, 75), abs=1.1)


def chapter(name, rows, **options):
    return replace(panel(Table(name, ("a", "b"), [("x", "y")] * rows, **options), Style()), name=name)


@pytest.mark.parametrize(
    ("rows", "titles"),
    [((30, 30), ["een, twee"]), ((60, 60), ["een", "twee"]), ((20, 100), ["een, twee", "twee"])],
    ids=["both fit", "the second would be cut", "the first leaves most of its sheet"],
)
def test_where_a_chapter_starts(rows, titles):
    sheets = book_of([chapter("een", rows[0]), chapter("twee", rows[1])], Style()).sheets
    assert [sheet.title for sheet in sheets] == titles


def test_a_sheet_that_would_be_nearly_bare_takes_the_start_of_the_next_chapter():
    assert book_of([chapter("een", 6), chapter("twee", 200)], Style()).sheets[0].title == "een, twee"


def test_a_narrow_table_runs_down_four_columns():
    (sheet,) = book_of([chapter("een", 150, narrow=True)], Style()).sheets
    assert words(sheet.shapes).count("een (vervolg)") == 3
    assert clashes(sheet) == []
