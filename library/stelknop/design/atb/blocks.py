"""The blocks that codelijnen serve, and the code that each may carry (AT1, AT4, AT11)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from stelknop.catalogue import atb
from stelknop.design.atb.line import Length, line_speed, open_lengths, station_speed
from stelknop.design.atb.model import Block, End, Leg, LegRole, Offer, Section
from stelknop.design.model import Route
from stelknop.design.signals import announced
from stelknop.station.elements import Crossing, Element, LineEnd, Movable, Point, Position, Signal, Way
from stelknop.station.model import Station
from stelknop.station.track import Spot


def top_code(station: Station) -> int:
    """Returns the code for straight track: 120, unless the table has a higher one that the speed needs."""
    speeds = atb.SPEEDS[station.coding.table]
    fastest = max([station_speed(station), *(line_speed(station, line) for line in station.lines)])
    if fastest > speeds[atb.SWITCH_ON]:
        return max(speeds, key=speeds.__getitem__)
    return atb.SWITCH_ON


def points_code(station: Station, points: Mapping[str, Position]) -> int | None:
    """Returns the highest code that these points allow, or None if they allow none (AT11)."""
    curved = (station.track.movables[name] for name, position in points.items() if position == "reverse")
    codes = [atb.curved_code(point.angle) for point in curved if isinstance(point, Point)]
    return min([top_code(station), *codes], key=lambda code: atb.permitted_speed(station.coding.table, code))


def find_blocks(
    station: Station, routes: Mapping[str, Route], sections: Mapping[str, Section]
) -> dict[str, Block]:
    """Returns a block for each route and for each length of open line, by name."""
    maker = _BlockMaker(station, sections)
    blocks = {name: maker.of_route(route) for name, route in routes.items()}
    for length in open_lengths(station):
        block = maker.of_length(length)
        while block.name in blocks:
            block = replace(block, name=f"{block.name}.")
        blocks[block.name] = block
    starting: dict[Element, list[Block]] = {}
    for block in blocks.values():
        starting.setdefault(block.entry, []).append(block)
    return {
        name: replace(block, offers=_offers(station, block, starting.get(block.exit, [])))
        for name, block in blocks.items()
    }


def _offers(station: Station, block: Block, onward: Sequence[Block]) -> tuple[Offer, ...]:
    """Returns the codes that the `onward` blocks allow in this one.

    ATB gives its order before the signal that shows it, so the points beyond the exit count too.
    """
    shunting = any(isinstance(end, Signal) and not end.main for end in (block.entry, block.exit))
    if block.code is None or shunting or not any(leg.role is LegRole.CODELIJN for leg in block.legs):
        return ()
    if isinstance(block.exit, LineEnd):
        return (Offer(top_code(station), ()),)
    codes = {ahead.name: _code_before(block, ahead, station.coding.table) for ahead in onward}
    offers = []
    for ahead in onward:
        if code := codes[ahead.name]:
            partings = (_parting(ahead, other) for other in onward if codes[other.name] != code)
            offers.append(Offer(code, tuple(dict.fromkeys(partings))))
    return tuple(dict.fromkeys(offers))


def _code_before(block: Block, ahead: Block, table: str) -> int | None:
    """Returns the highest code in `block` from whose speed a train can stop within the block `ahead` (AT6).

    A driver may keep that speed up to the signal between the two, whatever he must do beyond it.
    """
    if ahead.code is None or ahead.too_short_for_buffer(table):
        return None
    if isinstance(ahead.exit, LineEnd):
        return ahead.code
    for code, permitted in atb.SPEEDS[table].items():
        suits_the_points = permitted <= atb.permitted_speed(table, ahead.code)
        if suits_the_points and atb.braking_distance(min(permitted, block.speed), table) <= ahead.length:
            return code
    return None


def _parting(ours: Block, theirs: Block) -> tuple[str, Position]:
    """Returns the facing point at which two routes from one signal part, and how it lies for ours."""
    their_points = {lie for leg in theirs.legs for lie in leg.points}
    return next(lie for leg in ours.legs for lie in leg.points if lie not in their_points)


class _BlockMaker:
    """Makes the blocks of one station, as yet without their offers."""

    def __init__(self, station: Station, sections: Mapping[str, Section]) -> None:
        self.station = station
        self.track = station.track
        self.table = station.coding.table
        self.sections = sections
        self.section_at = {spot: name for name, section in sections.items() for spot in section.spots}
        self.announced_from = {
            spot: announced(self.track, signal)
            for spot, signal in self.track.every(Signal)
            if signal.kind == "distant"
        }

    def of_route(self, route: Route) -> Block:
        code = None if route.shunt else points_code(self.station, route.points)
        if isinstance(route.end, LineEnd):
            speed = line_speed(self.station, route.end.name)
        else:
            speed = station_speed(self.station)
        return Block(
            name=route.name,
            route=True,
            way=route.way,
            entry=route.signal,
            exit=route.end,
            legs=self._legs(route.spots, route.way, route.points),
            code=code,
            speed=min(speed, atb.permitted_speed(self.table, code)),
            warning=self._distant(route.spots, route.end) or route.signal,
        )

    def of_length(self, length: Length) -> Block:
        entry = self.track[length.entry]
        end = self.track[length.exit]
        spots = length.spots
        elements = (self.track[spot] for spot in spots if not spot.part)
        points = [element.name for element in elements if isinstance(element, Point) and not element.clamped]
        code = top_code(self.station)
        speed = min(line_speed(self.station, length.line), atb.permitted_speed(self.table, code))
        distant = self._distant(spots, end)

        legs = []
        for leg in self._legs(spots, length.way, dict.fromkeys(points, "normal")):
            before_distant = distant is not None and (distant.x - leg.stop) * length.way >= 0
            room_to_stop = abs(end.x - leg.stop) >= atb.braking_distance(speed, self.table)
            if leg.role is LegRole.CODELIJN and (before_distant or (leg.switches_on and room_to_stop)):
                legs.append(replace(leg, role=LegRole.UNWARNED))
            else:
                legs.append(leg)
        return Block(
            name=f"v.{entry.name}" if isinstance(entry, LineEnd) else f"{entry.name}-{end.name}",
            route=False,
            way=length.way,
            entry=entry,
            exit=end,
            legs=tuple(legs),
            code=code,
            speed=speed,
            warning=distant or entry,
        )

    def _distant(self, spots: Iterable[Spot], end: Element) -> Element | None:
        """Returns the first distant on these spots that announces `end`."""
        return next((self.track[spot] for spot in spots if self.announced_from.get(spot) == end), None)

    def _legs(self, spots: Sequence[Spot], way: Way, points: Mapping[str, Position]) -> tuple[Leg, ...]:
        """Returns a leg for each section that the spots pass. A spot at a joint lies in none."""
        return tuple(
            self._leg(self.sections[name], list(within), way, points)
            for name, within in groupby(spots, self.section_at.get)
            if name is not None
        )

    def _leg(self, section: Section, spots: list[Spot], way: Way, points: Mapping[str, Position]) -> Leg:
        near = End(spots[0], way.back)
        far = End(spots[-1], way)
        elements = [self.track[spot] for spot in spots if not spot.part]
        movables = [
            element.name for element in elements if isinstance(element, Movable) and not element.clamped
        ]
        fouls = any(isinstance(element, Movable | Crossing) for element in elements)
        role = LegRole.CODELIJN
        if section.dark:
            role = LegRole.DARK
        elif section.ends[far].limit and not fouls:
            role = LegRole.SWITCH_OFF
        return Leg(
            section=section.name,
            near=near,
            far=far,
            start=section.ends[near].x,
            stop=section.ends[far].x,
            points=tuple((name, points[name]) for name in movables),
            fouls=fouls,
            role=role,
            switches_on=section.ends[near].limit and not section.dark,
        )
