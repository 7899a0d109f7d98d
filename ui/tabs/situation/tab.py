"""The Situation tab, on which a whole day can be worked."""

from dataclasses import replace
from datetime import timedelta

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QLineEdit, QSplitter, QStackedWidget

from core.base.i18n import _
from core.day.alerts import Alert, Trouble, alerts_of
from core.day.fire_states import standings
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import Sheet
from core.inputs import events
from core.inputs.columns import SETTING
from core.inputs.edits import CellAddress
from core.inputs.numbering import MAIN_STATION
from core.inputs.parsing import clean_text
from ui.actions.clock_actions import ClockActions
from ui.actions.day_actions import DayActions
from ui.actions.plan_actions import PlanActions
from ui.actions.scenario_actions import ScenarioActions
from ui.controls.fields import edit_label
from ui.controls.widgets import button, captioned, column, label, named, row, tooltip
from ui.dialogs.messages import tell
from ui.state import computer
from ui.state.advice import Advice, Verdict
from ui.state.adviser import Adviser
from ui.state.document import Document
from ui.state.selection import Selection
from ui.tabs.base import Tab
from ui.tabs.district import district_warning

from .advice_bar import AdviceBar
from .alert_line import AlertLine
from .cards import CardList
from .headline import headline_of
from .lists import engine_cards, fire_cards
from .log import LogPanel
from .map_panel import MapPanel, has_a_map
from .map_tools import MapTools
from .remedies import Remedies
from .report_bar import ReportBar
from .reporter import Reporter

__all__ = ["SituationTab"]

_NEWS_COMES_FIRST = timedelta(minutes=1)


