"""The work list: each thing to remove, add or change, in the order of the drawing office."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Coil, Contact, Edge, Part
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design, Knob, Route
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.labels import Label, closed_when, labels, rating
from stelknop.draw.sheets import terms
from stelknop.publish.diff.pairing import Pairing
from stelknop.publish.diff.rewiring import Rewiring
from stelknop.publish.lists.wires import ends_of
from stelknop.station.posts import PostName
from stelknop.words import Language

Subject = Literal["frame", "route", "knob", "liniaal", "nok", "part", "contact", "element", "wire", "label"]

SUBJECTS: Mapping[Subject, tuple[str, str]] = {
    "frame": ("Toestel", "Frame"),
    "route": ("Rijwegen", "Routes"),
    "knob": ("Knoppen", "Knobs"),
    "liniaal": ("Linialen", "Linialen"),
    "nok": ("Nokken", "Nokken"),
    "part": ("Onderdelen", "Parts"),
    "contact": ("Contacten", "Contacts"),
    "element": ("Spoelen, aders en toebehoren", "Coils, cores and fittings"),
    "wire": ("Draden", "Wires"),
    "label": ("Alleen een ander opschrift", "Only a new label"),
}


class Change(NamedTuple):
    """`old` is None for what is added, `new` for what is removed. `ids` are its old and new element."""

    subject: Subject
    name: str
    old: str | None
    new: str | None
    ids: tuple[str, str] = ("", "")

    @property
    def action(self) -> Literal["add", "remove", "change"]:
        return "add" if self.old is None else "remove" if self.new is None else "change"


def work_list(pairing: Pairing, rewiring: Rewiring, style: Style, naming: Language) -> list[Change]:
    """Returns the changes in the language of `style`, with parts, places and circuits named in `naming`."""
    old, new = pairing.old.design, pairing.new.design
    named = labels(pairing.old.netlist, naming), labels(pairing.new.netlist, naming)
    changes = [
        *_frames(pairing, style),
        *_routes(old, new, style),
        *_knobs(pairing, style),
        *_exchanged("liniaal", _linialen(old, pairing.posts.get, style), _linialen(new, PostName, style)),
        *_exchanged("nok", _nokken(old, pairing.posts.get, style), _nokken(new, PostName, style)),
        *_parts(pairing, style, naming),
        *_elements(pairing, named, style, naming),
    ]
    for wire in rewiring.removed:
        changes.append(
            Change(
                "wire",
                " — ".join(ends_of(wire, pairing.old.netlist, named[0], naming)),
                "",
                None,
                (wire.start[0], ""),
            )
        )
    for wire in rewiring.added:
        changes.append(
            Change(
                "wire",
                " — ".join(ends_of(wire, pairing.new.netlist, named[1], naming)),
                None,
                "",
                ("", wire.start[0]),
            )
        )
    subjects, actions = list(SUBJECTS), ("remove", "change", "add")
    return sorted(changes, key=lambda change: (subjects.index(change.subject), actions.index(change.action)))


def _frames(pairing: Pairing, style: Style) -> Iterator[Change]:
    def size(design: Design) -> str:
        kind = (
            style.say("mechanisch", "mechanical")
            if design.station.mechanical
            else style.say("electrisch", "electric")
        )
        words = style.say("{}, {} velden, {} linialen", "{}, {} fields, {} linialen")
        return words.format(kind, design.frame.fields, design.frame.linialen)

    old, new = pairing.old.design, pairing.new.design
    several = old.station.has_several_posts or new.station.has_several_posts
    for post in old.frames:
        before = size(old.at(post))
        after = size(new.at(pairing.posts[post])) if post in pairing.posts else None
        if before != after:
            yield Change("frame", f"post {post}" if several else "type", before, after)
    for post in (post for post in new.frames if post not in pairing.posts.values()):
        yield Change("frame", f"post {post}", None, size(new.at(post)))


def _routes(old: Design, new: Design, style: Style) -> Iterator[Change]:
    say = style.say

    def facts(route: Route) -> dict[str, str]:
        return {
            say("van", "from"): route.signal.name,
            say("naar", "to"): route.end.name,
            say("wissels", "points"): terms.positions(route.points),
            "flank": terms.positions(dict(sorted(route.flank.items()))),
            say("strijdig met", "conflicts"): ", ".join(sorted(route.conflicts)),
        }

    def worded(ours: Mapping[str, str], theirs: Mapping[str, str]) -> str:
        none = say("geen", "none")
        return "; ".join(f"{key} {text or none}" for key, text in ours.items() if text != theirs.get(key, ""))

    for name in {**old.routes, **new.routes}:
        before, after = (facts(d.routes[name]) if name in d.routes else {} for d in (old, new))
        if before != after:
            yield Change("route", name, worded(before, after) or None, worded(after, before) or None)


def _knobs(pairing: Pairing, style: Style) -> Iterator[Change]:
    def job(knob: Knob) -> str:
        routes = "".join(
            f", {terms.throw(side, style)} {route}" for side, route in sorted(knob.routes.items())
        )
        return routes or f", {terms.knob_name(knob, style)}"

    def worded(knob: Knob) -> str:
        return f"{style.say('veld', 'field')} {knob.address}{job(knob)}"

    news = dict(pairing.new.design.knob_in)
    for field, knob in pairing.old.design.knob_in.items():
        later = news.pop(pairing.knobs[field]) if field in pairing.knobs else None
        if later is None or (later.field, job(later)) != (knob.field, job(knob)):
            yield Change("knob", knob.name, worded(knob), worded(later) if later else None)
    yield from (Change("knob", knob.name, None, worded(knob)) for knob in news.values())


Stock = Iterable[tuple[Hashable, str, str]]  # where a thing sits and what it is; its name; a remark
_Later = Callable[
    [PostName], PostName | None
]  # what a post is called in the new design, if it is still there


def _linialen(design: Design, later: _Later, style: Style) -> Stock:
    words = style.say("veld {} tot {}, bewogen door veld {}", "fields {} to {}, moved by field {}")
    return (
        (
            (later(seen.frame.post), bar),
            terms.of_post(f"liniaal {bar.number}", seen),
            words.format(bar.first, bar.last, bar.field),
        )
        for seen in design.at_each_post()
        for bar in seen.frame.bars
    )


def _nokken(design: Design, later: _Later, style: Style) -> Stock:
    """A nok stays if one of its number is wanted in its place, for the same throw."""
    for nok in design.nokken:
        throw = design.frames[nok.post].settings[nok.route][1] if nok.route and nok.liniaal else None
        place = f"{style.say('veld', 'field')} {design.knob_in[nok.field_id].address}" + (
            f", liniaal {nok.liniaal}" if nok.liniaal else ""
        )
        yield (
            (later(nok.post), nok.field, nok.liniaal, nok.number, throw),
            f"nok {nok.number}, {place}",
            nok.id,
        )


def _exchanged(subject: Subject, old: Stock, new: Stock) -> Iterator[Change]:
    old, new = list(old), list(new)
    spare = Counter(key for key, _, _ in new)
    for key, name, remark in old:
        spare[key] -= 1
        if spare[key] < 0:
            yield Change(subject, name, remark, None)
    for key, name, remark in new:
        spare[key] -= 1
        if spare[key] >= 0:
            yield Change(subject, name, None, remark)


def _parts(pairing: Pairing, style: Style, naming: Language) -> Iterator[Change]:
    """Knobs have a list of their own, and the contacts of a venster come with it."""

    def listed(netlist: Netlist) -> dict[str, Part]:
        apart = ("knob", "point knob", "werkcontact", "afzetcontact")
        return {id: part for id, part in netlist.parts.items() if part.kind not in apart}

    def worded(part: Part, design: Design) -> str:
        where = ""
        if part.field_id:
            where = f"{style.say('veld', 'field')} {design.knob_in[part.field_id].address}"
        elif design.station.has_several_posts:
            where = part.site.words.spoken(naming)
        return ", ".join(filter(None, (part.type_words.spoken(naming), where, part.rule)))

    old, new = pairing.old.design, pairing.new.design
    news = listed(pairing.new.netlist)
    for id, part in listed(pairing.old.netlist).items():
        later = news.pop(pairing.parts.get(id, ""), None)
        if later is None:
            yield Change("part", part.title_words.spoken(naming), worded(part, old), None)
        elif (later.type, later.field) != (part.type, part.field):
            yield Change("part", part.title_words.spoken(naming), worded(part, old), worded(later, new))
    yield from (
        Change("part", part.title_words.spoken(naming), None, worded(part, new)) for part in news.values()
    )


def _elements(
    pairing: Pairing, named: tuple[Mapping[str, Label], ...], style: Style, naming: Language
) -> Iterator[Change]:
    netlists, news = (pairing.old.netlist, pairing.new.netlist), pairing.new.drawn
    relabelled: dict[tuple[str, str], Change] = {}

    def make(edge: Edge, side: int) -> str:
        return _make(edge, netlists[side], named[side][edge.element.id], style, naming)

    def whole(edge: Edge, side: int) -> str:
        return (
            f"{_make(edge, netlists[side], None, style, naming)}; {edge.circuit.title_words.spoken(naming)}"
        )

    def subject(edge: Edge) -> Subject:
        return "contact" if isinstance(edge.element, Contact) else "element"

    for id, edge in pairing.old.drawn.items():
        name, later = str(named[0][id]), news.pop(pairing.elements.get(id, ""), None)
        if later is None:
            yield Change(subject(edge), name, whole(edge, 0), None, (id, ""))
            continue
        ids, renamed = (id, later.element.id), str(named[1][later.element.id])
        if _build(edge, netlists[0]) != _build(later, netlists[1]):
            yield Change(subject(edge), name, make(edge, 0), make(later, 1), ids)
        elif name != renamed:
            before, after = named[0][id], named[1][later.element.id]
            if before.place == after.place:  # one line does for all that the device has
                name, renamed = before.device, after.device
            relabelled.setdefault((name, renamed), Change("label", name, name, renamed, ids))
    yield from relabelled.values()
    for id, edge in news.items():
        yield Change(subject(edge), str(named[1][id]), None, whole(edge, 1), ("", id))


def _make(edge: Edge, netlist: Netlist, label: Label | None, style: Style, naming: Language) -> str:
    element = edge.element
    if isinstance(element, Contact):
        place = f"{label}, " if label and element.number else ""
        beugel = f", beugel {element.beugel}" if element.beugel else ""
        return f"{place}{closed_when(element, netlist.parts[element.part], style)}{beugel}"
    if isinstance(element, Core):
        return f"{rating(element, style)}, {element.cable.hop.outer.words.spoken(naming)}, {element.metres} m"
    kind = f"{element.winding.name.spoken(naming)} " if isinstance(element, Coil) else ""
    return kind + rating(element, style)


def _build(edge: Edge, netlist: Netlist) -> Hashable:
    """All that takes work to alter, and no name."""
    element = edge.element
    if isinstance(element, Contact):
        part = netlist.parts[
            element.part
        ]  # a magnet that moves is listed itself, and takes its contacts along
        return element.number, element.beugel, element.number and "knob" in part.kind and part.field
    if isinstance(element, Core):
        return element.size, element.metres
    return (element.winding.type, element.ohms) if isinstance(element, Coil) else element.value
