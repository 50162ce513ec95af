"""The lines that a frame understands, to complete one that is half typed."""

from collections.abc import Iterator

from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.machine import Machine

_QUESTIONS = ("help", "routes", "show", "expect rest", "expect safe", "expect unsafe", "mend")


def completions(machine: Machine, typed: str) -> list[str]:
    """Returns the whole lines that begin as this one does. Quotes and the case of letters do not count."""
    start = _plain(typed.lstrip())
    return sorted({line for line in _lines(machine) if _plain(line).startswith(start)})


def _plain(text: str) -> str:
    return text.replace('"', "").casefold()


def _lines(machine: Machine) -> Iterator[str]:
    design = machine.design
    yield from _QUESTIONS
    commands = [command for command in machine.commands if command.verb is not Verb.MOVE]
    commands += (Command(Verb.LAY, route) for route in design.routes)
    commands += (Command(Verb.WORK, button.name) for button in design.instrument.buttons)
    commands += (Command(Verb.RUN_TRAIN, route.signal.name) for route in design.routes.values())
    for command in commands:
        yield str(command)
        if command.verb is Verb.THROW:
            members = next(unit.members for unit in design.units.values() if unit.name == command.subject)
            yield from (str(command._replace(subject=point)) for point in members)