class SituationTab(Tab):
    help_page = "day"
    run_requested = Signal()
    issue_requested = Signal()
    typing_requested = Signal(object)
    """With the place at which something is to be typed."""

    def __init__(
        self,
        document: Document,
        selection: Selection,
        adviser: Adviser,
        files: ScenarioActions,
        outputs: PlanActions,
        day: DayActions,
    ) -> None:
        super().__init__()
        self._document, self._selection, self._adviser, self._day = (
            document,
            selection,
            adviser,
            day,
        )
        self.situation: Situation | None = None
        self._news, self._news_time = "", computer.now()
        self._chosen: tuple[Sheet, Advice] | None = None
        self.headline = label(bold=True)
        self.time = named(QLineEdit(placeholderText=_("now")), _("Time of the report"))
        self.reporter = reporter = Reporter(document, selection, files.district, self.time)
        self.fires, self.engines = CardList(_("The fires")), CardList(_("Engines"))
        self.map_panel = MapPanel(document, selection)
        self.map = self.map_panel.map
        self.tools = MapTools(document, reporter, self.map)
        self.reports = ReportBar(selection, reporter)
        self.advice = AdviceBar()
        self.log = LogPanel(document, outputs, day)
        remedies = Remedies(
            reporter=reporter,
            tools=self.tools,
            reveal=self.typing_requested.emit,
            show_advice=self.advice.show_details,
            issue_printed=day.issue_printed,
            follow_the_computer=lambda: ClockActions(self.window(), document).follow_the_computer(),
            end_the_day=files.end_the_day,
            dismiss_news=lambda: self._tell(""),
        )
        self.alerts = AlertLine(remedies.for_alert)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._lay_out()
        self._connect()
        self.first = self.fires

    def _header(self) -> QBoxLayout:
        self.new_fire = button(_("&New fire…"), self.reporter.new_fire)
        self.new_weather = button(_("New &weather…"), self.reporter.new_weather)
        self.road = button(_("&Close a road"), self.tools.take_up_road)
        self.road.setToolTip(tooltip(_("Close or reopen a road")))
        self.time.setFixedWidth(7 * self.fontMetrics().horizontalAdvance("0"))
        self.time.setToolTip(tooltip(_("If the next report is late, first type when it happened.")))
        self._time_field = captioned(self.time)
        parts = self.headline, self.new_fire, self.new_weather, self.road, self._time_field
        return row(*parts, grow=self.headline)

    def _lay_out(self) -> None:
        views = QSplitter(childrenCollapsible=False, handleWidth=6)
        for part, share in ((self.fires, 27), (self.map_panel, 46), (self.engines, 27)):
            views.addWidget(part)
            views.setStretchFactor(views.count() - 1, share)
        views.setSizes([2700, 4600, 2700])
        self._bars = QStackedWidget()
        self._bars.addWidget(self.reports)
        self._bars.addWidget(self.tools)
        self._bars.setFixedHeight(self._bars.sizeHint().height())
        layout = column(self._header(), self.alerts, views, self._bars, self.advice, self.log)
        layout.setStretchFactor(views, 7)
        layout.setStretchFactor(self.log, 2)
        layout.setSpacing(4)
        layout.setContentsMargins(6, 6, 6, 2)
        self.setLayout(layout)

    def _connect(self) -> None:
        document, selection = self._document, self._selection
        self.fires.chosen.connect(selection.choose_fires)
        self.engines.chosen.connect(selection.choose_engines)
        self.fires.doubleClicked.connect(self.reports.buttons["details"].click)
        for cards in (self.fires, self.engines):
            cards.customContextMenuRequested.connect(self._offer_reports)
        selection.changed.connect(self._follow_selection)
        self.tools.switched.connect(self._show_tool)
        self.reporter.noted.connect(self._tell)
        self.alerts.turned_to.connect(self._select_subject)
        self.log.noted.connect(self._note)
        self.advice.issue_requested.connect(self.issue_requested)
        self.advice.others_requested.connect(self.run_requested)
        self.advice.move_on_requested.connect(self._let_engines_move_on)
        self.advice.drop_requested.connect(self._drop_the_chosen_plan)
        self.advice.swapped.connect(self._draw_advice)
        self._adviser.changed.connect(self._show_advice)
        self._soon.timeout.connect(self.refresh)
        document.changed.connect(self._take_change)
        document.ticked.connect(self._soon.start)

    def showEvent(self, event: QShowEvent) -> None:
        self._soon.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._adviser.rest()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self.tools.is_in_hand:
            self.tools.put_down()
        else:
            self._selection.clear()

    def _take_change(self) -> None:
        """Show a change in a turn of its own, so that the window never stands still for long."""
        self._news = ""
        self._soon.start()

    def _present(self) -> Situation:
        document = self._document
        if day := document.keeper.present:
            return Situation(day)
        return Situation.before_the_day(document.scenario, document.leaving)

    def refresh(self) -> None:
        self._soon.stop()
        if not self.isVisible():
            return
        if self._document.is_waiting:
            QTimer.singleShot(50, self, self._soon.start)
            return
        self.situation = situation = self._present()
        now = self._document.keeper.now if situation.has_begun else computer.now()
        self.headline.setText(headline_of(situation, now))
        fires = standings(situation)
        self.fires.load(fire_cards(situation, fires))
        self.engines.load(engine_cards(situation))
        self.map_panel.show_situation(situation, fires)
        self._show_alerts()
        self._show_selection(reveal=False)
        self._offer_what_can_be_done(situation)
        if situation.has_begun:
            self.log.show_day(situation.day)
        self._adviser.follow(situation)
        self._show_advice()
        self._draw_advice()

    def _offer_what_can_be_done(self, situation: Situation) -> None:
        for part in (self.new_fire, self.new_weather, self.road, self.time, self.log.note):
            part.setEnabled(not situation.day.end)
        self.road.setVisible(self._document.district is not None)
        self._time_field.setVisible(situation.has_begun)
        self.log.setVisible(situation.has_begun)

    def _show_tool(self) -> None:
        self._bars.setCurrentWidget(self.tools if self.tools.is_in_hand else self.reports)

    def _follow_selection(self) -> None:
        if self._soon.isActive():
            self.refresh()
        if self.isVisible():
            self._show_selection(reveal=True)

    def _show_selection(self, *, reveal: bool) -> None:
        self.fires.show_selection(self._selection.fires, reveal=reveal)
        self.engines.show_selection(self._selection.engines, reveal=reveal)
        self.map_panel.show_selection(reveal=reveal)
        if self.situation:
            self.reports.show_situation(self.situation)

    def _select_subject(self, alert: Alert) -> None:
        if alert.engines:
            self._selection.choose_engines(alert.engines)
        elif alert.fires:
            self._selection.choose_fires(alert.fires)

    def _offer_reports(self, point: QPoint) -> None:
        cards = self.sender()
        if isinstance(cards, CardList) and cards.selectedIndexes():
            self.reports.pop_up(cards, cards.viewport().mapToGlobal(point))

    def _note(self) -> None:
        text = clean_text(self.log.note.text())
        if text and self.reporter.report(events.Note(text)):
            self.log.note.clear()

    def _tell(self, news: str) -> None:
        self._news, self._news_time = news, computer.now()
        self.refresh()

    def _show_alerts(self) -> None:
        assert self.situation
        document, printed = self._document, self._day.printed_plan_id
        is_unplaced = has_a_map(document.scenario) and not document.scenario.position(MAIN_STATION)
        not_issued = _("Plan {id} was printed, and is not issued. Are the crews getting it?")
        is_fresh = computer.now() - self._news_time < _NEWS_COMES_FIRST
        others = {
            Trouble.NEWS if is_fresh else Trouble.OLD_NEWS: self._news,
            Trouble.NO_STATION: _("Your station has no position.") if is_unplaced else "",
            Trouble.NOT_ISSUED: printed and not_issued.format(id=printed),
            Trouble.CLOCK: document.keeper.reading.remark,
            Trouble.DISTRICT: district_warning(document),
        }
        district = CellAddress("settings", None, "vehicle_tonnes")
        own = [Alert(trouble, text, cell=district) for trouble, text in others.items() if text]
        self.alerts.show_alerts(alerts_of(self.situation) + own)

    def _chosen_advice(self) -> Advice | None:
        """Give the plan that the officer has chosen, if it changes any orders."""
        sheet = self._document.sheet() if self._document.scenario.decision else None
        if not isinstance(sheet, Sheet) or not sheet.changes:
            return None
        if self._chosen is None or self._chosen[0] is not sheet:
            self._chosen = sheet, Advice.of_sheet(sheet, Verdict.CHOSEN)
        return self._chosen[1]

    def _show_advice(self) -> None:
        if self.isVisible():
            self.advice.offer(self._chosen_advice() or self._adviser.advice)

    def _draw_advice(self) -> None:
        self.map_panel.show_advised(self.advice.advice.changes)

    def _let_engines_move_on(self) -> None:
        label = edit_label(SETTING["regroup"])
        self._document.edit(label, lambda s: replace(s, regroup=True, relay=False))

    def _drop_the_chosen_plan(self) -> None:
        self._document.edit(_("Choose a plan"), lambda s: replace(s, decision=None))

    @property
    def advises_orders(self) -> bool:
        return self.advice.advice.verdict is Verdict.ORDERS and self.advice.issue.isEnabled()

    def take_advice(self) -> bool:
        """Make the advice on show the chosen plan, if it has orders. False if none is to go out."""
        if self._soon.isActive():
            self.refresh()
        advice = self.advice.advice
        if advice.verdict is Verdict.PLANNING or (
            advice.calls and not self.advice.issue.isEnabled()
        ):
            tell(self.window(), _("The advice is still being worked out. Read it first."))
            return False
        if advice.verdict is not Verdict.ORDERS or self._day.adopt(advice):
            return True
        self._adviser.forget()
        self.refresh()
        tell(
            self.window(),
            _("Things have moved on, and that advice no longer fits. Read the new advice."),
        )
        return False
