"""Importing a table of weather: a station's past is a reading, and its future a forecast."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import NamedTuple

from ..base.errors import InputError
from ..base.i18n import N_, _
from ..base.times import moment, zoned
from ..formats.grid import Row
from ..inputs.parsing import clean_text
from ..inputs.scenario import Scenario
from .forecasts import apply_forecast
from .kinds import READING_KEYS
from .latest_reading import apply_reading, latest_reading, note_age
from .layout import Layout
from .records import Record
from .request import Question, Report, Request
from .weather_times import Timed, is_newest_first, order_question, read_times

__all__ = ["WeatherImport", "import_weather"]

_FARTHEST_START = timedelta(days=2)
"""A table that begins later than this is no forecast for the plan: one of the clocks is off."""
_SHORTEST_FORECAST = timedelta(minutes=30)
"""Rows that reach less far ahead come from a station whose clock is fast."""
_MOST_SOURCES = 50


@dataclass(frozen=True)
class WeatherImport:
    scenario: Scenario
    readings: list[tuple[Row, Record]]
    taken_at: datetime | None = None
    """When the fires' new reading was taken, if there is one and that is known."""


class _Parts(NamedTuple):
    """A station's rows, parted at the present."""

    past: list[Timed]
    """Oldest first."""
    future: list[Timed]
    note: str = ""


def import_weather(
    scenario: Scenario, kind: str, layout: Layout, request: Request, report: Report
) -> WeatherImport:
    """Apply a table of the kind ``weather`` or ``forecast``."""
    now = request.at or moment(scenario.departure) or request.now
    now = zoned(now, scenario.clock_change) if now else None
    rows = _of_one_station(layout, request, report)
    if not rows:
        report.note(_("There are no rows to import."))
        return WeatherImport(scenario, [])
    _note_columns(layout, report)
    ways = [_oldest_first(way, report) for way in read_times(layout, rows, now, request, report)]
    if kind == "weather":
        return _import_station(scenario, layout, ways, now, request, report)
    if not any(one.written for one in ways[0]):
        raise InputError(_("A forecast needs a column of times."))
    if len(ways) > 1:
        report.ask(order_question(ways[0]))
    return WeatherImport(*apply_forecast(scenario, layout, ways[0], now, request, report))


def _of_one_station(layout: Layout, request: Request, report: Report) -> list[Row]:
    """Give the rows to read. Of a file with several stations, the user picks one."""
    rows, position = layout.rows, layout.position("source")
    if position is None:
        return rows
    names = [clean_text(row.cell(position)) for row in rows]
    distinct = list(dict.fromkeys(filter(None, names)))
    if len(distinct) < 2:
        return rows
    chosen = request.answers.get("source")
    if chosen not in distinct:
        options = {name: name for name in distinct[:_MOST_SOURCES]}
        report.ask(Question("source", _("The file has several weather stations."), options))
        chosen = distinct[0]
    else:
        report.note(_("Only the rows of “{name}” were read.").format(name=chosen))
    for row, name in zip(rows, names, strict=True):
        if name != chosen:
            layout.left_out[row.line] = N_("another station")
    return layout.rows


def _note_columns(layout: Layout, report: Report) -> None:
    taken = [
        _("{column} from “{heading}”").format(column=_(found.column.label), heading=heading)
        for heading, found in zip(layout.headings, layout.meanings, strict=True)
        if found and found.key in READING_KEYS
    ]
    if not taken:
        raise InputError(_("No column of air temperature, humidity or mean wind was found."))
    report.note(_("Taken: {columns}.").format(columns=_(", ").join(taken)))


def _oldest_first(timed: list[Timed], report: Report) -> list[Timed]:
    if not is_newest_first(timed):
        return timed
    report.note(_("The file has its newest row first, and was read from the bottom."))
    return timed[::-1]


