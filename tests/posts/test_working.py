"""How the posts of one station work together, and that the proof sees it when they do not."""

from itertools import combinations

import pytest

import stelknop
from bench.scenarios import machine, play
from bench.stations import designed, example, station
from generate import among_posts, generate
from irregular import irregular
from stelknop.design import parts
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator

KINDS = [(one, other) for one in ("electric", "mechanical") for other in ("electric", "mechanical")]


def two_posts(first="electric", second="electric", **keys):
    """Heidehoek without block working. Post T has signal A and point 1, and post I has D, point 2 and B."""
    posts = [{"name": "T", "km": "4.3", "apparatus": first}, {"name": "I", "km": "4.6", "apparatus": second}]
    lines = {"A": {"block": "none"}, "B": {"block": "none"}}
    return station("heidehoek", **{"posts": posts, "lines": lines} | keys)


def broken(result):
    return [found["name"] for found in result["properties"] if found["verdict"] == "unsafe"]


def replays(of, without, result):
    session = of.simulate(without)
    return "unsafe" in [session.run(line).status for line in result["scenario"].splitlines()]


@pytest.mark.rule("CO1")
def test_the_parts_of_middelstad():
    routes = example("middelstad").design.routes
    assert (routes["A1-3-D3"].post, routes["A1-3-D3"].helpers) == ("I", ("T",))
    assert (routes["C1-Aa"].post, routes["C1-Aa"].helpers) == ("T", ("I",))
    assert (routes["R6-Cl"].post, routes["R6-Cl"].helpers) == ("II", ())  # a shunt route needs no order


@pytest.mark.parametrize("name", ["middelstad", "drieposten"])
def test_no_liniaal_or_nok_reaches_another_post(name):
    data = example(name).as_json()
    frames = {post["name"]: post["frame"] for post in data["posts"]}
    assert list(frames) == ["T", "I", "II"] and data["frame"] == frames["T"]
    for nok in data["nokken"]:
        frame = frames[nok["post"]]
        [shaft] = (knob for knob in frame["knobs"] if knob["field"] == nok["field"])
        if nok["position"]:
            assert shaft["kind"] in ("point", "lock")
        if nok["liniaal"]:
            [mover] = (knob for knob in frame["knobs"] if nok["route"] in knob["routes"].values())
            [bar] = (bar for bar in frame["bars"] if bar["field"] == mover["field"])
            assert bar["liniaal"] == nok["liniaal"] and bar["first"] <= nok["field"] <= bar["last"]
    assert len({nok["id"] for nok in data["nokken"]}) == len(data["nokken"])


@pytest.mark.parametrize(("name", "count"), [("middelstad", 18), ("drieposten", 11)])
def test_the_examples_are_proved_and_each_route_runs_from_rest_to_rest(name, count):
    """Middelstad has 16 train routes and two shunt routes."""
    result = example(name).prove()
    assert (result["verdict"], len(result["routes_worked"])) == ("proved", count)
    assert not result["routes_stuck"]
    assert {"consented", "part-held"} <= {found["name"] for found in result["properties"]}


@pytest.mark.rule("CO2")
@pytest.mark.parametrize(("first", "second"), KINDS)
def test_a_signal_waits_for_the_order_and_the_order_locks_the_part(first, second):
    play(
        two_posts(first, second),
        """
        turn B-C1 to 90 => sper B-C1 holds
        expect refused work "Opdr. B/D1/D2 in T"
        turn T:B-C1 to 90
        turn B-C1 to 90 => afzetcontact_Opdr._B/D1/D2_van_T is open
        work "Opdr. B/D1/D2 in T"
        expect refused turn T:B-C1 to 0
        turn A-D1 to 90 => is set
        throw 2 reverse
        turn B-C2 to 90 => meldrelais_T:B-C2 is open
        throw 2 normal
        turn B-C1 to 90
        expect refused work "Opdr. B/D1/D2 van T"
        """,
    )


@pytest.mark.parametrize(("first", "second"), KINDS)
def test_an_order_that_was_not_used_is_withdrawn(first, second):
    given = 'turn T:B-C1 to 90\nwork "Opdr. B/D1/D2 in T"\n'
    play(two_posts(first, second), given + 'work "Opdr. B/D1/D2 van T"\nturn T:B-C1 to 0\nexpect rest')


def test_a_part_stays_locked_for_the_train_when_the_signal_is_put_back():
    play(
        two_posts(),
        """
        turn T:B-C1 to 90
        work "Opdr. B/D1/D2 in T"
        turn B-C1 to 90
        train passes B
        turn B-C1 to 0 => spermagneet I:
        expect arm B danger
        expect refused work "Opdr. B/D1/D2 van T"
        turn T:B-C1 to 0 => spermagneet T:
        """,
    )


def test_an_order_serves_one_train():
    once = 'turn T:B-C1 to 90\nwork "Opdr. B/D1/D2 in T"\nturn B-C1 to 90\nrun train B\nturn B-C1 to 0\n'
    again = 'work "Opdr. B/D1/D2 van T"\nwork "Opdr. B/D1/D2 in T"\nturn B-C1 to 90\nexpect arm B clear'
    play(two_posts(), once + "turn B-C1 to 90 => eenmaalrelais\n" + again)


