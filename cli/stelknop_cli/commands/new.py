from pathlib import Path

import click

import stelknop

KINDS = ("passing-loop", "double-line", "terminus", "junction")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path), default="-")
@click.option("--kind", type=click.Choice(KINDS, case_sensitive=False), default=KINDS[0], show_default=True)
@click.option("--name", help="The station's name.")
def new(file: Path, kind: str, name: str | None) -> None:
    """Write a commented station file to start from.

    With no FILE, print it. An existing file is never overwritten.
    """
    content = stelknop.new_station(kind, name).encode(errors="replace")
    if str(file) == "-":
        click.echo(content, nl=False)
        return
    file.parent.mkdir(parents=True, exist_ok=True)
    try:
        with file.open("xb") as stream:
            stream.write(content)
    except FileExistsError:
        raise click.UsageError(f"{file} exists already; choose another name, or remove it first") from None
    click.echo(f"Wrote {file}. Next: stelknop build {file}", err=True)
