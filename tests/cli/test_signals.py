"""Ctrl-C stops a command quietly, and no worker outlives its parent.

Workers share the command's output pipes, so those close only when every process has gone.
"""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from bench.stations import EXAMPLES
from generate import ladder, text

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the tests find workers through /proc")

STELKNOP = ("-m", "stelknop_cli")
PATIENCE = 20  # seconds; this only keeps a test from hanging, since the work that is stopped takes longer


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts Python in a process group of its own, as a shell does."""
    monkeypatch.chdir(tmp_path)
    started = []

    def python(*arguments):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        started.append(
            subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                **pipes,
                text=True,
                process_group=0,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        )
        return started[-1]

    yield python
    for process in started:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def wait_for_two_workers(process):
    def descendants(pid):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return len(children) + sum(map(descendants, children))

    while descendants(process.pid) < 2:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)


def press_ctrl_c(process):
    os.killpg(process.pid, signal.SIGINT)


@pytest.mark.parametrize("command", ["check in", "build in", "prove faults.yaml --faults"])
def test_ctrl_c_stops_a_command_and_its_workers_quietly(start, command):
    Path("faults.yaml").write_bytes(EXAMPLES["middelveen"].read_bytes())
    Path("in").mkdir()
    for name in "ab":
        Path(f"in/{name}.yaml").write_text(text(ladder(80)))
    process = start(*STELKNOP, *command.split(), "-j", "2")
    wait_for_two_workers(process)
    press_ctrl_c(process)
    assert process.communicate(timeout=PATIENCE) == ("", "")
    assert process.returncode == -signal.SIGINT
    assert not Path("output/.stelknop-work").exists()


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL"])
def test_workers_end_with_their_parent(start, ending):
    process = start(*STELKNOP, "prove", EXAMPLES["middelveen"], "--faults", "--jobs", "2")
    wait_for_two_workers(process)
    process.send_signal(signal.Signals[ending])
    assert process.communicate(timeout=PATIENCE) == ("", "")


def test_ctrl_c_stops_a_simulator_that_waits_for_a_command(start):
    process = start(*STELKNOP, "simulate", EXAMPLES["heidehoek"])
    print("expect rest", file=process.stdin, flush=True)
    assert process.stdout.readline() == "expect rest\n"
    press_ctrl_c(process)
    assert process.wait(PATIENCE) == -signal.SIGINT
    assert process.stderr.read() == ""


SWALLOWS_CTRL_C = """
import time, stelknop
from stelknop_cli.__main__ import launch

def explain(*ids):
    while True:
        try:
            print("working", flush=True)
            time.sleep(60)
        except KeyboardInterrupt:
            pass

stelknop.explain = explain
launch()
"""


def test_a_library_that_swallows_ctrl_c_does_not_keep_the_command_alive(start):
    process = start("-c", SWALLOWS_CTRL_C, "explain")
    assert process.stdout.readline() == "working\n"
    press_ctrl_c(process)
    assert process.communicate(timeout=PATIENCE) == ("", "")
    assert process.returncode == 130


# It takes the solver hours to find that fourteen pigeons do not fit in thirteen holes.
PIGEONS = """
from itertools import combinations
from stelknop.sat import Sat

holes = [[13 * pigeon + hole + 1 for hole in range(13)] for pigeon in range(14)]
apart = [[-a, -b] for one, other in combinations(holes, 2) for a, b in zip(one, other)]
solver = Sat(holes + apart)
try:
    print("working", flush=True)
    solver.%s
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.parametrize("call", ["solve()", "solve_within(10**9)"])
def test_ctrl_c_ends_a_long_search(start, call):
    process = start("-c", PIGEONS % call)
    assert process.stdout.readline() == "working\n"
    time.sleep(0.2)
    press_ctrl_c(process)
    assert process.communicate(timeout=PATIENCE) == ("interrupted\n", "")


PROVES_FOR_EVER = """
import signal, sys, stelknop
signal.alarm(60)
station = stelknop.load(sys.argv[1])
station.prove()
sys.unraisablehook = lambda _: print("interrupted", flush=True)  # Python drops it in a finaliser
while True:
    try:
        print("working", flush=True)
        while True:
            station.prove()
    except KeyboardInterrupt:
        pass
"""


def test_ctrl_c_at_any_moment_of_a_proof_is_a_keyboard_interrupt(start):
    process = start("-c", PROVES_FOR_EVER, EXAMPLES["heidehoek"])
    for attempt in range(40):
        assert process.stdout.readline() in ("working\n", "interrupted\n"), process.stderr.read()
        time.sleep(0.005 + 0.0015 * attempt)
        press_ctrl_c(process)
