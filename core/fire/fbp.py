"""Head fire spread in the Canadian FBP System, with the wind at 10 m blowing along the slope.

The equations are those of Forestry Canada (1992), as revised by Wotton, Alexander and Taylor
(2009).
"""

import math
from typing import NamedTuple

from .curve import Curve

__all__ = ["Fbp", "estimated_ffmc", "ffmc_after"]


class _Type(NamedTuple):
    a: float
    b: float
    c: float
    q: float = 1.0
    usual_bui: float = 1.0

    def share(self, isi: float) -> float:
        """Give the share of the top speed, ``a``, that is reached at this ISI."""
        return math.pow(-math.expm1(-self.b * isi), self.c)

    def isi_for(self, share: float) -> float:
        return -math.log1p(-min(0.99, math.pow(share, 1 / self.c))) / self.b


_TYPES = {
    "C-1": _Type(90, 0.0649, 4.5, 0.90, 72),
    "C-2": _Type(110, 0.0282, 1.5, 0.70, 64),
    "C-3": _Type(110, 0.0444, 3.0, 0.75, 62),
    "C-4": _Type(110, 0.0293, 1.5, 0.80, 66),
    "C-5": _Type(30, 0.0697, 4.0, 0.80, 56),
    "C-7": _Type(45, 0.0305, 2.0, 0.85, 106),
    "D-1": _Type(30, 0.0232, 1.6, 0.90, 32),
    "M-1": _Type(110, 0.0282, 1.5, 0.80, 50),
    "M-2": _Type(110, 0.0282, 1.5, 0.80, 50),
    "M-3": _Type(120, 0.0572, 1.4, 0.80, 50),
    "M-4": _Type(100, 0.0404, 1.48, 0.80, 50),
    "S-1": _Type(75, 0.0297, 1.3, 0.75, 38),
    "S-2": _Type(40, 0.0438, 1.7, 0.75, 63),
    "S-3": _Type(55, 0.0829, 3.2, 0.75, 31),
    "O-1a": _Type(190, 0.0310, 1.4),
    "O-1b": _Type(250, 0.0350, 1.7),
}
"""A mixedwood's curve is that of its conifers. The rest of it burns as D-1."""
_IN_LEAF = ("M-2", "M-4")
_MOST_SLOPE_KMH = 112.45


def _ffmc_of(moisture: float) -> float:
    return (147.2 * 101 - 59.5 * moisture) / (147.2 + moisture)


def _moisture_of(ffmc: float) -> float:
    return 147.2 * (101 - ffmc) / (59.5 + ffmc)


def _for_the_cold(temperature_c: float, humidity: float) -> float:
    return 0.18 * (21.1 - temperature_c) * -math.expm1(-0.115 * humidity)


def _dries_to(temperature_c: float, humidity: float) -> float:
    moisture = 0.942 * math.pow(humidity, 0.679) + 11 * math.exp((humidity - 100) / 10)
    return max(0.0, moisture + _for_the_cold(temperature_c, humidity))


def _wets_to(temperature_c: float, humidity: float) -> float:
    moisture = 0.618 * math.pow(humidity, 0.753) + 10 * math.exp((humidity - 100) / 10)
    return max(0.0, moisture + _for_the_cold(temperature_c, humidity))


def estimated_ffmc(temperature_c: float, humidity_percent: float) -> float:
    """Give the code of fine fuel that has dried as far as this air lets it. It knows of no rain."""
    return _ffmc_of(_dries_to(temperature_c, humidity_percent))


def ffmc_after(
    ffmc: float, hours: float, temperature_c: float, humidity_percent: float, wind_ms: float
) -> float:
    """Let fine fuel dry or take up moisture for a while (Van Wagner 1977)."""
    moisture, damp = _moisture_of(ffmc), humidity_percent / 100
    goal = _dries_to(temperature_c, humidity_percent)
    if moisture <= goal:
        goal, damp = max(moisture, _wets_to(temperature_c, humidity_percent)), 1 - damp
    by_wind = 0.0694 * math.sqrt(3.6 * wind_ms) * (1 - damp**8)
    pace = 0.0579 * math.exp(0.0365 * temperature_c) * (0.424 * (1 - math.pow(damp, 1.7)) + by_wind)
    return _ffmc_of(goal + (moisture - goal) * math.pow(10, -pace * hours))


def _curing_factor(percent: float) -> float:
    return (
        0.005 * math.expm1(0.061 * percent) if percent < 58.8 else 0.176 + 0.02 * (percent - 58.8)
    )


def _buildup_factor(kind: _Type, bui: float | None) -> float:
    if bui is None or kind.q == 1:
        return 1.0
    return math.exp(50 * math.log(kind.q) * (1 / bui - 1 / kind.usual_bui)) if bui else 0.0


def _wind_function(kmh: float) -> float:
    return math.exp(0.05039 * kmh) if kmh <= 40 else -12 * math.expm1(-0.0818 * (kmh - 28))


def _wind_giving(function: float) -> float:
    kmh = math.log(function) / 0.05039
    if kmh <= 40:
        return kmh
    return 28 - math.log1p(-function / 12) / 0.0818 if function < 0.999 * 12 else _MOST_SLOPE_KMH


class Fbp(Curve):
    """``percent`` is a mixedwood's share of conifer or dead fir, or the curing of grass."""

    def __init__(
        self,
        code: str,
        *,
        ffmc: float,
        bui: float | None = None,
        slope_deg: float = 0.0,
        percent: float = 100.0,
        factor: float = 1.0,
    ) -> None:
        kind = _TYPES[code]
        moisture = _moisture_of(ffmc)
        dryness = 91.9 * math.exp(-0.1386 * moisture) * (1 + math.pow(moisture, 5.31) / 4.93e7)
        self._calm_isi = 0.208 * dryness
        self._factor = factor * _buildup_factor(kind, bui)
        if code.startswith("O"):
            self._factor *= _curing_factor(percent)
        share = percent / 100 if code.startswith("M") else 1.0
        self._parts = (kind, share, 1.0), (_TYPES["D-1"], 1 - share, 0.2 if code in _IN_LEAF else 1)
        self._slope_kmh = math.copysign(self._as_wind(abs(slope_deg)), slope_deg)

    def _as_wind(self, slope_deg: float) -> float:
        """The wind that would speed the fire on level ground as much as the slope does."""
        if not slope_deg:
            return 0.0
        rise = math.tan(math.radians(slope_deg))
        gain = 10.0 if rise >= 0.7 else math.exp(3.533 * math.pow(rise, 1.2))
        isi = sum(
            share * kind.isi_for(gain * kind.share(self._calm_isi))
            for kind, share, _weight in self._parts
        )
        return _wind_giving(isi / self._calm_isi)

    def speed(self, wind_ms: float) -> float:
        isi = self._calm_isi * _wind_function(abs(3.6 * wind_ms + self._slope_kmh))
        return self._factor * sum(
            share * weight * kind.a * kind.share(isi) for kind, share, weight in self._parts
        )
