"""Measures stelknop beside its baselines, and prints a Markdown table. Exits 1 if a target is missed."""

import os
import platform
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path

import commands
import imports
from measure import Row, cache_bytecode, floor, stelknop

BENCHMARKS = {
    "help": commands.start,
    "plan-beekdal": commands.plan_beekdal,
    "check-beekdal": commands.check_beekdal,
    "build-beekdal": commands.build_beekdal,
    "build-middelstad": commands.build_middelstad,
    "design-erfurt": commands.design_erfurt,
    "check-erfurt": commands.check_erfurt,
    "check-keulen": commands.check_keulen,
    "proof": commands.proof,
    "faults": commands.faults,
    "growth": commands.growth,
    "batch": commands.batch,
    "import-horrem": imports.one_station,
    "import-country": imports.country,
    "import-cologne": imports.every_station,
    "import-unsignalled": imports.every_station_without_signals,
}
_REMARKS = {True: "", False: ": **missed**", None: ""}


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"run only these of {', '.join(BENCHMARKS)}")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := [name for name in names if name not in BENCHMARKS]:
        parser.error(f"there is no benchmark {unknown[0]}; choose from {', '.join(BENCHMARKS)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| name | work | measured | target |\n|---|---|---|---|")
    is_missed = False
    with tempfile.TemporaryDirectory() as folder:
        _warm_up(Path(folder))
        for name in names:
            scratch = Path(tempfile.mkdtemp(dir=folder))
            for row in BENCHMARKS[name](scratch):
                print(_line(name, row), flush=True)
                is_missed |= row.is_met is False
    return int(is_missed)


def _warm_up(folder: Path) -> None:
    """Compiles the modules that the floor and a build need, so that no measured run has to."""
    cache_bytecode(folder / "bytecode")
    floor()
    stelknop("build", commands.BEEKDAL, "-o", folder / "warm")


def _line(name: str, row: Row) -> str:
    return f"| `{name}` | {row.work} | {row.measured} | {row.target}{_REMARKS[row.is_met]} |"


if __name__ == "__main__":
    sys.exit(main())
