"""Roads and routes for paper, told apart by weight and dashes alone."""

from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from core.base.arrays import Floats
from core.district.tracing import decoded
from core.inputs.routing import Line
from core.inputs.scenario import Scenario

from .canvas import Canvas

__all__ = ["draw_closure", "draw_roads"]

_GREY = QColor("#777777")
_WIDTHS = (1.1, 1.1, 1.1, 0.75, 0.75, 0.4, 0.4, 0.4, 0.4)
_TRACK = len(_WIDTHS) - 1


def draw_closure(canvas: Canvas, x: float, y: float) -> None:
    canvas.dot(x, y, 5.5, fill=canvas.inks.ink)
    canvas.box(QRectF(x - 4, y - 1.2, 8, 2.4), width=0, fill=canvas.inks.paper)


def draw_roads(
    canvas: Canvas,
    frame: QRectF,
    scenario: Scenario,
    routes: Iterable[Line],
    spots: Callable[[Floats], Floats],
) -> None:
    """Draw the roads and these routes. ``spots`` says where positions go on the page."""
    backdrop = scenario.routing.backdrop if scenario.routing else ()
    corners = [(frame.left(), frame.top()), (frame.right(), frame.bottom())]
    with canvas.clipped(frame):
        if backdrop:
            points = spots(np.vstack([decoded(line) for _kind, line in backdrop]))
            cuts = pairwise(accumulate((len(line) // 2 for _kind, line in backdrop), initial=0))
            for (kind, _line), (start, end) in zip(backdrop, cuts, strict=True):
                own = points[start:end]
                if (own.max(axis=0) > corners[0]).all() and (own.min(axis=0) < corners[1]).all():
                    width = _WIDTHS[min(max(kind, 0), _TRACK)]
                    canvas.line(*own.tolist(), width=width, colour=_GREY, dashed=kind == _TRACK)
        for line in routes:
            canvas.line(*spots(decoded(line)).tolist(), width=2.2, colour=canvas.inks.accent)
        for closure in scenario.closed:
            draw_closure(canvas, *spots(np.array([closure.position]))[0].tolist())
