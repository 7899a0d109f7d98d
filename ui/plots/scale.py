"""Axis ranges and round tick marks."""

import math
from dataclasses import dataclass

import numpy as np

from core.base.arrays import Floats

__all__ = ["HoursAxis", "count_ticks", "round_step"]


def round_step(least: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least)


def count_ticks(low: float, high: float) -> range:
    step = int(round_step(max(1, (high - low) / (13 if high < 100 else 7))))
    return range(math.ceil(low / step) * step, math.floor(high) + 1, step)


@dataclass(frozen=True)
class HoursAxis:
    """Linear from zero, or logarithmic when a few slow plans would flatten all the others."""

    logarithmic: bool
    low: float
    high: float

    @classmethod
    def around(cls, hours: Floats) -> "HoursAxis":
        least, most = float(hours.min()), float(hours.max())
        if least > 0 and most > 12 * least:
            low, high = math.log10(least), math.log10(most)
            return cls(True, low - 0.08 * (high - low), high + 0.08 * (high - low))
        return cls(False, 0.0, 1.12 * most or 1.0)

    def place(self, hours: Floats) -> Floats:
        return np.log10(np.maximum(hours, 1e-300)) if self.logarithmic else hours

    @property
    def ticks(self) -> list[tuple[float, str]]:
        if not self.logarithmic:
            step = round_step((self.high - self.low) / 7)
            steps = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
            return [(n * step, f"{n * step:g}") for n in steps]
        decades = self.high - self.low
        powers = range(math.floor(self.low), math.ceil(self.high) + 1, math.ceil(decades / 6))
        values = [m * 10.0**power for power in powers for m in ((1, 2, 5) if decades < 3 else (1,))]
        return [(math.log10(v), f"{v:g}") for v in values if self.low <= math.log10(v) <= self.high]
