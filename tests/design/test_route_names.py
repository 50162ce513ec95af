"""Routes are named as the trade named them."""

import pytest

from bench.stations import example
from stelknop.design.route_names import route_words
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets.routes import route_table
from stelknop.words import Words


@pytest.mark.parametrize(
    ("name", "route", "dutch", "english"),
    [
        ("beekdal", "A-D2", "van A op spoor 2", "from A onto track 2"),
        ("beekdal", "D2-B", "van spoor 2 naar Borgveld", "from track 2 to Borgveld"),
        ("beekdal", "C3-A", "van spoor 3 naar Aalderen", "from track 3 to Aalderen"),
        ("veenweg", "B-J2", "van B op spoor 2", "from B onto track 2"),
        ("elzenvliet", "D2-104", "van spoor 2 naar sein 104", "from track 2 to signal 104"),
    ],
)
def test_a_route_is_named_by_where_it_comes_from_and_goes_to(name, route, dutch, english):
    design = example(name).design
    assert route_words(design.routes[route], design.station) == Words(dutch, english)


def test_the_route_table_has_the_name_beside_the_id():
    rows = route_table(example("beekdal").design, Style()).cells
    assert ["A-D3", "van A op spoor 3"] in [[cell.text for cell in row[:2]] for row in rows]
