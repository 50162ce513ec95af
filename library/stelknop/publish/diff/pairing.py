"""Which knob, part and element of the old design is which of the new.

Ids are a hint and no more: an element is known by what it is and by what it is wired to.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from operator import attrgetter
from typing import NamedTuple, TypeVar

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Axles, Coil, Contact, Edge, Element, Fitting, Part
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site, SiteKind
from stelknop.design.model import Design, Knob
from stelknop.design.posts import FieldId
from stelknop.records import record
from stelknop.station.posts import PostName

T = TypeVar("T", bound=Hashable)
_DEPTH = 4  # how many elements far a neighbourhood reaches


class Edition(NamedTuple):
    design: Design
    netlist: Netlist

    @property
    def drawn(self) -> dict[str, Edge]:
        """The elements that stand on the sheets and have wires, which the axles of a train have not."""
        edges = self.netlist.edges.items()
        return {id: edge for id, edge in edges if edge.circuit.drawn and not isinstance(edge.element, Axles)}


@record
class Pairing:
    """Each mapping leads from old to new, and lacks what has gone. `knobs` holds their fields."""

    old: Edition
    new: Edition
    posts: Mapping[PostName, PostName]
    knobs: Mapping[FieldId, FieldId]
    parts: Mapping[str, str]
    elements: Mapping[str, str]
    poles: Mapping[str, str]


def pair(old: Edition, new: Edition) -> Pairing:
    """What stands in a post is only ever paired within that post: nothing is carried over to another."""
    posts = _posts(old.design, new.design)
    knobs = _knobs(old.design, new.design, posts)
    parts, poles = _parts(old, new, posts, knobs), _poles(old.netlist, new.netlist, posts)
    return Pairing(old, new, posts, knobs, parts, _Elements(old, new, posts, parts, poles).paired(), poles)


def _join(
    pairs: dict[T, T], old: Mapping[T, Hashable], new: Mapping[T, Hashable], alone: bool = False
) -> int:
    """Pairs those still single that have one key, in order; if `alone`, only where there is no choice."""
    groups: dict[Hashable, tuple[list[T], list[T]]] = {}
    before = len(pairs)
    for side, (keys, taken) in enumerate(((old, set(pairs)), (new, set(pairs.values())))):
        for name, key in keys.items():
            if name not in taken and key is not None:
                groups.setdefault(key, ([], []))[side].append(name)
    for olds, news in groups.values():
        if not alone or len(olds) == len(news) == 1:
            pairs.update(zip(olds, news, strict=False))
    return len(pairs) - before


def _posts(old: Design, new: Design) -> dict[PostName, PostName]:
    """A post is known by its name, or else by its place. The traffic controller's may have changed both."""
    pairs = {name: name for name in old.frames if name in new.frames}
    before, after = ({post.name: post.x for post in design.station.posts} for design in (old, new))
    _join(pairs, before, after)
    _join(pairs, {old.station.posts[0].name: "first"}, {new.station.posts[0].name: "first"})
    return pairs


def _knobs(old: Design, new: Design, posts: Mapping[PostName, PostName]) -> dict[FieldId, FieldId]:
    keys: tuple[Callable[[Knob], Hashable], ...] = (
        lambda knob: knob.name,
        lambda knob: knob.routes.get("left"),
        lambda knob: knob.routes.get("right"),
        lambda knob: knob.works,
        lambda knob: knob.field,
    )
    pairs: dict[FieldId, FieldId] = {}
    for key in keys:
        before = {k.field_id: key(k) and (posts.get(k.post), k.kind, key(k)) for k in old.knobs}
        after = {k.field_id: key(k) and (k.post, k.kind, key(k)) for k in new.knobs}
        _join(pairs, before, after)
    return pairs


