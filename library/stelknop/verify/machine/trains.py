"""Trains, and the track that they occupy.

A train's head and tail pass the stretches of its route separately, so it covers any number, or none in a gap
between two. It is on the route that the blades lay for when it passed the signal.
"""

from collections.abc import Iterator, Mapping

from stelknop.circuits import names
from stelknop.design.instrument import Berth, Flow
from stelknop.design.model import Arm, Route
from stelknop.design.rails import fouling
from stelknop.verify.logic.conditions import TRUE, Expr, all_of, any_of
from stelknop.verify.machine.machine import Need
from stelknop.verify.machine.stretches import Watchers, cut, watchers
from stelknop.verify.machine.world import Train, World


def declare(world: World) -> None:
    design = world.design
    watching = watchers(design)
    occupied: dict[str, list[Expr]] = {detector.part: [] for detector in design.detectors}
    for route in design.routes.values():
        _train(world, route, watching, occupied)
    for berth in design.instrument.berths:
        world.show(f"track {berth.track}", standing(world, berth), "clear", "occupied")
        occupied.get(f"track circuit {berth.track}", []).append(standing(world, berth))
    for part, trains in occupied.items():
        world.derived[part] = any_of(trains)
        world.show(part, world.derived[part], "clear", "occupied")


def _train(world: World, route: Route, watching: Watchers, occupied: Mapping[str, list[Expr]]) -> None:
    name, track = route.name, world.design.station.track
    clear = fouling(track, route)
    stretches = cut(track, route, watching)
    stretch_of = {route.spots[n]: i for i, stretch in enumerate(stretches) for n in stretch.spots}
    head = tuple(world.bit(f"train {name} head {i}") for i in range(len(stretches)))
    tail = tuple(world.bit(f"train {name} tail {i}") for i in range(len(stretches) - 1))
    before_tail = tuple(head[i if stretches[i].gap else i + 1] for i in range(len(tail)))
    stays = [*(~left for left in tail), TRUE]
    reaches: dict[str, int] = {}
    for i, stretch in enumerate(stretches):
        for part in stretch.parts:
            occupied[part].append(head[i] & stays[i])
            reaches.setdefault(part, i)
    running = head[0] & stays[stretch_of[route.spots[clear - 1]]]
    needs = {point: head[0] & stays[stretch_of[track.movable_spots[point]]] for point in route.points}
    used = world.bit(f"train {name} passed")
    world.trains[name] = Train(head, tail, before_tail, running, used, reaches, needs)
    world.shows[f"train {name}"] = {"gone": ~head[0], "running": running, "in": head[0] & ~running}
    for spot in route.spots[clear:] if running != head[0] else ():
        world.lingering.setdefault(spot, []).append(name)


def standing(world: World, berth: Berth) -> Expr:
    return world.bit(f"train stands on {berth.track}")


def in_block(world: World, flow: Flow) -> Expr:
    """A train is on the open line: coming to the home signal, or on its way to the next post."""
    return world.bit(f"train {'from' if flow.inward else 'to'} {flow.line}")


def uncovered(world: World, flow: Flow) -> Expr:
    return world.bit(f"train from {flow.line} is not covered")


def in_the_way(world: World, route: str) -> list[str]:
    """The routes whose trains may still be on this one's track after they are past their own last point."""
    ours = world.design.routes[route]
    return list(dict.fromkeys(other for spot in ours.spots for other in world.lingering.get(spot, ())))


def operators_word(world: World, route: str) -> Iterator[Need]:
    for other in in_the_way(world, route):
        train = world.trains[other]
        yield Need(
            ~train.present | train.running, f"the train of {other} is still on the track", assumed=True
        )


def one_for_each_setting(world: World, route: str) -> bool:
    """Whether we must assume it: no block keeps a second train from following under the same clear arm."""
    return not any(
        route in flow.routes and (flow.inward or flow.build) for flow in world.design.instrument.flows
    )


def build(world: World) -> None:
    design = world.design
    for route in design.routes.values():
        for ready, effect in _waiting(world, route.name):
            _passes(world, route, ready, effect)
        _runs(world, route.name)
    for arm in dict.fromkeys(design.arm_of.values()):
        _strays(world, arm)
    for berth in design.instrument.berths:
        _berth(world, berth)


