"""Finds the track ends that lie in a pocket: between two tracks that join or cross further on.

On the ground such an end always fits. A plan runs straight from left to right, so there it fits only if it
stops short of the joint that closes the pocket.

The edge of each area between the tracks is followed round. It turns back at corners of two kinds: round a
track end, and in the sharp angle between two legs of a joint. An end that is followed by two sharp corners
lies in a pocket, and the second of those closes it.
"""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import TopologicalSorter
from typing import NamedTuple

from stelknop.maps.layout import Layout, far_joint
from stelknop.maps.network import Joint, Stretch
from stelknop.station.elements import Way

SHORT_OF_THE_CLOSING = 2  # All are in metres.
_SHORTEST_TAIL = 30  # A track that ends in a pocket is shortened to this, before other joints give way.
_SHORTEST_STRETCH = 200  # A stretch is shortened to this, before the joints beyond it give way too.


class Pocket(NamedTuple):
    """A track that runs this `way` must come to its `end` before the joint `closing`."""

    end: Joint
    closing: Joint
    way: Way

    def excess(self, x: Mapping[Joint, float]) -> float:
        """Returns the metres by which the end sticks out, which are negative if it fits."""
        return (x[self.end] - x[self.closing]) * self.way


class _Corner(NamedTuple):
    """The edge of an area comes to this joint going this way, and turns back."""

    joint: Joint
    way: Way


class _Gap(NamedTuple):
    """One joint must lie at least so many metres to the left of another."""

    left: Joint
    right: Joint
    metres: float


def find_pockets(layout: Layout, x: Mapping[Joint, float]) -> list[Pocket]:
    """Where an end can be taken to lie in several pockets, one is chosen that it fits at these `x`."""
    return [pocket for corners in _areas(layout) for pocket in _pockets_in(corners, x)]


def fitted_into_pockets(layout: Layout, x: Mapping[Joint, float]) -> dict[Joint, float]:
    """Returns an `x` for each joint at which every end fits its pocket.

    The track that ends is shortened first. If that is not enough, the joint that closes the pocket moves out.
    """
    fitted = dict(x)
    pockets = find_pockets(layout, x) if can_lie_flat(layout) else []
    if all(pocket.excess(x) < 0 for pocket in pockets):
        return fitted
    for pocket in pockets:
        [tail] = layout.legs(pocket.end, pocket.way.back)
        length = x[tail.end.joint] - x[tail.start.joint]
        cut = min(pocket.excess(x) + SHORT_OF_THE_CLOSING, length - _SHORTEST_TAIL)
        fitted[pocket.end] -= max(cut, 0) * pocket.way
    gaps = [
        _Gap(left, right, min(fitted[right] - fitted[left], _SHORTEST_STRETCH))
        for left, right in ((stretch.start.joint, stretch.end.joint) for stretch in layout.stretches)
    ]
    for way in Way:
        gaps += [_gap_in(pocket) for pocket in pockets if pocket.way is way]
        _push(fitted, gaps, way)
    return fitted


def _gap_in(pocket: Pocket) -> _Gap:
    left, right = (pocket.end, pocket.closing)[:: pocket.way]
    return _Gap(left, right, SHORT_OF_THE_CLOSING)


def _push(x: dict[Joint, float], gaps: Iterable[_Gap], way: Way) -> None:
    """Moves joints this way, as little as the gaps allow."""
    behind: dict[Joint, list[tuple[Joint, float]]] = {joint: [] for joint in x}
    for gap in gaps:
        earlier, later = (gap.left, gap.right)[::way]
        behind[later].append((earlier, gap.metres))
    order = TopologicalSorter({joint: [earlier for earlier, _ in some] for joint, some in behind.items()})
    for joint in order.static_order():
        for earlier, metres in behind[joint]:
            x[joint] += max(metres - (x[joint] - x[earlier]) * way, 0) * way


def can_lie_flat(layout: Layout) -> bool:
    """Returns whether any choice of kilometres gives a plan on which the tracks lie as on the ground.

    That is so if the outside has two more ends than sharp corners, and every other area has two fewer.
    """
    surpluses = sorted(sum(1 if c.joint.shape.is_end else -1 for c in corners) for corners in _areas(layout))
    enclosed = len(layout.stretches) - len(layout.joints) + 1
    return surpluses == [-2] * enclosed + [2]


def _areas(layout: Layout) -> Iterator[list[_Corner]]:
    """Yields the corners of each area between the tracks, and of the outside, in their order round it."""
    walked: set[tuple[Stretch, Way]] = set()
    for stretch, way in ((stretch, way) for stretch in layout.stretches for way in Way):
        if (stretch, way) in walked:
            continue
        corners = []
        while (stretch, way) not in walked:
            walked.add((stretch, way))
            joint = far_joint(stretch, way)
            # The area lies on the walker's left hand, so the legs are taken from that hand to the other.
            behind = layout.legs(joint, way.back)[::way]
            ahead = layout.legs(joint, way)[::way]
            if stretch is behind[0] and ahead:
                stretch = ahead[0]
            else:
                corners.append(_Corner(joint, way))
                stretch = behind[0]
                way = way.back
        yield corners


def _pockets_in(corners: list[_Corner], x: Mapping[Joint, float]) -> Iterator[Pocket]:
    """Takes the ends out of an area one by one, each with the sharp corner that its track starts from."""

    def cost(choice: tuple[Pocket, _Corner]) -> tuple[float, float]:
        pocket, root = choice
        return max(pocket.excess(x), 0), abs(x[pocket.end] - x[root.joint])

    while choices := list(_choices(corners)):
        pocket, root = min(choices, key=cost)
        corners = [corner for corner in corners if corner != root and corner.joint is not pocket.end]
        yield pocket


def _choices(corners: list[_Corner]) -> Iterator[tuple[Pocket, _Corner]]:
    """Yields a pocket for each end that is followed by two sharp corners, with the first of those."""
    for at, end in enumerate(corners):
        for step in (1, -1) if end.joint.shape.is_end else ():
            root, closing = (corners[(at + step * count) % len(corners)] for count in (1, 2))
            if not root.joint.shape.is_end and not closing.joint.shape.is_end:
                yield Pocket(end.joint, closing.joint, end.way), root
