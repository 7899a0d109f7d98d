"""Figures that are drawn in points, as widgets: the map, the timeline and the forecast."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.base.i18n import _
from core.checks.assessment import Assessment
from core.dispatch.dispatch_sheet import Sheet

from .canvas import BODY, Canvas, Inks
from .forecast_figure import draw_forecast
from .sketch_map import draw_map
from .timeline import FRAME, ROW, draw_timeline

__all__ = ["ForecastView", "MapView", "TimelineView"]

_MARGIN = 6


class _FigureView(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)

    @property
    def _zoom(self) -> float:
        """Pixels a point, so that the figure's text is as large as the window's."""
        return self.fontInfo().pixelSize() / BODY

    def _draw(self, canvas: Canvas, rect: QRectF, exposed: QRectF) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            inks, zoom = Inks.of(self.palette()), self._zoom
            painter.fillRect(event.rect(), inks.paper)
            painter.scale(zoom, zoom)
            inverse = painter.transform().inverted()[0]
            rect = inverse.mapRect(QRectF(self.rect())).adjusted(
                _MARGIN, _MARGIN, -_MARGIN, -_MARGIN
            )
            self._draw(Canvas(painter, inks), rect, inverse.mapRect(QRectF(event.rect())))


class _SheetView(_FigureView):
    _sheet: Sheet | None = None

    def show_sheet(self, sheet: Sheet | None) -> None:
        self._sheet = sheet
        self.update()


class MapView(_SheetView):
    def _draw(self, canvas: Canvas, rect: QRectF, exposed: QRectF) -> None:
        if self._sheet:
            draw_map(canvas, rect, self._sheet)


class TimelineView(_SheetView):
    def show_sheet(self, sheet: Sheet | None) -> None:
        rows = len(sheet.visits) if sheet else 0
        self.setMinimumHeight(int((FRAME + ROW * rows + 2 * _MARGIN) * self._zoom))
        super().show_sheet(sheet)

    def _draw(self, canvas: Canvas, rect: QRectF, exposed: QRectF) -> None:
        if self._sheet is None:
            return
        rows = range(len(self._sheet.visits))
        first = max(0, int((exposed.top() - rect.top() - FRAME) / ROW) - 1)
        shown = rows[first : first + int(exposed.height() / ROW) + 4]
        draw_timeline(canvas, rect, self._sheet, rows, shown)


class ForecastView(_FigureView):
    def __init__(self) -> None:
        super().__init__(_("Plot of the forecast"))
        self.setMinimumSize(int(300 * self._zoom), int(120 * self._zoom))
        self._shown: tuple[Assessment, int] | None = None

    def show_forecast(self, assessment: Assessment, selected: int) -> None:
        self._shown = assessment, selected
        self.update()

    def _draw(self, canvas: Canvas, rect: QRectF, exposed: QRectF) -> None:
        if self._shown:
            draw_forecast(canvas, rect, *self._shown)
