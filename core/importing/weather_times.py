"""The time of each row of weather, from however many columns, and in which zone and order."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ..base.i18n import _
from ..base.times import clock_reading, time_text
from ..formats.grid import Row
from ..inputs.parsing import clean_text
from .kinds import TIME_KEYS
from .layout import Layout
from .request import Question, Report, Request
from .stamps import Order, Stamp, read_stamp, zone_in

__all__ = ["Timed", "is_newest_first", "order_question", "read_times"]

_DAY = timedelta(days=1)
_NEAR = timedelta(days=2)
_ORDERS: tuple[Order, ...] = "day", "month"
_ORDER_HINTS: dict[Order, str] = {"day": r"\bdd?[-/.]mm?\b", "month": r"(?<![-/.y])mm?[-/.]dd?\b"}
_OFFSET_FIELD = "utc_offset_seconds"


class Timed(NamedTuple):
    """A row with its time."""

    row: Row
    written: str
    stamp: Stamp
    instant: datetime | None = None
    """None if the time cannot be read. A bare clock time is on the present day."""

    @property
    def text(self) -> str:
        """The time as a scenario's forecast holds it. What cannot be read stays as written."""
        day, minutes, zone = self.stamp
        if self.instant is None or minutes is None:
            return self.written
        if day is None:
            return time_text(self.instant) if zone else f"{minutes // 60 % 24:02}:{minutes % 60:02}"
        return time_text(datetime.combine(day, time(), zone) + timedelta(minutes=minutes))


_Readings: TypeAlias = dict[Order, list[Timed]]


def read_times(
    layout: Layout, rows: Sequence[Row], now: datetime | None, request: Request, report: Report
) -> list[list[Timed]]:
    """Time the rows. There are two results if the order of day and month stays in doubt."""
    positions = {key: at for key in TIME_KEYS if (at := layout.position(key)) is not None}
    cells = [{key: clean_text(row.cell(at)) for key, at in positions.items()} for row in rows]
    headings = " ".join(layout.headings[at] for at in positions.values())
    zone = zone_in(headings) or _zone_around(layout)
    today = now.date() if now else None

    def timed(order: Order) -> list[Timed]:
        stamps = [_stamp(parts, order, today, zone) for parts in cells]
        written = (" ".join(filter(None, parts.values())) for parts in cells)
        return list(map(Timed, rows, written, stamps, _instants(stamps, now)))

    texts = (text for parts in cells for text in parts.values())
    if not any(re.search(r"(?<![\d:/-])\d\d?[-/]\d\d?(?![\d:])", text) for text in texts):
        return [timed("day")]
    stated = [o for o in _ORDERS if request.answers.get("dates") == o] or [
        o for o in _ORDERS if re.search(_ORDER_HINTS[o], headings.casefold())
    ]
    return _likeliest({order: timed(order) for order in stated or _ORDERS}, now, report)


def order_question(timed: Sequence[Timed]) -> Question:
    """Ask which way round the dates are."""
    example = next(one.written for one in timed if one.instant)
    text = _("In “{text}”, either the day or the month could come first.").format(text=example)
    options = {"day": _("The day comes first"), "month": _("The month comes first")}
    return Question("dates", text, options)


def is_newest_first(timed: Sequence[Timed]) -> bool:
    """Tell whether every time that can be read is before the one above it."""
    instants = [one.instant for one in timed if one.instant]
    return len(instants) > 1 and all(above > below for above, below in pairwise(instants))


def _zone_around(layout: Layout) -> timezone | None:
    """Find the zone that the lines above a table give: as Open-Meteo's field, or in words."""
    above = layout.grid.rows[: layout.header.start]
    fields = [
        f"{name}: {value}"
        for names, values in pairwise(above)
        for name, value in zip(names.cells, values.cells, strict=False)
    ]
    for line in (*fields, *layout.grid.remarks):
        if offset := re.fullmatch(rf"{_OFFSET_FIELD}: (-?\d{{1,5}})(?:\.0)?", line):
            seconds = int(offset[1])
            return timezone(timedelta(seconds=seconds)) if abs(seconds) < 86_400 else None
    about_time = r"time ?zone|times? (?:is |are )?in|时区|世界时|北京时"
    lines = (line for line in layout.context.lines if re.search(about_time, line))
    return next(filter(None, map(zone_in, lines)), None)


def _stamp(parts: dict[str, str], order: Order, today: date | None, zone: timezone | None) -> Stamp:
    """Put a row's time together. It is empty if one of its cells cannot be read."""
    texts = _date_text(parts), _clock_text(parts)
    stamps = [read_stamp(text, order, today) for text in texts if text]
    read = [stamp for stamp in stamps if stamp]
    if not read or len(read) < len(stamps):
        return Stamp()
    day = read[-1].day or read[0].day
    return Stamp(day, read[-1].minutes, read[-1].zone or read[0].zone or zone)


def _date_text(parts: dict[str, str]) -> str:
    year, month, day = (parts.get(key, "") for key in ("year", "month", "day"))
    if parts.get("date") or not (month and day):
        return parts.get("date", "")
    if not month.isdecimal():
        return f"{day} {month} {year}"
    return f"{'20' if len(year) == 2 else ''}{year}-{month}-{day}" if year else f"{month}月{day}日"


def _clock_text(parts: dict[str, str]) -> str:
    """Give a row's clock time, spelling out a bare 14 or 1400."""
    text = parts.get("time") or parts.get("hour", "")
    if re.fullmatch(r"\d\d?", text):
        return f"{text}:{parts.get('minute', ''):0>2}"
    return f"{text[:-2]}:{text[-2:]}" if re.fullmatch(r"\d{3,4}", text) else text


def _instants(stamps: Sequence[Stamp], now: datetime | None) -> list[datetime | None]:
    """Place the stamps in time. One without a date follows the row above, past midnight too."""
    present = now or datetime.fromisoformat("2000-01-01T00:00Z")
    instants: list[datetime | None] = []
    last = None
    for day, minutes, zone in stamps:
        if day is None and minutes is None:
            instants.append(None)
            continue
        wall = datetime.combine(day or (last or present).date(), time(), zone or present.tzinfo)
        wall += timedelta(minutes=minutes or 0)
        if day is None and last and abs(wall - last) > _DAY * 0.75:
            wall += _DAY if wall < last else -_DAY
        last = wall if zone else clock_reading(wall, wall.hour, wall.minute)
        instants.append(last)
    return instants


def _likeliest(readings: _Readings, now: datetime | None, report: Report) -> list[list[Timed]]:
    """Keep the order in which most dates exist, and then one that alone makes sense."""
    instants = {
        order: [one.instant for one in timed if one.instant] for order, timed in readings.items()
    }
    most = max(map(len, instants.values()))
    orders = [order for order in readings if len(instants[order]) == most]
    if len(orders) == 1 or instants["day"] == instants["month"]:
        return [readings[orders[0]]]
    unbroken = [o for o in orders if all(abs(a - b) <= _NEAR for a, b in pairwise(instants[o]))]
    current = [o for o in orders if now and any(abs(t - now) <= _NEAR for t in instants[o])]
    for fitting in (unbroken, current):
        if fitting == ["day"]:
            report.note(_("The dates were read with the day first."))
        elif fitting == ["month"]:
            report.note(_("The dates were read with the month first."))
        if len(fitting) == 1:
            return [readings[fitting[0]]]
    return list(readings.values())
