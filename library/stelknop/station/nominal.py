"""Gives nominal positions to a track of which only the order is known."""

from dataclasses import replace

from stelknop.station.elements import LineEnd, Signal, Way
from stelknop.station.graph import Graph
from stelknop.station.measure import NOMINAL_METRES
from stelknop.station.track import Spot, Track


def with_nominal_positions(track: Track) -> Track:
    """Returns the track with every element at least one nominal distance from its neighbours.

    A dead end stays as short as it can be, so that it gets in no other track's way. A track's spare length
    lies between its signals, and every line reaches the edge of the plan.
    """
    graph = Graph(track)
    step: dict[Spot, int] = {}
    for node in graph.order:
        step[node] = max((step[other] + 1 for other in graph.before(node)), default=0)
    last = max(step.values())
    for node in reversed(_leaning_right(graph)):
        step[node] = min((step[other] - 1 for other in graph.after(node)), default=step[node])
    for spot, _ in track.every(LineEnd):
        step[spot] = last if spot.at else 0
    runs = []
    for number, run in enumerate(track.runs):
        xs = (step[graph.node[spot]] * NOMINAL_METRES for spot in graph.spots(number))
        elements = tuple(replace(element, x=x) for element, x in zip(run.elements, xs, strict=True))
        runs.append(replace(run, elements=elements))
    return Track(tuple(runs))


def _leaning_right(graph: Graph) -> list[Spot]:
    """Returns, from left to right, the nodes that belong with what lies on their right."""
    leaning: dict[Spot, None] = {}
    for node in graph.order:
        element = graph.track[node]
        if isinstance(element, Signal):
            leans = element.facing is Way.RIGHT
        else:
            leans = len(graph.leaving[node]) == 1 and all(other in leaning for other in graph.before(node))
        if leans:
            leaning[node] = None
    return list(leaning)
