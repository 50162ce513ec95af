import os
from functools import partial

import stelknop
from stelknop.batch.pool import spread


def test_workers_give_the_reports_of_one_process(station):
    for number in range(3):
        station(f"{number}.yaml", "[" if number == 1 else "Halte")
    counts = []
    reports = stelknop.check(".", jobs=2, progress=lambda report, done, total: counts.append((done, total)))
    assert reports == stelknop.check(".", jobs=1)
    assert [report.status for report in reports] == ["checked", "failed", "checked"]
    assert counts == [(1, 3), (2, 3), (3, 3)]


def test_a_worker_that_dies_fails_only_its_own_station():
    work = {name: partial(stelknop.Report, name, "checked", ()) for name in "abcd"} | {
        "b": partial(os._exit, 9)
    }
    reports = sorted(spread(work, 2), key=lambda report: report.file)
    assert [(report.file, report.ok) for report in reports] == [
        ("a", True),
        ("b", False),
        ("c", True),
        ("d", True),
    ]
    assert reports[1].findings[0].rule == "RN2"
