"""Keeping a scenario's two kinds of forecast apart, and dating them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from ..base.times import moment
from .columns import THREE_NUMBERS
from .scenario import ForecastHour, Scenario

__all__ = ["is_a_whole_table", "with_forecast_dated"]


def _numbers(scenario: Scenario) -> list[object]:
    return [getattr(scenario, key) for key in THREE_NUMBERS]


def is_a_whole_table(hours: Sequence[ForecastHour]) -> bool:
    """Tell whether a table has got far enough to take the place of three numbers."""
    return sum(bool(hour.time) and hour != ForecastHour(time=hour.time) for hour in hours) > 1


def with_forecast_dated(before: Scenario, after: Scenario, now: datetime) -> Scenario:
    """Note the day for which an edit gives a forecast: that of the departure, or else today.

    Three numbers that are given take the place of a table, and a table of them once it is whole.
    """
    new_numbers, new_table = _numbers(before) != _numbers(after), before.forecast != after.forecast
    if not new_numbers and not new_table:
        return after
    if not new_table and None not in _numbers(after):
        after = replace(after, forecast=())
    elif not new_numbers and is_a_whole_table(after.forecast):
        after = replace(after, highest_c=None, lowest_humidity_percent=None, afternoon_wind_ms=None)
    day = now if after.log else moment(after.departure) or now
    return replace(after, forecast_date=f"{day:%Y-%m-%d}" if after.has_forecast else "")
