"""The open scenario, with its undo history and its place on disk."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.base.errors import InputError
from core.base.i18n import _
from core.base.times import next_minute
from core.checks.assessment import Assessment, assess
from core.day.advancing import moved_on
from core.day.amending import amended
from core.day.issuing import issued_sheet, plan_in_force
from core.day.reports import Report, last_logged, reported
from core.dispatch.departure import leaving_now
from core.dispatch.dispatch_sheet import Sheet, dispatch_sheet
from core.dispatch.mapped import mapped
from core.district.district import District
from core.formats import scenario_file
from core.formats.disk import read_bytes, write_bytes
from core.inputs.edits import first_difference
from core.inputs.scenario import Decision, LogEntry, Scenario

from . import computer
from .clock import DayClock
from .districts import Districts

__all__ = ["Document", "digest"]

_TYPING = timedelta(minutes=10)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class _Edit(QUndoCommand):
    """Scenarios are immutable and share their parts, so an edit just holds both."""

    def __init__(
        self,
        show: Callable[[Scenario], None],
        label: str,
        before: Scenario,
        after: Scenario,
        merges: bool,
    ) -> None:
        super().__init__(label)
        self._show, self._before, self._after, self._merges = show, before, after, merges

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.text() != self.text():
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)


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
    """The day's log has changed."""
    refused = Signal(str)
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
        self.clock = DayClock()
        self._dated: tuple[datetime, datetime] | None = None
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
        """It was chosen in this window, and has not been printed or exported yet."""
        return self.scenario.decision not in self._settled

    @property
    def follows_clock(self) -> bool:
        return self.plan_is_new and not self.scenario.departure

    @property
    def district(self) -> District | None:
        return self.districts.find(self.scenario.district, self.path)

    def _mapped(self, scenario: Scenario) -> Scenario:
        district = self.districts.find(scenario.district, self.path) if scenario.district else None
        return mapped(scenario, district) if district else scenario

    @property
    def now(self) -> datetime:
        """Of a fire day."""
        return self.clock.read(self.scenario)[0]

    @property
    def shows_plan_in_force(self) -> bool:
        return self.scenario.decision is None and plan_in_force(self.scenario) is not None

    def _issued_sheet(self, entry: LogEntry) -> Sheet:
        """Kept, since each report and each Run comes back to it."""
        source = entry, self.scenario.paper, self.scenario.slips
        if not self._issued or self._issued[0] != source:
            self._issued = source, issued_sheet(self.scenario, entry)
        return self._issued[1]

    def sheet(self) -> Sheet | InputError:
        """The chosen plan's sheet, or else that of the plan in force, or why there is none."""
        if self._sheet is None:
            try:
                entry = None if self.scenario.decision else plan_in_force(self.scenario)
                self._sheet = (
                    self._issued_sheet(entry) if entry else dispatch_sheet(self.assessment)
                )
            except InputError as error:
                self._sheet = error.with_traceback(None)
        if isinstance(self._sheet, Sheet) and self.follows_clock:
            departure = self.leaving
            if departure != self._sheet.departure:
                self._sheet = replace(self._sheet, departure=departure)
        return self._sheet

    def stamp(self) -> None:
        """Write the time on show into the scenario, so that a file and the paper agree."""
        if self.follows_clock and isinstance(self.sheet(), Sheet):
            self.leave_now(_("Choose a plan"))

    @property
    def leaving(self) -> datetime:
        return next_minute(computer.now())

    def leave_now(self, label: str) -> None:
        self.edit(label, lambda s: leaving_now(s, computer.now()), merges=True)

    def settle(self, decision: Decision) -> None:
        """A plan has gone out, so from now on it keeps its departure and its ID."""
        self._settled.add(decision)
        self._sheet = None
        self.ticked.emit()

    def _tick(self) -> None:
        if (minute := self.leaving) != self._minute:
            self._minute = minute
            self.ticked.emit()

    def edit(
        self, label: str, change: Callable[[Scenario], Scenario], *, merges: bool = False
    ) -> None:
        """Make one undo step. With ``merges``, a run of steps with this label becomes one.

        During a fire day the change applies from now on, and is logged.
        """
        if self.scenario.log:
            time = self._edit_time()
            self.apply(
                label, lambda s: amended(s, lambda t: self._mapped(change(t)), time), merges=merges
            )
        else:
            self.apply(label, change, merges=merges)

    def date_edits(self, time: datetime | None) -> None:
        """What is typed in the next few minutes was reported at this earlier time."""
        self._dated = None
        if time:
            self.report(_("Report"), lambda s: (s, ""), time)  # or refuses the time
            self._dated = time, self.now + _TYPING

    def _edit_time(self) -> datetime:
        time, until = self._dated or (self.now, self.now)
        return time if self.now <= until and last_logged(self.scenario) == time else self.now

    def report(self, label: str, report: Report, time: datetime | None = None) -> None:
        self.apply(label, lambda s: reported(s, report, time or self.now, self.now))

    def catch_up(self) -> None:
        """Bring the routes up to date, and a fire day's tables too if their errors allow it."""
        if self._mapped(self.scenario) != self.scenario:
            self.edit(_("Find routes"), lambda scenario: scenario)
        if self.scenario.log and self.assessment.problem:
            self.apply(
                _("Move the clock on"), lambda _s: moved_on(self.assessment, self.now), merges=True
            )

    def set_clock(self, time: datetime | None) -> None:
        self.clock.set(time)
        self.ticked.emit()

    def apply(
        self, label: str, change: Callable[[Scenario], Scenario], *, merges: bool = False
    ) -> None:
        """An undo step that is no report, whatever it changes."""
        try:
            after = self._mapped(change(self.scenario))
        except InputError as error:
            self.refused.emit(str(error))
            return
        if after != self.scenario:
            self.undo_stack.push(_Edit(self._show, label, self.scenario, after, merges))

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
        log = self.scenario.log
        self.live = self.assessment = self.live.reuse_for(scenario, self.leaving)
        self._sheet = None
        self.changed.emit()
        if len(log) != len(scenario.log):
            self.logged.emit()

    def reset(self, scenario: Scenario, path: Path | None = None, disk_digest: str = "") -> None:
        self.path, self.disk_digest = path, disk_digest
        self.undo_stack.clear()
        self._settled, self.clock = {None, scenario.decision}, DayClock()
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
        self.stamp()
        data = scenario_file.dumps(self.scenario)
        write_bytes(path, data, keep_previous=True)
        self.path, self.disk_digest = path, digest(data)
        self.undo_stack.setClean()
        self.stored.emit()
