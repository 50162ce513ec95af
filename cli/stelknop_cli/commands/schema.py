import click

import stelknop
from stelknop_cli.terminal import show_json


@click.command()
def schema() -> None:
    """Print the JSON Schema of a station file, for editors."""
    show_json(stelknop.schema())
