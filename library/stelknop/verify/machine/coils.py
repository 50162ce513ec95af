"""Everything that a coil moves: relays, magnets, motors, blades, arms and DC vensters."""

from stelknop.circuits import names
from stelknop.circuits.flow import States
from stelknop.circuits.netlist import Coil
from stelknop.design.model import Arm
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of, indices, whole
from stelknop.verify.machine.machine import Actor, Fault, unit_scope
from stelknop.verify.machine.world import World

Live = dict[tuple[str, int], Expr]
_Reader = tuple[int, Expr]  # the bit that a relay's event changes, and that the event is not due


def build(world: World) -> None:
    live = _live(world)
    fed: dict[str, list[tuple[int, States]]] = {}
    for path in world.paths:
        for coil in path.coils:
            fed.setdefault(coil.part, []).append((coil.drives, path.needs))
    keys = {
        names.lock_magnet(*lock): names.lock(*lock) for lock in world.design.locks if lock[0].lock == "key"
    }
    for part in world.netlist.parts.values():
        on, off = live.get((part.id, 1), FALSE), live.get((part.id, 0), FALSE)
        if part.kind in ("magnet", "relay", "motorrelais"):
            on |= world.up(keys[part.id]) if part.id in keys else FALSE  # LK2: a key that is out holds it up
            _follows(world, part.id, on, ~on, ("down", "up"))
        elif part.kind == "motor":
            _follows(world, part.id, on, off, ("back", "over"), slow=_hunts(part.id, fed.get(part.id, [])))
        elif part.kind == "venster":
            world.moves(part.id, world.up(part.id) & off, ~world.up(part.id))
        elif part.kind == "blades":
            _blades(world, part.subject, on, off)
    coupled = {edge.element.part for edge in world.netlist.edges.values() if isinstance(edge.element, Coil)}
    readers: dict[int, list[_Reader]] = {}
    for event in world.events:
        if world.netlist.parts[event.command[1]].kind in ("relay", "magnet"):
            moves = event.sets | event.clears
            reader = moves, whole(~event.guard)
            for bit in indices(event.guard.support & ~moves):
                readers.setdefault(bit, []).append(reader)
    for arm in world.design.arms:
        part_id = names.arm(arm.name)
        answered = _answered(world.up(part_id).pos, readers)
        _arm(world, arm, live.get((part_id, 1), FALSE if part_id in coupled else TRUE), answered)


def _answered(arm: int, readers: dict[int, list[_Reader]]) -> Expr:
    """An arm is slower than the relays that watch it, directly or through one other: none of them is due."""
    still: dict[int, Expr] = {}
    for _ in range(2):
        found, arm = [reader for bit in indices(arm) for reader in readers.get(bit, ())], 0
        for moves, not_due in found:
            still[id(not_due)], arm = not_due, arm | moves
    return whole(all_of(still.values()))


def _live(world: World) -> Live:
    """When each part has current in a winding that drives it each way. Inductor current is left out."""
    ways: dict[tuple[str, int], dict[Expr, None]] = {}
    for path in world.paths:
        if path.source.kind != "inductor" and (coils := path.coils):
            closed = world.closed(path)
            for coil in coils:
                ways.setdefault((coil.part, coil.drives), {})[closed] = None
    return {key: any_of(_absorbed(list(found))) for key, found in ways.items()}


def _absorbed(ways: list[Expr]) -> list[Expr]:
    """Leaves out each path that conducts only when a shorter one does."""
    kept: list[Expr] = []
    for way in sorted(ways, key=lambda way: (way.pos | way.neg).bit_count()):
        if not any(
            way.conj
            and k.conj
            and not k.pos & ~way.pos
            and not k.neg & ~way.neg
            and set(k.rest) <= set(way.rest)
            for k in kept
        ):
            kept.append(way)
    return kept


def _hunts(motor: str, feeds: list[tuple[int, States]]) -> bool:
    """Only a fault feeds both windings at once. The motor then runs to and fro, and nobody waits for it."""
    return any(
        drives > other and all(ours[part] & theirs[part] for part in ours.keys() & theirs.keys() - {motor})
        for drives, ours in feeds
        for other, theirs in feeds
    )


def _follows(
    world: World, part: str, rises: Expr, falls: Expr, words: tuple[str, str], *, slow: bool = False
) -> None:
    bit = world.up(part)
    actor: Actor = "blades" if slow else "relay"
    arms = world.design.arms if slow else ()
    scope = [route for arm in arms if names.motor(arm.steller) == part for route in arm.routes]
    stays_down = Fault("down", part) in world.faults
    world.moves(part, ~bit & (FALSE if stays_down else rises), bit, actor, scope)
    if Fault("up", part) not in world.faults:
        world.moves(part, bit & (TRUE if stays_down else falls), ~bit, actor, scope)
    world.show(part, bit, *words)


def _blades(world: World, point: str, to_reverse: Expr, to_normal: Expr) -> None:
    part, scope = names.blades(point), [unit_scope(world.design.units[point].name)]
    normal, reverse = world.lies(point, "normal"), world.lies(point, "reverse")
    windings = ((to_reverse, to_normal, normal, reverse), (to_normal, to_reverse, reverse, normal))
    for driven, opposed, leaves, reaches in windings:
        world.moves(part, driven & leaves, ~leaves, "blades", scope)
        world.moves(part, driven & ~opposed & ~leaves & ~reaches, reaches, "blades", scope)


def lever(world: World, signal: str) -> Expr:
    return world.bit(f"lever {signal}")


def slip(world: World, arm: Arm) -> Expr:
    return world.bit(f"{names.arm(arm.name)} slipped")


def _arm(world: World, arm: Arm, coupled: Expr, answered: Expr) -> None:
    """An arm that loses its magnet falls, and is taken up again only once its motor or lever is back."""
    design, part = world.design, names.arm(arm.name)
    bit = world.up(part)
    world.show(part, bit, "danger", "clear")
    distant = next((d for d in design.distants if d.signal == arm.signal), None)
    if not design.station.mechanical:
        driver = world.up(names.motor(arm.steller))
    elif distant is None:
        driver = lever(world, arm.signal)
        coupled &= world.any_at(arm.routes) if len(design.arms_on[arm.signal]) > 1 else TRUE
    else:
        driver = any_of(world.arm(route) & world.at(route) for route in arm.routes)
        driver &= (
            any_of(world.arm(route) & world.at(route) for route in distant.within) if distant.within else TRUE
        )
    slipped = FALSE if coupled == TRUE else slip(world, arm)
    world.moves(part, ~bit & driver & coupled & ~slipped, bit)
    world.moves(part, bit & ~driver, ~bit)
    if slipped != FALSE:
        world.moves(part, bit & driver & ~coupled & answered, ~bit & slipped)
        world.watch(~driver, ~slipped)
