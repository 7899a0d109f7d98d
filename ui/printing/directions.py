"""The way to a fire, for a slip: a picture, the main turns, and a code for the crew's phone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF

from core.base.arrays import Floats
from core.base.i18n import _
from core.base.units import DISTANCE, LENGTH
from core.dispatch.sketch import projected
from core.dispatch.visits import Visit
from core.district.tracing import decoded
from core.inputs.columns import ROAD_CLASSES
from core.inputs.routing import Position, Trace, Turn
from core.inputs.scenario import Scenario
from ui.plots.canvas import Canvas, elided, leading
from ui.plots.road_map import draw_roads
from ui.plots.sketch_map import draw_compass_and_scale

from .flow import Flow

__all__ = ["add_directions"]

_HEIGHT, _CODE, _GAP = 230.0, 90.0, 8.0
_LETTERS = "ABCDEFGHIJKLMNOP"


def add_directions(flow: Flow, scenario: Scenario, visit: Visit) -> None:
    if scenario.closed and visit.stop == 1 and visit.engines[0].coming_from:
        visit = replace(visit, trace=None)  # the route from its start may no longer be its own
    position = scenario.position(visit.row + 1)
    if scenario.routing and position:
        flow.figure(_HEIGHT if visit.trace else _CODE, partial(_draw, scenario, visit, position))


def _draw(
    scenario: Scenario, visit: Visit, position: Position, canvas: Canvas, rect: QRectF
) -> None:
    _code(canvas, rect.right() - _CODE, rect.bottom() - _CODE, position)
    if not (trace := visit.trace):
        return
    frame = QRectF(rect.left(), rect.top(), 0.56 * rect.width(), rect.height() - leading(7))
    _picture(canvas, frame, scenario, trace)
    if scenario.routing:
        canvas.text(frame.left(), frame.bottom(), elided(scenario.routing.credit, rect.width()), 7)
    width = rect.width() - frame.width() - _GAP
    for number, line in enumerate(_lines(visit, trace)):
        canvas.text(frame.right() + _GAP, rect.top() + number * leading(), elided(line, width))


def _turn_text(turn: Turn) -> str:
    side = _("right: {road}") if turn.degrees > 0 else _("left: {road}")
    sentence = side if abs(turn.degrees) >= 30 else _("straight on: {road}")
    return sentence.format(road=turn.name or _(ROAD_CLASSES[turn.kind]))


def _lines(visit: Visit, trace: Trace) -> Iterator[str]:
    yield _("Main turns, from {place}").format(place=visit.trace_from)
    for letter, turn in zip(_LETTERS, trace.turns, strict=False):
        yield f"{letter}  {DISTANCE.text(turn.km, 1)}  {_turn_text(turn)}"
    if not trace.turns:
        yield _("None: stay on the road.")
    if visit.walk_m >= 20:
        yield _("Then {distance} on foot.").format(distance=LENGTH.text(visit.walk_m, 0))
    if trace.private:
        yield _("PRIVATE OR GATED on the way.")


def _picture(canvas: Canvas, frame: QRectF, scenario: Scenario, trace: Trace) -> None:
    line = decoded(trace.line)
    shown = projected(np.vstack([line, trace.start, trace.end]), line[0])
    low, high = shown.min(axis=0), shown.max(axis=0)
    scale = float(((frame.width() - 50, frame.height() - 30) / np.maximum(high - low, 0.3)).min())

    def spots(positions: Floats) -> Floats:
        km = projected(positions, line[0]) - (low + high) / 2
        return np.asarray(km * (scale, -scale) + (frame.center().x(), frame.center().y()))

    canvas.box(frame)
    draw_roads(canvas, frame, scenario, [trace.line], spots)
    start, road_end, end = spots(np.vstack([trace.start, line[-1], trace.end])).tolist()
    canvas.line(road_end, end, width=1.2, dashed=True)
    canvas.box(QRectF(start[0] - 4, start[1] - 4, 8, 8), fill=canvas.inks.ink)
    canvas.dot(end[0], end[1], 5, width=2, fill=canvas.inks.paper)
    taken = [np.array(start), np.array(end)]
    for letter, turn in zip(_LETTERS, trace.turns, strict=False):
        spot = spots(np.array([turn.position]))[0]
        around = (
            spot + 11 * np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1.4), (0, 1.4)]) / 1.4
        )
        obstacles = np.vstack([*taken, spots(line)])
        side = max(around, key=lambda p: np.hypot(*(obstacles - p).T).min())
        taken.append(side)
        canvas.dot(spot[0], spot[1], 2, fill=canvas.inks.paper)
        canvas.text(side[0], side[1] - 5.5, letter, 8, bold=True, anchor=0.5)
    draw_compass_and_scale(canvas, frame, scale)


def _code(canvas: Canvas, left: float, top: float, position: Position) -> None:
    import segno

    code = segno.make_qr("geo:{:.5f},{:.5f}".format(*position), error="m")
    rows = [list(row) for row in code.matrix_iter(border=4)]
    side = _CODE / len(rows)
    canvas.boxes(
        QRectF(left + x * side, top + y * side, side, side) for y, x in np.argwhere(rows).tolist()
    )
