"""The shrubland equation of Anderson et al. (2015), for shrubs 1 m high and the wind at 10 m."""

import math
from dataclasses import dataclass

from .curve import Curve

__all__ = ["Shrub"]

_LIGHT_KMH = 5.0
"""Below this wind the equation gives way to a straight line."""
_CALM_M_MIN = 5.0


@dataclass(frozen=True)
class Shrub(Curve):
    temperature_c: float
    humidity_percent: float
    ground: float = 1.0
    """Fuel factor times slope factor."""

    def speed(self, wind_ms: float) -> float:
        kmh, humidity = 3.6 * wind_ms, self.humidity_percent
        moisture = 4.37 + 0.161 * humidity - 0.1 * (self.temperature_c - 25)
        moisture -= 0.027 * humidity if humidity <= 60 else 0.0
        driven = 5.67 * math.pow(0.67 * max(kmh, _LIGHT_KMH), 0.91)
        if kmh < _LIGHT_KMH:
            driven = _CALM_M_MIN + (driven - _CALM_M_MIN) * kmh / _LIGHT_KMH
        return self.ground * driven * math.exp(-0.076 * moisture)
