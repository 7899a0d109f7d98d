"""The weather through the day, from a table or from three numbers. See docs/model.md.

Times are hours since 1970, so that they need no departure.
"""

import math
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple, TypeAlias

import numpy as np

from ..base.arrays import Floats
from .sun import Sun

__all__ = ["DAY_H", "Air", "Forecast", "Hourly", "Reading", "ThreeNumbers", "faded", "hours_of"]

DAY_H = 24.0
_FADING_H = 3.0
_NIGHT_WIND = 0.4
"""The least wind, as a share of the afternoon's."""


def hours_of(time: datetime) -> float:
    return time.timestamp() / 3600


class Air(NamedTuple):
    """The weather at several times. NaN for what is not known."""

    temperature_c: Floats
    humidity_percent: Floats
    wind_ms: Floats


class Reading(NamedTuple):
    """The weather at one time. None for what was not read."""

    time: float
    temperature_c: float | None
    humidity_percent: float | None
    wind_ms: float | None


@dataclass(frozen=True)
class Hourly:
    """Rows in the order of time. Past the last, a day repeats or, in a shorter table, that row."""

    rows: tuple[Reading, ...]

    @property
    def end(self) -> float:
        return self.rows[-1].time

    @property
    def repeats(self) -> bool:
        # 24 hourly rows are a whole day, although the last is only 23 hours after the first.
        return self.end - self.rows[0].time >= DAY_H - 1

    def at(self, times: Floats) -> Air:
        table = np.array(self.rows, dtype=float)
        if self.repeats:
            again = table[table[:, 0] > self.end - DAY_H][0] + (DAY_H, 0, 0, 0)
            table, last = np.vstack([table, again]), again[0]
            times = np.where(times > last, last - DAY_H + (times - last) % DAY_H, times)
        return Air(*(_between(times, table[:, 0], column) for column in table.T[1:]))


def _between(times: Floats, known_times: Floats, values: Floats) -> Floats:
    given = ~np.isnan(values)
    if not given.any():
        return np.full(len(times), np.nan)
    return np.asarray(np.interp(times, known_times[given], values[given]))


class _Swing(NamedTuple):
    """A quantity's daily curve, after Beck and Trevitt (1989)."""

    after_sunrise_h: float
    after_noon_h: float
    decay: float

    def share(self, clock: Floats, sun: Sun) -> Floats:
        """Give how far it has risen from its least to its most, at these hours of the clock."""
        least, most = sun.rise + self.after_sunrise_h, sun.noon + self.after_noon_h
        since, daylight = (clock - least) % DAY_H, sun.set - least
        by_day = np.sin(np.pi / 2 * np.minimum(since, daylight) / (most - least))
        night = np.maximum(since - daylight, 0) / (DAY_H - daylight)
        return np.asarray(by_day * np.exp(self.decay * night))


_WARMTH, _DRYNESS, _WIND = _Swing(0, 2.75, -1.9), _Swing(0.25, 2.75, -2.0), _Swing(1, 1.5, -1.3)


def _vapour(temperature_c: float) -> float:
    return math.exp(17.27 * temperature_c / (temperature_c + 237.3))


@dataclass(frozen=True)
class ThreeNumbers:
    """A day's extremes, which hold for the days after it too."""

    highest_c: float
    lowest_humidity_percent: float
    afternoon_wind_ms: float
    midnight: float
    """At which its day begins."""
    sun: Sun

    @property
    def end(self) -> float:
        return self.midnight + DAY_H + self.sun.rise

    def at(self, times: Floats) -> Air:
        warmest, driest, wind = self.highest_c, self.lowest_humidity_percent, self.afternoon_wind_ms
        coldest = warmest - max(2.0, 0.22 * (warmest - 2) - 0.16 * driest + 17)
        dampest = min(100.0, driest * _vapour(warmest) / _vapour(coldest))
        clock, calmest = times - self.midnight, _NIGHT_WIND * wind
        return Air(
            coldest + (warmest - coldest) * _WARMTH.share(clock, self.sun),
            dampest + (driest - dampest) * _DRYNESS.share(clock, self.sun),
            calmest + (wind - calmest) * _WIND.share(clock, self.sun),
        )


Forecast: TypeAlias = Hourly | ThreeNumbers


def faded(forecast: Forecast, reading: Reading, times: Floats) -> Air:
    """Give the weather at a fire whose own reading fades into the forecast.

    What is not forecast stays as it was read, and what was not read is as forecast.
    """
    weight = np.exp(-np.maximum(times - reading.time, 0) / _FADING_H)
    later, then = (
        forecast.at(np.maximum(times, reading.time)),
        forecast.at(np.array([reading.time])),
    )
    columns = []
    for read, expected, coming in zip(reading[1:], then, later, strict=True):
        if read is None:
            columns.append(coming)
        else:
            columns.append(np.where(np.isnan(coming), read, coming + (read - expected) * weight))
    temperature, humidity, wind = columns
    driest = min(2.0, reading.humidity_percent or 2.0)
    return Air(temperature, np.clip(humidity, driest, 100), np.maximum(wind, 0))
