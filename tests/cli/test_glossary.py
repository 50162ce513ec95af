"""The glossary has the manual's terms, and `explain` and docs/glossary.md both draw on it."""

import re
import runpy
from pathlib import Path

import pytest

import stelknop

ROOT = Path(__file__).parents[2]
DUTCH_COMPOUND = re.compile(
    r"\b[^\W\d_]*(?:sper|relais|venster|knop|stroom|magneet|ingschema|lijn|kabel|kastje|straat|wekker)[^\W\d_]*"
)
# The Dutch tutorial needs no glossary for its own language, and the rules quote the headings of the sources.
ENGLISH_PAGES = sorted({*ROOT.glob("docs/*.md")} - {ROOT / "docs/tutorial.nl.md", ROOT / "docs/rules.md"})


def test_the_page_is_in_step():
    maker = runpy.run_path(str(ROOT / "docs" / "make_glossary.py"))
    assert maker["PAGE"].read_text(encoding="utf-8") == maker["page"](), "run python docs/make_glossary.py"


@pytest.mark.parametrize("path", [ROOT / "README.md", *ENGLISH_PAGES], ids=lambda path: path.stem)
def test_every_dutch_compound_in_the_manual_is_explained(path):
    prose = re.sub(r"```.*?```|`.*?`|\*[^*\n]+\*", "", path.read_text(encoding="utf-8"), flags=re.S)
    explained = " ".join(term.as_text() for term in stelknop.glossary()).casefold()
    known = set(re.findall(r"\w+", explained))
    used = set(DUTCH_COMPOUND.findall(prose.casefold()))
    assert sorted(word for word in used if not known & {word, word.removesuffix("s")}) == []


def test_each_spelling_leads_to_its_own_term_and_hides_no_rule():
    for term in stelknop.glossary():
        for spelling in (term.name, *term.also):
            assert stelknop.glossary(spelling) == (term,), spelling
    rules = {rule.id for rule in stelknop.explain()}
    assert {term.rule for term in stelknop.glossary()} - rules == {None}
    assert [id for id in rules if stelknop.glossary(id)] == []


@pytest.mark.parametrize(
    ("typed", "name", "says"),
    [
        ("nok", "nok", "A locking piece."),
        ("LINIALEN", "liniaal", "A locking bar"),
        ("controlemagneet", "contrôlemagneet", "the blades of a point"),
        ("ontbl", "ontblokvenster", "stelknop explain AR1"),
        ("dubbele trekking", "dubbele trekking", "a distant"),
        ("hik", "hiccup", "gap in the code"),
    ],
)
def test_explain_prints_a_term(run, typed, name, says):
    result = run("explain", *typed.split())
    assert result.exit_code == 0
    assert result.stdout.startswith(name)
    assert says in result.stdout


def test_a_misspelt_term_is_a_misuse_that_names_the_nearest(run):
    result = run("explain", "lineaal")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "did you mean the term `liniaal`" in result.stderr
