"""Putting rows of weather into a scenario as its forecast."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from ..base.errors import MAX_FORECAST, check_forecast_count
from ..base.i18n import N_, _
from ..formats.grid import Row
from ..inputs.columns import FORECAST
from ..inputs.parsing import is_blank
from ..inputs.scenario import Fire, ForecastHour, Scenario
from .kinds import READING_KEYS
from .layout import Layout
from .records import Record, read_records
from .request import Report, Request
from .weather_times import Timed

__all__ = ["apply_forecast"]

_BEHIND, _AHEAD = timedelta(days=1), timedelta(days=14)


def apply_forecast(
    scenario: Scenario,
    layout: Layout,
    timed: Sequence[Timed],
    now: datetime | None,
    request: Request,
    report: Report,
) -> tuple[Scenario, list[tuple[Row, Record]]]:
    """Make these rows the forecast, in their order. Give what was read from each too."""
    if len(timed) > MAX_FORECAST:
        timed = _part_around(timed, now, layout, report)
    earlier = scenario.forecast if request.mode == "append" else ()
    check_forecast_count(len(earlier) + len(timed))
    timed = _with_weather(timed, layout, report)
    rows = [one.row for one in timed]
    records = read_records(layout, rows, (), request, report)
    for one, record in zip(timed, records, strict=True):
        record["time"] = one.written if _is_ready(one) else one.text
        _turn_level_into_speed(record, report)
    hours = tuple(
        ForecastHour(**{key: record[key] for key in FORECAST if key in record})
        for record in records
    )
    if not hours:
        return scenario, []
    sentence = _("Rows of forecast: {count}, from {first} to {last}.")
    first, last = (hour.time.replace("T", " ") or "–" for hour in (hours[0], hours[-1]))
    report.note(sentence.format(count=len(hours), first=first, last=last))
    if scenario.has_forecast and not earlier and hours != scenario.forecast:
        report.note(_("They take the place of the present forecast."))
    return replace(scenario, forecast=earlier + hours), list(zip(rows, records, strict=True))


def _with_weather(timed: Sequence[Timed], layout: Layout, report: Report) -> list[Timed]:
    """Leave out the rows that have only a time, as an archive's have for the rest of the month."""
    positions = [
        at for at, found in enumerate(layout.meanings) if found and found.key in READING_KEYS
    ]
    blank = [one.row for one in timed if all(is_blank(one.row.cell(at)) for at in positions)]
    layout.left_out.update({row.line: N_("no reading") for row in blank})
    report.note_left_out((row, _("no reading")) for row in blank)
    lines = {row.line for row in blank}
    return [one for one in timed if one.row.line not in lines]


def _is_ready(one: Timed) -> bool:
    """Tell whether a time is written in full as ISO 8601, so that it can stay as it is."""
    try:
        written = datetime.fromisoformat(one.written)
    except ValueError:
        return False
    return "T" in one.written and ":" in one.written and written.tzinfo == one.stamp.zone


def _part_around(
    timed: Sequence[Timed], now: datetime | None, layout: Layout, report: Report
) -> Sequence[Timed]:
    """Keep the days around the departure or, if the file has none of them, the nearest."""
    instants = [one.instant for one in timed if one.instant]
    if not instants:
        return timed
    centre = max(min(instants), min(now or max(instants), max(instants)))
    start, end = centre - _BEHIND, centre + _AHEAD
    if len([instant for instant in instants if start <= instant <= centre]) > MAX_FORECAST / 2:
        start = centre - timedelta(hours=1)
    kept = [one for one in timed if one.instant and start <= one.instant <= end][:MAX_FORECAST]
    lines = {one.row.line for one in kept}
    for one in timed:
        if one.row.line not in lines:
            layout.left_out[one.row.line] = N_("far from the departure")
    sentence = _("Of the file's {count:,} rows, only those nearest the departure were kept.")
    report.note(sentence.format(count=len(timed)))
    return kept


def _turn_level_into_speed(record: Record, report: Report) -> None:
    level = record.pop("wind_level", None)
    if level is None or "wind_speed_ms" in record:
        return
    if level in range(13):
        record["wind_speed_ms"] = Fire(wind_level=level).wind_ms
        report.note(_("The forecast's wind levels were turned into speeds."))
    else:  # kept as text, for validation to point at
        record["wind_speed_ms"] = level if isinstance(level, str) else f"level {level:g}"
