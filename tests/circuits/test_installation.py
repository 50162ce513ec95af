"""The exported wiring can be built, and it is the wiring that is proved."""

import json
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import cache

import pytest
from click.testing import CliRunner

import stelknop
from bench.stations import EXAMPLES, designed, example, station
from generate import among_posts, generate
from stelknop.circuits.cables import Size, stock_size
from stelknop.circuits.elements import Axles, Fitting
from stelknop_cli.main import main


def joined(wiring):
    """Returns the net of each terminal, found by following wires and cores. The ground joins the earths."""
    parent = {}

    def find(terminal):
        while terminal in parent:
            terminal = parent[terminal]
        return terminal

    earths = [
        {"from": part["terminals"][0], "to": "ground"} for part in wiring["parts"] if part["kind"] == "earth"
    ]
    cores = [core for cable in wiring["cables"] for core in cable["cores"]]
    for link in (*wiring["wires"], *cores, *earths):
        if find(link["from"]) != find(link["to"]):
            parent[find(link["from"])] = find(link["to"])
    return {terminal: find(terminal) for part in wiring["parts"] for terminal in part["terminals"]}


def proved(netlist):
    """Returns the net of each terminal in the circuits as they are written, in which the paths are sought."""
    written, nets = netlist.written, {}
    for id, (element, a, b, _) in written.edges.items():
        if isinstance(element, Axles):  # They are a train's, and nobody wires them.
            continue
        others = [written.find(node.name) for node in element.others] if isinstance(element, Fitting) else []
        nets |= {f"{id}/{letter}": net for letter, net in zip("abcdefgh", (a, b, *others), strict=False)}
    for pole in written.poles.values():
        if pole.volts:
            nets |= {f"{pole.source}/a": pole.name, f"{pole.source}/b": pole.back.name}
    return nets


def assert_buildable(of):
    wiring = json.loads(json.dumps(of.wiring()))
    km = {place["name"]: place["km"] for place in wiring["places"]}
    assert len(km) == len(wiring["places"])
    assert set(Counter(part["id"] for part in wiring["parts"]).values()) <= {1}
    assert set(Counter(t for part in wiring["parts"] for t in part["terminals"]).values()) <= {1}
    place = {terminal: part["place"] for part in wiring["parts"] for terminal in part["terminals"]}
    assert [wire for wire in wiring["wires"] if place[wire["from"]] != place[wire["to"]]] == []
    wired = {wire[end] for wire in wiring["wires"] for end in ("from", "to")}
    for cable in wiring["cables"]:
        assert cable["metres"] >= round(abs(km[cable["from"]] - km[cable["to"]]) * 1000) - 1
        assert cable["cores"][-1]["spare"] or cable.get("rail")
        for core in cable["cores"]:
            assert (place[core["from"]], place[core["to"]]) == (cable["from"], cable["to"])
            assert {core["from"] in wired, core["to"] in wired} == {not core["spare"]} or cable.get("rail")
    read, expected = joined(wiring), proved(of.netlist)
    pairs = {(net, read[terminal]) for terminal, net in expected.items()}
    assert len(pairs) == len({net for net, _ in pairs}) == len({net for _, net in pairs})


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_can_be_built_as_it_is_proved(name):
    assert_buildable(example(name))


@pytest.mark.parametrize("seed", range(12))
def test_a_generated_station_can_be_built_as_it_is_proved(seed):
    extra = [{}, {"practice": {"return": "earth"}}, {"electrified": True}][seed % 3]
    assert_buildable(designed(generate(seed, **extra)))


@cache
def with_several_posts():
    """Returns both examples that have several posts, and six generated stations."""
    stations = [example("middelstad"), example("drieposten")]
    for seed in range(40):
        extra = {"practice": {"return": "earth"}} if seed % 3 == 2 else {}
        with suppress(stelknop.StationError):
            stations.append(designed(among_posts(generate(seed, **extra), seed)))
        if len(stations) == 8:
            break
    return stations


