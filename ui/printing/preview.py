"""The pages on screen, exactly as they print."""

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QKeyEvent, QPageSize, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QScrollBar

from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from ui.plots.canvas import PAPER, Canvas

from .devices import page_size
from .flow import Page
from .pages import paginate

__all__ = ["Preview"]

_GAP = 12
_MOST_ZOOM = 1.5


class Preview(QAbstractScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Print preview"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.pages: list[Page] = []
        self._size = QSizeF(1, 1)

    def show_sheet(self, sheet: Sheet | None) -> None:
        self.pages = []
        if sheet:
            self._size = page_size(sheet).size(QPageSize.Unit.Point)
            self.pages = paginate(sheet, self._size)
        self._fit()

    @property
    def _zoom(self) -> float:
        return min(_MOST_ZOOM, max(1, self.viewport().width() - 2 * _GAP) / self._size.width())

    @property
    def _pitch(self) -> float:
        return self._size.height() * self._zoom + _GAP

    def _fit(self) -> None:
        bar, height = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, int(len(self.pages) * self._pitch) + _GAP - height))
        bar.setPageStep(height)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        actions = QScrollBar.SliderAction
        action = {
            Qt.Key.Key_Space.value: actions.SliderPageStepAdd,
            Qt.Key.Key_Home.value: actions.SliderToMinimum,
            Qt.Key.Key_End.value: actions.SliderToMaximum,
        }.get(event.key())
        if action:
            self.verticalScrollBar().triggerAction(action)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        offset, zoom = self.verticalScrollBar().value(), self._zoom
        left = (self.viewport().width() - self._size.width() * zoom) / 2
        first, last = (
            int(offset / self._pitch),
            int((offset + self.viewport().height()) / self._pitch),
        )
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), self.palette().mid())
            for number in range(len(self.pages))[first : last + 1]:
                painter.save()
                painter.translate(left, _GAP + number * self._pitch - offset)
                painter.scale(zoom, zoom)
                painter.fillRect(QRectF(0, 0, self._size.width(), self._size.height()), PAPER.paper)
                for draw in self.pages[number]:
                    draw(Canvas(painter))
                painter.restore()
