"""The chance that a fire is held, taking the error in its spread to be log-normal."""

import math

import numpy as np

from ..base.arrays import Floats

__all__ = ["POOR_CHANCE", "USUAL_SIGMA", "chance_held", "margins_for", "risks_of"]

POOR_CHANCE = 0.7
"""Under this, crews are told to be ready for an escape."""

USUAL_SIGMA = 0.8
"""The standard error of a spread's logarithm, until a station's own fires say otherwise."""
_erfc = np.frompyfunc(math.erfc, 1, 1)


def chance_held(margin: float, sigma: float) -> float:
    """Give the chance that engines with this margin, R / 2v - 1, are enough for their fire."""
    if margin <= -1:
        return 0.0
    return math.erfc(-math.log1p(margin) / sigma / math.sqrt(2)) / 2


def risks_of(margins: Floats, sigma: Floats) -> Floats:
    """Give minus the logarithm of each chance, so that risks add up where chances multiply.

    There is none where sigma is NaN, for unknown.
    """
    scores = np.log(np.maximum(1 + margins, 1e-30)) / sigma
    chances = np.asarray(_erfc(-scores / math.sqrt(2)), dtype=float) / 2
    return np.asarray(np.nan_to_num(-np.log(np.maximum(chances, 1e-300))))


def margins_for(confidence: float, sigma: Floats) -> Floats:
    """Find the margin that gives each fire this chance; 0 where its sigma is NaN, for unknown."""
    if confidence <= 0.5:
        return np.zeros(len(sigma))
    from statistics import NormalDist  # on use, since it is slow to import

    return np.asarray(np.expm1(NormalDist().inv_cdf(confidence) * np.nan_to_num(sigma)))
