"""Teams as counts of engines from each group, the state space of both dynamic programmes."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ...base.arrays import Floats, Ints
from ...inputs.scenario import Convoy
from ...model.plan import gathered
from ...model.problem import Problem

__all__ = ["Lattice", "Team"]

Team: TypeAlias = tuple[int, ...]


class Lattice:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        counts = np.array([len(group) for group in problem.groups], dtype=np.int64)
        self._rates = problem.rates[[group[0] for group in problem.groups]]
        self._counts = counts
        self._starts = np.cumsum(counts) - counts
        self.shape: Team = tuple(int(count) + 1 for count in counts)
        self.teams = math.prod(self.shape)
        self.pairs = math.prod(side * (side + 1) // 2 for side in self.shape)
        """Ways to choose a team and the engines used before it: the cost of one convolution."""

    @cached_property
    def size(self) -> Ints:
        return np.asarray(np.indices(self.shape).sum(axis=0))

    @cached_property
    def rate(self) -> Floats:
        return np.tensordot(self._rates, np.indices(self.shape), axes=1)

    def best(self, table: Floats, engines: int) -> Team:
        """Find the team of this size with the least entry: from one start, the strongest."""
        if not self._problem.kind.starts_differ:
            return tuple(np.clip(engines - self._starts, 0, self._counts).tolist())
        least = np.where(self.size == engines, np.minimum(table, 1e300), np.inf).argmin()
        return tuple(int(n) for n in np.unravel_index(least, self.shape))

    def by_count(self, table: Floats) -> Floats:
        """Give a table's least entry for 0, 1, 2, ... engines."""
        return np.array([table[self.best(table, k)] for k in range(self._problem.engines + 1)])

    def shifted(self, team: Team) -> tuple[tuple[slice, ...], tuple[slice, ...]]:
        """Give the slices that pair each state before a team is added with the state after."""
        before = tuple(slice(side - n) for side, n in zip(self.shape, team, strict=True))
        return before, tuple(slice(n, None) for n in team)

    @staticmethod
    def best_split(own: Floats, rest: Floats, state: Team) -> tuple[float, Team, Team]:
        """Find the least own[team] + rest[state - team], with that team and what it leaves."""
        totals = own[tuple(slice(n + 1) for n in state)]
        totals = totals + rest[tuple(slice(n, None, -1) for n in state)]
        team = tuple(int(n) for n in np.unravel_index(np.argmin(totals), totals.shape))
        return float(totals[team]), team, tuple(n - t for n, t in zip(state, team, strict=True))

    def convoys(self, parts: Iterable[tuple[Sequence[int], Team]]) -> tuple[Convoy, ...]:
        """Give each route particular engines of the groups that its team calls for."""
        free, convoys = [iter(group) for group in self._problem.groups], []
        for route, team in sorted((tuple(route), team) for route, team in parts):
            engines = (next(free[kind]) for kind, count in enumerate(team) for _ in range(count))
            convoys.append(Convoy(route, tuple(engines)))
        return gathered(self._problem, convoys)
