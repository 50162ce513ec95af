"""What the tests of the live frame share: machines, a browser, and a page's data."""

import base64
import json
import re
import shutil
import zlib
from contextlib import contextmanager
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import stelknop
from stelknop.publish.live.page import live_page
from stelknop.verify.machine.assemble import assemble

STATIONS = Path(__file__).parents[1] / "stations"
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
DESKTOP = {"width": 1440, "height": 900}
PHONE = {"width": 390, "height": 844}

_pages = {}


@cache
def machine_of(name, *without):
    station = stelknop.load(STATIONS / f"{name}.yaml")
    return assemble(station.design, station.netlist, without)


def data_of(page):
    packed = re.search(rb'<script type="application/json" id="data">(.*?)</script>', page, re.S)[1]
    return json.loads(zlib.decompress(base64.b64decode(json.loads(packed))), object_hook=_restored)


def _restored(value):
    match value:
        case {"$": "steps", "steps": steps}:
            return list(accumulate(steps))
        case {"$": "table", "columns": columns}:
            return list(map(list, zip(*columns, strict=True)))
        case {"$": "objects", "columns": columns}:
            return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        case {"$": "joined", "lengths": lengths, "items": items}:
            return [items[start:end] for start, end in pairwise(accumulate(lengths, initial=0))]
    return value


def page_of(machine, scenario="", lang="en"):
    """With None for a scenario, the page has the proof's counterexample."""
    key = id(machine), scenario, lang
    if key not in _pages:
        with TemporaryDirectory() as folder:
            file = Path(folder, "scenario.txt")
            file.write_text(scenario or "", encoding="utf-8")
            _pages[key] = machine, live_page(machine, None if scenario is None else file, lang)
    return _pages[key][1]


@contextmanager
def browser_tab():
    playwright = pytest.importorskip("playwright.sync_api")
    if CHROMIUM is None:
        pytest.skip("there is no Chromium on PATH")
    with playwright.sync_playwright() as driver:
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser.new_page(reduced_motion="reduce")
        browser.close()


@contextmanager
def visitor(tab, folder):
    """Gives a function that opens a machine's page, whose parts are then in the script variable `parts`.

    The test fails if a script does, or if the page asks for any other file.
    """
    troubles = []

    def failed(error):
        troubles.append(error)

    def asked(request):
        troubles.extend([] if request.is_navigation_request() else [request.url])

    def opened(machine, scenario="", lang="en", size=DESKTOP):
        (folder / "live.html").write_bytes(page_of(machine, scenario, lang))
        tab.set_viewport_size(size)
        tab.goto((folder / "live.html").as_uri())
        tab.evaluate("live.then((made) => void (window.parts = made))")
        return tab

    tab.on("pageerror", failed)
    tab.on("request", asked)
    yield opened
    tab.remove_listener("pageerror", failed)
    tab.remove_listener("request", asked)
    assert troubles == []


def control(page, label):
    return page.locator(f'[aria-label="{label}"]')


def knob(page, address):
    return page.locator(f'[role=slider][aria-label^="Knob {address}:"]')


def press(page, *labels):
    """Presses buttons without the mouse, which is quicker. After each, all happens that happens by itself."""
    script = """(labels) => labels.forEach((label) => {
      [...document.querySelectorAll("[aria-label]")].find((it) => it.ariaLabel === label).click();
      parts.conductor.tick();
    })"""
    page.evaluate(script, labels)


def at_rest(page):
    return page.evaluate("String(parts.machine.state) === String(parts.machine.rest)")


def arm_is_clear(page, name):
    return page.locator(f'#yard [data-tag="arm {name}"].clear').count() == 1
