"""The block instrument: its blokknoppen and its inductor, and those of the neighbours."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Literal

from stelknop.circuits import names
from stelknop.circuits.identity import PartId
from stelknop.circuits.states import Push, State
from stelknop.design.instrument import Button, Latch
from stelknop.station.posts import PostName
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of
from stelknop.verify.logic.events import Actor, Need, Scope
from stelknop.verify.logic.model import SideEffect
from stelknop.verify.machine.world import World
from stelknop.words import Words

# GV3, in mm: the werkcontacten change, the pawl catches, the afzetcontacten change, the armature drops.
WERK, PAWL, AFZET, ARMATURE = STROKE = (4, 7, 11, 18)

NOT_PRESSED = Words("hij is niet gedrukt", "it is not pressed")
_NO_CURRENT = Words("er loopt geen stroom", "no current flows")


def depth(world: World, button: Button, mm: int) -> Expr:
    """Returns the condition that the button is down at least this far.

    A button without a DC venster is either up or down.
    """
    notch = min(mm, AFZET) if dc_vensters(world, button) else WERK
    return world.bit(f"{names.blokknop(button.name)} at {notch} mm")


def dc_vensters(world: World, button: Button) -> list[str]:
    return [name for name in button.vensters if world.design.instrument.named[name].current == "dc"]


def own_buttons(world: World) -> list[Button]:
    return [button for button in world.design.instrument.buttons if button.neighbour is None]


def buttons_in(world: World, post: PostName) -> list[Button]:
    return [button for button in own_buttons(world) if button.post == post]


def barring(world: World, button: Button) -> list[str]:
    """Returns the routes whose krukje, when it is turned, keeps the button from being pressed at all."""
    design = world.design
    return [r for r in button.at_rest if design.by_lever(r) and design.routes[r].post == button.post]


def latched(world: World, latch: Latch) -> Expr:
    """Returns the condition that a lever has been pulled since the latch's button was last worked."""
    return world.bit(f"blokknopsper {latch.button} free", latch.at_rest)


def latched_by(world: World, route: str) -> list[Expr]:
    return [latched(world, latch) for latch in world.design.instrument.latches if route in latch.routes]


def sluitpen(world: World, venster: str) -> Expr:
    """Returns the condition that it is down. Pressing alone leaves it so, until the venster is next freed."""
    return world.bit(f"sluitpen {venster} down", world.design.instrument.named[venster].blocked)


def declare(world: World) -> None:
    """Derives the werkcontacten and afzetcontacten of each venster from its buttons."""
    for venster in world.design.instrument.vensters:
        name, blocked = venster.name, world.blocked(venster.name)
        buttons = [button for button in own_buttons(world) if name in button.vensters]
        world.derived[names.werkcontact(name)] = any_of(depth(world, button, WERK) for button in buttons)
        pressed = any_of(depth(world, button, AFZET) for button in buttons)
        if venster.wisselende_sluiting:
            pressed = sluitpen(world, name)
            world.whenever(~blocked, SideEffect(~pressed))
            for button in buttons:
                world.whenever(depth(world, button, AFZET), SideEffect(pressed))
        world.derived[names.afzetcontact(name)] = blocked | pressed
        world.show(names.venster(name), blocked, "free", "blocked")
        world.show(views.colour(name), blocked, venster.colour(False), venster.colour(True))
        world.unreported.add(views.colour(name))
    for button in world.design.instrument.buttons:
        if button.neighbour:
            world.derived[names.blokknop(button.name)] = FALSE


def _venster_is(world: World, name: str, *, blocked: bool) -> Need:
    if blocked:
        return Need(world.blocked(name), Words(f"venster {name} is vrij", f"venster {name} is free"))
    return Need(~world.blocked(name), Words(f"venster {name} is geblokt", f"venster {name} is blocked"))


