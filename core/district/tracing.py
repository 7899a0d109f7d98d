"""Routes and the roads around them, reduced to what paper needs."""

from itertools import pairwise

import numpy as np

from ..base.arrays import Floats
from ..inputs.routing import Line, Position, Trace, Turn
from .network import Network, feet_on, metres_per_degree, steps_m
from .router import Route, Stretch

__all__ = ["backdrop", "decoded", "point_along", "share_passing", "trace"]

_UNIT = 100_000
_TOLERANCE_M = 6.0
_GLANCE_M = 30.0
"""A turn is measured from so far before a junction to so far after it."""
_MOST_TURNS = 8
_APART_KM = 0.06
_MOST_BACKDROP_POINTS = 9_000


def _encoded(points: Floats) -> Line:
    whole = (points * _UNIT).round().astype(np.int64)
    return tuple(np.diff(whole, axis=0, prepend=0).ravel().tolist())


def decoded(line: Line) -> Floats:
    return np.asarray(np.reshape(line, (-1, 2)).cumsum(axis=0) / _UNIT)


def _driven(points: Floats) -> Floats:
    return np.append(0.0, steps_m(points).cumsum())


def _at(points: Floats, driven: Floats, metres: Floats) -> Floats:
    return np.column_stack([np.interp(metres, driven, column) for column in points.T])


def point_along(points: Floats, share: float) -> Position:
    driven = _driven(points)
    north, east = _at(points, driven, share * driven[-1:])[0].tolist()
    return north, east


def share_passing(points: Floats, position: Position) -> float | None:
    """How far along a traced line it passes a position, if it does."""
    flat = (points - position) * metres_per_degree(position[0])
    driven = _driven(points)
    share, away = feet_on(flat[:-1], flat[1:])
    index = int(away.argmin())
    metres = driven[index] + share[index] * (driven[index + 1] - driven[index])
    return float(metres / max(driven[-1], 1e-9)) if away[index] < 2 * _TOLERANCE_M else None


def _simplified(points: Floats) -> Floats:
    """Douglas and Peucker's way."""
    flat = points * metres_per_degree(points.item(0))
    kept = {0, len(points) - 1}
    open_spans = [(0, len(points) - 1)]
    while open_spans:
        low, high = open_spans.pop()
        away = feet_on(flat[low] - flat[low + 1 : high], flat[high] - flat[low + 1 : high])[1]
        if len(away) and away.max() > _TOLERANCE_M:
            middle = low + 1 + int(away.argmax())
            kept.add(middle)
            open_spans += [(low, middle), (middle, high)]
    return points[sorted(kept)]


def _piece(network: Network, stretch: Stretch) -> Floats:
    line = network.line(stretch.edge)
    low, high = sorted(stretch[1:])
    if low > 0 or high < network.metres[stretch.edge]:
        driven = _driven(line)
        line = _at(line, driven, np.array([low, *driven[(low < driven) & (driven < high)], high]))
    return line if stretch.start <= stretch.end else line[::-1]


def _turns(network: Network, stretches: list[Stretch], points: Floats) -> tuple[Turn, ...]:
    """Find the most marked of the junctions where the route bends or changes road."""
    driven = _driven(points)
    turns = []
    marks = np.cumsum([abs(stretch.end - stretch.start) for stretch in stretches[:-1]])
    before, here, after = (_at(points, driven, marks + n * _GLANCE_M) for n in (-1, 0, 1))
    scale = metres_per_degree(points.item(0))
    headings = [np.arctan2(*(way * scale).T[::-1]) for way in (here - before, after - here)]
    bends = (np.degrees(headings[1] - headings[0]) + 180) % 360 - 180
    for index, (old, new) in enumerate(pairwise(stretches)):
        kind = network.kind.item(new.edge)
        bend = round(bends[index])
        weight = min(abs(bend), 90) / 45 + _change_of_road(network, old.edge, new.edge)
        side = 1 if new.end < new.start else 0
        has_choice = network.arms[network.ends[new.edge, side]] > 2
        if has_choice and weight >= 1:
            position = round(here.item(index, 0), 5), round(here.item(index, 1), 5)
            name = network.names[network.name[new.edge]]
            turns.append(
                (weight, Turn(position, round(marks.item(index) / 1000, 2), bend, name, kind))
            )
    return _main_turns(turns)


def _change_of_road(network: Network, old_edge: int, new_edge: int) -> float:
    """Weigh a change of road: 1 for another class, and a half for another name."""
    weight = 0.0
    if network.kind[old_edge] != network.kind[new_edge]:
        weight += 1.0
    if network.name[old_edge] != network.name[new_edge]:
        weight += 0.5
    return weight


def _main_turns(turns: list[tuple[float, Turn]]) -> tuple[Turn, ...]:
    """Pick the weightiest turns that are not too near each other, in the order of driving."""
    main: list[Turn] = []
    for _weight, turn in sorted(turns, key=lambda turn: -turn[0]):
        if len(main) < _MOST_TURNS and all(abs(turn.km - other.km) > _APART_KM for other in main):
            main.append(turn)
    return tuple(sorted(main, key=lambda turn: turn.km))


def trace(network: Network, start: Position, end: Position, route: Route) -> Trace:
    stretches = [route.opening]
    for arc in route.arcs.tolist():
        length = network.metres.item(arc // 2)
        stretches.append(Stretch(arc // 2, *((length, 0.0) if arc % 2 else (0.0, length))))
    stretches = [s for s in (*stretches, route.closing) if abs(s.end - s.start) > 0.5] or stretches[
        :1
    ]
    points = np.vstack([_piece(network, stretch) for stretch in stretches])
    private = bool(network.private[[stretch.edge for stretch in stretches]].any())
    turns = _turns(network, stretches, points) if stretches[1:] else ()
    return Trace(start, end, _encoded(_simplified(points)), turns, private)


def backdrop(network: Network, shown: Floats) -> tuple[tuple[int, Line], ...]:
    """The roads on a wide map of these positions. The least classes go if there are too many."""
    least, most = shown.min(axis=0), shown.max(axis=0)
    scale = np.maximum(metres_per_degree(least.item(0)), 1.0)
    north, east = ((most - least) * scale).tolist()
    high = max(north, east / 1.3, 2_000.0)
    half = np.array([0.65, 1.0]) * high / scale
    points, edge = network.lines(
        network.within((least + most) / 2 - half, (least + most) / 2 + half)
    )
    if not len(edge):
        return ()
    moves = np.append(True, np.diff(points * scale // (high / 400), axis=0).any(axis=1))
    starts = np.append(True, edge[1:] != edge[:-1])
    visible = np.bincount(edge, moves & ~starts)[edge] > 0
    kept = visible & (moves | starts | np.append(starts[1:], True))
    totals = np.bincount(network.kind[edge[kept]], minlength=1).cumsum()
    kept &= totals[np.minimum(network.kind[edge], len(totals) - 1)] <= _MOST_BACKDROP_POINTS
    points, edge = points[kept], edge[kept]
    whole = (points * _UNIT).round().astype(np.int64)
    firsts = np.flatnonzero(np.diff(edge, prepend=-1))
    steps = np.diff(whole, axis=0, prepend=0)
    steps[firsts] = whole[firsts]
    flat, kinds = steps.ravel().tolist(), network.kind[edge[firsts]].tolist()
    cuts = pairwise([*firsts.tolist(), len(edge)])
    return tuple(
        (kind, tuple(flat[2 * a : 2 * b])) for kind, (a, b) in zip(kinds, cuts, strict=True)
    )
