"""The rows that measure the commands on station files."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from inputs import OSM, STATIONS, write_ladder, write_random_stations
from measure import Cost, Row, absent, beside_floor, ratio_row, stelknop, typical

BEEKDAL = STATIONS / "beekdal.yaml"
_ABC_SECONDS = 15
_PRINT_SIZE = (
    "import sys, stelknop; found = stelknop.load(sys.argv[1]);"
    "print(len(found.design.frame.nokken) + len(found.netlist.edges))"
)


def start(_: Path) -> Iterator[Row]:
    yield ratio_row("`--help`", "--help", most=1)


def plan_beekdal(scratch: Path) -> Iterator[Row]:
    yield ratio_row("`plan` of Beekdal", "plan", BEEKDAL, "-o", scratch / "plan.html", most=1.5)


def check_beekdal(_: Path) -> Iterator[Row]:
    yield ratio_row("`check` of Beekdal", "check", BEEKDAL, most=2)


def build_beekdal(scratch: Path) -> Iterator[Row]:
    yield ratio_row("`build` of Beekdal", "build", BEEKDAL, "--force", "-o", scratch, most=4, times=21)


def build_middelstad(scratch: Path) -> Iterator[Row]:
    path = STATIONS / "middelstad.yaml"
    yield ratio_row("`build` of Middelstad", "build", path, "--force", "-o", scratch, most=15, times=3)


def design_erfurt(_: Path) -> Iterator[Row]:
    yield _real_yard("design", "Erfurt", "erfurt.yaml", most=20, times=3)


def check_erfurt(_: Path) -> Iterator[Row]:
    yield _real_yard("check", "Erfurt", "erfurt.yaml", most=80, megabytes=500)


def check_keulen(_: Path) -> Iterator[Row]:
    yield _real_yard("check", "Keulen oost", "keulen-oost.yaml", most=80, megabytes=700)


def _real_yard(
    command: str, name: str, file: str, *, most: int, megabytes: int | None = None, times: int = 1
) -> Row:
    work = f"`{command}` of {name}"
    if not (OSM / file).exists():
        return absent(work, OSM / file)
    return ratio_row(work, command, OSM / file, most=most, megabytes=megabytes, times=times)


def proof(scratch: Path) -> Iterator[Row]:
    for name in ("Heidehoek", "Beekdal"):
        path = STATIONS / f"{name.lower()}.yaml"
        ours, floor = beside_floor("prove", path, times=11)
        measured = f"{ours.seconds / floor.seconds:.2f} × the floor ({ours.seconds:.2f} s)"
        is_met = ours.seconds <= 2 * floor.seconds
        if shutil.which("berkeley-abc"):
            is_proved, seconds = _ask_abc(path, scratch)
            ended = "proves it in" if is_proved else "is undecided after"
            measured += f"; ABC {ended} {seconds:.0f} s, {seconds / ours.seconds:.0f} × as long"
            is_met |= seconds >= 20 * ours.seconds
        yield Row(f"`prove` of {name}", measured, "ABC 20 × as long, or 2 × the floor", is_met)


def _ask_abc(path: Path, scratch: Path) -> tuple[bool, float]:
    """Returns whether ABC proves the exported model, and the seconds that it took."""
    stelknop("export", path, "--aiger", scratch / "model.aig")
    began = time.perf_counter()
    script = f"read model.aig; pdr -T {_ABC_SECONDS}"
    said = subprocess.check_output(["berkeley-abc", "-c", script], cwd=scratch, text=True)
    if "was asserted" in said:
        sys.exit(f"ABC finds {path.name} unsafe")
    return "Property proved" in said, time.perf_counter() - began


def faults(_: Path) -> Iterator[Row]:
    once = stelknop("prove", BEEKDAL).seconds
    every = stelknop("prove", BEEKDAL, "--faults").seconds
    measured = f"{every:.0f} s, {every / once:.0f} × one proof"
    yield Row("`prove --faults` of Beekdal", measured, "60 s", every < 60)


def growth(scratch: Path) -> Iterator[Row]:
    """Compares a ladder of fifty tracks, which has 102 points, with one of five."""
    paths = [write_ladder(scratch, tracks) for tracks in (5, 50)]
    proved = stelknop("prove", paths[1])
    smalls: list[Cost] = []
    larges: list[Cost] = []
    for _ in range(3):
        # A short run feels each change in the machine's speed, so there are more of those.
        smalls += [_build(paths[0], scratch) for _ in range(3)]
        larges.append(_build(paths[1], scratch))
        smalls += [_build(paths[0], scratch) for _ in range(2)]
    small, large = typical(smalls), typical(larges)
    for command, cost, most in (("prove", proved, 30), ("build", large, 60)):
        measured = f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB"
        is_met = cost.seconds < most and cost.megabytes < 1000
        yield Row(f"`{command}` of 102 points", measured, f"{most} s, 1 GB", is_met)
    grown = _size(paths[1]) / _size(paths[0])
    slower = large.seconds / small.seconds
    larger = large.megabytes / (small.megabytes or 1)
    measured = f"{slower:.1f} × the time, {larger:.1f} × the memory"
    target = f"{grown:.1f} ×, as the design"
    yield Row("`build` of 50 tracks against 5", measured, target, max(slower, larger) <= grown)


def _build(path: Path, scratch: Path) -> Cost:
    return stelknop("build", path, "--force", "-o", scratch / "sets")


def _size(path: Path) -> int:
    """Returns the number of nokken and circuit elements.

    Another process counts them, since a process's peak memory starts at that of its parent.
    """
    return int(subprocess.check_output([sys.executable, "-c", _PRINT_SIZE, path]))


def batch(scratch: Path) -> Iterator[Row]:
    write_random_stations(scratch / "many", 100)
    one, two, again = (
        stelknop("build", scratch / "many", "--jobs", jobs, "-o", scratch / f"on {jobs}").seconds
        for jobs in "122"
    )
    measured = f"{one / two:.2f} × the speed of one ({two:.0f} s, {one:.0f} s)"
    yield Row("100 stations on 2 cores", measured, "1.7 ×", one >= 1.7 * two)
    yield Row("again, with nothing changed", f"{again / two:.1%} of the time", "5%", again < 0.05 * two)
