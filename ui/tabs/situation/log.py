"""The day's log, with a line for notes and what amends an entry."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QWidget

from core.base.i18n import _
from core.day.amending import corrected, restored
from core.day.day import Day
from core.day.log import Entry, paper_number
from core.inputs import events
from ui.actions.day_actions import DayActions
from ui.actions.plan_actions import PlanActions
from ui.controls.widgets import button, column, named, panel, row
from ui.dialogs.entry import ask_correction
from ui.state.document import Document
from ui.tables.report import Line, ReportView

__all__ = ["LogPanel"]

_FIXED = events.Printed | events.Withdrawn | events.DayEnded | events.ChangedElsewhere
"""The program makes these entries at the time, so there is nothing in them to correct."""


class LogPanel(QWidget):
    noted = Signal()

    def __init__(self, document: Document, outputs: PlanActions, day: DayActions) -> None:
        super().__init__()
        self._document, self._outputs, self._day = document, outputs, day
        self._entries: list[Entry] = []
        self._shown: object = None
        self.table = ReportView(_("Log"))
        self.note = named(QLineEdit(placeholderText=_("A note for the log")), _("Note"))
        self.strike = button(_("S&trike out"), self._strike)
        self.correct = button(_("Co&rrect…"), self._correct)
        self.reprint = button(_("Reprint…"), self._reprint)
        self.issue = button(_("Issue it"), self._issue)
        self.table.horizontalHeader().hide()
        self.table.setMinimumHeight(2 * self.table.verticalHeader().defaultSectionSize())
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        amending = row(self.strike, self.correct, self.reprint, self.issue)
        side = panel(column(self.note, amending, None))
        side.setFixedWidth(
            max(self._widest_buttons(), 30 * self.fontMetrics().horizontalAdvance("0"))
        )
        layout = row(self.table, side, grow=self.table)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.table.selectionModel().selectionChanged.connect(self._offer)
        self.note.returnPressed.connect(self.noted)

    def _widest_buttons(self) -> int:
        """Measure the most buttons that an entry has, so that the log keeps its width."""
        others = max(one.sizeHint().width() for one in (self.correct, self.issue))
        return self.strike.sizeHint().width() + self.reprint.sizeHint().width() + others + 16

    def show_day(self, day: Day) -> None:
        """Show the entries, with what happened last first."""
        if self._shown is not day.replay:
            same_entries = len(day.record.events) == len(self._entries)
            selected = self._selected if same_entries else None  # else show the latest
            earlier = sorted(self._entries, key=lambda entry: entry.event.number)
            self._entries = sorted(day.entries(earlier), key=lambda entry: entry.time)[::-1]
            self._shown = day.replay
            headings = [_("No."), _("Time"), _("Entry")]
            self.table.load_prose(headings, [self._line(entry) for entry in self._entries])
            self._select(selected.event.number if selected else None)
        self._offer()

    def _line(self, entry: Entry) -> Line:
        today = entry.time.date() == self._entries[0].time.date()
        time = f"{entry.time:%H:%M}" if today else f"{entry.time:%m-%d %H:%M}"
        cells = [str(entry.event.number), time, entry.text]
        return Line(cells, (2, "warning") if entry.doubtful else None, struck=entry.event.struck)

    def _select(self, number: int | None) -> None:
        rows = [row for row, entry in enumerate(self._entries) if entry.event.number == number]
        self.table.clearSelection()
        if rows:
            self.table.selectRow(rows[0])
        elif self._entries:  # a late entry stands among the earlier ones
            numbers = [entry.event.number for entry in self._entries]
            self.table.scrollToTop()
            self.table.scrollTo(self.table.lines.index(numbers.index(max(numbers)), 0))

    @property
    def _selected(self) -> Entry | None:
        rows = self.table.selectionModel().selectedRows()
        return self._entries[rows[0].row()] if rows and rows[0].row() < len(self._entries) else None

    def _offer(self) -> None:
        event = self._selected.event if self._selected else None
        what = event.what if event else None
        inherited = isinstance(what, events.Note) and what.inherited
        self.strike.setText(_("Res&tore") if event and event.struck else _("S&trike out"))
        self.strike.setEnabled(event is not None and not inherited)
        standing = event is not None and not event.struck and not inherited
        self.correct.setEnabled(standing and not isinstance(what, _FIXED))
        self.reprint.setVisible(event is not None and paper_number(event) is not None)
        self.issue.setVisible(isinstance(what, events.Printed))
        self.correct.setVisible(not isinstance(what, events.Printed))

    def _strike(self) -> None:
        entry, now = self._selected, self._document.keeper.now
        if entry and entry.event.struck:
            self._document.edit_day(
                _("Restore"), lambda day: restored(day, entry.event.number, now)
            )
        elif entry:
            self._day.strike(entry.event)

    def _correct(self) -> None:
        entry, keeper = self._selected, self._document.keeper
        if not entry or not keeper.day:
            return
        if new := ask_correction(self.window(), entry, keeper.day, keeper.now):
            number = entry.event.number
            self._document.edit_day(
                _("Correct"), lambda day: corrected(day, number, *new, keeper.now)
            )

    def _reprint(self) -> None:
        if self._selected and (sheet := self._day.sheet_of(self._selected.event)):
            self._outputs.print(sheet)

    def _issue(self) -> None:
        if self._selected and (sheet := self._day.sheet_of(self._selected.event)):
            self._day.issue_sheet(sheet)
