"""The live frame's apparatus, refusals and plays, in headless Chromium."""

import json
import random
import re

import pytest

import stelknop
from generate import text, varied
from live_pages import STATIONS, arm_is_clear, at_rest, control, knob, machine_of, press
from stelknop.publish.live.packing import packed
from stelknop.station.elements import Boundary
from stelknop.verify.logic.commands import Verb
from stelknop.verify.logic.conditions import indices
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.advice import explained
from stelknop.verify.simulator.exercise import exercise
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.script import Session

expect = pytest.importorskip("playwright.sync_api").expect


def status(page):
    return page.locator("#status")


def slid(page, field):
    return page.locator(f'.liniaal[data-field="{field}"]').evaluate("bar => Math.sign(bar.getCTM().e)")


def by_hand(page):
    """Takes over the neighbours and the trains."""
    page.locator("#trains input").evaluate_all("(boxes) => boxes.forEach((box) => box.click())")


def test_a_train_into_beekdal_with_everything_worked_by_hand(visit):
    page = visit(machine_of("beekdal"))
    by_hand(page)
    press(page, "Blokknop Ontbl. A", "Crank the inductor")
    expect(control(page, "Ontbl. A: blocked (white)")).to_be_visible()
    assert not page.locator(".train.present").count()
    press(page, "Send a train from A", "Work Blok in A")
    knob(page, 6).click()
    knob(page, 1).click(position={"x": 8, "y": 32})  # level with the shaft, on its left
    expect(knob(page, 1)).to_have_attribute("aria-valuetext", "A-D3 90°")
    assert (arm_is_clear(page, "A"), arm_is_clear(page, "Av"), slid(page, 1)) == (True, True, -1)
    press(page, "Train past signal A", "Head on along A-D3", "Run on along A-D3")
    press(page, "Turn 1 back", "Blokknop Tr. binnen v. A", "Crank the inductor")
    assert (arm_is_clear(page, "A"), slid(page, 1), at_rest(page)) == (False, 0, False)
    knob(page, 6).click()
    assert at_rest(page) and page.locator(".train.present").count() == 1


def test_the_keyboard_chooses_a_route_and_works_the_frame(visit):
    page = visit(machine_of("beekdal"))
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(knob(page, 1)).to_be_focused()
    control(page, "From signal").focus()
    page.keyboard.press("A")
    expect(control(page, "track 2 (D2): A-D2")).to_be_focused()
    page.keyboard.press("Enter")
    for label in ("Blokknop Ontbl. A", "Crank the inductor"):
        expect(page.locator(".pointed")).to_have_attribute("aria-label", label)
        page.keyboard.press("f")
        page.keyboard.press("Enter")
    by_hand(page)
    knob(page, 1).focus()
    for _ in range(4):
        page.keyboard.press("ArrowRight")
    expect(knob(page, 1)).to_have_attribute("aria-valuetext", "A-D2 45°")
    assert not arm_is_clear(page, "A")
    page.keyboard.press("End")
    expect(status(page)).to_contain_text("Signal A clear")


def test_a_refusal_gives_its_cause_first_and_then_the_nok_or_the_contact(visit):
    page = visit(machine_of("beekdal"), lang="nl")
    press(page, "Leg 1 om voor A-D3")
    expect(status(page).locator("b")).to_have_text("Geweigerd: Wissel 3 ligt niet om. Leg wissel 3 om.")
    expect(page.locator(".nok.stops")).to_have_attribute("data-nok", "A-D3:point:3")
    by_hand(page)
    press(page, "Leg 11 om voor D2-B", "Stroomlopen")
    expect(status(page)).to_have_text(
        re.compile(
            "^Geweigerd: Borgveld heeft niet ontblokt. .* Toelichting: .* omdat in stroomloop .* open is"
        )
    )
    blamed = page.locator("#circuits g.blamed").first
    expect(blamed).to_be_in_viewport()
    assert blamed.get_attribute("data-tag") in status(page).inner_text()


