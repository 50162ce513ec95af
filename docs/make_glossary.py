"""Writes docs/glossary.md from the package's glossary: python docs/make_glossary.py"""

from itertools import groupby
from pathlib import Path

import stelknop

PAGE = Path(__file__).with_name("glossary.md")
OPENING = """\
# Glossary

The sheets, the messages and this manual keep the Dutch terms of the trade. This page explains them, along
with the English railway terms and the words of stelknop itself. `stelknop explain nok` prints one entry in
the terminal. The last column names [the rule](rules.md) that says more about a term.

`python docs/make_glossary.py` makes this page from `library/stelknop/catalogue/glossary.toml`.
"""


def page() -> str:
    blocks = [OPENING]
    for topic, terms in groupby(stelknop.glossary(), lambda term: term.topic):
        rows = ["| term | meaning | rule |", "|---|---|---|"]
        for term in sorted(terms, key=lambda term: term.name.casefold()):
            also = f" ({', '.join(term.also)})" if term.also else ""
            rows.append(f"| **{term.name}**{also} | {term.means} | {term.rule or ''} |")
        blocks += [f"## {topic}\n", "\n".join(rows) + "\n"]
    return "\n".join(blocks)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
