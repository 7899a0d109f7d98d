"""A run from the window: the worker, the pace of its animation, and the result."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from core.base.errors import DispatchError
from core.base.i18n import _
from core.checks.assessment import Assessment
from core.day.news import goes_as_planned
from core.dispatch.decision import decide
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.suggesting import Suggestion, suggestion
from core.model.problem import Problem
from core.solvers.protocol import Settings, Snapshot
from core.solvers.run import Outcome, Run

from .document import Document
from .replay import scene_at
from .worker import Worker

__all__ = ["Planner", "Result"]

_ANIMATION_MS = 2500
_HEAD_START_MS = 300
"""Most runs end within this, and can then be framed and paced as a whole."""
_FRAME_MS = 33
_PIECE_MS = 5
_OPENING_MS = 50


@dataclass(frozen=True)
class Result:
    assessment: Assessment
    settings: Settings
    found: Outcome
    suggested: Suggestion
    before: int | None = None
    """How many engines the plan sent that this run replaces."""
    wanted: int | None = None
    """The number of engines that was to be kept, in place of the suggestion."""

    @property
    def outcome(self) -> Outcome:
        return self.suggested.outcome

    @property
    def preselected(self) -> int:
        """The plan with the wanted number of engines, or the nearest below; else the suggestion."""
        within = int((self.outcome.front.new_orders <= (self.wanted or -1)).sum())
        return within - 1 if within else self.suggested.choice


class _Suggesting:
    """A run that ends by picking its suggestion, which is too slow for the window's thread."""

    def __init__(self, assessment: Assessment, run: Run) -> None:
        self._assessment, self._run = assessment, run
        self.suggested: Suggestion | None = None

    @property
    def stage(self) -> str:
        return self._run.stage

    @property
    def outcome(self) -> Outcome:
        return self._run.outcome

    def stop(self) -> None:
        self._run.stop()

    def steps(self) -> Iterator[Snapshot]:
        yield from self._run.steps()
        if self.outcome.front:
            self.suggested = suggestion(self._assessment, self.outcome)


@dataclass
class _Running:
    assessment: Assessment
    settings: Settings
    job: _Suggesting
    worker: Worker
    clock: QElapsedTimer
    before: int | None
    wanted: int | None
    paced: bool = True
    began: tuple[int, bool] | None = None
    """When the slow motion began, and whether the run had ended by then."""
    ending: Iterator[None] | None = None


