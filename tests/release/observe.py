"""Describes the installed stelknop as facts of one line each, through its public API and its commands.

The release's facts are frozen. A later version may show more of them, but none fewer.
"""

import inspect
import json
import re
import shlex
import shutil
from contextlib import chdir, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

from click.testing import CliRunner

import stelknop
from release.frozen import STATIONS
from stelknop_cli.main import main

CHAPTERS = "cover,yard,general,routes,frame,block,locking,contacts,atb,circuits,lists,operating,timing"
CHAPTERS += ",checklist,report"

RUNS = f"""\
--version
--help
nonsense
new
new fresh.yaml --kind junction --name Proef
new good.yaml
check good.yaml --strict -j 1
check doubtful.yaml --no-prove
check doubtful.yaml --strict
check wrong.yaml
check unsafe.yaml
check absent.yaml
check good.yaml --jobs 0
build good.yaml
build good.yaml -o other --paper A4 --lang en --no-prove --force --templates . --sheets {CHAPTERS}
build doubtful.yaml --strict --sheets yard
build wrong.yaml
build good.yaml --sheets nonsense
design good.yaml
design wrong.yaml
simulate good.yaml done.txt
simulate good.yaml refused.txt
simulate good.yaml harmful.txt --without A-J2:point:1
prove good.yaml
prove unsafe.yaml
prove good.yaml --without A-J2:point:1
prove good.yaml --without nonsense
export good.yaml --aiger model.aig --without A-J2:point:1
export good.yaml
diff good.yaml good.yaml
diff good.yaml unsafe.yaml -o output --paper A4 --lang en
diff good.yaml wrong.yaml
live good.yaml done.txt --lang en -o live.html
live unsafe.yaml --output -
explain
explain dp3
explain nonsense
schema
completion bash
"""

JSON_RUNS = {
    "design": [
        "design every-key.yaml --json",
        "design doorwerf.yaml --json",
        "design elzenvliet.yaml --json",
    ],
    "prove": ["prove good.yaml --json --faults", "prove unsafe.yaml --json"],
    "diff": ["diff good.yaml heidehoek.yaml --json", "diff heidehoek.yaml good.yaml --json"],
    "check": ["check wrong.yaml doubtful.yaml -j 1 --format json"],
    "sarif": ["check wrong.yaml doubtful.yaml -j 1 --format sarif"],
}

# The keys of these objects are names from the station.
NAMED_BY_THE_STATION = {"points", "flank", "converters", "routes_stuck"}
# The values of these keys are words that a program compares with.
KEYWORD_KEYS = {
    "format",
    "verdict",
    "fault",
    "subject",
    "action",
    "purpose",
    "provenance",
    "level",
    "version",
}
JSON_TYPES = {
    dict: "an object",
    list: "a list",
    str: "text",
    bool: "a truth",
    int: "a number",
    float: "a number",
}


def run(command):
    return CliRunner().invoke(main, shlex.split(command), prog_name="stelknop", catch_exceptions=False)


@contextmanager
def workshop():
    """Works in a folder that has the frozen stations, some variants of the terminus, and scenarios for it."""
    good = STATIONS["terminus"].read_text(encoding="utf-8")
    files = {
        "good.yaml": good,
        "doubtful.yaml": good.replace("km: 15.200", "km: 15.200, lock: key"),
        "wrong.yaml": good.replace("kind: home", "kind: hoem"),
        "unsafe.yaml": good + "frame: {locking: [{route: A-J2}]}\n",
        "done.txt": "turn A-J1 to 90\nquit\nnonsense\n",
        "refused.txt": "turn A-J2 to 90\n",
        "harmful.txt": "throw 1 reverse\nturn A-J2 to 90\nexpect arm A clear\n",
    }
    with TemporaryDirectory() as folder, chdir(folder):
        for path in STATIONS.values():
            shutil.copy(path, folder)
        for name, text in files.items():
            Path(name).write_text(text, encoding="utf-8")
        yield


def flags():
    for name in main.list_commands(None):
        for parameter in main.get_command(None, name).params:
            for flag in (flag for flag in parameter.opts if flag.startswith("-")):
                yield f"{name} {flag} is {'a switch' if parameter.is_flag else 'an option with a value'}"
                if parameter.multiple:
                    yield f"{name} {flag} may be repeated"
                if isinstance(parameter.default, str):
                    yield f"{name} {flag} is {parameter.default} by default"
            for choice in getattr(parameter.type, "choices", ()):
                yield f"{name} {parameter.opts[-1]} takes {choice}"


def exit_codes():
    with workshop():
        for command in RUNS.splitlines():
            yield f"stelknop {command} exits {run(command).exit_code}"
        for path in sorted(Path("output").rglob("*")):
            if re.fullmatch(r"(good|index|live|design|diff)\.\w+", path.name):
                yield f"stelknop writes {path.as_posix()}"


