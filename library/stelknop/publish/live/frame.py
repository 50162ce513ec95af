"""The frame of one post with its linialen, and what is worked on the spot in its area."""

from itertools import pairwise

from stelknop.circuits import names
from stelknop.circuits.identity import Role
from stelknop.design.knobs import lock_name
from stelknop.design.model import Knob, Nok, Unit
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms
from stelknop.publish.live.controls import Action, Controls, Stop, give
from stelknop.publish.live.export import Json
from stelknop.publish.wording import worded
from stelknop.station.elements import POSITIONS, Position
from stelknop.station.options import Throw
from stelknop.station.posts import PostName, part_name
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb

_SIDES: dict[Throw, int] = {"left": -1, "right": 1}
_OF_A_BUTTON = (Verb.PRESS_BUTTON, Verb.RELEASE_BUTTON)
# The letters on the lamp of each magnet and relay that can stand in a field.
_LAMPS = {
    Role.CONTROLEMAGNEET: "CM",
    Role.WISSELKNOPSPER: "WS",
    Role.KOPPELSTROOMMAGNEET: "KM",
    Role.SPERMAGNEET: "SM",
    Role.VEILIGMELDING: "VM",
    Role.GRENDEL_RELAY: "GR",
    Role.KRUKJESPER: "KS",
}


