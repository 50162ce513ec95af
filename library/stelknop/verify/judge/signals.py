"""What a signal that is off tells a driver must be true."""

from stelknop.station.elements import Barrier, LineEnd, Signal
from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.apparatus import ShownArm
from stelknop.verify.judge.courses import follow
from stelknop.verify.judge.lines import scope_of
from stelknop.verify.judge.points import Points
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of
from stelknop.verify.logic.events import Scope
from stelknop.words import Words


def forbid_wrong_aspects(traffic: Traffic, points: Points) -> None:
    for arm in traffic.apparatus.arms:
        if traffic.track.signals[arm.signal].kind == "distant":
            _distant(traffic, arm)
        else:
            _main_arm(traffic, arm)
    for train in traffic.routes:
        _as_the_operator_set_it(traffic, train)
        if traffic.is_automatic_block(train.course):
            _into_automatic_block(traffic, train)
    for train in traffic.open_line:
        if train.course.entry in traffic.apparatus.lamps:
            _automatic_signal(traffic, points, train)
    _barriers(traffic)


def _main_arm(traffic: Traffic, arm: ShownArm) -> None:
    starting_here = traffic.starting_at.get(traffic.track.signal_spots[arm.signal], [])
    own = [train for train in starting_here if train.name in arm.routes]
    says = Words(
        f"arm {arm.name} is veilig terwijl de tongen voor geen van zijn rijwegen liggen",
        f"arm {arm.name} is clear while the blades lie for none of its routes",
    )
    bad = arm.clear & ~any_of(traffic.leads[train.name] for train in own)
    traffic.model.forbid(properties.ARM_LOCKED, bad, says, Scope(arm.routes))
    _only_for_the_straightest(traffic, arm, starting_here)


def _only_for_the_straightest(traffic: Traffic, arm: ShownArm, routes: list[Train]) -> None:
    """`routes` are those from the arm's signal, or from the signal that it announces."""
    if not arm.high:
        return
    curves = {train.name: list(train.course.points.values()).count("reverse") for train in routes}
    fewest = min(curves.values(), default=0)
    for name in (name for name, count in curves.items() if count > fewest):
        says = Words(
            f"de hoge arm {arm.name} is veilig voor de afbuigende rijweg {name}",
            f"the high arm {arm.name} is clear for the diverging route {name}",
        )
        traffic.model.forbid(properties.HIGH_ARM, arm.clear & traffic.cleared[name], says, Scope((name,)))


def _as_the_operator_set_it(traffic: Traffic, train: Train) -> None:
    signal, name = train.course.entry.name, train.name
    says = Words(
        f"{signal} is veilig en de tongen liggen voor {name}, maar die rijweg is niet ingesteld",
        f"{signal} is clear and the blades lie for {name}, but that route is not set",
    )
    bad = traffic.cleared[name] & ~traffic.hints[name].is_set
    traffic.model.forbid(properties.ARM_LOCKED, bad, says, Scope((name,)))


def _distant(traffic: Traffic, arm: ShownArm) -> None:
    """A distant on a route stands for that route's signal too, and the blades say which signal is next."""
    track, model = traffic.track, traffic.model
    spot, way = track.signal_spots[arm.signal], track.signals[arm.signal].facing
    passing = [
        train
        for train in traffic.routes
        if train.course.way == way and not train.course.is_shunt and spot in train.course.covered
    ]
    announced = follow(track, spot, way).end
    onward = traffic.starting_at.get(announced, [])
    through = [train for train in passing if train.course.exit_spot == announced]
    scope = scope_of([*through, *(train for train in onward if train.course.is_route)])
    opening = Words(f"voorsein {arm.name} is veilig", f"distant {arm.name} is clear")

    main = track[announced]
    all_off = traffic.is_off(main.name) if isinstance(main, Signal) else FALSE
    if passing:
        all_off &= any_of(traffic.is_off(train.course.entry.name) for train in through)
    says = opening + Words(" vóór een onveilig sein", " before a signal at danger")
    model.forbid(properties.DISTANT, arm.clear & ~all_off, says, scope)

    _only_for_the_straightest(traffic, arm, [train for train in onward if train.course.is_route])

    others = [train for train in passing if train not in through]
    others += (train for train in onward if train.course.is_route and train.name not in arm.routes)
    for train in others:
        says = opening + Words(
            f", maar geldt niet voor {train.name}", f", but does not stand for {train.name}"
        )
        bad = arm.clear & traffic.cleared[train.name]
        model.forbid(properties.DISTANT, bad, says, Scope((train.name,)) | scope)


