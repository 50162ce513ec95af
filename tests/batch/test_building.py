"""Most of these tests stand a small set in for the drawings, which have tests of their own."""

import errno
import json
import os
import shutil
from itertools import count
from pathlib import Path

import pytest

import stelknop
from stelknop.batch import fingerprint, making, shelf


@pytest.fixture
def build(station, monkeypatch):
    def published(interlocking, validation, options, name, jobs):
        title = interlocking.design.station.name
        if title == "Bug":
            raise KeyError("oops")
        return {f"{name}.pdf": title.encode(), f"{title[0]}.svg": b"sheet", f"{title[0]}/list.csv": b"list"}

    monkeypatch.setattr(making, "_published", published)
    return lambda **options: stelknop.build("in", "out", jobs=1, **options)


@pytest.fixture(params=["one step", "two steps"])
def either_swap(request, monkeypatch):
    if request.param == "two steps":
        monkeypatch.setattr(shelf, "_exchange", lambda one, other: False)


def statuses(reports):
    return [report.status for report in reports]


def test_real_sets_are_the_same_from_any_folder_and_any_number_of_jobs(station, tree):
    station("in/a.yaml")
    station("in/sub/b.yaml", "Tweede")
    reports = stelknop.build("in", "one", jobs=1) + stelknop.build(Path("in").absolute(), "two", jobs=2)
    assert statuses(reports) == ["built"] * 4, reports
    files = tree("one")
    assert files == tree("two")
    assert files["sub/b/b.pdf"].startswith(b"%PDF") and list(Path("one/a").glob("*.svg"))
    assert json.loads(files["a/design.json"]) == stelknop.load("in/a.yaml").as_json()


@pytest.mark.rule("RN2")
def test_bad_stations_do_not_stop_the_others(station, build):
    for file, name in [("a", "["), ("b", "Bug"), ("c", "Halte")]:
        station(f"in/{file}.yaml", name)
    wrong, bug, good = build()
    assert [wrong.findings[0].rule, bug.findings[0].rule, good.status] == ["IN3", "RN2", "built"]
    assert [path.name for path in Path("out").iterdir() if path.is_dir()] == ["c"]


def test_an_unchanged_station_is_skipped_and_keeps_its_findings(station, build):
    station("in/a.yaml", "Halte\naccept: [{rule: XX1, reason: none}]")
    (first,), (second,) = build(), build()
    assert statuses([first, second]) == ["built", "unchanged"]
    assert second.findings == first.findings != ()
    assert second.findings[0].words.nl.startswith("er is geen waarschuwing XX1")


@pytest.mark.parametrize("option", [{"paper": "A4"}, {"lang": "en"}, {"prove": False}, {"force": True}])
def test_an_option_rebuilds(station, build, option):
    station("in/a.yaml")
    assert statuses(build() + build(**option)) == ["built", "built"]


@pytest.mark.parametrize(
    "file", ["in/a.yaml", "own/page.j2", "tool/catalogue/frames.py", "out/a/a.pdf", "out/a/.stelknop.json"]
)
def test_a_changed_file_rebuilds(station, build, monkeypatch, file):
    for each in ("in/a.yaml", "own/page.j2", "tool/__init__.py", "tool/catalogue/frames.py"):
        station(each)
    monkeypatch.setattr(fingerprint, "_origin", lambda package: Path("tool/__init__.py"))
    assert statuses(build(templates="own") + build(templates="own")) == ["built", "unchanged"]
    with open(file, "a") as stream:
        stream.write("# changed\n")
    assert statuses(build(templates="own")) == ["built"]


@pytest.mark.parametrize("library", ["jinja2", "pysat", "reportlab", "svgwrite", "xlsxwriter", "yaml"])
def test_another_version_of_a_library_rebuilds(station, build, monkeypatch, library):
    station("in/a.yaml")
    assert statuses(build() + build()) == ["built", "unchanged"]
    Path("newer.py").write_text("__version__ = '99'\n")
    installed = fingerprint._origin
    monkeypatch.setattr(
        fingerprint, "_origin", lambda name: Path("newer.py") if name == library else installed(name)
    )
    assert statuses(build()) == ["built"]