def test_a_blokknop_half_way_and_a_key(visit):
    page = visit(machine_of("beekdal"))
    control(page, "Key 5").click()
    control(page, "Hand point 5").click()
    expect(page.locator('.blade[data-lies="reverse"]')).to_have_count(1)
    control(page, "Key 5").click()
    expect(status(page)).to_contain_text("5 does not lie normal")
    control(page, "Press blokknoppen part way").click()
    control(page, "Press Ontbl. A to 7 mm").click()
    control(page, "Let go of Ontbl. A").click()
    expect(status(page)).to_contain_text("the pawl")
    expect(control(page, "Blokknop Ontbl. A")).to_have_class("plunger half")


def test_the_wires_of_a_coil_light_up_when_it_is_fed(visit):
    machine = machine_of("beekdal")
    coil = next(c for path in machine.paths for c in path.coils if c.part == "koppelstroommagneet 1")
    page = visit(machine)
    press(page, "Circuits")
    page.get_by_label("follow").uncheck()
    page.evaluate(
        """(id) => {
          const { sheets } = parts;
          const element = sheets.numbers.get(id);
          return sheets.open(sheets.sheets.findIndex(({ elements }) => elements.includes(element)));
        }""",
        coil.id,
    )
    lit = [
        page.locator(f'#circuits .live[data-tag="{tag}"]')
        for tag in (coil.id, machine.netlist.edges[coil.id].a)
    ]
    expect(page.locator(f'#circuits [data-tag="{coil.id}"]')).to_have_count(1)
    assert [each.count() for each in lit] == [0, 0]
    by_hand(page)
    press(page, "Blokknop Ontbl. A", "Crank the inductor", "Send a train from A", "Work Blok in A")
    press(page, "Turn 1 for A-D2")
    assert all(each.count() for each in lit)


MOVE_A_TRAIN = (
    *(Verb.TRAIN_ARRIVES, Verb.TRAIN_PASSES, Verb.TRAIN_ENTERS, Verb.TRAIN_ADVANCES, Verb.TRAIN_CLEARS),
    *(Verb.TURN, Verb.PULL),
)


def walks(machine, dice, lang):
    """Each starts somewhere along a route's run, and goes on with commands that are mostly possible."""
    commands = [c for c, events in machine.commands.items() if events[0].actor not in ("relay", "blades")]
    for run in dice.choices(list(exercise(machine)[0].values()), k=3):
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
                refusal = re.sub(
                    r" \(`.*?`\)", "", explained(machine, error).spoken(lang)
                )  # The page has no commands.
            harm = sorted(f"{says.spoken(lang)} ({prop.name})" for prop, says in machine.broken(sim.state))
            walk.append([str(command), refusal, sorted(indices(sim.state)), harm])
        yield walk


WALK = """commands => {
  const { machine, desk } = parts;
  machine.reset();
  return commands.map((command) => {
    const refusal = machine.give([[machine.model.commands.indexOf(command)]]);
    const cause = refusal && desk.causes.explain(refusal);
    const opening = cause ? `${cause.words} ${say("Toelichting", "In detail")}: ` : "";
    const words = refusal && opening + refusal.message;
    const bits = [...machine.state.keys()].filter((bit) => machine.state[bit]);
    return JSON.stringify([command, words ?? null, bits, machine.broken().sort()]);
  });
}"""


@pytest.mark.parametrize(
    ("station", "lang"),
    [
        ("beekdal A-D2:point:3", "nl"),
        ("heidehoek", "en"),
        ("veldzicht", "en"),
        ("veenweg", "en"),
        ("handels/dalhoven", "en"),
        ("handels/drieposten", "en"),
        ("middelstad", "nl"),
    ],
)
def test_the_page_steps_as_the_simulator_does_and_gives_the_same_causes(visit, station, lang):
    machine, refusals = machine_of(*station.split()), set()
    page = visit(machine, lang=lang)
    for walk in walks(machine, random.Random(6), lang):
        for on_the_page, step in zip(page.evaluate(WALK, [step[0] for step in walk]), walk, strict=True):
            assert json.loads(on_the_page) == step
        refusals |= {step[1] for step in walk}
    assert None in refusals and any(re.search("Toelichting|In detail", words or "") for words in refusals)