def frame_needs(world: World, route: str, step: Literal["set", "cleared", "returned"]) -> Iterator[Need]:
    """Yields how the instrument locks a lever frame. At an electric frame it works through contacts alone."""
    instrument = world.design.instrument
    if not world.design.by_lever(route):
        return
    wired = world.design.wired_holds(route)
    for hold in instrument.holds:
        if hold.step == step and route in hold.routes and hold not in wired:
            yield _venster_is(world, hold.venster, blocked=hold.blocked)
    for button in buttons_in(world, world.design.routes[route].post):
        barred = {"set": button.at_rest, "returned": button.turned, "cleared": _to_be_covered(button)}
        if route in barred[step]:
            why = Words(f"{button.name} is gedrukt", f"{button.name} is pressed")
            yield Need(~depth(world, button, WERK), why)
    if step == "cleared":
        for latch in (latch for latch in instrument.latches if route in latch.bars):
            why = Words(
                f"de handelsper houdt het vast tot {latch.button} is bediend",
                f"the handelsper holds it until {latch.button} has been worked",
            )
            yield Need(~latched(world, latch), why)


def consent_is_back(world: World, route: str, post: PostName) -> Iterator[Need]:
    """Yields how the venster of an order or a consent locks the krukje of the post that gives it."""
    for consent in world.design.instrument.consents_for(route):
        if consent.giver == post:
            name = consent.sending
            yield _venster_is(world, name, blocked=False)
            yield Need(~world.up(names.werkcontact(name)), Words(f"{name} is gedrukt", f"{name} is pressed"))


def _to_be_covered(button: Button) -> tuple[str, ...]:
    """Returns the routes whose levers must be back before the button can be pressed."""
    return button.routes if button.phase == "covered" else ()


def build(world: World) -> None:
    instrument = world.design.instrument
    for button in instrument.buttons:
        if button.neighbour:
            _neighbours_button(world, button)
        else:
            _own_button(world, button)
    for venster in instrument.vensters:
        if venster.hand_release:
            blocked = world.blocked(venster.name)
            needs = [Need(blocked, Words("het is vrij", "it is free"))]
            world.event(Command(Verb.UNSEAL, venster.name), Actor.EXCEPTION, needs, ~blocked)


def _to_press(world: World, button: Button) -> Iterator[Need]:
    design = world.design
    for name in button.vensters:
        yield _venster_is(world, name, blocked=False)
    for other in buttons_in(world, button.post):
        is_up = ~depth(world, other, WERK)
        if set(other.vensters).isdisjoint(button.vensters):
            yield world.promises.one_blokknop_at_a_time(is_up)
        else:
            yield Need(is_up, Words(f"{other.name} is nog gedrukt", f"{other.name} is still pressed"))
    if design.has_levers(button.post):
        for route in barring(world, button):
            why = Words(f"het krukje van {route} is omgelegd", f"the krukje of {route} is turned")
            yield Need(~world.at(route), why)
        if button.turned:
            why = Words("geen krukje van zijn rijwegen is omgelegd", "no krukje of its routes is turned")
            yield Need(world.any_at(button.turned, post=button.post), why)
        for signal in dict.fromkeys(design.routes[route].signal.name for route in _to_be_covered(button)):
            yield Need(
                ~world.lever(signal), Words(f"handel {signal} is overgehaald", f"lever {signal} is pulled")
            )
    for latch in _latches_of(world, button):
        why = Words(
            "de mechanische blokknopsper houdt hem vast tot het sein is bediend",
            "the mechanical blokknopsper holds it until the signal has been worked",
        )
        yield Need(latched(world, latch), why)


def _latches_of(world: World, button: Button) -> list[Latch]:
    return [latch for latch in world.design.instrument.latches if latch.button == button.name]


def _own_button(world: World, button: Button) -> None:
    name, scope = button.name, Scope(button.routes)
    dc = dc_vensters(world, button)
    down = depth(world, button, WERK)
    home = all_of(world.blocked(venster) for venster in dc)
    up = all_of(~depth(world, button, mm) for mm in STROKE)

    world.event(Command(Verb.PRESS, name, WERK), Actor.OPERATOR, _to_press(world, button), down, scope)
    if dc:
        for low, high in pairwise(STROKE):
            deeper = home if high == ARMATURE else depth(world, button, high)
            why = Words(f"hij is niet {low} mm gedrukt", f"it is not {low} mm down")
            needs = [Need(depth(world, button, low) & ~deeper, why)]
            world.event(Command(Verb.PRESS, name, high), Actor.OPERATOR, needs, deeper, scope)

    needs = [Need(down, NOT_PRESSED), *_to_let_go(world, button, home)]
    world.event(Command(Verb.RELEASE, name), Actor.OPERATOR, needs, up, scope, retreat=True)

    unlatched = all_of(~latched(world, latch) for latch in _latches_of(world, button))
    accepting = (f.line for f in world.design.instrument.flows if f.inward and f.blok[0] in button.frees)
    promised = [need for line in accepting for need in world.promises.before_accepting(line)]
    for route in button.routes if button.phase == "give" else ():
        promised += world.promises.before_consenting(route, button.post)
    for flows, effect in _currents(world, button):
        needs = [Need(down, NOT_PRESSED), flows, *promised]
        world.event(Command(Verb.CRANK, name), Actor.OPERATOR, needs, effect & up & unlatched, scope)
    world.shows[names.blokknop(name)] = {"up": ~down, "half": down & ~home, "down": down & home}


