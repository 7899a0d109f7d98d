"""An engine that is on the road: where it is, and its way on from there by any road."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..district.geo import are_apart
from ..inputs.events import Identity
from ..inputs.routing import Closure, Spot, Trace
from .atlas import Atlas
from .ground import Ground
from .states import INSTANT, Absence, Course, OnTheRoad, OutOfService, State

__all__ = ["WORTH_A_CALL_MIN", "Underway"]

_ROUNDING_MIN = 0.002
_STOPS_SHORT_KM = 0.05
WORTH_A_CALL_MIN = 2.0


class Underway:
    """Of one drive at one time. ``ground`` has the roads as they are now.

    A ``spot`` says where the engine is, in place of the drive's own reckoning.
    """

    def __init__(
        self, drive: OnTheRoad, now: float, ground: Ground, atlas: Atlas, spot: Spot | None = None
    ) -> None:
        self._known_spot = spot
        self._drive, self._now, self._ground, self._atlas = drive, now, ground, atlas
        self._ends = (drive.course and drive.course.ends) or ground.ends(drive)
        self._way = self._line()
        self._road_left = drive.left(now) - self._ends.walk_min

    def _line(self) -> Trace | None:
        course, ground = self._drive.course, self._ground
        if course is None or not ground.source:
            return None
        start, end = course.spot or self._ends.start, self._ends.end
        return self._atlas.trace(ground, course.closed, start, end) if start and end else None

    def spot(self) -> Spot | None:
        """Find its point on the road. None if its line is unknown, or its crew is on foot."""
        from ..district.tracing import spot_along  # on use, to keep the start quick

        way, course = self._way, self._drive.course
        if self._known_spot:
            return self._known_spot
        if not way or not course or not way.is_complete or self._road_left <= 0:
            return None
        return spot_along(way, self._road_left) if self._has_moved(way) else course.spot

    @property
    def is_on_foot(self) -> bool:
        """Whether its crew has left the engine, for the walk to its fire."""
        return self._way is not None and self._road_left <= 0 < self._ends.walk_min

    def from_its_walk(self, stop: Identity) -> OnTheRoad | None:
        """Make its drive to another stop, if its crew is walking to a fire or from one."""
        drive, ground, now = self._drive, self._ground, self._now
        if drive.origin is None or self.spot():
            return None
        ends = (drive.target, drive.left(now)), (drive.origin, drive.driven(now))
        walks = ((fire, away) for fire, away in ends if INSTANT < away <= ground.walk(fire))
        fire, away = next(walks, (None, 0.0))
        if fire is None:
            return None
        if stop == fire:
            return replace(drive.turned_back(now), course=ground.course(drive.target, fire))
        length, course = ground.drive(fire, stop), ground.course(fire, stop)
        if course is None or math.isinf(length):
            return None
        arrives = drive.moves_at(now) + length - away
        return replace(
            drive, origin=fire, target=stop, length=length, arrives=arrives, course=course
        )

    def _has_moved(self, way: Trace) -> bool:
        return self._road_left < way.pace[-1][1] - _ROUNDING_MIN

    def _from_its_origin(self) -> OnTheRoad | None:
        """Make its drive by the roads that are open now, if it has yet to leave its place."""
        drive, way, ground = self._drive, self._way, self._ground
        if not way or not way.is_complete or drive.origin is None or self.spot():
            return None
        length = ground.drive(drive.origin, drive.target)
        if self._has_moved(way) or math.isinf(length):
            return None
        arrives = drive.arrives + length - drive.length
        course = ground.course(drive.origin, drive.target)
        return replace(drive, length=length, arrives=arrives, course=course)

    @property
    def knows_its_ways_on(self) -> bool:
        """Whether its other ways can be told from here, which may take the district."""
        return self.minutes_to(self._drive.target) is not None or bool(self._from_its_origin())

    def first_heading(self) -> int | None:
        """Give the direction in which its line sets off, if that is known."""
        way = self._way
        return way.turns[0].degrees if way and way.is_complete and way.turns else None

    def is_closed(self, *, ahead: bool) -> bool | None:
        """Whether a closure lies on its line, ahead of it or behind. None if that is unknown."""
        from ..district.closures import is_closed_between
        from ..district.tracing import share_left_with

        way, drive = self._way, self._drive
        if not way or not drive.course:
            return None
        left = drive.left(self._now) / drive.length
        share = 1 - (share_left_with(way, self._road_left) if way.is_complete else left)
        if ahead and self._road_left <= 0:
            return False
        return is_closed_between(way, self._new_closures(), *((share, 1) if ahead else (0, share)))

    def _new_closures(self) -> list[Closure]:
        known = self._drive.course.closed if self._drive.course else ()
        return [closure for closure in self._ground.tables.closed if closure not in known]

    @property
    def is_misdirected(self) -> bool:
        """Whether it is bound for a position from which its place has been moved."""
        return are_apart(self._ends.end, self._ground.position(self._drive.target))

    def left_at_a_halt(self) -> float | None:
        """Find the minutes that its drive lacks where its directions fail, if they do.

        That is just short of the next closure, or of a position that has been corrected.
        """
        from ..district.closures import shares_closed
        from ..district.tracing import minutes_left_at, share_left_with

        way = self._way
        if not way or not way.is_complete:
            return None
        here = 1 - share_left_with(way, self._road_left)
        ahead = [share for share in shares_closed(way, self._new_closures()) if share >= here]
        if self.is_misdirected:
            ahead.append(1.0)
        if not ahead:
            return None
        short = max(here, min(ahead) - _STOPS_SHORT_KM / way.pace[-1][0])
        return minutes_left_at(way, short) + self._ends.walk_min

    def as_long_as_its_line(self) -> OnTheRoad | None:
        """Time a drive that is about to begin by its own course, whatever has been closed since."""
        drive, way = self._drive, self._way
        if not way or not way.is_complete or drive.origin is None:
            return None
        length = way.pace[-1][1] + self._ground.walk(drive.origin) + self._ground.walk(drive.target)
        return replace(drive, length=length, arrives=drive.moves_at(self._now) + length)

    def round_a_closure(self, stations: Sequence[Identity], *, is_in_vain: bool) -> State:
        """Send it on by any road, or else back, or else to any station.

        One whose drive ``is_in_vain`` takes the nearest of those.
        """
        drive = self._drive
        if afresh := self._from_its_origin():
            return afresh
        stops = (stop for stop in (drive.target, drive.origin, *stations) if stop is not None)
        detours: Iterable[OnTheRoad] = filter(None, map(self.bound_for, stops))
        if is_in_vain:
            detours = sorted(detours, key=lambda detour: detour.arrives)
        if detour := next(iter(detours), None):
            return detour
        if self._may_have_a_road_back():
            return replace(drive.turned_back(self._now), origin=None)
        return OutOfService(Absence.SHUT_IN, self._now, drive)

    def _may_have_a_road_back(self) -> bool:
        """Whether nothing rules out going back as it came, although no route for that is known."""
        drive = self._drive
        if drive.origin is None or self.minutes_to(drive.origin) == math.inf:
            return False
        return not (math.isinf(drive.length) or self.is_closed(ahead=False))

    def by_a_reopened_road(self) -> OnTheRoad | None:
        """Find its drive by a road that was closed when it began, if that is worth a call."""
        drive = self._drive
        if not drive.course or set(drive.course.closed) <= set(self._ground.tables.closed):
            return None
        quicker = self.bound_for(drive.target)
        return quicker if quicker and quicker.arrives < drive.arrives - WORTH_A_CALL_MIN else None

    def minutes_to(self, stop: Identity) -> float | None:
        """Give the minutes by any road: infinite if there is none, and None if that is unknown."""
        ground, drive = self._ground, self._drive
        ends = [place for place in (drive.origin, drive.target) if place is not None]
        spot = self.spot() if ground.are_all_mapped(ends, stop) else None
        end = ground.position(stop)
        found = self._atlas.drive(ground, spot, end) if spot and end else None
        if found is None:
            return None
        return math.inf if found.minutes is None else found.minutes + ground.walk(stop)

    def bound_for(self, stop: Identity) -> OnTheRoad | None:
        """Make its drive to a place by the quickest road from here, if one is known."""
        drive, minutes = self._drive, self.minutes_to(stop)
        if minutes is None or math.isinf(minutes):
            return None
        origin = drive.target if stop == drive.origin else drive.origin
        way_back = None if origin is None else self.minutes_to(origin)
        return replace(
            drive,
            origin=origin,
            target=stop,
            length=minutes + (math.inf if way_back is None else way_back),
            arrives=drive.moves_at(self._now) + minutes,
            course=Course(self._ground.tables.closed, self.spot()),
        )
