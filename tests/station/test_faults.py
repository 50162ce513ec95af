"""Each fault is reported once, at its place, with its cause and cure."""

import pytest

from stelknop.findings import StationError
from stelknop.station import limits
from stelknop.station.reader import read_station

END = "    - {branch: 2}\n"
POINT = "    - {point: 2,"


def cases(mark, *rows):
    """A row has what is replaced, and by what; then the line and column, and words of the message."""
    return [pytest.param(*mark.args, *row, marks=mark, id=row[-1]) for row in rows]


FAULTS = [
    *cases(pytest.mark.rule("IN1"), ("Lus", "L\x00s", 2, 11, "U+0000")),
    *cases(pytest.mark.rule("IN2"), ("Lus", "[" * 40, 2, 41, "limit of 32 levels")),
    *cases(
        pytest.mark.rule("IN3"),
        ("    - {point: 1", "\t- {point: 1", 9, 1, "indent with spaces"),
        ("km: 4.200}", "km: 4.200", 9, 7, "close the bracket"),
        ("Lus", '"Lus', 2, 10, "close the quote"),
        ("Lus", "*lus", 2, 10, "no anchor &lus"),
        ("Lus", "&a [*a]", 2, 14, "no anchor &a"),
        ("format", "```yaml\nformat", 1, 1, "Markdown"),
        (END, END + "---\nformat: 1\n", 18, 1, "a file of its own"),
    ),
    *cases(
        pytest.mark.rule("IN4"),
        ("km: 4.200", "km: 4.200, KM: 4.2", 9, 29, "duplicate key `KM`"),
        (END, END + "  2: []\n", 17, 3, "first on line 13"),
    ),
    *cases(
        pytest.mark.rule("IN5"),
        ("tracks", "trakcs", 5, 1, "did you mean `tracks`?"),
        ("facing: right, kind: home", "facin: right, kind: home", 8, 30, "did you mean `facing`?"),
        ("km: 4.200", "km:4.200", 9, 18, "`km: 4.200`"),
        ("branch: 1", "branch: 1, km: 4.2", 14, 19, "take it out"),
        ("point: 1", "piont: 1", 9, 8, "did you mean `point: ...`?"),
        ("point: 1", "point: 1, buffer: J", 9, 7, "both a point and a buffer"),
    ),
    *cases(
        pytest.mark.rule("IN6"),
        (", kind: home", "", 8, 7, "`kind: home`, `kind: starter`"),
        ("format: 1\n", "", 1, 1, "add `format: 1`"),
    ),
    *cases(
        pytest.mark.rule("IN7"),
        ("format: 1", "format: 2", 1, 9, "takes 1"),
        ("kind: home", "kind: hoem", 8, 51, "did you mean `home`?"),
        ("block: III", "block: 3", 4, 24, "write `III`"),
        ("block: III", "speed: fast", 4, 24, "write a number"),
        ("block: III", "speed: 1.000", 4, 24, "whole number"),
        ("km: 4.200", "km: 4.200, angle: 9", 9, 36, "such as 1:9"),
        ("point: 1", 'point: ""', 9, 15, "is empty"),
        ("Lus", "[Lus]", 2, 10, "is a list"),
    ),
    *cases(
        pytest.mark.rule("IN8"),
        ("4.200", "4,200", 9, 22, 'write 4.200 or "4,200"'),
        ("4.200", "4200", 9, 7, "looks like metres; write kilometres: 4.200"),
        ("4.200", ".nan", 9, 22, "write kilometres"),
        (END, END + "post: {km: 4450}\n", 17, 7, "looks like metres"),
    ),
    *cases(
        pytest.mark.rule("IN9"),
        ("km: 4.000", "km: 4.650", 8, 7, "listed before point 1 at km 4.200"),
        ("D2, km: 4.620", "D2, km: 4.100", 15, 7, "signal D2 at km 4.100 is out of order"),
    ),
    *cases(
        pytest.mark.rule("IN10"),
        ("D2", "D1", 15, 7, "on line 10"),
        ("line: B", "buffer: D1", 12, 7, "named like signal D1"),
        ("line: B", "line: A", 12, 7, "`traffic: in`"),
    ),
    *cases(
        pytest.mark.rule("IN11"),
        ("    - {line: B, km: 5.900}\n", "", 11, 7, "track 1 ends with point 2"),
        (POINT, "    - {buffer: J, km: 4.7}\n" + POINT, 11, 7, "in the middle of track 1"),
        (END, END + "  3:\n", 17, 3, "needs two ends"),
    ),
    *cases(
        pytest.mark.rule("IN12"),
        ("branch: 2", "branch: 22", 16, 7, "branch 22 has no point; did you mean `2`?"),
        ("branch: 2", "buffer: J, km: 5", 11, 7, "point 2 has no branch"),
        (END, END + "links: [[1, {buffer: J, km: 5}]]\n", 17, 10, "already has a branch"),
    ),
    *cases(
        pytest.mark.rule("IN13"), (POINT, "    - {crossing: K, km: 4.7}\n" + POINT, 11, 7, "one track only")
    ),
    *cases(pytest.mark.rule("IN14"), ("point: 2", "slip: 2", 11, 7, "two points")),
    *cases(pytest.mark.rule("IN16"), ("  A: {to", "  a: {to", 4, 3, "did you mean `A`?")),
]


