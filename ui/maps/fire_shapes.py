"""A fire's mark, whose shape says how it stands even without its colour."""

from PySide6.QtGui import QColor

from core.day.fire_states import FireState
from ui.plots.canvas import Canvas

__all__ = ["draw_fire"]

_DANGER = QColor("#c81e1e")
_WHITE = QColor("white")


def draw_fire(canvas: Canvas, x: float, y: float, number: int, state: FireState) -> None:
    inks, figure = canvas.inks, canvas.inks.paper
    if state is FireState.WAITING:
        canvas.shape((x, y - 12), (x + 11, y + 6.5), (x - 11, y + 6.5), fill=inks.accent)
    elif state is FireState.FOUGHT:
        canvas.dot(x, y, 7.5, width=1, fill=inks.accent)
    elif state is FireState.GAINING:
        for reach, fill in ((12.0, inks.ink), (10.5, _DANGER)):
            corners = (x, y - reach), (x + reach, y), (x, y + reach), (x - reach, y)
            canvas.shape(*corners, fill=fill)
        figure = _WHITE
    else:
        _draw_hollow(canvas, x, y, state)
        figure = inks.ink
    canvas.text(x, y - 5.8, str(number), bold=True, anchor=0.5, colour=figure)


def _draw_hollow(canvas: Canvas, x: float, y: float, state: FireState) -> None:
    """Draw a ring: crossed if it is set aside, ticked if it is out, and else plain."""
    if state is FireState.SET_ASIDE:
        for side in (-9, 9):
            canvas.line((x - 9, y - side), (x + 9, y + side), width=2)
    fill = canvas.inks.faint if state is FireState.OUT else canvas.inks.paper
    canvas.dot(x, y, 7.5, width=1, fill=fill)
    if state is FireState.OUT:
        canvas.line((x + 3.5, y + 5), (x + 6.5, y + 8.5), (x + 11.5, y + 1), width=1.8)
