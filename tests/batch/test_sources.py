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
