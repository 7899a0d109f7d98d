"""Whether engines of different rates can hold every fire, and with how many more of the usual rate.

This is a covering problem. A dynamic programme over the unusual engines settles it where they
are few or alike, and a greedy rule gives a figure that is enough, but may be too high, elsewhere.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ..base.arrays import Floats, Ints

__all__ = ["Cover", "Demand", "cover"]

# Work is counted in array elements, and kept low because this runs while the user types.
_STEP = 3_000
_MOST_WORK = 3e7
_MOST_STATES = 40_000
_SAMPLES = 12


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


class _Team(NamedTuple):
    unusual: list[int]
    """How many engines it has of each unusual rate."""
    usual: float


_Options: TypeAlias = list[list[_Team]]
"""The teams that would meet each demand."""


def cover(demands: Sequence[Demand], rates: Floats, usual: float) -> Cover:
    """Share engines, whose rates descend, among the demands."""
    return _exactly(demands, rates, usual) or _greedily(demands, rates, usual)


def _exactly(demands: Sequence[Demand], rates: Floats, usual: float) -> Cover | None:
    """Run the dynamic programme, unless that would take too long."""
    kinds, counts = np.unique(rates[rates != usual], return_counts=True)
    shape = tuple((counts + 1).tolist())
    options = _options(demands, kinds, shape, usual) if math.prod(shape) <= _MOST_STATES else None
    if options is None:
        return None
    tables = [np.zeros(shape)]
    for teams in options:
        tables.append(_with_one_more_demand(tables[-1], teams))

    # Entry n is about the strongest n + 1 engines.
    unusual = np.cumsum(rates[:, None] == kinds, axis=0)
    lacking = tables[-1][tuple(unusual.T)] - np.cumsum(rates == usual)
    if lacking[-1] > 0:
        return Cover(float(lacking[-1]), None, True, [])
    last = int(np.argmax(lacking <= 0))
    team_rates = [
        [*np.repeat(kinds, team.unusual).tolist(), *[usual] * int(team.usual)]
        for team in _traced_back(options, tables, unusual[last])
    ]
    return Cover(0, last + 1, True, team_rates)


def _options(
    demands: Sequence[Demand], kinds: Floats, shape: tuple[int, ...], usual: float
) -> _Options | None:
    """Fill each choice of unusual engines up with usual ones. None if there are too many."""
    grid = np.indices(shape)
    size, rate = grid.sum(axis=0), np.tensordot(kinds, grid, axes=1)
    weakest = np.where(grid > 0, kinds.reshape(-1, *[1] * len(shape)), np.inf).min(axis=0)
    options, work = [], 0
    for demand in demands:
        added = np.maximum(np.floor((demand.rate - rate) / usual) + 1, demand.at_least - size)
        added = np.maximum(added, 0)
        wasteful = (rate - weakest > demand.rate) & (size > demand.at_least)
        choices = np.argwhere((size + added <= demand.at_most) & ~wasteful)
        work += (len(choices) + 5) * (size.size + _STEP)
        if work > _MOST_WORK:
            return None
        options.append([_Team(counts, float(added[tuple(counts)])) for counts in choices.tolist()])
    return options


def _with_one_more_demand(table: Floats, teams: list[_Team]) -> Floats:
    """Extend a table of the fewest usual engines that do, with so many of each unusual rate."""
    extended = np.full(table.shape, np.inf)
    for team in teams:
        sides = zip(table.shape, team.unusual, strict=True)
        before = table[tuple(slice(side - count) for side, count in sides)]
        after = extended[tuple(slice(count, None) for count in team.unusual)]
        np.minimum(after, before + team.usual, out=after)
    return extended


def _traced_back(options: _Options, tables: list[Floats], left: Ints) -> list[_Team]:
    """Find the teams behind the last table's entry for these unusual engines."""
    chosen = []
    for teams, table in zip(options[::-1], tables[-2::-1], strict=True):
        fitting = [team for team in teams if (left >= team.unusual).all()]
        needs = [table[tuple(left - team.unusual)] + team.usual for team in fitting]
        chosen.append(fitting[int(np.argmin(needs))])
        left = left - chosen[-1].unusual
    return chosen[::-1]


def _greedily(demands: Sequence[Demand], rates: Floats, usual: float) -> Cover:
    """Let the demands pick their teams, those that need the strongest engines first."""
    free, missing = sorted(rates.tolist()), 0
    teams: list[list[float]] = [[] for _demand in demands]
    for index in sorted(range(len(demands)), key=lambda i: -demands[i].rate / demands[i].at_most):
        demand = demands[index]
        teams[index], wanting = _picked(demand, free)
        size = len(teams[index])
        extra = max(0, math.floor(wanting / usual) + 1, demand.at_least - size)
        if size + extra > demand.at_most:
            return Cover(math.inf, None, False, [])
        missing += extra
    return Cover(missing, None, False, [] if missing else teams)


def _picked(demand: Demand, free: list[float]) -> tuple[list[float], float]:
    """Take the strongest engines left, and end with the pair that wastes least.

    Gives the team, and the rate that it still wants.
    """
    team: list[float] = []
    wanting = demand.rate
    while free and (wanting >= 0 or len(team) < demand.at_least):
        pick = bisect_right(free, wanting)  # the weakest that is enough alone
        a_pair_may_waste_less = pick > 0 and len(team) + 2 <= demand.at_most
        if pick == len(free) or a_pair_may_waste_less:
            pick = _first_of_a_pair(free, wanting)
        team.append(free.pop(pick))
        wanting -= team[-1]
    return team, wanting


def _first_of_a_pair(free: list[float], wanting: float) -> int:
    """Find the engine that, alone or with one more, beats a rate by least; else the strongest."""
    best, least = len(free) - 1, math.inf
    if wanting >= 2 * free[-1]:
        return best
    samples = {bisect_right(free, wanting), *range(0, len(free), len(free) // _SAMPLES + 1)}
    for first in samples - {len(free)}:
        total = free[first]
        if total <= wanting:
            total += _weakest_above(free, wanting - total, but_for=first)
        if total < least:
            best, least = first, total
    return best


def _weakest_above(free: list[float], rate: float, *, but_for: int) -> float:
    found = bisect_right(free, rate)
    if found == but_for:
        found += 1
    return free[found] if found < len(free) else math.inf
