"""Direct plans under a forecast, for engines of one rate: the exact front.

An engine that gets a fire out before the afternoon may save more than the one before it, so the
costs need not be convex. The front comes from a dynamic programme over the fires.
"""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.front import Front
from ...model.problem import Problem
from ..cost_table import cost_table
from ..protocol import Snapshot

__all__ = ["TabledExact"]


def _most_worth_giving(costs: Floats) -> Ints:
    """Bound the extra engines that any optimal plan gives each fire.

    Take a saving such that, were each fire given engines only while each saves that much, all the
    spare would be used. No fire then needs more than its last engine that saves so much: some
    other fire would be short of its share, and gain more from the engine.
    """
    spare, allowed = costs.shape[1] - 1, np.isfinite(costs).sum(axis=1) - 1
    with np.errstate(invalid="ignore"):
        savings = np.nan_to_num(costs[:, :-1] - costs[:, 1:], nan=-1.0, neginf=-1.0)
    always = np.minimum.accumulate(savings, axis=1)
    if spare == 0 or (always > 0).sum() < spare:
        return np.asarray(allowed)
    worth = np.partition(always.ravel(), -spare)[-spare]
    saves_enough = savings >= worth
    last = spare - saves_enough[:, ::-1].argmax(axis=1)
    return np.asarray(np.where(saves_enough.any(axis=1), last, 0))


class TabledExact:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._front = Front.empty(problem)

    def front(self) -> Front:
        return self._front

    def steps(self) -> Iterator[Snapshot]:
        problem, fewest = self._problem, int(self._problem.lower.sum())
        if fewest > problem.engines:
            return
        costs = cost_table(problem)
        best = np.full(costs.shape[1], np.inf)
        best[0] = 0.0
        given = np.zeros(costs.shape, dtype=np.int16)
        """[fire, extra engines for it and the fires before]: how many of those it gets."""
        for fire, most in enumerate(_most_worth_giving(costs).tolist()):
            before, best = best, best + costs[fire, 0]
            for extra in range(1, most + 1):
                hours = before[:-extra] + costs[fire, extra]
                better = np.flatnonzero(hours < best[extra:])
                best[better + extra], given[fire, better + extra] = hours[better], extra

        def allocation(engines: int) -> Ints:
            sizes, left = problem.lower.copy(), engines - fewest
            for fire in reversed(range(problem.fires)):
                sizes[fire] += given.item(fire, left)
                left -= given.item(fire, left)
            return sizes

        hours = np.concatenate([np.full(fewest, np.inf), best])
        self._front = Front.of(problem, hours, allocation, optimal=True)
        yield Snapshot(1, 1, hours)
