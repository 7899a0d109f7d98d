"""The forecast with the readings so far, beside some fires' spread through the day."""

import math
from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt

from core.base.arrays import Floats
from core.base.i18n import _
from core.base.units import LINE_SPEED
from core.checks.assessment import Assessment
from core.dispatch.wording import clock
from core.fire.forecast import DAY_H, Forecast, Reading, hours_of
from core.inputs.columns import FORECAST, Column
from core.inputs.numbering import FireRow
from core.model.outlook import Outlook

from .canvas import Canvas, elided, leading, text_width
from .readings import readings_so_far
from .scale import round_step

__all__ = ["draw_forecast", "fires_to_draw"]

_WEATHER = ("temperature_c", "humidity_percent", "wind_speed_ms")
"""In the order of ``Air``."""
_PATTERNS = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DashDotDotLine,
)
_LONGEST_AGO_H = 12.0
_TITLE = 15.0
_CLOCK = 13.0
_FIGURES = 22.0
"""The room for the titles above, the times below, and the figures to the left."""


class _Axes(NamedTuple):
    """A box with hours from the plan's time across it, and values up it."""

    box: QRectF
    first_h: float
    low: float
    high: float

    def across(self, hours: float) -> float:
        return self.box.left() + self.box.width() * (hours - self.first_h) / (DAY_H - self.first_h)

    def up(self, value: float) -> float:
        return self.box.bottom() - self.box.height() * (value - self.low) / (self.high - self.low)

    def points(self, hours: Floats, values: Floats) -> list[tuple[float, float]]:
        pairs = zip(hours.tolist(), values.tolist(), strict=True)
        return [(self.across(hour), self.up(value)) for hour, value in pairs]


def fires_to_draw(assessment: Assessment, selected: int) -> list[FireRow]:
    """Choose the selected fire and the fastest others, in the order of their peaks."""
    if assessment.outlook is None:
        return []
    peaks = assessment.outlook.peak()
    rows = [row for row in assessment.scenario.attended if assessment.spreads[row]]
    rows.sort(key=lambda row: (row != selected, -peaks[row]))
    return sorted(rows[: len(_PATTERNS)], key=lambda row: -peaks[row])


def draw_forecast(canvas: Canvas, rect: QRectF, assessment: Assessment, selected: int) -> None:
    """Draw the next 24 hours, and as many past ones as have readings."""
    forecast, outlook, time = assessment.forecast, assessment.outlook, assessment.time
    if forecast is None or outlook is None or time is None:
        sentence = _("The forecast is drawn here once it is complete.")
        canvas.text(rect.center().x(), rect.center().y() - 6, sentence, anchor=0.5)
        return
    split = 0.45 * rect.width()
    readings = readings_so_far(assessment.scenario, time)
    _draw_weather(canvas, rect.adjusted(0, 0, split - rect.width(), 0), forecast, readings, time)
    if rows := fires_to_draw(assessment, selected):
        right = rect.adjusted(split + 16, 0, 0, 0)
        key = _draw_key(canvas, right, assessment, rows, selected)
        _draw_spreads(canvas, right.adjusted(0, 0, -key, 0), outlook, time, rows, selected)


def _draw_weather(
    canvas: Canvas, rect: QRectF, forecast: Forecast, readings: Collection[Reading], time: datetime
) -> None:
    """Draw a strip for each of temperature, humidity and wind."""
    now = hours_of(time)
    recent = [r for r in readings if -_LONGEST_AGO_H <= r.time - now <= DAY_H]
    first_h = min([0.0, *(reading.time - now for reading in recent)]) - 1
    hours = np.linspace(first_h, DAY_H, 200)
    columns = [FORECAST[key] for key in _WEATHER]
    names = max(text_width(_(column.label)) for column in columns) + 4
    plots = rect.adjusted(names + _FIGURES, _TITLE, 0, -_CLOCK)
    _draw_weather_key(canvas, rect)
    height = plots.height() / len(columns)
    for index, (column, values) in enumerate(zip(columns, forecast.at(now + hours), strict=True)):
        box = QRectF(plots.left(), plots.top() + index * height, plots.width(), height - 5)
        for line, words in enumerate(column.heading.replace(" (", "\n(").splitlines()):
            canvas.text(rect.left(), box.center().y() + (line - 1) * leading(), words)
        read = {(reading.time - now, reading[1 + index]) for reading in recent}
        dots = [(hour, column.shown(value)) for hour, value in read if value is not None]
        curve = _as_shown(column, values)
        axes = _Axes(box, first_h, *_round_range([*curve.tolist(), *(dot[1] for dot in dots)]))
        _draw_hours(canvas, axes, time, labelled=column is columns[-1])
        _draw_strip(canvas, axes, hours, curve, dots)


def _as_shown(column: Column, values: Floats) -> Floats:
    """Convert to the unit on show. Empty for what is not forecast."""
    return np.array([column.shown(value) for value in values.tolist() if not math.isnan(value)])


