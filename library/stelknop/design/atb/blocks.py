"""The blocks that codelijnen serve, and the code that each may carry (AT1, AT4, AT11)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from stelknop.catalogue import atb
from stelknop.design.atb.line import Length, lengths, line_speed, station_speed
from stelknop.design.atb.model import Block, End, Leg, LegRole, Offer, Section, permitted
from stelknop.design.model import Route
from stelknop.design.signals import announced
from stelknop.station.elements import Crossing, Element, LineEnd, Movable, Point, Position, Signal, Way
from stelknop.station.model import Station
from stelknop.station.track import Spot


def top_code(station: Station) -> int:
    """The code for straight track: 120, unless the table has a higher one and the speed calls for it."""
    speeds = atb.SPEEDS[station.coding.table]
    fastest = max([station_speed(station), *(line_speed(station, line) for line in station.lines)])
    return next(iter(speeds)) if fastest > speeds[atb.SWITCH_ON] else atb.SWITCH_ON


def points_code(station: Station, points: Mapping[str, Position]) -> int | None:
    """AT11: the highest code that these points allow."""
    curved = (station.track.movables[name] for name, lie in points.items() if lie == "reverse")
    codes = [atb.curved_code(point.angle) for point in curved if isinstance(point, Point)]
    return min([top_code(station), *codes], key=lambda code: permitted(station.coding.table, code))


def find_blocks(
    station: Station, routes: Mapping[str, Route], sections: Mapping[str, Section]
) -> dict[str, Block]:
    maker = _Maker(station, sections)
    blocks = {name: maker.of_route(route) for name, route in routes.items()}
    for length in lengths(station):
        block = maker.of_length(length)
        while block.name in blocks:
            block = replace(block, name=f"{block.name}.")
        blocks[block.name] = block
    starting: dict[Element, list[Block]] = {}
    for block in blocks.values():
        starting.setdefault(block.entry, []).append(block)
    return {
        name: replace(b, offers=_offers(station, b, starting.get(b.exit, []))) for name, b in blocks.items()
    }


def _offers(station: Station, block: Block, onward: Sequence[Block]) -> tuple[Offer, ...]:
    """ATB gives its order before the signal that shows it, so the points beyond the exit count too."""
    shunting = any(isinstance(e, Signal) and not e.main for e in (block.entry, block.exit))
    if block.code is None or shunting or not any(leg.role is LegRole.CODELIJN for leg in block.legs):
        return ()
    if isinstance(block.exit, LineEnd):
        return (Offer(top_code(station), ()),)
    codes = {b.name: None if b.too_short_for_buffer(station.coding.table) else b.code for b in onward}
    offers = []
    for ahead in onward:
        if code := codes[ahead.name]:
            partings = (_parting(ahead, other) for other in onward if codes[other.name] != code)
            offers.append(Offer(code, tuple(dict.fromkeys(partings))))
    return tuple(dict.fromkeys(offers))


def _parting(ours: Block, theirs: Block) -> tuple[str, Position]:
    """The facing point at which two routes from one signal part, and how it lies for ours."""
    others = {lie for leg in theirs.legs for lie in leg.points}
    return next(lie for leg in ours.legs for lie in leg.points if lie not in others)


class _Maker:
    def __init__(self, station: Station, sections: Mapping[str, Section]) -> None:
        self.station, self.track, self.sections = station, station.track, sections
        self.lying = {spot: name for name, section in sections.items() for spot in section.spots}
        distants = (signal for signal in self.track.signals.values() if signal.kind == "distant")
        self.distants = {self.track.signal_spots[d.name]: announced(self.track, d) for d in distants}

    def of_route(self, route: Route) -> Block:
        station, end = self.station, route.end
        code = None if route.shunt else points_code(station, route.points)
        speed = line_speed(station, end.name) if isinstance(end, LineEnd) else station_speed(station)
        return Block(
            name=route.name,
            route=True,
            way=route.way,
            entry=route.signal,
            exit=end,
            legs=self._legs(route.spots, route.way, route.points),
            code=code,
            speed=min(speed, permitted(station.coding.table, code)),
            warning=self._distant(route.spots, end) or route.signal,
        )

    def of_length(self, length: Length) -> Block:
        station, spots = self.station, length.spots
        entry, end = self.track[length.entry], self.track[length.exit]
        points = [self.track[s].name for s in spots if not s.part and isinstance(self.track[s], Point)]
        speed = min(line_speed(station, length.line), permitted(station.coding.table, top_code(station)))
        distant = self._distant(spots, end)
        braking = atb.braking_distance(speed, station.coding.table)

        def free(leg: Leg) -> bool:
            warned_later = distant is not None and (distant.x - leg.stop) * length.way >= 0
            return leg.role is LegRole.CODELIJN and (
                warned_later or (leg.switches_on and abs(end.x - leg.stop) >= braking)
            )

        legs = self._legs(spots, length.way, dict.fromkeys(points, "normal"))
        return Block(
            name=f"v.{entry.name}" if isinstance(entry, LineEnd) else f"{entry.name}-{end.name}",
            route=False,
            way=length.way,
            entry=entry,
            exit=end,
            legs=tuple(replace(leg, role=LegRole.UNWARNED) if free(leg) else leg for leg in legs),
            code=top_code(station),
            speed=speed,
            warning=distant or entry,
        )

    def _distant(self, spots: Iterable[Spot], end: Element) -> Element | None:
        return next((self.track[spot] for spot in spots if self.distants.get(spot) == end), None)

    def _legs(self, spots: Sequence[Spot], way: Way, points: Mapping[str, Position]) -> tuple[Leg, ...]:
        legs = []
        for name, group in groupby(spots, self.lying.get):
            if name is None:
                continue
            section, ours = self.sections[name], list(group)
            near, far = End(ours[0], way.back), End(ours[-1], way)
            met = [self.track[spot] for spot in ours if not spot.part]
            fouls = any(isinstance(element, Movable | Crossing) for element in met)
            role = LegRole.CODELIJN
            if section.dark:
                role = LegRole.DARK
            elif section.ends[far].limit and not fouls:
                role = LegRole.SWITCH_OFF
            legs.append(
                Leg(
                    section=name,
                    near=near,
                    far=far,
                    start=section.ends[near].x,
                    stop=section.ends[far].x,
                    points=tuple((e.name, points[e.name]) for e in met if isinstance(e, Movable)),
                    fouls=fouls,
                    role=role,
                    switches_on=section.ends[near].limit and not section.dark,
                )
            )
        return tuple(legs)
