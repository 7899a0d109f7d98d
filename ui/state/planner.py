"""A run from the window: the worker, the pace of its animation, and the result."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from core.base.errors import DispatchError
from core.base.i18n import _
from core.checks.assessment import Assessment
from core.dispatch.decision import decide, suggestion
from core.dispatch.dispatch_sheet import Sheet
from core.solvers.protocol import Settings
from core.solvers.run import Outcome, Run

from .document import Document
from .worker import Worker

__all__ = ["Planner", "Result"]

_ANIMATION_MS = 2000
_FRAME_MS = 33
_PIECE_MS = 5


@dataclass(frozen=True)
class Result:
    assessment: Assessment
    settings: Settings
    outcome: Outcome


@dataclass
class _Running:
    assessment: Assessment
    settings: Settings
    run: Run
    worker: Worker
    clock: QElapsedTimer
    wanted: int | None
    """The number of engines to preselect, in place of the knee."""
    paced: bool = True
    shown: object = None
    ending: Iterator[None] | None = None


class Planner(QObject):
    changed = Signal()
    """A run has started or ended."""
    found = Signal()
    """The run is ending, and its plans can be shown."""
    chosen = Signal()
    """After that, the preselected plan can be shown."""
    advanced = Signal(str, object, object)
    """The stage and snapshot that show progress, and a snapshot to plot or None."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._running: _Running | None = None
        self.settings = Settings(method="mhdp")
        self.prove = True
        self.result: Result | None = None
        self.failure: tuple[str, DispatchError] | None = None
        """Why the last run found no plan, with the fingerprint of its inputs."""
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        document.replaced.connect(self.forget)

    @property
    def running(self) -> bool:
        return self._running is not None

    @property
    def current(self) -> Result | None:
        """The result, unless the inputs have changed since."""
        result, now = self.result, self._document.assessment
        fresh = result and now.problem and result.assessment.fingerprint == now.fingerprint
        return result if fresh else None

    def start(self, wanted: int | None = None) -> None:
        """A run on unchanged inputs keeps the number of engines that was chosen."""
        self._abandon()
        if isinstance(sheet := self._document.sheet(), Sheet):
            wanted = sheet.plan.engines
        assessment = self._document.assessment
        run = Run(assessment.require_problem(), self.settings, prove=self.prove, try_relay=True)
        self._running = _Running(
            assessment, self.settings, run, Worker(run, self), QElapsedTimer(), wanted
        )
        self.failure = None
        self.changed.emit()
        self._running.clock.start()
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
        self.result = self.failure = None
        self.changed.emit()

    def _abandon(self) -> None:
        self._timer.stop()
        if self._running:
            self._running.worker.dispose()
            self._running = None

    def _tick(self) -> None:
        running = self._running
        if running is None:
            return
        worker = running.worker
        finished, frames = worker.isFinished(), worker.frames
        share = min(1.0, running.clock.elapsed() / _ANIMATION_MS) if running.paced else 1.0
        if finished and (share == 1 or worker.error or len(frames) < 3):
            running.ending = running.ending or self._finish(running)
            self._timer.setInterval(_PIECE_MS)
            next(running.ending, None)
            return
        # The early generations are where things happen, so they get most of the time.
        frame = frames[int(share**3 * (len(frames) - 1))] if frames else worker.latest
        stage, progress = worker.latest if share == 1 else frame
        self.advanced.emit(stage, progress, None if frame is running.shown else frame[1])
        running.shown = frame

    def _finish(self, running: _Running) -> Iterator[None]:
        """In pieces, between which the window can redraw: with many fires each takes a while."""
        error, outcome = running.worker.error, running.run.outcome
        if isinstance(error, DispatchError):
            self.failure = running.assessment.fingerprint, error
        elif not error and outcome.front:
            self.result = Result(running.assessment, running.settings, outcome)
            current = self.current  # the first comparison digests all the inputs
            yield
            index = outcome.front.index(running.wanted) if running.wanted else None
            if current:
                self.choose(suggestion(outcome)[0] if index is None else index)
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
            decision = decide(result.assessment, result.outcome, index)
            self._document.edit(
                _("Choose a plan"), lambda s: replace(s, decision=decision), merges=True
            )
