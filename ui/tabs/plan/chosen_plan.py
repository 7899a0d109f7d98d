"""The chosen plan: fire by fire, on the map, in time, and under what-ifs."""

from collections import Counter
from collections.abc import Collection

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLayout, QTabWidget, QWidget

from core.base.i18n import _, listed
from core.checks.shut_in import shut_in
from core.dispatch.alarms import input_cautions, plan_alarms
from core.dispatch.call_signs import signs_of
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.sheet_words import company_text
from core.dispatch.wording import (
    chance_text,
    engines_text,
    lowest_chance_text,
    margin_text,
    wind_margin_text,
)
from ui.controls.widgets import Banner, button, column, label, named, scrolling
from ui.plots.figure_view import MapView, TimelineView
from ui.plots.outrun import outrun_fires
from ui.state.document import Document
from ui.tables.report import Line, ReportView

from .by_hand import ByHand
from .what_if import WhatIf

__all__ = ["ChosenPlan"]

_VIEWS_LINES = 12
"""The least height of the views below the table, in lines of text."""
_FEWEST_ROWS = 7
_ANY_HEIGHT = 2**24 - 1


def _headline(sheet: Sheet) -> str:
    text = _("{engines}, leaving {departure}, last fire out {time}.").format(
        engines=engines_text(sheet.plan.engines),
        departure=sheet.brief_clock(0),
        time=sheet.brief_clock(sheet.plan.last_out_h),
    )
    if not sheet.knows_a_chance:
        return text
    chance = lowest_chance_text(sheet.plan.chance_held, _("{chance} or less"))
    return f"{text} {_('Lowest chance held: {chance}.').format(chance=chance)}"


