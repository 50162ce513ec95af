"""Writes the one file that a command makes."""

import os
from pathlib import Path

import click


def write(output: Path, content: bytes) -> None:
    """An `output` of `-` is standard output."""
    if str(output) == "-":
        click.echo(content, nl=False)
    elif output.exists() and not output.is_file():  # a pipe or a device
        output.write_bytes(content)
    else:
        _replace(output.resolve(), content)


def write_new(output: Path, content: bytes) -> None:
    """Writes a file that must not exist yet. An `output` of `-` is standard output."""
    if str(output) == "-":
        click.echo(content, nl=False)
        return
    output.parent.mkdir(parents=True, exist_ok=True)
    try:
        with output.open("xb") as stream:
            stream.write(content)
    except FileExistsError:
        raise _exists_already(output) from None


def refuse_to_overwrite(output: Path) -> None:
    """Says before the work starts what `write_new` would say after it."""
    if str(output) != "-" and os.path.lexists(output):
        raise _exists_already(output)


def _exists_already(output: Path) -> click.UsageError:
    return click.UsageError(f"{output} exists already; choose another name, or remove it first")


def _replace(path: Path, content: bytes) -> None:
    """An earlier file stays whole until the new one is."""
    path.parent.mkdir(parents=True, exist_ok=True)
    aside = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        aside.write_bytes(content)
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)
