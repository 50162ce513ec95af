"""The live frame's guide, its trains, and the posts and neighbours that answer by themselves."""

import re

import pytest

import stelknop
from generate import among_posts, generate, text
from live_pages import DESKTOP, PHONE, arm_is_clear, at_rest, control, knob, machine_of, press
from stelknop.verify.machine.assemble import assemble

expect = pytest.importorskip("playwright.sync_api").expect

SIZES = pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])

# Waits for the user's turn. A control is reachable if its middle and the middles of its edges are its own.
POINTED = """async () => {
  const stage = () => document.getElementById("guide").dataset.stage;
  for (let n = 0; n < 200 && stage() === "waiting"; n++) await new Promise((done) => setTimeout(done, 5));
  const element = document.querySelector(".pointed");
  if (!element) return { stage: stage() };
  const { x, y, width, height } = element.getBoundingClientRect();
  const spots = [[0.5, 0.5], [0.05, 0.5], [0.95, 0.5], [0.5, 0.05], [0.5, 0.95]];
  const at = (left, top) => document.elementFromPoint(left, top);
  const plan = document.getElementById("yard").getBoundingClientRect();
  return {
    stage: stage(),
    middle: [x + width / 2, y + height / 2],
    least: Math.min(width, height),
    reachable: spots.every(([a, b]) => element.contains(at(x + a * width, y + b * height))),
    planInView: plan.top >= 0 && plan.bottom <= innerHeight,
    words: document.querySelector("#guide b").textContent,
    status: document.getElementById("status").className,
    trains: document.querySelectorAll(".train.present").length,
  };
}"""

# The same without the mouse. Returns what the guide has said, and its stage at the end.
FOLLOW = """(most) => {
  const said = [];
  parts.conductor.tick();
  while (document.querySelector(".pointed") && said.length < most) {
    said.push(document.querySelector("#guide b").textContent);
    document.querySelector(".pointed").click();
    parts.conductor.tick();
  }
  return [said, document.getElementById("guide").dataset.stage];
}"""


def click_on_the_plan(page, selector):
    target = page.locator(f"#yard {selector}")
    target.evaluate("(it) => it.scrollIntoView({ block: 'center', inline: 'center' })")
    box = target.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def click_what_is_pointed_at(page, size):
    """Returns what the page showed before each click."""
    seen = []
    while (now := page.evaluate(POINTED))["stage"] == "pointing":
        assert (now["reachable"], now["planInView"], now["status"]) == (True, True, ""), now
        assert now["least"] >= (40 if size is PHONE else 24) and len(seen) < 80, now
        seen.append(now)
        page.mouse.click(*now["middle"])
    assert now["stage"] == "idle"
    return seen


def ask(page, *routes):
    page.evaluate("(names) => parts.bar.start(names.map((name) => parts.journeys.named.get(name)))", routes)


def follow(page, most=200):
    said, stage = page.evaluate(FOLLOW, most)
    assert stage == "idle" or len(said) == most, said
    return said


@SIZES
def test_a_train_goes_through_beekdal_by_clicking_what_is_pointed_at(visit, size):
    page = visit(machine_of("beekdal"), size=size)
    click_on_the_plan(page, '[data-tag="signal A"]')
    click_on_the_plan(page, '[data-route="D2-B"]')
    seen = click_what_is_pointed_at(page, size)
    crank = "Crank the inductor."
    assert [now["words"] for now in seen] == [
        *("Press blokknop “Ontbl. A”.", crank, "Turn knob 1 right to 90°."),
        *("Turn knob 1 back.", "Press blokknop “Tr. binnen v. A”.", crank),
        *("Turn knob 11 right to 90°.", "Turn knob 11 back.", "Press blokknop “Blok n. B”.", crank),
    ]
    assert [now["trains"] for now in seen[:7]] == [0, 0, 1, 1, 1, 1, 1]  # It waits at A, and then at D2.
    assert at_rest(page) and not page.locator(".train.present").count()
    expect(page.locator("#alarm")).to_be_empty()


