"""A wheel that is made from the sdist holds everything, and works away from the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = {
    "library/stelknop": "stelknop",
    "cli/stelknop_cli": "stelknop_cli",
    "templates": "stelknop/templates",
    "stations": "stelknop/stations",
}


def make(kind, source):
    code = f"from setuptools import build_meta; build_meta.build_{kind}('dist')"
    subprocess.run([sys.executable, "-c", code], cwd=source, check=True, capture_output=True)
    (made,) = (source / "dist").iterdir()
    return made


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """A copy of the sources, with a package that no list names, and what its wheel installs."""
    pytest.importorskip("setuptools", "70.1")
    source, work = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("work")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for file in ("pyproject.toml", "MANIFEST.in", "README.md"):
        shutil.copy(ROOT / file, source)
    for file in ("library/stelknop/design/later/__init__.py", "templates/later/page.svg"):
        (source / file).parent.mkdir()
        (source / file).touch()
    with tarfile.open(make("sdist", source)) as sdist:
        sdist.extraction_filter = getattr(tarfile, "data_filter", None)
        sdist.extractall(work)
    zipfile.ZipFile(make("wheel", next(work.iterdir()))).extractall(work / "site")
    return source, work / "site"


def test_the_wheel_holds_every_file_and_builds_a_station(unpacked, tmp_path):
    source, site = unpacked
    for folder, package in FOLDERS.items():
        files = [file.relative_to(source / folder) for file in (source / folder).rglob("*") if file.is_file()]
        assert files and not [file for file in files if not (site / package / file).exists()]
    # With -S, the editable install is not seen.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), *filter(None, sys.path)])}
    for arguments in (["new", "x.yaml", "--kind", "terminus"], ["build", "x.yaml"]):
        command = [sys.executable, "-S", "-m", "stelknop_cli", *arguments]
        subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "output/x/x.pdf").read_bytes().startswith(b"%PDF")


def test_the_wheel_can_be_found_and_names_no_licence(unpacked):
    _, site = unpacked
    [wheel] = distributions(path=[str(site)])
    assert "interlocking" in wheel.metadata["Keywords"]
    assert "Typing :: Typed" in wheel.metadata.get_all("Classifier")
    assert not re.search(r"(?m)^(Classifier: )?License", wheel.read_text("METADATA"))
    font_packages = [requirement for requirement in wheel.requires if requirement.startswith("fontpkg")]
    assert len(font_packages) == 2 and all("<" in requirement for requirement in font_packages)
