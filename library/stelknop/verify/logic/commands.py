"""What a person, a train or a relay can do, as a value."""

import re
from enum import StrEnum
from typing import NamedTuple

from stelknop.station.elements import Position
from stelknop.station.posts import PostName, part_name

_NEEDS_NO_QUOTES = re.compile(r"""[^\s"'#\\]+""")


class Verb(StrEnum):
    """A kind of command. Its value is the words with which a scenario starts it."""

    TURN = "turn"
    LAY = "lay"
    THROW = "throw"
    UNLOCK = "unlock"
    LOCK = "lock"
    PRESS_BUTTON = "press button"
    RELEASE_BUTTON = "release button"
    CLOSE = "close"
    OPEN = "open"
    PULL = "pull"
    REPLACE = "replace"
    PRESS_NOODKNOP = "press noodknop"
    RELEASE_NOODKNOP = "release noodknop"
    WORK = "work"
    PRESS = "press"
    CRANK = "crank"
    RELEASE = "release"
    UNSEAL = "unseal"
    SEND_TRAIN = "send train from"
    SEND_WORKS_TRAIN = "send works train from"
    TRAIN_ARRIVES = "train arrives at"
    RUN_TRAIN = "run train"
    TRAIN_PASSES = "train passes"
    TRAIN_ENTERS = "train enters"
    TRAIN_ADVANCES = "train advances"
    TRAIN_CLEARS = "train clears"
    RIDE_PAST = "ride past"
    RIDE_FROM = "ride from"
    FOUL_TRACK = "foul track"
    CLEAR_TRACK = "clear track"
    OCCUPY_LINE = "occupy line"
    FREE_LINE = "free line"
    SLOW = "slow"
    QUICK = "quick"
    MOVE = "move"
    BREAK = "break"
    BRIDGE = "bridge"
    STICK_UP = "stick up"
    STICK_DOWN = "stick down"
    MEND = "mend"


class Command(NamedTuple):
    """One action on one subject, such as a route, a point, a blokknop or a part.

    `stop` is the angle to which a knob is turned, or the depth in mm to which a blokknop is pressed.
    `position` is where a point is thrown. `post` is the helping post that turns its own knob for a route.
    As a string, a command is the line of a scenario that gives it.
    """

    verb: Verb
    subject: str = ""
    stop: int | None = None
    position: Position | None = None
    post: PostName | None = None

    def __str__(self) -> str:
        verb, subject = self.verb, self.subject
        if self.post is not None:
            subject = part_name(self.post, subject)
        if verb is Verb.MEND:
            return verb.value
        if verb in (Verb.STICK_UP, Verb.STICK_DOWN):
            return f"stick {_quoted(subject)} {'up' if verb is Verb.STICK_UP else 'down'}"
        if verb in (Verb.MOVE, Verb.SLOW, Verb.QUICK) and _is_plain_phrase(subject):
            return f"{verb} {subject}"
        if self.stop is not None:
            return f"{verb} {_quoted(subject)} to {self.stop}"
        if self.position is not None:
            return f"{verb} {_quoted(subject)} {self.position}"
        return f"{verb} {_quoted(subject)}"


def _is_plain_phrase(name: str) -> bool:
    return all(_NEEDS_NO_QUOTES.fullmatch(word) for word in name.split(" "))


def _quoted(name: str) -> str:
    if _NEEDS_NO_QUOTES.fullmatch(name):
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
