"""Reports as JUnit XML, with one test case for each file."""

from __future__ import annotations

import re
from collections.abc import Sequence

import stelknop
from stelknop_cli.terminal import failing

_NOT_IN_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def junit_xml(reports: Sequence[stelknop.Report], strict: bool) -> str:
    """Returns the document. With `strict`, a warning fails its test case."""
    from datetime import UTC, datetime
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    totals = {
        "name": "stelknop",
        "tests": str(len(reports)),
        "failures": str(sum(1 for report in reports if failing(report, strict))),
        "errors": "0",
        "time": f"{sum(report.seconds for report in reports):.3f}",
    }
    timestamp = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%S")  # JUnit's schema allows no time zone
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals, skipped="0", timestamp=timestamp)
    for report in reports:
        case = SubElement(suite, "testcase", classname="stelknop.check", name=report.file, file=report.file)
        case.set("time", f"{report.seconds:.3f}")
        faults = failing(report, strict)
        if faults:
            failure = SubElement(case, "failure", type=faults[0].rule, message=faults[0].message)
            failure.text = "\n".join(map(str, faults))
        others = sorted(set(report.findings) - set(faults))
        if others:
            SubElement(case, "system-out").text = "\n".join(map(str, others))
    indent(root)
    text = re.sub(_NOT_IN_XML, "?", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'
