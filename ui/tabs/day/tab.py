"""The Day tab: the situation now, the reports that correct it, and the log."""

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QSplitter, QWidget

from core.base.i18n import _
from core.base.times import to_the_minute
from core.day.clock import Clock, is_long_ago
from core.day.situation import Situation
from core.dispatch.forecast_words import outrun_warnings, shorthanded_warnings
from core.dispatch.wording import fire_title, full_time_text
from core.inputs import events
from core.inputs.edits import CellAddress
from core.inputs.events import Identity
from core.inputs.numbering import FireRow
from core.inputs.parsing import clean_text
from core.model.plan import carrying_on
from ui.actions.day_actions import DayActions
from ui.actions.plan_actions import PlanActions
from ui.controls.fields import SettingField
from ui.controls.widgets import Banner, button, captioned, column, label, named, panel, row, tooltip
from ui.dialogs.entry import ask_time
from ui.dialogs.messages import ask
from ui.state import computer
from ui.state.document import Document
from ui.tables.report import Line, ReportView
from ui.tabs.base import Tab

from .log import LogPanel
from .reporter import Reporter

__all__ = ["DayTab"]

_OF_FIRES = "out", "burning", "edge"
_OF_ENGINES = "heard", "arrived", "delayed", "broken", "recall", "back"


def _selected_rows(view: ReportView) -> list[int]:
    return sorted(index.row() for index in view.selectionModel().selectedRows())


def _outrun_text(situation: Situation) -> str:
    """Name the fires that will outrun their engines, if all carry on with the orders in force."""
    problem = situation.assessment.problem
    if problem is None or problem.outlook is None or problem.orders is None:
        return ""
    assessment, plan = situation.assessment, carrying_on(problem)
    early = shorthanded_warnings(assessment, plan, situation.day.time)
    return " ".join([*outrun_warnings(assessment, plan), *early])