def _poles(old: Netlist, new: Netlist, posts: Mapping[PostName, PostName]) -> dict[str, str]:
    """A pole may be named after its post, which may have been renamed."""
    pairs = {name: name for name in old.poles if name in new.poles}
    supplies = {name: (posts.get(post), *nature) for name, (post, *nature) in _supplies(old).items()}
    _join(pairs, supplies, _supplies(new))
    before, after = (
        {name: pole.kind for name, pole in netlist.poles.items() if pole.kind == "inductor"}
        for netlist in (old, new)
    )
    _join(pairs, before, after)
    return pairs


def _supplies(netlist: Netlist) -> dict[str, tuple[PostName, str, float, bool]]:
    """Returns the post, kind and volts of each pole in a post, and whether it is the supply's return."""
    feeding = {edge.a: edge.circuit.post for edge in reversed(netlist.edges.values()) if edge.circuit.post}
    found: dict[str, tuple[PostName, str, float, bool]] = {}
    for name, pole in netlist.poles.items():
        if pole.site and pole.site.kind is SiteKind.POST and name in feeding:
            found[name] = feeding[name], pole.kind, pole.volts, False
            if pole.back and pole.back.name in netlist.poles:
                found.setdefault(pole.back.name, (feeding[name], pole.kind, pole.volts, True))
    return found


def _parts(
    old: Edition, new: Edition, posts: Mapping[PostName, PostName], knobs: Mapping[FieldId, FieldId]
) -> dict[str, str]:
    """A part in the frame goes with its knob, and another by its id. The rest may have been renamed."""

    def known(part: Part, post: PostName | None, field: FieldId | None) -> Hashable:
        return (part.id, _room(part, post)) if part.field is None else field and (part.role, field)

    pairs: dict[str, str] = {}
    before = {
        id: known(part, posts.get(part.post), part.field_id and knobs.get(part.field_id))
        for id, part in old.netlist.parts.items()
    }
    _join(
        pairs, before, {id: known(part, part.post, part.field_id) for id, part in new.netlist.parts.items()}
    )
    _join(pairs, _uses(*old, posts.get), _uses(*new, PostName))
    return pairs


def _room(part: Part, post: PostName | None) -> Hashable:
    """Returns the post if the part stands in it. One along the track stays, whoever works it."""
    return post if part.site.kind is SiteKind.POST else "outside"


def _uses(
    design: Design, netlist: Netlist, post: Callable[[PostName], PostName | None]
) -> dict[str, Hashable]:
    """What a part outside the frame is and does, and where it lies in the track, without any name."""
    lies = {d.part: frozenset(map(design.station.track.x, d.spots)) for d in design.detectors}
    uses: dict[str, Counter[Hashable]] = {id: Counter() for id in netlist.parts}
    for element, _, _, circuit in netlist.edges.values():
        if isinstance(element, Contact | Coil):
            uses[element.part][circuit.kind, _nature(element)] += 1
    return {
        id: (
            part.kind,
            part.rule,
            part.type,
            _room(part, post(part.post)),
            lies.get(id),
            frozenset(uses[id].items()),
        )
        for id, part in netlist.parts.items()
        if part.field is None
    }


def _nature(element: Element) -> Hashable:
    if isinstance(element, Contact):
        return "contact", element.closed
    if isinstance(element, Coil):
        return "coil", element.drives
    return "cable" if isinstance(element, Core) else element.kind


