"""Text that the product can give in Dutch or in English.

Both versions stand together where the text is made. There is no table of translations.
"""

from collections.abc import Iterable
from typing import Final, Literal

from stelknop.records import record

Language = Literal["nl", "en"]
LANGUAGES: Final[tuple[Language, ...]] = ("nl", "en")


@record(slots=True)
class Words:
    """One text in both languages. A language is chosen only where the text is shown."""

    nl: str
    en: str

    @classmethod
    def alike(cls, text: str) -> "Words":
        """Returns a text that needs no translation, such as a name."""
        return cls(text, text)

    @classmethod
    def of(cls, text: "Words | str") -> "Words":
        """Returns the text as it is if it has both languages, and takes a plain one for a name."""
        return cls(text, text) if isinstance(text, str) else text

    def spoken(self, language: Language) -> str:
        return self.nl if language == "nl" else self.en

    def __add__(self, other: "Words | str") -> "Words":
        """A plain text, on either side of the plus sign, is a name that needs no translation."""
        if isinstance(other, str):
            return Words(self.nl + other, self.en + other)
        return Words(self.nl + other.nl, self.en + other.en)

    def __radd__(self, name: str) -> "Words":
        return Words(name + self.nl, name + self.en)

    def capitalized(self) -> "Words":
        """Returns the text with a capital for its first letter, and the rest as it is."""
        return Words(self.nl[:1].upper() + self.nl[1:], self.en[:1].upper() + self.en[1:])

    def __bool__(self) -> bool:
        return bool(self.en)

    def join(self, texts: Iterable["Words"]) -> "Words":
        """Returns the texts one after the other, with this one between each two."""
        texts = list(texts)
        return Words(self.nl.join(text.nl for text in texts), self.en.join(text.en for text in texts))


NO_WORDS: Final = Words("", "")
