"""The open scenario, with its undo history and its place on disk."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from core.base.errors import InputError
from core.base.i18n import _
from core.base.times import next_minute, zoned
from core.checks.assessment import Assessment, assess
from core.day.amending import calls_to_take_back, contradictions, stepped
from core.day.day import Day
from core.day.issuing import plan_in_force, sheet_of
from core.dispatch.departure import leaving_now
from core.dispatch.dispatch_sheet import Sheet, dispatch_sheet
from core.dispatch.refreshing import refresh_routes
from core.district.district import District
from core.formats import scenario_file
from core.formats.disk import read_bytes, write_bytes
from core.inputs.edits import first_difference
from core.inputs.forecast import with_forecast_dated
from core.inputs.scenario import Decision, Scenario

from . import computer
from .day_keeper import DayKeeper, letting_engines_move_on
from .districts import Districts
from .history import Edit

__all__ = ["Document", "digest"]


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Document(QObject):
    changed = Signal()
    previewed = Signal()
    """``live`` has changed: the user is typing, or has given that up."""
    replaced = Signal()
    """Another scenario takes this one's place. ``changed`` and then ``opened`` follow."""
    opened = Signal()
    stored = Signal()
    """The path, or whether there are unsaved changes, may have changed."""
    flush_requested = Signal()
    """Editors are to commit what is being typed."""
    ticked = Signal()
    """The minute has turned, and a plan that follows the clock has new times."""
    stepped = Signal(str, object)
    """After an undo or redo: what to say, and a place that it changed or None."""
    logged = Signal()
    """The day's record has changed."""
    refused = Signal(str)
    remarked = Signal(str)
    """A report was entered, but did not come to what the officer would expect."""
    table_pasted = Signal(str, str)
    """A block with headings, for the importer to match, and the kind that it is expected to be."""

    def __init__(self, parent: QObject, home: Path) -> None:
        super().__init__(parent)
        self.districts = Districts(home)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(500)
        self.undo_stack.cleanChanged.connect(self.stored)
        self.path: Path | None = None
        self.disk_digest = ""
        self.assessment: Assessment = assess(Scenario())
        self.live = self.assessment
        """The assessment with the entry that is still being typed, if there is one."""
        self._sheet: Sheet | InputError | None = None
        self._issued: tuple[object, Sheet] | None = None
        self._settled: set[Decision | None] = {None}
        self.keeper = DayKeeper()
        self.is_waiting = False
        """Whether an edit waits for its routes. Timers still run then, and must make no other."""
        self._minute = self.leaving
        self._timer = QTimer(self, interval=1000)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    @property
    def scenario(self) -> Scenario:
        return self.assessment.scenario

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def plan_is_new(self) -> bool:
        """Whether the plan was chosen in this window, and is not yet printed or exported."""
        return self.scenario.decision not in self._settled

    @property
    def follows_clock(self) -> bool:
        """Whether the plan's departure moves on with the clock.

        It does not if its figures count up to a time: it is then timed again when it goes out.
        """
        return self.plan_is_new and not self.scenario.departure and not self.assessment.time

    @property
    def leaving(self) -> datetime:
        """When a plan would leave that is made now, before any is issued."""
        return zoned(next_minute(computer.now()), self.scenario.clock_change)

    @property
    def district(self) -> District | None:
        return self.districts.find(self.scenario.district, self.path)

    def _with_routes(self, scenario: Scenario) -> Scenario:
        district = self.districts.find(scenario.district, self.path) if scenario.district else None
        return refresh_routes(scenario, district) if district else scenario

    @property
    def shows_plan_in_force(self) -> bool:
        return self.scenario.decision is None and plan_in_force(self.scenario) is not None

    def _issued_sheet(self, paper: Scenario) -> Sheet:
        """Kept, since each report and each Run comes back to it."""
        source = paper, self.scenario.paper, self.scenario.slips
        if not self._issued or self._issued[0] != source:
            self._issued = source, sheet_of(paper, self.scenario)
        return self._issued[1]

    def sheet(self) -> Sheet | InputError:
        """The chosen plan's sheet, or else that of the plan in force, or why there is none."""
        if self._sheet is None:
            try:
                entry = None if self.scenario.decision else plan_in_force(self.scenario)
                paper = entry.issued if entry else None
                self._sheet = (
                    self._issued_sheet(paper) if paper else dispatch_sheet(self.assessment)
                )
            except InputError as error:
                self._sheet = error.with_traceback(None)
        if isinstance(self._sheet, Sheet) and self.follows_clock:
            departure = self.leaving
            if departure != self._sheet.departure:
                self._sheet = replace(self._sheet, departure=departure)
        return self._sheet

    def fix_departure(self) -> None:
        """Write the time on show into the scenario, so that a file and the paper agree."""
        if self.follows_clock and isinstance(self.sheet(), Sheet):
            self.leave_now(_("Choose a plan"))

    def leave_now(self, label: str) -> None:
        self.edit(label, lambda s: leaving_now(s, computer.now()), merges=True)

    def settle(self, decision: Decision) -> None:
        """A plan has gone out, so from now on it keeps its departure and its ID."""
        self._settled.add(decision)
        self._sheet = None
        self.ticked.emit()

    def _tick(self) -> None:
        minute = self.leaving
        if minute != self._minute and not self.is_waiting:
            self._minute = minute
            self.ticked.emit()

    @contextmanager
    def waiting(self) -> Iterator[None]:
        before, self.is_waiting = self.is_waiting, True
        try:
            yield
        finally:
            self.is_waiting = before

    def edit(
        self,
        label: str,
        change: Callable[[Scenario], Scenario],
        *,
        merges: bool = False,
        happened: datetime | None = None,
    ) -> bool:
        """Make one undo step. With ``merges``, a run of steps with this label becomes one.

        During a fire day the change is entered in its record, as of now or of ``happened``.
        False if it was refused.
        """
        try:
            after = self._with_routes(self._zoned(self._dated(change(self.scenario))))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        if self.keeper.day:
            entered = partial(self.keeper.edited, after=after, happened=happened)
            return self.edit_day(label, entered, merges=merges)
        if after != self.scenario:
            self._push(label, after, merges)
        return True

    def edit_day(self, label: str, change: Callable[[Day], Day], *, merges: bool = False) -> bool:
        """Make one undo step in the fire day or, with no label, none. False if it was refused."""
        assert self.keeper.day
        before = replace(self.keeper.day, district=self.district)
        try:
            day = change(before)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        after = self._kept(day)
        if label and after != self.scenario:
            self._push(label, after, merges)
        else:
            if after.day is not self.scenario.day:  # no undo leads back to the record as saved
                self.undo_stack.resetClean()
            self._show(after)
        if remarks := contradictions(before, day) + calls_to_take_back(before, day):
            self.remarked.emit("\n".join(remarks))
        return True

    def begin_day(self, label: str, day: Day) -> None:
        """Earlier edits can no longer be undone: the day's record starts from what they led to."""
        self.undo_stack.clear()
        self._push(label, self._kept(day), merges=False)

    def _kept(self, day: Day) -> Scenario:
        scenario = self._with_routes(letting_engines_move_on(day).scenario)
        self.keeper.day = replace(day, scenario=scenario)
        return scenario

    def _dated(self, after: Scenario) -> Scenario:
        return with_forecast_dated(self.scenario, after, self.keeper.now)

    def _zoned(self, scenario: Scenario) -> Scenario:
        """A plan that has gone out keeps its times, whatever the computer's zone says later."""
        if scenario.decision in self._settled - {None} or not (scenario.decision or scenario.log):
            return scenario
        return computer.with_clock_change(scenario, self.keeper.now)

    def _push(self, label: str, after: Scenario, merges: bool) -> None:
        self.undo_stack.push(Edit(self._go, label, self.scenario, after, merges))
        self._show(after)

    def _go(self, source: Scenario, target: Scenario) -> None:
        if self.keeper.day:
            self.edit_day("", lambda day: stepped(day, source, target, self.keeper.now))
        else:
            self._show(target)

    def catch_up(self) -> None:
        """Bring the routes up to date, and with them all that depends on the time."""
        if self._with_routes(self.scenario) != self.scenario:
            self.edit(_("Find routes"), lambda scenario: scenario)
        if self.keeper.day:
            self.edit_day("", self._moved_on)
        elif self.assessment.time and not self.scenario.decision:
            self._show(self.scenario)

    def _moved_on(self, day: Day) -> Day:
        scenario = replace(day.scenario, decision=None)
        scenario = computer.with_clock_change(scenario, self.keeper.now)
        later = replace(day, scenario=scenario).at(self.keeper.now)
        return day if later.time == day.time and letting_engines_move_on(later) is later else later

    def assessment_to_run(self) -> Assessment:
        """A run starts from now, and not from the time of the plan that it is to replace."""
        if not self.assessment.time or self.scenario.departure:
            return self.assessment
        scenario = computer.with_clock_change(replace(self.scenario, decision=None), self.leaving)
        return assess(scenario, self.leaving)

    def undo(self) -> None:
        """An open editor commits first, or its text could land in a row that has moved."""
        self.flush_requested.emit()
        self._step(self.undo_stack.undo, _("Undone: {edit}."), self.undo_stack.undoText())

    def redo(self) -> None:
        self.flush_requested.emit()
        self._step(self.undo_stack.redo, _("Redone: {edit}."), self.undo_stack.redoText())

    def _step(self, step: Callable[[], None], news: str, label: str) -> None:
        before = self.scenario
        step()
        if label:
            self.stepped.emit(news.format(edit=label), first_difference(before, self.scenario))

    def preview(self, change: Callable[[Scenario], Scenario] | None) -> None:
        before = self.live
        try:
            self.live = (
                self.assessment.reuse_for(change(self.scenario), self.leaving)
                if change
                else self.assessment
            )
        except InputError:
            self.live = self.assessment
        if self.live is not before:
            self.previewed.emit()

    def reassess(self) -> None:
        """Word the findings again, in a new language or new units."""
        self.live = self.assessment = assess(self.scenario, self.leaving)
        self._sheet = self._issued = None

    def _show(self, scenario: Scenario) -> None:
        record = self.scenario.day
        self.live = self.assessment = self.live.reuse_for(scenario, self.leaving)
        self._sheet = None
        if record is not scenario.day:
            self.logged.emit()
        self.changed.emit()

    def reset(self, scenario: Scenario, path: Path | None = None, disk_digest: str = "") -> None:
        self.path, self.disk_digest = path, disk_digest
        self.undo_stack.clear()
        district = self.districts.find(scenario.district, path) if scenario.log else None
        scenario = self.keeper.open(scenario, district)
        self._settled = {None, scenario.decision}
        self.live = self.assessment = assess(scenario, self.leaving)
        self._sheet = None
        self.replaced.emit()
        self.changed.emit()
        self.opened.emit()
        self.stored.emit()

    def changed_on_disk(self) -> bool:
        """Whether another window or program has written the file since this one read it."""
        try:
            return self.path is not None and digest(read_bytes(self.path)) != self.disk_digest
        except InputError:
            return False

    def save(self, path: Path) -> None:
        self.fix_departure()
        data = scenario_file.dumps(self.scenario)
        write_bytes(path, data, keep_previous=True)
        self.path, self.disk_digest = path, digest(data)
        self.undo_stack.setClean()
        self.stored.emit()
