"""Fitting a fuel's model to the fires that were observed in it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Floats
from .chance import USUAL_SIGMA

__all__ = ["Calibration"]

_PRIOR_RECORDS = 4
"""The usual sigma counts as so many records, so that a few that happen to agree prove little."""
_SLIP = math.log(7)
"""Short of a misplaced decimal point, since the fire itself may have been on the other side."""
_SLIP_AT_LEAST = math.log(4)
_SLIP_ALONE = math.log(40)
"""With nothing but the model to compare with, which can itself be out by a factor of ten."""


@dataclass(frozen=True, eq=False)
class Calibration:
    """Speeds in m/min, of at least one fire."""

    predicted: Floats
    observed: Floats

    def __len__(self) -> int:
        return len(self.observed)

    @cached_property
    def errors(self) -> Floats:
        return np.log(self.observed) - np.log(self.predicted)

    @cached_property
    def factor(self) -> float:
        return math.exp(self.errors.mean())

    @cached_property
    def sigma(self) -> float:
        count = len(self)
        squares = _PRIOR_RECORDS * USUAL_SIGMA**2 + count * float(self.errors.var())
        return math.sqrt(squares / (_PRIOR_RECORDS - 1 + count) * (1 + 1 / count))

    @property
    def error_before(self) -> float:
        """The factor by which the model alone is out, at the median."""
        return math.exp(np.median(np.abs(self.errors)))

    @property
    def error_left_out(self) -> float | None:
        """The same for each fire when the model is calibrated on all the others."""
        count = len(self)
        if count < 2:
            return None
        return math.exp(np.median(np.abs(self.errors - self.errors.mean())) * count / (count - 1))

    @property
    def slips(self) -> dict[int, float]:
        """The records that are far from the rest, with how many times faster each is."""
        errors, limit = self.errors, _SLIP
        if len(self) > 2:
            usual = float(np.median(errors))
            if len(self) >= 5:  # enough to tell that the others agree closely
                limit = float(np.clip(5 * np.median(np.abs(errors - usual)), _SLIP_AT_LEAST, _SLIP))
        elif len(self) == 2 and np.ptp(errors) > _SLIP:
            usual = float(errors[np.abs(errors).argmin()])
        else:
            usual, limit = 0.0, _SLIP_ALONE
        far = np.flatnonzero(np.abs(errors - usual) > limit).tolist()
        return {index: math.exp(errors[index] - usual) for index in far}
