"""The chapters of the set in their order, and the files that come with them."""

from stelknop.publish import chapters
from stelknop.publish.book import COVER
from stelknop.publish.job import Chapter, Extra

CHAPTERS: tuple[Chapter, ...] = (
    COVER,
    Chapter("yard", "Situatietekening", "Yard plan", chapters.yard),
)

EXTRAS: tuple[Extra, ...] = ()
