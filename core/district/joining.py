"""From loose lines to a network.

Lines join where they share a point, and never merely where they cross, which may be a bridge.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..inputs.routing import Position
from .network import DEGREE, Network, feet_on, metres_per_degree, spans, steps_m

__all__ = ["GPS_M", "SURVEYED_M", "Lines", "Road", "joined"]

_CELL_M = 100.0
_SAMPLES_M = 140.0
"""So that a segment within 30 m of a point has a sample in its cell or the next."""
_NEAR_STATION_M = 3_000
SURVEYED_M, GPS_M = 5.0, 25.0
"""The gaps that are closed in drawn lines, and in a navigator's tracks."""


class Road(NamedTuple):
    kind: int
    one_way: bool
    private: bool
    name: str
    reach_m: float
    """How wide a gap at a loose end is closed."""


class Lines(NamedTuple):
    points: Ints
    line: Ints
    """For each point, ascending."""
    road: Ints
    """For each line, its place among the roads."""
    roads: list[Road]
    gates: Ints


def _keys(points: Ints) -> Ints:
    return np.asarray((points[:, 0].astype(np.int64) << 32) + points[:, 1])


def _tips(line: Ints) -> tuple[Bools, Bools]:
    """Which points start a line, and which end one."""
    breaks = line[1:] != line[:-1]
    return np.append(True, breaks), np.append(breaks, True)


