"""Yards that no railway would build, to try the plan on: anything may join or cross anything."""

import json
import random


def tangle(seed, tracks=6, joins=8, long_names=False):
    """The text of a station file without movements."""
    return _Tangle(random.Random(seed), long_names).text(tracks, joins)


class _Tangle:
    def __init__(self, chance, long_names):
        self.chance, self.long_names, self.count = chance, long_names, 0
        self.tracks = []  # each a list of (metres, element), with its two ends first
        self.links = []

    def name(self, letter):
        self.count += 1
        tail = " van de oude losweg naar het zuiden"[: self.chance.randrange(36)] if self.long_names else ""
        return f"{letter}{self.count}{tail}".strip()

    def somewhere(self, track, low=0, high=10_000):
        low, high = max(low, track[0][0] + 10), min(high, track[1][0] - 10)
        return self.chance.randrange(low, high + 1, 10) if low <= high else None

    def end(self, metres):
        hosts = [track for track in self.tracks if track[0][0] < metres < track[1][0]]
        if hosts and self.chance.random() < 0.7:
            return metres, {"branch": self.point(self.chance.choice(hosts), metres)}
        return metres, {self.chance.choice(("line", "buffer")): self.name("E")}

    def point(self, track, metres):
        hand = self.chance.choice(({}, {}, {"worked": "hand"}, {"worked": "hand", "lock": "grendel"}))
        track.append((metres, {"point": (name := self.name("W")), **hand}))
        return name

    def join(self):
        a, b, c = (self.chance.choice(self.tracks) for _ in range(3))
        start = self.somewhere(a)
        end = self.somewhere(b, start + 20, start + self.chance.choice((40, 80, 600)))
        middle = end and self.somewhere(c, start + 10, end - 10)
        kind = self.chance.choice(("link", "diamond", "slip", "scissors", "signal", "cross"))
        if end is None:
            return
        if kind == "cross" and a is not b and self.somewhere(b, start, start):
            crossing = {"crossing": self.name("K")}
            a.append((start, crossing))
            b.append((start, crossing))
            return
        link = [self.point(a, start), self.point(b, end)]
        if kind == "diamond" and middle:
            c.append((middle, crossing := {"crossing": self.name("K")}))
            link.insert(1, (middle, crossing))
        elif kind == "slip" and middle:
            c.append((middle, {"slip": (halves := [self.name("W"), self.name("W")])}))
            self.links.append([halves[1], link[1]])
            link[1] = halves[0]
        elif kind == "scissors" and self.somewhere(b, start, start) and self.somewhere(a, end, end):
            link.insert(1, (start + 10, {"crossing": self.name("K")}))
            self.links.append([self.point(b, start), link[1], self.point(a, end)])
        elif kind == "signal":
            link.insert(1, (start + 10, self.thing()))
        self.links.append(link)

    def thing(self):
        kind = self.chance.choice(("home", "starter", "starter", "shunt", "derailer", "barrier"))
        if kind in ("derailer", "barrier"):
            return {kind: self.name("X")}
        return {"signal": self.name("S"), "kind": kind, "facing": self.chance.choice(("left", "right"))}

    def text(self, tracks, joins):
        for _ in range(tracks):
            start = self.chance.randrange(0, 1000, 10) if self.tracks else 0
            end = start + self.chance.randrange(100, 1200, 10) if self.tracks else 2400
            self.tracks.append([self.end(start), self.end(end)])
        for _ in range(joins):
            self.join()
        for track in self.tracks:
            track += [(self.somewhere(track), self.thing()) for _ in range(self.chance.randrange(5))]
        self.chance.shuffle(self.tracks)
        way = self.chance.choice((1, -1))

        def written(item):
            if isinstance(item, str):
                return item
            return item[1] if "branch" in item[1] else {**item[1], "km": (5000 + way * item[0]) / 1000}

        ordered = (sorted(track, key=lambda item: item[0]) for track in self.tracks)
        station = {
            "format": 1,
            "station": self.name("Warhoek "),
            "tracks": {self.name(""): list(map(written, track)) for track in ordered},
            "links": [list(map(written, link)) for link in self.links],
            "movements": [],
        }
        return json.dumps(station, indent=1)
