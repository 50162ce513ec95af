"""The stage and progress of one station that takes long."""

import sys
from itertools import count

import pytest

import stelknop
from stelknop_cli import terminal


@pytest.fixture
def haven():
    return stelknop.new_station("terminus", "Haven")


def test_a_watcher_hears_of_each_stage_and_of_each_route(haven):
    heard = []
    with stelknop.watch(lambda *news: heard.append(news)):
        routes = stelknop.loads(haven).prove()["routes_worked"]
    stages = list(dict.fromkeys(stage for stage, _, _ in heard))
    assert stages[:4] == ["reading", "designing", "wiring", "building the model"]
    assert {"checking lemmas", "proving no-collision"} <= set(stages)
    counts = [(done, total) for stage, done, total in heard if stage == "running the routes"]
    assert counts == [(done, len(routes)) for done in range(len(routes))]

    heard.clear()
    stelknop.loads(haven)
    assert heard == []


def shown(monkeypatch, capsys, text, *, seconds_a_step, on_a_terminal=True):
    monkeypatch.setattr(terminal, "monotonic", count(0, seconds_a_step).__next__)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_a_terminal)
    with terminal.progress():
        stelknop.loads(text).prove()
    return [line.rstrip() for line in capsys.readouterr().err.split("\r")]


def test_a_slow_station_shows_its_stage_and_then_wipes_the_line(monkeypatch, capsys, haven):
    lines = shown(monkeypatch, capsys, haven, seconds_a_step=1)
    assert "building the model" in lines
    assert any(line.startswith("[#####") and line.endswith(" running the routes") for line in lines)
    assert lines[-2:] == ["", ""]


def test_a_quick_station_shows_nothing(monkeypatch, capsys, haven):
    assert not any(shown(monkeypatch, capsys, haven, seconds_a_step=0))


def test_a_pipe_gets_no_progress(monkeypatch, capsys, haven):
    assert shown(monkeypatch, capsys, haven, seconds_a_step=1, on_a_terminal=False) == [""]
