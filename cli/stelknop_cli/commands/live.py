from pathlib import Path

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.commands.export import _replace


@click.command()
@options.file
@click.argument("scenario", type=options.FILE, required=False)
@options.without
@click.option(
    "--lang", type=click.Choice(["nl", "en"], case_sensitive=False), default="nl", show_default=True
)
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    metavar="OUT",
    help="The web page to write, or - for standard output.",
)
def live(file: str, scenario: str | None, without: tuple[str, ...], lang: str, output: Path) -> None:
    """Write a web page on which the frame can be worked.

    The page plays every route, and the SCENARIO. With none, it plays the counterexample of a station that is
    unsafe.
    """
    for source in filter(None, (file, scenario)):
        if output.exists() and output.samefile(source):
            raise click.UsageError(f"--output would overwrite {source}; name another file")
    from stelknop.publish.live.page import live_page

    page = live_page(stelknop.load(file).simulate(without).sim.machine, scenario, lang)
    if str(output) == "-":
        click.echo(page, nl=False)
    elif output.exists() and not output.is_file():  # a pipe or a device
        output.write_bytes(page)
    else:
        _replace(output.resolve(), page)
