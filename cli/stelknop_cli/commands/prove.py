import sys
from collections.abc import Iterable
from textwrap import indent
from typing import Any

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.terminal import paint, show_findings, show_json


@click.command()
@options.file
@options.without
@click.option("--faults", is_flag=True, help="Also try every single fault.")
@options.jobs
@options.as_json
def prove(file: str, without: tuple[str, ...], faults: bool, jobs: int | None, as_json: bool) -> None:
    """Prove a station safe, or show how it is not."""
    interlocking = stelknop.load(file)
    result = interlocking.prove(without, faults=faults, jobs=jobs)
    if as_json:
        show_json(result)
    else:
        show_findings((found for found in interlocking.findings if found.severity == "warning"), err=True)
        _show_proof(file, result)
        if faults:
            _show_faults(result["faults"])
    sys.exit(0 if result["verdict"] == "proved" else 1)


def _show_proof(file: str, result: dict[str, Any]) -> None:
    verdict = paint(result["verdict"], "green" if result["verdict"] == "proved" else "red")
    click.echo(f"{file}: {verdict}" + (f": {result['reason']}" if "reason" in result else ""))
    _section("Scenario, which `stelknop simulate` replays", result.get("scenario", "").splitlines())
    _section("Properties (* holds with the noodknop in use too)", map(_property, result["properties"]))
    _section("Routes worked from rest to rest", filter(None, [", ".join(result["routes_worked"])]))
    _section(
        "Routes that cannot be worked", (f"{name}: {why}" for name, why in result["routes_stuck"].items())
    )
    _section("Assumptions", (f"- {assumption}" for assumption in result["assumptions"]))


def _property(found: dict[str, Any]) -> str:
    verdict = found["verdict"] + ("*" if found["survives_noodknop"] else "")
    return f"{verdict:<8} {found['name']}: {found['text']}"


def _show_faults(faults: dict[str, Any]) -> None:
    _section("Single faults", (f"{count:>6} {effect}" for effect, count in faults["counts"].items()))
    for effect in ("dangerous", "undecided"):
        outcomes = [found for found in faults["outcomes"] if found["effect"] == effect]
        _section(effect.capitalize(), map(_fault, outcomes))


def _fault(found: dict[str, Any]) -> str:
    """Returns what a fault does, and below that what the period made of it and the steps that show it."""
    steps = (line for line in (found["scenario"] or "").splitlines() if not line.startswith("#"))
    below = "\n".join(filter(None, [found["practice"], indent("\n".join(steps), "  ")]))
    return f"{found['fault']} {found['target']}: {found['detail']}\n{indent(below, '  ')}".rstrip()


def _section(title: str, lines: Iterable[str]) -> None:
    """Prints the lines under a title, or nothing if there are none."""
    if text := "\n".join(lines):
        click.echo(f"\n{title}\n{indent(text, '  ')}")
