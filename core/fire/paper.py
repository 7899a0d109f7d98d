"""The paper's formula for spread: its Eq. 1-2 with Tables IX and X."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..base.arrays import Floats, Ints
from .curve import Curve

__all__ = [
    "STEEPEST",
    "WIND_EXPONENT",
    "WIND_SPEEDS",
    "Formula",
    "nearest_level",
    "nearest_levels",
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
    """Find the wind level nearest to a speed. Halfway between two levels counts as the higher."""
    return bisect_right(_LEVEL_STARTS, speed_ms)


def nearest_levels(speeds_ms: Floats) -> Ints:
    return np.searchsorted(_LEVEL_STARTS, speeds_ms, side="right")


def wind_factor(extra_wind_ms: float) -> float:
    return math.exp(WIND_EXPONENT * extra_wind_ms)


def whole_degrees(slope: float) -> int:
    return int(math.copysign(math.floor(abs(slope) + 0.5), slope))


def slope_factor(slope: float) -> float:
    degrees = max(-STEEPEST, min(STEEPEST, whole_degrees(slope)))
    return _SLOPE_FACTORS[(degrees + STEEPEST) // 5]


@dataclass(frozen=True)
class Formula(Curve):
    still_air: float
    """a·T + c"""
    per_level: float
    ground: float
    """Fuel factor times slope factor."""
    level: int | None
    """None when the level follows the wind speed."""

    def base(self, wind_ms: float) -> float:
        """Compute a·T + b·w + c. The model holds only where this is positive."""
        level = nearest_level(wind_ms) if self.level is None else self.level
        return round(self.still_air + self.per_level * level, 14)

    def speed(self, wind_ms: float) -> float:
        return self.base(wind_ms) * self.ground * wind_factor(wind_ms)

    def wind_for(self, speed: float, wind_ms: float) -> float:
        steps = [s for s in _LEVEL_STARTS if s > wind_ms and self.level is None]
        for start, end in pairwise([wind_ms, *steps, math.inf]):
            if (now := self.speed(start)) > 0:
                wind = start + max(0.0, math.log(speed / now) / WIND_EXPONENT)
                if wind < end:
                    return wind
        return math.inf
