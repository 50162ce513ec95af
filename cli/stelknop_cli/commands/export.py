import json
from pathlib import Path

import click

import stelknop
from stelknop_cli import options
from stelknop_cli.output import write
from stelknop_cli.terminal import progress

_OUT = click.Path(dir_okay=False, allow_dash=True, path_type=Path)


@click.command()
@options.file
@options.without
@click.option("--aiger", type=_OUT, metavar="OUT", help="Write the model here; - is standard output.")
@click.option("--netlist", type=_OUT, metavar="OUT", help="Write the wiring here; - is standard output.")
@click.option("--certificate", is_flag=True, help="Prove the station, and add the invariant to the model.")
def export(
    file: str, without: tuple[str, ...], aiger: Path | None, netlist: Path | None, certificate: bool
) -> None:
    """Write the model that is proved, or the wiring.

    The model is binary AIGER, with one output for each safety property, true when that is broken.
    The wiring is JSON: places, parts, wires and cables.
    """
    if aiger is None and netlist is None:
        raise click.UsageError("say what to write, with --aiger OUT or --netlist OUT")
    if certificate and aiger is None:
        raise click.UsageError("--certificate is a part of the model; add --aiger OUT")
    if netlist and without:
        raise click.UsageError("--without changes only the model; leave it out, or leave out --netlist")
    if aiger and netlist and aiger.resolve() == netlist.resolve():
        raise click.UsageError("--aiger and --netlist name the same file; give each its own")
    for flag, out in (("--aiger", aiger), ("--netlist", netlist)):
        if out and out.exists() and out.samefile(file):
            raise click.UsageError(f"{flag} would overwrite the station file {file}; name another file")
    with progress():
        station = stelknop.load(file)
        model = station.aiger(without, certificate=certificate) if aiger else b""
    if aiger:
        write(aiger, model)
    if netlist:
        write(netlist, (json.dumps(station.wiring(), indent=2, ensure_ascii=False) + "\n").encode())
