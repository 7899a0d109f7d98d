"""Scenarios under a forecast, and a simulation by the minute that shares no code with the model."""

import csv
import math
from dataclasses import replace

from core import Engine, Fire, ForecastHour, Scenario
from core.inputs.edits import trimmed
from tests.builders import ROOT, huzhong

NINE = "2010-06-29T09:00+08:00"


def huzhong_day(engines=55, **changes):
    """Huzhong's fires under the invented forecast of tests/cases."""
    rows = csv.DictReader((ROOT / "tests/cases/forecast.csv").read_text().splitlines())
    forecast = tuple(
        ForecastHour(time=row.pop("time"), **{key: float(cell) for key, cell in row.items()})
        for row in rows
    )
    return replace(huzhong(engines=engines), **{"forecast": forecast, "departure": NINE} | changes)


def windy(spreads, winds, engines, **changes):
    """Fires of these measured spreads in a calm at 09:00, and a wind for each hour from then."""
    fires = tuple(
        Fire(name=f"F{n}", distance_km=27.0 + 9 * n, spread_m_min=spread, wind_speed_ms=winds[0])
        for n, spread in enumerate(spreads)
    )
    forecast = tuple(
        ForecastHour(time=f"2010-06-29T{9 + hour:02}:00", wind_speed_ms=wind)
        for hour, wind in enumerate(winds)
    )
    scenario = Scenario(
        fires=fires,
        between_km=trimmed((18.0,) * n for n in range(len(fires))),
        engines=tuple(Engine(call_sign=f"E{n}") for n in range(engines)),
        forecast=forecast,
        departure=NINE,
    )
    return replace(scenario, **changes)


def spread_at(spread, winds, minute):
    hour = min(int(minute // 60), len(winds) - 1)
    wind = winds[hour] + (winds[min(hour + 1, len(winds) - 1)] - winds[hour]) * (minute / 60 - hour)
    return spread * math.exp(0.1783 * (wind - winds[0]))


def by_the_minute(spread, winds, arrivals, shape=1.0):
    """Give the hour at which a fire is out, and its least margin since the last arrival.

    ``arrivals`` are pairs of an hour and a rate.
    """
    edge, margin, last = 0.0, math.inf, max(hour for hour, _rate in arrivals)
    for minute in range(48 * 60):
        speed = spread_at(spread, winds, minute + 0.5)
        rate = sum(rate for hour, rate in arrivals if 60 * hour <= minute + 0.5)
        change = 2 * speed - rate if rate > 2 * speed else (2 * speed - rate) * shape / 2
        if minute + 0.5 >= 60 * last:
            margin = min(margin, rate / (2 * speed) - 1)
        if edge + change <= 0:
            return (minute - edge / change) / 60, margin
        edge += change
    return math.inf, margin
