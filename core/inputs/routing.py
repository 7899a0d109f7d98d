"""What a scenario keeps of its district, so that it needs none to be planned or printed again.

Everything goes by position, and so outlasts the adding and removing of rows.
"""

from typing import NamedTuple, TypeAlias

__all__ = [
    "ROAD_SPEEDS",
    "WALK_KMH",
    "Closure",
    "Line",
    "Position",
    "Routing",
    "Site",
    "Slope",
    "Trace",
    "Turn",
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


class Turn(NamedTuple):
    position: Position
    km: float
    degrees: int
    """To the right."""
    name: str
    kind: int


class Trace(NamedTuple):
    start: Position
    end: Position
    line: Line
    turns: tuple[Turn, ...]
    private: bool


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

    @property
    def has_roads(self) -> bool:
        return any(self.minutes)

    def site(self, position: object) -> Site | None:
        return next((site for site in self.sites if site.position == position), None)

    def trace(self, start: object, end: object) -> Trace | None:
        return next((t for t in self.traces if (t.start, t.end) == (start, end)), None)
