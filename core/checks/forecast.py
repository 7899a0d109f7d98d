"""Checks of the forecast, as a table or as three numbers."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from ..base.i18n import _
from ..base.units import TEMPERATURE
from ..fire.forecast import Forecast, Hourly, Reading, ThreeNumbers, hours_of
from ..fire.sun import USUAL_SUN, sun_on
from ..inputs.columns import THREE_NUMBERS
from ..inputs.forecast import is_a_whole_table
from ..inputs.scenario import ForecastHour, number
from .findings import Findings, QuickFix
from .reported import clock_times, read_time

__all__ = ["check_forecast"]

_LONGEST_GAP_H = 6
_MATTERS_H = 48
_UNDER_THE_READING_C = 3.0
"""A highest temperature that is more than this below a reading is a slip, and no forecast."""
_EVENING, _MORNING = 15, 9
"""A bare clock time up to the one, after a row from the other on, is the next day's."""


def check_forecast(
    found: Findings, settings: Mapping[str, float], now: datetime | None
) -> Forecast | None:
    """Check a scenario's forecast. None if it has none, or none that can be used."""
    scenario, known = found.scenario, len(found.items)
    if not scenario.has_forecast:
        return None
    if now is None:
        found.add_general("settings", "departure", _("A forecast needs a time of departure."))
        return None
    day = _day_of(found, now)
    has_rows = any(hour != ForecastHour() for hour in scenario.forecast)
    if has_rows and settings.keys() >= {*THREE_NUMBERS} and not is_a_whole_table(scenario.forecast):
        reason = _("the three numbers hold until the table has two rows, and it then replaces them")
        found.add("forecast", 0, "time", reason, warn=True)
        has_rows = False
    if has_rows:
        forecast: Forecast | None = _table(found, day, now)
    else:
        forecast = _three_numbers(found, settings, day, now)
    return None if any(finding.blocking for finding in found.items[known:]) else forecast


def _day_of(found: Findings, now: datetime) -> datetime:
    """Give the noon of the day that the forecast was given for."""
    day = now.date()
    with suppress(ValueError):
        given = date.fromisoformat(found.scenario.forecast_date)
        day = given if 1900 < given.year < 9000 else day
    return datetime.combine(day, time(12), now.tzinfo)


def _three_numbers(
    found: Findings, settings: Mapping[str, float], day: datetime, now: datetime
) -> Forecast | None:
    scenario = found.scenario
    for key in THREE_NUMBERS:
        if getattr(scenario, key) is None:
            found.add("settings", None, key, _("the forecast needs all three numbers, or none"))
    if not settings.keys() >= {*THREE_NUMBERS}:
        return None
    position = next(filter(None, map(scenario.position, scenario.places)), None)
    if position is None:
        sentence = _(
            "The station has no position, so the sun is taken to rise at 06:00 and set at 18:00."
        )
        found.add_general("settings", "station_latitude", sentence, warn=True)
    sun = sun_on(day, *position) if position else USUAL_SUN
    warmest, driest, wind = (settings[key] for key in THREE_NUMBERS)
    forecast = ThreeNumbers(warmest, driest, wind, hours_of(day) - 12, sun)
    if not forecast.midnight - 12 <= hours_of(now) < forecast.end:
        reason = _("this forecast was given for {date}; enter today's").format(
            date=f"{day:%Y-%m-%d}"
        )
        fix = QuickFix(_("It holds for today too"), {"forecast_date": f"{now:%Y-%m-%d}"})
        found.add("settings", None, "highest_c", reason, warn=bool(scenario.in_force), fixes=(fix,))
    _check_above_the_readings(found, warmest)
    return forecast


def _check_above_the_readings(found: Findings, highest_c: float) -> None:
    scenario = found.scenario
    read = max(
        (number(scenario.fires[row].temperature_c, -99) for row in scenario.attended), default=-99
    )
    if read > highest_c + 0.5:
        reason = _("it is below the {reading} that has been read already")
        is_a_slip = read > highest_c + _UNDER_THE_READING_C and not scenario.in_force
        found.add(
            "settings",
            None,
            "highest_c",
            reason.format(reading=TEMPERATURE.text(read, 1)),
            warn=not is_a_slip,
        )


def _table(found: Findings, day: datetime, now: datetime) -> Forecast | None:
    scenario = found.scenario
    if any(getattr(scenario, key) is not None for key in THREE_NUMBERS):
        found.add(
            "settings",
            None,
            "highest_c",
            _("not used, since there is an hourly forecast"),
            warn=True,
        )
    times: dict[int, datetime] = {}
    rows = []
    for row, hour in enumerate(scenario.forecast):
        if hour == ForecastHour():
            continue
        values, before = found.numbers("forecast", row, hour), max(times.values(), default=None)
        then = _time_of(hour.time, day, before)
        if fault := _fault_in_time(hour.time, then, before, now):
            found.add("forecast", row, "time", fault)
        elif hour == ForecastHour(time=hour.time):
            reason = _("the row has a time, and no weather")
            found.add("forecast", row, "temperature_c", reason, warn=bool(scenario.in_force))
        if then and (before is None or then > before):
            times[row] = then
            keys = "temperature_c", "humidity_percent", "wind_speed_ms"
            rows.append(Reading(hours_of(then), *map(values.get, keys)))
    if not rows:
        return None
    _check_it_covers(found, times, now)
    return Hourly(tuple(rows))


def _time_of(text: str, day: datetime, before: datetime | None) -> datetime | None:
    readings = clock_times(text, before or day)
    if not readings:
        return read_time(text, day)
    _yesterday, today, tomorrow = readings
    past_midnight = before is not None and before.hour >= _EVENING and today.hour <= _MORNING
    return tomorrow if past_midnight else today


def _fault_in_time(text: str, then: datetime | None, before: datetime | None, now: datetime) -> str:
    if then is None:
        reason = _("“{text}” is not a time such as 14:00 or 2026-05-01 14:00")
        return reason.format(text=text) if text else _("a value is needed")
    if before is None:
        return ""
    if then == before:
        return _("{time} is in the table twice").format(time=f"{then:%Y-%m-%d %H:%M}")
    if then < before:
        return _("it is earlier than the row before it, {time}").format(
            time=f"{before:%Y-%m-%d %H:%M}"
        )
    gap_h = (then - before) / timedelta(hours=1)
    if gap_h > _LONGEST_GAP_H and now < then and before < now + timedelta(hours=_MATTERS_H):
        reason = _("there is a gap of {hours:.0f} hours before it; add a row at least every {most}")
        return reason.format(hours=gap_h, most=_LONGEST_GAP_H)
    return ""


def _check_it_covers(found: Findings, times: Mapping[int, datetime], now: datetime) -> None:
    first, last = min(times), max(times)
    if times[first] - now > timedelta(hours=_LONGEST_GAP_H):
        row, reason = first, _("the forecast begins at {time}, and the plan leaves at {now}")
    elif times[last] < now:
        row, reason = last, _("the forecast ended at {time}, and the plan leaves at {now}")
    else:
        return
    reason = reason.format(time=f"{times[row]:%Y-%m-%d %H:%M}", now=f"{now:%Y-%m-%d %H:%M}")
    is_todays = timedelta() < now - times[last] < timedelta(hours=_LONGEST_GAP_H)
    found.add("forecast", row, "time", reason, warn=is_todays or bool(found.scenario.in_force))
