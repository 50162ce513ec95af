"""Arguments and options that several commands share."""

import click

FILE = click.Path(exists=True, dir_okay=False, readable=False)

file = click.argument("file", type=FILE)
paths = click.argument(
    "paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(exists=True, readable=False)
)
jobs = click.option(
    "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Processes at once. Default: one a core."
)
no_prove = click.option("--no-prove", is_flag=True, help="Run the routes, but leave out the proof.")
strict = click.option("--strict", is_flag=True, help="Exit 1 on a warning too.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
without = click.option(
    "--without", multiple=True, metavar="ID", help="Take out this nok, or bridge this contact. Repeatable."
)
paper = click.option(
    "--paper",
    type=click.Choice(["A4", "A3", "A1"], case_sensitive=False),
    default="A3",
    metavar="[A4|A3|A1]",
    show_default=True,
    help="The size of the sheets.",
)
lang = click.option(
    "--lang",
    type=click.Choice(["nl", "en"], case_sensitive=False),
    default="nl",
    show_default=True,
    help="The language of sheets and web pages.",
)
