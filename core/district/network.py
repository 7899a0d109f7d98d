"""A district's roads as a graph, and the nearest point on them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..inputs.routing import Position

__all__ = ["DEGREE", "Anchor", "Network", "feet_on", "metres_per_degree", "spans", "steps_m"]

DEGREE = 10_000_000
"""In the whole numbers that positions are kept in."""


def metres_per_degree(latitude: Floats | float) -> Floats:
    """North and east on the WGS 84 ellipsoid, along the last axis."""
    angle = np.radians(latitude)
    bulge = 1 - 0.00669437999 * np.sin(angle) ** 2
    across = np.radians(6_378_137.0) / np.sqrt(bulge)
    return np.stack([across * 0.99330562001 / bulge, across * np.cos(angle)], axis=-1)


def steps_m(line: Floats) -> Floats:
    """Measure the metres from each row of latitude and longitude to the next."""
    sides = np.diff(line, axis=0) * metres_per_degree((line[1:, 0] + line[:-1, 0]) / 2)
    return np.asarray(np.hypot(sides[:, 0], sides[:, 1]))


def spans(starts: Ints, counts: Ints) -> Ints:
    """Several ranges, one after the other."""
    return np.asarray(
        np.repeat(starts - counts.cumsum() + counts, counts) + np.arange(counts.sum())
    )


def feet_on(starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """How far along each segment it is nearest to the origin, as a share, and how near."""
    way = ends - starts
    share = np.clip(-(starts * way).sum(axis=1) / np.maximum((way * way).sum(axis=1), 1e-12), 0, 1)
    return share, np.hypot(*(starts + share[:, None] * way).T)


class Anchor(NamedTuple):
    """A point on an edge."""

    edge: int
    along_m: float
    away_m: float
    """From the position that it is nearest to."""
    position: Position


@dataclass(frozen=True, eq=False, kw_only=True)
class Network:
    """An edge runs from one junction to the next. All but ``points`` and ``names`` go by edge."""

    points: Ints
    """Latitude and longitude, edge after edge."""
    first: Ints
    """Where each edge starts among the points, and where the last one ends."""
    ends: Ints
    """The junctions at its start and its end."""
    metres: Floats
    kind: Ints
    one_way: Bools
    private: Bools
    connected: Bools
    """Part of the main network, within which every junction can be reached from every other."""
    name: Ints
    names: tuple[str, ...]

    @cached_property
    def boxes(self) -> tuple[Floats, Floats]:
        """Each edge's least and greatest latitude and longitude."""
        starts = self.first[:-1]
        least, most = (way.reduceat(self.points, starts) for way in (np.minimum, np.maximum))
        return least / DEGREE, most / DEGREE

    @cached_property
    def bounds(self) -> Floats:
        return np.array([self.boxes[0].min(axis=0), self.boxes[1].max(axis=0)])

    @cached_property
    def arms(self) -> Ints:
        """How many edges meet at each junction."""
        return np.bincount(self.ends.ravel())

    def within(self, least: Floats, most: Floats) -> Ints:
        """The edges that may enter a box."""
        low, high = self.boxes
        rows = (high[:, 0] >= least[0]) & (low[:, 0] <= most[0])
        return np.flatnonzero(rows & (high[:, 1] >= least[1]) & (low[:, 1] <= most[1]))

    def lines(self, edges: Ints) -> tuple[Floats, Ints]:
        """Their points in degrees, with the edge that each belongs to."""
        counts = self.first[edges + 1] - self.first[edges]
        return self.points[spans(self.first[edges], counts)] / DEGREE, np.repeat(edges, counts)

    def line(self, edge: int) -> Floats:
        return self.points[self.first[edge] : self.first[edge + 1]] / DEGREE

    def near(self, position: Position, metres: float, *, connected: bool = False) -> list[Anchor]:
        """The nearest point of the nearest edges within so many metres, the nearest first."""
        centre, scale = np.array(position), np.maximum(metres_per_degree(position[0]), 1.0)
        edges = self.within(centre - metres / scale, centre + metres / scale)
        points, owner = self.lines(edges[self.connected[edges]] if connected else edges)
        flat = (points - centre) * scale
        real = owner[1:] == owner[:-1]
        share, away = feet_on(flat[:-1], flat[1:])
        found, anchors = np.flatnonzero(real & (away <= metres)), dict[int, Anchor]()
        for index in found[away[found].argsort(kind="stable")][:40].tolist():
            if (edge := owner.item(index)) not in anchors:
                foot = points[index] + share[index] * (points[index + 1] - points[index])
                driven = steps_m(np.vstack([points[owner.searchsorted(edge) : index + 1], foot]))
                along = min(float(driven.sum()), self.metres.item(edge))
                anchors[edge] = Anchor(edge, along, away.item(index), (foot.item(0), foot.item(1)))
        return list(anchors.values())

    def nearest(self, position: Position, metres: float) -> Anchor | None:
        """Find the nearest point of the main network within so many metres."""
        for reach in (metres / 400, metres / 20, metres):
            if found := self.near(position, reach, connected=True):
                return found[0]
        return None
