"""The exact direct front for engines of one rate.

The objective is separable and convex, so giving each next engine to the fire where it saves
most is optimal at every count.
"""

import heapq
from collections.abc import Iterator

import numpy as np

from ...model.cost import surplus
from ...model.front import Front
from ...model.problem import Problem
from ..protocol import Snapshot

__all__ = ["Exact"]


class Exact:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._front = Front.empty(problem)

    def front(self) -> Front:
        return self._front

    def steps(self) -> Iterator[Snapshot]:
        problem, rate = self._problem, self._problem.best_rate
        fewest = int(problem.lower.sum())
        if fewest > problem.engines:
            return
        counts, caps = problem.lower.tolist(), problem.at_most.tolist()
        work, spread = problem.work.tolist(), problem.spread.tolist()

        def entry(fire: int) -> tuple[float, int]:
            gain = surplus(counts[fire] * rate, spread[fire])
            return -work[fire] * rate / (gain * (gain + rate)), fire

        heap = sorted(entry(fire) for fire in range(problem.fires) if counts[fire] < caps[fire])
        order: list[int] = []
        savings: list[float] = []
        while heap and fewest + len(order) < problem.engines:
            loss, fire = heapq.heappop(heap)
            order.append(fire)
            savings.append(-loss)
            counts[fire] += 1
            if counts[fire] < caps[fire]:
                heapq.heappush(heap, entry(fire))

        # Adding savings back from the fastest plan avoids subtracting from huge first terms.
        fastest = (problem.work / surplus(np.array(counts) * rate, problem.spread)).sum()
        hours = np.full(problem.engines + 1, np.inf)
        hours[fewest : fewest + len(order) + 1] = np.cumsum([fastest, *savings[::-1]])[::-1]
        added = np.array(order, dtype=np.int64)
        self._front = Front.of(
            problem,
            hours,
            lambda k: problem.lower + np.bincount(added[: k - fewest], minlength=problem.fires),
            optimal=True,
        )
        yield Snapshot(1, 1, hours)
