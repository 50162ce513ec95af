"""The title page."""

from collections.abc import Iterator

from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import LEADING, Panel, Strip
from stelknop.draw.canvas.shapes import LARGE, NORMAL, THICK, Shape, Text, line
from stelknop.draw.canvas.sheet import disclaimer
from stelknop.draw.sheets import terms
from stelknop.draw.yard.key import portrait
from stelknop.findings import has_error
from stelknop.publish.job import Job, Part

_MOST_POSTS_LISTED = 3


def cover(job: Job) -> Iterator[Part]:
    """It fills one column, so that the contents stand beside it."""
    style, station = job.style, job.design.station
    say, width = style.say, style.column_width
    kind = say("Electrische en mechanische beveiliging", "Electric and mechanical interlocking")
    if all(post.mechanical for post in station.posts):
        kind = say("Mechanische beveiliging", "Mechanical interlocking")
    elif not any(post.mechanical for post in station.posts):
        kind = say("Electrische beveiliging", "Electric interlocking")
    posts = [f"Post {terms.post_and_position(post, style)}" for post in station.posts]
    if len(posts) > _MOST_POSTS_LISTED:
        posts = [say("Posten ", "Posts ") + ", ".join(post.name for post in station.posts)]
    size = max(5.0, min(13.0, (width - 20) / (font.width(station.name, 1) or 1)))
    paragraphs = (
        (station.title.owner, LARGE, 4),
        (kind, 5.0, 6),
        (station.name, size, 4),
        *((post, 5.0, 0) for post in posts[:-1]),
        (posts[-1], 5.0, 10),
        (standing(job), LARGE, 3),
        (disclaimer(style), NORMAL, 0),
    )
    shapes: list[Shape] = []
    height = 200 if style.paper == "A1" else style.area.height
    y = height * 0.08
    for text, letters, gap in paragraphs:
        for row in font.wrap(font.shorten(text, letters, 2.5 * width), letters, width - 20) if text else ():
            y += letters * LEADING
            shapes.append(Text(10, y, row, letters, bold=text is station.name))
        y += gap
    shapes += (
        portrait(10, height - 4, min(height - y - 16, 95)),
        line(10, height - 4, width - 10, height - 4, THICK),
    )
    yield Panel("", width, [Strip(height, shapes)])


def standing(job: Job) -> str:
    """How far the design has been checked, in one sentence."""
    say, validation = job.style.say, job.validation
    if validation is None:
        return say("Dit ontwerp is niet getoetst.", "This design has not been validated.")
    if has_error(validation.findings):
        return say("Dit ontwerp is afgekeurd: zie het verslag.", "This design has failed: see the report.")
    if validation.proof is None or validation.proof.verdict != "proved":
        return say("Gesimuleerd, maar niet bewezen.", "Simulated, but not proved.")
    return say(
        "Gesimuleerd en bewezen, onder de aannamen in het toetsingsverslag.",
        "Simulated and proved, under the assumptions in the validation report.",
    )
