"""Puts the page together."""

import json
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from stelknop.design.instrument import Stand
from stelknop.draw.canvas.sheet import Book, bind, disclaimer
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.sheets import circuit_book
from stelknop.publish.chapters import yard_plan
from stelknop.publish.job import Job
from stelknop.publish.live import block
from stelknop.publish.live.cabs import cabs
from stelknop.publish.live.controls import Controls
from stelknop.publish.live.courses import CoursesView
from stelknop.publish.live.export import Export, Json
from stelknop.publish.live.frame import FrameView
from stelknop.publish.live.goals import route_goals
from stelknop.publish.live.packing import packed
from stelknop.publish.live.plays import route_plays, script_play
from stelknop.publish.live.sheets import circuit_sheets
from stelknop.publish.live.states import states
from stelknop.publish.live.yard import YardView
from stelknop.publish.pages import render
from stelknop.publish.wording import sights
from stelknop.station.posts import PostName
from stelknop.station.source import read_text
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.decide import decide
from stelknop.verify.simulator.exercise import Runs, exercise

_SCRIPTS = (
    "packing",
    "machine",
    "costs",
    "causes",
    "planner",
    "dom",
    "desk",
    "controls",
    "frame",
    "block",
    "traffic",
    "sprites",
    "trains",
    "cabs",
    "yard",
    "sheets",
    "player",
    "posts",
    "journeys",
    "guide",
    "guidebar",
    "conductor",
    "main",
)


class _Script(NamedTuple):
    """A scenario, and the file that a finding about it names."""

    title: str
    text: str
    file: str = "<text>"


def live_files(job: Job, book: Book) -> dict[str, bytes]:
    """The page of a documentation set, which shows that set's own circuit sheets."""
    if job.validation is None:
        return {}
    proof = job.validation.proof
    scripts = [_counterexample(proof.scenario, job.style)] if proof and proof.scenario else []
    return {"live.html": _page(job, book, job.validation.machine, job.runs, scripts)}


def live_page(machine: Machine, scenario: str | PathLike[str] | None = None, lang: str = "nl") -> bytes:
    """The page for any machine, safe or not. With no scenario file, it plays the counterexample, if any.

    Raises StationError for a line of the scenario that is no command.
    """
    design, netlist, style = machine.design, machine.netlist, Style(lang="en" if lang == "en" else "nl")
    if scenario is not None:
        scripts = [_Script(Path(scenario).name, read_text(scenario), str(scenario))]
    else:
        found = decide(machine, noodknop=False)[1]
        scripts = [_counterexample(found.text(), style)] if found else []
    book = bind(circuit_book(design, netlist, style).pages, design.station, style)
    return _page(Job(design, netlist, None, style), book, machine, exercise(machine)[0], scripts)


def _counterexample(text: str, style: Style) -> _Script:
    return _Script(style.say("Tegenvoorbeeld", "Counterexample"), text)


def _page(job: Job, book: Book, machine: Machine, runs: Runs, scripts: Iterable[_Script]) -> bytes:
    yard, data = _contents(job, book, Export(machine, job.style.lang), runs, scripts)
    return render(
        job,
        "live.html.j2",
        without=machine.without,
        disclaimer=disclaimer(job.style),
        yard=yard,
        data=data,
        css=_source("style.css"),
        script="\n".join(_source(f"{name}.js") for name in _SCRIPTS),
    )


def _contents(
    job: Job, book: Book, export: Export, runs: Runs, scripts: Iterable[_Script]
) -> tuple[str, str]:
    """The markup of the yard plan, and the scripts' data as a JSON string, which has no markup in it."""
    controls, yard, style = Controls(export), YardView(export, job.once(yard_plan)), job.style
    data = {
        "plays": [*(script_play(export, *script) for script in scripts), *route_plays(export, runs, style)],
        "posts": [_post(controls.at(Stand(post, None)), post, style) for post in job.design.frames],
        "neighbours": block.neighbours(controls, style),
        "trains": CoursesView(controls, yard, style).as_json(),
        "routes": route_goals(export, style),
        "cabs": cabs(export, style),
        "others": block.others(controls, style),
        "moves": controls.moves,
        "states": list(states(export, style)),
        "sights": [[export.term(holds), words] for holds, words in sights(export.machine, style)],
        "yard": yard.as_json(),
        "circuits": circuit_sheets(export, book),
        "machine": export.as_json(),
    }
    return yard.markup(), json.dumps(packed(data))


def _post(controls: Controls, post: PostName, style: Style) -> Json:
    return {
        "name": post,
        "instrument": block.instrument(controls, post, style),
        "frame": FrameView(controls, post, style).as_json(),
    }


@cache
def _source(name: str) -> str:
    return files("stelknop.templates").joinpath("live").joinpath(name).read_text(encoding="utf-8")
