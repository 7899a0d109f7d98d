"""A district's roads as a graph, and the nearest point on them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..inputs.routing import Obstacle, Position

__all__ = [
    "DEGREE",
    "NO_LENGTH_M",
    "Anchor",
    "Form",
    "Network",
    "Stretch",
    "angle_between",
    "bearing",
    "driven_m",
    "feet_on",
    "metres_per_degree",
    "points_at",
    "spans",
    "steps_m",
]

DEGREE = 10_000_000
"""In the whole numbers that positions are kept in."""
NO_LENGTH_M = 0.5
_MOST_NEAR = 20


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


def driven_m(line: Floats) -> Floats:
    """Measure the metres from a line's start to each of its points."""
    return np.append(0.0, steps_m(line).cumsum())


def points_at(line: Floats, metres: Sequence[float]) -> Floats:
    """Find the positions so far along a line, or else its nearer end."""
    driven = driven_m(line)
    return np.column_stack([np.interp(metres, driven, column) for column in line.T])


def bearing(start: Floats, end: Floats) -> float:
    """Give the direction from one position to another nearby, in degrees from north."""
    north, east = ((end - start) * metres_per_degree(start.item(0))).tolist()
    return math.degrees(math.atan2(east, north)) % 360


def angle_between(old: float, new: float) -> float:
    """Give the turn from one bearing to another, in degrees to the right."""
    return (new - old + 180) % 360 - 180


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


class Form(IntEnum):
    PLAIN = 0
    TUNNEL = 1
    BRIDGE = 2
    ROUNDABOUT = 3


class Stretch(NamedTuple):
    """Part of an edge, in metres along it and in the direction of travel."""

    edge: int
    start: float
    end: float

    @property
    def metres(self) -> float:
        return abs(self.end - self.start)

    @property
    def is_backward(self) -> bool:
        return self.end < self.start


class Anchor(NamedTuple):
    """A point on an edge."""

    edge: int
    along_m: float
    away_m: float
    """From the position that it is nearest to."""
    position: Position


@dataclass(frozen=True, eq=False, kw_only=True)
class Network:
    """Edges that run from one junction to the next. An obstacle at a point is at a junction.

    The arrays go by edge, unless they say otherwise. An *arc* is an edge in one direction: twice
    its number, plus one if it is driven backwards.
    """

    points: Ints
    """Latitude and longitude, edge after edge."""
    first: Ints
    """Where each edge starts among the points, and where the last one ends."""
    ends: Ints
    """The junctions at its start and its end."""
    metres: Floats
    kind: Ints
    one_way: Bools
    form: Ints
    connected: Bools
    """Part of the main network, in which only obstacles keep one junction from another."""
    name: Ints
    names: tuple[str, ...]
    on_edge: Ints
    at_junction: Ints
    """For each edge and for each junction, its place among the ``obstacles``."""
    obstacles: tuple[tuple[Obstacle, ...], ...]
    """Sets of them. The first is empty."""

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
    def _arcs_by_junction(self) -> tuple[Ints, Ints]:
        tails = self.ends.ravel()
        arcs = tails.argsort(kind="stable").astype(np.int32)
        return arcs, np.append(0, np.bincount(tails).cumsum())

    def arcs_at(self, junction: int) -> list[int]:
        """List the arcs that leave a junction, even up a one-way road."""
        arcs, first = self._arcs_by_junction
        own: list[int] = arcs[first[junction] : first[junction + 1]].tolist()
        return own

    def arcs_from(self, junction: int) -> list[int]:
        """List the arcs that leave a junction, but not up a one-way road."""
        return [arc for arc in self.arcs_at(junction) if not (arc % 2 and self.one_way[arc // 2])]

    def is_lawful(self, stretch: Stretch) -> bool:
        """Whether a stretch obeys a one-way road, or has no length to speak of."""
        return stretch.end >= stretch.start - NO_LENGTH_M or not self.one_way[stretch.edge]

    def stretch(self, arc: int) -> Stretch:
        length = self.metres.item(arc // 2)
        return Stretch(arc // 2, length, 0.0) if arc % 2 else Stretch(arc // 2, 0.0, length)

    def road_name(self, edge: int) -> str:
        return self.names[self.name.item(edge)]

    def bearing_at(self, anchor: Anchor) -> float:
        """Give the direction in which an edge runs at a point."""
        return self.bearing_along(anchor.edge, anchor.along_m)

    def bearing_along(self, edge: int, metres: float) -> float:
        return bearing(*points_at(self.line(edge), [metres - 8, metres + 8]))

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

    def near(self, position: Position, metres: float, among: Bools | None = None) -> list[Anchor]:
        """Find the nearest point of each edge within so many metres, the nearest first."""
        centre, scale = np.array(position), np.maximum(metres_per_degree(position[0]), 1.0)
        edges = self.within(centre - metres / scale, centre + metres / scale)
        points, owner = self.lines(edges if among is None else edges[among[edges]])
        flat = (points - centre) * scale
        real = owner[1:] == owner[:-1]
        share, away = feet_on(flat[:-1], flat[1:])
        found = np.flatnonzero(real & (away <= metres))
        found = found[away[found].argsort(kind="stable")]
        nearest_of_each = np.sort(np.unique(owner[found], return_index=True)[1])
        anchors = []
        for index in found[nearest_of_each[:_MOST_NEAR]].tolist():
            edge = owner.item(index)
            foot = points[index] + share[index] * (points[index + 1] - points[index])
            driven = steps_m(np.vstack([points[owner.searchsorted(edge) : index + 1], foot]))
            along = min(float(driven.sum()), self.metres.item(edge))
            anchors.append(Anchor(edge, along, away.item(index), (foot.item(0), foot.item(1))))
        return anchors

    def nearest(
        self, position: Position, metres: float, among: Bools | None = None
    ) -> Anchor | None:
        """Find the nearest point within so many metres, of these edges or the main network."""
        for reach in (metres / 400, metres / 20, metres):
            if found := self.near(position, reach, self.connected if among is None else among):
                return found[0]
        return None
