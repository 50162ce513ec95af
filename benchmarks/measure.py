"""The time and memory of whole processes."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

FLOOR = "import click, yaml, jinja2, reportlab.pdfgen.canvas, svgwrite, pysat.solvers"

Row = tuple[str, str, str, bool]  # the work, what was measured, the target, whether it is met


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # of the largest process; 0 where the system does not say


def cost(*command: str | Path) -> Cost:
    """Raises if the command fails: a failure is no measurement."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    megabytes = 0.0
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    if process.wait():
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, megabytes)


def stelknop(*arguments: str | Path) -> Cost:
    return cost(sys.executable, "-m", "stelknop_cli", *arguments)


def beside_floor(*arguments: str | Path, times: int = 11) -> tuple[float, float]:
    """The median seconds of the command and of the floor, run in turns."""
    pairs = [(stelknop(*arguments), cost(sys.executable, "-c", FLOOR)) for _ in range(times)]
    return median(ours.seconds for ours, _ in pairs), median(floor.seconds for _, floor in pairs)
