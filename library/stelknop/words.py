"""Text that the product can give in Dutch or in English.

Both versions stand together where the text is made. There is no table of translations.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final, Literal

Language = Literal["nl", "en"]
LANGUAGES: Final[tuple[Language, ...]] = ("nl", "en")


@dataclass(frozen=True, slots=True)
class Words:
    """One text in both languages. A language is chosen only where the text is shown."""

    nl: str
    en: str

    @classmethod
    def alike(cls, text: str) -> "Words":
        """Returns a text that needs no translation, such as a name."""
        return cls(text, text)

    def spoken(self, language: Language) -> str:
        return self.nl if language == "nl" else self.en

    def __add__(self, other: "Words") -> "Words":
        return Words(self.nl + other.nl, self.en + other.en)

    def __bool__(self) -> bool:
        return bool(self.en)

    def join(self, texts: Iterable["Words"]) -> "Words":
        """Returns the texts one after the other, with this one between each two."""
        texts = list(texts)
        return Words(self.nl.join(text.nl for text in texts), self.en.join(text.en for text in texts))


NO_WORDS: Final = Words("", "")