class DayTab(Tab):
    help_page = "day"
    run_requested = Signal()
    typing_requested = Signal(object)
    """With the place at which the rest of a report is to be typed."""

    def __init__(
        self, document: Document, outputs: PlanActions, day: DayActions, end: Callable[[], None]
    ) -> None:
        super().__init__()
        self._document, self._keeper, self._end = document, document.keeper, end
        self.situation: Situation | None = None
        self.headline = label(bold=True)
        self.time = named(QLineEdit(placeholderText=_("now")), _("Time of the report"))
        self.time.setFixedWidth(9 * self.fontMetrics().horizontalAdvance("0"))
        self.fires, self.engines = ReportView(_("The fires")), ReportView(_("Engines"))
        self._reporter = Reporter(document, self.time)
        self.log = LogPanel(document, outputs, day)
        self.buttons = self._make_buttons()
        self.clock_note = Banner(self.buttons["computer"])
        self.question = Banner(self.buttons["yes"], self.buttons["no"])
        self.alarm = Banner(self.buttons["again"], self.buttons["end"])
        top = row(
            self.headline,
            self.buttons["clock"],
            captioned(SettingField(document, "shift_h")),
            captioned(self.time),
            grow=self.headline,
        )
        top.setSpacing(10)
        tables = QSplitter(childrenCollapsible=False, handleWidth=10)
        tables.addWidget(self._with(self.fires, *_OF_FIRES, "new", "weather"))
        tables.addWidget(self._with(self.engines, *_OF_ENGINES))
        tables.setSizes([5200, 4800])
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=10)
        halves.addWidget(tables)
        halves.addWidget(self.log)
        halves.setSizes([6400, 3600])
        self.setLayout(column(top, self.clock_note, self.question, self.alarm, halves, grow=halves))
        self.first = self.fires
        for view in (self.fires, self.engines):
            view.setSelectionMode(view.SelectionMode.ExtendedSelection)
            view.selectionModel().selectionChanged.connect(self._enable)
        self.log.noted.connect(self._note)
        document.changed.connect(self._refresh)
        document.ticked.connect(self._refresh)

    def _make_buttons(self) -> dict[str, QPushButton]:
        reporter, report = self._reporter, self._reporter.report
        actions: dict[str, tuple[str, Callable[[], object]]] = {
            "clock": (_("Set the &clock…"), self._set_clock),
            "computer": (_("Use the computer's clock"), self._use_computer_clock),
            "yes": (_("&Yes, it is out"), lambda: report(events.FireOut(self._asked))),
            "no": (_("No, still burning"), lambda: reporter.still_burning(self._asked)),
            "again": (_("Plan again"), self.run_requested.emit),
            "end": (_("End the day…"), self._end),
            "out": (_("&Out"), lambda: report(events.FireOut(self._fires))),
            "burning": (_("&Still burning"), lambda: reporter.still_burning(self._fires)),
            "edge": (_("Edge &left…"), lambda: reporter.edge_left(self._fires)),
            "new": (_("&New fire"), self._new_fire),
            "weather": (_("New &weather"), self._new_weather),
            "heard": (_("Acknowled&ged"), lambda: report(events.Acknowledged(self._crews))),
            "arrived": (_("&Arrived"), lambda: report(events.Arrived(self._crews))),
            "delayed": (_("&Delayed…"), lambda: reporter.delayed(self._crews)),
            "broken": (_("&Broken down"), lambda: report(events.BrokenDown(self._crews))),
            "recall": (_("Ret&urn"), lambda: report(events.Recalled(self._crews))),
            "back": (_("Bac&k"), lambda: reporter.back(self._crews)),
        }
        buttons = {key: button(*action) for key, action in actions.items()}
        for key, hint in (
            ("heard", _("The crew has acknowledged its order.")),
            ("recall", _("Order them to return to their station.")),
            ("back", _("They are back at their station, and ready.")),
        ):
            buttons[key].setToolTip(tooltip(hint))
        return buttons

    def _with(self, table: ReportView, *keys: str) -> QWidget:
        for key in keys:  # on a small screen they give up their padding, so that all stay in sight
            words = self.fontMetrics().horizontalAdvance(self.buttons[key].text().replace("&", ""))
            self.buttons[key].setMinimumWidth(words + 12)
        return panel(column(table, row(*(self.buttons[key] for key in keys), None), grow=table))

    @property
    def _fires(self) -> tuple[Identity, ...]:
        fires = self._document.scenario.fires
        return tuple(fires[row].identity for row in _selected_rows(self.fires))

    @property
    def _crews(self) -> tuple[Identity, ...]:
        engines = self._document.scenario.engines
        return tuple(engines[row].identity for row in _selected_rows(self.engines))

    @property
    def _asked(self) -> tuple[Identity, ...]:
        assert self.situation
        return (self.situation.scenario.fires[self.situation.unconfirmed[0]].identity,)

    def _note(self) -> None:
        text = clean_text(self.log.note.text())
        if text and self._reporter.report(events.Note(text)):
            self.log.note.clear()

    def _new_fire(self) -> None:
        if self._reporter.new_fire():
            row = len(self._document.scenario.fires) - 1
            self.typing_requested.emit(CellAddress("fires", row, "distance_km"))

    def _new_weather(self) -> None:
        row = next(iter(_selected_rows(self.fires) or self._document.scenario.attended), 0)
        if self._reporter.new_weather():
            self.typing_requested.emit(CellAddress("fires", row, "temperature_c"))

    def _set_clock(self) -> None:
        assert self._keeper.day
        if self._keeper.day.record.drill:
            answers = {"set": _("Set the &clock…"), "computer": _("Use the computer's clock")}
            answer = ask(
                self.window(), _("This is an example or a drill, with a clock of its own."), answers
            )
            if answer == "computer":
                self._use_computer_clock()
            if answer != "set":
                return
        text = _("For a drill. The clock runs on from this time.")
        if time := ask_time(self.window(), text, self._keeper.now, self._keeper.day.reached):
            self._keep_time(time, drill=True)

    def _use_computer_clock(self) -> None:
        last, real = self._keeper.now, computer.now()
        question = _("Move this day on from {last} to {time}? Its fires burn for all that time.")
        question = question.format(last=full_time_text(last), time=full_time_text(real))
        answers = {"stay": _("&Stay at its time"), "move": _("&Move it on")}
        if not is_long_ago(last, real) or ask(self.window(), question, answers) == "move":
            self._keep_time(to_the_minute(real), drill=False)

    def _keep_time(self, time: datetime, *, drill: bool) -> None:
        self._keeper.clock = Clock.showing(time, computer.now())
        self._document.edit_day("", lambda day: day.as_drill(drill))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _enable(self) -> None:
        is_open = self.situation is not None and not self.situation.day.end
        for view, keys in ((self.fires, _OF_FIRES), (self.engines, _OF_ENGINES)):
            for key in keys:
                self.buttons[key].setEnabled(is_open and view.selectionModel().hasSelection())
        self.buttons["edge"].setEnabled(is_open and len(_selected_rows(self.fires)) == 1)
        for widget in (*(self.buttons[key] for key in ("new", "weather", "clock")), self.log.note):
            widget.setEnabled(is_open)

    def _say(self, situation: Situation) -> None:
        scenario, (now, remark) = situation.scenario, self._keeper.reading
        sentence = (
            _("{time}. Plan {id} is in force.")
            if scenario.in_force
            else _("{time}. No plan is in force.")
        )
        drill = _("Drill:") + " " if situation.day.record.drill else ""
        self.headline.setText(
            drill + sentence.format(time=full_time_text(now), id=scenario.in_force)
        )
        self.clock_note.say(remark, "note", self.buttons["computer"])
        ended = situation.day.end is not None
        names = [] if ended else [fire_title(scenario, fire) for fire in situation.unconfirmed[:1]]
        question = "".join(_("{name} should be out by now. Is it?").format(name=n) for n in names)
        self.question.say(question, "warning", self.buttons["yes"], self.buttons["no"])
        self.buttons["end"].setText(_("Start the next day…") if ended else _("End the day…"))
        faults = [str(error) for error in situation.assessment.errors if error.place]
        if ended:
            self.headline.setText(
                _("The day was ended at {time}.").format(time=full_time_text(now))
            )
            self.alarm.say(_("The log is closed."), "note", self.buttons["end"])
        elif trapped := situation.no_road_out_text:
            self.alarm.say(trapped, "error")
        elif all(fire.out is True for fire in scenario.fires):
            self.alarm.say(_("All fires are out."), "note", self.buttons["end"])
        else:
            troubles = faults[:1] or [situation.unheld_text, _outrun_text(situation)]
            text = " ".join(filter(None, [situation.rerouted_text, *troubles]))
            self.alarm.say(text, "error", self.buttons["again"])

    def _refresh(self) -> None:
        day = self._keeper.present if self.isVisible() else None
        if day is None:
            return
        self.situation = situation = Situation(day)
        scenario = situation.scenario
        self._say(situation)

        def fire(index: int) -> Line:
            fire_row = FireRow(index)
            asked = fire_row in situation.unconfirmed
            return Line(situation.fire_line(fire_row), (1, "warning") if asked else None)

        def engine(index: int) -> Line:
            return Line(
                situation.engine_line(index), (4, "warning") if situation.tired(index) else None
            )

        self.fires.load(
            situation.fire_headings(), len(scenario.fires), fire, left=(0, 1), last_resort=3
        )
        self.engines.load(
            situation.engine_headings(),
            len(scenario.engines),
            engine,
            left=(0, 1, 2, 3),
            optional=2,
            sampled=100,
        )
        self.log.show_day(day)
        self._enable()
