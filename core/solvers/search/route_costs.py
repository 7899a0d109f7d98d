"""What a route costs at every convoy size at once, for engines of one rate."""

import math
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.cost import fight_ratio
from ...model.problem import Problem
from ...model.route_risk import fire_risks, route_needs
from .teams import INFEASIBLE

__all__ = ["Route", "RouteCosts"]

Route: TypeAlias = tuple[int, ...]
_CACHE_BYTES = 30_000_000
_OVERHEAD = 2_000


@dataclass(frozen=True)
class _Table:
    """A route's figures. Gap g lies before its g-th stop, and the last gap after its end."""

    hours: Floats
    """By size; infinite where that size may not serve the route."""
    gaps: Floats
    """[what, gap, size]: when the convoy is free there, what an hour's delay costs, and hours."""
    ends: Ints
    """[gap, 2]: the places before and after it."""
    smallest: int
    savings: Floats
    """What each engine beyond the smallest convoy saves. Falling, since hours are convex."""
    fastest: float


def _largest_convoy(problem: Problem) -> int:
    """Give the size beyond which a convoy is not worth considering."""
    neediest = int(problem.lower.max())
    if problem.risk_limit is not None:
        need = route_needs(problem, [range(problem.fires)]).item()
        neediest = max(neediest, math.ceil(need / problem.best_rate))
    return min(max(40, 3 * neediest + 4 * problem.engines // problem.fires), problem.engines)


class RouteCosts:
    def __init__(self, problem: Problem) -> None:
        assert problem.legs is not None
        self._problem = problem
        self.sizes = np.arange(_largest_convoy(problem) + 1)
        allowed = (self.sizes >= problem.lower[:, None]) & (self.sizes <= problem.at_most[:, None])
        rates, spread = self.sizes * problem.best_rate, problem.spread[:, None]
        ratio = fight_ratio(problem.edge_rate[:, None], rates, spread, allowed)
        ratio[~allowed] = 0
        # A fire that is reached at t is out at t * stretch + head_start.
        self._stretch, self._head_start = 1 + ratio, ratio * problem.burning[:, None]
        self._barred = np.where(allowed, 0, np.inf)
        self._risks = None
        if problem.risk_limit is not None:
            self._risks = fire_risks(problem, np.arange(problem.fires)[:, None], rates)
        # The extra place is the station at the start of a route, and nowhere at its end.
        self._legs = np.zeros((problem.fires + 1,) * 2)
        self._legs[:-1, :-1], self._legs[-1, :-1] = problem.legs, problem.arrival
        self._cache: OrderedDict[Route, _Table] = OrderedDict()
        self._cached_bytes = 0

    def table(self, route: Route) -> _Table:
        table = self._cache.get(route)
        if table is None:
            table = self._cache[route] = self._tabulate(route)
            self._cached_bytes += table.gaps.nbytes + _OVERHEAD
            while self._cached_bytes > _CACHE_BYTES:
                self._cached_bytes -= self._cache.popitem(last=False)[1].gaps.nbytes + _OVERHEAD
        else:
            self._cache.move_to_end(route)
        return table

    def _tabulate(self, route: Route) -> _Table:
        station = self._problem.fires
        ends = np.array([(station, *route), (*route, station)]).T
        gaps = self._gaps(ends) if route else np.zeros((3, 1, len(self.sizes)))
        hours = gaps[2, 0]
        finite = (hours < np.inf).nonzero()[0]
        if not len(finite):
            return _Table(hours, gaps, ends, self._problem.engines + 1, hours[:0], np.inf)
        span = hours[finite]
        return _Table(hours, gaps, ends, int(finite[0]), span[:-1] - span[1:], float(span[-1]))

    def _gaps(self, ends: Ints) -> Floats:
        stops, legs = ends[:-1, 1], self._legs[ends[:-1, 0], ends[:-1, 1], None]
        stretch, priority = self._stretch[stops], self._problem.priority[stops, None]
        # The recurrence for the times is linear, so running products solve it.
        with np.errstate(over="ignore", invalid="ignore"):
            product = stretch.cumprod(axis=0)
            added = legs * stretch + self._head_start[stops]
            out = product * (added / product).cumsum(axis=0)
            delay = (priority * product)[::-1].cumsum(axis=0)[::-1] * stretch / product
            hours = (priority * out + self._barred[stops]).sum(axis=0)
        usable = (hours < INFEASIBLE) & (delay[0] < INFEASIBLE)
        if self._risks is not None:
            usable &= self._risks[stops].sum(axis=0) <= self._problem.risk_limit
        gaps = np.zeros((3, len(ends), len(self.sizes)))
        gaps[0, 1:] = np.where(usable, out, 0)
        gaps[1, :-1] = np.where(usable, delay, 0)
        gaps[2] = np.where(usable, hours, np.inf)
        return gaps

    def insertions(self, routes: Sequence[Route], fire: int) -> Floats:
        """Give a route's hours with the fire put in each gap, as [gap of any route, size]."""
        tables = [self.table(route) for route in routes]
        free, delay, hours = np.concatenate([table.gaps for table in tables], axis=1)
        before, after = np.concatenate([table.ends for table in tables]).T
        legs = self._legs
        out = (free + legs[before, fire, None]) * self._stretch[fire] + self._head_start[fire]
        late = out - free + (legs[fire, after] - legs[before, after])[:, None]
        own = self._problem.priority[fire] * out + self._barred[fire]
        if self._risks is not None:
            risks = [self._risks[[*route, fire]].sum(axis=0) for route in routes]
            by_gap = np.repeat(risks, [len(route) + 1 for route in routes], axis=0)
            own[by_gap > self._problem.risk_limit] = np.inf
        return np.asarray(hours + own + delay * late)

    def curve(self, routes: Sequence[Route]) -> tuple[int, Floats]:
        """Give the fewest engines for these routes, and the best hours from that many on."""
        tables = [self.table(route) for route in routes]
        savings = np.concatenate([[sum(t.fastest for t in tables)], *(t.savings for t in tables)])
        savings[1:].sort()
        fewest = sum(table.smallest for table in tables)
        return fewest, savings.cumsum()[::-1][: max(0, self._problem.engines + 1 - fewest)]

    def share(self, routes: Sequence[Route], engines: int) -> tuple[list[int], float]:
        """Give the best convoy sizes for so many engines, and what one engine is then worth."""
        tables = [self.table(route) for route in routes]
        savings = np.concatenate([table.savings for table in tables])
        owner = np.repeat(np.arange(len(tables)), [len(table.savings) for table in tables])
        smallest = np.array([table.smallest for table in tables])
        spare = engines - int(smallest.sum())
        order = (-savings).argsort(kind="stable")
        sizes = smallest + np.bincount(owner[order[:spare]], minlength=len(tables))
        margin = savings[order[max(0, spare - 1) : spare + 1]]
        return sizes.tolist(), float(margin.mean()) if len(margin) else 0.0