def _import_station(
    scenario: Scenario,
    layout: Layout,
    ways: list[list[Timed]],
    now: datetime | None,
    request: Request,
    report: Report,
) -> WeatherImport:
    has_own_day = bool(request.at or moment(scenario.departure))
    parts, *others = (_parted(way, now, has_own_day=has_own_day) for way in ways)
    if any(_differ(parts, other) for other in others):
        report.ask(order_question(ways[0]))
    report.note(parts.note)
    _leave_out_the_rest(ways[0], parts, layout, report)
    readings: list[tuple[Row, Record]] = []
    time = None
    if parts.past:
        latest, readings = latest_reading(layout, parts.past, request, report)
        _note_row(latest, parts.past, report)
        time = None if others else _time_of(latest, now)
        note_age(time, now, report)
        cells = {key: cell for _row, record in readings for key, cell in record.items()}
        scenario = apply_reading(scenario, cells, time, report)
    if parts.future:
        whole = replace(request, mode="replace")
        scenario, hours = apply_forecast(scenario, layout, parts.future, now, whole, report)
        readings = readings + hours
    return WeatherImport(scenario, readings, time)


def _parted(timed: list[Timed], now: datetime | None, *, has_own_day: bool) -> _Parts:
    """Part the rows at the present. Bare clock times are parted only at a set departure."""
    known = [(one.instant, one) for one in timed if one.instant]
    if not known:
        note = _("No row has a time that can be read, so the last was taken for the latest.")
        return _Parts(timed, [], note if len(timed) > 1 else "")
    in_order = [one for _instant, one in sorted(known, key=lambda pair: pair[0])]
    first, last = min(pair[0] for pair in known), max(pair[0] for pair in known)
    if now is None or last <= now:
        return _Parts(in_order, [])
    if not has_own_day and not any(one.stamp.day for one in timed):
        note = _("The times have no date and were taken as past. If not, import it as a forecast.")
        return _Parts(in_order, [], note)
    future = [one for instant, one in known if instant > now]
    is_forecast = last - now >= _SHORTEST_FORECAST
    if first <= now:
        return _Parts(in_order[: -len(future)], future if is_forecast else [])
    if is_forecast and len(future) > 1 and first - now <= _FARTHEST_START:
        return _Parts(
            [], future, _("Every row is in the future, so the fires keep their readings.")
        )
    note = _("Every row is later than {time}, yet they are no forecast for it. Check the clocks.")
    return _Parts(in_order, [], note.format(time=f"{now:%Y-%m-%d %H:%M}"))


def _differ(one: _Parts, other: _Parts) -> bool:
    """Tell whether it matters which of two ways the dates are read."""
    if one.future or other.future:
        return True
    return one.past[-1].row != other.past[-1].row


def _leave_out_the_rest(timed: list[Timed], parts: _Parts, layout: Layout, report: Report) -> None:
    used = {one.row.line for one in (*parts.past, *parts.future)}
    rest = [
        (one.row, N_("only minutes ahead") if one.instant else N_("no time that can be read"))
        for one in timed
        if one.row.line not in used
    ]
    layout.left_out.update({row.line: reason for row, reason in rest})
    report.note_left_out((row, _(reason)) for row, reason in rest)


def _note_row(latest: Timed, past: Sequence[Timed], report: Report) -> None:
    line = latest.row.line
    if latest.written:
        sentence = _("Line {line}, of {time}, is the reading for all fires.")
        report.note(sentence.format(line=line, time=latest.written))
    else:
        report.note(_("Line {line} is the reading for all fires.").format(line=line))
    twins = [str(o.row.line) for o in past if o.instant == latest.instant and o is not latest]
    if twins and latest.instant:
        report.note(
            _("These lines have the same time: {lines}.").format(lines=", ".join(twins[:8]))
        )


def _time_of(latest: Timed, now: datetime | None) -> datetime | None:
    """Give a reading's time, unless its hour, its zone or its day is unknown."""
    day, minutes, zone = latest.stamp
    if latest.instant is None or minutes is None:
        return None
    if now is None:
        return latest.instant if day and zone else None
    if latest.instant > now:
        return None
    return latest.instant.astimezone(now.tzinfo)
