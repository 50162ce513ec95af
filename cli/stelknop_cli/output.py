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


def _replace(path: Path, content: bytes) -> None:
    """An earlier file stays whole until the new one is."""
    path.parent.mkdir(parents=True, exist_ok=True)
    aside = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        aside.write_bytes(content)
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)
