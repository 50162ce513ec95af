import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

import stelknop
from stelknop_cli.output import refuse_to_overwrite, write_new

_LARGE_MAP = 10_000_000  # bytes


def _spot(_context: click.Context, _option: click.Parameter, text: str) -> tuple[float, float]:
    try:
        latitude, longitude = (float(part) for part in text.split(","))
    except ValueError:
        message = f"{text!r} is no spot; write the latitude and longitude in degrees, as in 50.8297,5.9787"
        raise click.BadParameter(message) from None
    return latitude, longitude


@click.command("import")
@click.argument("map", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--around", required=True, metavar="LAT,LON", callback=_spot, help="A spot in the station.")
@click.option(
    "--radius", default=1500.0, metavar="METRES", help="How far to follow the track. [default: 1500]"
)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    default="-",
    help="The station file to write. The default is standard output.",
)
def import_(map: Path, around: tuple[float, float], radius: float, output: Path) -> None:
    """Write a station file from an OpenStreetMap file.

    MAP is an .osm, an .osm.pbf or the JSON of an Overpass query. The track that is nearest to the spot is
    followed as far as its home signals, or the radius. An existing file is never overwritten.
    """
    refuse_to_overwrite(output)
    with _progress(map) as progress:
        imported = stelknop.import_map(map, around, radius, progress=progress)
    write_new(output, imported.text.encode())
    for label, sentences in (("guess", imported.guesses), ("left out", imported.left_out)):
        for sentence in sentences:
            click.echo(f"{label}: {sentence}", err=True)
    if str(output) != "-":
        click.echo(f"Wrote {output}. Next: stelknop check {output}", err=True)


@contextmanager
def _progress(map: Path) -> Iterator[Callable[[float], None] | None]:
    """Shows how much of a large map has been read: in one line on a terminal, and else at every tenth."""
    if map.stat().st_size < _LARGE_MAP:
        yield None
        return
    on_a_terminal = sys.stderr.isatty()
    step = 1 if on_a_terminal else 10
    shown: set[int] = set()

    def show(done: float) -> None:
        percent = int(done * 100) // step * step
        if percent not in shown:
            shown.add(percent)
            start = "\r" if on_a_terminal else ""
            click.echo(f"{start}reading the map: {percent}%", nl=not on_a_terminal, err=True)

    try:
        yield show
    finally:
        if on_a_terminal:
            click.echo(f"\r{'':<30}\r", nl=False, err=True)
