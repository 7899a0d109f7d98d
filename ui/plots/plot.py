"""What the plots on screen have in common, on pyqtgraph."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.base.arrays import Ints
from core.base.i18n import _

from .canvas import Inks
from .scale import HoursAxis, count_ticks

__all__ = ["MOST_MARKS", "Plot", "thinned"]

MOST_MARKS = 150


@lru_cache(maxsize=64)
def thinned(count: int) -> Ints:
    """A curve needs no more points than it has pixels, but most where it is steepest."""
    if count <= MOST_MARKS:
        return np.arange(count)
    places = (np.linspace(0, 1, MOST_MARKS) ** 2 * (count - 1)).astype(np.int64)
    return np.array(sorted(set(places.tolist())))  # np.unique first imports for 25 ms


class Plot(QWidget):
    """A plot in the palette's colours, without zooming or menus to get lost in."""

    def __init__(self, name: str, across: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(240, 110)
        self.widget = pg.PlotWidget(enableMenu=False)
        self.widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # Left to itself, the view paints at once for each of a frame's several changes.
        self.widget.setViewportUpdateMode(self.widget.ViewportUpdateMode.NoViewportUpdate)
        self._repaint = QTimer(self, singleShot=True, interval=2)
        self._repaint.timeout.connect(self.widget.viewport().update)
        self.widget.scene().changed.connect(self._changed)
        self.item = self.widget.getPlotItem()
        self.item.setMouseEnabled(False, False)
        self.item.hideButtons()
        self.item.disableAutoRange()
        self.item.setContentsMargins(4, 8, 10, 2)
        self.item.showGrid(y=True, alpha=0.2)
        self.item.setLabel("bottom", across)
        self.legend = self.item.addLegend(offset=(-8, 4), verSpacing=-6)
        self.legend.setEnabled(False)  # a click on it would hide a curve
        for side in ("left", "bottom"):
            self.item.getAxis(side).enableAutoSIPrefix(False)
        self.unframe()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.widget)
        self._paint_axes()

    def _changed(self) -> None:
        self._repaint.start()

    @property
    def inks(self) -> Inks:
        inks = Inks.of(self.palette())
        if self.isEnabled():
            return inks
        grey = self.palette().color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.Text)
        return replace(inks, ink=grey, accent=grey)

    def _paint_axes(self) -> None:
        inks = self.inks
        self.widget.setBackground(inks.paper)
        self.legend.setLabelTextColor(inks.ink)
        self.legend.setBrush(inks.paper)
        for side in ("left", "bottom"):
            self.item.getAxis(side).setPen(inks.ink)
            self.item.getAxis(side).setTextPen(inks.ink)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.EnabledChange):
            self._paint_axes()
            self.recolour()
        super().changeEvent(event)

    def recolour(self) -> None:
        """Draw the curves again, in the inks that now apply."""

    def unframe(self) -> None:
        self._frame: object = None
        self.item.showLabel("left", False)
        for side in ("left", "bottom"):
            self.item.getAxis(side).setTicks([[]])

    def frame(self, first: float, last: float, axis: HoursAxis, label: str) -> None:
        if self._frame == (first, last, axis, label):
            return
        self._frame = first, last, axis, label
        pad = max(0.6, 0.02 * (last - first))
        self.item.setRange(
            xRange=(first - pad, last + pad), yRange=(axis.low, axis.high), padding=0
        )
        self.item.getAxis("bottom").setTicks([[(n, str(n)) for n in count_ticks(first, last)]])
        self.item.getAxis("left").setTicks([axis.ticks])
        self.item.setLabel(
            "left", _("{label} (log scale)").format(label=label) if axis.logarithmic else label
        )
