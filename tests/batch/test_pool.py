import multiprocessing
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

import stelknop
from stelknop.batch.running import reports_of
from stelknop.pool import in_batches, spread


def test_workers_give_the_reports_of_one_process(station):
    for number in range(3):
        station(f"{number}.yaml", "[" if number == 1 else "Halte")
    counts = []
    reports = stelknop.check(".", jobs=2, progress=lambda report, done, total: counts.append((done, total)))
    assert reports == stelknop.check(".", jobs=1)
    assert [report.status for report in reports] == ["checked", "failed", "checked"]
    assert counts == [(1, 3), (2, 3), (3, 3)]


def test_a_worker_that_dies_fails_only_its_own_station():
    work = {name: partial(stelknop.Report, name, "checked", ()) for name in "abcd"}
    work["b"] = partial(os._exit, 9)
    reports = sorted(reports_of(work, 2), key=lambda report: report.file)
    assert [(report.file, report.ok) for report in reports] == [
        ("a", True),
        ("b", False),
        ("c", True),
        ("d", True),
    ]
    assert reports[1].findings[0].rule == "RN2"


forked = pytest.mark.skipif(
    multiprocessing.get_all_start_methods()[0] != "fork",
    reason="a spawned worker cannot import a test's function",
)


def die_the_first_time(mark):
    if not mark.exists():
        mark.touch()
        os._exit(9)
    return "done"


@forked
def test_a_job_whose_worker_dies_gets_a_second_try(tmp_path):
    jobs = [partial(die_the_first_time, tmp_path / "mark"), partial(str, "other")]
    assert dict(spread(jobs, 2)) == {0: "done", 1: "other"}


@pytest.mark.parametrize("jobs", [1, 3, 20])
def test_batches_hold_every_task_once(jobs):
    assert sorted(in_batches("work", list, range(100), jobs)) == list(range(100))


@forked
def test_batches_are_spread_over_as_many_processes_as_asked():
    processes = set(in_batches("work", lambda batch: [os.getpid()], range(100), 3))
    assert len(processes) == 3 and os.getpid() not in processes


@forked
def test_a_lost_batch_is_an_error_and_no_shorter_list():
    def work(batch):
        if 7 in batch:
            os.kill(os.getpid(), signal.SIGKILL)
        return list(batch)

    with pytest.raises(ChildProcessError, match="memory"):
        in_batches("work", work, range(100), 2)


def test_an_exception_in_a_job_is_raised_and_stops_the_other_workers():
    with pytest.raises(ValueError, match="no number") as caught:
        list(spread([partial(time.sleep, 600), partial(int, "no number")], 2))
    assert "Traceback" in caught.value.__notes__[0]
    assert multiprocessing.active_children() == []


def test_an_exception_in_progress_stops_the_workers(station):
    def progress(report, done, total):
        raise KeyboardInterrupt

    for name in "abc":
        station(f"in/{name}.yaml")
    for command in (stelknop.check, stelknop.build):
        with pytest.raises(KeyboardInterrupt):
            command("in", jobs=2, progress=progress)
        assert multiprocessing.active_children() == []
    assert not Path("output/.stelknop-work").exists()


def test_a_worker_does_its_own_batches_itself():
    job = partial(in_batches, "work", list, range(100), 2)
    assert [sorted(result) for _, result in spread([job, job], 2)] == [list(range(100))] * 2


def test_workers_that_are_spawned_as_on_windows_and_macos_give_the_same(station):
    station("a.yaml")
    station("b.yaml")
    code = """
import multiprocessing, stelknop
multiprocessing.set_start_method("spawn")
assert [report.status for report in stelknop.build(".", sheets=["yard"], jobs=2)] == ["built", "built"]
halt = stelknop.load("a.yaml")
alone, spread = (halt.prove(faults=True, jobs=jobs)["faults"]["counts"] for jobs in (1, 2))
assert alone == spread
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_no_jobs_at_all_is_a_misuse(station):
    station("a.yaml")
    for call in (partial(stelknop.check, "."), partial(stelknop.build, "."), stelknop.load("a.yaml").prove):
        with pytest.raises(stelknop.Misuse, match="jobs must be 1 or more"):
            call(jobs=0)
