"""Each fire's spread from hour to hour: its own reading fades into the forecast."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, frozen
from ..base.times import moment
from ..fire import paper
from ..fire.fbp import estimated_ffmc, ffmc_after
from ..fire.forecast import DAY_H, Air, Forecast, Hourly, Reading, faded, hours_of
from ..fire.models import PAPER, SHRUB
from ..fire.spread import Spread
from ..model.outlook import HORIZON_H, STEP_H, Outlook
from .fuels import CheckedFuel
from .prediction import Predictor, curve_of, wind_in

__all__ = ["outlook_of", "reading_of"]

_STEPS_A_DAY = round(DAY_H / STEP_H)
_STEPS = round(HORIZON_H / STEP_H)
_BLOCK = _STEPS_A_DAY // 4
"""Courses start at a multiple of so many steps, so that the next minute can use them again."""
_STEPS_A_RUN = 4
"""The shrub and FBP models are smooth and slow, and are run only so often."""
_SLOWEST = 1e-3
_ANY_FUEL = CheckedFuel(PAPER, 1.0, 100.0, None)


class _Fire(NamedTuple):
    """All that a fire's course depends on, besides the forecast."""

    reading: Reading
    fuel: CheckedFuel
    values: tuple[tuple[str, float], ...]
    coefficients: tuple[float, float, float]


def reading_of(values: Mapping[str, float], read_at: str, now: datetime) -> Reading:
    """Give a fire's reading. One with no time, or with a later one, is of now."""
    time = min(moment(read_at) or now, now)
    return Reading(
        hours_of(time), values.get("temperature_c"), values.get("humidity_percent"), wind_in(values)
    )


def outlook_of(
    predictor: Predictor,
    cells: Sequence[Mapping[str, float]],
    spreads: Sequence[Spread | None],
    forecast: Forecast,
    departure: datetime,
    now: datetime | None = None,
) -> Outlook:
    """Work out every row's course from a departure on. One with no spread has next to none.

    ``now`` is the time of the latest readings, if that is after the departure.
    """
    scenario, step = predictor.found.scenario, math.floor(hours_of(departure) / STEP_H + 1e-9)
    a, b, c = (predictor.settings.get(f"coefficient_{letter}", 0.0) for letter in "abc")
    speeds = np.full((len(spreads), _STEPS + 1), _SLOWEST)
    for row, (fire, values, spread) in enumerate(zip(scenario.fires, cells, spreads, strict=True)):
        if spread is None:
            continue
        kept = {
            key: values[key] for key in ("slope_deg", "ffmc", "bui", "wind_level") if key in values
        }
        own = _Fire(
            reading_of(values, fire.weather_at, now or departure),
            predictor.fuels.get(fire.fuel) or _ANY_FUEL,
            tuple(({"slope_deg": 0.0} | kept).items()),
            (a, b, c),
        )
        course = _course(own, forecast, step - step % _BLOCK)[step % _BLOCK :][:_STEPS]
        speeds[row, :-1] = np.maximum(spread.speed * course, min(_SLOWEST, spread.speed))
    speeds[:, -1] = speeds[:, -1 - _STEPS_A_DAY : -1].max(axis=1)
    return Outlook(frozen(speeds), max(0.0, hours_of(departure) - step * STEP_H))


@lru_cache(maxsize=2_500)
def _course(fire: _Fire, forecast: Forecast, first_step: int) -> Floats:
    """Give how many times its spread at its reading a fire has, in each step from this one on.

    Once the reading has faded and the forecast repeats, so does the course.
    """
    steps, read = _STEPS + _BLOCK, fire.reading.time
    settled = max(read + DAY_H, forecast.end if isinstance(forecast, Hourly) else 0.0) + DAY_H
    count = min(steps, max(_STEPS_A_DAY, math.ceil(settled / STEP_H) - first_step))
    since_read = min(_STEPS_A_DAY, max(0, first_step - math.floor(read / STEP_H)))
    times = (np.arange(-since_read, count) + first_step + 0.5) * STEP_H
    times = np.append(read, np.maximum(times, read))
    speeds = _model_speeds(fire, times, faded(forecast, fire.reading, times))
    course = speeds[1 + since_read :] / speeds[0] if speeds[0] > 1e-9 else np.ones(count)
    return frozen(np.append(course, np.resize(course[-_STEPS_A_DAY:], steps - count)))


def _model_speeds(fire: _Fire, times: Floats, air: Air) -> Floats:
    """Run a fire's model through these times. Without its readings, the paper's stands in."""
    fuel, knows_the_air = fire.fuel, not np.isnan(air.temperature_c[0] + air.humidity_percent[0])
    has_its_readings = knows_the_air or (fuel.model != SHRUB and "ffmc" in dict(fire.values))
    if fuel.model == PAPER or not has_its_readings or np.isnan(air.wind_ms[0]):
        return _by_the_paper(fire, air)
    chosen = np.unique(np.append(np.arange(0, len(times), _STEPS_A_RUN), len(times) - 1))
    weather = np.column_stack([np.diff(times[chosen], prepend=times[0]), np.array(air).T[chosen]])
    return np.interp(times, times[chosen], list(_one_by_one(fire, weather.tolist())))


def _one_by_one(fire: _Fire, weather: Sequence[Sequence[float]]) -> Iterator[float]:
    """Give the spread in each weather, which starts with the hours since the one before."""
    values = dict(fire.values)
    for hours, temperature, humidity, wind in weather:
        values |= {"temperature_c": temperature, "humidity_percent": humidity}
        if fire.fuel.model != SHRUB and not math.isnan(temperature + humidity):
            ffmc = values["ffmc"] if "ffmc" in values else estimated_ffmc(temperature, humidity)
            values["ffmc"] = ffmc_after(ffmc, hours, temperature, humidity, wind)
        yield curve_of(fire.fuel, values, fire.coefficients).speed(wind)


def _by_the_paper(fire: _Fire, air: Air) -> Floats:
    """The level follows the speed, but one that was typed holds while the speed's level does."""
    (a, b, c), wind = fire.coefficients, np.nan_to_num(air.wind_ms)
    levels = paper.nearest_levels(wind)
    levels = np.where(levels == levels[0], dict(fire.values).get("wind_level", levels[0]), levels)
    base = a * air.temperature_c + b * levels + c
    if not base[0] > 0:  # there is no temperature, or one too cold for the formula
        base = np.ones(len(wind))
    return np.asarray(base * np.exp(paper.WIND_EXPONENT * wind))
