"""Whether engines of different rates can hold every fire, and with how many more of the usual rate.

This is a covering problem. A dynamic programme over the unusual engines settles it where they
are few or alike, and a greedy rule gives a figure that is enough, but may be too high, elsewhere.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats

__all__ = ["Cover", "Demand", "cover"]

# Work is counted in array elements, and kept low because this runs while the user types.
_STEP = 3_000
_MOST_WORK = 3e7
_MOST_STATES = 40_000


class Demand(NamedTuple):
    """What one team must have: more than this summed rate, and a size within these limits."""

    rate: float
    at_least: int
    at_most: int


class Cover(NamedTuple):
    missing: float
    """Infinite where the limits on size leave no room for engines of the usual rate."""
    fewest: int | None
    """If none is missing, how few of the strongest would do. None unless that is proven."""
    exact: bool
    teams: list[list[float]]
    """If none is missing, the rates in each demand's team."""


def cover(demands: Sequence[Demand], rates: Floats, usual: float) -> Cover:
    """``rates`` descend."""
    return _exactly(demands, rates, usual) or _greedily(demands, rates, usual)


def _exactly(demands: Sequence[Demand], rates: Floats, usual: float) -> Cover | None:
    kinds, counts = np.unique(rates[rates != usual], return_counts=True)
    shape = tuple((counts + 1).tolist())
    if (states := math.prod(shape)) > _MOST_STATES:
        return None
    grid = np.indices(shape)
    size, rate = grid.sum(axis=0), np.tensordot(kinds, grid, axes=1)
    weakest = np.where(grid > 0, kinds.reshape(-1, *[1] * len(shape)), np.inf).min(axis=0)
    options, work = [], 0
    for demand in demands:
        added = np.maximum(np.floor((demand.rate - rate) / usual) + 1, demand.at_least - size)
        added = np.maximum(added, 0)
        wasteful = (rate - weakest > demand.rate) & (size > demand.at_least)
        teams = np.argwhere((size + added <= demand.at_most) & ~wasteful)
        if (work := work + (len(teams) + 5) * (states + _STEP)) > _MOST_WORK:
            return None
        options.append([(team, float(added[tuple(team)])) for team in teams.tolist()])

    # Entry s of a table: the fewest usual engines for the demands so far, with s of the others.
    tables = [np.zeros(shape)]
    for choices in options:
        table = np.full(shape, np.inf)
        for team, extra in choices:
            after = table[tuple(slice(n, None) for n in team)]
            before = tables[-1][tuple(slice(side - n) for side, n in zip(shape, team, strict=True))]
            np.minimum(after, before + extra, out=after)
        tables.append(table)
    # What the strongest 1, 2, 3, ... engines lack.
    used = np.cumsum(rates[:, None] == kinds, axis=0)
    lacking = tables[-1][tuple(used.T)] - np.cumsum(rates == usual)
    if lacking[-1] > 0:
        return Cover(float(lacking[-1]), None, True, [])

    last = int(np.argmax(lacking <= 0))
    state, chosen = used[last], []
    for choices, table in zip(options[::-1], tables[-2::-1], strict=True):
        fitting = ((t, n) for t, n in choices if (state >= t).all())
        team, extra = min(fitting, key=lambda c: table[tuple(state - c[0])] + c[1])
        chosen.append([*np.repeat(kinds, team).tolist(), *[usual] * int(extra)])
        state = state - team
    return Cover(0, last + 1, True, chosen[::-1])


def _greedily(demands: Sequence[Demand], rates: Floats, usual: float) -> Cover:
    """Teams take the strongest engines left, and end with the pair that wastes least."""
    free, missing = sorted(rates.tolist()), 0
    teams: list[list[float]] = [[] for _demand in demands]
    for index in sorted(range(len(demands)), key=lambda i: -demands[i].rate / demands[i].at_most):
        (want, at_least, at_most), team = demands[index], teams[index]
        while free and (want >= 0 or len(team) < at_least):
            enough = bisect_right(free, want)
            if enough == len(free) or (enough and len(team) + 2 <= at_most):
                enough = _first_of_a_pair(free, want)
            team.append(free.pop(enough))
            want -= team[-1]
        extra = max(0, math.floor(want / usual) + 1, at_least - len(team))
        if len(team) + extra > at_most:
            return Cover(math.inf, None, False, [])
        missing += extra
    return Cover(missing, None, False, [] if missing else teams)


def _first_of_a_pair(free: list[float], want: float) -> int:
    """The engine that, alone or with one more, beats a rate by least; else the strongest."""
    best, least = len(free) - 1, math.inf
    if want >= 2 * free[-1]:
        return best
    for first in {bisect_right(free, want), *range(0, len(free), len(free) // 12 + 1)} - {
        len(free)
    }:
        total = free[first]
        if total <= want:
            second = bisect_right(free, want - total)
            second += second == first
            total += free[second] if second < len(free) else math.inf
        if total < least:
            best, least = first, total
    return best
