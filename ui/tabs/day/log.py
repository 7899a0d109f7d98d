"""The day's log, with what prints and exports it."""

from PySide6.QtWidgets import QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.base.times import moment
from core.day.issuing import issued_sheet
from core.inputs.scenario import LogEntry
from ui.actions.plan_actions import PlanActions
from ui.controls.widgets import button, column, row
from ui.state.document import Document
from ui.tables.report import ReportView

__all__ = ["LogPanel"]


class LogPanel(QWidget):
    def __init__(self, document: Document, outputs: PlanActions) -> None:
        super().__init__()
        self._document, self._outputs = document, outputs
        self._entries: tuple[LogEntry, ...] = ()
        self.table = ReportView(_("Log"))
        self.reprint = button(_("Reprint this plan…"), self._reprint)
        self.printing = button(_("Print the log…"), outputs.print_log)
        export = button(_("Export the log…"), lambda: outputs.export_log(".xlsx"))
        layout = row(self.table, column(self.reprint, self.printing, export, None), grow=self.table)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.table.selectionModel().selectionChanged.connect(self._offer)

    def refresh(self) -> None:
        """The latest entry comes first."""
        if (entries := self._document.scenario.log[::-1]) != self._entries:
            self._entries, first = entries, moment(entries[-1].time)
            rows = []
            for entry in entries:
                then = moment(entry.time)
                assert then
                assert first
                rows.append(
                    [
                        f"{then:%H:%M}" if then.date() == first.date() else f"{then:%m-%d %H:%M}",
                        entry.text,
                    ]
                )
            self.table.load_prose([_("Time"), _("Entry")], rows)
            self.table.scrollToTop()
        self._offer()

    @property
    def _selected(self) -> LogEntry | None:
        rows = self.table.selectionModel().selectedRows()
        return self._entries[rows[0].row()] if rows else None

    def _offer(self) -> None:
        self.reprint.setEnabled(bool(self._selected and self._selected.issued))

    def _reprint(self) -> None:
        if entry := self._selected:
            try:
                sheet = issued_sheet(self._document.scenario, entry)
            except InputError as error:
                self._document.refused.emit(str(error))
            else:
                self._outputs.print(sheet)
