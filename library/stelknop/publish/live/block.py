"""The block instrument, the neighbours, the trains, and the commands that have no control of their own."""

from stelknop.circuits import names
from stelknop.design.instrument import Button, Venster
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms
from stelknop.publish.live.controls import Action, Controls, give
from stelknop.publish.live.export import Json
from stelknop.station.elements import LineEnd
from stelknop.station.posts import PostName
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.block import AFZET, PAWL, STROKE


def instrument(controls: Controls, post: PostName, style: Style) -> Json:
    machine = controls.machine
    vensters, buttons = machine.design.instrument.vensters, machine.design.instrument.buttons
    own = [button for button in buttons if button.stands == (post, None)]
    crank = [(Command(Verb.CRANK, b.name), ~machine.shows[names.blokknop(b.name)]["up"]) for b in own]
    return {
        "vensters": [
            _venster(controls, venster, style) for venster in vensters if venster.stands == (post, None)
        ],
        "buttons": [_blokknop(controls, button, style) for button in own],
        "crank": controls.push(style.say("Draai de inductorkruk", "Crank the inductor"), crank, "inductor"),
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
    return {
        "vensters": button.vensters,
        "knob": controls.latch(f"Blokknop {name}", shown["down"], down_to(STROKE[-1]), release, name),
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
        found.append(
            {
                "name": f"{line}: {to}" if to else line,
                "vensters": [
                    _venster(controls, v, style) for v in design.instrument.vensters if v.neighbour == line
                ],
                "pushes": controls.pushes(labelled),
            }
        )
    return found


def trains(controls: Controls, style: Style) -> Json:
    """Trains on the open line enter at a line end or an automatic signal."""
    design, say = controls.machine.design, style.say
    past = say("Trein langs sein ", "Train past signal ")
    signals = dict.fromkeys(route.signal.name for route in design.routes.values())
    starts = [
        _start(controls, past + signal, signal, Command(Verb.TRAIN_PASSES, signal)) for signal in signals
    ]
    running = [_running(controls, name, route.signal.name, style) for name, route in design.routes.items()]
    for course in (train.course for train in controls.machine.world.traffic.open_line):
        label, text = past + course.entry.name, course.entry.name
        if isinstance(course.entry, LineEnd):
            label, text = say("Trein van ", "Train from ") + text, say("van ", "from ") + text
        starts.append(_start(controls, label, text, Command(Verb.TRAIN_ENTERS, course.name)))
        running.append(_running(controls, course.name, None, style))
    return {"signals": starts, "routes": running}


def _start(controls: Controls, label: str, text: str, command: Command) -> Json:
    [(_, ready)] = controls.possible(command)
    return controls.push(label, give(command), text) | {"ready": controls.export.term(ready)}


def _running(controls: Controls, route: str, signal: str | None, style: Style) -> Json:
    """A train that runs on gives the first of its `onward` commands that it can, until it is gone."""
    say, head, tail = (
        style.say,
        give(Command(Verb.TRAIN_ADVANCES, route)),
        give(Command(Verb.TRAIN_CLEARS, route)),
    )
    pushes = (
        controls.push(say("Kop verder op ", "Head on along ") + route, head, say("kop", "head")),
        controls.push(say("Staart verder op ", "Tail on along ") + route, tail, say("staart", "tail")),
    )
    return {
        "name": route,
        "signal": signal,
        "gone": controls.export.shows(views.train(route), "gone"),
        "onward": [command for command, _ in controls.action([*tail, *head])],
        "pushes": [push for push in pushes if push["does"]],
    }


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
