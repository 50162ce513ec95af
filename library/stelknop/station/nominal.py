"""Gives nominal positions to a track of which only the order is known."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from stelknop.station.arrangement import arrange
from stelknop.station.elements import LineEnd, Signal, Way
from stelknop.station.graph import Graph
from stelknop.station.measure import NOMINAL_METRES
from stelknop.station.track import Spot, Track

_Before = dict[Spot, set[Spot]]  # For each node, those that lie to its left.
_ROUNDS = 8


def with_nominal_positions(track: Track) -> Track:
    """Returns the track with every element at least one nominal distance from its neighbours.

    A track's spare length lies between its signals, and every line reaches the edge of the plan. A dead end
    stays as short as it can be, and other tracks wait for it rather than cross it.
    """
    graph = Graph(track)
    before = {node: set(graph.before(node)) for node in graph.order}
    placed = _placed(graph, before)
    for _ in range(_ROUNDS):
        earlier = placed
        for left, right in _ways_round_dead_ends(placed):
            tried = before | {right: {*before[right], left}}
            with suppress(CycleError):
                TopologicalSorter(tried).prepare()
                before = tried
        placed = _placed(graph, before)
        if placed == earlier:
            break
    return placed


def _ways_round_dead_ends(track: Track) -> Iterator[tuple[Spot, Spot]]:
    """Yields pairs of nodes. With the first to the left of the second, one dead end is no longer crossed."""
    arrangement = arrange(track)
    graph = arrangement.strands.graph
    for tangle in arrangement.avoided or arrangement.tangles:
        pairs = []
        for strand, other in ((tangle.crossed, tangle.joining), (tangle.joining, tangle.crossed)):
            first, last = graph.node[strand.left], graph.node[strand.right]
            if not graph.leaving[last] and not isinstance(track[last], LineEnd):
                pairs.append((last, graph.node[other.right]))
            if not graph.arriving[first] and not isinstance(track[first], LineEnd):
                pairs.append((graph.node[other.left], first))
        yield from pairs[:1]


def _placed(graph: Graph, before: _Before) -> Track:
    track = graph.track
    order = list(TopologicalSorter(before).static_order())
    step: dict[Spot, int] = {}
    after: _Before = {node: set() for node in order}
    for node in order:
        step[node] = max((step[other] + 1 for other in before[node]), default=0)
        for other in before[node]:
            after[other].add(node)
    last = max(step.values())
    leaning = _leaning_right(graph)
    for node in reversed(order):
        if node in leaning:
            step[node] = min((step[other] - 1 for other in after[node]), default=step[node])
    for spot, _ in track.every(LineEnd):
        step[spot] = last if spot.at else 0
    runs = []
    for number, run in enumerate(track.runs):
        xs = (step[graph.node[spot]] * NOMINAL_METRES for spot in graph.spots(number))
        elements = tuple(replace(element, x=x) for element, x in zip(run.elements, xs, strict=True))
        runs.append(replace(run, elements=elements))
    return Track(tuple(runs))


def _leaning_right(graph: Graph) -> set[Spot]:
    """Returns the nodes that belong with what lies on their right. The throat beyond a starter does."""
    leaning: set[Spot] = set()
    in_a_throat: set[Spot] = set()
    for node in graph.order:
        element = graph.track[node]
        if isinstance(element, Signal) and element.kind == "starter":
            if element.facing is Way.RIGHT:
                in_a_throat.add(node)
        elif not in_a_throat.isdisjoint(graph.before(node)):
            in_a_throat.add(node)
        elif isinstance(element, Signal):
            if element.facing is Way.RIGHT:
                leaning.add(node)
        elif len(graph.leaving[node]) == 1 and leaning.issuperset(graph.before(node)):
            leaning.add(node)
    return leaning | in_a_throat
