"""Where the frozen files are, and how they are written."""

import re
from pathlib import Path

HERE = Path(__file__).parent
STATIONS = {path.stem: path for path in sorted((HERE / "stations").glob("*.yaml"))}
PINNED = {path.stem: path for path in sorted((HERE / "pinned").glob("*.yaml"))}
SCENARIOS = {path.stem: path for path in sorted((HERE / "scenarios").glob("*.txt"))}

STATUS_MARK = "  # => "


def facts_file(topic):
    return HERE / "facts" / f"{topic}.txt"


def released(topic):
    """Returns the facts that the release showed on this topic."""
    return set(facts_file(topic).read_text(encoding="utf-8").splitlines())


def read_scenario(path):
    """Returns the station that the first line names, and each line with its released status."""
    lines = path.read_text(encoding="utf-8").splitlines()
    station = re.fullmatch(r"# station: (.*)\.yaml", lines[0])[1]
    marked = (line.partition(STATUS_MARK) for line in lines)
    return STATIONS[station], [(command, status or "done") for command, _, status in marked]
