"""The way to a fire, for a slip: a picture, the turns and obstacles, and a code for a phone."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from core.base.arrays import Floats
from core.base.i18n import _
from core.base.units import DISTANCE, LENGTH
from core.dispatch.sketch import projected
from core.dispatch.visits import Visit
from core.district.projections import shift_in_china_m
from core.district.tracing import decoded
from core.district.turn_words import arrival_step, steps_of
from core.inputs.routing import Position, Trace
from core.inputs.scenario import Scenario
from ui.plots.canvas import BODY, Canvas, elided, leading, text_width, wrapped
from ui.plots.road_map import draw_roads
from ui.plots.sketch_map import draw_compass_and_scale

from .flow import Flow

__all__ = ["add_directions"]

_PICTURE, _CODE, _GAP = 125.0, 72.0, 8.0
"""The picture's height, the code's side, and the space between columns."""
_NUMBER_WIDTH = 17.0
_LABEL_ROOM = 9.0


class _Row(NamedTuple):
    """A printed line of the directions."""

    number: str
    distance: str
    text: str
    bold: bool


def add_directions(flow: Flow, scenario: Scenario, visit: Visit) -> None:
    """Add the picture and the code with the first turns beside them, and the rest in columns."""
    position = scenario.position(visit.place)
    if not scenario.routing or not position:
        return
    if visit.trace is None:
        flow.figure(_CODE, partial(_draw_code, position))
    else:
        rows = _rows(visit, visit.trace, (flow.area.width() - _GAP) / 2)
        height = _PICTURE + leading(7)
        beside, rest = _split(rows, int(height // leading()))
        flow.figure(height, partial(_draw, scenario, visit.trace, position, beside))
        _further_rows(flow, rest)
    if warning := _china_warning(position):
        flow.paragraph(warning)


def _further_rows(flow: Flow, rows: list[_Row]) -> None:
    """Pour rows into two columns, the left one first."""
    while rows:
        flow.keep(3 * leading())
        most = int(flow.room // leading())
        left, rows = _split(rows, min(math.ceil(len(rows) / 2) + 1, most))
        right, rows = _split(rows, most)
        flow.rule()
        flow.figure(max(len(left), len(right)) * leading(), partial(_draw_columns, left, right))


def _split(rows: list[_Row], most: int) -> tuple[list[_Row], list[_Row]]:
    """Take up to so many rows, and end with a whole step if one fits."""
    ends = (end for end in range(most, 0, -1) if end >= len(rows) or rows[end].distance.strip())
    end = next(ends, most)
    return rows[:end], rows[end:]


def _draw_columns(
    left: Sequence[_Row], right: Sequence[_Row], canvas: Canvas, rect: QRectF
) -> None:
    _draw_rows(left, canvas, rect.left(), rect.top())
    _draw_rows(right, canvas, rect.center().x() + _GAP / 2, rect.top())


def _rows(visit: Visit, trace: Trace, width: float) -> list[_Row]:
    heading = _("Every turn, from {place}") if trace.is_complete else _("Main turns, from {place}")
    rows = [
        _Row("", "", line, True)
        for line in wrapped(heading.format(place=visit.trace_from), width, bold=True)
    ]

    def add(number: str, distance: str, text: str, *, bold: bool = False) -> None:
        first, *rest = wrapped(text, width - _indent(), bold=bold)
        rows.extend(
            [_Row(number, distance, first, bold), *(_Row("", " ", line, bold) for line in rest)]
        )

    for number, step in enumerate(steps_of(trace), 1):
        add(
            str(number),
            step.distance,
            f"! {step.text}" if step.is_obstacle else step.text,
            bold=step.is_obstacle,
        )
    end = arrival_step(trace, visit.walk_m)
    add("", end.distance if trace.is_complete else " ", end.text)
    if trace.private and not trace.notices:
        add("", " ", _("PRIVATE OR GATED on the way."), bold=True)
    return rows


def _indent() -> float:
    return _NUMBER_WIDTH + text_width(DISTANCE.text(888.88, 2)) + 4


def _draw_rows(rows: Sequence[_Row], canvas: Canvas, left: float, first_top: float) -> None:
    for line, row in enumerate(rows):
        top = first_top + line * leading()
        canvas.text(left, top, row.number, bold=True)
        canvas.text(left + _indent() - 6, top, row.distance, anchor=1)
        canvas.text(left + (_indent() if row.distance else 0), top, row.text, bold=row.bold)


def _draw(
    scenario: Scenario,
    trace: Trace,
    position: Position,
    rows: Sequence[_Row],
    canvas: Canvas,
    rect: QRectF,
) -> None:
    frame = QRectF(rect.left(), rect.top(), (rect.width() - _GAP) / 2 - _CODE, _PICTURE)
    _picture(canvas, frame, scenario, trace)
    if scenario.routing:
        canvas.text(
            frame.left(),
            frame.bottom(),
            elided(scenario.routing.credit, (frame.width() + _CODE) * BODY / 7),
            7,
        )
    _draw_code(position, canvas, QRectF(frame.right(), rect.top(), _CODE, _PICTURE))
    _draw_rows(rows, canvas, rect.center().x() + _GAP / 2, rect.top())


def _picture(canvas: Canvas, frame: QRectF, scenario: Scenario, trace: Trace) -> None:
    line = decoded(trace.line)
    shown = projected(np.vstack([line, trace.start, trace.end]), line[0])
    low, high = shown.min(axis=0), shown.max(axis=0)
    scale = float(((frame.width() - 44, frame.height() - 34) / np.maximum(high - low, 0.3)).min())

    def spots(positions: Floats) -> Floats:
        km = projected(positions, line[0]) - (low + high) / 2
        return np.asarray(km * (scale, -scale) + (frame.center().x(), frame.center().y()))

    canvas.box(frame)
    draw_roads(canvas, frame, scenario, [trace.line], spots)
    start, road_end, end = spots(np.vstack([trace.start, line[-1], trace.end])).tolist()
    canvas.line(road_end, end, width=1.2, dashed=True)
    canvas.box(QRectF(start[0] - 4, start[1] - 4, 8, 8), fill=canvas.inks.ink)
    canvas.dot(end[0], end[1], 5, width=2, fill=canvas.inks.paper)
    steps = spots(np.reshape([step.position for step in steps_of(trace)], (-1, 2)))
    _number_steps(canvas, steps, spots(line), [np.array(start), np.array(end)])
    draw_compass_and_scale(canvas, frame, scale)


def _number_steps(canvas: Canvas, steps: Floats, route: Floats, taken: list[Floats]) -> None:
    """Put each step's number on its freest side. One that would crowd another is left off."""
    sides = 8.5 * np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1.3), (0, 1.3)])
    numbered = list(taken)
    for number, spot in enumerate(steps, 1):
        others = np.vstack([*taken, route])
        room = [np.hypot(*(others - spot - side).T).min() for side in sides]
        is_apart = np.hypot(*(np.array(numbered) - spot).T).min() > _LABEL_ROOM
        if is_apart and max(room) > _LABEL_ROOM / 2:
            label = spot + sides[np.argmax(room)]
            numbered.append(spot)
            taken.append(label)
            canvas.dot(spot[0], spot[1], 2, fill=canvas.inks.paper)
            canvas.text(label[0], label[1] - 5.5, str(number), 8, bold=True, anchor=0.5)


def _draw_code(position: Position, canvas: Canvas, rect: QRectF) -> None:
    import segno

    code = segno.make_qr("geo:{:.5f},{:.5f}".format(*position), error="m")
    rows = [list(row) for row in code.matrix_iter(border=4)]
    side, left, top = _CODE / len(rows), rect.left(), rect.top()
    canvas.boxes(
        QRectF(left + x * side, top + y * side, side, side) for y, x in np.argwhere(rows).tolist()
    )
    is_tall = rect.height() > rect.width()
    x, y = (left + 6, top + _CODE) if is_tall else (left + _CODE, top + 7)
    caption = _("The fire's position (WGS 84), for a phone.")
    for number, line in enumerate(wrapped(caption, rect.right() - x, 8)):
        canvas.text(x, y + number * leading(8), line, 8)


def _china_warning(position: Position) -> str:
    shift_m = shift_in_china_m(*position)
    if shift_m is None:
        return ""
    sentence = _(
        "In China, Amap and Google Maps may show the code's position {distance} off. "
        "Follow this slip."
    )
    return sentence.format(distance=LENGTH.text(shift_m, 0))
