"""Seeded random stations, and the mirror image and the renaming of any station.

A station here is the dictionary that its file holds; `text` gives the file.
"""

import copy
import random
import re

import yaml


def text(station):
    return yaml.safe_dump(station, sort_keys=False, default_flow_style=None, allow_unicode=True, width=200)


def generate(seed, *, rows=None, columns=None, blocks=("none", "none", "A", "III"), **keys):
    """Parallel tracks with crossovers, scissors, double slips, sidings and signals in a random order."""
    dice = random.Random(seed)
    yard = _Yard(dice, rows or dice.randint(1, 4))
    yard.ends("right", blocks)
    for _ in range(columns or dice.randint(2, 7)):
        dice.choice([yard.crossover, yard.crossover, yard.signals, yard.scissors, yard.slip, yard.siding])()
    yard.ends("left", blocks)
    station = {"format": 1, "station": f"Proef {seed}", "lines": yard.lines, "tracks": yard.tracks}
    return station | {"links": yard.links} | keys


def varied(seed, *, rows=None, blocks=("none", "none", "A", "III"), **keys):
    """As `generate`, with what real stations have besides.

    That is single slips, clamps, explicit couplings, flyovers, yards, trap stubs, `sidings` and `except`.
    Every third station has a lever frame, with a motor on some points and on all the far ones.
    """
    dice = random.Random(seed)
    yard = _VariedYard(dice, rows or dice.randint(2, 4))
    yard.ends("right", blocks)
    columns = [yard.single_slip, yard.clamped, yard.coupled, yard.flyover, yard.goods_yard, yard.trap]
    columns += [yard.crossover, yard.signals, yard.scissors, yard.slip, yard.siding]
    for column in dice.sample(columns, dice.randint(4, 7)):
        column()
    yard.ends("left", blocks)
    station = {"format": 1, "station": f"Bont {seed}", "lines": yard.lines, "tracks": yard.tracks}
    station |= {"links": yard.links, "sidings": [row for row in yard.side_rows if dice.random() < 0.6]}
    if seed % 4 == 1:
        end = yard.tracks[yard.rows[-1]][-1]
        station["except"] = [{"from": yard.tracks["1"][1]["signal"], "to": end.get("buffer") or end["line"]}]
    if seed % 3 == 0:
        station |= {"apparatus": "mechanical", "post": {"km": 2.0}}
        yard.fit_motors(beyond=2.0 + dice.choice([0, 0.1, 0.25]))
    return station | keys


def ladder(tracks):
    """A double line through this many tracks: two points and four routes for each, and Blokstelsel III."""
    rows = {
        "out": [
            {"line": "A", "km": 1.0, "traffic": "out"},
            {"point": "1A", "km": 3.1},
            {"signal": "C", "km": 4.9, "facing": "left", "kind": "starter"},
            {"point": "2B", "km": 6.9},
            {"signal": "B", "km": 7.0, "facing": "left", "kind": "home"},
            {"line": "B", "km": 9.0, "traffic": "in"},
        ]
    }
    for i in range(tracks):
        inward = round(0.002 * i, 3)
        middle = [
            {"signal": f"C{i}", "km": 4.9, "facing": "left", "kind": "starter"},
            {"signal": f"D{i}", "km": 5.1, "facing": "right", "kind": "starter"},
        ]
        if i < tracks - 1:
            middle = [{"point": f"w{i}", "km": 3.2 + inward}, *middle, {"point": f"o{i}", "km": 6.8 - inward}]
        first = [
            {"line": "A", "km": 1.0, "traffic": "in"},
            {"signal": "A", "km": 3.0, "facing": "right", "kind": "home"},
            {"point": "1B", "km": 3.15},
        ]
        last = [{"point": "2A", "km": 6.85}, {"line": "B", "km": 9.0, "traffic": "out"}]
        rows[str(i)] = (
            [{"branch": f"w{i - 1}"}, *middle, {"branch": f"o{i - 1}"}] if i else first + middle + last
        )
    return {
        "format": 1,
        "station": f"Ladder {tracks}",
        "post": {"name": "T", "km": 5.0, "tableau": True},
        "lines": {"A": {"block": "III"}, "B": {"block": "III"}},
        "tracks": rows,
        "links": [["1A", "1B"], ["2A", "2B"]],
    }