def test_a_field_is_written_with_its_post():
    of = two_posts()
    knob, throw = of.design.frames["I"].settings["A-D1"]
    play(of, f"turn knob I:{knob.field} {throw} to 90\nexpect route I:A-D1 90\nexpect route A-D1 0")
    assert "only the angles 0, 45" in of.simulate().run("turn I:A-D1 to 30").message


def test_routes_that_exclude_each_other_share_a_pair_of_vensters():
    """Three starters lead to Aalderen over the points of post I, and no two of them can be off together."""
    consents = example("middelstad").as_json()["consents"]
    [shared] = (consent for consent in consents if (consent["from"], consent["to"]) == ("I", "T"))
    assert (shared["kind"], shared["routes"]) == ("consent", ["C1-Aa", "C2-Aa", "C4-Aa"])


@pytest.mark.rule("CO3")
@pytest.mark.parametrize("starters", ["electric", "mechanical"])
def test_a_starter_in_another_post_than_the_instrument_clears_once_for_each_release(starters):
    posts = [{"name": "T", "km": "4.45", "apparatus": starters}, {"name": "I", "km": "4.85"}]
    of = station("heidehoek", posts=posts, apparatus="mechanical", lines={"B": {"block": "III"}})
    assert of.design.instrument.named["Blok n. B"].post == "I" and of.design.routes["D1-B"].post == "T"
    setting = 'turn I:D1-B to 90\nwork "Toest. D1/D2 in I"\n'
    clear, put_back = "turn D1-B to 90", "turn D1-B to 45"
    if starters == "mechanical":
        setting += 'turn D1-B to 90\nwork "Wisselstr. n. B"\n'
        clear, put_back = "pull D1", "replace D1"
    refused = f"{clear} => seinsper"
    steps = refused, 'work "Ontbl. in B"', clear, "expect arm D1 clear", put_back, refused
    play(of, setting + "\n".join(steps))
    assert of.prove()["verdict"] == "proved"


@pytest.mark.parametrize(("name", "nok"), [("middelstad", "C1-Aa:point:9"), ("drieposten", "C3-A:point:3")])
def test_without_a_point_nok_in_another_post_it_is_unsafe(name, nok):
    of = example(name)
    [post] = (found.post for found in of.design.nokken if found.id == nok)
    assert post != of.design.routes[nok.partition(":")[0]].post
    result = of.prove([nok])
    assert result["verdict"] == "unsafe" and replays(of, [nok], result)


@pytest.mark.parametrize(("name", "route"), [("middelstad", "C1-Aa"), ("drieposten", "A-D2")])
def test_with_a_consent_contact_bridged_it_is_unsafe(name, route):
    of = example(name)
    venster = of.design.instrument.consents_for(route)[0].receiving
    edges = of.netlist.edges.items()
    bridged = [
        id
        for id, edge in edges
        if id.startswith(("knopsper", "krukjesper"))
        and getattr(edge.element, "part", "") == f"afzetcontact {venster}"
    ]
    result = of.prove(bridged[:1])
    assert broken(result) == ["consented"] and replays(of, bridged[:1], result)


def test_a_design_that_forgets_the_order_is_unsafe(monkeypatch):
    """Route D1-B lies wholly in the area of post I, so only the judge's own reckoning can miss post T."""

    def forgetful(station, units, route, involved=parts._posts_involved):
        return involved(station, units, route) - ({"T"} if route.name == "D1-B" else set())

    monkeypatch.setattr(parts, "_posts_involved", forgetful)
    result = two_posts(code="Vg").prove()
    assert broken(result) == ["consented"] and "without the order of post T" in result["reason"]


def _designable(seeds):
    for seed in seeds:
        alone = irregular(seed) if seed % 2 else generate(seed)
        try:
            yield pytest.param(designed(among_posts(alone, seed)), designed(alone), id=str(seed))
        except stelknop.StationError:
            continue


def _set(of, state, route):
    """Returns the state with the route's own knob off 0°, or None if some post cannot do its part."""
    sim, design = Simulator(of, state, settled=True), of.design
    try:
        actions.perform(sim, Command(Verb.LAY, route))
        for consent in design.instrument.consents_for(route):
            actions.perform(sim, Command(Verb.TURN, route, 90, post=consent.giver))
            actions.perform(sim, Command(Verb.WORK, consent.sending))
        sim.do(Command(Verb.TURN, route, design.knob_of(route).stops[0]))
    except Refused:
        return None
    return sim.state


@pytest.mark.parametrize(("several", "alone"), list(_designable(range(24))))
def test_generated_stations_are_proved_and_allow_the_pairs_that_one_post_allows(several, alone):
    assert several.prove()["verdict"] == "proved"
    of = machine(several)
    routes = alone.design.routes
    sim = Simulator(of)
    sim.settle()
    for flow in (flow for flow in of.design.instrument.flows if not flow.inward):
        release = next(b for b in of.design.instrument.buttons if flow.blok[0] in b.frees and b.neighbour)
        actions.perform(sim, Command(Verb.WORK, release.name))
    states = {route: _set(of, sim.state, route) for route in routes}
    for one, other in combinations(routes, 2):
        together = states[one] is not None and _set(of, states[one], other) is not None
        assert together == (other not in routes[one].conflicts), (one, other)