def test_a_changed_template_behind_a_link_rebuilds(station, build):
    for file in ("in/a.yaml", "own/page.j2", "shared/main.js"):
        station(file)
    Path("own/live").symlink_to("../shared")
    assert statuses(build(templates="own") + build(templates="own")) == ["built", "unchanged"]
    station("shared/main.js", "Anders")
    assert statuses(build(templates="own")) == ["built"]


def test_stale_files_go_and_foreign_files_stay(station, build, tree, either_swap):
    station("in/a.yaml", "Old")
    station("in/a/b.yaml", "Inner")
    build()
    for file in ("out/a/notes.svg", "out/a/mine/deep.txt", "out/a/N.svg", "out/index.html"):
        station(file)
    inner, own = tree("out/a/b"), Path("out/index.html").read_bytes()
    station("in/a.yaml", "New")
    assert statuses(build()) == ["built", "unchanged"]
    assert sorted(os.listdir("out/a")) == [
        ".stelknop.json", "N", "N.svg", "N.svg.orig", "a.pdf", "b", "design.json", "mine", "notes.svg",
    ]  # fmt: skip
    assert tree("out/a/b") == inner
    for file in ("out/a/mine/deep.txt", "out/a/N.svg.orig", "out/index.html"):
        assert Path(file).read_bytes() == own
    assert "New" in Path("out/stelknop-index.html").read_text(encoding="utf-8")


def test_a_station_that_fails_keeps_its_earlier_set(station, build, tree):
    station("in/a.yaml")
    build()
    earlier = tree("out/a")
    station("in/a.yaml", "Halte\nmovements: [{from: S, to: A}]")
    assert statuses(build()) == ["failed"]
    assert tree("out/a") == earlier


@pytest.mark.rule("RN1")
def test_a_full_disk_keeps_the_earlier_set(station, build, tree, monkeypatch):
    station("in/a.yaml", "Old")
    build()
    earlier, write = tree("out/a"), Path.write_bytes

    def write_until_full(path, content):
        if path.suffix == ".csv":
            raise OSError(errno.ENOSPC, "No space left on device")
        write(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_until_full)
    station("in/a.yaml", "New")
    (report,) = build()
    assert report.status == "failed" and "RN1: cannot write the output (No space" in str(report.findings[-1])
    assert tree("out/a") == earlier and not Path("out/.stelknop-work").exists()


def test_a_kill_at_any_step_leaves_one_whole_set(station, build, tree, monkeypatch, either_swap):
    """A copy of the folder before each change on disk is what a kill at that moment would leave."""
    station("in/a.yaml", "Old")
    station("out/a/mine.txt")
    build()
    earlier, numbers = tree("out/a"), count()

    def after_a_copy(change):
        def changed(*arguments, **options):
            shutil.copytree("out", f"killed/{next(numbers)}")
            return change(*arguments, **options)

        return changed

    station("in/a.yaml", "New")
    with monkeypatch.context() as patch:
        for owner, name in [(Path, "write_bytes"), (Path, "rename"), (os, "link"), (os, "unlink")]:
            patch.setattr(owner, name, after_a_copy(getattr(owner, name)))
        build()
    left = []
    for folder in Path("killed").iterdir():
        with shelf.Shelf(folder).opened():
            left.append([earlier, tree("out/a")].index(tree(folder / "a")))
    assert set(left) == {0, 1}


def test_the_index_lists_this_run_and_earlier_ones(station, build):
    station("in/a #1.yaml", "<b>Oost</b> & West")
    station("in/b.yaml", "[")
    station("c.yaml", "Eerder")
    stelknop.build("c.yaml", "out", lang="en")
    build(lang="en")
    page = Path("out/index.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;Oost&lt;/b&gt; &amp; West" in page and 'href="a%20%231/a%20%231.pdf"' in page
    assert "Eerder" in page and "failed" in page and "IN3" in page
