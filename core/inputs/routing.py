"""What a scenario keeps of its district, so that it needs none to be planned or printed again.

Everything goes by position, and so outlasts the adding and removing of rows.
"""

from collections.abc import Iterable
from contextlib import suppress
from math import inf, isclose
from typing import Literal, NamedTuple, TypeAlias

__all__ = [
    "ROAD_SPEEDS",
    "WALK_KMH",
    "Closure",
    "Drive",
    "Line",
    "Notice",
    "Obstacle",
    "ObstacleKind",
    "Position",
    "Routing",
    "Site",
    "Slope",
    "Spot",
    "Structure",
    "Trace",
    "Turn",
    "TurnForm",
]

Position: TypeAlias = tuple[float, float]
"""Latitude and longitude."""
Line: TypeAlias = tuple[int, ...]
"""Latitudes and longitudes by turns, in 10⁻⁵ degrees, each as the step from the one before."""

ROAD_SPEEDS = tuple(
    f"{kind}_kmh"
    for kind in (
        "motorway", "trunk", "primary", "secondary", "tertiary",
        "minor", "street", "service", "track"
    )
)  # fmt: skip
"""The settings for the classes of road. A class is known by its place here."""
WALK_KMH = 3.0


class Closure(NamedTuple):
    """A point on a road that nothing can pass."""

    position: Position
    name: str = ""
    opposite: tuple[Position, ...] = ()
    """On a divided road, the point that closes its other way."""

    @property
    def points(self) -> tuple[Position, ...]:
        return self.position, *self.opposite


ObstacleKind: TypeAlias = Literal[
    "barrier", "impassable", "unbuilt", "weight", "height", "winter",
    "gate", "ford", "reversible", "private", "narrow", "unclear", "wrong_way",
]  # fmt: skip


class Obstacle(NamedTuple):
    """Something on a road that stops an engine, or that its crew must know of."""

    kind: ObstacleKind
    limit: float = 0.0
    """In tonnes or metres."""
    word: str = ""
    """The map's own word for it, where the kind does not say enough."""


class Notice(NamedTuple):
    """An obstacle on a route."""

    km: float
    position: Position
    road: str
    obstacle: Obstacle


class Spot(NamedTuple):
    """Where an engine is on the road. Its bearing tells apart roads that lie close together."""

    position: Position
    bearing: int

    def __str__(self) -> str:
        return "{:.5f} {:.5f} {}".format(*self.position, self.bearing)

    @classmethod
    def of(cls, text: str) -> "Spot | None":
        """Read a spot as ``str`` writes it."""
        with suppress(ValueError):
            north, east, bearing = map(float, text.split())
            if abs(north) <= 90 and abs(east) <= 180 and 0 <= bearing < 360:
                return cls((north, east), int(bearing))
        return None


class Drive(NamedTuple):
    """The quickest way from a spot to a place. Its figures are None if no road leads there."""

    spot: Spot
    end: Position
    km: float | None
    minutes: float | None


class Slope(NamedTuple):
    """In degrees, with the range in the cells around."""

    here: float
    least: float
    most: float


class Site(NamedTuple):
    position: Position
    off_road_m: float | None
    """To the nearest connected road. None off the map."""
    slope: Slope | None
    void: bool
    """There is no slope because the heights have a gap here."""
    barred_by: tuple[Notice, ...] = ()
    """If no road leads here from the first station, the obstacles on the way that would."""


TurnForm: TypeAlias = Literal["", "start", "back", "roundabout", "tunnel"]
Structure: TypeAlias = Literal["", "tunnel", "bridge"]


class Turn(NamedTuple):
    position: Position
    km: float
    degrees: int
    """To the right or, at the start, from north."""
    name: str
    kind: int
    form: TurnForm = ""
    """A route starts with "start" or, for an engine that must turn round, with "back"."""
    exit: int = 0
    """Which way to take, from 1: round a roundabout, or from the left where words would not do."""
    exits: int = 0
    leads_to: Structure = ""


class Trace(NamedTuple):
    start: Position
    end: Position
    line: Line
    turns: tuple[Turn, ...]
    private: bool
    notices: tuple[Notice, ...] = ()
    pace: tuple[tuple[float, float], ...] = ()
    """The kilometres and minutes driven, wherever the speed changes and at the end."""

    @property
    def is_complete(self) -> bool:
        """Whether it has every turn and obstacle. Release 2.0 kept only the main turns."""
        return bool(self.pace)


_SAME_MIN = 0.01


class Routing(NamedTuple):
    source: str
    """The district and the speeds that it was made with."""
    closed: tuple[Closure, ...]
    sites: tuple[Site, ...]
    km: tuple[tuple[float | None, ...], ...]
    minutes: tuple[tuple[float | None, ...], ...]
    """From each site to each. None where no road leads; an empty row was not routed."""
    traces: tuple[Trace, ...] = ()
    """Only those that are to be drawn."""
    backdrop: tuple[tuple[int, Line], ...] = ()
    """The roads around, coarsely, with their classes."""
    credit: str = ""
    drives: tuple[Drive, ...] = ()
    """From where engines are on the road."""

    @property
    def has_roads(self) -> bool:
        return any(self.minutes)

    def site(self, position: object) -> Site | None:
        return next((site for site in self.sites if site.position == position), None)

    def minutes_between(self, start: object, end: object) -> float:
        """Infinite unless it has both places, and a road between them."""
        positions = [site.position for site in self.sites]
        row = self.minutes[positions.index(start)] if start in positions else ()
        minutes = row[positions.index(end)] if row and end in positions else None
        return inf if minutes is None else minutes

    def differs_on(self, legs: Iterable[tuple[object, object]], other: "Routing") -> bool:
        """Whether any of these drives takes another time there, and so other roads."""
        times = ((self.minutes_between(*leg), other.minutes_between(*leg)) for leg in legs)
        return not all(isclose(*both, abs_tol=_SAME_MIN) for both in times)

    def trace(self, start: object, end: object) -> Trace | None:
        return next((t for t in self.traces if (t.start, t.end) == (start, end)), None)
