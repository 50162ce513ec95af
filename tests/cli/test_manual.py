"""The examples in the manual."""

import doctest
import re
import shutil
from pathlib import Path

import pytest
import yaml

import stelknop
from manual_steps import Look, Run, Save, steps
from stelknop.circuits import wire
from stelknop.publish import contents
from stelknop.publish.job import Chapter
from stelknop.verify.judge import properties
from stelknop.verify.machine import assemble
from stelknop.verify.simulator.parsing import HELP
from stelknop_cli.commands import COMMANDS
from stelknop_cli.main import main

ROOT = Path(__file__).parents[2]
PAGES = {path.stem: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def page(name):
    return PAGES[name].read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.S)


STATIONS = [text for name in ("format", "ci") for text in blocks(name, "yaml") if text.startswith("format:")]


@pytest.mark.parametrize("text", STATIONS, ids=range(len(STATIONS)))
def test_stations_are_proved_without_a_warning(text):
    assert [str(finding) for finding in stelknop.loads(text).check() if finding.severity != "note"] == []


def parts(schema):
    if isinstance(schema, dict | list):
        yield from [schema] if isinstance(schema, dict) else []
        for part in schema.values() if isinstance(schema, dict) else schema:
            yield from parts(part)


def test_the_annotated_file_has_every_key_and_keyword():
    schemas = list(parts(stelknop.schema()))
    keys = {f"{key}:" for schema in schemas for key in schema.get("properties", ())}
    choices = [schema["enum"] for schema in schemas if "enum" in schema and "yes" not in schema["enum"]]
    words = keys | {str(word) for choice in choices for word in choice}
    assert sorted(word for word in words if not re.search(rf"\b{word}(?!\w)", STATIONS[0])) == []


def test_every_option_is_described():
    for name in COMMANDS:
        flags = [flag for option in main.get_command(None, name).params for flag in option.opts]
        assert f"stelknop {name}" in page("commands")
        assert [flag for flag in flags if flag.startswith("--") and flag not in page("commands")] == []


@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "console")])
def test_commands_print_what_is_shown(run, name):
    """A command must fail if the page shows an error or a refusal, and succeed if it does not."""
    if re.search(r"\$ stelknop (diff|live|design|simulate) stations/", page(name)):
        shutil.copytree(ROOT / "stations", "stations")
    for step in steps(PAGES[name]):
        match step:
            case Save():
                step.write()
            case Look():
                assert step.station.exists()
            case Run():
                result = run(*step.arguments)
                fails = any(re.search("error [A-Z]|: unsafe|refused:", line) for line in step.shown)
                assert result.exit_code == fails, result.output
                assert [line for line in step.shown if line not in result.output.replace("\\", "/")] == []


def test_the_dutch_tutorial_takes_the_same_steps_as_the_english_one():
    def without_language(step):
        match step:
            case Save():
                return step.file, step.append, re.sub(" *#.*", "", step.text)
            case Look():
                return step.station
            case Run():
                return re.sub(r" --lang \w+", "", " ".join(step.arguments))

    english, dutch = (list(map(without_language, steps(PAGES[name]))) for name in ("tutorial", "tutorial.nl"))
    assert english and dutch == english


def test_the_readme_lists_every_page():
    pages = [path.name for name, path in PAGES.items() if name != "README"]
    assert [name for name in pages if f"(docs/{name})" not in page("README")] == []


def test_the_added_circuit_is_proved_and_the_added_sheet_drawn(run, monkeypatch):
    added = {}
    exec("\n".join(blocks("architecture", "python")), added)
    monkeypatch.setattr(wire, "STANDARD_CIRCUITS", (*wire.STANDARD_CIRCUITS, added["busy"]))
    monkeypatch.setattr(assemble, "LEMMAS", (*assemble.LEMMAS, added["busy_lemmas"]))
    chapter = Chapter("relays", "Relais", "Relays", added["relays"])
    monkeypatch.setattr("stelknop.publish.files.CHAPTERS", (*contents.CHAPTERS, chapter))
    assert run("build", "good.yaml").exit_code == 0
    assert "Bezetrelais" in Path("output/good/relays.html").read_text(encoding="utf-8")
    assert any(
        "Bezetmelding" in path.read_text(encoding="utf-8")
        for path in Path("output/good").glob("*circuits.svg")
    )


def test_the_lists_of_commands_and_properties_are_in_step():
    assert HELP.rsplit("\n", 1)[0] in page("scenarios")
    for requirement in properties.ALL:
        assert f"| `{requirement.name}` | {requirement.words.en} |" in page("proof") + page("atb")


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\((?!http)([^)# ]*)#?([^) ]*)[^)]*\)", page(name)):
        path = PAGES[name].parent / target if target else PAGES[name]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_the_python_examples(run):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("api", "pycon")), {}, "api.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, attempted > 0) == (0, True)
    assert [name for name in stelknop.__all__ if f"`{name}" not in page("api")] == []


def test_the_hook_and_the_workflow_run_commands_that_work(run):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    *_, config, workflow = map(yaml.safe_load, blocks("ci", "yaml"))
    (used,) = config["repos"][0]["hooks"]
    assert used["id"] == hook["id"] and re.search(hook["files"], "stations/x.yaml")
    steps = [step.get("run", "") for step in workflow["jobs"]["stations"]["steps"]]
    commands = [step.split() for step in steps if step.startswith("stelknop")]
    run("new", "stations/x.yaml", "--kind", "terminus")
    for _, *arguments in [[*hook["entry"].split(), *used["args"], "stations/x.yaml"], *commands]:
        assert run(*arguments).exit_code == 0
    assert Path("output/x/x.pdf").exists()
