"""The whole block instrument, line by line."""

from collections import Counter
from collections.abc import Mapping

from stelknop.design.approach import first_signals
from stelknop.design.block.arrival import add_arrival
from stelknop.design.block.berths import add_berths
from stelknop.design.block.consents import add_consents
from stelknop.design.block.departure import add_departure, add_separate_wisselstraat
from stelknop.design.block.draft import InstrumentDraft, RouteNames
from stelknop.design.block.outside import with_outside_routes
from stelknop.design.block.single import add_single_arrival
from stelknop.design.conflicts import exclusive
from stelknop.design.instrument import Instrument, Venster
from stelknop.design.model import Route
from stelknop.design.rails import RouteGroup, group_of
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.station.elements import LineEnd
from stelknop.station.model import Station
from stelknop.words import Words


def design_instrument(
    station: Station, routes: Mapping[str, Route], findings: Findings
) -> tuple[Instrument, frozenset[str]]:
    """Returns the instrument, and the routes that have route holding."""
    draft = InstrumentDraft(station, station.post.name, routes, findings)
    train_routes = [route for route in routes.values() if not route.shunt]
    ends = {end.name: end for _, end in station.track.every(LineEnd)}
    lines = [name for name in ends if station.lines[name].block in ("III", "A")]
    arrivals = {line: _arrivals(draft, line, train_routes) for line in lines}
    departures = {line: _departures(line, train_routes) for line in lines}
    leaving = frozenset(route for names in departures.values() for route in names)
    lines_behind = Counter(route for names in arrivals.values() for route in names)

    for line in lines:
        _place_line(draft, ends[line], arrivals[line], departures[line])

    add_berths(draft, arrivals, leaving)
    for line in lines:
        draft.routes_of_line[line] = arrivals[line] + departures[line]
        _check_line(draft, ends[line])
        if not arrivals[line]:
            continue
        here = draft.at(draft.post_of_line[line])
        through = all(
            route in leaving and lines_behind[route] == 1 and here.is_local(routes[route].end.name)
            for route in arrivals[line]
        )
        if station.lines[line].block == "III":
            add_arrival(here, line, arrivals[line], through=through)
        else:
            add_single_arrival(here, line, arrivals[line], through=through)
    # The departures come last, because the arrivals of every line may have left them something to do.
    for line in lines:
        if departures[line]:
            add_departure(draft.at(draft.post_of_line[line]), line, departures[line])
    for post in station.posts:
        _hold_the_rest(draft.at(post.name), [route for route in train_routes if route.post == post.name])
    add_consents(draft)
    _warn_of_unheld(draft, train_routes)
    instrument = with_outside_routes(_finished(draft, ends), station.track, routes)
    return instrument, frozenset(draft.held)


def _place_line(draft: InstrumentDraft, end: LineEnd, arrivals: RouteNames, departures: RouteNames) -> None:
    """A line's instrument stands in the post of its home signal, or else in the post at that end."""
    station = draft.station
    post = station.post_named(draft.routes[arrivals[0]].post if arrivals else station.areas.at(end.x))
    draft.post_of_line[end.name] = post.name
    starting = (station.post_named(draft.routes[route].post) for route in departures)
    if any(other.name != post.name and (other.mechanical or post.mechanical) for other in starting):
        draft.remote_lines.add(end.name)


def _finished(draft: InstrumentDraft, ends: Mapping[str, LineEnd]) -> Instrument:
    """Returns the instruments, with each venster on the side where the operator has what it serves."""
    station = draft.station
    rank = {name: number for number, name in enumerate(ends)}
    partner = {consent.sending: consent.taker for consent in draft.consents}
    partner |= {consent.receiving: consent.giver for consent in draft.consents}

    def from_the_left(venster: Venster) -> tuple[int, float, int]:
        post = station.post_named(venster.post)
        towards_right = 1 if post.side == "below" else -1
        if venster.line is None:
            x = station.post_named(partner.get(venster.name, post.name)).x
            return station.posts.index(post), x * towards_right, -1
        return station.posts.index(post), ends[venster.line].x * towards_right, rank[venster.line]

    return Instrument(
        vensters=tuple(sorted(draft.vensters.values(), key=from_the_left)),
        buttons=tuple(draft.buttons),
        feeds=tuple(draft.feeds),
        holds=tuple(draft.holds),
        latches=tuple(draft.latches),
        flows=tuple(draft.flows),
        berths=tuple(draft.berths),
        consents=tuple(draft.consents),
    )


