"""Accounts for the switches, signals and level crossings of the map that are not in the file."""

from collections import defaultdict
from collections.abc import Iterable
from enum import StrEnum

from stelknop.maps import tags
from stelknop.maps.area import Area
from stelknop.maps.draft import Draft, Kind
from stelknop.maps.extract import MapNode
from stelknop.maps.network import Stretch


class Reason(StrEnum):
    TOO_FEW_LEGS = "switches with fewer than three legs of track in use, or with no toe"
    OUTSIDE = "switches beyond the home signals, or on track that leaves the radius first"
    SIGNAL = (
        "signals that announce or lead to nothing here, stand on a junction or in a cut, or face no clear way"
    )
    OPEN_CROSSING = "level crossings with neither barriers nor lights"


Omissions = dict[Reason, list[MapNode]]


def find_omissions(draft: Draft, area: Area, radius: float) -> Omissions:
    """Looks at the station's track, and for switches at all that is connected to it within the radius."""
    kinds = (Kind.POINT, Kind.SLIP, Kind.SIGNAL)
    written = {entry.thing.node.id for _, entry in draft.entries(*kinds) if entry.thing.node}
    own = _nodes(area.stretches)
    left_out: Omissions = defaultdict(list)
    for id, node in own.items():
        if id not in written and node.tags.get("railway") == "switch":
            left_out[Reason.TOO_FEW_LEGS].append(node)
        elif id not in written and (tags.is_main_signal(node.tags) or tags.signal_kind(node.tags)):
            left_out[Reason.SIGNAL].append(node)
    for id, node in _nodes(area.connected).items():
        if id not in own and node.tags.get("railway") == "switch" and abs(node.at) <= radius:
            left_out[Reason.OUTSIDE].append(node)
    left_out[Reason.OPEN_CROSSING] = draft.open_crossings
    return {reason: left_out[reason] for reason in Reason if left_out[reason]}


def _nodes(stretches: Iterable[Stretch]) -> dict[int, MapNode]:
    return dict(sorted({mark.node.id: mark.node for each in stretches for mark in each.course.marks}.items()))
