"""The exact direct front for engines that differ: a dynamic programme over counts per group."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools, Floats
from ...inputs.scenario import Convoy
from ...model.cost import surplus
from ...model.front import Front
from ...model.problem import Problem
from ...model.timing import in_time, out_times
from ..protocol import Snapshot
from .lattice import Lattice

__all__ = ["MixedExact"]

# Work is counted in array elements. One numpy step costs about as much as this many.
_STEP = 5_000
_MOST_WORK = 1e10
_MOST_TEAMS = 2_000_000


class MixedExact:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._lattice = Lattice(problem)
        self._front = Front.empty(problem)
        self._tables: list[Floats] = []

    @property
    def fits(self) -> bool:
        lattice = self._lattice
        return (
            lattice.teams < _MOST_TEAMS
            and self._problem.fires * (lattice.pairs + _STEP * lattice.teams) <= _MOST_WORK
        )

    def front(self) -> Front:
        return self._front

    def _hours(self, fire: int) -> Floats:
        """Give one fire's term of the objective, for every team."""
        problem, lattice = self._problem, self._lattice
        allowed = lattice.rate > problem.need[fire]
        allowed &= (lattice.size >= problem.at_least[fire]) & (
            lattice.size <= problem.at_most[fire]
        )
        if problem.kind.starts_differ:
            out, prompt = self._staggered(fire)
            return np.where(allowed & prompt, problem.priority[fire] * out, np.inf)
        gain = np.where(allowed, surplus(lattice.rate, problem.spread[fire]), 1.0)
        return np.where(allowed, problem.work[fire] / gain, np.inf)

    def _staggered(self, fire: int) -> tuple[Floats, Bools]:
        """Say when every team would have a fire out, and whether all of it gets there before."""
        problem, shape = self._problem, self._lattice.shape
        leaders = [group[0] for group in problem.groups]
        times = problem.reach[problem.start_of[leaders], fire]
        order = times.argsort()
        rates = (
            np.indices(shape).reshape(len(shape), -1)[order] * problem.rates[leaders][order, None]
        )
        times = times[order, None]
        out = out_times(problem.spread[fire], problem.burning[fire], problem.shape, times, rates)
        last = (times * (rates > 0)).max(axis=0)
        return out.reshape(shape), in_time(last, out).reshape(shape)

    def steps(self) -> Iterator[Snapshot]:
        problem, lattice = self._problem, self._lattice
        table = np.full(lattice.shape, np.inf)
        table.flat[0] = 0.0
        for fire in range(problem.fires):
            self._tables.append(table)
            hours = self._hours(fire)
            others = problem.need.sum() - problem.need[fire]
            hours[lattice.rate + others > problem.rates.sum() * (1 + 1e-12)] = np.inf
            following = np.full(lattice.shape, np.inf)
            for done, indices in enumerate(np.argwhere(hours < np.inf).tolist()):
                team = tuple(indices)
                before, after = lattice.shifted(team)
                np.minimum(following[after], table[before] + hours[team], out=following[after])
                if done % 500 == 0:
                    yield Snapshot(fire, problem.fires)
            table = following
        self._tables.append(table)
        best = lattice.by_count(table)
        self._front = Front.of(problem, best, self._convoys, optimal=True)
        yield Snapshot(problem.fires, problem.fires, best)

    def _convoys(self, engines: int) -> tuple[Convoy, ...]:
        state, parts = self._lattice.best(self._tables[-1], engines), []
        for fire in reversed(range(self._problem.fires)):
            _hours, team, state = Lattice.best_split(self._hours(fire), self._tables[fire], state)
            parts.append(((fire,), team))
        return self._lattice.convoys(parts)
