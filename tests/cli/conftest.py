from pathlib import Path

import pytest
from click.testing import CliRunner

import stelknop
from stelknop_cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command in a folder that has a sound, a doubtful and a wrong station."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("NO_COLOR", raising=False)
    good = stelknop.new_station("terminus")
    Path("good.yaml").write_text(good, encoding="utf-8")
    Path("doubtful.yaml").write_text(good.replace("km: 15.200", "km: 15.200, lock: key"), encoding="utf-8")
    Path("wrong.yaml").write_text(good.replace("kind: home", "kind: <hoem> & 5%"), encoding="utf-8")

    def invoke(*arguments, **options):
        return CliRunner().invoke(main, arguments, prog_name="stelknop", catch_exceptions=False, **options)

    return invoke
