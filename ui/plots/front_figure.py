"""The front with the chosen plan marked, for paper and for image files."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from core.base.arrays import Floats
from core.base.i18n import _, n_
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import (
    count_label,
    hours_text,
    moving_label,
    objective_label,
    orders_text,
)
from core.model.plan import Plan

from .canvas import Canvas, text_width
from .scale import HoursAxis, count_ticks

__all__ = ["draw_front"]


_Mark = Callable[[Canvas, float, float], None]
_MOST_MARKS = 80


class _Plot(NamedTuple):
    """The framed area, and where a count and its hours go in it."""

    frame: QRectF
    hours: HoursAxis
    first: float
    last: float
    """The counts at its left and right edges."""

    def across(self, count: float) -> float:
        frame = self.frame
        return float(frame.left() + frame.width() * (count - self.first) / (self.last - self.first))

    def down(self, place: float) -> float:
        frame, axis = self.frame, self.hours
        return frame.bottom() - frame.height() * (place - axis.low) / (axis.high - axis.low)

    def spots(self, points: Floats) -> list[tuple[float, float]]:
        counts, hours = points.T
        places = self.hours.place(hours).tolist()
        return [(self.across(k), self.down(y)) for k, y in zip(counts, places, strict=True)]


def draw_front(canvas: Canvas, rect: QRectF, sheet: Sheet) -> None:
    plan = sheet.plan
    front = np.array(sheet.decision.front)
    direct = np.array(sheet.decision.direct_front).reshape(-1, 2)
    chosen = np.array([] if sheet.lost else [plan.new_orders, plan.objective_h]).reshape(-1, 2)
    plot = _plot_around(np.concatenate([front, direct, chosen]), rect)
    _draw_axes(canvas, rect, plot, plan)
    _draw_series(canvas, plot.spots(direct), _square, dashed=True)
    _draw_series(canvas, plot.spots(front), _dot, dashed=False)
    for x, y in plot.spots(chosen):
        _ring(canvas, x, y)
    keys: list[tuple[_Mark, str]] = [(_ring, _chosen_text(plan))]
    if len(direct):
        keys += [(_dot, moving_label(plan.problem)), (_square, _("Direct plans"))]
    _draw_key(canvas, plot.frame, keys)


def _plot_around(points: Floats, rect: QRectF) -> _Plot:
    counts, hours = points.T
    axis = HoursAxis.around(hours)
    gutter = max(text_width(label) for _place, label in axis.ticks) + 6
    return _Plot(rect.adjusted(gutter, 16, -8, -28), axis, counts.min() - 0.6, counts.max() + 0.6)


def _draw_axes(canvas: Canvas, rect: QRectF, plot: _Plot, plan: Plan) -> None:
    frame = plot.frame
    title = objective_label(plan.problem)
    if plot.hours.logarithmic:
        title = _("{label} (log scale)").format(label=title)
    canvas.text(rect.left(), rect.top(), title)
    for place, label in plot.hours.ticks:
        y = plot.down(place)
        canvas.line((frame.left(), y), (frame.right(), y), width=0.4, colour=canvas.inks.faint)
        canvas.text(frame.left() - 4, y - 6, label, anchor=1)
    step = 1 if frame.width() > 300 else 2
    for count in count_ticks(plot.first, plot.last)[::step]:
        x = plot.across(count)
        canvas.line((x, frame.bottom()), (x, frame.bottom() + 3))
        canvas.text(x, frame.bottom() + 3, str(count), anchor=0.5)
    canvas.text(frame.center().x(), frame.bottom() + 15, count_label(plan.problem), anchor=0.5)
    canvas.box(frame)


def _draw_series(
    canvas: Canvas, spots: list[tuple[float, float]], mark: _Mark, *, dashed: bool
) -> None:
    canvas.line(*spots, dashed=dashed)
    for x, y in spots[:: len(spots) // _MOST_MARKS + 1]:
        mark(canvas, x, y)


def _square(canvas: Canvas, x: float, y: float) -> None:
    canvas.box(QRectF(x - 2.2, y - 2.2, 4.4, 4.4), fill=canvas.inks.paper)


def _dot(canvas: Canvas, x: float, y: float) -> None:
    canvas.dot(x, y, 2.2, fill=canvas.inks.ink)


def _ring(canvas: Canvas, x: float, y: float) -> None:
    canvas.dot(x, y, 5.5, width=1.6)


def _chosen_text(plan: Plan) -> str:
    hours = hours_text(plan.objective_h)
    if plan.problem.orders is not None:
        return _("Chosen: {orders}, {hours}").format(
            orders=orders_text(plan.new_orders), hours=hours
        )
    text = n_(
        "Chosen: {engines} engine, {hours}", "Chosen: {engines} engines, {hours}", plan.engines
    )
    return text.format(engines=plan.engines, hours=hours)


def _draw_key(canvas: Canvas, frame: QRectF, keys: list[tuple[_Mark, str]]) -> None:
    x = frame.right() - max(text_width(label) for _mark, label in keys) - 8
    for line, (mark, label) in enumerate(keys):
        y = frame.top() + 6 + 13 * line
        backing = QRectF(x - 18, y - 1, frame.right() - x + 16, 13)
        canvas.box(backing, width=0, fill=canvas.inks.paper)
        mark(canvas, x - 10, y + 6)
        canvas.text(x, y, label)
