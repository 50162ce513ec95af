from pathlib import Path

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.output import write
from stelknop_cli.terminal import progress


@click.command()
@options.file
@click.argument("scenario", type=options.FILE, required=False)
@options.without
@options.lang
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
    with progress():
        page = stelknop.load(file).live(without, scenario=scenario, lang=lang)
    write(output, page)
