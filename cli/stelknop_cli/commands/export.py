import os
from pathlib import Path

import click

import stelknop
from stelknop_cli import options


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
    model = stelknop.load(file).aiger(without)
    if str(aiger) == "-":
        click.echo(model, nl=False)
    elif aiger.exists() and not aiger.is_file():  # a pipe or a device
        aiger.write_bytes(model)
    else:
        _replace(aiger.resolve(), model)


def _replace(path: Path, content: bytes) -> None:
    """An earlier file stays whole until the new one is."""
    path.parent.mkdir(parents=True, exist_ok=True)
    aside = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        aside.write_bytes(content)
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)
