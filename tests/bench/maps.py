"""Small maps made to order, in metres east and north of one spot, and the stations of the Cologne map."""

import json
from itertools import pairwise
from math import cos, radians

import osmium
import yaml

import stelknop
from bench.stations import OUTSIDE

COLOGNE = OUTSIDE / "osm" / "cologne-railway.osm.pbf"
SPOT = (52.1, 5.4)
SWITCH = {"railway": "switch"}
BUFFER = {"railway": "buffer_stop"}


def signal(function, direction="forward", **tags):
    main = {"railway:signal:main": "light"} | ({"railway:signal:main:function": function} if function else {})
    return {"railway": "signal", "railway:signal:direction": direction} | main | tags


class Sketch:
    """Places with equal coordinates are one node. The whole is turned by `turn`, a complex number."""

    def __init__(self, turn=1):
        self.turn = turn
        self.ids = {}
        self.tags = {}
        self.ways = []
        self.relations = []

    def id(self, place):
        return self.ids.setdefault(place, len(self.ids) + 1)

    def way(self, *places, **tags):
        self.ways.append((list(places), {"railway": "rail"} | tags))
        for place in places:
            self.id(place)
        return self

    def node(self, place, tags):
        """Tags a place. If a level way passes through it, it becomes a node of that way."""
        self.tags[self.id(place)] = tags
        for places, _ in self.ways:
            for at, (one, other) in enumerate(pairwise(list(places))):
                if one[1] == other[1] == place[1] and (one[0] - place[0]) * (other[0] - place[0]) < 0:
                    places.insert(at + 1, place)
        return self

    def location(self, place):
        at = complex(*place) * self.turn
        return SPOT[0] + at.imag / 111_260, SPOT[1] + at.real / 111_260 / cos(radians(SPOT[0]))

    def elements(self):
        for place, id in self.ids.items():
            lat, lon = (round(degrees, 7) for degrees in self.location(place))
            yield {"type": "node", "id": id, "lat": lat, "lon": lon, "tags": self.tags.get(id, {})}
        for id, (places, tags) in enumerate(self.ways, 1):
            tags = {key: value for key, value in tags.items() if value}
            yield {"type": "way", "id": id, "nodes": [self.id(place) for place in places], "tags": tags}
        for id, (ways, tags) in enumerate(self.relations, 1):
            members = [{"type": "way", "ref": way, "role": "outer"} for way in ways]
            yield {"type": "relation", "id": id, "members": members, "tags": tags}

    def write(self, path):
        if path.suffix == ".json":
            path.write_text(json.dumps({"elements": list(self.elements())}, indent=1), encoding="utf-8")
            return path
        with osmium.SimpleWriter(path) as writer:
            for each in self.elements():
                common = {"id": each["id"], "tags": each["tags"]}
                if each["type"] == "node":
                    writer.add_node(osmium.osm.mutable.Node(location=(each["lon"], each["lat"]), **common))
                elif each["type"] == "way":
                    writer.add_way(osmium.osm.mutable.Way(nodes=each["nodes"], **common))
                else:
                    members = [("w", member["ref"], "outer") for member in each["members"]]
                    writer.add_relation(osmium.osm.mutable.Relation(members=members, **common))
        return path


def passing_loop(turn=1):
    """A line from west to east, with a loop on its north side between points at -300 and 300 m."""
    sketch = Sketch(turn).way((-2500, 0), (2500, 0))
    sketch.way((-300, 0), (-255, 5), (255, 5), (300, 0), service="siding")
    return sketch.node((-300, 0), SWITCH).node((300, 0), SWITCH)


def without_signals(source, path):
    """Writes a copy of a map in which the signals are plain nodes, as they are on most Dutch track."""
    with osmium.SimpleWriter(path) as writer:
        for each in osmium.FileProcessor(source):
            is_signal = each.is_node() and each.tags.get("railway") == "signal"
            writer.add(each.replace(tags={}) if is_signal else each)
    return path


class Result:
    """What the import of a map gives, read back."""

    def __init__(self, path, around=SPOT, radius=1500):
        self.imported = stelknop.import_map(path, around, radius)
        self.text = self.imported.text
        self.file = yaml.load(self.text, yaml.BaseLoader)
        self.station = stelknop.loads(self.text)
        self.routes = set(self.station.design.routes)
        self.guesses = "\n".join(self.imported.guesses)
        self.left_out = "\n".join(self.imported.left_out)
        self.warnings = [each.rule for each in self.station.findings if each.severity == "warning"]

    def every(self, kind):
        rows = (*self.file["tracks"].values(), *self.file.get("links", ()))
        return [entry for row in rows for entry in row if isinstance(entry, dict) and kind in entry]

    def names(self, kind):
        return sorted(entry[kind] for entry in self.every(kind))

    def is_proved(self):
        return self.station.prove()["verdict"] == "proved"
