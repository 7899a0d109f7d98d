"""From loose lines to a network.

Lines join where they share a point, and never merely where they cross, which may be a bridge.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..inputs.routing import Obstacle, Position
from .connectivity import components, main_part
from .network import DEGREE, Form, Network, metres_per_degree, spans, steps_m
from .proximity import keys_of, near_segments

__all__ = ["GPS_M", "SURVEYED_M", "Lines", "Road", "joined"]

_Value = TypeVar("_Value")
_NEAR_STATION_M = 3_000
SURVEYED_M, GPS_M = 5.0, 25.0
"""The gaps that are closed in drawn lines, and in a navigator's tracks."""


class Road(NamedTuple):
    kind: int
    one_way: bool
    name: str
    reach_m: float
    """How wide a gap at a loose end is closed."""
    form: int = Form.PLAIN
    level: int = 0
    """Above or below the ground."""
    obstacles: tuple[Obstacle, ...] = ()
    backwards: bool = False
    """Whether its points were turned round, to run the way that it may be driven."""


class Lines(NamedTuple):
    points: Ints
    line: Ints
    """For each point, ascending."""
    road: Ints
    """For each line, its place among the roads."""
    roads: list[Road]
    obstacles: dict[tuple[int, int], tuple[Obstacle, ...]]
    """Those at points."""


def _tips(line: Ints) -> tuple[Bools, Bools]:
    """Which points start a line, and which end one."""
    breaks = line[1:] != line[:-1]
    return np.append(True, breaks), np.append(breaks, True)


def _can_meet(lines: Lines, tips: Ints, segments: Ints, reach: Floats) -> Bools:
    """Say which loose ends can join these segments: a bridge or tunnel only at its ends."""
    points, line = lines.points, lines.line
    levels = np.array([road.level for road in lines.roads])[lines.road]
    own, other = line[tips], line[segments]
    scale = metres_per_degree(points[tips, 0] / DEGREE) / DEGREE
    at_an_end = np.zeros(len(tips), dtype=bool)
    for end in (line.searchsorted(other), line.searchsorted(other, side="right") - 1):
        at_an_end |= np.hypot(*((points[end] - points[tips]) * scale).T) <= reach
    on_its_level = (levels[other] == 0) | (levels[other] == levels[own])
    return np.asarray((own != other) & (on_its_level | at_an_end))


def _feet(lines: Lines, loose: Ints, reach: Floats) -> tuple[Ints, Ints, Floats]:
    """Find the loose ends that are near another line, its segment, and the share along that."""
    found = []
    for near in near_segments(lines.points, lines.line, lines.points[loose], reach):
        can_meet = _can_meet(lines, loose[near.point], near.segment, reach[near.point])
        found.append(near.only(np.flatnonzero(can_meet)).nearest())
    point, onto, share, _away = map(np.concatenate, zip(*found, strict=True))
    return loose[point], onto, share


def _real_gaps(line: Ints, which: Ints, tips: Ints, onto: Ints) -> Bools:
    """Where many lines already join well, one that stops short of another does so on the ground."""
    count = int(line[-1]) + 1
    part = components(count + int(which.max()) + 1, np.column_stack([line, count + which]))[line]
    careful = count >= 100 and np.bincount(part).max() >= 0.9 * len(line)
    return np.asarray(careful & (part[tips] == part[onto]))


def _without_gaps(lines: Lines) -> tuple[Ints, Ints]:
    """A loose end is drawn on to the nearest other line, which gets the same point."""
    points, line = lines.points, lines.line
    starts, ends = _tips(line)
    _unique, which, uses = np.unique(keys_of(points), return_inverse=True, return_counts=True)
    reach = np.array([road.reach_m for road in lines.roads])[lines.road[line]]
    loose = np.flatnonzero((starts | ends) & (uses[which] == 1) & (reach > 0))
    if not len(loose):
        return points, line
    tips, onto, share = _feet(lines, loose, reach[loose])
    real = _real_gaps(line, which, tips, onto) & (reach[tips] <= SURVEYED_M)
    tips, onto, share = tips[~real], onto[~real], share[~real]
    feet = points[onto] + (share[:, None] * (points[onto + 1] - points[onto])).round().astype(
        np.int64
    )
    ranks = [
        np.arange(len(line)),
        tips + np.where(starts[tips], -0.1, 0.1),
        onto + 0.2 + 0.6 * share,
    ]
    order = np.concatenate(ranks).argsort(kind="stable")
    return np.vstack([points, feet, feet])[order], np.concatenate([line, line[tips], line[onto]])[
        order
    ]


