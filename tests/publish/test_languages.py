"""A set is in one language.

Text that was left untranslated stands in the Dutch set and in the English one alike. So every word that both
sets have must be accounted for: as a name from the station file, an id, a term of the trade, or a word of
both languages. Text that no example brings onto a sheet is checked where it is written.
"""

import ast
import io
import re
import zipfile
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

import pytest

import stelknop
from bench.stations import EXAMPLES, example, source
from generate import text as as_yaml
from stelknop.draw.canvas.shapes import texts
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Table
from stelknop.draw.circuits.labels import labels
from stelknop.findings import Findings, Place
from stelknop.publish.contents import CHAPTERS
from stelknop.publish.job import Job
from stelknop.verify.proof.validate import validate
from stelknop.words import LANGUAGES

# The Dutch terms that an English set keeps.
TRADE = """
afzetcontact ankercontact balans balansimpedantie balansimpedanties beugel blokknop blokknopsper blokrelais
blokstelsel boomsper codelijn codelijnen contrôlemagneet dubbele trekking eenmaalrelais gelijkstroomvenster
gelijkstroomvensters grendel grendels grendelknop grendelmagneet grendelrelais handelsper inbouw
inductorstroom knopsper knopsperren koppelingschema koppelmagneet koppelstroom koppelstroommagneet krukje
krukjesper krukjesperren liniaal linialen linialenschema luskabel magneet meldrelais motorrelais motorstroom
nieuwbouw nok nokken noodknop seinarmkoppeling seinarmkoppelingen seinsper seinsperren sleutelkastje
sleutelkastjes sper spermagneet sperstroom stelknoptoestel veiligmelding veiligmeldingmagneet venster
vensters verkort sectorschroefje voelnokken voetcontact wekkerrelais werkcontact
wisselende sluiting wisselknopsper wisselknopsperren wisselknopspermagneet wisselstraatcontact wisselwekker
"""
# Words that both languages have, though not always for the same thing, and then units and abbreviations.
SHARED = """
arm as code codes contact hand in inductor is lamp leg letter letters meet model motor net of open over post
rails reserve simulator stand station stations stop suppressor type was
excel cm hz km ma mh mm² µf dk gk gr hd id kn kr lin mot nk vc
"""
ALLOWED = {*TRADE.split(), *SHARED.split()}

ONLY_ENGLISH = "the and with not from that this its are has have for but which when while cannot must it to"
ONLY_DUTCH = "de het een en niet voor naar met zijn wordt heeft geen dat die bij maar kan moet ook"

_CODE = re.compile(r"`[^`]*`|\w+_\w+: \w+|\S+\.(?:pdf|csv|xlsx|html|svg|json|yaml)\b")


def words_in(text):
    """Returns the words in small letters, but for codes in capitals, YAML and the names of files."""
    found = re.findall(r"(?<!\w)[^\W\d_]{2,}(?!\w)", _CODE.sub(" ", text))
    return {word.lower() for word in found if not word.isupper()}


def names_in(of):
    """Returns the words of the station file's own names, and those on the plates of its vensters."""
    own, instrument = of.design.station, of.design.instrument
    names = [own.name, own.code, own.title.owner, *(line.to for line in own.lines.values())]
    names += (*of.design.routes, *(detector.name for detector in of.design.detectors))
    names += (post.name for post in own.posts)
    names += (run.name for run in own.track.runs)
    names += (element.name for run in own.track.runs for element in run.elements)
    names += (venster.name for venster in instrument.vensters)
    names += (button.name for button in instrument.buttons)
    names += (platform.name for platform in own.platforms)
    names += (label.text for label in own.labels)
    return words_in(" ".join(filter(None, names)))


def untranslated(dutch, english, of):
    """Returns each word of both texts that nothing accounts for, with a line that has it."""
    names = names_in(of)
    long = [name for name in names if len(name) > 12]  # These may be cut at the end of a line.
    both = words_in(dutch) & words_in(english) - ALLOWED - names
    return {
        word: next(line for line in english.splitlines() if word in words_in(line))
        for word in both
        if not any(word in name for name in long)
    }


def lettering(of, validation, lang, chapters):
    """Returns the text of these chapters. That of a table is taken from its cells, which are not cut."""
    job = Job(of.design, of.netlist, validation, Style("A3", lang))
    found = []
    for chapter in chapters:
        found.append(job.style.say(chapter.nl, chapter.en))
        for part in chapter.make(job):
            found.append(part.title)
            if isinstance(part, Table):
                found += (*part.head, part.note, *(cell.text for row in part.cells for cell in row))
            else:
                found += drawn(part)
    ids = {claim.name for claim in validation.machine.properties}
    return "\n".join(without(ids, text) for text in set(found))


def drawn(part):
    if hasattr(part, "strips"):
        return [text for strip in (*part.strips, *filter(None, [part.head])) for text in texts(strip.shapes)]
    return texts(part.shapes(_Sheet1()) if callable(part.shapes) else part.shapes)


class _Sheet1(dict):
    """An index in which every reference leads to sheet 1."""

    def __missing__(self, anchor):
        return 1


def without(ids, text):
    return re.sub(r"[a-z-]+", lambda found: "" if found[0] in ids else found[0], text)


