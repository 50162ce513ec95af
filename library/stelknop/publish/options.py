"""What a user may choose about the set."""

from pathlib import Path
from typing import TYPE_CHECKING

from stelknop.records import record
from stelknop.words import LANGUAGES, Language

if TYPE_CHECKING:
    from stelknop.draw.canvas.style import Paper

PAPERS = ("A4", "A3", "A1")


@record
class Options:
    """`sheets` holds the keys of the chapters, or is None for all. A wrong choice raises ValueError.

    A file in the folder `templates` replaces the template of the same name.
    """

    paper: "Paper" = "A3"
    lang: Language = "nl"
    sheets: tuple[str, ...] | None = None
    templates: Path | None = None

    def __post_init__(self) -> None:
        _one_of("paper", self.paper, PAPERS)
        _one_of("language", self.lang, LANGUAGES)
        if self.sheets is not None:
            from stelknop.publish.contents import CHAPTERS

            for key in self.sheets or ("",):
                _one_of("chapter", key, tuple(chapter.key for chapter in CHAPTERS))
        if self.templates is not None and not Path(self.templates).is_dir():
            raise ValueError(
                f"there is no folder {self.templates}; name the folder that holds your templates"
            )


def _one_of(what: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"there is no {what} {value!r}; choose from {', '.join(choices)}")
