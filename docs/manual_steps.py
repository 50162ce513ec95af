"""Reads a page of the manual as the steps that its reader takes.

The tests follow these steps to check the page, and pictures/make.py follows them to draw its plans.
"""

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_BLOCK = r'```(?P<language>\w+)(?: title="(?P<file>.*?)")?(?P<append> append)?\n(?P<text>.*?)```'
_PICTURE = r'!\[[^\]]*\]\((?P<picture>\S+) "(?P<station>[^"]+)"\)'


@dataclass(frozen=True)
class Save:
    """A code block with a title. It is the text of that file, or with `append` the text to add to it."""

    file: Path
    text: str
    append: bool

    def write(self) -> None:
        with self.file.open("a" if self.append else "w", encoding="utf-8") as file:
            file.write(self.text)


@dataclass(frozen=True)
class Run:
    """A `stelknop` command in a console block, with the lines that the page says it prints."""

    arguments: list[str]
    shown: list[str]


@dataclass(frozen=True)
class Look:
    """A picture whose title is a station file. It shows the plan of that file as it is at this step."""

    picture: Path
    station: Path


def steps(page: Path) -> Iterator[Save | Run | Look]:
    """Returns the steps of a page in order. The files that they name are relative to the working folder."""
    for found in re.finditer(f"{_BLOCK}|{_PICTURE}", page.read_text(encoding="utf-8"), re.S):
        if found["picture"]:
            yield Look(page.parent / found["picture"], Path(found["station"]))
        elif found["file"]:
            yield Save(Path(found["file"]), found["text"], append=bool(found["append"]))
        elif found["language"] == "console":
            for session in found["text"].split("$ stelknop ")[1:]:
                command, *shown = session.splitlines()
                yield Run(shlex.split(command), shown)
