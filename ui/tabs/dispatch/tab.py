"""The Dispatch tab: the sheet's own fields beside a live preview."""

from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QPlainTextEdit

from core.base.i18n import _, n_
from core.dispatch.departure import departure_doubt
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.pages import PAGES
from core.inputs.columns import SETTING
from core.inputs.scenario import PAPERS
from ui.actions.day_actions import DayActions
from ui.actions.plan_actions import PlanActions
from ui.controls.fields import SettingBox, SettingField, edit_label
from ui.controls.widgets import (
    Banner,
    button,
    captioned,
    column,
    label,
    named,
    panel,
    row,
    scrolling,
    tooltip,
)
from ui.printing.preview import Preview
from ui.state import computer
from ui.state.document import Document
from ui.tabs.base import Tab

from .departure import DepartureField

__all__ = ["DispatchTab"]


class DispatchTab(Tab):
    help_page = "dispatch"
    run_requested = Signal()

    def __init__(self, document: Document, outputs: PlanActions, day: DayActions) -> None:
        super().__init__()
        self._document, self._outputs, self._day = document, outputs, day
        self.departure = DepartureField(document)
        self.notes = named(QPlainTextEdit(tabChangesFocus=True), _("Notes"))
        self.notes.setMinimumHeight(3 * self.fontMetrics().height())
        self.paper = named(QComboBox(), _("Paper"))
        self.paper.addItems(PAPERS)
        self.notes.setObjectName("notes")
        self.paper.setObjectName("paper")
        self.slips = SettingBox(document, "slips")
        form = QFormLayout()
        special = {"departure": self.departure, "notes": self.notes, "paper": self.paper}
        for key in (
            "incident_name",
            "incident_number",
            "departure",
            "notes",
            "prepared_by",
            "approved_by",
            "paper",
        ):
            form.addRow(SETTING[key].heading, special.get(key) or SettingField(document, key))
        form.addRow(self.slips)
        self.pages = named(QComboBox(), _("Pages"))
        self.pages.addItems([_("The radio page"), _("With orders and slips"), _("Everything")])
        self.pages.activated.connect(self._choose_pages)
        self._pages_line = captioned(self.pages)
        self._count = label()
        self.issue = button(_("Issue"), day.issue)
        self.issue.setToolTip(
            tooltip(_("Put these orders in force, and follow the day from here."))
        )
        self._buttons = panel(
            column(
                row(button(_("Print…"), outputs.print_plan), self.issue),
                row(
                    button(_("PDF…"), lambda: outputs.export_plan(".pdf")),
                    button(_("XLSX…"), lambda: outputs.export_plan(".xlsx")),
                    button(_("CSV…"), lambda: outputs.export_plan(".csv")),
                ),
            )
        )
        fields = scrolling(panel(form))
        side = panel(column(fields, self._pages_line, self._count, self._buttons, grow=fields))
        side.setFixedWidth(
            max(form.minimumSize().width() + 24, 27 * self.fontMetrics().height() * 3 // 4)
        )
        self._run = button(_("Run"), self.run_requested.emit)
        self.leave_now = button(_("Leave &now"), self._leave_now)
        self.banner = Banner(self._run, self.leave_now)
        self.preview = Preview()
        paper = column(self.banner, self.preview, grow=self.preview)
        self.setLayout(row(side, paper, grow=paper))
        self.first = self.preview

        self._later = QTimer(self, singleShot=True, interval=120)
        self._later.timeout.connect(self._lay_out)
        self.notes.textChanged.connect(self._store_notes)
        self.paper.activated.connect(self._store_paper)
        document.changed.connect(self._refresh)
        document.ticked.connect(self._refresh)
        self._refresh()

    def _choose_pages(self, index: int) -> None:
        self._outputs.pages = PAGES[index]
        self._lay_out()

    def _store_notes(self) -> None:
        notes = self.notes.toPlainText()
        self._document.edit(
            edit_label(SETTING["notes"]), lambda s: replace(s, notes=notes), merges=True
        )

    def _leave_now(self) -> None:
        self._document.leave_now(_("Leave now"))

    def _store_paper(self) -> None:
        paper = self.paper.currentText()
        self._document.edit(edit_label(SETTING["paper"]), lambda s: replace(s, paper=paper))

    def _refresh(self) -> None:
        scenario, sheet = self._document.scenario, self._document.sheet()
        if self.notes.toPlainText() != scenario.notes:
            self.notes.blockSignals(True)
            self.notes.setPlainText(scenario.notes)
            self.notes.blockSignals(False)
        self.paper.setCurrentText(scenario.paper)
        self.pages.setCurrentIndex(PAGES.index(self._outputs.pages))
        self._pages_line.setVisible(isinstance(sheet, Sheet) and bool(sheet.scenario.in_force))
        is_printed = bool(self._day.printed_plan_id)
        self._buttons.setEnabled(isinstance(sheet, Sheet) or is_printed)
        self.issue.setEnabled(not self._document.shows_plan_in_force or is_printed)
        if self._document.shows_plan_in_force:
            self.banner.say(_("This is the plan in force, as it was issued."), "note", self._run)
        elif isinstance(sheet, Sheet) and scenario.log:
            doubt = (
                ""
                if self._document.plan_is_new
                else departure_doubt(sheet.departure, self._document.keeper.now)
            )
            self.banner.say(doubt, "warning", self._run)
        elif isinstance(sheet, Sheet):
            self.banner.say(
                departure_doubt(sheet.departure, computer.now()), "warning", self.leave_now
            )
        else:
            self.banner.say(str(sheet), "warning", self._run)
        if self.isVisible():
            self._later.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._lay_out()

    def _lay_out(self) -> None:
        sheet = self._document.sheet()
        self.preview.show_sheet(
            self._outputs.as_printed(sheet) if isinstance(sheet, Sheet) else None
        )
        pages = len(self.preview.pages)
        count = n_("{plan}: {count} page", "{plan}: {count} pages", pages)
        self._count.setText(
            count.format(plan=sheet.title, count=pages) if isinstance(sheet, Sheet) else ""
        )
