"""Routes and the roads around them, reduced to what paper needs."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..base.arrays import Floats
from ..inputs.routing import Line, Notice, Obstacle, Position, Spot, Trace
from .network import (
    NO_LENGTH_M,
    Network,
    Stretch,
    bearing,
    driven_m,
    feet_on,
    metres_per_degree,
    points_at,
)
from .router import Origin, Route, Router
from .turns import turns_of

__all__ = [
    "backdrop",
    "decoded",
    "minutes_left_at",
    "notices_on",
    "point_along",
    "share_left_with",
    "shares_passing",
    "spot_along",
    "trace",
]

_UNIT = 100_000
_TOLERANCE_M = 6.0
_MOST_BACKDROP_POINTS = 9_000


def _encoded(points: Floats) -> Line:
    whole = (points * _UNIT).round().astype(np.int64)
    return tuple(np.diff(whole, axis=0, prepend=0).ravel().tolist())


def decoded(line: Line) -> Floats:
    return np.asarray(np.reshape(line, (-1, 2)).cumsum(axis=0) / _UNIT)


def point_along(points: Floats, share: float) -> Position:
    north, east = points_at(points, [share * driven_m(points).item(-1)])[0].tolist()
    return north, east


def share_left_with(way: Trace, minutes: float) -> float:
    """Give the share of a complete trace that is still to drive with so many minutes to go."""
    km, times = np.array([(0.0, 0.0), *way.pace]).T
    return 1 - float(np.interp(times[-1] - minutes, times, km) / max(km[-1], 1e-9))


def minutes_left_at(way: Trace, share: float) -> float:
    """Give the minutes to go on a complete trace, after a share of its length."""
    km, times = np.array([(0.0, 0.0), *way.pace]).T
    return float(times[-1] - np.interp(share * km[-1], km, times))


def spot_along(way: Trace, minutes_left: float) -> Spot:
    """Find where an engine is on a complete trace."""
    points = decoded(way.line)
    metres = (1 - share_left_with(way, minutes_left)) * driven_m(points).item(-1)
    behind, here, ahead = points_at(points, [metres - 5, metres, metres + 5])
    north, east = here.round(5).tolist()
    return Spot((north, east), round(bearing(behind, ahead)) % 360)


def shares_passing(points: Floats, position: Position) -> list[float]:
    """Find how far along a traced line it passes a position, as shares of its length."""
    flat = (points - position) * metres_per_degree(position[0])
    driven = driven_m(points)
    share, away = feet_on(flat[:-1], flat[1:])
    metres = driven[:-1] + share * np.diff(driven)
    return list((metres[away < _TOLERANCE_M + 2] / max(driven[-1], 1e-9)).tolist())


def _simplified(points: Floats) -> Floats:
    """Thin a line by Douglas and Peucker's method."""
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
        driven = driven_m(line)
        line = points_at(line, [low, *driven[(low < driven) & (driven < high)], high])
    return line[::-1] if stretch.is_backward else line


def _stretches(network: Network, route: Route) -> list[Stretch]:
    """List a route's stretches, without a first or last that has no length to speak of."""
    opening, closing = (
        [end] if end.metres > NO_LENGTH_M else [] for end in (route.opening, route.closing)
    )
    return [*opening, *map(network.stretch, route.arcs.tolist()), *closing] or [route.opening]


def notices_on(network: Network, route: Route) -> tuple[Notice, ...]:
    """List the obstacles on a route. One that goes on over several edges is named once."""
    notices: list[Notice] = []
    metres, so_far = 0.0, tuple[Obstacle, ...]()
    stretches = _stretches(network, route)
    backing_m = round(sum(s.metres for s in stretches if not network.is_lawful(s)), -1)
    for index, stretch in enumerate(stretches):
        junction = network.ends[stretch.edge, 1 if stretch.is_backward else 0]
        at_its_start = network.obstacles[network.at_junction[junction]] if index else ()
        along_it = network.obstacles[network.on_edge[stretch.edge]]
        if not network.is_lawful(stretch):
            along_it = (Obstacle("wrong_way", backing_m), *along_it)
        for obstacle in dict.fromkeys([*at_its_start, *(o for o in along_it if o not in so_far)]):
            north, east = _piece(network, stretch)[0].round(5).tolist()
            road = network.road_name(stretch.edge)
            notices.append(Notice(round(metres / 1000, 2), (north, east), road, obstacle))
        metres += stretch.metres
        so_far = along_it
    return tuple(notices)


def _pace(router: Router, stretches: Sequence[Stretch]) -> Iterator[tuple[float, float]]:
    metres = minutes = 0.0
    for stretch, following in pairwise([*stretches, None]):
        assert stretch
        metres += stretch.metres
        minutes += stretch.metres * router.pace_on(stretch)
        if following is None or router.pace_on(following) != router.pace_on(stretch):
            yield round(metres / 1000, 3), round(minutes, 3)


def trace(router: Router, start: Origin, end: Position) -> Trace | None:
    """Draw and describe the quickest route, if there is one."""
    route = router.route(start, end)
    if route and (start, end) not in router.traces:
        router.traces[start, end] = _drawn(router, route, start, end)
    return router.traces.get((start, end))


def _drawn(router: Router, route: Route, start: Origin, end: Position) -> Trace:
    network = router.network
    spot = start if isinstance(start, Spot) else None
    stretches, notices = _stretches(network, route), notices_on(network, route)
    points = np.vstack([_piece(network, stretch) for stretch in stretches])
    return Trace(
        start=start.position if isinstance(start, Spot) else start,
        end=end,
        line=_encoded(_simplified(points)),
        turns=turns_of(network, stretches, spot),
        private=any(notice.obstacle.kind in ("gate", "private") for notice in notices),
        notices=notices,
        pace=tuple(_pace(router, stretches)),
    )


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