def _arrivals(draft: InstrumentDraft, line: str, routes: list[Route]) -> RouteNames:
    """Returns the routes from the first main signals that a train from this line meets.

    If two of them can be set together, vensters cannot follow the train. It then warns, and returns none.
    """
    first = first_signals(draft.station.track, line)
    arrivals = tuple(route.name for route in routes if route.signal.name in first)
    if exclusive(arrivals, draft.routes) and len({draft.routes[name].post for name in arrivals}) < 2:
        return arrivals
    signals = listed_words(sorted(first))
    message = Words(
        f"de seinen {signals.nl} kunnen voor één trein van baanvak {line} tegelijk veilig staan, zodat de "
        "aankomst geen vensters krijgt; plaats een inrijsein vóór de wissels",
        f"signals {signals.en} can be off together for one train from line {line}, so its arrivals get no "
        "vensters; add a home signal before the points",
    )
    draft.warn_of_line(line, "SG2", message)
    return ()


def _departures(line: str, routes: list[Route]) -> RouteNames:
    return tuple(route.name for route in routes if isinstance(route.end, LineEnd) and route.end.name == line)


def _check_line(draft: InstrumentDraft, end: LineEnd) -> None:
    """Warns of block working that no route uses, or that is not made for a single line."""
    line = end.name
    if not draft.routes_of_line[line]:
        message = Words(
            f"geen rijweg gebruikt baanvak {line}, zodat het geen vensters krijgt; plaats de seinen ervoor",
            f"no route uses line {line}, so it gets no vensters; add its signals",
        )
        draft.warn_of_line(line, "DP1", message)
    elif end.traffic == "both" and draft.station.lines[line].block == "III":
        message = Words(
            f"Blokstelsel III belet geen tegentreinen op het enkelsporige baanvak {line}; "
            "schrijf `block: A`, of geef het baanvak een einde met `in` en een met `out`",
            f"Blokstelsel III does not keep opposing trains off single line {line}; "
            "write `block: A`, or give the line an `in` and an `out` end",
        )
        draft.warn_of_line(line, "VE10", message)


def _hold_the_rest(draft: InstrumentDraft, routes: list[Route]) -> None:
    """Gives route holding to the routes that the vensters of the block working do not hold already."""
    if draft.station.practice.holding != "rail":
        return
    if not draft.vensters_hold_routes:
        draft.held.update(route.name for route in routes)
        return
    groups: dict[RouteGroup, list[str]] = {}
    for route in routes:
        if route.name not in draft.held and route.name not in draft.unheld:
            groups.setdefault(group_of(route), []).append(route.name)
    for group, members in groups.items():
        name = f"Wisselstr. {group.label}"
        while name in draft.vensters:
            name += "'"  # Another post, or a line of the same name as this signal, has taken the label.
        add_separate_wisselstraat(draft, name, None, tuple(members))


def _warn_of_unheld(draft: InstrumentDraft, routes: list[Route]) -> None:
    unheld = listed_words(route.name for route in routes if route.name not in draft.held)
    if not unheld:
        return
    cure = "`single_line_venster: one`" if draft.station.practice.holding == "rail" else "`holding: rail`"
    message = Words(
        f"er is geen wisselstraatvasthouding voor {unheld.nl}: staat de arm weer onveilig, dan belet alleen "
        f"het geduld van de bedieningsman dat een wissel onder de trein wordt omgelegd; schrijf {cure}",
        f"there is no route holding for {unheld.en}: once the arm is back, only the operator's "
        f"patience keeps the points still under the train; write {cure}",
    )
    practice = draft.station.practice
    draft.findings.warn(practice.place if practice.place.file else draft.station.place, "AR5", message)
