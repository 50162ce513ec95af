"""Says the cause of a refusal as a signalman would, and what to do next."""

from collections.abc import Iterator
from typing import NamedTuple

from stelknop.design.instrument import Button
from stelknop.design.model import Design
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.block import WERK, depth, own_buttons
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.causes import find_cause
from stelknop.verify.simulator.refusals import Refused
from stelknop.words import Words

_WAIT_FOR_THE_TRAIN = Words("Wacht op de trein", "Wait for the train")
_IN_DETAIL = Words("Toelichting: ", "In detail: ")


class Wording(NamedTuple):
    """An event in words: that it is `missing`, and as something `to_do`. A scenario does it by `command`."""

    missing: Words
    to_do: Words
    command: Command


def explained(machine: Machine, refusal: Refused) -> Words:
    """Returns the cause and the next thing to do, and after that the refusal itself as the detail."""
    if refusal.event is None:
        return refusal.words
    cause = find_cause(machine, refusal.state, refusal.event)
    if cause is None:
        stuck = next(_stuck_buttons(machine, refusal.state), None)
        return refusal.words if stuck is None else dead_end(stuck) + _IN_DETAIL + refusal.words
    missing, first = wording(machine.design, cause.missing), wording(machine.design, cause.first)
    if _is_a_step_of(first.command, missing.command):
        first = missing
    advice = missing.missing + ". " + first.to_do + f" (`{first.command}`). "
    return advice + _IN_DETAIL + refusal.words


def pawls(machine: Machine) -> Iterator[tuple[Button, Expr, Command]]:
    """Yields each blokknop that has a crank, with when its pawl holds it down (GV7), and that crank."""
    for button in own_buttons(machine.world):
        crank = Command(Verb.CRANK, button.name)
        if crank in machine.commands:
            [release] = machine.commands[Command(Verb.RELEASE, button.name)]
            yield button, depth(machine.world, button, WERK) & ~release.guard, crank


def _stuck_buttons(machine: Machine, state: int) -> Iterator[Button]:
    """Yields the blokknoppen that their pawl holds down, and that no current will ever free."""
    for button, is_held, crank in pawls(machine):
        can_be_freed = (
            c.guard.holds(state) or find_cause(machine, state, c) for c in machine.commands[crank]
        )
        if is_held.holds(state) and not any(can_be_freed):
            yield button


def dead_end(button: Button) -> Words:
    return Words(
        f"Blokknop {button.name} is gedrukt toen er geen stroom kon lopen, en de pal houdt hem nu vast. "
        "Wacht op de monteur: begin opnieuw. ",
        f"Blokknop {button.name} was pressed when no current could flow, and its pawl now holds it. "
        "Wait for the fitter: start again. ",
    )


def _is_a_step_of(step: Command, whole: Command) -> bool:
    """Whether it is only the first stop of a knob that has to go further."""
    return step.verb is Verb.TURN and step._replace(stop=whole.stop) == whole


def wording(design: Design, event: Event) -> Wording:
    command = event.command
    if command.verb is Verb.TURN:
        return Wording(*_turning(design, command, event.retreat), command)
    if command.verb in (Verb.WORK, Verb.PRESS, Verb.CRANK):
        button = next(button for button in design.instrument.buttons if button.name == command.subject)
        return Wording(*_working(design, button), Command(Verb.WORK, button.name))
    return Wording(*_plain(design, command), command)


def _turning(design: Design, command: Command, is_back: bool) -> tuple[Words, Words]:
    route, stop = command.subject, command.stop
    knob = design.knob_of(route, command.post)
    nl, en = ("krukje", "krukje") if knob.mechanical else ("knop", "knob")
    nl, en = f"{nl} {knob.address}", f"{en} {knob.address}"
    if is_back:
        missing = Words(f"Rijweg {route} is nog ingesteld", f"Route {route} is still set")
        if stop:
            missing = Words(
                f"De knop van {route} staat nog voorbij {stop}°",
                f"The knob of {route} is still beyond {stop}°",
            )
        return missing, Words(f"Draai {nl} terug naar {stop}°", f"Turn {en} back to {stop}°")
    missing = Words(
        f"Rijweg {route} is op {nl} niet tot {stop}° ingesteld",
        f"Route {route} is not set to {stop}° on {en}",
    )
    return missing, Words(f"Draai {nl} voor {route} naar {stop}°", f"Turn {en} to {stop}° for {route}")


def _neighbour(design: Design, line: str) -> str:
    return design.station.lines[line].to or line


def _working(design: Design, button: Button) -> tuple[Words, Words]:
    name, instrument = button.name, design.instrument
    if button.neighbour:
        post = _neighbour(design, button.neighbour)
        wait = Words(f"Wacht tot {post} {name} bedient", f"Wait for {post} to work {name}")
        if any(instrument.named[venster].role == "blok" for venster in button.frees):
            return Words(f"{post} heeft niet ontblokt", f"{post} has not given a release"), wait
        return Words(f"{post} heeft {name} niet bediend", f"{post} has not worked {name}"), wait
    to_do = Words(f"Bedien {name}", f"Work {name}")
    for consent in instrument.consents:
        nl, en = ("opdracht", "order") if consent.is_order else ("toestemming", "consent")
        post = button.post
        if name == consent.sending:
            return Words(f"Post {post} heeft geen {nl} gegeven", f"Post {post} has not given its {en}"), to_do
        if name == consent.receiving:
            given_back = (
                f"Post {post} heeft de {nl} niet teruggegeven",
                f"Post {post} has not given the {en} back",
            )
            return Words(*given_back), to_do
    return Words(f"Blokknop {name} is niet bediend", f"Blokknop {name} has not been worked"), to_do


