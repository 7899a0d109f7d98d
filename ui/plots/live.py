"""The interactive plots, on pyqtgraph."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.base.arrays import Floats
from core.base.i18n import _
from core.model.front import improving
from core.solvers.protocol import Snapshot

from .canvas import Inks
from .scale import HoursAxis, count_ticks

__all__ = ["FrontPlot", "Plot"]

_MOST_MARKS = 150
_REACH = 40
"""Pixels from a point within which a click picks it."""


class Plot(QWidget):
    """A plot in the palette's colours, without zooming or menus to get lost in."""

    def __init__(self, name: str, across: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumSize(240, 140)
        self._widget = pg.PlotWidget(enableMenu=False)
        self._widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.item = self._widget.getPlotItem()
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
        layout.addWidget(self._widget)
        self._paint_axes()

    @property
    def inks(self) -> Inks:
        return Inks.of(self.palette())

    def _paint_axes(self) -> None:
        inks = self.inks
        self._widget.setBackground(inks.paper)
        self.legend.setLabelTextColor(inks.ink)
        self.legend.setBrush(inks.paper)
        for side in ("left", "bottom"):
            self.item.getAxis(side).setPen(inks.ink)
            self.item.getAxis(side).setTextPen(inks.ink)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._paint_axes()
        super().changeEvent(event)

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


class FrontPlot(Plot):
    """A run as it goes, and then its plans to choose from."""

    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__(_("Plot of hours against engines sent"), _("Engines sent"))
        self._series = {name: self.item.plot() for name in ("other", "crowd", "front", "chosen")}
        self._points = np.empty((0, 2))
        self._axis: HoursAxis | None = None
        self._keys: dict[str, str] = {}
        self._widget.scene().sigMouseClicked.connect(self._clicked)

    def _draw(self, name: str, engines: Any, hours: Floats) -> None:
        inks, axis = self.inks, self._axis
        grey = QColor(inks.ink)
        grey.setAlpha(130)
        style: dict[str, Any] = {
            "front": {
                "pen": inks.accent,
                "symbol": "o",
                "symbolSize": 9,
                "symbolBrush": inks.accent,
                "symbolPen": None,
            },
            "other": {
                "pen": pg.mkPen(grey, style=Qt.PenStyle.DashLine),
                "symbol": "s",
                "symbolSize": 7,
                "symbolBrush": inks.paper,
                "symbolPen": inks.ink,
            },
            "crowd": {
                "pen": None,
                "symbol": "x",
                "symbolSize": 8,
                "symbolBrush": grey,
                "symbolPen": None,
            },
            "chosen": {
                "pen": None,
                "symbol": "o",
                "symbolSize": 20,
                "symbolBrush": None,
                "symbolPen": pg.mkPen(inks.ink, width=2),
            },
        }[name]
        if name != "crowd" and len(hours) > _MOST_MARKS:
            style["symbol"] = None
            # A line needs no more points than it has pixels, but most where it is steepest.
            kept = np.unique((np.linspace(0, 1, _MOST_MARKS) ** 2 * (len(hours) - 1)).astype(int))
            engines, hours = engines[kept], hours[kept]
        self._series[name].setData(
            np.array(engines, float), axis.place(hours) if axis else hours, **style
        )

    def _key(self, **labels: str) -> None:
        if labels != self._keys:
            self._keys = labels
            self.legend.clear()
            for name, label in labels.items():
                self.legend.addItem(self._series[name], label)
            self.legend.setVisible(bool(labels))

    def clear(self) -> None:
        self._points, self._axis = np.empty((0, 2)), None
        for series in self._series.values():
            series.setData([], [])
        self._key()
        self.unframe()

    def show_snapshot(self, snapshot: Snapshot, label: str) -> None:
        if snapshot.best is None or not len(engines := np.flatnonzero(improving(snapshot.best))):
            return
        hours = snapshot.best[engines]
        wanted, axis = HoursAxis.around(hours), self._axis
        # The axis holds still while it can, so that the front is seen to sink.
        if (
            not axis
            or axis.logarithmic != wanted.logarithmic
            or not axis.low <= wanted.low < wanted.high <= axis.high
        ):
            axis = self._axis = wanted
        self.frame(int(engines[0]), len(snapshot.best) - 1, axis, label)
        self._draw("front", engines, hours)
        counts, scores = snapshot.population or (engines[:0], hours[:0])
        self._draw("crowd", counts[scores < np.inf][:200], scores[scores < np.inf][:200])
        self._key(front=_("Best so far"), crowd=_("Being tried"))

    def show_front(
        self,
        points: Sequence[tuple[int, float]],
        direct: Sequence[tuple[int, float]],
        chosen: int | None,
        label: str,
    ) -> None:
        self._points, others = np.array(points), np.array(direct).reshape(-1, 2)
        everything = np.concatenate([self._points, others])
        self._axis = HoursAxis.around(everything[:, 1])
        self.frame(everything[:, 0].min(), everything[:, 0].max(), self._axis, label)
        marked = self._points[:0] if chosen is None else self._points[chosen : chosen + 1]
        for name, series in (
            ("front", self._points),
            ("other", others),
            ("chosen", marked),
            ("crowd", marked[:0]),
        ):
            self._draw(name, *series.T)
        keys = {"front": _("Relay plans"), "other": _("Direct plans")} if direct else {}
        self._key(**keys)

    def _clicked(self, event: Any) -> None:
        if len(self._points) and self._axis and event.button() == Qt.MouseButton.LeftButton:
            spot = self.item.vb.mapSceneToView(event.scenePos())
            across, down = self.item.vb.viewPixelSize()
            offsets = self._points[:, 0] - spot.x(), self._axis.place(self._points[:, 1]) - spot.y()
            pixels = np.hypot(offsets[0] / across, offsets[1] / down)
            if pixels.min() <= _REACH:
                self.picked.emit(int(pixels.argmin()))
