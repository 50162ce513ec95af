"""What must never happen, stated about trains, blades and arms. The route's locking is not consulted."""

from stelknop.circuits import names
from stelknop.design.conflicts import meeting
from stelknop.design.knobs import lock_name
from stelknop.design.model import Distant, Route, Unit
from stelknop.design.rails import fouling
from stelknop.station.elements import Barrier, Position, other
from stelknop.station.track import Spot
from stelknop.verify.logic.conditions import TRUE, Expr, all_of, any_of, whole
from stelknop.verify.machine.machine import Command, unit_scope
from stelknop.verify.machine.world import World

# Each property's words, and whether it is asked only when the relays have settled.
PROPERTIES = {
    "no-collision": ("No two trains meet on a point or a diamond, or run head on.", False),
    "on-route": ("No train runs through a trailing point, into a derailer or off its route.", False),
    "points-still": ("No point moves under a train, or ahead of one that has passed its signal.", False),
    "arm-locked": (
        "An arm is clear only while its route's points and flank points lie right and cannot be moved.",
        True,
    ),
    "arms-apart": ("No two arms are clear for movements that would meet.", True),
    "distant": ("A distant is clear only while the signals that it stands for are.", True),
    "barriers": ("An arm is clear only while the barriers on its route are closed.", True),
    "block-one-train": ("There are never two trains in a block.", False),
    "block-no-opposing": ("There are never opposing trains on a single line.", False),
    "block-once": ("A block signal is worked at most once for each release.", False),
    "block-at-least-once": ("The operator cannot block without having worked the block signal.", False),
    "block-covered": ("There is no unblocking before the train is in and covered.", False),
    "track-free": ("No home signal lets a train onto an occupied track that the apparatus watches.", False),
    "atb-signal": ("Past the warning, no train gets a code towards a signal at danger.", True),
    "atb-following": ("No section behind a train in its block is coded for a following train.", True),
    "atb-locked": ("No section is coded while a point in it is not locked.", True),
    "atb-points": ("No code permits more than the points under the train and beyond its signal allow.", True),
    "atb-far-end": ("No section is fed from behind the train that is in it.", True),
    "atb-duo": ("The two coils of a CR are never live together.", True),
    "atb-converter": ("No converter feeds two sections at once.", True),
}
ALWAYS = ("no-collision", "on-route", "points-still", "arm-locked", "arms-apart")

ASSUMPTIONS = {
    "timing": (
        "Relays, arms and signal motors move one at a time, in any order, and have settled before a person, "
        "a train or a point's blades act. Blades take any time. An arm that has cleared stays up long enough "
        "for the relays that watch it to answer."
    ),
    "contacts": (
        "All contacts of a relay change over before another relay answers. Relay 4 of the modern departure "
        "circuit stays up under the train only because of this."
    ),
    "sound": "No part is faulty, and a coil with a closed path through it has enough current.",
    "sealed": "No seal is broken: neither a noodknop nor the hand release of a venster is used.",
    "drivers": (
        "Nothing moves except from a clear arm. A train goes where the blades lead it, never reverses, stops "
        "at its route's end, and does not follow a train that is still between the signal and the last rail "
        "of its route."
    ),
    "word": (
        "That a track is clear of vehicles, and of trains that stand or are past their last point, is the "
        "operator's word, given when he sets the route."
    ),
    "watched": (
        "A track that the apparatus watches needs no such word for a route from a home signal. Only those "
        "routes bring anything onto it. Where the block runs through it, a train is wholly in before it "
        "leaves."
    ),
    "levers": (
        "The wires of a lever frame are not designed. Blades follow their lever at once, the krukje chooses "
        "among the arms of one lever, a distant follows its signals, and a turned krukje keeps barriers "
        "closed."
    ),
    "again": "A lever without a handelsper is left out of the properties about working a block signal.",
    "shunting": "A shunt movement towards a line with block working stops short of the block.",
    "neighbours": "Where no block instrument prevents it, a neighbour sends no train against one of ours.",
    "one train": "Where no block enforces it, one train passes for each setting of a route.",
    "waits": "Where there is no route holding, the operator waits until the train is past the points.",
    "block": (
        "The neighbour sends one train for each release, and gives none before our train has arrived. No "
        "works train enters the block unannounced. The operator presses one blokknop at a time, and lets go "
        "when he has cranked."
    ),
    "atb": (
        "A cab reads the feed that its train faces, and no stray code. A train that stands ready at a signal "
        "of the frame is in no section. Once a train is past the last point, its knob stays at 45° or more "
        "until it has left that point's section."
    ),
    "atb line": (
        "Trains on a track of the open line run one way at a time: the circuits that lock the direction are "
        "not designed. No vehicle enters the line over a hand point."
    ),
    "atb timing": "The HR of an automatic signal is slower than its SR, its BCLR and the track relays.",
}
ALWAYS_ASSUMED = ("timing", "contacts", "sound", "sealed", "drivers", "word", "neighbours")