def _plain(design: Design, command: Command) -> tuple[Words, Words]:
    """Returns that a command has not been given, and then the advice to give it."""
    name = command.subject
    match command.verb:
        case Verb.THROW:
            nl, en = ("normaal", "normal") if command.position == "normal" else ("om", "reverse")
            to_do = Words(f"Leg wissel {name} {nl}", f"Throw point {name} {en}")
            return Words(f"Wissel {name} ligt niet {nl}", f"Point {name} does not lie {en}"), to_do
        case Verb.LOCK:
            to_do = Words(f"Sluit wissel {name} af", f"Lock point {name}")
            return Words(f"Wissel {name} is niet afgesloten", f"Point {name} is not locked"), to_do
        case Verb.UNLOCK:
            to_do = Words(f"Ontsluit wissel {name}", f"Unlock point {name}")
            return Words(f"Wissel {name} is nog afgesloten", f"Point {name} is still locked"), to_do
        case Verb.CLOSE:
            to_do = Words(f"Sluit de bomen van {name}", f"Close the barriers of {name}")
            return Words(f"Overweg {name} is open", f"Level crossing {name} is open"), to_do
        case Verb.OPEN:
            to_do = Words(f"Open de bomen van {name}", f"Open the barriers of {name}")
            return Words(f"Overweg {name} is gesloten", f"Level crossing {name} is closed"), to_do
        case Verb.PULL:
            to_do = Words(f"Haal handel {name} over", f"Pull lever {name}")
            return Words(f"Sein {name} is niet bediend", f"Signal {name} has not been worked"), to_do
        case Verb.REPLACE:
            to_do = Words(f"Leg handel {name} terug", f"Put lever {name} back")
            return Words(f"Handel {name} is nog overgehaald", f"Lever {name} is still pulled"), to_do
        case Verb.PRESS_BUTTON:
            to_do = Words(f"Houd de drukknop van {name} ingedrukt", f"Hold the button of {name} down")
            return Words(
                f"De drukknop van {name} is niet gedrukt", f"The button of {name} is not pressed"
            ), to_do
        case Verb.RELEASE | Verb.RELEASE_BUTTON | Verb.RELEASE_NOODKNOP:
            to_do = Words(f"Laat {name} los", f"Let go of {name}")
            return Words(f"Knop {name} is nog gedrukt", f"Button {name} is still pressed"), to_do
        case Verb.PRESS_NOODKNOP | Verb.UNSEAL:
            sealed = name if command.verb is Verb.UNSEAL else f"noodknop {name}"
            to_do = Words(
                f"Verbreek in nood het zegel van {sealed}", f"In an emergency, break the seal of {sealed}"
            )
            return Words("Er komt geen trein die het vrijmaakt", "No train can come to free it"), to_do
        case Verb.MOVE:
            to_do = Words("Wacht tot het stilstaat", "Wait until it has stopped")
            return Words(f"Onderdeel {name} beweegt nog", f"Part {name} is still moving"), to_do
        case Verb.CLEAR_TRACK:
            to_do = Words("Ontruim het", "Have it cleared")
            return Words(f"Spoor {name} is bezet", f"Track {name} is occupied"), to_do
        case _:
            return _of_a_train(design, command), _WAIT_FOR_THE_TRAIN


def _of_a_train(design: Design, command: Command) -> Words:
    """Returns that a train has not done this yet."""
    name = command.subject
    match command.verb:
        case Verb.SEND_TRAIN | Verb.SEND_WORKS_TRAIN:
            post = _neighbour(design, name)
            return Words(f"{post} heeft geen trein gezonden", f"{post} has not sent a train")
        case Verb.TRAIN_ARRIVES:
            post = _neighbour(design, name)
            return Words(f"Onze trein is nog niet in {post}", f"Our train has not reached {post} yet")
        case Verb.TRAIN_PASSES:
            return Words(f"Er is geen trein voorbij sein {name}", f"No train has passed signal {name}")
        case Verb.TRAIN_ENTERS:
            return Words(f"Er is geen trein {name} op gereden", f"No train has entered {name}")
        case Verb.TRAIN_ADVANCES:
            return Words(f"Er is nog geen trein ver genoeg op {name}", f"No train is far enough along {name}")
        case Verb.TRAIN_CLEARS:
            return Words(f"Er is op {name} nog geen trein geheel voorbij", f"No train has cleared {name} yet")
        case Verb.FREE_LINE:
            return Words(f"Het blok naar {name} is bezet", f"The block towards {name} is occupied")
        case _:
            return Words(f"Er is niets op {name}", f"There is nothing on {name}")
