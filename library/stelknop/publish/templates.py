"""Finds the templates of the web pages."""

import os
from functools import cache
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote

import jinja2


@cache
def own_environment() -> jinja2.Environment:
    return environment_with(None)


def environment_with(folder: Path | None) -> jinja2.Environment:
    """Returns our templates, with those in the user's folder in place of their namesakes."""
    own = jinja2.FunctionLoader(_own_template)
    loaders = [
        *([jinja2.FileSystemLoader(folder)] if folder else []),
        own,
        jinja2.PrefixLoader({"stelknop": own}),
    ]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        optimized=False,  # compiling takes longer than rendering
    )
    environment.filters["address"] = lambda name: quote(os.fsencode(name))
    return environment


def _own_template(name: str) -> str | None:
    file = files("stelknop.templates").joinpath(name)
    return file.read_text(encoding="utf-8") if file.is_file() else None
