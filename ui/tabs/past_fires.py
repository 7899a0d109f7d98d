"""The Past fires tab: observed spreads, and how well each fuel's model fits them."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy

from core.base.i18n import _
from core.inputs.columns import RECORD
from core.inputs.scenario import fuel_label
from ui.controls.widgets import button, column, label, panel, row
from ui.plots.calibration_plot import CalibrationPlot
from ui.state.document import Document
from ui.tables.panel import RecordPanel
from ui.tables.report import Line, ReportView

from .records import RecordTab

__all__ = ["PastFiresTab"]


class PastFiresTab(RecordTab):
    help_page = "past-fires"

    def __init__(self, document: Document, import_file: Callable[[], object]) -> None:
        keys = [*(key for key in RECORD if not RECORD[key].bookkeeping), "predicted"]
        table = RecordPanel(
            document, "records", keys, _("Past fires"), button(_("Import…"), import_file)
        )
        self.fits, self.plot = ReportView(_("Calibration")), CalibrationPlot()
        about = label(
            _(
                "An error of × 2: half of the fires ran within twice or half the prediction. "
                "The error after is that of each fire when it is predicted from the others alone."
            )
        )
        side = panel(column(self.fits, about, grow=self.fits))
        both = row(side, self.plot)
        for part in (side, self.plot):
            both.setStretchFactor(part, 1)
        self._results = panel(both)
        self._empty = label(
            _(
                "Enter fires whose spread you observed, with their fuel, slope and weather. "
                "Five in a fuel already make its spread speeds your own."
            )
        )
        super().__init__(table, self._empty)
        self._results.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self._results.setMinimumHeight(10 * self.fontMetrics().height())
        self.parts.setStretchFactor(table, 4)
        self.parts.addWidget(self._results, 3)
        self._document, self._fuel = document, ""
        document.changed.connect(self._refresh)
        table.view.moved.connect(self._follow)
        self.fits.selectionModel().currentRowChanged.connect(self._choose)
        self.plot.picked.connect(self._go_to)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _follow(self) -> None:
        records, here = self._document.scenario.records, self.table.view.currentIndex().row()
        if (
            0 <= here < len(records)
            and records[here].fuel in self._document.assessment.records.rows
        ):
            self._fuel = records[here].fuel
        self._refresh()

    def _choose(self, index: QModelIndex) -> None:
        fuels = list(self._document.assessment.records.rows)
        if index.isValid() and fuels[index.row()] != self._fuel:
            self._fuel = fuels[index.row()]
            self._refresh()

    def _go_to(self, index: int) -> None:
        self.table.view.go_to(self._document.assessment.records.rows[self._fuel][index], 2)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        assessment = self._document.assessment
        fits, records = assessment.records.calibrations, assessment.scenario.records
        fuels = list(fits)
        self._empty.setVisible(not fuels)
        self._results.setVisible(bool(fuels))

        def line(index: int) -> Line:
            fit = fits[fuels[index]]
            after = f"× {fit.error_left_out:.1f}" if fit.error_left_out else _("unknown")
            figures = str(len(fit)), f"× {fit.factor:.3g}", f"× {fit.error_before:.1f}", after
            return Line([fuel_label(fuels[index]), *figures])

        headings = [_("Fuel"), _("Fires"), _("Calibration"), _("Error\nbefore"), _("Error\nafter")]
        self.fits.load(headings, len(fuels), line)
        if not fuels:
            return
        self._fuel = self._fuel if self._fuel in fits else fuels[0]
        self.fits.selectRow(fuels.index(self._fuel))
        fit, rows = fits[self._fuel], assessment.records.rows[self._fuel]
        here = self.table.view.currentIndex().row()
        slips = [index for index in fit.slips if records[rows[index]].confirmed is not True]
        self.plot.show_fit(fit, slips, rows.index(here) if here in rows else None)
