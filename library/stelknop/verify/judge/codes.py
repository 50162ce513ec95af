"""What the ATB code must never do, stated about trains, rails, blades and signals."""

from collections.abc import Callable, Iterable
from itertools import combinations

from stelknop.catalogue.atb import SWITCH_OFF
from stelknop.station.elements import LineEnd, Position
from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.apparatus import CodeEquipment, Edge
from stelknop.verify.judge.points import Points
from stelknop.verify.judge.signals import exit_is_off
from stelknop.verify.judge.speeds import Speeds
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import SectionPass, Train
from stelknop.verify.logic.conditions import FALSE, Expr, all_of, any_of
from stelknop.verify.logic.events import Scope
from stelknop.words import Words


def cab_is_over(traffic: Traffic, train: Train, section: SectionPass) -> Expr:
    """Returns the condition that the train's pick-up coils are over the section."""
    is_last = section.last == len(train.stretches) - 1
    return train.leads_in(section) & ~(traffic.has_run_on(train) if is_last else FALSE)


class Codes:
    def __init__(self, traffic: Traffic, points: Points, equipment: CodeEquipment) -> None:
        self._traffic = traffic
        self._points = points
        self._equipment = equipment
        self._model = traffic.model
        self._speeds = Speeds(traffic.station)
        self._users: dict[str, list[Train]] = {}
        for train in traffic.trains.values():
            for section in train.sections:
                if section.ahead in equipment.feeds:
                    self._users.setdefault(section.section, []).append(train)

    def forbid_wrong_codes(self) -> None:
        self._model.assume(assumptions.ATB)
        for train in self._traffic.trains.values():
            if train.sections and not train.course.is_route:
                self._model.assume(assumptions.ATB_LINE)
            warned = [
                section for section in train.sections if not self._is_before_the_warning(train, section)
            ]
            self._towards_danger(train, warned)
            self._over_points(train, warned)
            self._braking(train, warned)
            self._behind(train)
            self._switched_off(train)
        self._locked()
        self._shared_equipment()

    def _scope(self, sections: Iterable[str]) -> Scope:
        users = (train for section in sections for train in self._users.get(section, ()))
        return Scope.joined(map(self._traffic.scope, users))

    def _fed(self, edge: Edge, is_wrong: Callable[[int], bool] = lambda speed: True) -> Expr:
        """Returns the condition that the feed at an edge gives a code whose speed `is_wrong`."""
        feed = self._equipment.feeds.get(edge)
        codes = feed.codes if feed else {}
        return any_of(
            there
            for code, there in codes.items()
            if code != SWITCH_OFF and is_wrong(self._speeds.permitted_by(code))
        )

    def _any_code(self, edge: Edge) -> Expr:
        feed = self._equipment.feeds.get(edge)
        return any_of(feed.codes.values()) if feed else FALSE

    def _reads(
        self,
        train: Train,
        sections: Iterable[SectionPass],
        is_wrong: Callable[[int], bool] = lambda speed: True,
    ) -> Expr:
        """Returns the condition that the cab reads such a code in one of these sections."""
        return any_of(
            cab_is_over(self._traffic, train, section) & self._fed(section.ahead, is_wrong)
            for section in sections
        )

    def _is_before_the_warning(self, train: Train, section: SectionPass) -> bool:
        """On the open line, that is before the distant, or where ATB switches on beyond braking distance."""
        course, speeds = train.course, self._speeds
        feed = self._equipment.feeds.get(section.ahead)
        if (course.is_route and not course.is_shunt) or feed is None:
            return False
        distant = speeds.distant_on(course)
        is_far = abs(course.exit.x - feed.x) >= speeds.braking(speeds.posted(course))
        if distant and (distant.x - feed.x) * course.way >= 0:
            if not is_far:
                self._model.assume(assumptions.ATB_SHORT)
            return True
        return is_far and speeds.is_limit(section.behind)

    def _towards_danger(self, train: Train, warned: list[SectionPass]) -> None:
        """Where ATB ends before the plan does, no signal beyond has a say."""
        end = train.course.exit
        if isinstance(end, LineEnd) and any(
            self._speeds.is_limit(section.ahead) for section in train.sections
        ):
            return
        says = Words(
            f"de trein op {train.name} krijgt code naar {end.name}, dat stop toont",
            f"the train on {train.name} gets a code towards {end.name} at danger",
        )
        bad = self._reads(train, warned) & ~exit_is_off(self._traffic, train)
        self._model.forbid(properties.ATB_SIGNAL, bad, says, self._with_onward(train))

    def _switched_off(self, train: Train) -> None:
        """A cab that is switched off short of the limit no longer brakes its train for any signal."""
        for section in train.sections:
            feed = self._equipment.feeds.get(section.ahead)
            if feed and SWITCH_OFF in feed.codes and not self._speeds.is_limit(section.ahead):
                says = Words(
                    f"{section.section} schakelt de ATB van de trein op {train.name} te vroeg uit",
                    f"{section.section} switches ATB off too early for the train on {train.name}",
                )
                bad = cab_is_over(self._traffic, train, section) & feed.codes[SWITCH_OFF]
                self._model.forbid(properties.ATB_SIGNAL, bad, says, self._traffic.scope(train))

    def _onward_routes(self, train: Train) -> list[Train]:
        return [ahead for ahead in self._traffic.onward(train) if ahead.course.is_route]

    def _with_onward(self, train: Train) -> Scope:
        return Scope.joined(map(self._traffic.scope, (train, *self._onward_routes(train))))

    def _over_points(self, train: Train, warned: list[SectionPass]) -> None:
        for route in (*self._onward_routes(train), *([train] if train.course.is_route else [])):
            most = self._speeds.over_points(route.course)
            if route is train:
                bad = self._reads(train, train.sections, most.__lt__) & train.running
            else:
                bad = self._reads(train, warned, most.__lt__) & self._traffic.cleared[route.name]
            says = Words(
                f"de trein op {train.name} mag harder dan de {most} km/u van de wissels in {route.name}",
                f"the train on {train.name} may exceed the {most} km/h that the points of {route.name} allow",
            )
            self._model.forbid(
                properties.ATB_POINTS, bad, says, self._traffic.scope(train) | Scope((route.name,))
            )

    def _braking(self, train: Train, warned: list[SectionPass]) -> None:
        """A train passes a signal as fast as the code before it permits, and must stop before the next."""
        traffic, speeds = self._traffic, self._speeds
        posted = speeds.posted(train.course)
        for ahead in traffic.onward(train):
            course = ahead.course
            if isinstance(course.exit, LineEnd):
                continue
            length = abs(course.exit.x - course.entry.x)

            def overruns(permitted: int, length: int = length) -> bool:
                return speeds.braking(min(permitted, posted)) > length

            is_next = traffic.cleared[ahead.name] if course.is_route else traffic.is_off(course.entry.name)
            says = Words(
                f"de trein op {train.name} mag te hard om binnen de {length} m van {ahead.name} te stoppen",
                f"the train on {train.name} may run too fast to stop within the {length} m of {ahead.name}",
            )
            bad = self._reads(train, warned, overruns) & is_next
            self._model.forbid(properties.ATB_BRAKING, bad, says, traffic.scope(train) | traffic.scope(ahead))

    def _behind(self, train: Train) -> None:
        model, name, scope = self._model, train.name, self._traffic.scope(train)
        for number, section in enumerate(train.sections):
            says = Words(
                f"{section.section} wordt gevoed van achter de trein op {name}",
                f"{section.section} is fed from behind the train on {name}",
            )
            inside = train.covers(section.first, section.last)
            model.forbid(properties.ATB_FAR_END, inside & self._any_code(section.behind), says, scope)
            further = any_of(train.covers(later.first, later.last) for later in train.sections[number + 1 :])
            if self._is_among_points(train, section):
                further &= train.running  # Once the train is past its points, another route may use them.
            says = Words(
                f"een trein in {section.section} zou code krijgen achter de trein op {name}",
                f"a train in {section.section} would get a code behind the train on {name}",
            )
            model.forbid(properties.ATB_FOLLOWING, self._fed(section.ahead) & further, says, scope)

    def _is_among_points(self, train: Train, section: SectionPass) -> bool:
        course = train.course
        has_points = not course.spots[course.fouling - 1].part
        return course.is_route and has_points and section.places.start < course.fouling

    def _locked(self) -> None:
        """Of the ways through a section to a feed that codes, one has all its points laid and locked."""
        movables = self._traffic.track.movable_spots
        ways: dict[Edge, dict[tuple[tuple[str, Position], ...], None]] = {}
        for train in self._traffic.trains.values():
            for section in train.sections:
                spots = train.course.spots[section.places.start : section.places.stop]
                lies = tuple(lie for lie in train.course.points.items() if movables[lie[0]] in spots)
                ways.setdefault(section.ahead, {})[lies] = None
        for edge, feed in self._equipment.feeds.items():
            points = tuple(dict.fromkeys(point for way in ways.get(edge, ()) for point, _ in way))
            if points:
                locked = any_of(all_of(self._points.is_held(*lie) for lie in way) for way in ways[edge])
                says = Words(
                    f"{feed.section} heeft code terwijl wissel {' of '.join(points)} niet goed en vast ligt",
                    f"{feed.section} is coded while point {' or '.join(points)} is not laid and locked",
                )
                scope = self._scope([feed.section])._replace(points=points)
                self._model.forbid(properties.ATB_LOCKED, self._any_code(edge) & ~locked, says, scope)

    def _shared_equipment(self) -> None:
        for duo in self._equipment.duos:
            says = Words(
                f"beide spoelen van CR {duo.name} zijn bekrachtigd", f"both coils of CR {duo.name} are live"
            )
            self._model.forbid(properties.ATB_DUO, duo.both_live, says, self._scope(duo.sections))
        coded: dict[str, Expr] = {}
        for edge, feed in self._equipment.feeds.items():
            coded[feed.section] = coded.get(feed.section, FALSE) | self._any_code(edge)
        for converter, sections in self._equipment.converters.items():
            for one, other in combinations(sections, 2):
                says = Words(
                    f"omvormer {converter} voedt zowel {one} als {other}",
                    f"converter {converter} feeds both {one} and {other}",
                )
                both = coded.get(one, FALSE) & coded.get(other, FALSE)
                self._model.forbid(properties.ATB_CONVERTER, both, says, self._scope((one, other)))
