"""The block instrument, the neighbours, and the commands that have no control of their own."""

from stelknop.circuits import names
from stelknop.design.instrument import Button, Stand, Venster
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms
from stelknop.publish.live.controls import Action, Controls, give
from stelknop.publish.live.export import Json
from stelknop.publish.wording import worded
from stelknop.station.posts import PostName
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.block import AFZET, PAWL, STROKE


def instrument(controls: Controls, post: PostName, style: Style) -> Json:
    machine = controls.machine
    vensters, buttons = machine.design.instrument.vensters, machine.design.instrument.buttons
    own = [button for button in buttons if button.stands == (post, None)]
    crank = [(Command(Verb.CRANK, b.name), ~machine.shows[names.blokknop(b.name)]["up"]) for b in own]
    label = style.say("Draai de inductorkruk", "Crank the inductor")
    plungers = [_blokknop(controls, button, style) for button in own]
    inductor = controls.push(label, crank, "inductor", f"{label}.")
    for plunger in plungers:
        press, release = plunger["knob"]["moves"]
        controls.follow_up(press, [*inductor["moves"], release])
    return {
        "vensters": [
            _venster(controls, venster, style) for venster in vensters if venster.stands == (post, None)
        ],
        "buttons": plungers,
        "crank": inductor,
    }


def _venster(controls: Controls, venster: Venster, style: Style) -> Json:
    return {
        "name": venster.name,
        "above": venster.above,
        "dc": venster.current == "dc",
        "blinded": venster.blinded,
        "blocked": controls.export.shows(names.venster(venster.name), "blocked"),
        "colours": [venster.colour(blocked) for blocked in (False, True)],
        "words": [terms.venster_state(venster, blocked, style) for blocked in (False, True)],
    }


def _blokknop(controls: Controls, button: Button, style: Style) -> Json:
    name, say = button.name, style.say
    shown = controls.machine.shows[names.blokknop(name)]

    def down_to(mm: int) -> Action:
        further = (controls.possible(Command(Verb.PRESS, name, stop)) for stop in STROKE[1:] if stop <= mm)
        return [
            (Command(Verb.PRESS, name, STROKE[0]), shown["up"]),
            *(step for way in further for step in way),
        ]

    release, more = give(Command(Verb.RELEASE, name)), []
    if Command(Verb.PRESS, name, PAWL) in controls.machine.commands:
        for text, mm in (("½", PAWL), ("¾", AFZET)):
            label = say(f"Druk {name} tot {mm} mm", f"Press {name} to {mm} mm")
            more.append(controls.push(label, down_to(mm), text))
        more.append(controls.push(say(f"Laat {name} los", f"Let go of {name}"), release, "↑"))
    words = say(f"Druk blokknop „{name}”.", f"Press blokknop “{name}”.")
    plunger = controls.push(f"Blokknop {name}", down_to(STROKE[-1]), name, words)
    let_go = say(f"Laat blokknop „{name}” los.", f"Let go of blokknop “{name}”.")
    return {
        "vensters": button.vensters,
        "knob": controls.latch(plunger, shown["down"], release, let_go),
        "half": controls.export.term(shown["half"]),
        "more": more,
    }


def neighbours(controls: Controls, style: Style) -> list[Json]:
    design, say = controls.machine.design, style.say
    found = []
    for line in dict.fromkeys(flow.line for flow in design.instrument.flows):
        his = [button.name for button in design.instrument.buttons if button.neighbour == line]
        labelled: list[tuple[str, Command]] = [
            (
                say(f"Stuur een trein van {line}", f"Send a train from {line}"),
                Command(Verb.SEND_TRAIN, line),
            ),
            (say(f"Trein komt aan in {line}", f"Train arrives at {line}"), Command(Verb.TRAIN_ARRIVES, line)),
            *((say("Bedien ", "Work ") + name, Command(Verb.WORK, name)) for name in his),
        ]
        to = design.station.lines[line].to
        his_controls = controls.at(Stand(design.station.post.name, line))
        pushes = [
            his_controls.push(label, give(command), words=worded(design, command, style))
            for label, command in labelled
            if command in controls.machine.commands
        ]
        found.append(
            {
                "line": line,
                "name": f"{line}: {to}" if to else line,
                "vensters": [
                    _venster(controls, v, style) for v in design.instrument.vensters if v.neighbour == line
                ],
                "pushes": pushes,
            }
        )
    return found


def others(controls: Controls, style: Style) -> list[Json]:
    """To be called last. Whatever a person or a train can do has a control, also if it is not known here."""
    return controls.pushes(
        (_worded(command, style), command)
        for command, events in controls.machine.commands.items()
        if command not in controls.offered and not events[0].actor.moves_by_itself
    )


def _worded(command: Command, style: Style) -> str:
    match command:
        case Command(Verb.UNSEAL, name):
            return style.say(f"Ontzegel {name}", f"Unseal {name}")
        case Command(Verb.SEND_WORKS_TRAIN, line):
            return style.say(f"Werktrein van {line}", f"Works train from {line}")
        case Command(Verb.FOUL_TRACK, name):
            return style.say(f"Bezet spoor {name}", f"Foul track {name}")
        case Command(Verb.CLEAR_TRACK, name):
            return style.say(f"Ontruim spoor {name}", f"Clear track {name}")
        case Command(Verb.OCCUPY_LINE, name):
            return style.say(f"Bezet de baan voorbij {name}", f"Occupy the line beyond {name}")
        case Command(Verb.FREE_LINE, name):
            return style.say(f"Ontruim de baan voorbij {name}", f"Clear the line beyond {name}")
        case Command(Verb.TRAIN_ENTERS, route):
            return style.say(f"Alleen de kop op {route}", f"The head alone onto {route}")
    return str(command)
