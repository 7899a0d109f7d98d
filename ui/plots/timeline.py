"""When each fire's engines drive, and when they fight it."""

from math import isinf

from PySide6.QtCore import QRectF

from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import clock, hours_text

from .canvas import Canvas, elided, text_width
from .scale import round_step

__all__ = ["FRAME", "ROW", "draw_timeline"]

ROW = 14.0
FRAME = 44.0
"""The height that the axis and the key take."""
_STEPS_H = (0.25, 0.5, 1, 2, 3, 6, 12, 24)


def _ticks(sheet: Sheet, span: float, most: float) -> list[tuple[float, str, str]]:
    """Hours from departure, with a clock time and, where the day changes, the date."""
    step = next((step for step in _STEPS_H if span / step <= most), None)
    if step is None:
        step = round_step(span / max(1.0, 0.6 * most))
        return [
            (n * step, "+" + hours_text(n * step).replace(".00", ""), "")
            for n in range(int(span / step) + 1)
        ]
    start = sheet.departure
    hours, day, ticks = -(start.hour + start.minute / 60) % step, start.date(), []
    while hours <= span and (then := clock(start, hours)):
        ticks.append((hours, f"{then:%H:%M}", f"{then:%m-%d}" if then.date() != day else ""))
        hours, day = hours + step, then.date()
    return ticks


def draw_timeline(
    canvas: Canvas, rect: QRectF, sheet: Sheet, rows: range, shown: range | None = None
) -> None:
    """Draw these of the sheet's arrivals. ``shown`` skips those that are scrolled out of sight."""
    inks = canvas.inks
    span = max(0.25, *(v.arrival_h * 1.2 if isinf(v.out_h) else v.out_h for v in sheet.visits))
    indent = text_width(sheet.visits[-1].convoy_label, bold=True) + 6 if sheet.by_convoy else 0
    indent += text_width(" (00)") * sheet.joins
    widest = max(text_width(visit.label) for visit in sheet.visits[:100]) + 1
    names = min(0.36 * rect.width(), widest)
    plot = QRectF(rect.left(), rect.top() + FRAME - 4, rect.width() - 16, ROW * len(rows))
    plot.setLeft(rect.left() + indent + names + 8)

    def across(hours: float) -> float:
        return plot.left() + plot.width() * min(hours, span) / span

    x = rect.left()
    for label, fill in (
        (_("Driving"), inks.paper),
        (_("Putting out"), inks.accent),
        (_("Waiting"), None),
    ):
        if fill:
            canvas.box(QRectF(x, rect.top() + 2, 16, 8), fill=fill)
        elif sheet.by_convoy:
            canvas.line((x, rect.top() + 6), (x + 16, rect.top() + 6), dashed=True)
        else:
            break
        canvas.text(x + 20, rect.top(), label)
        x += text_width(label) + 34
    for hours, time, date in _ticks(sheet, span, plot.width() / 42):
        x = across(hours)
        canvas.line((x, plot.top()), (x, plot.bottom()), width=0.4, colour=inks.faint)
        canvas.text(x, plot.top() - 13, time, anchor=0.5)
        canvas.text(x, plot.top() - 24, date, anchor=0.5)
    canvas.box(plot)

    for index in rows if shown is None else shown:
        visit, top = sheet.arrivals[index], plot.top() + ROW * (index - rows.start)
        first = visit is sheet.fights[visit.row].first
        if sheet.by_convoy and ((first if sheet.joins else visit.stop == 1) or index == rows.start):
            canvas.line((rect.left(), top), (plot.right(), top), width=0.4)
            if sheet.joins:
                canvas.text(rect.left(), top + 1, elided(visit.label, names))
            else:
                canvas.text(rect.left(), top + 1, visit.convoy_label, bold=True)
        if sheet.joins:
            convoy = f"{visit.convoy_label} ({len(visit.engines)})"
            canvas.text(plot.left() - 3, top + 1, convoy, bold=True, anchor=1)
        else:
            canvas.text(rect.left() + indent, top + 1, elided(visit.label, names))
        leaves, arrives, out = map(across, (visit.leaves_h, visit.arrival_h, visit.out_h))
        if first and visit.leaves_h > 1e-9:
            canvas.line((plot.left(), top + ROW / 2), (leaves, top + ROW / 2), dashed=True)
        canvas.box(QRectF(leaves, top + 3, arrives - leaves, ROW - 6), fill=inks.paper)
        canvas.box(QRectF(arrives, top + 3, out - arrives, ROW - 6), fill=inks.accent)
