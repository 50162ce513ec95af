"""The vensters by which the posts work together (CO2). Their names are convention."""

from collections.abc import Iterator

from stelknop.design.block.draft import InstrumentDraft
from stelknop.design.conflicts import exclusive
from stelknop.design.instrument import Button, Consent, VensterRole
from stelknop.design.model import Route
from stelknop.station.posts import PostName

_MOST_SIGNALS_IN_A_NAME = 3


def add_consents(draft: InstrumentDraft) -> None:
    """Adds a pair of vensters for each group of routes that one post helps another with."""
    helped: dict[tuple[PostName, PostName], list[Route]] = {}
    for route in draft.routes.values():
        for helper in route.helpers:
            helped.setdefault((helper, route.post), []).append(route)
    for (giver, taker), routes in helped.items():
        for group in _groups(draft, routes):
            _add_pair(draft, giver, taker, group)


def _groups(draft: InstrumentDraft, routes: list[Route]) -> list[list[Route]]:
    """Routes that exclude each other share a pair. Those of one signal always do, and stay together."""
    groups: list[list[Route]] = []
    for of_one_signal in _by_signal(routes):
        for group in groups:
            if exclusive([route.name for route in (*group, *of_one_signal)], draft.routes):
                group += of_one_signal
                break
        else:
            groups.append(of_one_signal)
    return groups


def _by_signal(routes: list[Route]) -> Iterator[list[Route]]:
    """Yields the routes of each signal. Those with fewest conflicts come first, as they are hard to place."""
    signals: dict[str, list[Route]] = {}
    for route in routes:
        signals.setdefault(route.signal.name, []).append(route)
    names = {route.name for route in routes}

    def shared_conflicts(of_one_signal: list[Route]) -> int:
        return len(names.intersection(*((route.name, *route.conflicts) for route in of_one_signal)))

    yield from sorted(signals.values(), key=shared_conflicts)


def _add_pair(draft: InstrumentDraft, giver: PostName, taker: PostName, group: list[Route]) -> None:
    is_order = giver == draft.station.posts[0].name
    role: VensterRole = "opdracht" if is_order else "toestemming"
    routes = tuple(name for name in draft.routes if any(route.name == name for route in group))
    signals = sorted({route.signal.name for route in group})
    served = "/".join(signals) if len(signals) <= _MOST_SIGNALS_IN_A_NAME else f"{signals[0]} e.a."
    label = f"{'Opdr.' if is_order else 'Toest.'} {served}"
    sending = draft.at(giver).add_ac(f"{label} in {giver}", role, None, "CO2", blocked=False)
    receiving = draft.at(taker).add_ac(f"{label} van {giver}", role, None, "CO2", blocked=True)
    draft.consents.append(
        Consent(
            giver=giver, taker=taker, routes=routes, sending=sending, receiving=receiving, is_order=is_order
        )
    )
    draft.buttons += [
        Button(
            name=sending,
            post=giver,
            vensters=(sending,),
            rule="CO2",
            routes=routes,
            phase="give",
            frees=(receiving,),
            turned=routes,
        ),
        Button(
            name=receiving,
            post=taker,
            vensters=(receiving,),
            rule="CO2",
            routes=routes,
            phase="return",
            frees=(sending,),
            at_rest=routes,
        ),
    ]