def _without_repeats(points: Ints, line: Ints) -> tuple[Ints, Ints]:
    """Drop each point that repeats the one before it, and the lines that then have only one."""
    moves = np.append(True, np.diff(keys_of(points)) != 0) | _tips(line)[0]
    points, line = points[moves], line[moves]
    lasting = ~np.logical_and(*_tips(line))
    return points[lasting], line[lasting]


class _Edges(NamedTuple):
    tails: Ints
    heads: Ints
    """Their first and last points."""
    ends: Ints
    junctions: Ints
    """The key of each junction's position, ascending."""


def _edges(points: Ints, line: Ints, obstacles: Ints) -> _Edges:
    """Cut the lines at every point that is shared, or whose key is among the obstacles."""
    starts, stops = _tips(line)
    keys, which, uses = np.unique(keys_of(points), return_inverse=True, return_counts=True)
    is_junction = starts | stops | ((uses > 1) | np.isin(keys, obstacles))[which]
    tails, heads = np.flatnonzero(is_junction & ~stops), np.flatnonzero(is_junction & ~starts)
    junctions, ends = np.unique(which[np.concatenate([tails, heads])], return_inverse=True)
    return _Edges(tails, heads, ends.reshape(2, -1).T, keys[junctions])


def _near_station(points: Ints, first: Ints, station: Position | None) -> Bools:
    if station is None:
        return np.zeros(len(first) - 1, dtype=bool)
    offsets = (points / DEGREE - station) * metres_per_degree(station[0])
    return np.asarray(np.minimum.reduceat(np.hypot(*offsets.T), first[:-1]) < _NEAR_STATION_M)


def _numbered(values: Iterable[_Value]) -> dict[_Value, int]:
    return {value: number for number, value in enumerate(dict.fromkeys(values))}


def joined(lines: Lines, station: Position | None, pause: Callable[[], None]) -> Network | None:
    """Join lines into a network of roads. None if no line has any length.

    ``pause`` is called between the steps, and may raise.
    """
    points, line = _without_repeats(*_without_gaps(lines))
    pause()
    if not len(line):
        return None
    obstacle_keys = keys_of(np.array(list(lines.obstacles), dtype=np.int64).reshape(-1, 2))
    tails, heads, ends, junctions = _edges(points, line, obstacle_keys)
    pause()
    counts = heads - tails + 1
    first = np.append(0, counts.cumsum())
    points = points[spans(tails, counts)]
    steps = np.append(steps_m(points / DEGREE), 0.0)
    steps[first[1:] - 1] = 0.0
    metres = np.add.reduceat(steps, first[:-1])

    names = _numbered(road.name for road in lines.roads)
    sets = _numbered([(), *(road.obstacles for road in lines.roads), *lines.obstacles.values()])
    figures = [(r.kind, r.one_way, r.form, names[r.name], sets[r.obstacles]) for r in lines.roads]
    kind, one_way, form, name, on_edge = np.array(figures)[lines.road[line[tails]]].T
    at_junction = np.zeros(len(junctions), dtype=np.int32)
    on_a_road = np.isin(obstacle_keys, junctions)
    numbers = np.array([sets[own] for own in lines.obstacles.values()], dtype=np.int32)
    at_junction[junctions.searchsorted(obstacle_keys[on_a_road])] = numbers[on_a_road]
    pause()
    return Network(
        points=points.astype(np.int32),
        first=first.astype(np.int32),
        ends=np.ascontiguousarray(ends, dtype=np.int32),
        metres=metres,
        kind=kind.astype(np.int8),
        one_way=one_way > 0,
        form=form.astype(np.int8),
        connected=main_part(ends, metres, one_way > 0, _near_station(points, first, station)),
        name=name.astype(np.int32),
        names=tuple(names),
        on_edge=on_edge.astype(np.int32),
        at_junction=at_junction,
        obstacles=tuple(sets),
    )
