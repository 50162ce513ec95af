"""Commented station files to start from."""

import json
import re
from importlib.resources import files

from stelknop.hints import suggest


def kinds() -> list[str]:
    return sorted(f.name.removesuffix(".yaml") for f in files(__name__).iterdir() if f.name.endswith(".yaml"))


def new_station(kind: str = "passing-loop", name: str | None = None) -> str:
    """The text of a valid station file of this kind."""
    if kind not in kinds():
        raise ValueError(f"there is no kind `{kind}`; {suggest(kind, kinds())}")
    text = files(__name__).joinpath(f"{kind}.yaml").read_text(encoding="utf-8")
    if not name or not name.strip():
        return text
    written = name if re.fullmatch(r"\w([\w .'-]*\w)?", name) else json.dumps(name, ensure_ascii=False)
    return re.sub(r"(?m)^station: .*$", lambda _: f"station: {written}", text, count=1)
