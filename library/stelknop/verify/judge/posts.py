"""What the posts of one station owe each other."""

from stelknop.station.elements import Barrier
from stelknop.station.posts import PostName
from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.apparatus import PartHint
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.conditions import FALSE
from stelknop.verify.logic.events import Scope
from stelknop.words import Words

# What stands in for the part that a post should have in a route, and does not.
_NO_PART = PartHint(is_set=FALSE, is_given=FALSE)


def forbid_acting_alone(traffic: Traffic) -> None:
    if not traffic.station.has_several_posts:
        return
    traffic.model.assume(assumptions.POSTS)
    for train in traffic.routes:
        for post in _posts_concerned(traffic, train):
            _forbid_without(traffic, train, post)


def _posts_concerned(traffic: Traffic, train: Train) -> list[PostName]:
    """Returns the other posts that have track, points or barriers on the course, and the one that orders."""
    station, track, course = traffic.station, traffic.track, train.course
    concerned = {traffic.area_of(spot) for spot in course.spots}
    concerned.update(station.areas.of(track.movables[point]) for point in course.points)
    concerned.update(station.areas.of(b) for spot, b in track.every(Barrier) if spot in course.covered)
    if not course.is_shunt:
        concerned.add(station.posts[0].name)
    concerned.update(traffic.hints[train.name].parts)
    return [post.name for post in station.posts if post.name in concerned - {traffic.post_of(train)}]


def _forbid_without(traffic: Traffic, train: Train, post: PostName) -> None:
    name, signal, scope = train.name, train.course.entry.name, Scope((train.name,))
    part = traffic.hints[name].parts.get(post, _NO_PART)
    leave = Words("toestemming", "consent")
    if post == traffic.station.posts[0].name:
        leave = Words("opdracht", "order")
    says = Words(
        f"{signal} is veilig voor {name} zonder de {leave.nl} van post {post}",
        f"{signal} is clear for {name} without the {leave.en} of post {post}",
    )
    traffic.model.forbid(
        properties.CONSENTED, traffic.cleared[name] & ~(part.is_set & part.is_given), says, scope
    )
    says = Words(
        f"post {post} heeft zijn deel van {name} vrij vóór of onder de trein",
        f"post {post} has its part of {name} free ahead of the train or under it",
    )
    traffic.model.forbid(properties.PART_HELD, train.running & ~(part.is_set & part.is_given), says, scope)