class _Elements:
    def __init__(
        self,
        old: Edition,
        new: Edition,
        posts: Mapping[PostName, PostName],
        parts: Mapping[str, str],
        poles: Mapping[str, str],
    ) -> None:
        self.old, self.new = old.drawn, new.drawn
        self.poles = {name: poles.get(name, f"old {name}") for name in old.netlist.poles}
        self.new_poles = {name: name for name in new.netlist.poles}
        self.pairs: dict[str, str] = {}
        places: dict[str, str] = {}
        for key in map(attrgetter, ("name", "x")):
            before, after = (
                {site.name: key(site) for site in _far_ends(edges)} for edges in (self.old, self.new)
            )
            _join(places, before, after)
        self.what = (
            {id: _what(edge, posts.get, parts.get, places.get) for id, edge in self.old.items()},
            {id: _what(edge, PostName, str, str) for id, edge in self.new.items()},
        )

    def paired(self) -> dict[str, str]:
        """The surest first: those with the widest neighbourhood alike, and then those beside them."""
        names: dict[Hashable, int] = {}
        olds = _neighbourhoods(self.old, self.what[0], self.poles, names)
        news = _neighbourhoods(self.new, self.what[1], self.new_poles, names)
        self.pairs = {id: id for id, key in olds[-1].items() if news[-1].get(id) == key}
        for before, after in zip(olds[:0:-1], news[:0:-1], strict=True):
            _join(self.pairs, before, after, alone=True)
        self._spread()
        _join(self.pairs, *self.what, alone=True)
        self._spread()
        while self._guess(olds[-1], news[-1]):
            self._spread()
        _join(self.pairs, *self.what)
        return self.pairs

    def _guess(self, before: Mapping[str, Hashable], after: Mapping[str, Hashable]) -> bool:
        """Where several look alike from every side, one pair settles its neighbours."""
        trial = dict(self.pairs)
        if _join(trial, before, after):
            old, new = list(trial.items())[len(self.pairs)]
            self.pairs[old] = new
            return True
        return False

    def _spread(self) -> None:
        while True:
            nets = net_pairs(((self.old[a], self.new[b]) for a, b in self.pairs.items()), self.poles)
            for left, right in ((True, True), (True, False), (False, True)):
                before = {
                    id: (self.what[0][id], left and nets.get(edge.a), right and nets.get(edge.b))
                    for id, edge in self.old.items()
                    if id not in self.pairs
                }
                after = {id: (self.what[1][id], left and e.a, right and e.b) for id, e in self.new.items()}
                if _join(self.pairs, before, after, alone=left != right):
                    break
            else:
                return


def net_pairs(edges: Iterable[tuple[Edge, Edge]], poles: Mapping[str, str]) -> dict[str, str]:
    """For each old net, the new one that has most of its ends. No new net is taken twice."""
    votes = Counter(nets for old, new in edges for nets in ((old.a, new.a), (old.b, new.b)))
    pairs, taken = dict(poles), set(poles.values())
    for (old_net, new_net), _ in votes.most_common():
        if old_net not in pairs and new_net not in taken:
            pairs[old_net] = new_net
            taken.add(new_net)
    return pairs


def _far_ends(edges: Mapping[str, Edge]) -> list[Site]:
    cores = (edge.element for edge in edges.values() if isinstance(edge.element, Core))
    return [core.cable.hop.outer for core in cores]


def _what(
    edge: Edge,
    post: Callable[[PostName], PostName | None],
    part: Callable[[str], str | None],
    place: Callable[[str], str | None],
) -> Hashable:
    """Only elements that are equal in this can be the same one."""
    element = edge.element
    if isinstance(element, Fitting) and element.kind == "fuse":
        return _nature(element), edge.circuit.post and post(edge.circuit.post)
    if isinstance(element, Contact | Coil):
        return _nature(element), part(element.part)
    return _nature(element), place(element.cable.hop.outer.name) if isinstance(element, Core) else ""


def _neighbourhoods(
    edges: Mapping[str, Edge],
    what: Mapping[str, Hashable],
    poles: Mapping[str, str],
    names: dict[Hashable, int],
) -> list[dict[str, int]]:
    """For each depth, a number that elements share when all that near is alike. Poles end the search."""
    levels = [{id: names.setdefault(key, len(names)) for id, key in what.items()}]
    for _ in range(_DEPTH):
        last, around = levels[-1], dict[str, list[tuple[int, int]]]()
        for id, edge in edges.items():
            around.setdefault(edge.a, []).append((last[id], 0))
            around.setdefault(edge.b, []).append((last[id], 1))
        nets = {
            net: names.setdefault(poles.get(net) or tuple(sorted(e)), len(names)) for net, e in around.items()
        }
        levels.append(
            {id: names.setdefault((last[id], nets[e.a], nets[e.b]), len(names)) for id, e in edges.items()}
        )
    return levels