def _strays(world: World, arm: Arm) -> None:
    """A train passes the arm while the blades lie for none of its routes."""
    says = f"a train passes {arm.signal} and the blades lead it off its route"
    astray = world.mishap("on-route", says, arm.routes)
    name = arm.signal if len(world.design.arms_on[arm.signal]) == 1 else arm.name
    ways = (needs for route in arm.routes for needs, _ in _waiting(world, route))
    needs = [
        Need(world.up(names.arm(arm.name)), f"{name} is at danger"),
        Need(any_of(all_of(need.holds for need in way) for way in ways), "no train stands ready"),
        Need(~any_of(map(world.leads, arm.routes)), ""),
    ]
    world.event(("train", "passes", arm.signal), "train", needs, astray, arm.routes)


def _waiting(world: World, route: str) -> list[tuple[list[Need], Expr]]:
    """Where a train at this route's signal can come from: what that needs, and what its leaving changes."""
    instrument = world.design.instrument
    needs, effect = [], TRUE
    for berth in instrument.berths:
        if route in berth.departures:
            effect &= ~standing(world, berth)
            if berth.proof == "block":
                needs.append(Need(standing(world, berth), f"no train stands on track {berth.track}"))
    return [
        (
            [*needs, Need(in_block(world, flow), f"no train has been sent from {flow.line}")],
            effect & ~in_block(world, flow) & uncovered(world, flow),
        )
        for flow in instrument.flows
        if flow.inward and route in flow.routes
    ] or [(needs, effect)]


def _passes(world: World, route: Route, ready: list[Need], effect: Expr) -> None:
    name, train = route.name, world.trains[route.name]
    needs = [
        Need(world.arm(name), f"{route.signal.name} is at danger"),
        Need(world.leads(name), f"the blades do not lie for {name}"),
        Need(~train.present, f"the train before it is still on {name}"),
        *ready,
    ]
    if one_for_each_setting(world, name):
        world.assumed.add("one train")
        needs.append(Need(~train.used, f"a train has passed on this setting of {name}, and only one may"))
    effect &= train.present & train.used
    command = ("train", "passes", route.signal.name)
    for flow in world.design.instrument.flows:
        if not flow.inward and name in flow.routes:
            away = in_block(world, flow)
            second = world.mishap(
                "block-one-train", f"a second train enters the block to {flow.line}", flow.routes
            )
            world.event(command, "train", [*needs, Need(away, "")], effect & second, [name])
            needs, effect = [*needs, Need(~away, "")], effect & away
    world.event(command, "train", needs, effect, [name])
    world.watch(~world.angle(world.design.frame.settings[name][0], 1), ~train.used)


def _runs(world: World, route: str) -> None:
    head, tail, before_tail, *_ = world.trains[route]
    for i in range(1, len(head)):
        needs = [Need(head[i - 1] & ~head[i], f"no train on {route} has further to go")]
        world.event(("train", "advances", route), "train", needs, head[i], [route])
    gone = all_of(~bit for bit in (*head, *tail))
    gone &= all_of(
        standing(world, berth) for berth in world.design.instrument.berths if route in berth.arrivals
    )
    for i in range(len(head)):
        behind = (tail[i - 1] if i else TRUE) & (before_tail[i] & ~tail[i] if i < len(tail) else head[i])
        needs = [Need(behind, f"no train on {route} has its head far enough on")]
        world.event(("train", "clears", route), "train", needs, tail[i] if i < len(tail) else gone, [route])


def _berth(world: World, berth: Berth) -> None:
    stands, scope = standing(world, berth), berth.arrivals
    world.assumed.add("watched")
    for route in berth.arrivals:
        says = f"a train runs by {route} onto track {berth.track}, where another stands"
        world.forbid("track-free", stands & world.trains[route].present, says, berth.arrivals)
    if berth.proof != "block":
        world.event(
            ("clear", "track", berth.track), "train", [Need(stands, "nothing stands there")], ~stands, scope
        )
        world.event(
            ("foul", "track", berth.track), "exception", [Need(~stands, "it is occupied")], stands, scope
        )
