"""Findings as SARIF 2.1.0, with what GitHub's code scanning asks for beyond the standard."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import stelknop
from stelknop_cli.terminal import source_lines

Json = dict[str, object]

# A text in quotes, or a key or a plain value: it ends at a comma, a closing bracket, a colon or a comment.
_SCALAR = r"""" (?:\\.|[^"\\])* " | ' (?:''|[^'])* ' | (?: (?! :\s | :$ | \s\# ) [^,\]}] )+"""


def sarif_log(findings: Sequence[stelknop.Finding]) -> Json:
    rules = sorted({finding.rule for finding in findings})
    sources = {file: source_lines(file) for file in {finding.place.file for finding in findings}}
    seen: Counter[str] = Counter()
    results = []
    for finding in findings:
        file, line, _ = finding.place
        source_line = sources[file][line - 1] if line <= len(sources[file]) else ""
        digest = _digest(finding, source_line)
        seen[digest] += 1
        results.append(
            {
                "ruleId": finding.rule,
                "ruleIndex": rules.index(finding.rule),
                "level": finding.severity,
                "message": _message(finding.message),
                "locations": [{"physicalLocation": _location(finding, source_line)}],
                "partialFingerprints": {"primaryLocationLineHash": f"{digest}:{seen[digest]}"},
            }
        )
    driver = {"name": "stelknop", "version": stelknop.__version__, "rules": list(map(_descriptor, rules))}
    run = {"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}
    return {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}


def _message(text: str) -> Json:
    """Returns a message with its braces doubled, since in SARIF a single one marks a placeholder."""
    return {"text": text.replace("{", "{{").replace("}", "}}")}


def _descriptor(id: str) -> Json:
    [rule] = stelknop.explain(id)
    return {
        "id": id,
        "shortDescription": _message(rule.title),
        "fullDescription": _message(next(iter(rule.parts.values()))),
        "help": _message(rule.as_text()),
    }


def _digest(finding: stelknop.Finding, source_line: str) -> str:
    """Returns a hash by which a finding is known again when its line moves or its wording changes."""
    from hashlib import sha256

    identity = Path(finding.place.file).as_posix(), finding.rule, source_line.split()
    return sha256(ascii(identity).encode()).hexdigest()[:16]


def _location(finding: stelknop.Finding, source_line: str) -> Json:
    from urllib.parse import quote

    file, line, column = finding.place
    path = Path(file)
    uri = path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
    end_column = column + max(1, _length_of_first_node(source_line[column - 1 :]))
    region = {"startLine": line, "startColumn": column, "endLine": line, "endColumn": end_column}
    return {"artifactLocation": {"uri": uri}, "region": region}


def _length_of_first_node(text: str) -> int:
    """Returns the length of the key, the value or the brackets with which this rest of a YAML line starts."""
    if text.startswith(("{", "[")):
        depth = 0
        for token in re.finditer(r""""(?:\\.|[^"\\])*"|[\[\]{}]""", text):
            if token[0] in ("{", "["):
                depth += 1
            elif token[0] in ("}", "]"):
                depth -= 1
            if depth == 0:
                return token.end()
        return len(text.rstrip())
    scalar = re.match(_SCALAR, text, re.VERBOSE)
    return len(scalar[0].rstrip()) if scalar else 0
