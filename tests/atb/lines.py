"""Seeded random stations with an open line on each side, which has all that a file can say about ATB."""

import random
from itertools import count


def with_open_lines(seed):
    """A passing loop on a single line, or on each track of a double one."""
    dice = random.Random(seed)
    maker = _Maker(dice)
    blocks = {line: dice.choice(["automatic", "automatic", "automatic", "none"]) for line in "AB"}
    for traffic in dice.choice([[("both", "both")], [("out", "in"), ("in", "out")]]):
        maker.track(blocks, traffic)
    return {
        "format": 1,
        "station": f"Baan {seed}",
        "atb": dice.choice(["inbouw", "nieuwbouw"]),
        "apparatus": dice.choice(["electric", "electric", "mechanical"]),
        "post": {"km": 20.0, "tableau": True},
        "coding": {"table": dice.choice(["1966", "today"])},
        "lines": {
            line: {"block": block, "speed": dice.choice([60, 100, 120, 140])}
            for line, block in blocks.items()
        },
        "tracks": maker.tracks,
    }


class _Maker:
    def __init__(self, dice):
        self.dice, self.tracks, self.numbers = dice, {}, count(1)

    def name(self, prefix=""):
        return f"{prefix}{next(self.numbers)}"

    def signals(self, x, facings, kind):
        return [{"signal": self.name("S"), "km": x / 1000, "facing": way, "kind": kind} for way in facings]

    def track(self, blocks, traffic):
        facings = {"both": ["left", "right"], "out": ["left"], "in": ["right"]}[traffic[0]]
        main = self.tracks[self.name()] = []
        west, east = (
            {"point": self.name(), "km": km, "angle": self.dice.choice(["1:9", "1:12", "1:15"])}
            for km in (19.7, 20.3)
        )

        def starters():
            places = {"left": 19_800, "right": 20_200}
            return [signal for way in facings for signal in self.signals(places[way], [way], "starter")]

        self.tracks[self.name()] = [{"branch": west["point"]}, *starters(), {"branch": east["point"]}]
        main += reversed(self.line("A", blocks["A"], traffic[0], facings, -1))
        main += [west, *starters(), east, *self.line("B", blocks["B"], traffic[1], facings, 1)]

    def line(self, name, block, traffic, facings, side):
        """From the station outwards."""
        dice, x = self.dice, 20_000 + side * self.dice.choice([350, 600])
        inward = [way for way in facings if (way == "left") == (side > 0)]
        found = self.signals(x, inward, "home")
        for _ in range(dice.randint(1, 5)):
            x += side * dice.choice([70, 140, 400, 700, 1200])
            kinds = ["aki", "bridge", "joint", "point"] + ["signals", "signals", "guarded"] * (
                block != "none"
            )
            kind = dice.choice(kinds)
            if kind == "signals":
                found += self.signals(x, dice.choice([facings, facings, facings[:1]]), "block")
            elif kind == "guarded":
                outward = [way for way in facings if way not in inward]
                found += self.signals(x - side * 20, outward, "block")
                found += [{"aki": self.name("W"), "km": x / 1000}]
                found += self.signals(x + side * 20, inward, "block")
            elif kind == "point":
                point = self.name()
                found.append({"point": point, "km": x / 1000, "worked": "hand"})
                self.tracks[self.name()] = [
                    {"branch": point},
                    {"buffer": self.name("J"), "km": x / 1000 + 0.1},
                ]
            else:
                found.append({kind: self.name("W"), "km": x / 1000})
        if block == "none":
            x += side * 300
            found += self.signals(x, inward, "distant")
        if dice.random() < 0.3:
            x += side * 900
            found.append({"joint": self.name("G"), "km": x / 1000, "limit": True})
        return [*found, {"line": name, "km": (x + side * 800) / 1000, "traffic": traffic}]