class _Yard:
    def __init__(self, dice, rows):
        self.dice, self.rows = dice, [str(row) for row in range(1, rows + 1)]
        self.tracks = {row: [] for row in self.rows}
        self.links, self.lines = [], {}
        self.metres, self.count = 1000, 0

    def km(self, step=20):
        self.metres += step
        return self.metres / 1000

    def name(self, prefix=""):
        self.count += 1
        return f"{prefix}{self.count}"

    def signal(self, row, km, facing, kind):
        self.tracks[row].append({"signal": self.name("S"), "km": km, "facing": facing, "kind": kind})

    def ends(self, facing, blocks):
        """Each track ends in a line or a buffer, behind a signal that faces into the station."""
        kms = [self.km(100), self.km(900)] if facing == "right" else [self.km(100), self.km(900)][::-1]
        for row in self.rows:
            is_line = row == "1" or self.dice.random() < 0.6
            end = {"line" if is_line else "buffer": self.name("L" if is_line else "J"), "km": kms[0]}
            if is_line:
                self.lines[end["line"]] = {"block": self.dice.choice(blocks)}
            if facing == "right":
                self.tracks[row].append(end)
            self.signal(row, kms[1], facing, "home" if is_line else "starter")
            if facing == "left":
                self.tracks[row].append(end)

    def neighbours(self, count):
        if len(self.rows) < count:
            return self.signals()
        top = self.dice.randrange(len(self.rows) - count + 1)
        return self.rows[top : top + count][:: self.dice.choice((1, -1))]

    def pair(self):
        stem = self.name()
        return [f"{stem}A", f"{stem}B"] if self.dice.random() < 0.6 else [stem, self.name()]

    def signals(self):
        for facing in self.dice.sample(["left", "right"], 2):
            km = self.km()
            for row in self.rows:
                if self.dice.random() < 0.7:
                    self.signal(row, km, facing, "starter")

    def crossover(self):
        if rows := self.neighbours(2):
            self.links.append(self.pair())
            for row, point in zip(rows, self.links[-1], strict=True):
                self.tracks[row].append({"point": point, "km": self.km()})

    def scissors(self):
        if rows := self.neighbours(2):
            down, up = self.pair(), self.pair()
            start, diamond, end = self.km(), {"crossing": self.name("K"), "km": self.km()}, self.km()
            self.tracks[rows[0]] += [{"point": down[0], "km": start}, {"point": up[1], "km": end}]
            self.tracks[rows[1]] += [{"point": up[0], "km": start}, {"point": down[1], "km": end}]
            self.links += [[down[0], dict(diamond), down[1]], [up[0], dict(diamond), up[1]]]

    def slip(self):
        if rows := self.neighbours(3):
            first, second = self.pair(), self.pair()
            self.tracks[rows[0]].append({"point": first[0], "km": self.km()})
            self.tracks[rows[1]].append({"slip": [first[1], second[0]], "km": self.km()})
            self.tracks[rows[2]].append({"point": second[1], "km": self.km()})
            self.links += [first, second]

    def siding(self):
        point = self.name()
        how = self.dice.choice([{}, {"worked": "hand", "lock": "key"}, {"worked": "hand", "lock": "grendel"}])
        self.tracks[self.rows[-1]].append({"point": point, "km": self.km(), **how})
        derailer = {"derailer": self.name("T"), "km": self.km(), **how}
        self.tracks[self.name("z")] = [
            {"branch": point},
            derailer,
            {"buffer": self.name("J"), "km": self.km()},
        ]