@pytest.mark.parametrize("number", range(8))
def test_a_station_with_several_posts_can_be_built_and_no_two_posts_share_a_battery(number):
    of = with_several_posts()[number]
    assert_buildable(of)
    wiring = of.wiring()
    net, parts = joined(wiring), wiring["parts"]
    posts = {f"post {post.name}" for post in of.design.station.posts}
    assert len(posts) > 1
    home = {net[part["terminals"][0]]: part["place"] for part in parts if part["kind"] == "battery"}
    fuses = [part for part in parts if part["kind"] == "fuse" and net[part["terminals"][0]] in home]
    assert all(home[net[fuse["terminals"][0]]] == fuse["place"] for fuse in fuses)
    assert {f"post {post.name}" for post in of.design.station.posts if not post.mechanical} <= {
        *home.values()
    }
    assert posts <= {cable[end] for cable in wiring["cables"] for end in ("from", "to")}


def test_each_post_of_middelstad_has_the_cables_of_its_own_signals():
    of = example("middelstad")
    origin = {cable["to"]: cable["from"] for cable in of.wiring()["cables"]}
    signals = {route.signal.name: f"post {route.post}" for route in of.design.routes.values()}
    assert len(set(signals.values())) > 1
    assert {name: origin[f"sein {name}"] for name in signals} == signals


def test_beekdals_parts_stand_where_the_file_puts_them():
    wiring = example("beekdal").wiring()
    km = {place["name"]: place["km"] for place in wiring["places"]}
    at = {part["id"]: km[part["place"]] for part in wiring["parts"]}
    expected = {"knob 1": 12.65, "motor A": 12.0, "arm A": 12.0, "arm Av": 11.0, "point 3": 12.3}
    assert {id: at[id] for id in expected} == expected


def test_the_cable_to_a_distant_starts_at_its_home_signal():
    cables = {
        cable["to"]: (cable["from"], cable["metres"]) for cable in example("beekdal").wiring()["cables"]
    }
    assert (cables["sein A"], cables["sein Av"]) == (("post T", 650), ("sein A", 1000))


def test_with_an_earth_return_each_signal_has_its_own_earth():
    parts = station("beekdal", practice={"return": "earth"}).wiring()["parts"]
    assert {"post T", "sein A", "sein Av"} <= {part["place"] for part in parts if part["kind"] == "earth"}


@pytest.mark.parametrize(("used", "stock"), [(1, 2), (2, 4), (6, 7), (7, 10), (17, 19), (18, 24), (100, 110)])
def test_a_cable_has_a_stock_size_with_a_tenth_to_spare(used, stock):
    assert stock_size(used) == stock


@pytest.mark.parametrize("name", ["beekdal", "middelstad"])
def test_resizing_gives_the_cables_of_a_netlist_that_had_those_sizes_from_the_start(name):
    netlist = example(name).netlist
    before = netlist.installation.cables
    sizes = {id: Size(2.5, 1 + number % 3) for number, id in enumerate(netlist.installation.cores)}
    resized, fresh = netlist.sized(sizes), replace(netlist, sizes=sizes)
    assert resized.installation.cables == fresh.installation.cables != before
    assert resized.installation.cores == fresh.installation.cores
    assert resized.edges == fresh.edges
    assert netlist.installation.cables == before


def test_the_command_writes_the_wiring(tmp_path):
    out = tmp_path / "wiring.json"
    assert (
        CliRunner().invoke(main, ["export", str(EXAMPLES["heidehoek"]), "--netlist", str(out)]).exit_code == 0
    )
    assert json.loads(out.read_text(encoding="utf-8")) == example("heidehoek").wiring()


def test_the_wiring_never_overwrites_the_station_file(tmp_path):
    file = tmp_path / "x.yaml"
    file.write_bytes(EXAMPLES["heidehoek"].read_bytes())
    assert CliRunner().invoke(main, ["export", str(file), "--netlist", str(file)]).exit_code == 2
    assert file.read_bytes() == EXAMPLES["heidehoek"].read_bytes()
