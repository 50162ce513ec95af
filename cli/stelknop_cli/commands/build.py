import sys
from pathlib import Path

import click

import stelknop
from stelknop_cli import memory, options
from stelknop_cli.terminal import failing, progress, show_findings, totals


@click.command()
@options.paths
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default="output",
    show_default=True,
    metavar="DIR",
    help="The set for x.yaml goes in DIR/x.",
)
@options.paper
@options.lang
@click.option("--sheets", multiple=True, metavar="CHAPTER,...", help="Draw only these, such as yard,locking.")
@click.option(
    "--templates",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    metavar="DIR",
    help="A folder of templates that replace those of the same name.",
)
@click.option("--force", is_flag=True, help="Build unchanged stations too.")
@options.strict
@options.no_prove
@options.jobs
def build(
    paths: tuple[str, ...],
    output: Path,
    paper: str,
    lang: str,
    sheets: tuple[str, ...],
    templates: Path | None,
    force: bool,
    strict: bool,
    no_prove: bool,
    jobs: int | None,
) -> None:
    """Design, validate and draw stations, as PDF and SVG.

    A PATH is a station file, or a folder that is searched for .yaml and .yml. A station that fails keeps its
    earlier set.
    """
    kinds = [kind for given in sheets for kind in given.replace(",", " ").split()]
    with memory.uncollected_if_alone(paths), progress() as show:
        reports = stelknop.build(
            paths,
            output,
            prove=not no_prove,
            paper=paper,
            lang=lang,
            sheets=kinds or None,
            templates=templates,
            force=force,
            jobs=jobs,
            progress=show,
        )
    for report in reports:
        show_findings(report.findings)
        click.echo(f"{report.status} {report.file}" + (f" -> {report.folder}" if report.folder else ""))
    click.echo(totals(reports), err=True)
    sys.exit(int(any(failing(report, strict) for report in reports)))