def build(world: World) -> None:
    design = world.design
    shown = {name: world.arm(name) & world.leads(name) for name in design.routes}
    guards: dict[Command, list[Expr]] = {}
    for event in world.events:
        if event.command[0] in ("throw", "unlock"):
            guards.setdefault(event.command, []).append(
                all_of(n.holds for n in event.needs if not _by_track(n.coil))
            )
    loose: dict[tuple[Unit, Position], Expr] = {}
    for route in design.routes.values():
        for need in design.needs[route.name].items():
            if need not in loose:
                loose[need] = _loose(*need, guards)
            _points(world, route, *need, shown[route.name], loose[need])
    for arm in dict.fromkeys(design.arm_of.values()):
        nowhere = world.arm(arm.routes[0]) & ~any_of(map(world.leads, arm.routes))
        world.forbid(
            "arm-locked",
            nowhere,
            f"arm {arm.name} is clear while the blades lie for none of its routes",
            arm.routes,
        )
    _pairs(world, shown)
    for distant in design.distants:
        _distant(world, distant, shown)
    for spot, barrier in design.station.track.every(Barrier):
        lifted = ~world.bit(names.barrier(barrier.name))
        for route in (route for route in design.routes.values() if spot in route.spots):
            says = f"{route.signal.name} is clear for {route.name} while barriers {barrier.name} are open"
            world.forbid("barriers", shown[route.name] & lifted, says, [route.name])


def _distant(world: World, distant: Distant, shown: dict[str, Expr]) -> None:
    """One arm may serve several routes, so it is the blades that say which of them it is clear for."""
    design, track = world.design, world.design.station.track
    onward = [route for arm in design.arms_on[distant.main] for route in arm.routes]
    spot, way = track.signal_spots[distant.signal], track.signals[distant.signal].facing
    passing = [r.name for r in design.routes.values() if r.way == way and not r.shunt and spot in r.spots]
    scope = [*distant.within, *onward]
    main = any_of(map(world.arm, onward))
    main &= any_of(map(world.arm, distant.within)) if distant.within else TRUE
    for arm in design.arms_on[distant.signal]:
        clear, says = world.up(names.arm(arm.name)), f"distant {arm.name} is clear"
        world.forbid("distant", clear & ~main, f"{says} before a signal at danger", scope)
        for route in (*passing, *onward):
            if route not in (*distant.within, *arm.routes):
                wrongly = f"{says}, but does not stand for {route}"
                world.forbid("distant", clear & shown[route], wrongly, [route, *scope])


def _by_track(coil: str | None) -> bool:
    """A vehicle that happens to stand on a point does not count as locking it."""
    return coil is not None and coil.startswith(names.wisselknopsper(""))


def _loose(unit: Unit, position: Position, guards: dict[Command, list[Expr]]) -> Expr:
    """The unit can be thrown away from this position, or unlocked."""
    unlocking = guards["unlock", lock_name(unit, position)] if unit.lock else []
    return whole(any_of(guards["throw", unit.name, other(position)] + unlocking))


def _points(world: World, route: Route, unit: Unit, position: Position, shown: Expr, loose: Expr) -> None:
    scope = route.name, unit_scope(unit.name)
    for point in unit.members:
        if point in route.points:
            says = f"point {point} moves under or ahead of the train on {route.name}"
            bad = world.trains[route.name].needs[point] & ~world.lies(point, position)
            world.forbid("points-still", bad, says, scope)
    right = world.thrown(unit, position) & all_of(world.lies(point, position) for point in unit.members)
    signal = f"{route.signal.name} is clear for {route.name} while point {unit.name}"
    world.forbid("arm-locked", shown & ~right, f"{signal} does not lie {position}", scope)
    world.forbid("arm-locked", shown & right & loose, f"{signal} can be moved", scope)


def _pairs(world: World, shown: dict[str, Expr]) -> None:
    routes, track = world.design.routes, world.design.station.track
    spots = {name: frozenset(route.spots) for name, route in routes.items()}
    beyond: dict[str, frozenset[Spot]] = {
        n: frozenset(r.spots[fouling(track, r) :]) for n, r in routes.items()
    }

    def reaching(name: str, rival: str) -> Expr:
        train = world.trains[name]
        return train.running if beyond[name].isdisjoint(spots[rival]) else train.present

    rank = {name: i for i, name in enumerate(routes)}
    for a, others in meeting(routes).items():
        for b in sorted((b for b in others if rank[a] < rank[b]), key=rank.__getitem__):
            if not spots[a].isdisjoint(spots[b]):
                world.forbid(
                    "no-collision",
                    reaching(a, b) & reaching(b, a),
                    f"the trains on {a} and {b} can meet",
                    (a, b),
                )
            if routes[a].signal != routes[b].signal:
                world.forbid(
                    "arms-apart", shown[a] & shown[b], f"the arms for {a} and {b} are both clear", (a, b)
                )