@pytest.mark.parametrize(("rule", "old", "new", "line", "column", "words"), FAULTS)
def test_one_fault_gives_one_finding(loop, faults, old, new, rule, line, column, words):
    (finding,) = faults(loop.replace(old, new))
    assert str(finding).startswith(f"x.yaml:{line}:{column}: error {rule}: ")
    assert words in finding.message


def test_one_run_reports_every_fault(loop, faults):
    for old, new in [("III", "IV"), ("home", "house"), ("4.700", "4,700"), ("D2", "D1"), ("ch: 1", "ch: 9")]:
        loop = loop.replace(old, new)
    found = [(finding.place.line, finding.rule) for finding in faults(loop)]
    assert found == [(4, "IN7"), (8, "IN7"), (11, "IN8"), (14, "IN12"), (15, "IN10")]


@pytest.mark.parametrize("text", ["", "\n\n", "# only a comment\n", "---\n...\n"])
def test_an_empty_file(faults, text):
    assert "empty" in faults(text)[0].message


def test_metres_throughout_are_one_finding(loop, faults):
    (finding,) = faults(loop.replace(".", ""))
    assert "look like metres" in finding.message and "3.000 for 3000" in finding.message


@pytest.mark.parametrize(
    "tracks",
    [
        "1: [{line: A, km: 1}, {point: 1, km: 2}, {signal: S, km: 3, facing: left, kind: home}, {branch: 1}]",
        "1: [{line: A, km: 2}, {point: 1, km: 2}, {point: 2, km: 2}, {line: B, km: 2}], 2: [2, 1]",
        "1: [{line: A, km: 1}, {point: 1, km: 2}, {point: 2, km: 3}, {line: B, km: 4}], 2: [2, 1]",
        "1: [{line: A, km: 1}, {point: 1, km: 2}, {buffer: J, km: 3}], 2: [1, 1]",
    ],
)
def test_a_reversing_loop_is_called_one(faults, tracks):
    found = faults(f"{{format: 1, station: L, tracks: {{{tracks}}}}}")
    (finding,) = (each for each in found if each.severity == "error")
    assert finding.rule == "IN9" and "reversing loop cannot be written" in finding.message


@pytest.mark.rule("IN14")
def test_a_slip_with_its_names_swapped(faults):
    found = faults(
        "{format: 1, station: L, links: [[{line: A, km: 1}, 3], [4, {line: D, km: 3}]],"
        " tracks: {1: [{line: B, km: 1}, {slip: [4, 3], km: 2}, {line: C, km: 3}]}}"
    )
    assert [finding.rule for finding in found] == ["IN14", "IN14"]


@pytest.mark.rule("IN15")
def test_coupled_points_are_worked_alike(loop, faults):
    text = loop.replace("t: 1, ", "t: 1A, ").replace("t: 2,", "t: 1B, worked: hand,")
    (finding,) = faults(text.replace("h: 1}", "h: 1A}").replace("h: 2}", "h: 1B}"))
    assert (finding.rule, finding.place.line) == ("IN15", 11)


@pytest.mark.rule("IN2")
def test_an_alias_bomb_is_refused_unexpanded(loop, faults):
    bomb = "x-0: &a0 [x]\n" + "".join(f"x-{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 25))
    (finding,) = faults(bomb + loop)
    assert finding.rule == "IN2" and "aliases" in finding.message


@pytest.mark.rule("IN2")
def test_aliases_cannot_repeat_a_long_text_without_end(loop, faults):
    (finding,) = faults(f"{loop}x-a: &a '{' ' * 100_000}'\nx-b: [{'*a,' * 2000}]")
    assert finding.rule == "IN2"


@pytest.mark.rule("IN2")
def test_a_chain_of_merges_counts_as_nesting(loop, faults):
    chain = "x-0: &a0 {}\n" + "".join(f"x-{n}: &a{n} {{<<: *a{n - 1}}}\n" for n in range(1, 1200))
    assert "nesting" in faults(f"{chain}{loop}post: *a1199")[0].message


@pytest.mark.rule("IN2")
def test_too_many_elements(loop, faults):
    (finding,) = faults(f"{loop}links: [[{'1,' * limits.ELEMENTS}]]")
    assert "50,000 elements" in finding.message


@pytest.mark.rule("IN2")
def test_reading_stops_after_too_many_faults(loop, faults):
    found = faults(loop + "".join(f"k{number}: 1\n" for number in range(1100)))
    assert [finding.rule for finding in found] == ["IN5"] * 1000 + ["IN2"]


@pytest.mark.rule("IN2")
def test_a_huge_file(tmp_path):
    (tmp_path / "x.yaml").write_bytes(b"#" * (limits.FILE_BYTES + 1))
    with pytest.raises(StationError, match=r"IN2.*4,000,000 bytes"):
        read_station(tmp_path / "x.yaml")


def test_a_missing_file(tmp_path):
    with pytest.raises(StationError, match="IN1: cannot read"):
        read_station(tmp_path / "x.yaml")
