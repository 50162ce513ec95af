"""The live frame in headless Chromium."""

import json
import random
import re
import shutil
from functools import cache
from pathlib import Path

import pytest

import stelknop
from generate import text, varied
from stelknop.publish.live.page import live_page
from stelknop.station.elements import Boundary
from stelknop.verify.logic.commands import Verb
from stelknop.verify.logic.conditions import indices
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.exercise import exercise
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.script import Session

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

STATIONS = Path(__file__).parents[2] / "stations"
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no Chromium on PATH")


@cache
def machine_of(name, *without):
    station = stelknop.load(STATIONS / f"{name}.yaml")
    return assemble(station.design, station.netlist, without)


@pytest.fixture(scope="module")
def tab():
    with playwright.sync_playwright() as driver:
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser.new_page(viewport={"width": 1500, "height": 1200}, reduced_motion="reduce")
        browser.close()


@pytest.fixture(scope="module")
def made():
    return {}


@pytest.fixture
def visit(tab, made, tmp_path):
    """Opens a machine's page. The test fails if a script does, or if the page asks for any other file."""
    troubles = []

    def failed(error):
        troubles.append(error)

    def asked(request):
        troubles.extend([] if request.is_navigation_request() else [request.url])

    def opened(machine, scenario=""):
        if (id(machine), scenario) not in made:
            file = tmp_path / "scenario.txt"
            file.write_text(scenario or "", encoding="utf-8")
            made[id(machine), scenario] = (
                machine,
                live_page(machine, None if scenario is None else file, "en"),
            )
        (tmp_path / "live.html").write_bytes(made[id(machine), scenario][1])
        tab.goto((tmp_path / "live.html").as_uri())
        return tab

    tab.on("pageerror", failed)
    tab.on("request", asked)
    yield opened
    tab.remove_listener("pageerror", failed)
    tab.remove_listener("request", asked)
    assert troubles == []


def control(page, label):
    return page.locator(f'[aria-label="{label}"]')


def knob(page, field):
    return page.locator(f'[role=slider][aria-label^="Knob {field}:"]')


def arm_is_clear(page, name):
    return page.locator(f'#yard [data-tag="arm {name}"].clear').count() == 1


def at_rest(page):
    return page.evaluate("String(machine.state) === String(machine.rest)")


def slid(page, field):
    return page.locator(f'.liniaal[data-field="{field}"]').evaluate("bar => Math.sign(bar.getCTM().e)")


def accept_a_train(page, press):
    for label in ("Blokknop Ontbl. A", "Crank the inductor", "Send a train from A", "Work Blok in A"):
        press(control(page, label))
    expect(control(page, "Ontbl. A: blocked (white)")).to_be_visible()
    expect(page.locator(".train.present")).to_have_count(1)


def test_a_train_through_beekdal_by_clicks(visit):
    page = visit(machine_of("beekdal"))
    accept_a_train(page, lambda button: button.click())
    knob(page, 6).click()
    knob(page, 1).click(position={"x": 8, "y": 41})  # level with the shaft, on its left
    expect(knob(page, 1)).to_have_attribute("aria-valuetext", "A-D3 90°")
    assert (arm_is_clear(page, "A"), arm_is_clear(page, "Av"), slid(page, 1)) == (True, True, -1)
    for label in ("Train past signal A", "Turn 1 back", "Blokknop Tr. binnen v. A", "Crank the inductor"):
        control(page, label).click()
    assert (arm_is_clear(page, "A"), slid(page, 1)) == (False, 0)
    page.locator('#yard [data-tag="point 7"]').click()
    for label in ("Work Ontbl. in B", "Turn for D3-B"):
        control(page, label).click()
    assert arm_is_clear(page, "D3")
    page.locator('#yard [data-tag="signal D3"]').click()
    for label in ("Turn 11 back", "Blokknop Blok n. B", "Crank the inductor", "Train arrives at B"):
        control(page, label).click()
    knob(page, 6).click()
    assert not at_rest(page)
    knob(page, 7).click()
    assert at_rest(page)
    expect(page.locator("#alarm")).to_be_empty()


def test_a_train_into_beekdal_by_keys(visit):
    page = visit(machine_of("beekdal"))

    def press(target, *keys):
        """Gets there with the tab key alone."""
        element = target.element_handle()
        for _ in range(100):
            side = element.evaluate("it => document.activeElement.compareDocumentPosition(it)")
            if not side:
                break
            page.keyboard.press("Tab" if side & 4 else "Shift+Tab")
        expect(target).to_be_focused()
        for key in keys or ["Enter"]:
            page.keyboard.press(key)

    accept_a_train(page, press)
    press(knob(page, 1), *["ArrowRight"] * 4)
    expect(knob(page, 1)).to_have_attribute("aria-valuetext", "A-D2 45°")
    assert not arm_is_clear(page, "A")
    press(knob(page, 1), "End")
    expect(page.get_by_role("status")).to_contain_text("Signal A clear")
    press(page.get_by_label("step by step"), "Space")
    press(control(page, "Train past signal A"))
    press(control(page, "Head on along A-D2"))
    expect(page.locator(".train.present")).to_have_count(1)
    press(control(page, "Run on along A-D2"))
    press(knob(page, 1), "0")
    press(control(page, "Blokknop Tr. binnen v. A"))
    press(control(page, "Crank the inductor"))
    assert at_rest(page)


