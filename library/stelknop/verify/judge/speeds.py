"""The speeds that the track allows, worked out from the station file and the catalogue alone."""

from stelknop.catalogue import atb
from stelknop.station.atb import Joint
from stelknop.station.elements import LineEnd, Point, Signal, Way
from stelknop.station.model import Station
from stelknop.station.track import Spot
from stelknop.verify.judge.apparatus import Edge
from stelknop.verify.judge.courses import Course, follow


class Speeds:
    """All speeds are in km/h, and all distances in metres."""

    def __init__(self, station: Station) -> None:
        self._station = station
        self._track = station.track
        self._table = atb.SPEEDS[station.coding.table]
        given = [line.speed for line in station.lines.values() if line.speed]
        self._in_station = station.coding.speed or max(given, default=atb.DEFAULT_SPEED)
        fastest = max([self._in_station, *given])
        straight = self._table[atb.SWITCH_ON]
        self._straight = max(self._table.values()) if fastest > straight else straight

    def permitted_by(self, code: int) -> int:
        return self._table[code]

    def over_points(self, course: Course) -> int:
        """Returns the most that a code may permit on a course, for the points that it takes curved."""
        most = self._straight
        for name, position in course.points.items():
            point = self._track.movables[name]
            if position == "reverse" and isinstance(point, Point):
                code = atb.curved_code(point.angle)
                most = min(most, atb.UNCODED_SPEED if code is None else self._table[code])
        return most

    def posted(self, course: Course) -> int:
        """Returns the speed to which a driver keeps on a course, whatever the code."""
        if course.is_route:
            line = course.line_out
        else:
            line = self._line_behind(course.entry_spot, course.way) or self._line_behind(
                course.exit_spot, course.way.back
            )
        given = self._station.lines[line].speed if line else None
        return min(given or self._in_station, self.over_points(course))

    def _line_behind(self, start: Spot, way: Way) -> str | None:
        """Returns the line from which a train that goes this way has come without passing a worked point."""
        elements = self._track.runs[start.run].elements
        behind = elements[start.at :: -1] if way is Way.RIGHT else elements[start.at :]
        if any(isinstance(element, Point) and element.is_worked_from_frame for element in behind):
            return None
        return behind[-1].name if isinstance(behind[-1], LineEnd) else None

    def braking(self, speed: int) -> int:
        return atb.braking_distance(speed, self._station.coding.table)

    def distant_on(self, course: Course) -> Signal | None:
        """Returns the distant at which a driver on the course learns what its exit signal shows."""
        for spot in course.spots:
            signal = self._track[spot]
            if spot.part or not isinstance(signal, Signal) or signal.kind != "distant":
                continue
            if signal.facing == course.way and follow(self._track, spot, course.way).end == course.exit_spot:
                return signal
        return None

    def is_limit(self, edge: Edge) -> bool:
        """Whether ATB begins or ends at this edge of a section."""
        spot, way = edge
        elements = self._track.runs[spot.run].elements
        if spot.part != (3 if way is Way.RIGHT else 1):
            return False
        at = spot.at + 1 if way is Way.RIGHT else spot.at
        here = (element for element in elements[at::way] if element.x == elements[at].x)
        return any(map(self._ends_atb, here))

    def _ends_atb(self, element: object) -> bool:
        if isinstance(element, LineEnd):
            return self._station.lines[element.name].block != "automatic"
        return isinstance(element, Joint) and element.limit
