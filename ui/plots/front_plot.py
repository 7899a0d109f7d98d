"""A front on screen, to pick a plan from."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from core.base.i18n import _
from core.dispatch.wording import count_label, moving_label, objective_label
from core.model.problem import Problem

from .plot import MOST_MARKS, Plot, thinned
from .scale import HoursAxis

__all__ = ["FrontPlot"]

_REACH = 40
"""Pixels from a point within which a click picks it."""


class FrontPlot(Plot):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__(_("Plot of hours against engines sent"), _("Engines sent"))
        self.series = {name: self.item.plot() for name in ("other", "front", "chosen")}
        self._axis, self._key = HoursAxis(False, 0, 1), ""
        self.widget.scene().sigMouseClicked.connect(self._clicked)
        self.clear()

    def recolour(self) -> None:
        inks = self.inks
        styles: dict[str, tuple[Any, ...]] = {
            "front": (inks.accent, "o", 9, inks.accent, None),
            "other": (pg.mkPen(inks.ink, style=Qt.PenStyle.DashLine), "s", 7, inks.paper, inks.ink),
            "chosen": (None, "o", 20, None, pg.mkPen(inks.ink, width=2)),
        }
        for name, points in self._points.items():
            keys = "pen", "symbol", "symbolSize", "symbolBrush", "symbolPen"
            style = dict(zip(keys, styles[name], strict=True))
            if len(points) > MOST_MARKS:
                style["symbol"] = None
            engines, hours = points[thinned(len(points))].T
            self.series[name].setData(engines, self._axis.place(hours), **style)

    def clear(self) -> None:
        self._points = dict.fromkeys(self.series, np.empty((0, 2)))
        self.recolour()
        self.legend.hide()
        self.unframe()

    def show_front(
        self,
        points: Sequence[tuple[int, float]],
        direct: Sequence[tuple[int, float]],
        chosen: int | None,
        problem: Problem,
    ) -> None:
        front, others = np.array(points), np.array(direct).reshape(-1, 2)
        marked = front[:0] if chosen is None else front[chosen : chosen + 1]
        self._points = {"front": front, "other": others, "chosen": marked}
        everything = np.concatenate([front, others])
        self._axis = HoursAxis.around(everything[:, 1])
        self.item.setLabel("bottom", count_label(problem))
        self.frame(
            everything[:, 0].min(), everything[:, 0].max(), self._axis, objective_label(problem)
        )
        self.recolour()
        if direct and self._key != moving_label(problem):
            self._key = moving_label(problem)
            self.legend.clear()
            self.legend.addItem(self.series["front"], self._key)
            self.legend.addItem(self.series["other"], _("Direct plans"))
        self.legend.setVisible(bool(direct))

    def _clicked(self, event: Any) -> None:
        engines, hours = self._points["front"].T
        if len(engines) and event.button() == Qt.MouseButton.LeftButton:
            spot = self.item.vb.mapSceneToView(event.scenePos())
            across, down = self.item.vb.viewPixelSize()
            pixels = np.hypot(
                (engines - spot.x()) / across, (self._axis.place(hours) - spot.y()) / down
            )
            if pixels.min() <= _REACH:
                self.picked.emit(int(pixels.argmin()))
