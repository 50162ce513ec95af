"""Sets stelknop up in .venv, then does one job. It needs only Python 3.11 or later.

python make.py examples        builds stations/ into output/
python make.py test [ARG...]   runs the tests; the arguments go to pytest
python make.py lint            runs ruff, mypy and import-linter
python make.py run ARG...      runs stelknop, in the current folder

STELKNOP_VENV names another place for the environment.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("STELKNOP_VENV") or ROOT / ".venv").absolute()
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")

# For each job: the extras of pyproject.toml that it needs, and its commands.
JOBS = {
    "examples": ("", [["stelknop", "build", "stations"]]),
    "test": ("[test]", [["pytest", "-n", "auto"]]),
    "lint": ("[lint]", [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]),
    "run": ("", [["stelknop"]]),
}


def set_up(extras: str) -> None:
    """Installs the checkout, unless that was done for this place and this pyproject.toml."""
    state = hashlib.sha256(bytes(ROOT) + bytes(VENV) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = VENV / f"stelknop{extras}.installed"
    if stamp.exists() and stamp.read_text() == state:
        return
    print(f"Installing stelknop{extras} in {VENV}", file=sys.stderr)
    if not any(BIN.glob("pip*")) and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make an environment. On Debian and Ubuntu, install python3-venv.")
    pip = [str(BIN / "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT):
        sys.exit(f"pip could not install stelknop. Check the network, or remove {VENV}, and try again.")
    stamp.write_text(state)


def main(job: str = "", *arguments: str) -> int:
    if job not in JOBS:
        print(__doc__, file=sys.stderr)
        return 0 if job in ("-h", "--help") else 2
    extras, commands = JOBS[job]
    set_up(extras)
    folder = None if job == "run" else ROOT
    codes = [subprocess.call([str(BIN / name), *rest, *arguments], cwd=folder) for name, *rest in commands]
    return next(filter(None, codes), 0)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python meets first)
        sys.exit("stelknop needs Python 3.11 or later.")
    sys.exit(main(*sys.argv[1:]))
