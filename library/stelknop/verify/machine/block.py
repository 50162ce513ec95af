"""The block instrument and the neighbouring posts."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from stelknop.circuits import names
from stelknop.design.instrument import Button, Flow, Latch
from stelknop.station.elements import LineEnd
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of
from stelknop.verify.machine.coils import lever
from stelknop.verify.machine.machine import Need
from stelknop.verify.machine.trains import in_block, uncovered
from stelknop.verify.machine.world import World

# GV3, in mm: the werkcontacten change, the pawl catches, the afzetcontacten change, the armature drops.
WERK, PAWL, AFZET, ARMATURE = STROKE = (4, 7, 11, 18)


def depth(world: World, button: Button, mm: int) -> Expr:
    """The button is down at least this far. One without a DC venster is either up or down."""
    return world.bit(
        f"{names.blokknop(button.name)} at {min(mm, AFZET) if direct(world, button) else WERK} mm"
    )


def direct(world: World, button: Button) -> list[str]:
    return [name for name in button.vensters if world.design.instrument.named[name].current == "dc"]


def own_buttons(world: World) -> list[Button]:
    return [button for button in world.design.instrument.buttons if button.neighbour is None]


def latched(world: World, latch: Latch) -> Expr:
    return world.bit(f"blokknopsper {latch.button} free", latch.at_rest)


def sluitpen(world: World, venster: str) -> Expr:
    """With wisselende sluiting, pressing alone leaves it down until the venster is next freed."""
    return world.bit(f"sluitpen {venster} down", world.design.instrument.named[venster].blocked)


def sent(world: World, flow: Flow) -> Expr:
    """The neighbour has sent a train, and has not blocked behind it yet."""
    return world.bit(f"{flow.line} has sent a train")


def worked_for(world: World, route: str) -> Expr:
    """Its arm has cleared since the last release."""
    return world.bit(f"signal worked for {route}")


def unreleased(world: World, flow: Flow) -> Expr:
    """The last release was used and blocked behind, as at rest."""
    return world.bit(f"no release from {flow.line}", True)


def worked(world: World, flow: Flow) -> Expr:
    return any_of([unreleased(world, flow), *(worked_for(world, route) for route in flow.routes)])


def twice(world: World, flow: Flow) -> Expr:
    return world.mishap(
        "block-once", f"a signal to {flow.line} is cleared with no fresh release", flow.routes
    )


def declare(world: World) -> None:
    for venster in world.design.instrument.vensters:
        name, blocked = venster.name, world.blocked(venster.name)
        buttons = [button for button in own_buttons(world) if name in button.vensters]
        world.derived[names.werkcontact(name)] = any_of(depth(world, button, WERK) for button in buttons)
        pressed = any_of(depth(world, button, AFZET) for button in buttons)
        if venster.wisselende_sluiting:
            pressed = sluitpen(world, name)
            world.watch(~blocked, ~pressed)
            for button in buttons:
                world.watch(depth(world, button, AFZET), pressed)
        world.derived[names.afzetcontact(name)] = blocked | pressed
        world.show(names.venster(name), blocked, "free", "blocked")
        world.show(f"colour {name}", blocked, venster.colour(False), venster.colour(True))
    for button in world.design.instrument.buttons:
        if button.neighbour:
            world.derived[names.blokknop(button.name)] = FALSE


def frame_needs(world: World, route: str, step: str) -> Iterator[Need]:
    """How the instrument locks a lever frame. At an electric frame it works through contacts alone."""
    instrument = world.design.instrument
    if not world.design.station.mechanical:
        return
    for hold in instrument.holds:
        if hold.step == step and route in hold.routes:
            why = f"venster {hold.venster} is {'free' if hold.blocked else 'blocked'}"
            yield Need(world.blocked(hold.venster).be(hold.blocked), why)
    for button in own_buttons(world):
        bars = {
            "set": button.at_rest,
            "returned": button.turned,
            "cleared": button.routes if button.phase == "covered" else (),
        }
        if route in bars[step]:
            yield Need(~depth(world, button, WERK), f"{button.name} is pressed")
    for latch in instrument.latches if step == "cleared" else ():
        if route in latch.bars:
            yield Need(
                ~latched(world, latch), f"the handelsper holds it until {latch.button} has been worked"
            )


def latched_by(world: World, route: str) -> list[Expr]:
    return [latched(world, latch) for latch in world.design.instrument.latches if route in latch.routes]


def build(world: World) -> None:
    instrument = world.design.instrument
    for button in instrument.buttons:
        (_neighbour if button.neighbour else _own)(world, button)
    for venster in instrument.vensters:
        if venster.hand_release:
            blocked = world.blocked(venster.name)
            world.event(("unseal", venster.name), "exception", [Need(blocked, "it is free")], ~blocked)
    shunted_to = {r.end.name for r in world.design.routes.values() if r.shunt and isinstance(r.end, LineEnd)}
    for flow in instrument.flows:
        world.assumed.update(("block", "shunting") if flow.line in shunted_to else ("block",))
        world.show(
            f"block {'from' if flow.inward else 'to'} {flow.line}", in_block(world, flow), "clear", "occupied"
        )
        (_inward if flow.inward else _outward)(world, flow)


def _pressable(world: World, button: Button) -> Iterator[Need]:
    for name in button.vensters:
        yield Need(~world.blocked(name), f"venster {name} is blocked")
    for other in own_buttons(world):
        apart = set(other.vensters).isdisjoint(button.vensters)  # then only the operator's habit stops him
        yield Need(~depth(world, other, WERK), f"{other.name} is still pressed", assumed=apart)
    if world.design.station.mechanical:
        yield from (Need(~world.at(route), f"the krukje of {route} is turned") for route in button.at_rest)
        yield Need(
            world.any_at(button.turned) if button.turned else TRUE, "no krukje of its routes is turned"
        )
        covered = button.routes if button.phase == "covered" else ()
        for signal in dict.fromkeys(world.design.routes[route].signal.name for route in covered):
            yield Need(~lever(world, signal), f"lever {signal} is pulled")
    for latch in world.design.instrument.latches:
        if latch.button == button.name:
            yield Need(
                latched(world, latch), "the mechanical blokknopsper holds it until the signal has been worked"
            )


def _own(world: World, button: Button) -> None:
    name, scope, dc = button.name, button.routes, direct(world, button)
    down, home = depth(world, button, WERK), all_of(world.blocked(venster) for venster in dc)
    up = all_of(~depth(world, button, mm) for mm in STROKE)
    world.event(("press", name, str(WERK)), "operator", _pressable(world, button), down, scope)
    for low, high in pairwise(STROKE) if dc else ():
        effect = home if high == ARMATURE else depth(world, button, high)
        needs = [Need(depth(world, button, low) & ~effect, f"it is not {low} mm down")]
        world.event(("press", name, str(high)), "operator", needs, effect, scope)
    needs = [Need(down, "it is not pressed")]
    if len(dc) == len(button.vensters):
        needs.append(Need(~depth(world, button, PAWL) | home, "the pawl holds it half way; press it home"))
    elif dc:
        why = "the pawl, or the verkort sectorschroefje, holds it down; press it home and crank"
        needs.append(Need(~depth(world, button, PAWL), why))
    world.event(("release", name), "operator", needs, up, scope, retreat=True)
    unlatch = all_of(
        ~latched(world, latch) for latch in world.design.instrument.latches if latch.button == name
    )
    for need, effect in _currents(world, button):
        world.event(
            ("crank", name), "operator", [Need(down, "it is not pressed"), need], effect & up & unlatch, scope
        )
    world.shows[names.blokknop(name)] = {"up": ~down, "half": down & ~home, "down": down & home}


def _currents(world: World, button: Button) -> Iterator[tuple[Need, Expr]]:
    """What cranking does while this button is down, for each set of paths that may conduct together."""
    ways: dict[Expr, list[Expr]] = {}
    for path in world.inductor_paths:
        if path.source.name == names.inductor(world.design, button.neighbour):
            closed = all_of(
                _while_pressed(world, button, part, states) for part, states in path.needs.items()
            )
            effect = all_of(world.up(coil.part).be(bool(coil.drives)) for coil in path.coils)
            if FALSE not in (closed, effect):
                ways.setdefault(effect, []).append(closed)
    coil = names.venster((*button.frees, *button.vensters)[0])
    if button.frees and not ways:
        yield Need(FALSE, "no current flows", coil), TRUE
    for count in range(1, len(ways) + 1):
        for together in combinations(ways, count):
            closed = all_of(any_of(found).be(effect in together) for effect, found in ways.items())
            if (effect := all_of(together)) != FALSE:
                yield Need(closed, "no current flows", coil), effect


def _while_pressed(world: World, button: Button, part: str, states: frozenset[int]) -> Expr:
    kind, venster = world.netlist.parts[part].kind, world.netlist.parts[part].venster
    if kind == "button" or (kind == "werkcontact" and not button.neighbour):
        return (
            TRUE if (part == names.blokknop(button.name) or venster in button.vensters) in states else FALSE
        )
    return world.term(part, states)


def _neighbour(world: World, button: Button) -> None:
    """He works a venster in one go, and only when the rules of the block let him."""
    needs = [Need(~world.blocked(name), f"venster {name} is blocked") for name in button.vensters]
    done = TRUE
    for flow in world.design.instrument.flows:
        if flow.inward and flow.blok[0] in button.vensters:
            needs.append(Need(sent(world, flow), f"{flow.line} has not sent a train to block behind"))
            done = ~sent(world, flow)
        elif not flow.inward and flow.line == button.neighbour and button.routes[0] in flow.routes:
            needs.append(Need(~in_block(world, flow), f"our train has not arrived at {flow.line}"))
    for need, effect in _currents(world, button):
        world.event(("work", button.name), "neighbour", [*needs, need], effect & done, button.routes)


def occupied(world: World, flow: Flow) -> Expr:
    """An arriving train is in the block until its tail is past the points."""
    return in_block(world, flow) | any_of(world.trains[route].running for route in flow.routes)


def _inward(world: World, flow: Flow) -> None:
    line, coming, scope = flow.line, in_block(world, flow), flow.routes
    released = ~world.blocked(flow.blok[0]) & ~sent(world, flow)
    may = Need(released, f"{line} has no release for a train")
    second = world.mishap("block-one-train", f"a second train enters the block from {line}", scope)
    for taken in (False, True):
        needs = [may, Need(occupied(world, flow).be(taken), "")]
        effect = coming & sent(world, flow) & (second if taken else TRUE)
        world.event(("send", "train", "from", line), "neighbour", needs, effect, scope)
    empty = Need(~occupied(world, flow), f"a train is in the block from {line}")
    world.event(("send", "works", "train", "from", line), "exception", [empty], coming, scope)
    for arm in dict.fromkeys(map(world.arm, scope)):
        world.watch(~arm, ~uncovered(world, flow))
    says = f"{line} is unblocked before the train from there is in and covered"
    enkelspoor = world.design.instrument.find("enkelspoor", line)
    opened = ~world.blocked(enkelspoor) if enkelspoor else released
    world.forbid("block-covered", opened & (occupied(world, flow) | uncovered(world, flow)), says, scope)
    for other in world.design.instrument.flows:
        if flow.single and other.line == line and not other.inward:
            says = f"trains run towards each other on the single line to {line}"
            world.forbid("block-no-opposing", coming & in_block(world, other), says, (*scope, *other.routes))


def _outward(world: World, flow: Flow) -> None:
    line, away, scope = flow.line, in_block(world, flow), flow.routes
    needs = [Need(away, f"no train is on its way to {line}")]
    needs += (Need(~world.trains[route].present, f"the train is still on {route}") for route in scope)
    world.event(("train", "arrives", "at", line), "train", needs, ~away, scope)
    if not flow.once:
        if any(other.once for other in world.design.instrument.flows):
            world.assumed.add("again")
        return
    done = worked(world, flow)
    again = twice(world, flow)
    for arm in dict.fromkeys(world.design.arm_of[route] for route in scope):
        ours = [route for route in arm.routes if route in scope]
        effects = [(worked_for(world, route), world.at(route) & ~done) for route in ours]
        world.watch_cases(world.arm(ours[0]), [(again, world.any_at(ours) & done), *effects])
    for blok in flow.blok:
        world.watch(~world.blocked(blok), ~done, world.blocked(blok))
        world.watch(
            world.blocked(blok), unreleased(world, flow) & all_of(~worked_for(world, r) for r in scope), done
        )
    says = f"the operator has blocked to {line} without working a signal"
    world.forbid("block-at-least-once", all_of(map(world.blocked, flow.blok)) & ~done, says, scope)
