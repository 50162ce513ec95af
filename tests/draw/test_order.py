"""The circuit sheets keep each subject together, in the order of the course texts."""

from itertools import groupby

import pytest

from bench.stations import example
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.sheets import circuit_book


def pages(name):
    return circuit_book(example(name).design, example(name).netlist, Style()).pages


def test_beekdals_subjects_follow_the_text():
    subjects = [title for title, _ in groupby(page.title for page in pages("beekdal"))]
    assert [subject for subject in subjects if subject != "Wisselbediening"] == [
        "Koppelstroom",
        "Motorstroom",
        "Sperstroom en veiligmelding",
        "Grendels en sleutelkastjes",
        "Seinpaalverlichting",
        "Isolering van wissels en sporen",
        "Geïsoleerde spoorstaven",
        "Vensters en inductorstroom",
    ]


@pytest.mark.parametrize("kind", ["codelijn", "seinpaalverlichting"])
def test_circuits_of_one_kind_stand_on_sheets_in_a_row_with_no_other_subject(kind):
    edges = example("elzenvliet").netlist.edges
    kinds = [{edges[id].circuit.kind for id in page.anchors if id in edges} for page in pages("elzenvliet")]
    numbers = [number for number, found in enumerate(kinds) if kind in found]
    assert numbers == list(range(numbers[0], numbers[-1] + 1))
    assert {other for number in numbers for other in kinds[number]} <= {
        kind,
        "inschakelsectie",
        "uitschakelsectie",
    }