class FrameView:
    def __init__(self, controls: Controls, post: PostName, style: Style) -> None:
        self.controls, self.export, self.style, self.say = controls, controls.export, style, style.say
        self.machine = controls.machine
        self.design, self.shows = self.machine.design, self.machine.shows
        self.post = post
        self.frame = self.design.frames[post]
        self.mechanical = self.design.has_levers(post)
        self._locks = {lock_name(*lock): lock for lock in self.design.locks}

    def as_json(self) -> Json:
        frame = self.frame
        lamps: dict[int, list[Json]] = {}
        for part in self.machine.netlist.parts.values():
            if part.field and part.post == self.post and "up" in self.shows.get(part.id, ()):
                lamp = {"text": _LAMPS[part.role], "label": self.style.speak(part.title_words)}
                lamps.setdefault(part.field, []).append(lamp | {"when": self.export.shows(part.id, "up")})
        return {
            "fields": frame.fields,
            "knobs": [self._field(knob) | {"lamps": lamps.get(knob.field, [])} for knob in frame.knobs],
            "bars": [vars(bar) for bar in frame.bars],
            "nokken": [self._nok(nok) for nok in frame.nokken if nok.id not in self.machine.without],
            "outside": self._outside(),
        }

    def _nok(self, nok: Nok) -> Json:
        side = _SIDES[self.frame.settings[nok.route][1]] if nok.route else 0
        return {
            "id": nok.id,
            "text": nok.number + (terms.SIGN[nok.position] if nok.position else ""),
            "liniaal": nok.liniaal,
            "field": nok.field,
            "side": side,
            "idle": self.export.shows(views.route(self._part_of(nok.route)), "0") if nok.route else None,
        }

    def _part_of(self, route: str) -> str:
        """Returns the name under which the machine shows this post's part of a route."""
        helper = self.frame.settings[route][0].helper
        return part_name(helper, route) if helper else route

    def _field(self, knob: Knob) -> Json:
        label = f"{terms.knob_word(knob, self.style).capitalize()} {knob.address}"
        signals = dict.fromkeys(self.design.routes[route].signal.name for route in knob.routes.values())
        name = ", ".join(signals) or knob.name
        field: Json = {"field": knob.field, "address": knob.address, "name": name, "kind": knob.kind}
        field["signals"] = {"signal": knob.works, "lever": [knob.name]}.get(knob.kind, [])
        if knob.routes:
            return field | self._signal_knob(knob, label)
        label = f"{label}: {terms.knob_name(knob, self.style)}"
        if knob.kind == "point":
            unit = self.design.units[knob.works[0]]
            field["dial"] = self._point("lever" if self.mechanical else "knob", label, unit, names.knob(knob))
        elif knob.kind == "lever":
            shown = self.shows[views.lever(knob.name)]
            normal = Stop(
                self.say("normaal", "normal"), 0, shown["normal"], back=give(Command(Verb.REPLACE, knob.name))
            )
            pulled = Stop(
                self.say("overgehaald", "pulled"), 90, shown["pulled"], give(Command(Verb.PULL, knob.name))
            )
            field["dial"] = self._two_way("lever", label, normal, pulled)
        elif self.mechanical:
            field["dial"] = self._lock(label, *self._locks[knob.name])
        return field

    def _signal_knob(self, knob: Knob, label: str) -> Json:
        """Its stops run from the far left to the far right."""
        angles, shown = (0, *knob.stops), self.shows[names.knob(knob)]
        left, right = knob.routes.get("left"), knob.routes.get("right")

        def stop(throw: Throw, route: str, angle: int) -> Stop:
            turn = give(Command(Verb.TURN, route, angle, post=knob.helper))
            return Stop(f"{route} {angle}°", _SIDES[throw] * angle, shown[f"{throw} {angle}"], turn, turn)

        row = [stop("left", left, angle) for angle in angles[:0:-1]] if left else []
        row.append(
            Stop(
                "0°",
                0,
                shown["0"],
                give(Command(Verb.TURN, left or "", 0, post=knob.helper)),
                give(Command(Verb.TURN, right or "", 0, post=knob.helper)),
            )
        )
        row += [stop("right", right, angle) for angle in angles[1:]] if right else []
        routes = "/".join(knob.routes.values())
        found: Json = {
            "dial": self.controls.dial("krukje" if self.mechanical else "knob", f"{label}: {routes}", row),
            "routes": [
                [_SIDES[throw], route, self._setting(knob, route)]
                for throw, route in sorted(knob.routes.items())
            ],
            "back": self._putting_back(knob),
        }
        if noodknop := self.shows.get(names.noodknop(knob)):
            press, release = (
                give(Command(verb, knob.address)) for verb in (Verb.PRESS_NOODKNOP, Verb.RELEASE_NOODKNOP)
            )
            label = f"Noodknop {knob.address}"
            words = self.say(
                f"Verbreek het zegel en druk noodknop {knob.address}.",
                f"Break the seal and press noodknop {knob.address}.",
            )
            let_go = self.say(f"Laat noodknop {knob.address} los.", f"Let go of noodknop {knob.address}.")
            push = self.controls.push(label, press, "nk", words)
            found["noodknop"] = self.controls.latch(push, noodknop["pressed"], release, let_go)
        return found

    def _setting(self, knob: Knob, route: str) -> int:
        """Returns the move that turns the knob all the way for this route, from wherever it has got to."""
        world = self.machine.world
        turns = [
            (Command(Verb.TURN, route, stop, post=knob.helper), ~world.at(route, stop, knob.post))
            for stop in knob.stops
        ]
        return self.controls.move(self._worded(turns[-1][0]), turns)

    def _putting_back(self, knob: Knob) -> int:
        """Returns the move that turns the knob back to 0°, from either side."""
        world = self.machine.world
        turns = [
            (Command(Verb.TURN, route, low, post=knob.helper), world.at(route, high, knob.post))
            for route in knob.routes.values()
            for high, low in pairwise(reversed((0, *knob.stops)))
        ]
        return self.controls.move(self._worded(turns[-1][0]), turns)

    def _worded(self, command: Command) -> str:
        return worded(self.design, command, self.style)

    def _two_way(self, look: str, label: str, first: Stop, second: Stop) -> Json:
        """Returns a dial with two stops, and a move to each."""
        moves = [self._flip(first.back), self._flip(second.onward)]
        return self.controls.dial(look, label, (first, second)) | {"moves": moves}

    def _flip(self, action: Action) -> int:
        """The move is named after its own command, and not after the button that is held meanwhile."""
        [command] = (command for command, _ in action if command.verb not in _OF_A_BUTTON)
        return self.controls.move(self._worded(command), action)

    def _point(self, look: str, label: str, unit: Unit, part: str) -> Json:
        shown = self.shows[part]
        treads = names.voetcontact(unit.name) in self.machine.netlist.parts
        down, up = (
            give(Command(verb, unit.name)) if treads else []
            for verb in (Verb.PRESS_BUTTON, Verb.RELEASE_BUTTON)
        )
        to_normal, to_reverse = (
            [*down, *give(Command(Verb.THROW, unit.name, position=position)), *up] for position in POSITIONS
        )
        normal = Stop(self.say("+ normaal", "+ normal"), 0, shown["normal"], back=to_normal)
        reverse = Stop(self.say("− omgelegd", "− reverse"), 90, shown["reverse"], to_reverse)
        return self._two_way(look, label, normal, reverse) | {"unit": unit.name}

    def _lock(self, label: str, unit: Unit, position: Position) -> Json:
        name, shown, key = (
            lock_name(unit, position),
            self.shows[names.lock(unit, position)],
            unit.lock == "key",
        )
        take = [
            *give(Command(Verb.PRESS_BUTTON, name)),
            *give(Command(Verb.UNLOCK, name)),
            *give(Command(Verb.RELEASE_BUTTON, name)),
        ]
        words = self.say("in het slot", "in"), self.say("uitgenomen", "out")
        if not key:
            words = self.say("gegrendeld", "locked"), self.say("ontgrendeld", "unlocked")
        row = (
            Stop(words[0], 0, shown["in"], back=give(Command(Verb.LOCK, name))),
            Stop(words[1], 90, shown["out"], take),
        )
        return self._two_way("key" if key else "lever", label, *row)

    def _outside(self) -> list[Json]:
        say, design = self.say, self.design
        in_frame = {knob.name for knob in self.frame.knobs if knob.kind == "lock" and self.mechanical}
        dials = []
        for unit in dict.fromkeys(u for u in design.units.values() if u.lock and u.post == self.post):
            word = say("Sleutel", "Key") if unit.lock == "key" else "Grendel"
            for name, lock in self._locks.items():
                if lock[0] == unit and name not in in_frame:
                    dials.append(self._lock(f"{word} {name}", *lock))
            label = say("Handwissel ", "Hand point ") + unit.name
            dials.append(self._point("hand", label, unit, names.blades(unit.members[0])))
        for barrier in (name for name, post in design.barrier_posts.items() if post == self.post):
            shown = self.shows[names.barrier(barrier)]
            up = Stop("open", 0, shown["open"], back=give(Command(Verb.OPEN, barrier)))
            down = Stop(say("gesloten", "closed"), 90, shown["closed"], give(Command(Verb.CLOSE, barrier)))
            dials.append(self._two_way("boom", say("Overweg ", "Barriers ") + barrier, up, down))
        return dials
