"""Arguments that a design with a mistake in it is as safe as the sound one.

None of them asks the judge's properties or the proof. Each returns False where it cannot tell.
"""

import random

from bench.scenarios import machine
from stelknop.catalogue.atb import UNCODED_SPEED
from stelknop.circuits.atb.names import cr
from stelknop.design.approach import approaches
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.atb import NO_CODE
from stelknop.verify.simulator.exercise import journey
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.rides import rides
from stelknop.verify.simulator.stepping import Simulator
from verify import mistakes

MOST_STATES = 10_000
WALKS, STEPS = 20, 80


def shown(mutator, mistake, sound, mutant):
    """Returns the name of an argument that shows the mistake to be harmless, or None."""
    arguments = (nothing_is_built_otherwise, *ARGUMENTS.get(mutator, ()))
    return next((holds.__name__ for holds in arguments if holds(mistake, sound, mutant)), None)


def nothing_is_built_otherwise(mistake, sound, mutant):
    def built(of):
        design = of.design
        wires = {id: (edge.a, edge.b, edge.element) for id, edge in of.netlist.edges.items()}
        return design.frame, design.arms, set(design.detectors), design.instrument, wires

    return built(sound) == built(mutant)


def the_points_are_locked_all_the_same(mistake, sound, mutant):
    """The route's other points put the mistake right, because they are coupled. No conflict is lost."""
    for name, route in sound.design.routes.items():
        needed = {(sound.design.units[point], lie) for point, lie in route.points.items()}
        if not needed <= mutant.design.needs[name].items():
            return False
        if not set(route.conflicts) <= set(mutant.design.routes[name].conflicts):
            return False
    return True


def the_line_has_no_block(mistake, sound, mutant):
    """Nothing knows there that a train is on its way, so the sound station rests on a promise too."""
    station = sound.design.station
    return any(
        station.lines[approach.end.name].block == "none" and point.name in mistake.about
        for approach in approaches(station.track)
        for point in approach.points
    )


def the_arms_tell_the_same_speed(mistake, sound, mutant):
    """They are level, or a high arm's new routes have no more reversed points than its old one."""

    def curves(arm):
        return max(list(sound.design.routes[name].points.values()).count("reverse") for name in arm.routes)

    pairs = zip(sound.design.arms, mutant.design.arms, strict=True)
    return all(curves(wrong) <= curves(right) for right, wrong in pairs if right.height == "high")


def the_distant_stays_at_caution(mistake, sound, mutant):
    """It is not worked at all, and all other arms are as they were."""
    distant, _ = mistake.about
    return mutant.design.arms == tuple(arm for arm in sound.design.arms if arm.signal != distant)


def _allowed(sim, events):
    """Returns the commands that can be given with every printed assumption kept."""
    return list(dict.fromkeys(event.command for event in events if sim.holds(event.guard)))


def _by_hand(of):
    return [event for event in of.events if event.actor.is_proved and not event.actor.moves_by_itself]


def _never(mutant, routes, is_harm):
    """Whether no way to work these routes, with their points, trains and block instruments, leads to harm."""
    of = machine(mutant)
    worked = {step for route in routes for step in journey(mutant.design, route)}
    points = {point for route in worked for point in mutant.design.routes[route].locked}
    events = [
        e for e in _by_hand(of) if worked.intersection(e.scope.routes) or points.intersection(e.scope.points)
    ]
    start = Simulator(of)
    start.settle()
    seen, todo = {start.state}, [start.state]
    while todo and len(seen) < MOST_STATES:
        here = Simulator(of, todo.pop(), settled=True)
        if is_harm(here):
            return False
        for command in _allowed(here, events):
            sim = Simulator(of, here.state, settled=True)
            sim.do(command)
            if sim.state not in seen:
                seen.add(sim.state)
                todo.append(sim.state)
    return not todo


def _is_set(sim, route):
    return sim.shown(views.route(route)) != "0"


def _has_train(sim, route):
    return sim.shown(views.train(route)) == "running"


def _is_in_use(sim, route):
    is_clear = sim.shown(f"arm {sim.machine.design.arm_of[route].name}") == "clear"
    return (is_clear and _is_set(sim, route)) or _has_train(sim, route)


def the_routes_are_never_in_use_together(mistake, sound, mutant):
    """Something else keeps them apart, such as a shared knob or the block of a single line.

    With ATB, a route that is only set may already put code under the other's train.
    """

    def is_harm(sim):
        one, two = mistake.about
        codes = any(_has_train(sim, a) and _is_set(sim, b) for a, b in ((one, two), (two, one)))
        return (_is_in_use(sim, one) and _is_in_use(sim, two)) or (codes and sound.design.atb is not None)

    return _never(mutant, mistake.about, is_harm)


def no_train_can_be_sent_against_it(mistake, sound, mutant):
    """Something else keeps the two apart, such as the key of a hand point on the line."""
    line, *routes = mistake.about
    arrivals = next(f.routes for f in sound.design.instrument.flows if f.inward and f.line == line)

    def is_harm(sim):
        is_coming = sim.shown(views.block(line, inward=True)) == "occupied"
        return is_coming and any(_is_in_use(sim, route) for route in routes)

    return _never(mutant, [*routes, *arrivals], is_harm)


