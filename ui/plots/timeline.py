"""When each fire's engines drive, and when they fight it."""

from math import isinf
from typing import NamedTuple

from PySide6.QtCore import QRectF

from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.visits import Visit
from core.dispatch.wording import clock, hours_text

from .canvas import Canvas, elided, text_width
from .outrun import outrun_fires
from .scale import round_step

__all__ = ["FRAME", "ROW", "draw_timeline"]

ROW = 14.0
FRAME = 44.0
"""The height that the axis and the key take."""
_STEPS_H = (0.25, 0.5, 1, 2, 3, 6, 12, 24)


def _ticks(sheet: Sheet, span: float, most: float) -> list[tuple[float, str, str]]:
    """List each tick's hours from departure, clock time and, where the day changes, date."""
    step = next((step for step in _STEPS_H if span / step <= most), None)
    if step is None:
        step = round_step(span / max(1.0, 0.6 * most))
        return [
            (n * step, "+" + hours_text(n * step).replace(".00", ""), "")
            for n in range(int(span / step) + 1)
        ]
    start = sheet.departure
    hours = -(start.hour + start.minute / 60) % step
    day = start.date()
    ticks = []
    while hours <= span:
        then = clock(start, hours)
        if then is None:
            break
        ticks.append((hours, f"{then:%H:%M}", f"{then:%m-%d}" if then.date() != day else ""))
        hours += step
        day = then.date()
    return ticks


class _Layout(NamedTuple):
    """Where the labels and the bars go."""

    left: float
    convoy_width: float
    name_width: float
    plot: QRectF
    span_h: float

    def across(self, hours: float) -> float:
        return self.plot.left() + self.plot.width() * min(hours, self.span_h) / self.span_h


def draw_timeline(
    canvas: Canvas, rect: QRectF, sheet: Sheet, rows: range, shown: range | None = None
) -> None:
    """Draw these of the sheet's arrivals. ``shown`` skips those that are scrolled out of sight."""
    layout = _layout(rect, sheet, len(rows))
    _draw_key(canvas, rect, sheet)
    _draw_axis(canvas, layout, sheet)
    for index in rows if shown is None else shown:
        visit = sheet.arrivals[index]
        top = layout.plot.top() + ROW * (index - rows.start)
        first_there = visit is sheet.fights[visit.row].first
        topmost = index == rows.start
        if sheet.joins:
            _label_by_fire(canvas, layout, visit, top, opens_group=first_there or topmost)
        else:
            opens_group = sheet.by_convoy and (visit.stop == 1 or topmost)
            _label_by_convoy(canvas, layout, visit, top, opens_group=opens_group)
        _draw_bars(canvas, layout, visit, top, first_there=first_there)
        for start_h, end_h in (*visit.shorthanded, *sheet.plan.spells_over(visit.fire)):
            left, right = layout.across(start_h), layout.across(end_h)
            canvas.hatched_box(QRectF(left, top + 1.5, max(2.0, right - left), ROW - 3))


def _layout(rect: QRectF, sheet: Sheet, rows: int) -> _Layout:
    span_h = max(0.25, *(v.arrival_h * 1.2 if isinf(v.out_h) else v.out_h for v in sheet.visits))
    convoy_width = 0.0
    if sheet.by_convoy:
        tags = {convoy[0].convoy_label for convoy in sheet.convoys[:100]}
        convoy_width = min(0.25 * rect.width(), max(text_width(t, bold=True) for t in tags)) + 8
    widest = max(text_width(visit.label) for visit in sheet.visits[:100]) + 1
    name_width = min(0.36 * rect.width(), widest)
    plot = QRectF(rect.left(), rect.top() + FRAME - 4, rect.width() - 16, ROW * rows)
    plot.setLeft(rect.left() + convoy_width + name_width + 8)
    return _Layout(rect.left(), convoy_width, name_width, plot, span_h)


def _draw_key(canvas: Canvas, rect: QRectF, sheet: Sheet) -> None:
    x, top = rect.left(), rect.top()
    for label, fill in ((_("Driving"), canvas.inks.paper), (_("Putting out"), canvas.inks.accent)):
        canvas.box(QRectF(x, top + 2, 16, 8), fill=fill)
        canvas.text(x + 20, top, label)
        x += text_width(label) + 34
    if outrun_fires(sheet.plan) or any(visit.shorthanded for visit in sheet.visits):
        canvas.hatched_box(QRectF(x, top + 2, 16, 8))
        canvas.text(x + 20, top, _("Outruns its engines"))
        x += text_width(_("Outruns its engines")) + 34
    if sheet.by_convoy:
        canvas.line((x, top + 6), (x + 16, top + 6), dashed=True)
        canvas.text(x + 20, top, _("Waiting"))


def _draw_axis(canvas: Canvas, layout: _Layout, sheet: Sheet) -> None:
    plot = layout.plot
    for hours, time, date in _ticks(sheet, layout.span_h, plot.width() / 42):
        x = layout.across(hours)
        canvas.line((x, plot.top()), (x, plot.bottom()), width=0.4, colour=canvas.inks.faint)
        canvas.text(x, plot.top() - 13, time, anchor=0.5)
        canvas.text(x, plot.top() - 24, date, anchor=0.5)
    canvas.box(plot)


def _label_by_fire(
    canvas: Canvas, layout: _Layout, visit: Visit, top: float, *, opens_group: bool
) -> None:
    """Label a row with its convoy, and a group's first row with the fire as well."""
    if opens_group:
        canvas.line((layout.left, top), (layout.plot.right(), top), width=0.4)
        canvas.text(layout.left, top + 1, elided(visit.label, layout.name_width))
    convoy = elided(visit.convoy_label, layout.convoy_width - 4, bold=True)
    canvas.text(layout.plot.left() - 3, top + 1, convoy, bold=True, anchor=1)


def _label_by_convoy(
    canvas: Canvas, layout: _Layout, visit: Visit, top: float, *, opens_group: bool
) -> None:
    """Label a row with its fire, and a group's first row with the convoy as well."""
    if opens_group:
        canvas.line((layout.left, top), (layout.plot.right(), top), width=0.4)
        canvas.text(
            layout.left,
            top + 1,
            elided(visit.convoy_label, layout.convoy_width - 4, bold=True),
            bold=True,
        )
    canvas.text(layout.left + layout.convoy_width, top + 1, elided(visit.label, layout.name_width))


def _draw_bars(
    canvas: Canvas, layout: _Layout, visit: Visit, top: float, *, first_there: bool
) -> None:
    leaves, arrives, out = map(layout.across, (visit.leaves_h, visit.arrival_h, visit.out_h))
    if first_there and visit.leaves_h > 1e-9:
        canvas.line((layout.plot.left(), top + ROW / 2), (leaves, top + ROW / 2), dashed=True)
    canvas.box(QRectF(leaves, top + 3, arrives - leaves, ROW - 6), fill=canvas.inks.paper)
    canvas.box(QRectF(arrives, top + 3, out - arrives, ROW - 6), fill=canvas.inks.accent)
