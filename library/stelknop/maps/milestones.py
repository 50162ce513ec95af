"""Fits the kilometres of the line to the axis."""

from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

from stelknop.maps import tags
from stelknop.maps.axis import Axis
from stelknop.maps.extract import MapNode

_BESIDE_THE_TRACK = 20  # All are in metres.
_AGREE_WITHIN = 60


class Kilometres(NamedTuple):
    """The reading in metres at x is `origin + sign * x`. It rests on so many `milestones`."""

    origin: float
    sign: int = 1
    milestones: int = 0

    def at(self, x: float) -> str:
        return f"{round(self.origin + self.sign * x) / 1000:.3f}"


class _Milestone(NamedTuple):
    x: float
    metres: float
    votes: int


def fit_kilometres(nodes: Iterable[MapNode], axis: Axis) -> Kilometres | None:
    """Returns the series that most milestones agree on, for each line that meets here may have its own."""
    stones = []
    for node in nodes:
        km = tags.kilometre(node.tags)
        if km is not None and (feet := axis.near(node.at, _BESIDE_THE_TRACK)):
            stretch = min(feet, key=feet.__getitem__)
            votes = 3 if stretch in axis.run else 1
            stones.append(_Milestone(axis.x_on(stretch, feet[stretch].along), km * 1000, votes))
    if not stones:
        return None
    choices = [(sign, _agreeing(stone, stones, sign)) for sign in (1, -1) for stone in stones]
    sign, agreeing = max(choices, key=lambda choice: sum(stone.votes for stone in choice[1]))
    origin = median(stone.metres - sign * stone.x for stone in agreeing)
    return Kilometres(origin, sign, len({stone.metres for stone in agreeing}))


def _agreeing(stone: _Milestone, stones: list[_Milestone], sign: int) -> list[_Milestone]:
    return [
        other
        for other in stones
        if abs(other.metres - stone.metres - sign * (other.x - stone.x)) <= _AGREE_WITHIN
    ]