def machine_output():
    with workshop():
        for name, commands in JSON_RUNS.items():
            for command in commands:
                yield from _shape(json.loads(run(command).stdout_bytes), f"{name}: $")
        junit = run("check wrong.yaml doubtful.yaml -j 1 --format junit").stdout_bytes
        yield from _xml_shape(ElementTree.fromstring(junit), "junit: ")
        github = run("check wrong.yaml --format github").stdout
        level, properties = re.match(r"::(\w+) (.*?)::", github).groups()
        yield from (f"github: {level} has {each}" for each in properties.split(","))
        yield "text: " + re.match(r"\S+ \w+ \w+:", run("check wrong.yaml").stdout)[0]


def _shape(value, path, key=""):
    if value is None:
        return
    yield f"{path} is {JSON_TYPES[type(value)]}"
    if key in KEYWORD_KEYS and value != "unknown" and not path.endswith("driver.version"):
        yield f"{path} can be {value}"
    if isinstance(value, list):
        for item in value:
            yield from _shape(item, f"{path}[]")
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from _shape(item, f"{path}.{'*' if key in NAMED_BY_THE_STATION else name}", name)


def _xml_shape(element, path):
    path = f"{path}/{element.tag}"
    yield path
    yield from (f"{path} has {attribute}" for attribute in element.attrib)
    for child in element:
        yield from _xml_shape(child, path)


def api():
    for name in stelknop.__all__:
        public = getattr(stelknop, name)
        if isinstance(public, type) and issubclass(public, Exception):
            bases = (base for base in public.__mro__ if base.__module__ == "builtins")
            yield from (f"{name} is a kind of {base.__name__}" for base in bases)
        if name not in ("Misuse", "Interlocking"):  # a caller never makes these
            yield from _signature(name, public)
    with workshop():
        station = stelknop.load("doubtful.yaml")
        [report] = stelknop.build("doubtful.yaml", sheets=["yard"])
        results = {
            "Interlocking": (station, "findings as_json as_text check prove simulate aiger live"),
            "Finding": (station.findings[0], "place severity rule message"),
            "Finding.place": (station.findings[0].place, "file line column"),
            "StationError": (stelknop.StationError(station.findings), "findings"),
            "Report": (report, "file station status ok findings folder"),
            "session": (station.simulate(), "run"),
            "reply": (station.simulate().run("show"), "ok status message changes"),
            "rule": (stelknop.explain("DP3")[0], "id title topic source parts as_text"),
            "difference": (stelknop.diff("good.yaml", "good.yaml"), "as_json as_text"),
        }
        for owner, (result, attributes) in results.items():
            for attribute in attributes.split():
                yield from _attribute(f"{owner}.{attribute}", getattr(result, attribute))
        for method in ("as_json", "as_text", "check", "prove", "aiger", "live"):
            yield from _attribute(f"Interlocking.{method}()", getattr(station, method)())
        statuses = [report, *stelknop.build("doubtful.yaml", sheets=["yard"])]
        statuses += stelknop.check(["good.yaml", "wrong.yaml"], jobs=1)
        yield from (f"Report.status can be {each.status}" for each in statuses)
    yield from (f"explain knows {rule.id}" for rule in stelknop.explain())


def _attribute(name, value):
    if callable(value):
        yield from _signature(name, value)
    else:
        kinds = (bool, int, str, bytes, tuple, list, dict, Path)
        yield from (f"{name} is a {kind.__name__}" for kind in kinds if isinstance(value, kind))


def _signature(name, function):
    yield f"{name} can be called"
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.VAR_POSITIONAL:
            yield f"{name} takes any number of arguments"
            continue
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name} takes {parameter.name} at position {position}"
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            yield f"{name} takes {parameter.name} by keyword"
        if parameter.default is parameter.empty:
            yield f"{name} requires {parameter.name}"
        else:
            yield f"{name} has {parameter.name}={parameter.default!r} by default"


def design(name):
    """Yields what a frozen station means: its routes, and the names that pins and scenarios use."""
    data = stelknop.load(STATIONS[name]).as_json()
    yield f"{name}: {_values(data, 'station code apparatus')}"
    for route in data["routes"] + data["shunt_routes"]:
        subject = f"{name}: route {route['name']}"
        yield f"{subject}: {_values(route, 'signal end points field throw held atb_code')}"
    for knob in data["frame"]["knobs"]:
        yield f"{name}: knob {_values(knob, 'field kind works')}"
    for venster in data["vensters"]:
        yield f"{name}: venster {_values(venster, 'name line current normal colour')}"
    if name in ("beekdal", "wolfskuil"):
        yield from (f"{name}: nok {_values(nok, 'id number purpose')}" for nok in data["nokken"])
        for route in data["routes"]:
            subject = f"{name}: route {route['name']}"
            yield from (f"{subject} conflicts with {other}" for other in route["conflicts"])
            yield from (f"{subject} has flank {point} {lie}" for point, lie in route["flank"].items())
    if atb := data.get("atb"):
        yield f"{name}: atb {_values(atb, 'build table automatic_signals')}"
        yield from (f"{name}: block {_values(block, 'name sections')}" for block in atb["blocks"])


def _values(record, keys):
    return " ".join(
        f"{key}={json.dumps(record[key], ensure_ascii=False, sort_keys=True)}" for key in keys.split()
    )


def designs():
    for name in STATIONS:
        yield from design(name)


TOPICS = {"flags": flags, "exit-codes": exit_codes, "output": machine_output, "api": api, "designs": designs}
