from pathlib import Path

import click

import stelknop
from stelknop_cli.output import write_new

KINDS = ("passing-loop", "double-line", "terminus", "junction")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path), default="-")
@click.option("--kind", type=click.Choice(KINDS, case_sensitive=False), default=KINDS[0], show_default=True)
@click.option("--name", help="The station's name.")
def new(file: Path, kind: str, name: str | None) -> None:
    """Write a commented station file to start from.

    With no FILE, print it. An existing file is never overwritten.
    """
    write_new(file, stelknop.new_station(kind, name).encode(errors="replace"))
    if str(file) != "-":
        click.echo(f"Wrote {file}. Next: stelknop build {file}", err=True)
