"""The printout's map and timeline, as widgets."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.dispatch.dispatch_sheet import Sheet

from .canvas import BODY, Canvas, Inks
from .sketch_map import draw_map
from .timeline import FRAME, ROW, draw_timeline

__all__ = ["MapView", "TimelineView"]

_MARGIN = 6


class _FigureView(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._sheet: Sheet | None = None

    @property
    def _zoom(self) -> float:
        """Pixels a point, so that the figure's text is as large as the window's."""
        return self.fontInfo().pixelSize() / BODY

    def show_sheet(self, sheet: Sheet | None) -> None:
        self._sheet = sheet
        self.update()

    def _draw(self, canvas: Canvas, rect: QRectF, sheet: Sheet, exposed: QRectF) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            inks, zoom = Inks.of(self.palette()), self._zoom
            painter.fillRect(event.rect(), inks.paper)
            if self._sheet:
                painter.scale(zoom, zoom)
                inverse = painter.transform().inverted()[0]
                rect = inverse.mapRect(QRectF(self.rect())).adjusted(
                    _MARGIN, _MARGIN, -_MARGIN, -_MARGIN
                )
                self._draw(
                    Canvas(painter, inks), rect, self._sheet, inverse.mapRect(QRectF(event.rect()))
                )


class MapView(_FigureView):
    def _draw(self, canvas: Canvas, rect: QRectF, sheet: Sheet, exposed: QRectF) -> None:
        draw_map(canvas, rect, sheet)


class TimelineView(_FigureView):
    def show_sheet(self, sheet: Sheet | None) -> None:
        rows = len(sheet.visits) if sheet else 0
        self.setMinimumHeight(int((FRAME + ROW * rows + 2 * _MARGIN) * self._zoom))
        super().show_sheet(sheet)

    def _draw(self, canvas: Canvas, rect: QRectF, sheet: Sheet, exposed: QRectF) -> None:
        rows = range(len(sheet.visits))
        first = max(0, int((exposed.top() - rect.top() - FRAME) / ROW) - 1)
        draw_timeline(
            canvas, rect, sheet, rows, rows[first : first + int(exposed.height() / ROW) + 4]
        )
