"""A fire's spread speed, with what it rests on."""

import math
from dataclasses import dataclass
from typing import Literal

from .curve import Curve
from .paper import WIND_EXPONENT, wind_factor

__all__ = ["Spread"]


@dataclass(frozen=True)
class Spread:
    """A speed in m/min, and how it would answer a change of wind."""

    speed: float
    wind_ms: float | None = None
    formula: Curve | None = None
    """Without one, the speed follows the paper's wind factor alone."""
    source: Literal["formula", "measured", "scaled"] = "formula"
    scale: float = 1.0
    """What fits the formula to the past fires, or to the measurement."""
    model: str = ""
    records: int = 0
    """The past fires that it was calibrated on."""
    sigma: float | None = None
    """The standard error of its logarithm. None if that is unknown."""

    @property
    def calibration(self) -> float:
        return self.scale if self.records else 1.0

    def under(self, extra_wind_ms: float) -> float:
        if self.wind_ms is not None:
            extra_wind_ms = max(extra_wind_ms, -self.wind_ms)
            if self.formula:
                return max(0.0, self.scale * self.formula.speed(self.wind_ms + extra_wind_ms))
        return self.speed * wind_factor(extra_wind_ms)

    def wind_to_reach(self, speed: float) -> float:
        """The least extra wind, in m/s, at which the fire spreads as fast as ``speed``."""
        if self.formula is None or self.wind_ms is None:
            return math.log(speed / self.speed) / WIND_EXPONENT
        return self.formula.wind_for(speed / self.scale, self.wind_ms) - self.wind_ms
