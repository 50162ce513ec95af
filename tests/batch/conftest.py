from pathlib import Path

import pytest

HALT = """\
format: 1
station: {name}
tracks:
  1: [{{line: A, km: 1}}, {{signal: S, km: 2, facing: right, kind: block}}, {{line: B, km: 3}}]
"""


@pytest.fixture
def station(tmp_path, monkeypatch):
    """Writes the smallest station that there is. The tests run in its folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("STELKNOP_DEBUG", raising=False)

    def write(file, name="Halte"):
        Path(file).parent.mkdir(parents=True, exist_ok=True)
        Path(file).write_text(HALT.format(name=name), encoding="utf-8")

    return write


@pytest.fixture
def tree():
    """The content of every file under a folder."""

    def read(folder):
        files = (file for file in Path(folder).rglob("*") if file.is_file())
        return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}

    return read
