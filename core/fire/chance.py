"""The chance that a fire is held, taking the error in its spread to be log-normal."""

import math

import numpy as np

from ..base.arrays import Floats

__all__ = ["USUAL_SIGMA", "chance_held", "margins_for"]

USUAL_SIGMA = 0.8
"""The standard error of a spread's logarithm, until a station's own fires say otherwise."""


def chance_held(margin: float, sigma: float) -> float:
    """``margin`` is R / 2v - 1."""
    if margin <= -1:
        return 0.0
    return math.erfc(-math.log1p(margin) / sigma / math.sqrt(2)) / 2


def margins_for(confidence: float, sigma: Floats) -> Floats:
    """The margin that gives each fire this chance; none where its sigma is NaN, for unknown."""
    if confidence <= 0.5:
        return np.zeros(len(sigma))
    from statistics import NormalDist  # on use, since it is slow to import

    return np.asarray(np.expm1(NormalDist().inv_cdf(confidence) * np.nan_to_num(sigma)))
