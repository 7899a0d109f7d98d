"""A quick and rough timing of many fights under a forecast. Arrays are [pool, plan] or [plan].

It only guides the search: what the search finds is timed again by the model's own rule.
"""

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.outlook import HORIZON_H
from ...model.problem import Problem
from ...model.timing import out_times

__all__ = ["rough_out_times", "spread_faced"]

_GUESS_H = 1.5
_ROUNDS = 2
_DAY_H = 24.0
_CAUTION = 1.02
"""A fight is taken to last so much longer, in asking which hours it meets."""


def rough_out_times(problem: Problem, fire: Ints, arrivals: Floats, rates: Floats) -> Floats:
    """Time each fight at its mean spread, and take that again over the hours that this gives."""
    outlook = problem.outlook
    assert outlook
    first = np.minimum(arrivals[0], HORIZON_H)
    run = problem.spread.take(fire) * problem.burning.take(fire) + outlook.run_by(fire, first)
    out = first + _GUESS_H
    for _round in range(_ROUNDS + 2 if problem.may_be_outrun else _ROUNDS):
        mean = outlook.mean(fire, first, np.minimum(out, first + _DAY_H))
        out = out_times(mean, run / mean - first, problem.shape, arrivals, rates)
    return np.asarray(out)


def spread_faced(
    problem: Problem, fire: Ints, arrivals: Floats, taken: Floats, out: Floats
) -> Floats:
    """Give the spread that each fight's engines must beat: its worst, unless they may be outrun."""
    assert problem.outlook
    last = np.where(taken > 0, arrivals, 0.0).max(axis=0)
    if problem.may_be_outrun:
        return np.zeros(len(fire))
    return problem.outlook.worst(fire, last, last + _CAUTION * (out - last))
