"""The geïsoleerde-spoorstaafschakeling: three relays (AR4, AR7) or five (DP3, DP5), on DC or AC (EL4)."""

from collections.abc import Iterable
from functools import partial

from stelknop.catalogue.electrics import MOTORRELAIS, RELAY
from stelknop.circuits import names
from stelknop.circuits.elements import Chain, Node, PartKind
from stelknop.circuits.kit import Kit, Pen, any_of, by_knob, fork
from stelknop.circuits.standard.track_circuit import across_rails, local_winding, transformer
from stelknop.circuits.states import Aspect, Push, Window
from stelknop.design.model import Design, Detector, RelaySet
from stelknop.words import Words

USE = "spoorstaafstroom"
_TITLES = {
    1: Words("spoorstaafrelais", "track relay"),
    2: Words("temporelais", "sequence relay"),
    3: Words("trein gezien", "train seen"),
    4: Words("sein mag veilig", "signal may clear"),
    5: Words("sein niet bediend", "signal not worked"),
}


def fuse(relays: RelaySet) -> Words:
    return Words(f"spoorstaaf {relays.name}", f"rail {relays.name}")


def third_relay(relays: RelaySet) -> Node:
    """The terminal of relay 3's coil."""
    return Node(f"r3 {relays.name}")


def departures(design: Design, relays: RelaySet) -> tuple[str, ...]:
    """The routes that relays 4 and 5 serve."""
    return next((f.routes for f in design.instrument.flows if f.line == relays.line and not f.inward), ())


def arms_at_danger(design: Design, route: str) -> Node | None:
    """The terminal behind the arm contacts that relay 5 and the veiligmelding share.

    There is none when one of those signals also leads elsewhere: that must not drop relay 5. Nor is there one
    when they belong to several posts, which each have their own battery.
    """
    relays = design.set_of.get(route)
    routes = departures(design, relays) if relays else ()
    signals = {design.routes[name].signal.name for name in routes}
    only = all(set(arm.routes) <= set(routes) for signal in signals for arm in design.arms_on[signal])
    in_one_post = len({design.routes[name].post for name in routes}) == 1
    return Node(f"s {relays.name}") if relays and route in routes and only and in_one_post else None


def wire(kit: Kit) -> None:
    for relays in kit.design.relay_sets:
        if relays.post == kit.post:
            _Set(kit, relays).wire()


