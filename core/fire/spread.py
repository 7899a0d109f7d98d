"""How fast a fire spreads: the paper's Eq. 1-2 with its Tables IX and X."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

__all__ = [
    "STEEPEST",
    "WIND_SPEEDS",
    "Formula",
    "Spread",
    "nearest_level",
    "slope_factor",
    "whole_degrees",
    "wind_factor",
]

WIND_EXPONENT = 0.1783
WIND_SPEEDS = (0.0, 2.0, 3.6, 5.4, 7.4, 9.8, 12.3, 14.9, 17.7, 20.8, 24.2, 27.8, 29.8)
"""Metres a second at each wind level."""
STEEPEST = 42
_LEVEL_STARTS = tuple(round((low + high) / 2, 6) for low, high in pairwise(WIND_SPEEDS))
# Bands five degrees wide, from -42° upwards.
_DOWNHILL = (0.07, 0.13, 0.21, 0.32, 0.46, 0.63, 0.83, 0.90)
_UPHILL = (1.20, 1.60, 2.10, 2.90, 4.10, 6.20, 10.10, 17.50)
_SLOPE_FACTORS = (*_DOWNHILL, 1.00, *_UPHILL)


def nearest_level(speed_ms: float) -> int:
    """Halfway between two levels counts as the higher."""
    return bisect_right(_LEVEL_STARTS, speed_ms)


def wind_factor(extra_wind_ms: float) -> float:
    return math.exp(WIND_EXPONENT * extra_wind_ms)


def whole_degrees(slope: float) -> int:
    return int(math.copysign(math.floor(abs(slope) + 0.5), slope))


def slope_factor(slope: float) -> float:
    degrees = max(-STEEPEST, min(STEEPEST, whole_degrees(slope)))
    return _SLOPE_FACTORS[(degrees + STEEPEST) // 5]


@dataclass(frozen=True)
class Formula:
    """The formula for one fire, with everything but the wind filled in."""

    still_air: float
    """a·T + c"""
    per_level: float
    ground: float
    """Fuel factor times slope factor."""
    level: int | None
    """None when the level follows the wind speed."""

    def base(self, wind_ms: float) -> float:
        """a·T + b·w + c. The model holds only where this is positive."""
        level = nearest_level(wind_ms) if self.level is None else self.level
        return round(self.still_air + self.per_level * level, 14)

    def speed(self, wind_ms: float) -> float:
        return self.base(wind_ms) * self.ground * wind_factor(wind_ms)


@dataclass(frozen=True)
class Spread:
    """A fire's spread speed in m/min, and how it would answer a change of wind."""

    speed: float
    wind_ms: float | None = None
    formula: Formula | None = None
    """None for a measured speed, which is scaled by the wind factor alone."""
    source: Literal["formula", "measured", "scaled"] = "formula"

    def under(self, extra_wind_ms: float) -> float:
        if self.wind_ms is not None:
            extra_wind_ms = max(extra_wind_ms, -self.wind_ms)
            if self.formula:
                return max(0.0, self.formula.speed(self.wind_ms + extra_wind_ms))
        return self.speed * wind_factor(extra_wind_ms)

    def wind_to_reach(self, speed: float) -> float:
        """The least extra wind, in m/s, at which the fire spreads as fast as ``speed``."""
        if self.formula is None or self.wind_ms is None or self.formula.level is not None:
            return math.log(speed / self.speed) / WIND_EXPONENT
        starts = [self.wind_ms, *(s for s in _LEVEL_STARTS if s > self.wind_ms), math.inf]
        for start, end in pairwise(starts):
            now = self.formula.speed(start)
            if now > 0:
                wind = start + max(0.0, math.log(speed / now) / WIND_EXPONENT)
                if wind < end:
                    return wind - self.wind_ms
        return math.inf