def _to_let_go(world: World, button: Button, home: Expr) -> Iterator[Need]:
    dc = dc_vensters(world, button)
    if len(dc) == len(button.vensters):
        why = Words("de pal houdt hem halverwege; druk hem door", "the pawl holds it half way; press it home")
        yield Need(~depth(world, button, PAWL) | home, why)
    elif dc:
        why = Words(
            "de pal, of het verkorte sectorschroefje, houdt hem neer; druk hem door en draai",
            "the pawl, or the verkort sectorschroefje, holds it down; press it home and crank",
        )
        yield Need(~depth(world, button, PAWL), why)


def _currents(world: World, button: Button) -> Iterator[tuple[Need, Expr]]:
    """Yields what cranking does with this button down, for each set of paths that may conduct at once.

    Current blocks the vensters that the button holds down, and frees any other that it passes.
    """
    source = names.inductor(button.post, button.neighbour)
    ways: dict[Expr, list[Expr]] = {}
    for number, path in enumerate(world.paths):
        if path.source.name == source:
            contacts = (_while_pressed(world, button, part, states) for part, states in path.needs.items())
            closed = all_of(contacts) & world.is_there(number)
            effect = all_of(world.up(c.part).be(c.part.subject in button.vensters) for c in path.coils)
            if FALSE not in (closed, effect):
                ways.setdefault(effect, []).append(closed)
    coil = names.venster((*button.frees, *button.vensters)[0])
    if button.frees and not ways:
        yield Need(FALSE, _NO_CURRENT, coil), TRUE
    for count in range(1, len(ways) + 1):
        for together in combinations(ways, count):
            closed = all_of(any_of(found).be(effect in together) for effect, found in ways.items())
            if (effect := all_of(together)) != FALSE:
                yield Need(closed, _NO_CURRENT, coil), effect


def _while_pressed(world: World, button: Button, id: PartId, states: frozenset[State]) -> Expr:
    """Returns the condition that a contact is closed, given that this button is the one that is down."""
    part = world.netlist.parts[id]
    named = world.design.instrument.named
    is_his = part.kind == "werkcontact" and named[part.subject].stands == button.stands
    if part.kind == "button" or is_his:
        is_pressed = id == names.blokknop(button.name) or part.venster in button.vensters
        return TRUE if Push(is_pressed) in states else FALSE
    return world.term(id, states)


def _neighbours_button(world: World, button: Button) -> None:
    """The neighbour works a venster in one go, and only when the rules of the block let him."""
    needs = [_venster_is(world, name, blocked=False) for name in button.vensters]
    done = TRUE
    for flow in world.design.instrument.flows:
        line = flow.line
        block_in = world.traffic.blocks_in.get(line) if flow.inward else None
        block_out = None if flow.inward else world.traffic.blocks_out.get(line)
        if block_in and flow.blok[0] in button.vensters:
            why = Words(
                f"{line} heeft geen trein gezonden om achter te blokken",
                f"{line} has not sent a train to block behind",
            )
            needs.append(Need(block_in.sent, why))
            done = ~block_in.sent
        elif block_out and line == button.neighbour and button.routes[0] in flow.routes:
            why = Words(f"onze trein is niet in {line} aangekomen", f"our train has not arrived at {line}")
            needs.append(Need(~block_out.away, why))
    for flows, effect in _currents(world, button):
        command = Command(Verb.WORK, button.name)
        world.event(command, Actor.NEIGHBOUR, [*needs, flows], effect & done, Scope(button.routes))