@SIZES
def test_a_train_goes_through_middelstad_by_clicking_what_is_pointed_at_in_every_post(visit, size):
    page = visit(machine_of("middelstad"), size=size)
    control(page, "You work").select_option(label="all posts")
    click_on_the_plan(page, '[data-tag="signal A1-3"]')
    click_on_the_plan(page, '[data-route="D3-Bo"]')
    said = [now["words"] for now in click_what_is_pointed_at(page, size)]
    assert {words.split(":")[0] for words in said} == {"Post T", "Post I", "Post II"}
    assert "Post I: Turn knob I:1 right to 90°." in said
    assert said.count("Post II: Press blokknop “Blok n. Bo”.") == 1
    assert at_rest(page) and not page.locator(".train.present").count()
    expect(page.locator("#alarm")).to_be_empty()


@pytest.mark.parametrize("name", ["handels/dalhoven", "middelstad"])
def test_the_plan_and_every_knob_of_a_post_are_on_a_desktop_screen_together(visit, name):
    page = visit(machine_of(name))
    outside = """() => [...document.querySelectorAll("#yard svg, .field .dial, .plunger")]
      .filter((it) => it.checkVisibility())
      .map((it) => [it.getBoundingClientRect(), it.closest("#yard, #post").getBoundingClientRect()])
      .filter(([box, port]) => box.left < port.left || box.right > port.right || box.bottom > port.bottom)
      .length"""
    for post in machine_of(name).design.frames:
        page.locator("#tabs").get_by_label(f"Post {post}", exact=True).click()
        assert page.evaluate(outside) == 0
    assert page.evaluate("document.documentElement.scrollHeight") == DESKTOP["height"]
    assert not page.locator("#circuits svg").count()


def test_on_a_phone_every_control_takes_a_finger_and_the_page_does_not_scroll(visit):
    page = visit(machine_of("middelstad"), lang="nl", size=PHONE)
    too_small = """() => [...document.querySelectorAll("button, select, summary, label, [role=slider]")]
      .filter((it) => it.checkVisibility() && Math.min(it.offsetWidth, it.offsetHeight) < 40)
      .map((it) => it.outerHTML)"""
    whole = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
    for tab in page.locator("#tabs button").all():
        tab.evaluate("(it) => it.click()")
        assert (page.evaluate(too_small), page.evaluate(whole)) == ([], list(PHONE.values()))


def test_a_click_on_a_point_shows_its_knob_in_its_post_and_the_key_f_goes_there(visit):
    page = visit(machine_of("middelstad"), size=PHONE)
    click_on_the_plan(page, '[data-tag="point 27B"]')
    found = page.locator('[role=slider][aria-label$="point 27A/B"]')
    expect(found).to_be_in_viewport(ratio=1)
    assert at_rest(page)
    page.keyboard.press("f")
    expect(found).to_be_focused()


@pytest.mark.parametrize("post", ["T", "II"])
def test_one_works_any_post_and_the_others_answer(visit, post):
    page = visit(machine_of("middelstad"))
    control(page, "You work").select_option(label=f"post {post}")
    ask(page, "A1-3-D3", "D3-Bo")
    assert set(re.findall(r"knob (\w+):", " ".join(follow(page)))) == {post}
    assert at_rest(page)


def test_an_order_given_by_hand_is_carried_out_and_one_that_is_not_wanted_is_withdrawn(visit):
    page = visit(machine_of("middelstad"))
    [order] = (c for c in machine_of("middelstad").design.instrument.consents_for("A1-3-D3") if c.is_order)
    address = machine_of("middelstad").design.knob_of("A1-3-D3", "T").address
    press(page, f"Turn {address} for A1-3-D3")
    assert follow(page, 2) == [f"Press blokknop “{order.sending}”.", "Crank the inductor."]
    assert page.evaluate("[...parts.traffic.standing].map(({ name }) => name)") == ["A1-3-D3"]
    press(page, "All to rest")
    ask(page, "C2-Aa")  # Post I gives its consent, and T does not use it.
    follow(page, 0)
    consent = page.locator('.post[aria-label="Post I"] .route-field [role=slider]:not([aria-valuetext="0°"])')
    expect(consent).to_have_count(1)
    press(page, "Stop pointing", "Blokknop Toest. C1/C2/C4 van I")
    page.locator('.post[aria-label="Post T"] .inductor').click()
    expect(consent).to_have_count(0)


