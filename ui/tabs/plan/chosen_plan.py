"""The chosen plan: fire by fire, on the map, in time, and under what-ifs."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from core.base.i18n import _
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.wording import duration_text, margin_text, proof_text, wind_margin_text
from ui.controls.widgets import column, label, named, scrolling
from ui.plots.figure_view import MapView, TimelineView
from ui.tables.report import Line, ReportView

from .what_if import WhatIf

__all__ = ["ChosenPlan"]


class ChosenPlan(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sheet: Sheet | None = None
        self.headline = label(bold=True)
        self.table = ReportView(_("The chosen plan"))
        self._figures = TimelineView(_("Timeline")), MapView(_("Map"))
        self.what_if = WhatIf()
        self.views = QTabWidget()
        named(self.views.tabBar(), _("Views of the plan"))
        self.views.addTab(scrolling(self._figures[0]), _("Timeline"))
        self.views.addTab(self._figures[1], _("Map"))
        self.views.addTab(self.what_if, _("What if"))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.table)
        splitter.addWidget(self.views)
        splitter.setSizes([2150, 2850])
        layout = column(self.headline, splitter, grow=splitter)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def show_sheet(self, sheet: Sheet | None) -> None:
        if sheet is self.sheet and sheet:
            return
        self.sheet = sheet
        for view in (*self._figures, self.what_if):
            view.show_sheet(sheet)
        headings = [_("Fire"), _("Engines"), _("Arrival"), _("To put out"), _("Margin")]
        if sheet is None:
            self.headline.setText(_("No plan has been chosen yet."))
            self.table.load(headings, 0, lambda _row: Line(()))
            return

        def line(index: int) -> Line:
            visit = sheet.visits[index]
            cells = [
                f"{visit.convoy_label}: {visit.label}" if sheet.relay else visit.label,
                str(len(visit.engines)),
                sheet.clock(visit.arrival_h),
                duration_text(visit.extinguishing_h),
                f"{margin_text(visit.margin)}, {wind_margin_text(visit.wind_margin_ms)}",
            ]
            return Line(cells, (4, "warning") if visit.thin else None)

        self.table.load(headings, len(sheet.visits), line)
        plan = sheet.plan
        sentence = _("{engines} engines, last fire out {time}, {proof}.")
        parts = [
            sentence.format(
                engines=plan.engines,
                time=sheet.clock(plan.last_out_h),
                proof=proof_text(plan.optimal),
            )
        ]
        if thin := sum(visit.thin for visit in sheet.visits):
            parts.append(_("Thin margins: {count}.").format(count=thin))
        if sheet.unattended:
            parts.append(_("UNATTENDED fires: {count}.").format(count=len(sheet.unattended)))
        self.headline.setText(" ".join(parts))
