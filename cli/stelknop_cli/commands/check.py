import sys

import click

import stelknop
from stelknop_cli import memory, options
from stelknop_cli.formats import FORMATS
from stelknop_cli.terminal import failing, progress


@click.command()
@options.paths
@click.option("--format", "form", type=click.Choice(list(FORMATS)), default="text", show_default=True)
@options.strict
@options.no_prove
@options.jobs
def check(paths: tuple[str, ...], form: str, strict: bool, no_prove: bool, jobs: int | None) -> None:
    """Validate and prove stations, and write no files.

    A PATH is a station file, or a folder that is searched for .yaml and .yml.
    """
    with memory.uncollected_if_alone(paths), progress() as show:
        reports = stelknop.check(paths, prove=not no_prove, jobs=jobs, progress=show)
    FORMATS[form](reports, strict)
    sys.exit(int(any(failing(report, strict) for report in reports)))