class _Set:
    def __init__(self, kit: Kit, relays: RelaySet) -> None:
        self.kit = kit
        self.design = kit.design
        self.relays = relays
        self.ac = kit.design.station.electrified
        self.leaving = departures(kit.design, relays)
        self.others = [route for route in relays.rails if route not in self.leaving]
        self.r = {n: names.relay(n, relays) for n in range(1, 6 if relays.line else 4)}
        for n, part in self.r.items():
            title = Words("Relais", "Relay") + f" {n} {relays.name} (" + _TITLES[n] + ")"
            rule = "AR4" if n < 4 else "DP3"
            kind: PartKind = "motorrelais" if self.ac and n == 1 else "relay"
            kit.part(part, kind, str(part), title, rule, rest=int(n == 5))

    def pen(self, number: int) -> Pen:
        return self.kit.pen(f"R{number}", self.relays.name)

    def wire(self) -> None:
        kit, routes, name = self.kit, list(self.relays.rails), self.relays.name
        start = kit.fused(fuse(self.relays))
        switched = [self._third()] + ([self._fourth()] if self.leaving else [])
        second, *picking = self._second()
        if self.ac:
            direct = [self._switching(route) for route in routes]
            both = (
                *self._on(self.pen(2), routes),
                *fork([second, local_winding(kit, self.pen(1), self.r[1])]),
            )
            rungs = [(*transformer(kit, fuse(self.relays)), *fork([both, *picking]))]
        else:
            direct, switched, rungs = picking, [second, *switched], []
        direct.insert(int(self.ac), (*self.pen(3).turned(routes, 20, use=USE), *fork(switched)))
        if self.leaving:
            direct += [self._fourth_holding(), *self._fifth()]
        rule = "AR4" if not self.leaving else "DP5" if self.others else "DP3"
        kit.add(
            Words("geïsoleerde spoorstaaf", "insulated rail"), name, rule, (*start, *fork(direct)), *rungs
        )
        self._first()

    def _switching(self, route: str) -> Chain:
        """EL5: 110 V may not pass a knob's contact, so a relay stands between."""
        pen = self.kit.pen("inschakeling", route)
        relay = self.kit.part(
            names.switching_relay(route),
            "relay",
            f"IR {route}",
            Words(f"Inschakelrelais {route}", f"Switching relay {route}"),
            "EL5",
        )
        return *pen.turned([route], 20, use=USE), pen.coil(relay, RELAY), self.kit.back()

    def _on(self, pen: Pen, routes: Iterable[str]) -> Chain:
        if self.ac:
            return any_of((pen.up(names.switching_relay(route)),) for route in routes)
        return pen.turned(routes, 20, use=USE)

    def _first(self) -> None:
        pen, rails = self.pen(1), dict[Detector, list[str]]()
        for route, rail in self.relays.rails.items():
            rails.setdefault(rail, []).append(route)
        switches = {rail: partial(self._on, pen, routes) for rail, routes in rails.items()}
        across_rails(self.kit, pen, self.r[1], fuse(self.relays), switches)

    def _second(self) -> list[Chain]:
        """It picks when the arm has cleared, but never before relay 1 (tempodwang).

        The first chain hangs behind the contacts that switch the set on; any other has such contacts itself.
        """
        design, pen, r, node = self.design, self.pen(2), self.r, Node(f"r2 {self.relays.name}")
        ways: list[Chain] = [(pen.up(r[2]),)]
        apart = []
        knobs = by_knob(design, self.others)
        if self.leaving:
            if self.ac:
                idle: Chain = tuple(pen.down(names.switching_relay(route)) for route in self.others)
            else:
                idle = pen.short_of(self.others, 10, use=USE)
            ways.append((pen.down(r[5]), *idle, pen.up(r[1])))
        if design.station.mechanical:
            ways.append((*self._an_arm_is_clear(pen), pen.up(r[1])))
        elif len(knobs) == 1 and not self.leaving:
            ways.append((pen.down(names.veiligmelding(knobs[0][0])), pen.up(r[1])))
        elif knobs:
            cleared = any_of(
                (*self._on(pen, ours), pen.down(names.veiligmelding(knob))) for knob, ours in knobs
            )
            apart.append((*cleared, pen.up(r[1]), node))
        rectifier = [pen.fitting("rectifier", "", 0)] if self.ac else []
        coil = pen.coil(r[2], MOTORRELAIS._replace(name=RELAY.name) if self.ac else RELAY)
        return [
            (*any_of(ways), node, *rectifier, coil, self.kit.ac_return if self.ac else self.kit.back()),
            *apart,
        ]

    def _an_arm_is_clear(self, pen: Pen) -> Chain:
        """An arm that may be clear for a route of another set counts only with a krukje of this one."""
        arms = dict.fromkeys(self.design.arm_of[route] for route in self.others)
        ways = []
        for arm in arms:
            ours = [route for route in arm.routes if route in self.relays.rails]
            could_mislead = len(arms) > 1 and len(ours) < len(arm.routes)
            krukjes = self._on(pen, ours) if could_mislead else ()
            ways.append((*krukjes, pen.contact(names.arm(arm.name), Aspect.CLEAR)))
        return any_of(ways)

    def _third(self) -> Chain:
        pen, r = self.pen(3), self.r
        ways = any_of([(pen.up(r[2]), pen.down(r[1])), (pen.up(r[3]),)])
        return *ways, third_relay(self.relays), pen.coil(r[3], RELAY), self.kit.back()

    def _blok(self) -> str:
        return next(
            f.blok[0] for f in self.design.instrument.flows if f.routes == self.leaving and not f.inward
        )

    def _fourth(self) -> Chain:
        pen, r = self.pen(4), self.r
        allowed = pen.up(r[1]), pen.up(r[5]), pen.contact(names.afzetcontact(self._blok()), Window.FREE)
        return *allowed, Node(f"r4 {self.relays.name}"), pen.coil(r[4], RELAY), self.kit.back()

    def _fourth_holding(self) -> Chain:
        pen, r = self.kit.pen("R4", self.relays.name, "houd"), self.r
        not_passed = any_of([(pen.down(r[1]),), (pen.down(r[3]),)])
        return (
            *pen.turned(self.leaving, 90, use=USE),
            pen.up(r[4]),
            *not_passed,
            Node(f"r4 {self.relays.name}"),
        )

    def _fifth(self) -> list[Chain]:
        pen, blok = self.pen(5), self._blok()
        blocked = (
            pen.contact(names.afzetcontact(blok), Window.BLOCKED),
            pen.contact(names.werkcontact(blok), Push.RELEASED),
        )
        picking = (*blocked, *pen.short_of(self.leaving, 10, use=USE))
        pen = self.kit.pen("R5", self.relays.name, "houd")
        holding = (*self._unworked(pen), pen.up(self.r[5]))
        return [(*any_of([picking, holding]), self.pen(5).coil(self.r[5], RELAY), self.kit.back())]

    def _unworked(self, pen: Pen) -> Chain:
        design, signals = self.design, dict[str, list[str]]()
        for route in self.leaving:
            signals.setdefault(design.routes[route].signal.name, []).append(route)

        def at_danger(group: list[str]) -> Chain:
            arms = (arm for signal in group for arm in design.arms_on[signal])
            return tuple(pen.contact(names.arm(arm.name), Aspect.DANGER) for arm in arms)

        if shared := arms_at_danger(design, self.leaving[0]):
            return *at_danger(list(signals)), shared
        turned = (
            (*pen.turned(routes, 10, use=USE), *at_danger([signal])) for signal, routes in signals.items()
        )
        return any_of([pen.short_of(self.leaving, 10, use=USE), *turned])
