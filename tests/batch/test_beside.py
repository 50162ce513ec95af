"""One job beside the main process."""

import os
import signal

import pytest

import stelknop
from bench.stations import EXAMPLES, example
from stelknop.pool import beside
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.proof import verdict


def test_with_one_worker_the_job_is_done_here():
    with beside(os.getpid, 1) as result:
        assert result() == os.getpid()


def test_a_failure_of_the_job_is_raised():
    with beside(lambda: 1 / 0, 2) as result, pytest.raises(ZeroDivisionError):
        result()


def test_a_job_whose_process_dies_is_done_here():
    parent = os.getpid()

    def job():
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return "done"

    with beside(job, 2) as result:
        assert result() == "done"


def test_a_set_is_the_same_with_one_process_or_two(tmp_path):
    sets = []
    for jobs in (1, 2):
        [report] = stelknop.build(EXAMPLES["tweeloo"], tmp_path / str(jobs), sheets=["lists"], jobs=jobs)
        sets.append({file.name: file.read_bytes() for file in report.folder.iterdir()})
    assert sets[0] == sets[1] and {"tweeloo.pdf", "lists.xlsx"} <= sets[0].keys()


@pytest.mark.parametrize(("without", "expected"), [((), "proved"), (("A-D1:point:1",), "unsafe")])
def test_a_proof_in_two_processes_is_the_proof_in_one(monkeypatch, without, expected):
    monkeypatch.setattr(verdict, "_MANY_ROUTES", 1)
    heidehoek = example("heidehoek")
    machine = assemble(heidehoek.design, heidehoek.netlist, without)
    shared, alone = verdict.prove(machine, jobs=2), verdict.prove(machine)
    assert shared.verdict == expected
    assert (shared.properties, shared.runs, shared.scenario) == (alone.properties, alone.runs, alone.scenario)
