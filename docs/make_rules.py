"""Writes docs/rules.md from the rule catalogue: python docs/make_rules.py"""

from itertools import groupby
from pathlib import Path
from textwrap import fill

import stelknop

PAGE = Path(__file__).with_name("rules.md")
OPENING = """\
# The rules

Every finding names one of these rules, and `stelknop explain RULE` prints it. They come from five NS course
texts, whose figures and album of standard circuits are lost. So each rule is split in up to three parts:

- **Documented**: the texts state it.
- **Reconstructed**: the texts state the behaviour, and the way to get it is stelknop's.
- **Convention**: the texts are silent, and stelknop chose. It is not history.

`python docs/make_rules.py` makes this page from `library/stelknop/catalogue/rules.toml`.
"""


def page() -> str:
    blocks = [OPENING]
    for topic, rules in groupby(stelknop.explain(), lambda rule: rule.topic):
        blocks.append(f"## {topic}\n")
        for rule in rules:
            items = [f"**{kind.capitalize()}.** {text}" for kind, text in rule.parts.items()]
            items += [f"Source: {rule.source}."] if rule.source else []
            lines = (fill(f"- {item}", 116, subsequent_indent="  ", break_on_hyphens=False) for item in items)
            blocks += [f"### {rule.id}: {rule.title}\n", "\n".join(lines) + "\n"]
    return "\n".join(blocks)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