def test_a_refusal_names_the_nok_or_the_contact(visit):
    page = visit(machine_of("beekdal"))
    control(page, "Turn for A-D3").click()
    expect(page.get_by_role("status")).to_contain_text(
        re.compile("Refused: nok A-D3:point:3 .* 3 is not laid reverse")
    )
    expect(page.locator(".nok.stops")).to_have_attribute("data-nok", "A-D3:point:3")
    expect(knob(page, 1)).to_have_attribute("aria-valuetext", "0°")
    control(page, "Turn for D2-B").click()  # Borgveld has given no release
    expect(page.get_by_role("status")).to_contain_text(
        re.compile("meets koppelstroommagneet 11, because .* is open")
    )
    blamed = page.locator("#circuits g.blamed").first
    expect(blamed).to_be_in_viewport()
    assert blamed.get_attribute("data-tag") in page.get_by_role("status").inner_text()


def test_a_blokknop_half_way_and_a_key(visit):
    page = visit(machine_of("beekdal"))
    control(page, "Key 5").click()
    control(page, "Hand point 5").click()
    expect(page.locator('.blade[data-lies="reverse"]')).to_have_count(1)
    control(page, "Key 5").click()
    expect(page.get_by_role("status")).to_contain_text("5 does not lie normal")
    control(page, "Press Ontbl. A to 7 mm").click()
    control(page, "Let go of Ontbl. A").click()
    expect(page.get_by_role("status")).to_contain_text("the pawl")
    expect(control(page, "Blokknop Ontbl. A")).to_have_class("plunger half")


def test_the_wires_of_a_coil_light_up_when_it_is_fed(visit):
    machine = machine_of("beekdal")
    coil = next(c for path in machine.paths for c in path.coils if c.part == "koppelstroommagneet 1")
    page = visit(machine)
    page.evaluate(
        "id => sheets.open(data.circuits.sheets.findIndex(s => s.elements.includes(sheets.numbers.get(id))))",
        coil.id,
    )
    page.get_by_label("follow").uncheck()
    lit = [
        page.locator(f'#circuits .live[data-tag="{tag}"]')
        for tag in (coil.id, machine.netlist.edges[coil.id].a)
    ]
    expect(page.locator(f'#circuits [data-tag="{coil.id}"]')).to_have_count(1)
    assert [each.count() for each in lit] == [0, 0]
    accept_a_train(page, lambda button: button.click())
    control(page, "Turn for A-D2").click()
    assert all(each.count() for each in lit)


MOVE_A_TRAIN = (
    *(Verb.TRAIN_ARRIVES, Verb.TRAIN_PASSES, Verb.TRAIN_ENTERS, Verb.TRAIN_ADVANCES, Verb.TRAIN_CLEARS),
    *(Verb.TURN, Verb.PULL),
)


def walks(machine, dice):
    """Each starts somewhere along a route's run, and goes on with commands that are mostly possible."""
    commands = [c for c, events in machine.commands.items() if events[0].actor not in ("relay", "blades")]
    for run in dice.choices(list(exercise(machine)[0].values()), k=8):
        session = Session(machine)
        session.sim.log.clear()
        for command, *_ in run[: dice.randrange(len(run))]:
            actions.perform(session.sim, command)
        given = [event.command for event in session.sim.log if event.command.verb is not Verb.MOVE]
        sim, walk = Session(machine).sim, []
        for n in range(len(given) + 40):
            possible = [command for command in commands if sim.can(command)]
            trains = [command for command in possible if command.verb in MOVE_A_TRAIN]
            command = (
                given[n]
                if n < len(given)
                else dice.choice(dice.choice([commands, possible, trains or possible]))
            )
            try:
                refusal = sim.do(command)
            except Refused as error:
                refusal = str(error)
            harm = sorted(f"{says.en} ({prop.name})" for prop, says in machine.broken(sim.state))
            walk.append([str(command), refusal, sorted(indices(sim.state)), harm])
        yield walk


WALK = """commands => {
  machine.reset();
  return commands.map((command) => {
    const refusal = desk.give([[machine.model.commands.indexOf(command)]]);
    const bits = [...machine.state.keys()].filter((bit) => machine.state[bit]);
    return JSON.stringify([command, refusal?.message ?? null, bits, machine.broken().sort()]);
  });
}"""


