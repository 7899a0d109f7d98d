"""The chosen plan under another wind, or with an engine lost. Nothing here changes the scenario."""

import math

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QSlider, QWidget

from core.base.i18n import _
from core.base.units import WIND
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.what_if import what_if
from core.dispatch.wording import hours_text
from core.model.cost import margin_of
from ui.controls.widgets import captioned, column, label, named, row
from ui.tables.report import Line, ReportView

__all__ = ["WhatIf"]

_TENTHS = 100
"""The slider's reach each way, in tenths of a metre a second."""


class WhatIf(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._sheet: Sheet | None = None
        self._engines: list[int] = []
        self.wind = QSlider(Qt.Orientation.Horizontal)
        self.wind.setRange(-_TENTHS, _TENTHS)
        self.wind.setAccessibleName(_("Change of wind"))
        self._reading = label(wrap=False)
        self._reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("+00.0 mph "))
        self._names = QStringListModel(self)
        self.lost = named(QComboBox(minimumContentsLength=7), _("Engine lost"))
        self.lost.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.lost.setModel(self._names)
        self.summary = label(bold=True)
        self.table = ReportView(_("What if"))
        slider = captioned(self.wind)
        controls = row(slider, self._reading, captioned(self.lost), grow=slider)
        self.setLayout(column(controls, self.summary, self.table, grow=self.table))
        self.wind.valueChanged.connect(self._refresh)
        self.lost.activated.connect(self._refresh)

    def show_sheet(self, sheet: Sheet | None) -> None:
        same_plan = sheet and self._sheet and sheet.plan is self._sheet.plan  # at a later minute
        self._sheet = sheet
        if same_plan:
            self._refresh()
            return
        self._engines = sorted(e for c in sheet.plan.convoys for e in c.engines) if sheet else []
        names = [_("none")]
        if sheet:
            roster, rows = sheet.scenario.engines, sheet.plan.problem.engine_rows
            names += [roster[rows[engine]].call_sign for engine in self._engines]
        self._names.setStringList(names)
        self.lost.setCurrentIndex(0)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        sheet, extra = self._sheet, self.wind.value() / 10
        self._reading.setText(("+" if extra >= 0 else "") + WIND.text(extra, 1))
        headings = [_("Fire"), _("Planned out"), _("Would be out"), _("Delay")]
        if sheet is None:
            self.summary.clear()
            self.table.load(headings, 0, lambda _row: Line(()))
            return
        lost = self._engines[self.lost.currentIndex() - 1] if self.lost.currentIndex() > 0 else None
        times = what_if(sheet.assessment, sheet.plan, extra, lost)
        visits = [fight.first for fight in sheet.fights.values()]
        fires = [visit.fire for visit in visits]
        out = times.out
        is_outrun = margin_of(times.rate, times.worst) <= 0

        def line(index: int) -> Line:
            visit, hours = visits[index], float(out[fires[index]])
            cells = [visit.label, sheet.brief_clock(visit.out_h)]
            if math.isinf(hours):
                fate = _("never reached") if times.held[fires[index]] else _("escapes")
                return Line([*cells, fate, ""], (2, "error"))
            if math.isinf(visit.out_h):
                return Line([*cells, sheet.brief_clock(hours), ""])
            delay = hours - visit.out_h
            sign = "−" if delay < -1e-9 else "+"
            cells += [sheet.brief_clock(hours), sign + hours_text(abs(delay))]
            if is_outrun[fires[index]]:
                cells[2] += f", {_('OUTRUN')}"
                return Line(cells, (2, "warning"))
            return Line(cells)

        self.table.load(headings, len(fires), line)
        if failures := int((out == math.inf).sum()):
            self.summary.setText(
                _("The plan fails. Fires not put out: {count}.").format(count=failures)
            )
            return
        sentence = _("The plan holds. Last fire out: {time}.")
        if is_outrun.any():
            sentence = _("Fires that outrun their engines: {count}. Last fire out: {time}.")
        last = sheet.brief_clock(float(out.max()))
        self.summary.setText(sentence.format(count=int(is_outrun.sum()), time=last))
