"""A hash of everything but the station file that a set depends on."""

import hashlib
import os
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

# The libraries that shape the output. The first file of each holds its version, and it is read unimported.
_LIBRARIES = ("fontpkg_overpass", "jinja2", "pysat", "reportlab", "svgwrite", "yaml")


def fingerprint(options: str, templates: Path | None) -> bytes:
    """Covers the options, the user's templates, and the tool's own code, catalogue and templates."""
    digest = hashlib.sha256(ascii(options).encode())
    folders = [_origin("stelknop").parent, _origin("stelknop.templates").parent, *filter(None, [templates])]
    named = [(file.relative_to(folder).as_posix(), file) for folder in folders for file in _files(folder)]
    for name, file in named + [(library, _origin(library)) for library in _LIBRARIES]:
        content = file.read_bytes()
        digest.update(f"{name!a} {len(content)} ".encode() + content)
    return digest.digest()


def key(fingerprint: bytes, name: str, text: str) -> str:
    return hashlib.sha256(fingerprint + ascii(name).encode() + text.encode()).hexdigest()


def _origin(package: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"{package} is not installed; install stelknop again")
    return Path(spec.origin)


def _files(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if name != "__pycache__" and not name.startswith("."))
        yield from (file for name in sorted(names) if (file := Path(parent, name)).is_file())
