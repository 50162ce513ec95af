import sys
from collections.abc import Iterable, Iterator
from textwrap import indent
from typing import Any

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.terminal import paint, progress, show_findings, show_json

_ACCEPTANCE = {
    True: "Accepted in the period",
    False: "Not accepted in the period",
    None: "Not known to be accepted",
}


@click.command()
@options.file
@options.without
@click.option("--faults", is_flag=True, help="Also try every single fault.")
@click.option("--details", is_flag=True, help="With --faults, list each dangerous fault with its scenario.")
@options.jobs
@options.as_json
def prove(
    file: str, without: tuple[str, ...], faults: bool, details: bool, jobs: int | None, as_json: bool
) -> None:
    """Prove a station safe, or show how it is not."""
    if details and not faults:
        raise click.UsageError("--details lists single faults; add --faults")
    with progress():
        interlocking = stelknop.load(file)
        result = interlocking.prove(without, faults=faults, jobs=jobs)
    if as_json:
        show_json(result)
    else:
        show_findings((found for found in interlocking.findings if found.severity == "warning"), err=True)
        _show_proof(file, result)
        if faults:
            _show_faults(result["faults"], details)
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


def _show_faults(faults: dict[str, Any], details: bool) -> None:
    _section("Single faults", (f"{count:>6} {effect}" for effect, count in faults["counts"].items()))
    dangerous = [found for found in faults["outcomes"] if found["effect"] == "dangerous"]
    undecided = [found for found in faults["outcomes"] if found["effect"] == "undecided"]
    if details:
        _section("Dangerous", map(_fault, dangerous))
        _section("Undecided", map(_fault, undecided))
        return
    _section("Dangerous (--details lists each one, with its scenario)", _by_practice(dangerous))
    _section("Undecided", _by_kind(undecided))


def _by_practice(dangerous: list[dict[str, Any]]) -> Iterator[str]:
    """Yields what the period made of each group of faults, and below that the kinds of fault in it."""
    groups: dict[tuple[bool | None, str], list[dict[str, Any]]] = {}
    for found in dangerous:
        groups.setdefault((found["accepted"], found["practice"]), []).append(found)
    for (accepted, practice), outcomes in groups.items():
        yield f"{_ACCEPTANCE[accepted]}: {practice}"
        yield from _by_kind(outcomes)


def _by_kind(outcomes: list[dict[str, Any]]) -> Iterator[str]:
    kinds: dict[str, list[dict[str, Any]]] = {}
    for found in outcomes:
        kinds.setdefault(found["fault"], []).append(found)
    for kind, alike in kinds.items():
        broken = dict.fromkeys(found["property"] for found in alike if found["property"])
        harm = f"; breaks {', '.join(broken)}" if broken else ""
        yield f"{len(alike):>6} {kind}, such as {alike[0]['target']}{harm}"


def _fault(found: dict[str, Any]) -> str:
    """Returns what a fault does, and below that what the period made of it and the steps that show it."""
    steps = (line for line in (found["scenario"] or "").splitlines() if not line.startswith("#"))
    below = "\n".join(filter(None, [found["practice"], indent("\n".join(steps), "  ")]))
    return f"{found['fault']} {found['target']}: {found['detail']}\n{indent(below, '  ')}".rstrip()


def _section(title: str, lines: Iterable[str]) -> None:
    """Prints the lines under a title, or nothing if there are none."""
    if text := "\n".join(lines):
        click.echo(f"\n{title}\n{indent(text, '  ')}")