def test_the_page_unpacks_what_was_packed(visit):
    odd = [True, None, "é"]
    rows = [{"n": 7 * n % 11 - 5, "bits": list(range(n % 4)), "pair": [n, odd[n % 3]]} for n in range(99)]
    data = {"rows": rows, "ragged": [{"a": n} if n else {} for n in range(99)], "empty": [[]] * 99}
    assert visit(machine_of("driesprong")).evaluate("(text) => unpacked(text)", packed(data)) == data


def clears_an_arm_on_the_way(page):
    """Takes every step of the chosen play."""
    return control(page, "Next step").evaluate(
        """(next) => [...document.querySelectorAll("#steps li")]
          .map(() => (next.click(), Boolean(document.querySelector(".arm.clear"))))
          .includes(true)"""
    )


@pytest.mark.parametrize("name", ["beekdal", "handels/drieposten"])
def test_a_route_plays_from_rest_to_rest_and_back(visit, name):
    page = visit(machine_of(name))
    page.locator("#tabs").get_by_label("Play").click()
    control(page, "What to play").select_option(index=2)
    assert clears_an_arm_on_the_way(page) and at_rest(page)
    control(page, "Step back").click()
    assert not at_rest(page)


def test_a_route_into_a_yard_plays_on_a_plan_with_a_clamp_a_single_slip_and_a_flyover(visit):
    wanted = ("clamped", "curve", "flyover", "boundary")
    written = next(w for w in map(text, map(varied, range(200))) if all(word in w for word in wanted))
    station = stelknop.loads(written)
    into_yard = next(name for name, route in station.design.routes.items() if isinstance(route.end, Boundary))
    page = visit(assemble(station.design, station.netlist))
    page.locator("#tabs").get_by_label("Play").click()
    title = page.locator("#steps option", has_text=into_yard).first.inner_text()
    control(page, "What to play").select_option(label=title)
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
    expect(status(page)).to_contain_text(f"{coil.id} is broken")
    control(page, "All to rest").click()
    knob(page, 6).click()
    expect(knob(page, 6)).to_have_attribute("aria-valuetext", "− reverse")


@pytest.mark.rule("AT1")
def test_the_cab_signal_follows_a_train_onto_the_open_line(visit):
    page = visit(machine_of("veenweg"))
    cab, first = page.locator("#cabs .row:visible"), page.locator('#yard [data-tag="light 1"]')
    expect(cab).to_contain_text("no train")
    by_hand(page)
    press(page, "Turn 2 for D1-1")
    expect(first).to_have_class("green")
    press(page, "Train past signal D1")
    expect(cab).to_contain_text("code 120")
    expect(cab.locator(".lit")).to_have_text("135")
    while "Refused" not in status(page).inner_text():
        press(page, "Head on along D1-1")
    press(page, "Train past signal 1", "Run on along D1-1")
    expect(cab.locator("h3")).to_have_text("Cab 1-3")
    expect(first).to_have_class("red")
    expect(page.locator(".train.present")).to_have_count(1)


def test_names_stay_text(visit):
    name = "Ĳssel & </script><!--<img src=x>"
    text = (STATIONS / "driesprong.yaml").read_text(encoding="utf-8")
    for old in ("station: Driesprong aansluiting", "to: Aalderen", "signal: A"):
        text = text.replace(old, f'{old.split()[0]} "{name}"')
    station = stelknop.loads(text)
    page = visit(assemble(station.design, station.netlist), f'pull "{name}"')
    assert page.title() == page.locator("h1").inner_text() == name
    expect(page.locator("#trains h3").filter(has_text=f"A: {name}")).to_have_count(1)
    assert name in page.locator(".plate").all_text_contents()
    control(page, "Next step").click()
    expect(status(page)).to_contain_text(f'pull "{name}"')
    press(page, "Circuits")
    expect(page.locator("#circuits .port")).to_contain_text(name)
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
