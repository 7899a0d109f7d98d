"""Fitting one file's lines and points to another's, which may have drawn the same roads."""

from collections.abc import Mapping

import numpy as np

from ..base.arrays import Bools, Floats
from ..inputs.routing import Obstacle
from .joining import SURVEYED_M, Lines
from .network import DEGREE, spans, steps_m
from .proximity import near_segments

__all__ = ["with_obstacles_placed", "without_doubles"]

_SAMPLES_M = 40.0
_SHORTEST = 5
"""A double is so many times as long as its line's reach, or else it only crosses or joins."""


def _lies_along(lines: Lines, known: Lines, metres: Floats, reach: Floats) -> Bools:
    """Mark each step of some lines that is everywhere within its reach of a known road."""
    is_built = np.array([all(o.kind != "unbuilt" for o in r.obstacles) for r in known.roads])
    built = is_built[known.road[known.line]]
    segments = np.flatnonzero(lines.line[1:] == lines.line[:-1])
    if not built.any():
        return np.zeros(len(metres), dtype=bool)
    counts = np.minimum(metres[segments] // _SAMPLES_M + 2, 200).astype(np.int64)
    owner = segments.repeat(counts)
    shares = spans(np.zeros_like(counts), counts) / (counts - 1).repeat(counts)
    ways = lines.points[owner + 1] - lines.points[owner]
    samples = lines.points[owner] + (shares[:, None] * ways).astype(np.int64)
    is_near = np.zeros(len(owner), dtype=bool)
    for near in near_segments(known.points[built], known.line[built], samples, reach[owner]):
        is_near[near.point] = True
    along = np.zeros(len(metres), dtype=bool)
    along[segments] = np.bincount(owner, ~is_near, len(metres))[segments] == 0
    return along


def without_doubles(lines: Lines, known: Lines) -> tuple[Lines, float]:
    """Cut out the stretches that run along known roads, and give their kilometres too.

    A second copy of a road would let engines by its obstacles, and up it the wrong way.
    """
    metres, is_step = steps_m(lines.points / DEGREE), lines.line[1:] == lines.line[:-1]
    reach = np.array([road.reach_m for road in lines.roads])[lines.road[lines.line[1:]]]
    along = _lies_along(lines, known, metres, reach)
    run = np.append(True, along[1:] != along[:-1]).cumsum() - 1
    wholly = np.bincount(lines.line[1:], is_step & ~along)[lines.line[1:]] == 0
    is_double = along & (wholly | (np.bincount(run, metres)[run] >= _SHORTEST * reach))
    taken = is_step & ~is_double
    leaves, arrives = np.append(taken, False), np.append(False, taken)
    starts, kept = leaves & ~arrives, leaves | arrives
    rest = lines._replace(
        points=lines.points[kept],
        line=starts.cumsum()[kept] - 1,
        road=lines.road[lines.line[starts]],
    )
    return rest, float(metres[is_double].sum()) / 1000


def with_obstacles_placed(
    lines: Lines, loose: Mapping[tuple[int, int], tuple[Obstacle, ...]]
) -> Lines:
    """Put each of these obstacles on the nearest road, if it was marked beside one."""
    asked, sets = np.array(list(loose), dtype=np.int64).reshape(-1, 2), list(loose.values())
    found = near_segments(lines.points, lines.line, asked, np.full(len(asked), SURVEYED_M))
    point, onto, share, _away = map(
        np.concatenate, zip(*(near.nearest() for near in found), strict=True)
    )
    ways = lines.points[onto + 1] - lines.points[onto]
    feet = lines.points[onto] + (share[:, None] * ways).round().astype(np.int64)
    obstacles = dict(lines.obstacles)
    for (north, east), number in zip(feet.tolist(), point.tolist(), strict=True):
        obstacles[north, east] = obstacles.get((north, east), ()) + sets[number]
    order = np.append(np.arange(len(lines.line)), onto + 0.1 + 0.8 * share).argsort(kind="stable")
    points, line = np.vstack([lines.points, feet]), np.append(lines.line, lines.line[onto])
    return lines._replace(points=points[order], line=line[order], obstacles=obstacles)
