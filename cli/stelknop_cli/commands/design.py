import click

import stelknop
from stelknop_cli import options
from stelknop_cli.terminal import progress, show_findings, show_json


@click.command()
@options.file
@options.as_json
def design(file: str, as_json: bool) -> None:
    """Print a station's design, with no proof."""
    with progress():
        interlocking = stelknop.load(file)
    if as_json:
        show_json(interlocking.as_json())
    else:
        click.echo(interlocking.as_text(), nl=False)
        show_findings(interlocking.findings, err=True)
