"""What every spread model offers."""

import math
from abc import ABC, abstractmethod

__all__ = ["Curve"]

_STRONGEST_MS = 100.0


class Curve(ABC):
    """A model for one fire, with everything but the wind filled in."""

    @abstractmethod
    def speed(self, wind_ms: float) -> float:
        """The head fire's spread in m/min. The model holds only where this is positive."""

    def wind_for(self, speed: float, wind_ms: float) -> float:
        """The least wind, from this one up, that gives a speed. Infinite if none does."""
        low, high = wind_ms, max(wind_ms, _STRONGEST_MS)
        if self.speed(high) < speed:
            return math.inf
        while high - low > 1e-9:
            middle = (low + high) / 2
            low, high = (middle, high) if self.speed(middle) < speed else (low, middle)
        return low