class ChosenPlan(QWidget):
    fire_picked = Signal(int)

    def __init__(self, document: Document) -> None:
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
        self.convoys = ReportView(_("Convoys"))
        self.views.addTab(self.convoys, _("Convoys"))
        self.changes = ReportView(_("Changes"))
        self.changes.horizontalHeader().hide()
        self.views.addTab(self.changes, _("Changes"))
        self.by_hand = ByHand(document)
        self.views.setTabVisible(self.views.addTab(self.by_hand, _("By hand")), False)
        self.change = button(_("Change by hand"), self.show_by_hand)
        self.change.setMaximumHeight(self.views.tabBar().sizeHint().height() - 4)
        self.views.setCornerWidget(self.change)
        self.alarms = Banner()
        self._layout = column(self.headline, self.alarms, self.table, self.views, grow=self.views)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(self._layout)
        self.setMinimumSize(300, 200)
        self.table.selectionModel().currentRowChanged.connect(self._pick)

    def _pick(self) -> None:
        if self.sheet and self.table.hasFocus() and self.table.currentIndex().isValid():
            self.fire_picked.emit(list(self.sheet.fights)[self.table.currentIndex().row()])

    def select(self, fires: Collection[int]) -> None:
        self.table.clearSelection()
        lines = [
            n for n, fire in enumerate(self.sheet.fights if self.sheet else ()) if fire in fires
        ]
        if lines:
            self.table.selectRow(lines[0])

    def hasHeightForWidth(self) -> bool:
        return False  # it rearranges itself for the height that it gets

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """Share the height between the table of fires and the views.

        On a low screen the fires get the whole height, as the first of the views.
        """
        above = (part.heightForWidth(self.width()) for part in (self.headline, self.alarms))
        room = self.height() - sum(max(0, height) for height in above) - _VIEWS_LINES * self._line
        wanted = self.table.height_for(self.table.lines.rowCount())
        folded = room < min(wanted, self.table.height_for(_FEWEST_ROWS))
        self.table.setMinimumHeight(0 if folded else min(wanted, room))
        self.table.setMaximumHeight(_ANY_HEIGHT if folded else min(wanted, room))
        if folded and self.views.indexOf(self.table) < 0:
            self.views.insertTab(0, self.table, _("By fire"))
            if self.views.currentWidget() not in (self.changes, self.by_hand):
                self.views.setCurrentIndex(0)
        elif not folded and self.views.indexOf(self.table) >= 0:
            self.views.removeTab(0)
            self._layout.insertWidget(2, self.table)
            self.table.show()

    @property
    def _line(self) -> int:
        return self.fontMetrics().height()

    def show_by_hand(self) -> None:
        self.views.setTabVisible(self.views.indexOf(self.by_hand), True)
        self.views.setCurrentWidget(self.by_hand)
        self.by_hand.show_sheet(self.sheet)
        self.by_hand.engines.setFocus()
        self.change.hide()

    def _show_changes(self, sheet: Sheet | None) -> None:
        index, lines = self.views.indexOf(self.changes), []
        if sheet and sheet.under_way:
            lines = shut_in(sheet.scenario, sheet.assessment.roads)
            lines += [change.words(sheet.brief_clock) for change in sheet.changes]
            lines = lines or [_("No order changes. All carry on.")]
        appears = bool(lines) and not self.views.isTabVisible(index)
        self.views.setTabVisible(index, bool(lines))
        self.changes.load_prose([""], [Line([line]) for line in lines])
        if appears:
            self.views.setCurrentIndex(index)

    def _show_convoys(self, sheet: Sheet | None) -> None:
        visits = sheet.visits if sheet and sheet.joins else []
        self.views.setTabVisible(self.views.indexOf(self.convoys), bool(visits))

        def line(index: int) -> Line:
            assert sheet
            visit = visits[index]
            convoy = signs_of(visit.engines)
            origin = visit.origin_name
            leg = sheet.brief_clock(visit.leaves_h), origin, visit.label, company_text(sheet, visit)
            return Line([convoy if visit.stop == 1 else "", *leg])

        headings = [_("Convoy"), _("Leave"), _("From"), _("To"), _("Meets")]
        self.convoys.load(headings, len(visits), line, left=(0, 2, 3, 4))

    def show_sheet(self, sheet: Sheet | None) -> None:
        if sheet is self.sheet and sheet:
            return
        self.sheet = sheet
        self._show_convoys(sheet)
        self._show_changes(sheet)
        if self.change.isHidden():
            self.by_hand.show_sheet(sheet)
        for view in (*self._figures, self.what_if):
            view.show_sheet(sheet)
        headings = [
            _("Fire"),
            _("Engines"),
            _("Arrival"),
            _("Expected out"),
            _("Margin"),
        ]
        if sheet and sheet.knows_a_chance:
            headings.append(_("Chance held"))
        if sheet is None:
            self.headline.setText(_("No plan has been chosen yet."))
            self.alarms.say("")
            self.table.load(headings, 0, lambda _row: Line(()))
            self._arrange()
            return

        fights, outrun = list(sheet.fights.values()), outrun_fires(sheet.plan)

        def line(index: int) -> Line:
            visit, visits = fights[index].first, fights[index].visits
            own = sheet.relay and not sheet.joins
            waves = Counter[str]()
            for arrival in visits:
                waves[sheet.brief_clock(arrival.arrival_h)] += len(arrival.engines)
            cells = [
                f"{visit.convoy_label}: {visit.label}" if own else visit.label,
                "+".join(map(str, waves.values())),
                ", ".join(waves),
                sheet.brief_clock(visit.out_h),
                f"{margin_text(visit.margin)}, {wind_margin_text(visit.wind_margin_ms)}",
                chance_text(visit.chance, "–"),
            ]
            if visit.fire in outrun:
                cells[4] = f"{margin_text(visit.margin)}, {_('OUTRUN')}"
                return Line(cells, (4, "error"))
            if visit.shorthanded:
                cells[4] = _("{margin} once all are there").format(margin=margin_text(visit.margin))
                return Line(cells, (4, "warning"))
            return Line(cells, (4, "warning") if visit.thin else None)

        # Short of room, drop what the headline or the timeline says too.
        left = (0, 2) if sheet.joins else (0,)
        self.table.load(headings, len(fights), line, left, last_resort=2)
        self.headline.setText(_headline(sheet))
        alarms = [*plan_alarms(sheet), *input_cautions(sheet)]
        if names := list(sheet.unattended.values()):
            alarms.insert(0, _("UNATTENDED: {names}.").format(names=listed(names, 5)))
        self.alarms.say(" ".join(alarms), "error" if sheet.lost or outrun else "warning")
        self._arrange()
