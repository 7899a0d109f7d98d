"""Which part of the world a widget shows."""

from dataclasses import dataclass, replace

import numpy as np

from core.base.arrays import Floats
from core.district.mercator import from_mercator, to_mercator
from core.district.network import metres_per_degree
from core.inputs.routing import Position

__all__ = ["Viewport"]

_SCALES = 2.0**11, 2.0**27


@dataclass(frozen=True)
class Viewport:
    centre: tuple[float, float] = (0.5, 0.5)
    """In Web Mercator."""
    scale: float = _SCALES[0]
    """The width of the world in pixels."""
    size: tuple[int, int] = (1, 1)

    def pixels(self, positions: Floats) -> Floats:
        return (to_mercator(positions) - self.centre) * self.scale + np.divide(self.size, 2)

    def world(self, x: float, y: float) -> Floats:
        return np.asarray((np.array([x, y]) - np.divide(self.size, 2)) / self.scale + self.centre)

    def position(self, x: float, y: float) -> Position:
        north, east = from_mercator(np.clip(self.world(x, y), 0, 1)).round(6).tolist()
        return north, east

    @property
    def middle(self) -> Position:
        return self.position(self.size[0] / 2, self.size[1] / 2)

    @property
    def metres_a_pixel(self) -> float:
        return float(360 * metres_per_degree(self.middle[0])[1] / self.scale)

    def _about(self, centre: Floats, scale: float) -> "Viewport":
        x, y = np.clip(centre, 0, 1).tolist()
        return replace(self, centre=(x, y), scale=scale)

    def moved(self, right: float, down: float) -> "Viewport":
        return self._about(np.array([right, down]) / self.scale + self.centre, self.scale)

    def zoomed(self, factor: float, x: float, y: float) -> "Viewport":
        """What is at this pixel stays there."""
        scale, fixed = float(np.clip(self.scale * factor, *_SCALES)), self.world(x, y)
        return self._about(fixed + (self.centre - fixed) * self.scale / scale, scale)

    def centred(self, position: Position) -> "Viewport":
        return self._about(to_mercator(np.array(position)), self.scale)

    def fitted(self, positions: Floats) -> "Viewport":
        points = to_mercator(positions)
        least, most = points.min(axis=0), points.max(axis=0)
        scale = 0.9 * (np.array(self.size) / np.maximum(most - least, 1e-4)).min()
        return self._about((least + most) / 2, float(np.clip(scale, *_SCALES)))
