"""A prepared district: its roads, heights and background."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol, TypeVar

from ..base.arrays import Floats, Ints
from ..base.i18n import _
from ..inputs.routing import Position
from .heights import Heights
from .line_classes import LineClass
from .network import Network
from .obstacles import Vehicle
from .passable import Passable
from .router import Router

__all__ = [
    "USUAL_RADIUS_KM",
    "Conditions",
    "District",
    "Progress",
    "Runner",
    "quietly",
    "right_here",
]

_Result = TypeVar("_Result")
USUAL_RADIUS_KM = 150.0
Progress = Callable[[str, float | None], None]
"""Is told what is going on, and the share that is done if known. It may raise, to cancel."""


def quietly(_step: str, _share: float | None) -> None:
    """The progress that nobody watches."""


class Runner(Protocol):
    """Does some work and gives its result. A window has that done on another thread."""

    def __call__(self, work: Callable[[Progress], _Result], /) -> _Result: ...


def right_here(work: Callable[[Progress], _Result], /) -> _Result:
    return work(quietly)


class Conditions(NamedTuple):
    """All that a route depends on, besides its ends."""

    kmh: tuple[float, ...]
    vehicle: Vehicle | None
    stations: tuple[Position, ...]
    closed: frozenset[Position]


@dataclass(frozen=True, eq=False, kw_only=True)
class District:
    identity: str
    network: Network | None
    heights: Sequence[Heights]
    zooms: Sequence[int]
    tile: Callable[[int, int, int], bytes | None]
    """A picture in Web Mercator, by zoom, column and row from the north."""
    labels: Sequence[tuple[Position, str]]
    credit: str
    report: Sequence[str]
    classes: Sequence[LineClass]
    lines_of: Callable[[int], tuple[Floats, Ints]]
    """The points of one of the classes, with the line that each belongs to."""
    knows_obstacles: bool
    """False if some of its roads were read by release 2.0, which kept none."""
    run: Runner = right_here
    """Every search for routes goes through this."""
    _routers: dict[Conditions, Router] = field(default_factory=dict)

    @property
    def warning(self) -> str:
        """What the officer must know before trusting its routes, if anything."""
        if not self.knows_obstacles:
            return _(
                "This district was made by release 2.0, and its routes may pass barriers and weak "
                "bridges. Load its files again to find its obstacles."
            )
        if self.network is None and self.classes:
            return _("No line is used as a road. Tick those that are roads.")
        return ""

    def router(self, conditions: Conditions) -> Router | None:
        """Give a router. The last two are kept, so that reopening a road costs nothing."""
        if self.network is None:
            return None
        router = self._routers.pop(conditions, None) or self._new_router(self.network, conditions)
        for old in list(self._routers)[:-1]:
            del self._routers[old]
        self._routers[conditions] = router
        return router

    def apart(self) -> "District":
        """Give a copy in which another thread can route by itself."""
        routers = {conditions: router.copy() for conditions, router in self._routers.items()}
        return replace(self, run=right_here, _routers=routers)

    def _new_router(self, network: Network, conditions: Conditions) -> Router:
        kmh, vehicle, stations, closed = conditions
        alike = {
            c: r for c, r in self._routers.items() if (c.vehicle, c.stations) == (vehicle, stations)
        }
        roads = next((r.roads for r in alike.values()), None) or Passable(
            network, vehicle, stations
        )
        router = Router(roads, kmh, closed)
        for earlier, other in alike.items():
            if earlier.kmh == kmh and earlier.closed <= closed:
                router.inherit(other)
        return router
