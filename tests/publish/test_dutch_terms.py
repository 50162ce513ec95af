"""The sheets use the words of the course texts."""

from bench.stations import example
from stelknop.draw.canvas.style import Style
from stelknop.publish.job import Job
from stelknop.publish.report import report
from stelknop.publish.wording import sights, worded
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.assemble import assemble


def test_a_one_armed_distant_at_rest_shows_langzaam_rijden():
    station = example("beekdal")
    seen = {words for _, words in sights(assemble(station.design, station.netlist), Style())}
    arms = [station.design.arms_on[distant.signal] for distant in station.design.distants]
    single = [found[0].name for found in arms if len(found) == 1]
    assert single
    assert {f"sein {name} op „langzaam rijden”" for name in single} <= seen
    assert not any("waarschuwing" in words for words in seen)


def test_the_inductor_is_turned_by_its_kruk():
    design = example("beekdal").design
    ours = (button for button in design.instrument.buttons if not button.neighbour)
    steps = [worded(design, Command(Verb.WORK, button.name), Style()) for button in ours]
    cranked = [step for step in steps if "inductor" in step]
    assert cranked
    assert all(step.endswith("en draai de inductorkruk.") for step in cranked)


def test_the_report_names_each_sort_of_part_in_full():
    station = example("veenweg")
    *_, provenance = report(Job(station.design, station.netlist, None, Style()))
    named = {name for row in provenance.cells for name in row[2].text.split(", ")}
    assert {"seinrelais HR (AT4)", "blok buiten de tekening (AT4)"} <= named
    assert not {"relais (AT4)", "volgend (AT4)"} & named


def test_the_report_gives_the_findings_in_dutch():
    station = example("elzenvliet")
    job = Job(station.design, station.netlist, None, Style())
    (table,) = (table for table in report(job) if table.title == "Bevindingen")
    assert [row[3].text for row in table.cells] == [finding.dutch for finding in sorted(station.findings)]
