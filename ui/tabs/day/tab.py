"""The Day tab: the situation now, the reports that correct it, and the log."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QSplitter, QWidget

from core.base.i18n import N_, _
from core.checks.reported import read_time
from core.day import reports
from core.day.situation import Situation, situation_at
from core.dispatch.wording import fire_title, stamp
from core.inputs.columns import FIRE, FLEET
from core.inputs.edits import Place
from ui.actions.plan_actions import PlanActions
from ui.controls.fields import SettingField
from ui.controls.widgets import Banner, button, captioned, column, label, named, panel, row
from ui.dialogs.entry import ask_number, ask_time
from ui.state.document import Document
from ui.tables.report import Line, ReportView
from ui.tabs.base import Tab

from .log import LogPanel

__all__ = ["DayTab"]

_DELAY = replace(FLEET["ready_min"], label=N_("Delay"), low=1, hint="")
_EDGE = replace(FIRE["edge_m"], low=1)


class DayTab(Tab):
    help_page = "day"
    run_requested = Signal()
    typing_requested = Signal(object)
    """With the place at which the rest of a report is to be typed."""

    def __init__(self, document: Document, outputs: PlanActions) -> None:
        super().__init__()
        self._document = document
        self.situation: Situation | None = None
        self.headline = label(bold=True)
        self.time = named(QLineEdit(placeholderText=_("now")), _("Time of the report"))
        self.time.setFixedWidth(9 * self.fontMetrics().horizontalAdvance("0"))
        self.fires, self.engines = ReportView(_("The fires")), ReportView(_("Engines"))
        self.log = LogPanel(document, outputs)
        self.buttons = self._make_buttons()
        self.clock_note = Banner(self.buttons["computer"])
        self.question = Banner(self.buttons["yes"], self.buttons["no"])
        self.alarm = Banner(self.buttons["again"])
        top = row(
            self.headline,
            self.buttons["clock"],
            captioned(SettingField(document, "shift_h")),
            captioned(self.time),
            grow=self.headline,
        )
        top.setSpacing(10)
        tables = QSplitter(childrenCollapsible=False, handleWidth=10)
        tables.addWidget(self._with(self.fires, "out", "burning", "edge", "new", "weather"))
        tables.addWidget(self._with(self.engines, "arrived", "delayed", "broken", "back"))
        tables.setSizes([5400, 4600])
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=10)
        halves.addWidget(tables)
        halves.addWidget(self.log)
        halves.setSizes([7000, 3000])
        self.setLayout(column(top, self.clock_note, self.question, self.alarm, halves, grow=halves))
        self.first = self.fires
        for view in (self.fires, self.engines):
            view.setSelectionMode(view.SelectionMode.ExtendedSelection)
            view.selectionModel().selectionChanged.connect(self._enable)
        document.changed.connect(self._refresh)
        document.ticked.connect(self._refresh)

    def _make_buttons(self) -> dict[str, QPushButton]:
        def report(make: Callable[[], reports.Report]) -> Callable[[], bool]:
            return lambda: self._report(make())

        actions: dict[str, tuple[str, Callable[[], object]]] = {
            "clock": (_("Set the &clock…"), self._set_clock),
            "computer": (_("Use the computer's clock"), lambda: self._document.set_clock(None)),
            "yes": (_("&Yes, it is out"), report(lambda: reports.fire_out(self._asked))),
            "no": (_("No, still burning"), report(lambda: reports.still_burning(self._asked))),
            "again": (_("Plan again"), self.run_requested.emit),
            "out": (_("&Out"), report(lambda: self._of_fires(reports.fire_out))),
            "burning": (_("&Still burning"), report(lambda: self._of_fires(reports.still_burning))),
            "edge": (_("Edge &left…"), self._edge),
            "new": (_("&New fire"), self.new_fire),
            "weather": (_("New &weather"), self._new_weather),
            "arrived": (_("&Arrived"), report(lambda: reports.arrived(self._crews))),
            "delayed": (_("&Delayed…"), self._delay),
            "broken": (_("&Broken down"), report(lambda: reports.broken_down(self._crews))),
            "back": (_("Bac&k"), report(lambda: reports.back(self._crews))),
        }
        return {key: button(*action) for key, action in actions.items()}

    def _with(self, table: ReportView, *keys: str) -> QWidget:
        return panel(column(table, row(*(self.buttons[key] for key in keys), None), grow=table))

    @property
    def _fire(self) -> int:
        return self.fires.selectionModel().selectedRows()[0].row()

    def _of_fires(self, make: Callable[[int], reports.Report]) -> reports.Report:
        rows = sorted(index.row() for index in self.fires.selectionModel().selectedRows())
        return reports.together([make(row) for row in rows])

    @property
    def _asked(self) -> int:
        assert self.situation
        return self.situation.unconfirmed[0]

    @property
    def _crews(self) -> list[int]:
        return [index.row() for index in self.engines.selectionModel().selectedRows()]

    def _typed_time(self) -> datetime | None:
        text, now = self.time.text().strip(), self._document.now
        if (time := read_time(text, now) if text else now) is None:
            sentence = _("“{text}” is not a time such as 12:40.")
            self._document.refused.emit(sentence.format(text=text))
        return time

    def _report(self, report: reports.Report, time: datetime | None = None) -> bool:
        before = self._document.scenario
        if time := time or self._typed_time():
            self._document.report(_("Report"), report, time)
        if taken := self._document.scenario is not before:
            self.time.clear()
        return taken

    def new_fire(self) -> None:
        """It may have been reported before the last entry, and has then burned since."""
        scenario = self._document.scenario
        if since := self._typed_time():
            time = max(since, reports.last_logged(scenario))
            if self._report(reports.new_fire(since), time):
                self.typing_requested.emit(Place("fires", len(scenario.fires), "distance_km"))

    def _new_weather(self) -> None:
        selected = self.fires.selectionModel().selectedRows()
        fire = selected[0].row() if selected else next(iter(self._document.scenario.attended), 0)
        if time := self._typed_time():
            self._document.date_edits(time if self.time.text().strip() else None)
            self.time.clear()
            self.typing_requested.emit(Place("fires", fire, "temperature_c"))

    def _edge(self) -> None:
        text = _("How much edge is still burning at {name}?")
        name = fire_title(self._document.scenario, self._fire)
        if metres := ask_number(self.window(), text.format(name=name), _EDGE):
            self._report(reports.edge_left(self._fire, metres))

    def _delay(self) -> None:
        if minutes := ask_number(self.window(), _("By how much are they delayed?"), _DELAY):
            self._report(reports.delayed(self._crews, minutes))

    def _set_clock(self) -> None:
        document, text = self._document, _("For a drill. The clock runs on from this time.")
        if time := ask_time(
            self.window(), text, document.now, reports.last_logged(document.scenario)
        ):
            document.set_clock(time)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _enable(self) -> None:
        for view, keys in (
            (self.fires, ("out", "burning", "edge")),
            (self.engines, ("arrived", "delayed", "broken", "back")),
        ):
            for key in keys:
                self.buttons[key].setEnabled(view.selectionModel().hasSelection())
        self.buttons["edge"].setEnabled(len(self.fires.selectionModel().selectedRows()) == 1)

    def _refresh(self) -> None:
        scenario = self._document.scenario
        if not scenario.log or not self.isVisible():
            return
        now, remark = self._document.clock.read(scenario)
        self.situation = situation = situation_at(scenario, now)
        sentence = _("{time}. Plan {id} is in force.")
        self.headline.setText(sentence.format(time=stamp(now), id=scenario.in_force))
        self.clock_note.say(remark, "note", self.buttons["computer"])
        names = [fire_title(scenario, fire) for fire in situation.unconfirmed[:1]]
        question = "".join(_("{name} should be out by now. Is it?").format(name=n) for n in names)
        self.question.say(question, "warning", self.buttons["yes"], self.buttons["no"])
        if all(fire.out is True for fire in scenario.fires):
            self.alarm.say(_("All fires are out."))
        else:
            self.alarm.say(
                situation.trouble or situation.unheld_text, "error", self.buttons["again"]
            )

        def fire(index: int) -> Line:
            asked = index in situation.unconfirmed
            return Line(situation.fire_line(index), (1, "warning") if asked else None)

        def engine(index: int) -> Line:
            return Line(
                situation.engine_line(index), (3, "warning") if situation.tired(index) else None
            )

        self.fires.load(
            situation.fire_headings(), len(scenario.fires), fire, left=(0, 1), last_resort=3
        )
        self.engines.load(
            situation.engine_headings(),
            len(scenario.engines),
            engine,
            left=(0, 1, 2),
            optional=2,
        )
        self.log.refresh()
        self._enable()