def _feet(points: Ints, line: Ints, loose: Ints, reach: Floats) -> tuple[Ints, Ints, Floats]:
    """The loose ends that are near another line, with its segment and the share along that."""
    flat = points / DEGREE * metres_per_degree(float(np.abs(points[:, 0]).max()) / DEGREE)
    segments = np.flatnonzero(line[1:] == line[:-1])
    ways = flat[segments + 1] - flat[segments]
    counts = np.minimum(np.hypot(*ways.T) // _SAMPLES_M + 2, 2_000).astype(np.int64)
    owner = np.repeat(np.arange(len(segments)), counts)
    shares = spans(np.zeros_like(counts), counts) / (counts - 1)[owner]
    cells = _keys(
        ((flat[segments[owner]] + shares[:, None] * ways[owner]) // _CELL_M).astype(np.int64)
    )
    order = cells.argsort()
    cells, owner = cells[order], segments[owner[order]]
    rows = np.array([-1, 0, 1]) << 32
    found = []
    for part in np.array_split(np.arange(len(loose)), len(loose) // 2_000 + 1):
        around = (_keys((flat[loose[part]] // _CELL_M).astype(np.int64))[:, None] + rows).ravel()
        low, high = cells.searchsorted(around - 1), cells.searchsorted(around + 1, side="right")
        tip = np.repeat(np.repeat(part, 3), high - low)
        segment = owner[spans(low, high - low)]
        here = points[loose[tip]] / DEGREE
        scale = metres_per_degree(here[:, 0])
        share, away = feet_on(*((points[segment + n] / DEGREE - here) * scale for n in (0, 1)))
        fit = np.flatnonzero((away <= reach[tip]) & (line[segment] != line[loose[tip]]))
        fit = fit[np.lexsort((away[fit], tip[fit]))]
        fit = fit[np.unique(tip[fit], return_index=True)[1]]
        found.append((loose[tip[fit]], segment[fit], share[fit]))
    tips, onto, along = map(np.concatenate, zip(*found, strict=True))
    return tips, onto, along


def _real_gaps(line: Ints, which: Ints, tips: Ints, onto: Ints) -> Bools:
    """Where many lines already join well, one that stops short of another does so on the ground."""
    count = int(line[-1]) + 1
    part = _components(count + int(which.max()) + 1, np.column_stack([line, count + which]))[line]
    careful = count >= 100 and np.bincount(part).max() >= 0.9 * len(line)
    return np.asarray(careful & (part[tips] == part[onto]))


def _without_gaps(lines: Lines) -> tuple[Ints, Ints]:
    """A loose end is drawn on to the nearest other line, which gets the same point."""
    points, line = lines.points, lines.line
    starts, ends = _tips(line)
    _unique, which, uses = np.unique(_keys(points), return_inverse=True, return_counts=True)
    reach = np.array([road.reach_m for road in lines.roads])[lines.road[line]]
    loose = np.flatnonzero((starts | ends) & (uses[which] == 1) & (reach > 0))
    if not len(loose):
        return points, line
    tips, onto, share = _feet(points, line, loose, reach[loose])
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


def _components(junctions: int, ends: Ints) -> Ints:
    """Label the junctions, so that those which these edges link share a label."""
    label = np.arange(junctions)
    while True:
        ends = ends[label[ends[:, 0]] != label[ends[:, 1]]]
        if not len(ends):
            return label
        np.minimum.at(label, label[ends].max(axis=1), label[ends].min(axis=1))
        onward = label[label]
        while (label != onward).any():
            label = onward
            onward = label[label]


def _reached(start: int, pairs: Ints) -> list[int]:
    onward: dict[int, list[int]] = {}
    for tail, head in pairs.tolist():
        onward.setdefault(tail, []).append(head)
    found, seen = [start], {start}
    for tail in found:
        new = set(onward.get(tail, ())) - seen
        found += new
        seen |= new
    return found


def _main_part(ends: Ints, metres: Floats, one_way: Bools, near_station: Bools) -> Bools:
    """The longest part, or a sizeable one at the station, without its one-way dead ends."""
    junctions = int(ends.max()) + 1
    part = _components(junctions, ends)[ends[:, 0]]
    length = np.bincount(part, metres)
    local = (np.bincount(part, near_station) > 0) & (length >= 0.1 * length.max())
    whole = part == (length * local if local.any() else length).argmax()
    label = _components(junctions, ends[~one_way])[ends]
    seed = int(np.bincount(label[:, 0], metres * whole * (1.001 - one_way)).argmax())
    links = label[whole & one_way]
    mutual = np.intersect1d(_reached(seed, links), _reached(seed, links[:, ::-1]))
    strong = np.isin(label, mutual).all(axis=1)
    return np.asarray(strong if metres @ strong >= 0.5 * (metres @ whole) else whole)


def joined(lines: Lines, station: Position | None, pause: Callable[[], None]) -> Network | None:
    """Join lines into a network of roads. None if no line has any length.

    ``pause`` is called between the steps, and may raise.
    """
    points, line = _without_gaps(lines)
    pause()
    moves = np.append(True, np.diff(_keys(points)) != 0) | _tips(line)[0]
    points, line = points[moves], line[moves]
    lasting = ~np.logical_and(*_tips(line))
    points, line = points[lasting], line[lasting]
    if not len(line):
        return None
    starts, stops = _tips(line)
    _unique, which, uses = np.unique(_keys(points), return_inverse=True, return_counts=True)
    junction = starts | stops | (uses[which] > 1)
    tails, heads = np.flatnonzero(junction & ~stops), np.flatnonzero(junction & ~starts)
    ends = np.unique(which[np.concatenate([tails, heads])], return_inverse=True)[1].reshape(2, -1).T
    pause()
    counts = heads - tails + 1
    first = np.append(0, counts.cumsum())
    own = points[spans(tails, counts)]
    steps = np.append(steps_m(own / DEGREE), 0.0)
    steps[first[1:] - 1] = 0.0
    metres = np.add.reduceat(steps, first[:-1])
    road = lines.road[line[tails]]
    names = {name: n for n, name in enumerate(dict.fromkeys(r.name for r in lines.roads))}
    kind, one_way, private, name = np.array([(*r[:3], names[r.name]) for r in lines.roads])[road].T
    gated = np.logical_or.reduceat(np.isin(_keys(own), _keys(lines.gates)), first[:-1])
    near = np.zeros(len(tails), dtype=bool)
    if station:
        offsets = (own / DEGREE - station) * metres_per_degree(station[0])
        near = np.minimum.reduceat(np.hypot(*offsets.T), first[:-1]) < _NEAR_STATION_M
    pause()
    return Network(
        points=own.astype(np.int32),
        first=first.astype(np.int32),
        ends=np.ascontiguousarray(ends, dtype=np.int32),
        metres=metres,
        kind=kind.astype(np.int8),
        one_way=one_way > 0,
        private=(private > 0) | gated,
        connected=_main_part(ends, metres, one_way > 0, near),
        name=name.astype(np.int32),
        names=tuple(names),
    )
