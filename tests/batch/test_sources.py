from pathlib import Path

import pytest

import stelknop
from stelknop.batch.sources import find_sources


def test_a_folder_is_searched_and_mirrored(station):
    for file in ("in/b.yaml", "in/a.YML", "in/sub/b.yaml", "in/c.txt", "in/.github/ci.yml", "in/.tool.yaml"):
        station(file)
    assert [str(source.place) for source in find_sources("in")] == ["a", "b", "sub/b"]


def test_a_file_named_twice_comes_once(station):
    station("in/a.yaml")
    assert len(find_sources(["in", "in/a.yaml", "in/../in/a.yaml"])) == 1


def places(*paths):
    return [str(source.place) for source in find_sources(paths)]


def test_a_broken_station_behind_a_link_to_a_folder_fails(station):
    station("in/z.yaml")
    station("elsewhere/deep/broken.yaml", "[")
    Path("in/linked").symlink_to("../elsewhere")
    reports = stelknop.build("in", sheets=["yard"], jobs=1)
    assert [(report.file, report.ok) for report in reports] == [
        (str(Path("in/z.yaml")), True),
        (str(Path("in/linked/deep/broken.yaml")), False),
    ]


def test_loops_of_links_end_and_give_each_station_once(station):
    station("in/sub/a.yaml")
    station("other/b.yaml")
    links = {
        "in/here": ".",
        "in/sub/up": "..",
        "in/out": "../other",
        "other/back": "../in",
        "in/self": "self",
    }
    for link, target in links.items():
        Path(link).symlink_to(target)
    assert places("in") == ["out/b", "sub/a"]


def test_a_folder_keeps_its_own_name_beside_a_link_to_it(station):
    station("in/v2/a.yaml")
    station("other/b.yaml")
    Path("in/latest").symlink_to("v2")
    Path("in/out").symlink_to("../other")
    assert places("in", "other") == ["v2/a", "b"]


@pytest.mark.parametrize(
    "files",
    [
        ("a/x.yaml", "b/x.yaml"),
        ("x.yaml", "x.yml"),
        ("a/x.yaml", "b/X.yaml"),
        ("...yaml",),
        ("index.html.yaml",),
    ],
)
def test_a_place_that_is_not_a_files_own_is_a_misuse(station, tmp_path, files):
    for file in files:
        station(file)
    with pytest.raises(stelknop.Misuse, match="rename"):
        stelknop.build(files)
    assert not (tmp_path / "output").exists()