def the_rail_holds_nothing(mistake, sound, mutant):
    """The file asks for no route holding, and the line is still not given back before the train is in."""
    route, _ = mistake.about
    lines = [flow.line for flow in sound.design.instrument.flows if flow.inward and route in flow.routes]

    def is_harm(sim):
        return _has_train(sim, route) and any(sim.can(Command(Verb.SEND_TRAIN, line)) for line in lines)

    return route not in sound.design.held and _never(mutant, [route], is_harm)


def _speed(word):
    return {"unsupervised": 1000, "gone": UNCODED_SPEED}.get(word) or int(word)


def _permits_no_more_on_the_bench(sound, mutant):
    def speeds(of):
        plan = of.design.atb
        return {
            (ride.block.name, ride.aspect, leg.section): 1000 if code == 75 else plan.permits(code)
            for ride in rides(machine(of), plan)
            for leg, code in ride.codes.items()
        }

    right = speeds(sound)
    return all(speed <= right.get(place, UNCODED_SPEED) for place, speed in speeds(mutant).items())


def _permits_no_more_on_walks(sound, mutant, is_harm=lambda right, wrong: False):
    """Gives both stations the same commands, mostly for trains and signals, and compares cabs and lamps."""
    machines, dice = (machine(sound), machine(mutant)), random.Random(0)
    events = _by_hand(machines[1])
    cabs = [views.speed(train) for train in machines[1].world.trains]
    signals = [views.automatic_signal(name) for name in sound.design.atb.automatic]
    for _ in range(WALKS):
        right, wrong = map(Simulator, machines)
        wrong.settle()
        for _ in range(STEPS):
            onward = _allowed(wrong, (event for event in events if not event.retreat))
            command = dice.choice(onward if onward and dice.random() < 0.8 else _allowed(wrong, events))
            wrong.do(command)
            try:
                right.do(command)
            except Refused:
                return False
            if any(_speed(wrong.shown(cab)) > _speed(right.shown(cab)) for cab in cabs):
                return False
            if any(wrong.shown(signal) != right.shown(signal) for signal in signals) or is_harm(right, wrong):
                return False
    return True


def no_cab_permits_more(mistake, sound, mutant):
    """Each starter into an automatic block must also wait for the same sections as before."""
    if sound.design.atb.guarded != mutant.design.atb.guarded:
        return False
    return _permits_no_more_on_the_bench(sound, mutant) and _permits_no_more_on_walks(sound, mutant)


def no_feed_works_behind_the_train(mistake, sound, mutant):
    """While the train is in the section, any code there comes from the one feed that the cab reads."""
    block, section = mistake.about

    def working(sim):
        return sum(sim.shown(cr(feed)) == "up" for feed in sim.machine.design.atb.feeds_of(section))

    def is_harm(right, wrong):
        if wrong.shown(views.head(block)) != section or wrong.shown(views.code(section)) == NO_CODE:
            return False
        return wrong.shown(views.cab(block)) == NO_CODE or working(wrong) > working(right)

    return _permits_no_more_on_the_bench(sound, mutant) and _permits_no_more_on_walks(sound, mutant, is_harm)


def the_starter_stays_at_danger_all_the_same(mistake, sound, mutant):
    """The section lies among the points, where the route is held and so cannot be cleared again."""
    route, section = mistake.about
    if route not in sound.design.atb.guarded or section not in mutant.design.atb.sections:
        return False
    routes = sound.design.routes
    same_block = [name for name in routes if routes[name].end == routes[route].end]
    arm, track = f"arm {mutant.design.arm_of[route].name}", mutant.design.atb.sections[section].part

    def is_harm(sim):
        return sim.shown(arm) == "clear" and sim.shown(track) == "occupied"

    return _permits_no_more_on_the_bench(sound, mutant) and _never(mutant, same_block, is_harm)


def a_route_has_a_length_without_code(mistake, sound, mutant):
    """Its section is gone, so walks cannot be compared. Outside an automatic block no train can follow."""
    block, section = mistake.about
    is_plain_route = block in sound.design.routes and block not in sound.design.atb.guarded
    is_gone = section not in mutant.design.atb.sections
    return is_plain_route and is_gone and _permits_no_more_on_the_bench(sound, mutant)


ARGUMENTS = {mutator: [no_cab_permits_more] for mutator in mistakes.OF_THE_CODES} | {
    mistakes.dropped_leg: [
        a_route_has_a_length_without_code,
        no_cab_permits_more,
        the_starter_stays_at_danger_all_the_same,
    ],
    mistakes.leg_fed_from_behind: [no_feed_works_behind_the_train],
    mistakes.dropped_point: [the_points_are_locked_all_the_same],
    mistakes.wrong_lie: [the_points_are_locked_all_the_same],
    mistakes.swapped_lie: [the_points_are_locked_all_the_same],
    mistakes.short_rail: [the_rail_holds_nothing],
    mistakes.lost_line_lock: [the_line_has_no_block],
    mistakes.outside_route_off_the_block: [no_train_can_be_sent_against_it],
    mistakes.lost_conflict: [the_routes_are_never_in_use_together],
    mistakes.wrong_main_signal: [the_distant_stays_at_caution],
    mistakes.wrong_arm: [the_arms_tell_the_same_speed],
    mistakes.wrong_distant_arm: [the_arms_tell_the_same_speed],
}
