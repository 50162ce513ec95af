"""Measures stelknop beside its baselines, and prints a Markdown table.

python benchmarks/run.py [start|proof|faults|large|batch|maps]...
"""

import compileall
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median_low

from measure import Row, beside_floor, stelknop

from stelknop import load

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))
from imports import maps  # noqa: E402

from generate import generate, ladder, text  # noqa: E402

BEEKDAL = ROOT / "stations" / "beekdal.yaml"
ABC_SECONDS = 60


def written(folder: Path, name: str, station: dict) -> Path:
    folder.mkdir(exist_ok=True)
    path = folder / f"{name}.yaml"
    path.write_text(text(station), encoding="utf-8")
    return path


def start(scratch: Path) -> Iterator[Row]:
    for work, most, arguments in (
        ("`--help`", 1, ["--help"]),
        ("`plan` of Beekdal", 1.5, ["plan", BEEKDAL, "-o", scratch / "plan.html"]),
        ("`check` of Beekdal", 2, ["check", BEEKDAL]),
        ("`build` of Beekdal", 4, ["build", BEEKDAL, "--force", "-o", scratch]),
    ):
        ours, floor = beside_floor(*arguments)
        measured = f"{ours / floor:.2f} × the floor ({ours:.2f} s, {floor:.2f} s)"
        yield work, measured, f"{most} ×", ours <= most * floor


def proof(scratch: Path) -> Iterator[Row]:
    for name in ("Heidehoek", "Beekdal"):
        path = ROOT / "stations" / f"{name.lower()}.yaml"
        ours, floor = beside_floor("prove", path)
        measured, met = f"{ours:.2f} s, {ours / floor:.2f} × the floor", ours <= 2 * floor
        if shutil.which("berkeley-abc"):
            stelknop("export", path, "--aiger", scratch / "model.aig")
            began, script = time.perf_counter(), f"read model.aig; pdr -T {ABC_SECONDS}"
            said = subprocess.check_output(["berkeley-abc", "-c", script], cwd=scratch, text=True)
            theirs = time.perf_counter() - began
            if "was asserted" in said:
                sys.exit(f"ABC finds {name} unsafe")
            ended = "proves it in" if "Property proved" in said else "is undecided after"
            measured += f"; ABC {ended} {theirs:.0f} s, {theirs / ours:.0f} × as long"
            met |= theirs >= 20 * ours
        yield f"`prove` of {name}", measured, "ABC 20 × as long, or 2 × the floor", met


def faults(_: Path) -> Iterator[Row]:
    once, every = (stelknop("prove", BEEKDAL, *flags).seconds for flags in ([], ["--faults"]))
    yield "`prove --faults` of Beekdal", f"{every:.0f} s, {every / once:.0f} × one proof", "60 s", every < 60


def large(scratch: Path) -> Iterator[Row]:
    """Fifty tracks have 102 points."""
    paths = [written(scratch / "ladders", str(tracks), ladder(tracks)) for tracks in (5, 50)]
    sizes = [len(found.design.frame.nokken) + len(found.netlist.edges) for found in map(load, paths)]
    proved = stelknop("prove", paths[1])
    turns = [
        [stelknop("build", path, "--force", "-o", scratch / "large") for path in paths] for _ in range(5)
    ]
    small, big = map(median_low, zip(*turns, strict=True))
    for work, (seconds, megabytes), most in (("`prove`", proved, 30), ("`build`", big, 60)):
        met = seconds < most and megabytes < 1000
        yield f"{work} of 102 points", f"{seconds:.1f} s, {megabytes:.0f} MB", f"{most} s, 1 GB", met
    grown, slower, larger = (
        sizes[1] / sizes[0],
        big.seconds / small.seconds,
        big.megabytes / (small.megabytes or 1),
    )
    measured = f"{slower:.1f} × the time, {larger:.1f} × the memory"
    yield (
        "`build` of 50 tracks against 5",
        measured,
        f"{grown:.1f} ×, as the design",
        max(slower, larger) <= grown,
    )


def batch(scratch: Path) -> Iterator[Row]:
    for seed in range(100):
        written(scratch / "many", str(seed), generate(seed))
    one, two, again = (
        stelknop("build", scratch / "many", "--jobs", jobs, "-o", scratch / f"on {jobs}").seconds
        for jobs in "122"
    )
    measured = f"{one / two:.2f} × the speed of one ({two:.0f} s, {one:.0f} s)"
    yield "100 stations on 2 cores", measured, "1.7 ×", one >= 1.7 * two
    yield "again, with nothing changed", f"{again / two:.1%} of the time", "5%", again < 0.05 * two


def main(*names: str) -> int:
    every = {benchmark.__name__: benchmark for benchmark in (start, proof, faults, large, batch, maps)}
    if not set(names) <= set(every):
        sys.exit(__doc__)
    for folder in ("library", "cli"):  # as an installed package is
        compileall.compile_dir(ROOT / folder, quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| work | measured | target |\n|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        for name in names or every:
            for work, measured, target, met in every[name](Path(scratch)):
                print(f"| {work} | {measured} | {target}{'' if met else ': **missed**'} |", flush=True)
                missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