@pytest.mark.parametrize(
    "station",
    [
        ("beekdal",),
        ("beekdal", "A-D2:point:3"),
        ("heidehoek",),
        ("driesprong",),
        ("veldzicht",),
        ("veenweg",),
        ("handels/dalhoven",),
    ],
    ids=" ".join,
)
def test_the_page_steps_as_the_simulator_does(visit, station):
    machine, refusals = machine_of(*station), set()
    page = visit(machine)
    for walk in walks(machine, random.Random(6)):
        assert list(map(json.loads, page.evaluate(WALK, [step[0] for step in walk]))) == walk
        refusals |= {step[1] for step in walk}
    assert None in refusals and any("nok" in refusal for refusal in refusals if refusal)


def clears_an_arm_on_the_way(page):
    """Takes every step of the chosen play."""
    cleared = False
    for _ in range(page.locator("#steps li").count()):
        control(page, "Next step").click()
        cleared |= page.locator(".arm.clear").count() > 0
    return cleared


@pytest.mark.parametrize("name", ["beekdal", "driesprong"])
def test_a_route_plays_from_rest_to_rest_and_back(visit, name):
    page = visit(machine_of(name))
    control(page, "Play").select_option(index=2)
    assert clears_an_arm_on_the_way(page) and at_rest(page)
    control(page, "Step back").click()
    assert not at_rest(page)


def test_a_route_into_a_yard_plays_on_a_plan_with_a_clamp_a_single_slip_and_a_flyover(visit):
    wanted = ("clamped", "curve", "flyover", "boundary")
    written = next(w for w in map(text, map(varied, range(200))) if all(word in w for word in wanted))
    station = stelknop.loads(written)
    into_yard = next(name for name, route in station.design.routes.items() if isinstance(route.end, Boundary))
    page = visit(assemble(station.design, station.netlist))
    control(page, "Play").select_option(label=page.locator("option", has_text=into_yard).first.inner_text())
    assert clears_an_arm_on_the_way(page) and at_rest(page)


def test_a_counterexample_plays_by_itself_and_is_announced(visit):
    page = visit(machine_of("beekdal", "A-D2:point:3"), None)
    expect(page.get_by_role("alert")).to_be_empty()
    control(page, "Play all").click()
    expect(page.locator("#alarm")).to_contain_text(re.compile(r"Unsafe: .*\(.+\)"), timeout=30_000)
    control(page, "All to rest").click()
    expect(page.locator("#alarm")).to_be_empty()


def test_a_fault_stays_when_its_scenario_has_been_played(visit):
    machine = machine_of("beekdal")
    coil = next(c for path in machine.paths for c in path.coils if c.part == "wisselknopspermagneet 3")
    page = visit(machine, f'break "{coil.id}"')
    control(page, "Next step").click()
    knob(page, 6).click()
    expect(page.get_by_role("status")).to_contain_text(f"{coil.id} is broken")
    control(page, "All to rest").click()
    knob(page, 6).click()
    expect(knob(page, 6)).to_have_attribute("aria-valuetext", "− reverse")


@pytest.mark.rule("AT1")
def test_the_cab_signal_follows_a_train_onto_the_open_line(visit):
    page = visit(machine_of("veenweg"))
    cab, first = page.locator("#cabs .row:visible"), page.locator('#yard [data-tag="light 1"]')
    expect(cab).to_contain_text("no train")
    page.get_by_role("button", name="D1-1").click()
    expect(first).to_have_class("green")
    control(page, "Train past signal D1").click()
    expect(cab).to_contain_text("code 120")
    expect(cab.locator(".lit")).to_have_text("135")
    while control(page, "Head on along D1-1").is_visible() and "Refused" not in page.inner_text("#status"):
        control(page, "Head on along D1-1").click()
    control(page, "Train past signal 1").click()
    control(page, "Run on along D1-1").click()
    expect(cab.locator("h3")).to_have_text("Cab 1-3")
    expect(first).to_have_class("red")
    expect(page.locator(".train.present")).to_have_count(1)


@pytest.mark.parametrize("name", ["Mariënberg <Oost> & Ĳsselbrug", "</script><!--<img src=x>"])
def test_names_stay_text(visit, name):
    text = (STATIONS / "driesprong.yaml").read_text(encoding="utf-8")
    for old in ("station: Driesprong aansluiting", "to: Aalderen", "signal: A"):
        text = text.replace(old, f'{old.split()[0]} "{name}"')
    station = stelknop.loads(text)
    page = visit(assemble(station.design, station.netlist), f'pull "{name}"')
    assert page.title() == page.locator("h1").inner_text() == name
    expect(page.locator("#trains h3").filter(has_text=f"A: {name}")).to_have_count(1)
    assert name in page.locator(".plate").all_text_contents()
    control(page, "Next step").click()
    expect(page.get_by_role("status")).to_contain_text(f'pull "{name}"')
    expect(page.locator("#circuits .port")).to_contain_text(name)
    assert (page.locator("script").count(), page.locator("img, oost").count()) == (2, 0)
