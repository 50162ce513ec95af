"""A refusal names its cause as a signalman would, and says what to do next."""

import random
import re

import pytest

from bench.scenarios import accepted, play
from bench.stations import EXAMPLES, example
from stelknop.verify.logic.events import Actor
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.advice import explained, wording
from stelknop.verify.simulator.causes import find_cause
from stelknop.verify.simulator.exercise import exercise
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator


def first_sentences(of, script, line, lang="en"):
    session = play(of.simulate(lang=lang), script)
    reply = session.run(line)
    assert reply.status == "refused"
    return re.split("In detail: |Toelichting: ", reply.message)[0]


def test_a_starter_without_a_release_names_the_neighbour_and_keeps_the_contacts_as_detail():
    message = example("beekdal").simulate().run("turn D2-B to 90").message
    assert message.startswith("Borgveld has not given a release. Wait for Borgveld to work Ontbl. in B")
    assert message.endswith("R4_n._B is open") and "meets koppelstroommagneet" in message
    assert first_sentences(example("beekdal"), "", "turn D2-B to 90", "nl").startswith(
        "Borgveld heeft niet ontblokt."
    )


@pytest.mark.parametrize(
    ("name", "script", "line", "cause", "advice"),
    [
        ("beekdal", "", "turn A-D3 to 90", "Point 3 does not lie reverse", "throw 3 reverse"),
        ("beekdal", "turn A-D2 to 10", "throw 3 reverse", "Route A-D2 is still set", "turn A-D2 to 0"),
        ("beekdal", "turn A-D2 to 10", "turn A-D3 to 10", "Route A-D2 is still set", "turn A-D2 to 0"),
        ("beekdal", "", "send train from A", "Blokknop Ontbl. A has not been worked", 'work "Ontbl. A"'),
        (
            "beekdal",
            accepted("A") + "turn A-D2 to 90\ntrain passes A",
            "turn A-D2 to 0",
            "No train is far enough along A-D2",
            "train advances A-D2",
        ),
        (
            "middelstad",
            "lay C1-Aa",
            "turn C1-Aa to 90",
            "Post I has not given its consent",
            "turn I:C1-Aa to 45",
        ),
    ],
)
def test_causes_worked_out_by_hand(name, script, line, cause, advice):
    said = first_sentences(example(name), script, line)
    assert said.startswith(f"{cause}.") and f"(`{advice}`)" in said


def test_a_signal_cleared_before_its_train_was_accepted_is_not_answered_with_a_works_train():
    said = first_sentences(example("heidehoek"), "turn A-D1 to 90", "run train A")
    assert "works train" not in said and "(`press noodknop 1`)" in said


@pytest.mark.parametrize(
    ("name", "route"), [("beekdal", "D3-B"), ("middelstad", "C1-Aa"), ("middelstad", "E-C1")]
)
def test_following_the_advice_clears_the_signal(name, route):
    session = example(name).simulate()
    for _ in range(20):
        reply = session.run(f"turn {route} to 90")
        if reply.ok:
            break
        play(session, re.search(r"\(`(.*?)`\)", reply.message)[1])
    play(session, f"expect arm {session.sim.machine.design.arm_of[route].name} clear")


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_refusal_on_a_random_walk_has_a_cause_that_can_be_worked_or_waited_for(name):
    session, dice = example(name).simulate(), random.Random(name)
    sim = session.sim
    machine = sim.machine
    anything = [e.command for e in machine.events if e.actor.is_proved and not e.actor.moves_by_itself]
    runs, _ = exercise(machine, watch=False)
    plan = [step.command for run in dice.sample(list(runs.values()), min(3, len(runs))) for step in run]
    explained_ones = 0
    for planned in plan:
        for command in (dice.choice(anything), planned):
            try:
                actions.perform(sim, command)
            except Refused as refusal:
                if refusal.event is None:  # There is nothing to do, since it is done already.
                    continue
                cause = find_cause(machine, refusal.state, refusal.event)
                if cause is None:
                    assert "Wait for the fitter" in explained(machine, refusal).en, str(command)
                    continue
                trial = Simulator(machine, refusal.state)
                actions.perform(trial, wording(machine.design, cause.first).command)  # It is not refused.
                assert cause.missing.actor is not Actor.RELAY
                words = explained(machine, refusal)
                missing = wording(machine.design, cause.missing).missing
                assert (
                    words.nl.startswith(missing.nl)
                    and words.en.startswith(missing.en)
                    and missing.nl != missing.en
                )
                explained_ones += 1
    assert explained_ones


def test_a_blokknop_that_its_pawl_holds_for_good_is_named():
    """Borgveld has released us, so accepting a train finds no circuit. GV7 then keeps the button down."""
    said = first_sentences(example("wolfskuil"), 'work "Enkelspoor in B"', 'work "Enkelspoor B"')
    assert said.startswith("Blokknop Enkelspoor B was pressed when no current could flow")


def test_a_half_typed_command_is_answered_with_the_ways_to_finish_it():
    session = example("heidehoek").simulate()
    reply = session.run("throw 1")
    assert reply.status == "error" and reply.message.endswith("`throw 1 normal` or `throw 1 reverse`")
    assert session.completions("work enkelspoor a") == ['work "Enkelspoor A"']


def test_the_routes_are_listed_with_their_points():
    lines = example("heidehoek").simulate(lang="nl").run("routes").message.splitlines()
    assert len(lines) == 8 and any(
        re.fullmatch(r"A-D2: knop \d+ (links|rechts), wissels 1-.*", line) for line in lines
    )
