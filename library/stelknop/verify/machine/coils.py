"""Everything that a coil moves: relays, magnets, motors, blades, arms and DC vensters."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from stelknop.circuits import names
from stelknop.circuits.elements import ARMATURES, Coil, Fitting, Part
from stelknop.circuits.flow import States
from stelknop.circuits.states import Armature, State
from stelknop.design.model import Arm
from stelknop.verify.judge import assumptions
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of, indices, merged, whole
from stelknop.verify.logic.events import Actor, Need, Scope
from stelknop.verify.logic.model import SideEffect
from stelknop.verify.machine import atb
from stelknop.verify.machine.faults import Failure
from stelknop.verify.machine.world import World
from stelknop.words import Words


class _Pull(NamedTuple):
    """The conditions under which a part is driven to its second state, and back to its first."""

    onwards: Expr
    back: Expr


class _Watcher(NamedTuple):
    """An event of a relay: the bit that it changes, and the condition that it is not about to happen."""

    moves: int
    is_still: Expr


def build(world: World) -> None:
    live = _live(world)
    pulls = {id: _Pull(live.get((id, 1), FALSE), live.get((id, 0), FALSE)) for id in world.netlist.parts}
    for unit, position in world.design.locks:
        relay = names.lock_magnet(unit, position)
        if unit.lock == "key" and relay in pulls:  # LK2: a key that is out holds the armature up.
            pulls[relay] = _Pull(pulls[relay].onwards | world.key_is_out(unit, position), FALSE)
    armatures = {
        id: _when_due(world, id, _Pull(pulls[id].onwards, ~pulls[id].onwards))
        for id, part in world.netlist.parts.items()
        if part.kind in ARMATURES
    }
    quicker = atb.quicker_relays(world)
    torn = _torn_motors(world)
    for id, part in world.netlist.parts.items():
        if id in armatures:
            _armature(world, id, armatures[id], [armatures[other] for other in quicker.get(id, ())])
        elif part.kind == "motor":
            _motor(world, part, _when_due(world, id, pulls[id]), torn.get(id, FALSE))
        elif part.kind == "venster":
            world.moves(id, world.up(id) & pulls[id].back, ~world.up(id))
        elif part.kind == "blades":
            _blades(world, part.subject, pulls[id])
    _arms(world, live)


def _live(world: World) -> dict[tuple[str, int], Expr]:
    """Returns when each part has current in a winding that drives it each way. Inductors are left out."""
    ways: dict[tuple[str, int], dict[Expr, None]] = {}
    for number, path in enumerate(world.paths):
        if path.source.kind != "inductor" and (coils := path.coils):
            closed = world.closed(number)
            for coil in coils:
                ways.setdefault((coil.part, coil.drives), {})[closed] = None
    live = {key: any_of(_without_detours(found)) for key, found in ways.items()}
    for part, local_phase in _local_phases(world).items():
        if (part, Armature.UP) in ways:
            live[part, Armature.UP] = any_of(merged(_without_detours(ways[part, Armature.UP]))) & local_phase
    return live


def _local_phases(world: World) -> dict[str, Expr]:
    """Returns when the local winding of each two-phase relay is live. Without it, the relay has no torque."""
    elements = (edge.element for edge in world.netlist.written.edges.values())
    windings = (e for e in elements if isinstance(e, Fitting) and e.kind == "winding")
    return {
        winding.part: world.flows(world.through_fittings.get(winding, ()))
        for winding in windings
        if winding.part
    }


def _without_detours(ways: Iterable[Expr]) -> list[Expr]:
    """Leaves out each path that conducts only when a shorter one does."""
    kept: list[Expr] = []
    for way in sorted(ways, key=lambda way: (way.pos | way.neg).bit_count()):
        if not (way.conj and any(_is_part_of(shorter, way) for shorter in kept)):
            kept.append(way)
    return kept


def _is_part_of(shorter: Expr, way: Expr) -> bool:
    if not shorter.conj or shorter.pos & ~way.pos or shorter.neg & ~way.neg:
        return False
    return set(shorter.rest) <= set(way.rest)


def _when_due(world: World, part: str, pull: _Pull) -> _Pull:
    """Returns when the part is about to move each way, given its state and any fault that it has."""
    bit = world.up(part)
    stays_down = world.has_failed(Failure.STAYS_DOWN, part)
    stays_up = world.has_failed(Failure.STAYS_UP, part)
    if stays_down == stays_up == FALSE:
        return _Pull(~bit & pull.onwards, bit & pull.back)
    return _Pull(~bit & pull.onwards & ~stays_down, bit & (pull.back | stays_down) & ~stays_up)


def _armature(world: World, part: str, due: _Pull, quicker: list[_Pull]) -> None:
    """A relay waits for those that are `quicker` than it is."""
    bit = world.up(part)
    world.show(part, bit, "down", "up")
    if not quicker:
        world.moves(part, due.onwards, bit)
        world.moves(part, due.back, ~bit)
        return
    world.assume(assumptions.ATB_TIMING)
    others_are_still = all_of(~guard for other in quicker for guard in other)
    waits = Need(others_are_still, Words("het is trager dan zij", "it is slower than they are"))
    for guard, effect in ((due.onwards, bit), (due.back, ~bit)):
        if guard != FALSE:
            world.event(Command(Verb.MOVE, part), Actor.RELAY, [Need(guard), waits], effect)


def _torn_motors(world: World) -> dict[str, Expr]:
    """Returns the motors whose two windings can be fed at once, with when. Only a fault does that."""
    feeds: dict[str, list[tuple[State, States, Expr]]] = {}
    for number, path in enumerate(world.paths):
        for coil in path.coils:
            if world.netlist.parts[coil.part].kind == "motor":
                feeds.setdefault(coil.part, []).append((coil.drives, path.needs, world.is_there(number)))
    return {
        motor: any_of(
            is_there & other_is_there
            for drives, needs, is_there in found
            for other_drives, other_needs, other_is_there in found
            if drives > other_drives and _can_both_conduct(needs, other_needs, motor)
        )
        for motor, found in feeds.items()
    }


def _can_both_conduct(one: States, other: States, motor: str) -> bool:
    return all(one[part] & other[part] for part in one.keys() & other.keys() if part != motor)


def _motor(world: World, part: Part, due: _Pull, is_torn: Expr) -> None:
    """A motor with both windings fed runs to and fro, so nobody waits for it."""
    bit = world.up(part.id)
    routes = (route for arm in world.design.arms if arm.steller == part.subject for route in arm.routes)
    scope = Scope.of_routes(routes if is_torn != FALSE else ())
    for guard, effect in ((due.onwards, bit), (due.back, ~bit)):
        world.moves(part.id, guard & ~is_torn, effect)
        world.moves(part.id, guard & is_torn, effect, Actor.BLADES, scope)
    world.show(part.id, bit, "back", "over")


def _blades(world: World, point: str, pull: _Pull) -> None:
    """Blades leave one position and reach the other in two steps. With both windings fed, they stall."""
    part, scope = names.blades(point), Scope(points=world.design.units[point].members)
    normal, reverse = world.lies(point, "normal"), world.lies(point, "reverse")
    directions = ((pull.onwards, pull.back, normal, reverse), (pull.back, pull.onwards, reverse, normal))
    for driven, opposed, leaves, reaches in directions:
        world.moves(part, driven & leaves, ~leaves, Actor.BLADES, scope)
        world.moves(part, driven & ~opposed & ~leaves & ~reaches, reaches, Actor.BLADES, scope)


def _arms(world: World, live: Mapping[tuple[str, int], Expr]) -> None:
    elements = (edge.element for edge in world.netlist.edges.values())
    with_a_coil = {element.part for element in elements if isinstance(element, Coil)}
    watchers: dict[int, list[_Watcher]] = {}
    for event in world.events:
        moved = world.netlist.parts[event.command.subject] if event.command.verb is Verb.MOVE else None
        if moved and moved.kind in ("relay", "magnet", "venster"):
            watcher = _Watcher(event.sets | event.clears, whole(~event.guard))
            for bit in indices(event.guard.support & ~watcher.moves):
                watchers.setdefault(bit, []).append(watcher)
    for arm in world.design.arms:
        part = names.arm(arm.name)
        coupled = live.get((part, Armature.UP), FALSE) if part in with_a_coil else TRUE
        _arm(world, arm, coupled, _answered(world.up(part), watchers))


def _answered(arm: Expr, watchers: Mapping[int, list[_Watcher]]) -> Expr:
    """Returns the condition that no relay that watches the arm, directly or through one other, is due."""
    direct = [watcher for bit in indices(arm.pos) for watcher in watchers.get(bit, ())]
    moved = sum({watcher.moves for watcher in direct})
    indirect = [watcher for bit in indices(moved) for watcher in watchers.get(bit, ())]
    distinct = {id(watcher): watcher.is_still for watcher in (*direct, *indirect)}
    return whole(all_of(distinct.values()))


def _arm(world: World, arm: Arm, coupled: Expr, answered: Expr) -> None:
    """An arm that loses its magnet falls, and is taken up again only once its motor or lever is back."""
    design, part = world.design, names.arm(arm.name)
    bit = world.up(part)
    world.show(part, bit, "danger", "clear")
    driven = _driven(world, arm)
    is_distant = design.station.track.signals[arm.signal].kind == "distant"
    if _is_on_wires(world, arm) and not is_distant and len(design.arms_on[arm.signal]) > 1:
        coupled &= world.any_at(arm.routes)  # The krukje chooses among the arms of one lever.
    slipped = FALSE if coupled == TRUE else world.slipped(arm.name)
    world.moves(part, ~bit & driven & coupled & ~slipped, bit)
    world.moves(part, bit & ~driven, ~bit)
    if slipped != FALSE:
        world.moves(part, bit & driven & ~coupled & answered, ~bit & slipped)
        world.whenever(~driven, SideEffect(~slipped))


def _is_on_wires(world: World, arm: Arm) -> bool:
    return world.design.has_levers(world.design.post_of_signal(arm.signal))


def _driven(world: World, arm: Arm) -> Expr:
    """Returns the condition that the arm's motor or wire pulls it."""
    if not _is_on_wires(world, arm):
        return world.up(names.motor(arm.steller))
    distant = next((distant for distant in world.design.distants if distant.signal == arm.signal), None)
    if distant is None:
        return world.lever(arm.signal)

    def one_is_clear(routes: Iterable[str]) -> Expr:
        return any_of(world.arm(route) & world.at(route) for route in routes)

    return one_is_clear(arm.routes) & (one_is_clear(distant.within) if distant.within else TRUE)