class Planner(QObject):
    changed = Signal()
    """A run has started or ended."""
    found = Signal()
    """The run is ending, and its plans can be shown."""
    chosen = Signal()
    """After that, the preselected plan can be shown."""
    advanced = Signal(str, object, object)
    """The stage and snapshot that show progress, and a scene to plot or None."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._running: _Running | None = None
        self.settings = Settings(method="mhdp")
        self.prove = True
        self._suggested: object = None
        self.result: Result | None = None
        self.failure: tuple[str, DispatchError] | None = None
        """Why the last run found no plan, with the fingerprint of its inputs."""
        self._warned_of_morning: Outcome | None = None
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        document.replaced.connect(self.forget)

    @property
    def running(self) -> bool:
        return self._running is not None

    @property
    def problem(self) -> Problem | None:
        """What is being solved, while a run lasts."""
        return self._running.assessment.problem if self._running else None

    @property
    def current(self) -> Result | None:
        """The result, unless the inputs have changed since."""
        result, now = self.result, self._document.assessment
        fresh = result and now.problem and result.assessment.fingerprint == now.fingerprint
        return result if fresh else None

    def claim_morning_note(self) -> bool:
        """Say whether the run on show may warn of the morning's weather. One a scenario may."""
        if self.current is None:
            return False
        self._warned_of_morning = self._warned_of_morning or self.current.found
        return self._warned_of_morning is self.current.found

    def search_longer(self) -> None:
        if result := self.current:
            self.start(earlier=result.found)

    def weigh_afresh(self) -> None:
        """Suggest what would save most, although the day is going as planned."""
        if result := self.current:
            self.result = replace(result, suggested=suggestion(result.assessment, result.found))
            self.choose(self.result.suggested.choice)
            self.changed.emit()

    def start(self, wanted: int | None = None, *, earlier: Outcome | None = None) -> None:
        """The number of engines is kept if the officer chose it, or if nothing has changed."""
        self._abandon()
        document, before = self._document, None
        if document.assessment.require_problem().orders is not None:
            wanted = None  # a number of radio calls is no preference
        elif last := document.scenario.decision:
            before = sum(len(convoy.engines) for convoy in last.convoys)
            own = not document.plan_is_new or (last.fingerprint, last.convoys) != self._suggested
            wanted = wanted or (before if own or isinstance(document.sheet(), Sheet) else None)
        assessment = document.assessment_to_run()
        run = Run(
            assessment.require_problem(),
            self.settings,
            prove=self.prove,
            glance=True,
            earlier=earlier,
        )
        job = _Suggesting(assessment, run)
        self._running = _Running(
            assessment, self.settings, job, Worker(job, self), QElapsedTimer(), before, wanted
        )
        self.failure = None
        self.changed.emit()
        self._running.clock.start()
        self._running.worker.first = lambda: assessment.fingerprint
        with self._running.worker.held(_OPENING_MS):
            self._running.worker.start()
        self._timer.start(_FRAME_MS)

    def skip(self) -> None:
        """Show the run as it really stands, without the slow motion."""
        if self._running:
            self._running.paced = False
            self._tick()
        while self._running and self._running.ending:
            self._tick()

    def stop(self) -> None:
        if self._running:
            self._running.worker.stop()
            self.skip()

    def forget(self) -> None:
        self._abandon()
        self.result = self.failure = self._warned_of_morning = None
        self.changed.emit()

    def _abandon(self) -> None:
        self._timer.stop()
        if self._running:
            self._running.worker.dispose()
            self._running = None

    def _tick(self) -> None:
        running = self._running
        if running is None or self._document.is_waiting:
            return
        worker = running.worker
        finished, frames = worker.isFinished(), worker.frames
        elapsed = running.clock.elapsed()
        if not running.began and (finished or (frames and elapsed > _HEAD_START_MS)):
            running.began = elapsed, finished
        start, whole = running.began or (elapsed, False)
        share = min(1.0, (elapsed - start) / _ANIMATION_MS) if running.paced else 1.0
        if finished and (share == 1 or worker.error or len(frames) < 3):
            running.ending = running.ending or self._finish(running)
            next(running.ending, None)
            if self._running is running:
                self._timer.start(_PIECE_MS)  # from now, so that the window does get a turn
            return
        if not running.began and elapsed <= _HEAD_START_MS:
            return
        scene = scene_at(share, frames[:], finished=whole) if running.began else None
        stage, progress = scene.frames[scene.reached] if scene and share < 1 else worker.latest
        with worker.held(_PIECE_MS):
            self.advanced.emit(stage, progress, scene)

    def _finish(self, running: _Running) -> Iterator[None]:
        """Take in a run's result, in pieces between which the window can redraw.

        With many fires each piece takes a while.
        """
        error, outcome, suggested = running.worker.error, running.job.outcome, running.job.suggested
        if isinstance(error, DispatchError):
            self.failure = running.assessment.fingerprint, error
        elif suggested:
            day = self._document.keeper.day
            as_planned = day is not None and goes_as_planned(day)
            yield
            if as_planned:
                suggested = suggestion(running.assessment, outcome, as_planned=True)
                yield
            self.result = Result(
                running.assessment,
                running.settings,
                outcome,
                suggested,
                running.before,
                running.wanted,
            )
            if current := self.current:
                self.choose(current.preselected)
                made = self._document.scenario.decision
                if made and not running.wanted:
                    self._suggested = made.fingerprint, made.convoys
            yield
            self._document.sheet()
            yield
            self.found.emit()
            yield
            self.chosen.emit()
            yield
        self._abandon()
        self.changed.emit()
        if error and not isinstance(error, DispatchError):
            raise error

    def choose(self, index: int) -> None:
        if result := self.current:
            decision = decide(result.assessment, result.outcome, index, self._document.leaving)
            self._document.edit(
                _("Choose a plan"), lambda s: replace(s, decision=decision), merges=True
            )
