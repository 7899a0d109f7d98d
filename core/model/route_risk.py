"""What a confidence asks of engines that go from fire to fire, in the forms that solvers need.

A risk is minus the logarithm of a chance. Along a route the risks of the fires add up, and the
sum may not pass ``Problem.risk_limit``.
"""

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..fire.chance import risks_of
from .cost import TOLERANCE, margin_of
from .problem import Problem

__all__ = ["PlaceRisks", "fire_risks", "route_needs"]

_HALVINGS = 40
_SURE = 7.0
"""So many standard errors leave no risk that counts."""


def fire_risks(problem: Problem, fires: Ints, rates: Floats) -> Floats:
    """Give the risk at each fire with engines of that summed rate. The arrays are broadcast."""
    assert problem.sigma is not None
    return risks_of(margin_of(rates, problem.spread[fires]), problem.sigma[fires])


def route_needs(problem: Problem, routes: Sequence[Sequence[int]]) -> Floats:
    """Find the rate that a convoy must beat on each route; -1 for a route without a fire."""
    fires = np.array([fire for route in routes for fire in route], dtype=np.int64)
    owner = np.repeat(np.arange(len(routes)), [len(route) for route in routes])
    low = np.full(len(routes), -1.0)
    np.maximum.at(low, owner, problem.need[fires])
    limit = problem.risk_limit
    if limit is None or problem.sigma is None:
        return low

    def is_enough(rates: Floats) -> Bools:
        risks = np.bincount(owner, fire_risks(problem, fires, rates[owner]), len(routes))
        return np.asarray(risks <= limit)

    high = np.where(is_enough(low), low, low * np.exp(_SURE * np.nanmax(problem.sigma)))
    for _halving in range(_HALVINGS):
        middle = np.copysign(np.sqrt(low * high), low)
        enough = is_enough(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high


class PlaceRisks:
    """The risk that engines bring from each fire, in many plans that are built fire by fire.

    It is the risk of losing that fire or any before it. That is exact for a convoy that stays
    together, and errs on the safe side where convoys split and join.
    """

    def __init__(self, problem: Problem, plans: int) -> None:
        assert problem.risk_limit is not None
        assert problem.sigma is not None
        self._problem, self._limit = problem, problem.risk_limit * (1 + TOLERANCE)
        self._is_known = ~np.isnan(problem.sigma)
        self._risks = np.zeros((problem.fires + len(problem.starts), plans))

    def excess(self, fire: Ints, rate: Floats, places: Ints, going: Bools) -> Floats:
        """Note each plan's next fire, and give 0 if it reaches the confidence, or else over 1.

        ``places`` and ``going`` are [pool, plan]: where engines are, and whether some go.
        """
        drawn_on = np.zeros(self._risks.shape, dtype=bool)
        drawn_on[places[going], np.nonzero(going)[1]] = True
        risk = fire_risks(self._problem, fire, rate) + self._risks.sum(axis=0, where=drawn_on)
        self._risks[fire, np.arange(len(fire))] = np.minimum(risk, 100)
        falls_short = (risk > self._limit) & self._is_known[fire]
        return np.where(falls_short, 2 - np.exp(self._limit - risk), 0.0)
