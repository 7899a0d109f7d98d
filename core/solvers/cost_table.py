"""What each fire costs with each number of engines of one rate, under a forecast."""

from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, frozen
from ..model.problem import Problem

__all__ = ["cost_table"]

_FIRST_BLOCK = 4


@lru_cache(maxsize=2)
def cost_table(problem: Problem) -> Floats:
    """Give [fire, engines beyond its fewest]: its weighted hours. Infinite beyond its limit."""
    outlook, fires, arrival = problem.outlook, np.arange(problem.fires), problem.arrival
    assert outlook
    width = max(0, problem.engines - int(problem.lower.sum())) + 1
    edge = problem.shape * (problem.spread * problem.burning + outlook.run_by(fires, arrival))
    out, end, done = np.empty((problem.fires, width)), arrival + np.inf, 0
    while done < width:  # more engines are never later, so each block looks less far ahead
        extra = np.arange(done, min(width, max(_FIRST_BLOCK, 2 * done)))
        for fire in fires.tolist():
            same = np.full(len(extra), fire)
            rates = (problem.lower[fire] + extra) * problem.best_rate
            followed = outlook.follow(
                same, problem.shape, edge[same], rates, arrival[same], end[same]
            )
            out[fire, extra] = followed.out
        done = int(extra[-1]) + 1
        end = out[:, done - 1] + 1e-6
    costs = problem.priority[:, None] * (out - arrival[:, None])
    is_allowed = problem.lower[:, None] + np.arange(width) <= problem.at_most[:, None]
    return frozen(np.where(is_allowed, costs, np.inf))