def _seen_in_block(traffic: Traffic, train: Train) -> Expr:
    """Returns the condition that any train is in a section of this course."""
    stretches = (train.stretches[section.first] for section in train.sections)
    parts = (sensor.part for stretch in stretches for sensor in stretch.sensors if sensor.kind == "section")
    return any_of(traffic.occupied[part] for part in parts)


def _block_is_occupied(signal: str) -> Words:
    return Words(
        f"sein {signal} is veilig terwijl er een trein in zijn blok is",
        f"signal {signal} is off while a train is in its block",
    )


def _into_automatic_block(traffic: Traffic, train: Train) -> None:
    same_block = [other for other in traffic.ending_at[train.course.exit_spot] if other.course.is_route]
    occupied = any_of([_seen_in_block(traffic, train), *(other.lingering for other in same_block)])
    says = _block_is_occupied(train.course.entry.name)
    traffic.model.forbid(
        properties.AUTO_BLOCK, traffic.cleared[train.name] & occupied, says, Scope((train.name,))
    )


def _automatic_signal(traffic: Traffic, points: Points, train: Train) -> None:
    course, model = train.course, traffic.model
    lamps, scope = traffic.apparatus.lamps[course.entry], traffic.scope(train)
    name = course.name if isinstance(course.entry, LineEnd) else course.entry.name
    occupied = train.present | _seen_in_block(traffic, train)
    model.forbid(properties.AUTO_BLOCK, lamps.off & occupied, _block_is_occupied(name), scope)
    for point, position in course.points.items():
        says = Words(
            f"sein {name} is veilig terwijl wissel {point} niet goed en vast ligt",
            f"signal {name} is off while point {point} is not laid and locked",
        )
        bad = lamps.off & ~points.is_held(point, position)
        model.forbid(properties.AUTO_BLOCK, bad, says, scope._replace(points=(point,)))
    says = Words(
        f"sein {name} toont groen vóór een stoptonend sein",
        f"signal {name} is green before a signal at danger",
    )
    model.forbid(properties.AUTO_GREEN, lamps.green & ~exit_is_off(traffic, train), says, scope)


def exit_is_off(traffic: Traffic, train: Train) -> Expr:
    """Returns the condition that the train need not stop at the end of its course."""
    end = train.course.exit
    if isinstance(end, Signal):
        return traffic.is_off(end.name)
    if not isinstance(end, LineEnd):
        return FALSE
    if beyond := traffic.apparatus.beyond.get(end.name):
        return ~beyond.occupied
    return FALSE if traffic.station.lines[end.name].block == "automatic" else TRUE


def _barriers(traffic: Traffic) -> None:
    barriers = dict(traffic.track.every(Barrier))
    if not barriers:
        return
    traffic.model.assume(assumptions.BARRIERS)
    for train in traffic.routes:
        signal = train.course.entry.name
        for name in dict.fromkeys(barriers[spot].name for spot in train.course.spots if spot in barriers):
            says = Words(
                f"{signal} is veilig voor {train.name} terwijl overweg {name} open is",
                f"{signal} is clear for {train.name} while barriers {name} are open",
            )
            bad = all_of([traffic.cleared[train.name], ~traffic.apparatus.barriers_closed[name]])
            traffic.model.forbid(properties.BARRIERS, bad, says, Scope((train.name,)))
