from pathlib import Path

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.terminal import show_json


@click.command()
@click.argument("old", type=options.FILE)
@click.argument("new", type=options.FILE)
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Draw the changes too. The sheets for a new file x.yaml go in DIR/x-diff.",
)
@options.paper
@options.lang
@options.as_json
def diff(old: str, new: str, output: Path | None, paper: str, lang: str, as_json: bool) -> None:
    """List the work that turns one station into another."""
    difference = stelknop.diff(old, new, output, paper=paper, lang=lang)
    if as_json:
        show_json(difference.as_json())
    else:
        click.echo(difference.as_text(), nl=False)
    if output:
        click.echo(f"drawn -> {output / f'{Path(new).stem}-diff'}", err=True)
