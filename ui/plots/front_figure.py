"""The front with the chosen plan marked, for paper and for image files."""

import numpy as np
from PySide6.QtCore import QRectF

from core.base.i18n import _, n_
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import (
    count_label,
    hours_text,
    moving_label,
    objective_label,
    orders_text,
)

from .canvas import Canvas, text_width
from .scale import HoursAxis, count_ticks

__all__ = ["draw_front"]


def draw_front(canvas: Canvas, rect: QRectF, sheet: Sheet) -> None:
    front = np.array(sheet.decision.front)
    direct = np.array(sheet.decision.direct_front).reshape(-1, 2)
    plan = sheet.plan
    own = np.array([] if sheet.lost else [plan.new_orders, plan.objective_h]).reshape(-1, 2)
    everything = np.concatenate([front, direct, own])
    axis = HoursAxis.around(everything[:, 1])
    first, last = everything[:, 0].min() - 0.6, everything[:, 0].max() + 0.6
    gutter = max(text_width(label) for _place, label in axis.ticks) + 6
    plot = rect.adjusted(gutter, 16, -8, -28)

    def across(engines: float) -> float:
        return float(plot.left() + plot.width() * (engines - first) / (last - first))

    def down(place: float) -> float:
        return plot.bottom() - plot.height() * (place - axis.low) / (axis.high - axis.low)

    def spots(points: object) -> list[tuple[float, float]]:
        engines, hours = np.array(points).reshape(-1, 2).T
        return [
            (across(k), down(y)) for k, y in zip(engines, axis.place(hours).tolist(), strict=True)
        ]

    title = objective_label(sheet.plan.problem)
    canvas.text(
        rect.left(),
        rect.top(),
        _("{label} (log scale)").format(label=title) if axis.logarithmic else title,
    )
    for place, label in axis.ticks:
        y = down(place)
        canvas.line((plot.left(), y), (plot.right(), y), width=0.4, colour=canvas.inks.faint)
        canvas.text(plot.left() - 4, y - 6, label, anchor=1)
    for engines in count_ticks(first, last)[:: 1 if plot.width() > 300 else 2]:
        canvas.line((across(engines), plot.bottom()), (across(engines), plot.bottom() + 3))
        canvas.text(across(engines), plot.bottom() + 3, str(engines), anchor=0.5)
    canvas.text(plot.center().x(), plot.bottom() + 15, count_label(plan.problem), anchor=0.5)
    canvas.box(plot)

    def square(x: float, y: float) -> None:
        canvas.box(QRectF(x - 2.2, y - 2.2, 4.4, 4.4), fill=canvas.inks.paper)

    def dot(x: float, y: float) -> None:
        canvas.dot(x, y, 2.2, fill=canvas.inks.ink)

    def ring(x: float, y: float) -> None:
        canvas.dot(x, y, 5.5, width=1.6)

    for points, mark in ((spots(direct), square), (spots(front), dot)):
        canvas.line(*points, dashed=mark is square)
        for x, y in points[:: len(points) // 80 + 1]:
            mark(x, y)
    for spot in spots(own):
        ring(*spot)

    chosen = n_(
        "Chosen: {engines} engine, {hours}", "Chosen: {engines} engines, {hours}", plan.engines
    )
    if plan.problem.orders is not None:
        chosen = _("Chosen: {orders}, {hours}")
    orders = orders_text(plan.new_orders)
    keys = [
        (
            ring,
            chosen.format(engines=plan.engines, orders=orders, hours=hours_text(plan.objective_h)),
        )
    ]
    if len(direct):
        keys += [(dot, moving_label(plan.problem)), (square, _("Direct plans"))]
    x = plot.right() - max(text_width(label) for _mark, label in keys) - 8
    for line, (mark, label) in enumerate(keys):
        y = plot.top() + 6 + 13 * line
        canvas.box(
            QRectF(x - 18, y - 1, plot.right() - x + 16, 13), width=0, fill=canvas.inks.paper
        )
        mark(x - 10, y + 6)
        canvas.text(x, y, label)
