"""One fuel's past fires: the spread that was observed against what its model predicts."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from core.base.i18n import _
from core.base.units import LINE_SPEED
from core.fire.calibration import Calibration

from .plot import Plot
from .scale import HoursAxis

__all__ = ["CalibrationPlot"]


class CalibrationPlot(Plot):
    picked = Signal(int)
    """A record, by its place in the calibration."""

    def __init__(self) -> None:
        unit = LINE_SPEED.shown.label
        across = _("Predicted before calibration ({unit})").format(unit=unit)
        super().__init__(_("Observed against predicted spread"), across)
        self.item.setLabel("left", _("Observed ({unit})").format(unit=unit))
        self.legend.setOffset((8, 2))
        self._model, self._fitted = pg.PlotCurveItem(), pg.PlotCurveItem()
        self.fires = pg.ScatterPlotItem(size=7, pen=None)
        self.slips = pg.ScatterPlotItem(size=13, symbol="x", pen=None)
        self._ring = pg.ScatterPlotItem(size=17, brush=None)
        for item in (self._model, self._fitted, self._ring, self.fires, self.slips):
            self.item.addItem(item)
        self.fires.sigClicked.connect(self._clicked)
        self.slips.sigClicked.connect(self._clicked)
        self._shown: tuple[Calibration | None, list[int], int | None] = None, [], None
        self.recolour()

    def _clicked(self, _item: object, points: list[pg.SpotItem]) -> None:
        self.picked.emit(int(points[0].data()))

    def show_fit(self, fit: Calibration | None, slips: list[int], current: int | None) -> None:
        self._shown = fit, slips, current
        self.recolour()

    def recolour(self) -> None:
        (fit, slips, current), inks = self._shown, self.inks
        self.legend.clear()
        for item in (self._model, self._fitted, self._ring, self.fires, self.slips):
            item.setVisible(fit is not None)
        if fit is None:
            for side in ("left", "bottom"):
                self.item.getAxis(side).setTicks([[]])
            return
        x, y = np.log10(np.array([fit.predicted, fit.observed]) / LINE_SPEED.shown.to_stored(1))
        across = HoursAxis(True, x.min() - 0.3, x.max() + 0.3)
        up = HoursAxis(True, min(x.min(), y.min()) - 0.2, max(x.max(), y.max()) + 0.3)
        ends = np.array([across.low, across.high])
        self.item.setRange(xRange=tuple(ends), yRange=(up.low, up.high), padding=0)
        self.item.getAxis("bottom").setTicks([across.ticks])
        self.item.getAxis("left").setTicks([up.ticks])
        self._model.setData(ends, ends, pen=pg.mkPen(inks.ink, style=Qt.PenStyle.DashLine))
        self._fitted.setData(ends, ends + np.log10(fit.factor), pen=pg.mkPen(inks.accent, width=2))
        sound = np.setdiff1d(np.arange(len(fit)), slips)
        self.fires.setData(x[sound], y[sound], data=sound, brush=inks.ink)
        self.slips.setData(x[slips], y[slips], data=slips)
        self.slips.setBrush(inks.accent)
        here = [] if current is None else [current]
        self._ring.setData(x[here], y[here], pen=pg.mkPen(inks.accent, width=2))
        self.legend.addItem(self._fitted, _("calibrated"))
        self.legend.addItem(self._model, _("the model alone"))
        if slips:
            self.legend.addItem(self.slips, _("perhaps a slip"))
