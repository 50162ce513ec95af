import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.terminal import paint, printable

_LONGEST_LINE = 2000


@click.command()
@options.file
@click.argument("scenario", type=options.FILE, required=False)
@options.without
@click.option(
    "--lang",
    type=click.Choice(["nl", "en"]),
    default="en",
    show_default=True,
    help="The language of refusals.",
)
def simulate(file: str, scenario: str | None, without: tuple[str, ...], lang: str) -> None:
    """Work the frame from a script, or by hand.

    A SCENARIO stops at its first command that is refused or fails. With none, commands come from standard
    input: `help` lists them, and `quit` ends.
    """
    session = stelknop.load(file).simulate(without, lang=lang)
    by_hand = scenario is None and sys.stdin.isatty()
    lines: Iterable[str]
    if scenario:
        lines = stelknop.read_text(scenario).split("\n")
    else:
        lines = _typed(session.completions) if by_hand else _piped()
    sound = True
    for number, line in enumerate(lines, 1):
        where = "" if by_hand else f"{scenario or '<stdin>'}:{number}:1: "
        if len(line) > _LONGEST_LINE:
            raise click.ClickException(f"{where}the line is over {_LONGEST_LINE} characters; shorten it")
        if line.strip().lower() in ("quit", "exit"):
            break
        if line.strip() and not by_hand:
            click.echo(printable(line.strip()))
        reply = session.run(line)
        for said in (*reply.changes, *(reply.message.splitlines() if reply.ok else ())):
            click.echo(f"    {said}")
        if not reply.ok:
            click.echo(f"{where}{paint(reply.status, 'red')}: {printable(reply.message)}")
            sound = sound and by_hand and reply.status != "unsafe"
            if scenario and reply.status != "unsafe":
                break
    sys.exit(0 if sound else 1)


def _typed(completions: Callable[[str], list[str]]) -> Iterator[str]:
    with suppress(ImportError):
        import readline  # Importing it gives `input` history and editing.

        readline.set_completer_delims("")
        readline.set_completer(lambda typed, number: [*completions(typed), None][number])
        readline.parse_and_bind("tab: complete")
    click.echo(
        "The frame is at rest. `routes` and `help` say what there is. Tab completes, and `quit` ends.",
        err=True,
    )
    with suppress(EOFError):
        while True:
            yield input("> ")


def _piped() -> Iterator[str]:
    """Line by line, so that a program can read each reply before it sends the next command."""
    while line := sys.stdin.buffer.readline(4 * _LONGEST_LINE + 4):
        yield line.decode("utf-8-sig", "replace")