class _VariedYard(_Yard):
    @property
    def side_rows(self):
        return [row for row in self.tracks if row not in self.rows]

    def last_link(self):
        """The points at the ends of the last link."""
        elements = {element.get("point"): element for row in self.rows for element in self.tracks[row]}
        return [elements[name] for name in self.links[-1]]

    def single_slip(self):
        self.slip()
        for element in (self.tracks[row][-1] for row in self.rows):
            if "slip" in element and "curve" not in element:
                element["curve"] = self.dice.choice(["left", "right"])

    def clamped(self):
        """A crossover that is out of use. Unless its points are coupled, one of them may still move."""
        self.crossover()
        first, second = self.last_link()
        first["worked"] = "clamped"
        if first["point"].endswith("A") or self.dice.random() < 0.5:
            second["worked"] = "clamped"

    def coupled(self):
        """A crossover that is coupled against what its names say."""
        self.crossover()
        first, second = self.last_link()
        first["coupled"] = False if first["point"].endswith("A") else second["point"]

    def flyover(self):
        """A link that passes over the track between its two."""
        if rows := self.neighbours(3):
            start, end = self.pair()
            self.tracks[rows[0]].append({"point": start, "km": self.km()})
            bridge = {"flyover": self.name("V"), "km": self.km()}
            self.tracks[rows[1]].append(bridge)
            self.tracks[rows[2]].append({"point": end, "km": self.km()})
            self.links.append([start, dict(bridge), end])

    def side_track(self, *elements):
        point = self.name()
        self.tracks[self.rows[-1]].append({"point": point, "km": self.km()})
        row = self.name("z")
        self.tracks[row] = [{"branch": point}, *({**element, "km": self.km(40)} for element in elements)]
        return row

    def goods_yard(self):
        """A signal leads out of it. Its loose hand points are drawn or left off the plan."""
        signal = {"signal": self.name("S"), "facing": "left", "kind": self.dice.choice(["starter", "shunt"])}
        boundary = {"boundary": self.name("G"), "yard": "right"}
        if self.dice.random() < 0.5:
            self.side_track(signal, boundary)
            return
        loose = {"point": self.name(), "worked": "hand", "lock": "none"}
        self.side_track(signal, boundary, loose, {"buffer": self.name("J")})
        self.tracks[self.name("z")] = [
            {"branch": loose["point"]},
            {"buffer": self.name("J"), "km": self.km()},
        ]

    def trap(self):
        self.side_track({"buffer": self.name("J")})

    def fit_motors(self, beyond):
        """Gives a motor to the points beyond this kilometre, and to all that could be coupled with those."""
        points = [e for run in self.tracks.values() for e in run if "point" in e or "slip" in e]
        central = [point for point in points if "worked" not in point]
        linked = {end for link in self.links for end in (link[0], link[-1])}
        far = [point for point in central if point["km"] > beyond]
        on_a_link = [point for point in central if "slip" in point or point["point"] in linked]
        for point in far + on_a_link * any(point in on_a_link for point in far):
            point["worked"] = "motor"


def mirrored(station):
    """The same station seen from the other side of the paper: left and right change places."""
    station = copy.deepcopy(station)
    for run in (*station["tracks"].values(), *station.get("links", ())):
        run.reverse()
        for element in run:
            for key in {"facing", "yard", "curve"}.intersection(element if isinstance(element, dict) else ()):
                element[key] = "left" if element[key] == "right" else "right"
            if isinstance(element, dict) and "slip" in element:
                element["slip"].reverse()
    return station


def renamed(station):
    """The station with every number in a name replaced, in reverse order, and the function that does it."""

    def new(name):
        return re.sub(r"[0-9]+", lambda number: str(9000 - int(number[0])), name)

    def walk(value):
        if isinstance(value, dict):
            return {walk(key): item if key == "angle" else walk(item) for key, item in value.items()}
        return (
            [walk(item) for item in value]
            if isinstance(value, list)
            else new(value)
            if isinstance(value, str)
            else value
        )

    return walk(station), new


def among_posts(station, seed, kinds=("electric", "mechanical")):
    """The same station with two or three posts along its yard, each with one of these kinds of frame.

    A few signals are given to a post by name. With a lever frame anywhere, every point has a motor
    half of the time, since wires might not reach.
    """
    dice, station = random.Random(seed), copy.deepcopy(station)
    rows = [*station["tracks"].values(), *station.get("links", ())]
    elements = [element for row in rows for element in row if isinstance(element, dict)]
    points = [e for e in elements if e.keys() & {"point", "slip"} and e.get("worked", "central") == "central"]
    signals = [e for e in elements if "signal" in e]
    kms = [float(element["km"]) for element in (points[1:] and points) or signals]
    left, length = min(kms), max(max(kms) - min(kms), 0.1)
    places = dice.sample([0, 0.5, 1], dice.choice([2, 3]))
    posts = [
        {
            "name": name,
            "km": round(left + length * place + dice.uniform(-0.02, 0.02), 3),
            "side": dice.choice(["below", "above"]),
            "apparatus": dice.choice(kinds),
        }
        for name, place in zip(("T", "I", "II"), places, strict=False)
    ]
    for signal in signals:
        if dice.random() < 0.15 and "steller" not in signal:
            signal["post"] = dice.choice(posts)["name"]
    if "mechanical" in kinds and dice.random() < 0.5:
        for point in points:
            point["worked"] = "motor"
    return {key: value for key, value in station.items() if key not in ("post", "apparatus")} | {
        "posts": posts
    }