def test_a_neighbour_answers_a_refused_knob_unless_he_is_taken_over(visit):
    page = visit(machine_of("beekdal"))
    press(page, "Turn 11 for D2-B")
    expect(page.locator("#status b")).to_contain_text("Borgveld has not given a release")
    expect(page.locator(".pointed")).to_have_attribute("aria-label", "Turn 11 for D2-B")
    press(page, "All to rest", "Trains")
    control(page, "B: Borgveld").get_by_label("take over").check()
    ask(page, "D2-B")
    expect(page.locator(".pointed")).to_have_attribute("aria-label", "Work Ontbl. in B")


def test_the_guide_starts_from_whatever_state_the_frame_is_in(visit):
    page = visit(machine_of("beekdal"))
    knob(page, 6).click()
    knob(page, 1).press("ArrowLeft")
    control(page, "Key 5").evaluate("(it) => it.click()")
    ask(page, "A-D2")
    said = follow(page, 1)
    knob(page, 5).click()  # This is not what was pointed at, and it lays a point against the route.
    said += follow(page)
    assert "Throw point 3 (field\xa06) normal, with the voetcontact down." in said
    assert said.count("Turn knob 1 back.") == 2 and not any("seal" in words for words in said)
    assert page.evaluate("[...parts.traffic.standing].map(({ name }) => name)") == ["A-D2"]


def test_a_single_line_that_we_have_been_given_is_used_before_a_train_can_come_from_it(visit):
    page = visit(machine_of("heidehoek"))
    press(page, "Work Enkelspoor in B")
    ask(page, "B-C1")
    said = follow(page)
    assert said.index("Press blokknop “Blok n. B”.") < said.index("Press blokknop “Enkelspoor B”.")


def test_a_train_stands_at_danger_goes_on_when_its_signal_clears_and_keeps_another_off_its_track(visit):
    page = visit(machine_of("beekdal"))
    ask(page, "A-D2")
    follow(page)
    assert page.locator(".train.present").count() == 1 and not arm_is_clear(page, "D2")
    ask(page, "A-D2")
    expect(page.locator("#guide b")).to_contain_text("A train still stands on track 2")
    press(page, "Stop pointing", "Work Ontbl. in B", "Turn 11 for D2-B")
    expect(page.locator("#news")).to_have_text("Borgveld receives the train.")
    assert not page.locator(".train.present").count()


def test_a_train_glides_along_the_plan_at_the_normal_pace(visit):
    page = visit(machine_of("beekdal"))
    press(page, "Blokknop Ontbl. A", "Crank the inductor")
    page.evaluate("parts.desk.pace = 1")
    press(page, "Turn 1 for A-D2")
    places = """async () => {
      const seen = new Set();
      for (let n = 0; n < 400 && seen.size < 8; n++) {
        await new Promise((done) => setTimeout(done, 25));
        seen.add(parseFloat(getComputedStyle(document.querySelector(".train.present")).strokeDashoffset));
      }
      return [...seen];
    }"""
    onward = page.evaluate(places)[1:]  # The first is that of the train before the signal.
    assert len(onward) == 7 and onward == sorted(onward, reverse=True)


@pytest.mark.parametrize("name", ["handels/drieposten", "veenweg"])
def test_duty_offers_one_train_after_another(visit, name):
    page = visit(machine_of(name))
    press(page, "Duty")
    titles = []
    while not titles or not titles[-1].startswith("Train 3 "):
        assert follow(page, 2) and len(titles) < 40
        titles.append(page.evaluate("document.querySelector('.wish').textContent").split(" · ")[0])
    assert [title.split()[1] for title in dict.fromkeys(titles)] == ["1", "2", "3"]
    expect(page.locator("#alarm")).to_be_empty()


def test_routes_of_a_generated_station_with_posts_are_guided(visit):
    station = stelknop.loads(text(among_posts(generate(3, rows=2, columns=2), 3)))
    assert len(station.design.frames) > 1
    page = visit(assemble(station.design, station.netlist))
    for route in list(station.design.routes)[::3]:
        press(page, "All to rest")
        ask(page, route)
        follow(page)
        assert not page.locator(".arm.clear, #alarm p, .route:not(.idle)").count(), route