def _round_range(values: Collection[float]) -> tuple[float, float]:
    least, most = min(values, default=0.0), max(values, default=0.0)
    step = round_step(max(1.0, (most - least) / 6))
    low = math.floor(least / step) * step
    return low, (math.floor(most / step + 0.1) + 1) * step  # so that no peak lies on the frame


def _draw_weather_key(canvas: Canvas, rect: QRectF) -> None:
    x, top = rect.left(), rect.top()
    canvas.line((x, top + 6), (x + 16, top + 6), width=1.2)
    canvas.text(x + 20, top, _("Forecast"))
    x += text_width(_("Forecast")) + 34
    canvas.dot(x, top + 6, 2.2, fill=canvas.inks.accent)
    canvas.text(x + 6, top, _("Readings"))


def _draw_strip(
    canvas: Canvas, axes: _Axes, hours: Floats, curve: Floats, dots: list[tuple[float, float]]
) -> None:
    box = axes.box
    if len(curve):
        canvas.line(*axes.points(hours, curve), width=1.2)
    else:
        canvas.text(box.center().x(), box.center().y() - 6, _("not forecast"), anchor=0.5)
    if len(curve) or dots:
        canvas.text(box.left() - 3, box.top() - 2, f"{axes.high:g}", anchor=1)
        canvas.text(box.left() - 3, box.bottom() - 9, f"{axes.low:g}", anchor=1)
    for hour, value in dots:
        canvas.dot(axes.across(hour), axes.up(value), 2.2, fill=canvas.inks.accent)


def _draw_hours(canvas: Canvas, axes: _Axes, time: datetime, *, labelled: bool) -> None:
    """Draw the frame, and a line at round times of the clock."""
    box = axes.box
    points_an_hour = box.width() / (DAY_H - axes.first_h)
    step = next((step for step in (3, 6) if step * points_an_hour >= 30), 12)
    first = axes.first_h + -(time.hour + time.minute / 60 + axes.first_h) % step
    for hours in np.arange(first, DAY_H, step).tolist():
        x = axes.across(hours)
        canvas.line((x, box.top()), (x, box.bottom()), width=0.4, colour=canvas.inks.faint)
        if labelled:
            canvas.text(x, box.bottom() + 2, f"{clock(time, hours):%H:%M}", anchor=0.5)
    canvas.box(box)


def _draw_fire_line(
    canvas: Canvas, points: list[tuple[float, float]], place: int, *, is_selected: bool
) -> None:
    colour, width = (canvas.inks.accent, 2.0) if is_selected else (canvas.inks.ink, 1.1)
    canvas.line(*points, width=width, colour=colour, pattern=_PATTERNS[place])


def _draw_key(
    canvas: Canvas, rect: QRectF, assessment: Assessment, rows: list[FireRow], selected: int
) -> float:
    """Name the fires' lines at the right, and give the width that this takes."""
    labels = [assessment.scenario.fire_label(row) for row in rows]
    room = min(0.24 * rect.width(), max(map(text_width, labels)) + 1)
    left = rect.right() - room - 30
    for place, (row, label) in enumerate(zip(rows, labels, strict=True)):
        top = rect.top() + _TITLE + place * (leading() + 3)
        sample = [(left, top + 6), (left + 26, top + 6)]
        _draw_fire_line(canvas, sample, place, is_selected=row == selected)
        canvas.text(left + 30, top, elided(label, room))
    return room + 42


def _draw_spreads(
    canvas: Canvas,
    rect: QRectF,
    outlook: Outlook,
    time: datetime,
    rows: list[FireRow],
    selected: int,
) -> None:
    hours = outlook.bounds[outlook.bounds < DAY_H]
    speeds = outlook.speeds[rows, : len(hours)] / LINE_SPEED.shown.to_stored(1)
    step = round_step(float(speeds.max()) / 5)
    steps = math.ceil(speeds.max() / step)
    axes = _Axes(rect.adjusted(_FIGURES, _TITLE, 0, -_CLOCK - 5), 0.0, 0.0, steps * step)
    title = _("Spread ({unit}), from {time}")
    canvas.text(
        rect.left(), rect.top(), title.format(unit=LINE_SPEED.shown.label, time=f"{time:%H:%M}")
    )
    for value in (step * count for count in range(steps + 1)):
        y, box = axes.up(value), axes.box
        canvas.line((box.left(), y), (box.right(), y), width=0.4, colour=canvas.inks.faint)
        canvas.text(box.left() - 3, max(y - 6, box.top() - 2), f"{value:g}", anchor=1)
    _draw_hours(canvas, axes, time, labelled=True)
    for place, row in enumerate(rows):
        points = axes.points(hours, speeds[place])
        _draw_fire_line(canvas, points, place, is_selected=row == selected)
