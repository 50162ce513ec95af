from collections.abc import Iterator
from pathlib import Path

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.output import write
from stelknop_cli.terminal import printable, show_findings

_FORMS = {".svg": "svg", ".html": "html", ".htm": "html"}
_LOOK_AGAIN_MILLISECONDS = 1000


@click.command()
@options.file
@options.lang
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    metavar="OUT",
    help="The .svg or .html file to write, or - for SVG on standard output.",
)
@click.option("--watch", is_flag=True, help="Draw again each time that FILE is saved, until Ctrl-C.")
@click.pass_context
def plan(ctx: click.Context, file: str, lang: str, output: Path, watch: bool) -> None:
    """Draw the yard plan alone, whatever is wrong with the file.

    Each finding is marked where it lies. The .html form refreshes itself in the browser.
    """
    to_a_file = str(output) != "-"
    form = _FORMS.get(output.suffix.lower()) if to_a_file else "svg"
    if form is None:
        raise click.UsageError("--output has to end in .svg or .html")
    if output.exists() and output.samefile(file):
        raise click.UsageError(f"--output would overwrite {file}; name another file")
    if watch and not to_a_file:
        raise click.UsageError("--watch needs a file for --output")
    for _ in _saves(Path(file)) if watch else [None]:
        sketch = stelknop.plan(file, form=form, lang=lang)
        show_findings(sketch.findings, err=True)
        if not sketch.has_track and not watch:
            ctx.exit(1)
        write(output, sketch.content)
        if to_a_file:
            click.echo(printable(f"drew {file} -> {output}"), err=True)


def _saves(file: Path) -> Iterator[None]:
    """Yields at once, and again whenever the file has changed.

    Many editors save by putting a new file in the place of the old, so it is the folder that is watched.
    """
    from watchfiles import watch

    seen = _stamp(file)
    yield
    folder = file.resolve().parent
    wakings = watch(folder, recursive=False, rust_timeout=_LOOK_AGAIN_MILLISECONDS, yield_on_timeout=True)
    for _ in wakings:
        stamp = _stamp(file)
        if stamp not in (seen, None):
            seen = stamp
            yield


def _stamp(file: Path) -> tuple[int, int, int] | None:
    """Returns what tells one version of a file from the next, or None while there is no file."""
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size
