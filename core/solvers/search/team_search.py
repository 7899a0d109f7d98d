"""An anytime search for mixed fleets too varied to solve exactly, direct or relay."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.front import Front
from ...model.problem import Problem
from ...model.route_risk import route_needs
from ...model.shortage import fewest_convoys, fewest_possible
from ..protocol import Snapshot
from .teams import INFEASIBLE, Routes, Teams, convoys_from, deal, ideal_rates

__all__ = ["TeamSearch"]

_Partition: TypeAlias = tuple[tuple[int, ...], ...]
_MOVES = 60


class TeamSearch:
    """Deals fresh plans and disturbs known ones in each round, and then improves them all.

    For a relay problem, ``guide`` supplies the routes: it is the front of the same fires under
    a fleet of average engines.
    """

    def __init__(
        self,
        problem: Problem,
        seed: int,
        guide: Front | None = None,
        *,
        rounds: int = 12,
    ) -> None:
        self._problem, self._guide = problem, guide
        self._rng = np.random.default_rng(seed)
        self._counts = np.arange(fewest_possible(problem), problem.engines + 1)
        self._rounds = rounds
        self._scores = np.full(problem.engines + 1, np.inf)
        self._plans: dict[int, tuple[_Partition, Ints]] = {}
        self._guides: dict[int, tuple[_Partition, Floats]] = {}
        self._singles = tuple((fire,) for fire in range(problem.fires))

    def _hours(self) -> Floats:
        return np.where(self._scores < INFEASIBLE, self._scores, np.inf)

    def front(self) -> Front:
        plans = dict(self._plans)
        return Front.of(self._problem, self._hours(), lambda k: convoys_from(*plans[k]))

    def steps(self) -> Iterator[Snapshot]:
        if not len(self._counts):
            return
        problem = self._problem
        rows = max(8, min(60_000 // problem.engines, 24 * len(self._counts), 240))
        for round_ in range(self._rounds):
            counts = np.resize(self._rng.permutation(self._counts), rows)
            counts[0] = problem.engines
            partitions, teams = self._start(counts)
            for _move in range(_MOVES):
                teams.improve(self._rng)
                yield Snapshot(round_, self._rounds)
            scores = teams.score
            for row, count in enumerate(counts.tolist()):
                if scores[row] < self._scores[count]:
                    self._scores[count] = scores[row]
                    self._plans[count] = partitions[row], teams.owners[row].astype(np.int16)
            tried = counts, np.where(scores < INFEASIBLE, scores, np.inf)
            yield Snapshot(round_ + 1, self._rounds, self._hours(), tried)

    def _fresh(self, count: int) -> tuple[_Partition, Floats]:
        """Choose routes for so many engines, and the rate that each should get."""
        problem, rng = self._problem, self._rng
        if not problem.kind.moves_on:
            return self._singles, ideal_rates(problem, np.array([count]))[0]
        total = problem.rates[:count].sum()
        if self._guide and rng.random() < 0.9:
            near = np.searchsorted(self._guide.new_orders, total / problem.rates.mean())
            index = int(np.clip(near + rng.integers(-2, 2), 0, len(self._guide) - 1))
            if index not in self._guides:
                convoys = self._guide[index].convoys
                sizes = np.array([len(convoy.engines) for convoy in convoys], dtype=float)
                self._guides[index] = tuple(convoy.route for convoy in convoys), sizes
            routes, shares = self._guides[index]
        else:
            routes = tuple(map(tuple, fewest_convoys(problem)))
            shares = route_needs(problem, routes)
        return routes, shares * total / shares.sum()

    def _start(self, counts: Ints) -> tuple[list[_Partition], Teams]:
        problem, rng = self._problem, self._rng
        known = {}
        partitions = []
        target = np.zeros((len(counts), problem.fires))
        for row, count in enumerate(counts.tolist()):
            neighbour = self._plans.get(count + int(rng.integers(-1, 2)))
            if neighbour and rng.random() < 0.7:
                routes, known[row] = neighbour
            else:
                routes, rates = self._fresh(count)
                target[row, : len(routes)] = rates * rng.normal(1, 0.03, len(routes))
            partitions.append(routes)
        numbers: dict[tuple[int, ...], int] = {(): 0}
        ids = np.zeros((len(counts), max(map(len, partitions))), dtype=np.int64)
        for row, routes in enumerate(partitions):
            ids[row, : len(routes)] = [numbers.setdefault(route, len(numbers)) for route in routes]
        table = Routes(problem, list(numbers))
        owners = deal(problem.rates, target[:, : ids.shape[1]], table.most[ids], counts, fill=False)
        for row, old in known.items():
            count = counts[row]
            owners[row, :count] = old[:count]
            shaken = [*rng.integers(count, size=rng.integers(4)), *np.flatnonzero(old[:count] < 0)]
            owners[row, shaken] = rng.integers(len(partitions[row]), size=len(shaken))
        return partitions, Teams(problem, table, ids, owners)
