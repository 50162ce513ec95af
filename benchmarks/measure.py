"""Measures the time and the memory of whole processes."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

FLOOR = "import click, yaml, jinja2, reportlab.pdfgen.canvas, svgwrite, pysat.solvers"
_FLOORS = 11  # The floor is run at least this often beside each command.


class Row(NamedTuple):
    """One line of the table. `is_met` is None for work that could not be measured here."""

    work: str
    measured: str
    target: str
    is_met: bool | None


class Cost(NamedTuple):
    """`cpu_seconds` are those of all its processes, and `megabytes` those of the largest.

    Both are 0 where the system does not tell them.
    """

    seconds: float
    cpu_seconds: float
    megabytes: float


def cache_bytecode(folder: Path) -> None:
    """Lets every measured process keep its bytecode, as the packages of an ordinary installation do.

    Without it the floor takes twice as long, which would flatter every ratio.
    """
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder)


def cost(*command: str | Path) -> Cost:
    """Runs a command once. Raises if it fails, since a failure is no measurement."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    cpu_seconds = megabytes = 0.0
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        cpu_seconds = usage.ru_utime + usage.ru_stime
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    if process.wait():
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, cpu_seconds, megabytes)


def stelknop(*arguments: str | Path) -> Cost:
    return cost(sys.executable, "-m", "stelknop_cli", *arguments)


def floor() -> Cost:
    return cost(sys.executable, "-c", FLOOR)


def typical(costs: list[Cost]) -> Cost:
    """Returns the median of each figure."""
    return Cost(*map(median, zip(*costs, strict=True)))


def beside_floor(*arguments: str | Path, times: int) -> tuple[Cost, Cost]:
    """Runs the command and the floor in turns. Returns the typical cost of each."""
    ours: list[Cost] = []
    floors: list[Cost] = []
    for _ in range(times):
        ours.append(stelknop(*arguments))
        floors += [floor() for _ in range(-(-_FLOORS // times))]
    return typical(ours), typical(floors)


def ratio_row(
    work: str, *arguments: str | Path, most: float, megabytes: int | None = None, times: int = 11
) -> Row:
    """Returns the row of a command that may take `most` times as long as the floor, and these `megabytes`."""
    ours, baseline = beside_floor(*arguments, times=times)
    ratio = ours.seconds / baseline.seconds
    measured = f"{ratio:.3g} × the floor ({ours.seconds:.2f} s, {baseline.seconds:.2f} s)"
    if baseline.cpu_seconds:
        measured += f", {ours.cpu_seconds / baseline.cpu_seconds:.3g} × its CPU time"
    if megabytes is None:
        return Row(work, measured, f"{most} ×", ratio <= most)
    is_met = ratio <= most and ours.megabytes <= megabytes
    return Row(work, f"{measured}, {ours.megabytes:.0f} MB", f"{most} ×, {megabytes} MB", is_met)


def absent(work: str, path: Path) -> Row:
    """Returns the row for work whose input is not on this machine."""
    return Row(work, f"not measured, since {path.name} is absent", "", None)
