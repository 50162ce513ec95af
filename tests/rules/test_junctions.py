"""Junctions (JU1 to JU4)."""

import pytest

from bench.scenarios import accepted, offered, play, worked
from bench.stations import station
from bench.wiring import coupled, front

THROUGH = f'{offered("A")}work "Ontbl. in B"\n{worked("A-B", lever=True)}'


def twice(route):
    signal = route.partition("-")[0]
    return f"lay {route}\nturn {route} to 90\npull {signal}\nreplace {signal}\npull {signal}"


@pytest.mark.rule("JU1")
def test_the_single_line_is_given_back_only_after_blocking_behind_the_train():
    tweeloo = station("tweeloo", ", transition: vertrokken", "")  # it is the default
    assert front(tweeloo, "A")["Tr. vertr. v. A"] == ("ac", "blocked", "red")
    play(
        tweeloo,
        f"""{THROUGH}
        work "Voorbijg. bij A"   => Tr. vertr. v. A is blocked
        work "Blok n. B"
        expect venster Enkelspoor A blocked
        work "Voorbijg. bij A"
        expect venster Enkelspoor A free
        """,
    )


@pytest.mark.rule("JU1")
def test_or_the_two_vensters_are_coupled():
    eenloo = station("eenloo")
    assert {"Blok n. B", "Voorbijg. bij A"} <= coupled(eenloo, "Blok n. B")
    play(
        eenloo,
        f'{THROUGH}expect venster Enkelspoor A blocked\nwork "Blok n. B"\nexpect venster Enkelspoor A free',
    )


@pytest.mark.rule("JU1")
@pytest.mark.parametrize(
    ("holding", "venster"), [("rail", "Wisselstr. n. A"), ("none", "Blokknopsper Blok n. A")]
)
def test_blocking_onto_the_single_line_needs_the_train_and_frees_the_double_one(holding, venster):
    play(
        station("tweeloo", practice={"holding": holding}),
        f"""{accepted("B")}
        work "Enkelspoor in A"
        work "Blok n. A"   => {venster} is blocked
        {worked("B-A", lever=True)}
        expect venster Ontbl. B blocked
        work "Blok n. A"
        expect venster Ontbl. B free
        """,
    )


@pytest.mark.rule("JU2")
@pytest.mark.parametrize("holding", ["rail", "none"])
@pytest.mark.parametrize(("line", "other"), ["BC", "CB"])
def test_only_the_blokvenster_of_the_line_that_the_train_took_frees_ontbl(holding, line, other):
    play(
        station("driesprong", practice={"holding": holding}),
        f"""{accepted("A")}
        work "Ontbl. in B"
        work "Ontbl. in C"
        {worked(f"A-{line}", lever=True)}
        work "Blok n. {other}"   => is blocked; the mechanical blokknopsper holds it
        expect venster Ontbl. A blocked
        work "Blok n. {line}"
        expect venster Ontbl. A free
        """,
    )


@pytest.mark.rule("JU2")
def test_a_diverging_signal_has_no_handelsper():
    play(station("driesprong"), f'work "Ontbl. in B"\n{twice("A-B")}\nexpect arm A clear')


@pytest.mark.rule("JU3")
def test_with_one_blokvenster_a_handelsper_stops_a_second_train_and_the_right_line_is_freed():
    play(station("driesprong"), f'work "Ontbl. in A"\n{twice("B-A")} => handelsper')
    play(
        station("driesprong"),
        f"""{accepted("B")}{accepted("C")}
        work "Ontbl. in A"
        {worked("C-A", lever=True)}
        work "Blok n. A v. B"   => is blocked
        lay B-A
        turn B-A to 90
        pull B                  => handelsper
        unseal "Wisselstr. n. A v. B"
        turn B-A to 0
        work "Blok n. A v. C"
        expect venster Ontbl. C free
        expect venster Ontbl. B blocked
        """,
    )


@pytest.mark.rule("JU3")
def test_volledig_beheerst_the_next_post_frees_one_of_two_and_there_is_no_handelsper():
    play(
        station("driesprong-beheerst", practice={"holding": "none"}),
        f"""
        work "Ontbl. in A v. B"
        work "Ontbl. in A v. C"   => is blocked
        lay C-A
        turn C-A to 90
        pull C                    => Blok n. A v. C is blocked
        turn C-A to 0
        {twice("B-A")}
        """,
    )


@pytest.mark.rule("JU4")
@pytest.mark.parametrize(
    ("route", "low", "high"),
    [("A-B", 20320, 21600), ("A-C", 20240, 21600), ("B-A", 19000, 20250), ("C-A", 19000, 20250)],
)
def test_each_rail_lies_beyond_the_last_point_or_diamond(route, low, high):
    design = station("driesprong").design
    (spot,) = design.set_of[route].rails[route].spots
    assert spot in design.routes[route].spots and low < design.station.track.x(spot) < high
