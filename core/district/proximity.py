"""Which segments of many lines lie near which of many points. Positions are whole numbers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from .network import DEGREE, feet_on, metres_per_degree, spans

__all__ = ["Near", "keys_of", "near_segments"]

_CELL_M = 100.0
_SAMPLES_M = 140.0
"""So that a segment within 30 m of a point has a sample in its cell or the next."""
_BATCH = 2_000


class Near(NamedTuple):
    """Pairs of a point and a segment, which goes by the number of its first point."""

    point: Ints
    segment: Ints
    share: Floats
    away_m: Floats

    def only(self, chosen: Ints) -> "Near":
        return Near(
            self.point[chosen], self.segment[chosen], self.share[chosen], self.away_m[chosen]
        )

    def nearest(self) -> "Near":
        """Keep each point's nearest segment."""
        order = np.lexsort((self.away_m, self.point))
        return self.only(order[np.unique(self.point[order], return_index=True)[1]])


def keys_of(points: Ints) -> Ints:
    """Give each pair of whole numbers one number of its own."""
    return np.asarray((points[:, 0].astype(np.int64) << 32) + points[:, 1])


def near_segments(points: Ints, line: Ints, asked: Ints, reach_m: Floats) -> Iterator[Near]:
    """Find the segments within each asked point's reach, of at most 30 m, a batch at a time."""
    scale = metres_per_degree(float(np.abs(points[:, 0]).max()) / DEGREE) / DEGREE
    flat, segments = points * scale, np.flatnonzero(line[1:] == line[:-1])
    ways = flat[segments + 1] - flat[segments]
    counts = np.minimum(np.hypot(*ways.T) // _SAMPLES_M + 2, 2_000).astype(np.int64)
    owner = np.repeat(np.arange(len(segments)), counts)
    shares = spans(np.zeros_like(counts), counts) / (counts - 1)[owner]
    cells = _cells(flat[segments[owner]] + shares[:, None] * ways[owner])
    order = cells.argsort()
    cells, owner = cells[order], segments[owner[order]]
    rows = np.array([-1, 0, 1]) << 32
    for part in np.array_split(np.arange(len(asked)), len(asked) // _BATCH + 1):
        around = (_cells(asked[part] * scale)[:, None] + rows).ravel()
        low, high = cells.searchsorted(around - 1), cells.searchsorted(around + 1, side="right")
        point, segment = np.repeat(np.repeat(part, 3), high - low), owner[spans(low, high - low)]
        here = asked[point] / DEGREE
        metres = metres_per_degree(here[:, 0])
        share, away = feet_on(*((points[segment + n] / DEGREE - here) * metres for n in (0, 1)))
        yield Near(point, segment, share, away).only(np.flatnonzero(away <= reach_m[point]))


def _cells(flat: Floats) -> Ints:
    return keys_of((flat // _CELL_M).astype(np.int64))
