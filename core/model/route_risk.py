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
_HOPELESS = 100.0
"""A risk that stands for any higher one, and can still be added up."""
_BITS = 50


def fire_risks(problem: Problem, fires: Ints, rates: Floats, faced: Floats | None = None) -> Floats:
    """Give the risk at each fire with engines of that summed rate. The arrays are broadcast."""
    assert problem.sigma is not None
    spread = problem.faced[fires] if faced is None else faced
    return risks_of(margin_of(rates, spread), problem.sigma[fires])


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
    """Bounds each fire's chance from below, in many plans that are built fire by fire.

    The engines at a fire bring along the risk of losing it or any fire before it. Where teams
    join that have no fire in common, the rest may still hold the fire if one team fails to come.
    That is exact for a convoy that stays together, and for two that join.
    """

    def __init__(self, problem: Problem, plans: int) -> None:
        assert problem.risk_limit is not None
        assert problem.sigma is not None
        self._problem, self._limit = problem, problem.risk_limit * (1 + TOLERANCE)
        self._is_known = ~np.isnan(problem.sigma)
        self._risks = np.zeros((problem.fires + len(problem.starts), plans))
        self._pasts = np.zeros(self._risks.shape, dtype=np.int64)
        """The fires behind the engines at each place, as bits. Sharing a bit errs safely."""

    def faults(
        self, fire: Ints, places: Ints, rates: Floats, faced: Floats | None = None
    ) -> Floats:
        """Note each plan's next fire, and give 0 if it reaches the confidence.

        Otherwise give from 1 to 2, rising with the shortfall, so that a search can find its way.
        ``places`` and ``rates`` are [pool, plan]: where engines are, and the rate that goes.
        ``faced`` is the fastest spread that they meet, if not the problem's.
        """
        plans, faced = np.arange(len(fire)), self._problem.faced[fire] if faced is None else faced
        sent = np.zeros(self._risks.shape)
        np.add.at(sent, (places, plans), rates)
        pasts = np.where(sent > 0, self._pasts, 0)
        brought = self._risks.sum(axis=0, where=sent > 0)
        own = fire_risks(self._problem, fire, sent.sum(axis=0), faced)
        risk = np.minimum(own + brought, _HOPELESS)
        shared_past = np.bitwise_or.reduce(pasts, axis=0)
        have_never_met = pasts.sum(axis=0) == shared_past

        self._risks[fire, plans], self._pasts[fire, plans] = risk, shared_past | 1 << fire % _BITS
        doubtful = np.flatnonzero((risk > self._limit) & (risk < _HOPELESS) & have_never_met)
        chance = np.exp(-own[doubtful]) + self._one_team_short(fire, faced, sent, doubtful)
        risk[doubtful] = brought[doubtful] - np.log(chance)
        falls_short = (risk > self._limit) & self._is_known[fire]
        return np.where(falls_short, 2 - np.exp(self._limit - np.maximum(risk, self._limit)), 0.0)

    def _one_team_short(self, fire: Ints, faced: Floats, sent: Floats, plans: Ints) -> Floats:
        """Add up, over the teams, the odds that it stays away times the chance without it."""
        sent, risks = sent[:, plans], self._risks[:, plans]
        rest = sent.sum(axis=0) - sent
        place, plan = np.nonzero((sent > 0) & (risks > 0) & (rest > TOLERANCE))
        own = plans[plan]
        without = np.exp(-fire_risks(self._problem, fire[own], rest[place, plan], faced[own]))
        gains = np.bincount(plan, np.expm1(risks[place, plan]) * without, len(plans))
        return gains.astype(float)
