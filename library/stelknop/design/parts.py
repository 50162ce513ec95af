"""Which posts have a part in each route (CO1)."""

from collections.abc import Mapping
from dataclasses import replace

from stelknop.design.model import Route, Unit
from stelknop.hints import unknown
from stelknop.station.elements import Barrier
from stelknop.station.model import Station
from stelknop.station.posts import PostName


def with_helpers(station: Station, units: Mapping[str, Unit], routes: dict[str, Route]) -> dict[str, Route]:
    """Returns the routes with the posts that must each lock a part of them."""
    if not station.has_several_posts:
        return routes
    found = {}
    for name, route in routes.items():
        involved = _posts_involved(station, units, route) - {route.post}
        found[name] = replace(
            route, helpers=tuple(post.name for post in station.posts if post.name in involved)
        )
    return found


def _posts_involved(station: Station, units: Mapping[str, Unit], route: Route) -> set[PostName]:
    """A post answers for the track in its area too. So two routes that meet always have a post in common."""
    track, areas = station.track, station.areas
    posts = {areas.at(track.x(spot)) for spot in (*route.spots, *route.overlap)}
    for point in route.locked:
        posts |= {units[point].post, areas.of(track.movables[point])}
    posts.update(areas.of(barrier) for spot, barrier in track.every(Barrier) if spot in route.spots)
    if not route.shunt:
        posts.add(station.posts[0].name)
    return posts


def unknown_route(station: Station, name: str, parts: Mapping[str, Route]) -> str:
    """Returns the error for a name that is none of the routes which `station.post` has a part in."""
    error = unknown("route", name, parts)
    return f"in the frame of post {station.post.name} {error}" if station.has_several_posts else error


def parts_in(post: PostName, units: Mapping[str, Unit], routes: Mapping[str, Route]) -> dict[str, Route]:
    """Returns the routes that a post has a part in, each with only the points that this post locks."""
    ours = {name: route for name, route in routes.items() if post == route.post or post in route.helpers}
    if len(ours) == len(routes) and not any(route.helpers for route in routes.values()):
        return ours
    return {
        name: replace(
            route,
            points={point: lie for point, lie in route.points.items() if units[point].post == post},
            flank={point: lie for point, lie in route.flank.items() if units[point].post == post},
            conflicts=tuple(other for other in route.conflicts if other in ours),
        )
        for name, route in ours.items()
    }
