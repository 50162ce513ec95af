"""A hash of everything but the station file that a set depends on."""

import hashlib
import os
from importlib.util import find_spec
from pathlib import Path

from stelknop.batch.walking import files_under

# Every file of these packages counts: the tool's own code, catalogue and templates, and the font.
_PACKAGES = ("stelknop", "stelknop.templates", "fontpkg_overpass")
# These libraries shape the output too. The first file of each holds its version, and it is read unimported.
_LIBRARIES = ("jinja2", "pysat", "reportlab", "svgwrite", "xlsxwriter", "yaml")


def fingerprint(options: str, templates: Path | None) -> bytes:
    """Returns a hash of the options, the user's templates, the tool itself and its libraries."""
    folders = [_origin(package).parent for package in _PACKAGES]
    if templates:
        folders.append(templates)
    digest = hashlib.sha256(ascii(options).encode())
    named = [entry for folder in folders for entry in _files(folder)]
    for name, file in (*named, *((library, _origin(library)) for library in _LIBRARIES)):
        # A buffer only adds work for a file that is read whole.
        with open(file, "rb", buffering=0) as opened:
            content = opened.read()
        digest.update(f"{name!a} {len(content)} ".encode())
        digest.update(content)
    return digest.digest()


def key(fingerprint: bytes, name: str, text: str) -> str:
    """Returns a hash of all that goes into the set of the station with this file name and text."""
    return hashlib.sha256(fingerprint + ascii(name).encode() + text.encode()).hexdigest()


def _origin(package: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"{package} is not installed; install stelknop again")
    return Path(spec.origin)


def _files(folder: Path) -> list[tuple[str, Path]]:
    """Returns each file, with its name from this folder on."""
    found = files_under(folder, skip_unreadable=True, passing_over="__pycache__")
    depth = len(folder.parts)
    return [("/".join(file.parts[depth:]), file) for file, _ in found if os.path.isfile(file)]
