"""The simulator's commands and states in the operator's words."""

from collections.abc import Iterator

from stelknop.circuits import names
from stelknop.design.knobs import lock_name
from stelknop.design.model import Arm, Design
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms
from stelknop.station.posts import PostName
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.machine.machine import Machine


def sights(machine: Machine, style: Style) -> Iterator[tuple[Expr, str]]:
    """What can be seen from the posts: the arms, and the windows of the station's own vensters."""
    say, design = style.say, machine.design
    for arm in design.arms:
        states = machine.shows[names.arm(arm.name)]
        yield states["clear"], f"{say('sein', 'signal')} {arm.name} {say('veilig', 'clear')}"
        yield states["danger"], f"{say('sein', 'signal')} {arm.name} {_at_rest(design, arm, style)}"
    for venster in design.instrument.vensters:
        if venster.neighbour is None and not venster.blinded:
            for state, holds in machine.shows[names.venster(venster.name)].items():
                yield holds, f"{venster.name} {terms.venster_state(venster, state == 'blocked', style)}"


def _at_rest(design: Design, arm: Arm, style: Style) -> str:
    """Returns what an arm at rest shows. One of the two arms of a distant shows no aspect by itself."""
    if design.station.track.signals[arm.signal].kind != "distant":
        return style.say("onveilig", "at danger")
    if len(design.arms_on[arm.signal]) > 1:
        return style.say("in ruststand", "at rest")
    return style.say("op „langzaam rijden”", "at caution")


def worded(design: Design, command: Command, style: Style) -> str:
    return _at_the_frame(design, command, style) or _outside(design, command, style)


def doer(design: Design, command: Command) -> PostName | None:
    """Returns the post whose operator gives the command. It is None for a train or a neighbour."""
    match command:
        case Command(Verb.TURN, route):
            return command.post or design.routes[route].post
        case Command(Verb.THROW, name):
            return next(unit.post for unit in design.units.values() if unit.name == name)
        case Command(Verb.LOCK | Verb.UNLOCK, name):
            return next(unit.post for unit, position in design.locks if lock_name(unit, position) == name)
        case Command(Verb.PULL | Verb.REPLACE, signal):
            return design.post_of_signal(signal)
        case Command(Verb.OPEN | Verb.CLOSE, barrier):
            return design.barrier_posts[barrier]
        case Command(Verb.WORK, name):
            button = next(button for button in design.instrument.buttons if button.name == name)
            return None if button.neighbour else button.post
    return None


def _field(design: Design, kind: str, name: str, style: Style) -> str:
    knobs = (knob for knob in design.knobs if knob.kind == kind and knob.name == name)
    return "".join(f" ({style.say('veld', 'field')}\xa0{knob.address})" for knob in knobs)


def _throw(design: Design, unit: str, position: str, style: Style) -> str:
    where = _field(design, "point", unit, style) or style.say(" ter plaatse", " by hand")
    kind = terms.movable_kind(design.station.track, unit, style)
    treads = any(knob.insulated and knob.name == unit for knob in design.knobs)
    how = style.say(", met het voetcontact", ", with the voetcontact down") if treads else ""
    return style.say(
        f"Leg {kind} {unit}{where} {'normaal' if position == 'normal' else 'om'}{how}.",
        f"Throw {kind} {unit}{where} {position}{how}.",
    )


def _at_the_frame(design: Design, command: Command, style: Style) -> str:
    say = style.say
    match command:
        case Command(Verb.THROW, unit, position=str(position)):
            return _throw(design, unit, position, style)
        case Command(Verb.TURN, route, angle):
            knob, side = design.frames[command.post or design.routes[route].post].settings[route]
            what = terms.knob_in_field(knob, style)
            if not angle:
                return say(f"Leg {what} terug.", f"Turn {what} back.")
            side_word = terms.throw(side, style)
            return say(
                f"Leg {what} naar {side_word} om tot {angle}°.", f"Turn {what} {side_word} to {angle}°."
            )
        case Command(Verb.PULL, signal):
            field = _field(design, "lever", signal, style)
            return say(f"Haal seinhandel {signal}{field} over.", f"Pull signal lever {signal}{field}.")
        case Command(Verb.REPLACE, signal):
            return say(f"Leg seinhandel {signal} terug.", f"Replace signal lever {signal}.")
        case Command(Verb.WORK, name):
            return _work(design, name, style)
        case Command(Verb.UNLOCK, name):
            return say(f"Ontsluit {name}.", f"Unlock {name}.")
        case Command(Verb.LOCK, name):
            return say(f"Sluit {name} af.", f"Lock {name}.")
    return ""


def _work(design: Design, name: str, style: Style) -> str:
    instrument = design.instrument
    button = next(button for button in instrument.buttons if button.name == name)
    if button.neighbour:
        post = _neighbour(design, button.neighbour, style)
        return style.say(f"{post} bedient „{name}”.", f"{post} works “{name}”.")
    if button.frees or any(instrument.named[venster].current == "ac" for venster in button.vensters):
        return style.say(
            f"Druk „{name}” en draai de inductorkruk.", f"Press “{name}” and crank the inductor."
        )
    return style.say(f"Druk „{name}”.", f"Press “{name}”.")


def _neighbour(design: Design, line: str, style: Style) -> str:
    return design.station.lines[line].to or style.say(f"Buurpost {line}", f"Neighbour {line}")


def _outside(design: Design, command: Command, style: Style) -> str:
    """A command that has no words here is given as a script would have it."""
    say = style.say
    match command:
        case Command(Verb.SEND_TRAIN, line):
            post = _neighbour(design, line, style)
            return say(f"{post} laat de trein vertrekken.", f"{post} sends the train.")
        case Command(Verb.RUN_TRAIN, signal):
            return say(f"De trein rijdt voorbij sein {signal}.", f"The train passes signal {signal}.")
        case Command(Verb.TRAIN_ARRIVES, line):
            post = _neighbour(design, line, style)
            return say(f"{post} krijgt de trein binnen.", f"{post} receives the train.")
        case Command(Verb.CLOSE, name):
            return say(f"Sluit overweg {name}.", f"Close the barriers of {name}.")
        case Command(Verb.OPEN, name):
            return say(f"Open overweg {name}.", f"Open the barriers of {name}.")
        case Command(Verb.CLEAR_TRACK, name):
            return say(f"Spoor {name} wordt ontruimd.", f"Track {name} is cleared.")
    return str(command)
