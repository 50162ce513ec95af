"""Each thing in the frame and the block instrument says which post it belongs to."""

import pytest

from bench.stations import station
from stelknop.design.posts import FieldId
from stelknop.station.posts import PostName


@pytest.mark.parametrize("apparatus", ["electric", "mechanical"])
def test_the_frame_and_the_instrument_belong_to_the_post_that_the_file_names(apparatus):
    lines = {"A": {"block": "A"}, "B": {"block": "III"}}
    design = station("heidehoek", apparatus=apparatus, lines=lines, post={"name": "II"}).design
    frame = design.frame
    instrument = design.instrument
    for things in ([frame], frame.knobs, frame.nokken, instrument.vensters, instrument.buttons):
        assert {thing.post for thing in things} == {"II"}


def test_a_nok_sits_in_the_field_of_the_knob_that_it_locks():
    pins = {"knobs": [{"point": "1", "field": 4}]}
    frame = station("heidehoek", post={"name": "II"}, frame=pins).design.frame
    (knob,) = (knob for knob in frame.knobs if knob.works == ("1",))
    assert knob.field_id == FieldId(PostName("II"), 4)
    assert {nok.route for nok in frame.nokken if nok.field_id == knob.field_id} == {
        "A-D1",
        "A-D2",
        "C1-A",
        "C2-A",
    }
