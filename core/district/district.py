"""A prepared district: its roads, heights and background."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..inputs.routing import Position
from .heights import Heights
from .network import Network
from .router import Router

__all__ = ["USUAL_RADIUS_KM", "District", "Progress", "quietly"]

USUAL_RADIUS_KM = 150.0
Progress = Callable[[str, float | None], None]
"""Is told what is going on, and the share that is done if known. It may raise, to cancel."""


def quietly(_step: str, _share: float | None) -> None:
    """The progress that nobody watches."""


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
    _routers: dict[object, Router] = field(default_factory=dict)

    def router(self, kmh: tuple[float, ...], closed: tuple[Position, ...]) -> Router | None:
        """The last two are kept, so that reopening a road costs nothing."""
        if self.network is None:
            return None
        router = self._routers.pop((kmh, closed), None) or Router(self.network, kmh, closed)
        for old in list(self._routers)[:-1]:
            del self._routers[old]
        self._routers[kmh, closed] = router
        return router
