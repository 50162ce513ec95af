"""Two designs compared, as text, as JSON and as files."""

from collections import Counter
from typing import Any

from stelknop.draw.canvas import font
from stelknop.draw.canvas.style import Style
from stelknop.publish.diff.changes import SUBJECTS, work_list
from stelknop.publish.diff.pairing import Edition, pair
from stelknop.publish.diff.rewiring import rewire

_SIGNS = {"remove": "-", "change": "~", "add": "+"}


class Difference:
    """What has to be done to turn the old interlocking into the new. It is false when that is nothing."""

    def __init__(self, old: Edition, new: Edition) -> None:
        self._pairing = pair(old, new)
        self._rewiring = rewire(self._pairing)
        # The text and the JSON name each part as `design.json` and `export --netlist` do.
        self._changes = work_list(self._pairing, self._rewiring, Style(lang="en"), naming="nl")

    def __bool__(self) -> bool:
        return bool(self._changes)

    def as_json(self) -> dict[str, Any]:
        changes = [
            {
                "subject": change.subject,
                "action": change.action,
                "name": _plain(change.name),
                "old": change.old and _plain(change.old),
                "new": change.new and _plain(change.new),
            }
            for change in self._changes
        ]
        old, new = self._pairing.old.design.station, self._pairing.new.design.station
        return {"format": 1, "old": old.name, "new": new.name, "changes": changes}

    def as_text(self) -> str:
        lines, subject = [], ""
        for change in self._changes:
            if change.subject != subject:
                subject = change.subject
                lines.append(SUBJECTS[change.subject][1])
            detail = " -> ".join(text for text in (change.old, change.new) if text)
            words = detail if subject == "label" else f"{change.name}: {detail}" if detail else change.name
            lines.append(f"  {_SIGNS[change.action]} {font.clean(_plain(words))}")
        count = Counter("label" if change.subject == "label" else change.action for change in self._changes)
        total = f"{count['remove']} to remove, {count['change']} to change, {count['add']} to add"
        total += f", {count['label']} to label anew" * bool(count["label"])
        return "\n".join([*lines, total if self else "Nothing changes.", ""])

    def files(self, style: Style) -> dict[str, bytes]:
        """The sheets as PDF and SVG, with the work list as text and JSON, by file name."""
        from stelknop.draw.canvas.pdf import pdf
        from stelknop.draw.canvas.svg import svg
        from stelknop.publish.diff.sheets import diff_book
        from stelknop.summary.data import encode

        book = diff_book(
            self._pairing, self._rewiring, work_list(self._pairing, self._rewiring, style, style.lang), style
        )
        made = {
            "diff.pdf": pdf(book),
            "diff.txt": self.as_text().encode(),
            "diff.json": encode(self.as_json()),
        }
        return made | {f"{sheet.name}.svg": svg(sheet, book) for sheet in book.sheets}


def _plain(text: str) -> str:
    return text.replace("\xa0", " ").replace(",  ", ", ")
