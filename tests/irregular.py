"""Seeded stations with all that a tidy plan lacks.

They have signals outside the home signal, barriers, hand points on the open line, watched tracks and
overlaps, at both kinds of frame and with every kind of block. Some points are clamped or worked by motor, and
some tracks end at the boundary of a yard.
"""

import random

import stelknop
from generate import text


def irregular(seed):
    """The dictionary of a station with one or two loops, between two single lines or a line and a buffer."""
    return _Builder(random.Random(seed)).station(f"Grillig {seed}")


def designable(seeds):
    """Yields each seed with its station, but for those whose choices do not go together."""
    for seed in seeds:
        try:
            yield seed, stelknop.loads(text(irregular(seed)))
        except stelknop.StationError:
            continue


class _Builder:
    def __init__(self, dice):
        self.dice = dice
        self.lever = dice.random() < 0.4
        self.atb = dice.random() < 0.3
        self.main, self.sidings, self.lines = [], {}, {}
        self.count = 10

    def maybe(self, chance):
        return self.dice.random() < chance

    def name(self, prefix=""):
        self.count += 1
        return f"{prefix}{self.count}"

    def station(self, name):
        loops = [str(number) for number in range(2, self.dice.choice([2, 3, 3, 3, 4]))]
        tracks = {"1": self.main}
        self.side("A", -1, loops)
        self.main.reverse()
        if self.maybe(0.2):
            self.main.append({"barrier": "Midden", "km": 10.0})
        self.side("B", 1, loops)
        for loop in loops:
            middle = [self.starter(loop, -1), self.starter(loop, 1)]
            tracks[loop] = [{"branch": f"A{loop}"}, *middle, {"branch": f"B{loop}"}]
        found = {"format": 1, "station": name, "lines": self.lines, "tracks": tracks | self.sidings}
        found["practice"] = self.practice(loops)
        found["post"] = {"name": "T", "km": 10.0}
        if self.lever:
            found["apparatus"] = "mechanical"
        if self.atb:
            found["atb"] = self.dice.choice(["inbouw", "nieuwbouw"])
        if self.maybe(0.2):
            found["electrified"] = True
        self.vary(found["tracks"])
        return found

    def vary(self, tracks):
        for run in tracks.values():
            for element in run:
                if element.get("worked") == "hand" and self.maybe(0.2):
                    element.update(worked="clamped", lock="none")
                elif "point" in element and "worked" not in element and self.lever and self.maybe(0.4):
                    element["worked"] = "motor"
                elif "buffer" in element and self.maybe(0.3):
                    element.update(
                        boundary=element.pop("buffer"), yard="left" if element is run[0] else "right"
                    )

    def starter(self, track, way):
        name = f"{'C' if way < 0 else 'D'}{track}"
        return _signal(name, 10 + way * 0.2, way, "starter")

    def side(self, line, way, loops):
        """Adds half of the main track, from the middle of the station outwards."""

        def km(metres):
            return round(10 + way * metres / 1000, 3)

        self.main.append(self.starter("1", way))
        for number, loop in enumerate(reversed(loops)):
            angle = self.dice.choice(["1:9", "1:15"])
            self.main.append({"point": f"{line}{loop}", "km": km(280 + 60 * number), "angle": angle})
        if self.maybe(0.15):
            self.main.append({"rail": self.name("r"), "km": km(450)})
        if self.maybe(0.2):
            self.main.append({"barrier": self.name("Weg"), "km": km(470)})
        if way > 0 and self.maybe(0.12):
            self.main.append({"buffer": "J", "km": km(600)})
            return
        self.main.append(_signal(line, km(500), -way, "home"))
        outside = [self.hand_point, self.outer_signal, self.outer_signal, self.shunt_signal, self.distant]
        outside += [self.rail, self.barrier, self.inner_block_signal]
        for number, add in enumerate(self.dice.sample(outside, self.dice.randint(0, 3))):
            add(km(1100 + 900 * number), way)
        self.main.append({"line": line, "km": km(4500)})
        blocks = ["none", "A", "A", "III"] + ["automatic"] * (8 if self.atb else 0)
        self.lines[line] = {"block": self.dice.choice(blocks)}

    def hand_point(self, km, way):
        point = self.name()
        lock = self.dice.choice(["key", "key", "grendel", "none"])
        self.main.append({"point": point, "km": km, "worked": "hand", "lock": lock})
        towards = self.dice.choice([-1, 1])
        siding = [{"branch": point}, {"buffer": self.name("J"), "km": round(km + towards * 0.1, 3)}]
        self.sidings[self.name("z")] = siding[::towards]

    def outer_signal(self, km, way):
        self.main.append(_signal(self.name("E"), km, way, "block"))

    def inner_block_signal(self, km, way):
        self.main.append(_signal(self.name("F"), km, -way, "block"))

    def shunt_signal(self, km, way):
        self.main.append(_signal(self.name("R"), km, self.dice.choice([-1, 1]), "shunt"))

    def distant(self, km, way):
        self.main.append(_signal(self.name("V"), km, -way, "distant"))

    def rail(self, km, way):
        self.main.append({"rail": self.name("r"), "km": km})

    def barrier(self, km, way):
        self.main.append({"barrier": self.name("Weg"), "km": km})

    def practice(self, loops):
        choices = {
            "overlap": [100, 250],
            "holding": ["none"],
            "arrival": ["later", "oldest"],
            "departure": ["obsolete"],
            "arrival_venster": ["coupled"],
            "departure_venster": ["separate"],
            "single_line_venster": ["two", "voorbijgang", "enkelspoor"],
            "first_stop": [False],
            "return": ["earth"],
        }
        practice = {key: self.dice.choice(values) for key, values in choices.items() if self.maybe(0.15)}
        if self.maybe(0.35):
            proof = self.dice.choice(["seinarmkoppeling", "vensters"][: 1 + self.lever])
            practice["insulated_tracks"] = {self.dice.choice(["1", *loops]): proof}
        return practice


def _signal(name, km, way, kind):
    return {"signal": name, "km": km, "facing": "right" if way > 0 else "left", "kind": kind}
