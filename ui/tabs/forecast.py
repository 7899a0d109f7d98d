"""The Weather tab's forecast: three numbers or an hourly table, and their plot."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.base.i18n import _
from core.checks.findings import Finding, with_quick_fixes
from core.inputs.columns import FORECAST, THREE_NUMBERS
from core.inputs.edits import CellAddress, changed
from core.inputs.scenario import Scenario
from ui.controls.fields import SettingField
from ui.controls.widgets import Banner, button, captioned, column, label, panel, row, tooltip
from ui.plots.figure_view import ForecastView
from ui.plots.forecast_figure import fires_to_draw
from ui.state.document import Document
from ui.tables.panel import RecordPanel

__all__ = ["ForecastPanel"]

_TABLE_DIGITS = 62
"""The hourly table's width."""


def _without_forecast(scenario: Scenario) -> Scenario:
    return changed(replace(scenario, forecast=()), dict.fromkeys(THREE_NUMBERS))


class ForecastPanel:
    """Holds the forecast's parts. Only ``line`` is in sight until there is a forecast."""

    def __init__(self, document: Document, import_file: Callable[[], object]) -> None:
        self._document = document
        self._table_asked_for = False
        self._numbers: list[object] = []
        self._finding: Finding | None = None
        self.fields = [SettingField(document, key, previews=False) for key in THREE_NUMBERS]
        self.by_the_hour = button(_("Hourly table…"), self._open_table)
        self.line = self._make_line()
        self.fix = button("", self._apply_fix)
        self.banner = Banner(self.fix)
        self.importing = button(_("Import…"), import_file)
        self.hourly = RecordPanel(
            document, "forecast", list(FORECAST), _("Hourly forecast"), self.importing, narrow=True
        )
        self.hourly.setFixedWidth(_TABLE_DIGITS * self.line.fontMetrics().horizontalAdvance("0"))
        self.plot = ForecastView()
        self.note = label()
        self.remove = button(_("Remove the forecast"), self._remove)
        figure = column(self.plot, row(self.note, self.remove, grow=self.note), grow=self.plot)
        self.details = panel(row(self.hourly, figure, grow=figure))

    def _make_line(self) -> QWidget:
        title = label(_("Forecast"), wrap=False, bold=True)
        title.setToolTip(tooltip(_("Without a forecast, the readings hold for the whole plan.")))
        layout = row(title, *map(captioned, self.fields), self.by_the_hour, None)
        layout.setSpacing(14)
        return panel(layout)

    def start_over(self) -> None:
        self._table_asked_for = False

    def refresh(self, selected: int) -> None:
        """Show what the scenario has. ``selected`` is the row of the fire under the cursor."""
        scenario = self._document.scenario
        numbers = [getattr(scenario, key) for key in THREE_NUMBERS]
        if numbers != self._numbers and None not in numbers:  # they take the table's place
            self._table_asked_for = False
        self._numbers = numbers
        has_table = self._table_asked_for or bool(scenario.forecast)
        self.hourly.setVisible(has_table)
        self.by_the_hour.setVisible(not has_table)
        self.details.setVisible(has_table or scenario.has_forecast)
        for field in self.fields:
            field.setPlaceholderText("" if scenario.has_forecast else _("optional"))
        self._show_finding()
        self.show_fire(selected)

    def show_fire(self, selected: int) -> None:
        assessment = self._document.assessment
        self.plot.show_forecast(assessment, selected)
        drawn = len(fires_to_draw(assessment, selected))
        sentence = _("The plot has the fastest fires, and the one that you select below.")
        self.note.setText(sentence if 0 < drawn < len(assessment.scenario.attended) else "")

    def _show_finding(self) -> None:
        """Spell out the gravest finding about the three numbers, since a field has only an icon."""
        by_cell = self._document.assessment.by_cell
        found = filter(None, (by_cell.get(("settings", None, key)) for key in THREE_NUMBERS))
        self._finding = finding = max(found, key=lambda finding: finding.blocking, default=None)
        if finding is None:
            self.banner.say("")
            return
        self.fix.setText(finding.fixes[0].label if finding.fixes else "")
        offers = [self.fix] if finding.fixes else []
        self.banner.say(str(finding), "error" if finding.blocking else "warning", *offers)

    def _apply_fix(self) -> None:
        finding = self._finding
        if finding and finding.fixes:
            self._document.edit(self.fix.text(), lambda s: with_quick_fixes(s, [finding], 0))

    def _open_table(self) -> None:
        self.reveal(CellAddress("forecast", 0, "time"))

    def reveal(self, place: CellAddress) -> bool:
        """Put the cursor in a cell of the hourly table, which opens if need be."""
        cell = self.hourly.cell_of(place)
        if cell is None:
            return False
        self._table_asked_for = True
        self.details.show()
        self.hourly.show()
        self.hourly.view.go_to(*cell)
        self.by_the_hour.hide()
        return True

    def _remove(self) -> None:
        self._document.flush_requested.emit()
        self.fields[0].setFocus()
        self._table_asked_for = False
        self._document.edit(_("Remove the forecast"), _without_forecast)
        self.refresh(-1)
