import gc
import json
import subprocess
import sys
from pathlib import Path

import pytest

import stelknop
from stelknop.station import starters
from stelknop_cli.commands import COMMANDS, new


def test_help_imports_nothing_heavy():
    code = (
        "import sys; from stelknop_cli.main import main;"
        "main(['--help'], standalone_mode=False); print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    modules = done.stderr.split()
    assert all(f"\n  {command} " in done.stdout for command in COMMANDS)
    assert not {"yaml", "jinja2", "reportlab", "svgwrite", "pysat", "multiprocessing"} & set(modules)
    assert not [module for module in modules if module.startswith("stelknop.")]


def test_a_plain_station_is_checked_without_the_search_for_a_scenario(run):
    code = (
        "import sys, stelknop; report, = stelknop.check('good.yaml');"
        "assert not report.findings; print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    modules = done.stdout.split()
    assert "stelknop.verify.proof.induction" in modules
    assert "stelknop.verify.proof.refute" not in modules


@pytest.mark.parametrize("command", ["check", "build"])
@pytest.mark.parametrize(
    ("paths", "is_collecting"), [(["good.yaml"], False), (["good.yaml", "wrong.yaml"], True), (["."], True)]
)
def test_garbage_is_collected_unless_there_is_one_station(run, monkeypatch, command, paths, is_collecting):
    seen = []

    def fail(*arguments, **options):
        seen.append(gc.isenabled())
        raise KeyError("oops")

    monkeypatch.setattr(stelknop, command, fail)
    run(command, *paths)
    assert seen == [is_collecting]
    assert gc.isenabled()


def test_every_public_name_is_there():
    assert [getattr(stelknop, name).__name__ for name in stelknop.__all__] == stelknop.__all__


def test_version(run):
    assert run("--version").stdout == f"stelknop {stelknop.__version__}\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "chekc",
        "check",
        "check absent.yaml",
        "check good.yaml --format xml",
        "check empty",
        "design empty",
        "build good.yaml --jobs 0",
        "prove good.yaml -j 0",
        "build good.yaml -o wrong.yaml",
        "build good.yaml --sheets nonsense",
        "new good.yaml",
        "export good.yaml",
        "simulate good.yaml absent.txt",
    ],
)
def test_misuse_exits_2(run, arguments):
    Path("empty").mkdir()
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Error: " in result.stderr


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_completion_script(run, shell):
    assert f"_STELKNOP_COMPLETE={shell}_complete" in run("completion", shell).stdout


def test_completion_offers_commands(run):
    words = {"_STELKNOP_COMPLETE": "bash_complete", "COMP_WORDS": "stelknop bu", "COMP_CWORD": "1"}
    assert run(env=words).stdout == "plain,build\n"


def test_schema(run):
    assert json.loads(run("schema").stdout)["required"] == ["format", "station", "tracks"]


def test_new_offers_every_starter():
    assert sorted(new.KINDS) == starters.kinds()


@pytest.mark.parametrize("kind", new.KINDS)
def test_a_new_station_is_proved_without_a_warning(run, kind):
    assert run("new", "sub/x.yaml", "--kind", kind).exit_code == 0
    result = run("check", "--strict", "sub")
    assert result.exit_code == 0, result.stdout


@pytest.mark.parametrize("name", ["NO", "Mariënberg <Oost> & Ĳsselbrug", 'a: "b" #c \\1'])
def test_a_new_station_has_the_name_as_typed(run, name):
    assert stelknop.loads(run("new", "--name", name).stdout).design.station.name == name


def test_a_fault_of_our_own_is_no_traceback(run, monkeypatch):
    monkeypatch.setattr("stelknop.design.derive.derive", lambda *_: 1 / 0)
    monkeypatch.delenv("STELKNOP_DEBUG", raising=False)
    result = run("design", "good.yaml")
    assert result.exit_code == 1 and "ZeroDivisionError" in result.stderr
    monkeypatch.setenv("STELKNOP_DEBUG", "1")
    with pytest.raises(ZeroDivisionError):
        run("design", "good.yaml")