# These chapters are slow, and repeat what the netlist calls things. That is tested for every example below.
_OF_THE_NETLIST = ("circuits", "cables", "lists")
_IN_FULL = ("veenweg", "drieposten", "oudega")


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_sheets_of_an_example_leave_nothing_untranslated(name):
    of = example(name)
    validation = validate(of.design, of.netlist, prove=False)
    chapters = [chapter for chapter in CHAPTERS if name in _IN_FULL or chapter.key not in _OF_THE_NETLIST]
    assert untranslated(*(lettering(of, validation, lang, chapters) for lang in LANGUAGES), of) == {}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_netlist_of_an_example_names_everything_in_both_languages(name):
    of = example(name)
    netlist = of.netlist
    names = [
        *(circuit.title_words for circuit in netlist.circuits),
        *(words for part in netlist.parts.values() for words in (part.title_words, part.type_words)),
        *(piece.label for piece in netlist.equipment),
        *(site.words for site in netlist.installation.sites.values()),
        *netlist.installation.names.values(),
    ]

    def all_in(lang):
        return "\n".join([*(name.spoken(lang) for name in names), *map(str, labels(netlist, lang).values())])

    assert untranslated(all_in("nl"), all_in("en"), of) == {}


def test_a_sentence_that_is_left_untranslated_is_found():
    dutch, english = "Sein A toont stop. Check the lamp.", "Signal A shows stop. Check the lamp."
    assert untranslated(dutch, english, example("beekdal")).keys() == {"check", "the"}


class _Prose(HTMLParser):
    """Collects what a browser shows or reads aloud, from HTML, SVG or the XML of a workbook."""

    def __init__(self):
        super().__init__()
        self.found = []
        self._is_code = False

    def handle_starttag(self, tag, attrs):
        self._is_code = tag in ("script", "style")
        self.found += (value or "" for key, value in attrs if key in ("alt", "title", "aria-label"))

    def handle_data(self, data):
        if not self._is_code:
            self.found.append(data)


def prose(name, content):
    """Returns the text of one file. The live frame has tests of its own, and JSON is for programs."""
    if name.endswith(".xlsx"):
        with zipfile.ZipFile(io.BytesIO(content)) as workbook:
            tabs = re.findall(r'<sheet name="([^"]*)"', workbook.read("xl/workbook.xml").decode())
            return " ".join([*tabs, prose("cells.svg", workbook.read("xl/sharedStrings.xml"))])
    if name.endswith(".csv"):
        return content.decode()
    parser = _Prose()
    if name.endswith((".html", ".svg")) and name != "live.html":
        parser.feed(content.decode())
    return "\n".join(parser.found)


def prose_in(folder):
    return " ".join(prose(file.name, file.read_bytes()) for file in folder.rglob("*") if file.is_file())


def test_the_files_of_a_set_leave_nothing_untranslated(tmp_path):
    of = example("heidehoek")
    ids = {claim.name for claim in validate(of.design, of.netlist, prove=False).machine.properties}
    sets = []
    for lang in ("nl", "en"):
        [report] = stelknop.build(EXAMPLES["heidehoek"], tmp_path / lang, lang=lang, jobs=1)
        assert report.findings == ()
        sets.append(without(ids, prose_in(tmp_path / lang)))
    assert untranslated(*sets, of) == {}


def test_the_sheets_of_a_diff_leave_nothing_untranslated(tmp_path):
    new = tmp_path / "new.yaml"
    new.write_text(
        as_yaml(source("heidehoek") | {"practice": {"return": "earth", "holding": "none"}}), "utf-8"
    )
    sheets = []
    for lang in ("nl", "en"):
        assert stelknop.diff(EXAMPLES["heidehoek"], new, tmp_path / lang, lang=lang)
        sheets.append(prose_in(tmp_path / lang))
    assert "Werklijst" in sheets[0]
    assert untranslated(*sheets, example("heidehoek")) == {}


@cache
def written_pairs():
    """Returns the fixed text of each `Words(...)` and `say(...)` in the library, with its file and line."""

    def fixed(node):
        pieces = node.values if isinstance(node, ast.JoinedStr) else [node]
        return "_".join(piece.value for piece in pieces if isinstance(piece, ast.Constant))

    pairs = []
    for file in Path(stelknop.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            is_pair = isinstance(node, ast.Call) and len(node.args) == 2
            if is_pair and ast.unparse(node.func).rpartition(".")[2] in ("Words", "say"):
                pairs.append((f"{file.name}:{node.lineno}", *map(fixed, node.args)))
    return pairs


def test_each_half_of_a_written_text_is_in_its_own_language():
    """This reaches the findings of every rule, for a warning or a note takes nothing but `Words`."""
    english, dutch = set(ONLY_ENGLISH.split()), set(ONLY_DUTCH.split())
    assert len(written_pairs()) > 500
    assert [
        pair for pair in written_pairs() if words_in(pair[1]) & english or words_in(pair[2]) & dutch
    ] == []


def test_a_warning_without_dutch_is_refused():
    with pytest.raises(AttributeError):
        Findings().warn(Place(), "RT1", "in English only")
