from pathlib import Path

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.output import write


@click.command()
@options.file
@options.without
@click.option(
    "--aiger",
    required=True,
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    metavar="OUT",
    help="The file to write, or - for standard output.",
)
def export(file: str, without: tuple[str, ...], aiger: Path) -> None:
    """Write the model that is proved, as binary AIGER.

    It has one output for each safety property, true when that is broken.
    """
    if aiger.exists() and aiger.samefile(file):
        raise click.UsageError(f"--aiger would overwrite the station file {file}; name another file")
    write(aiger, stelknop.load(file).aiger(without))
