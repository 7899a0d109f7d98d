"""Long work off the window's thread, behind a progress bar with Cancel."""

from collections.abc import Callable
from typing import Generic, TypeVar, cast

from PySide6.QtCore import QEventLoop, QThread, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.district.district import Progress, quietly
from ui.controls.widgets import button, column, label, named, row

__all__ = ["Waiting", "done_aside", "waiting_for"]

_Result = TypeVar("_Result")
_INSTANT_MS, _UNNOTICED_MS = 20, 400
_STEPS = 1000


class _CancelledError(Exception):
    pass


class _Job(QThread, Generic[_Result]):
    def __init__(self, work: Callable[[Progress], _Result]) -> None:
        super().__init__()
        self._work = work
        self.latest: tuple[str, float | None] = "", None
        self.result: _Result | None = None
        self.error: Exception | None = None

    def _progress(self, step: str, share: float | None) -> None:
        self.latest = step, share
        if self.isInterruptionRequested():
            raise _CancelledError

    def run(self) -> None:
        try:
            self.result = self._work(self._progress)
        except MemoryError:
            self.error = InputError(
                _("There is not enough memory for that. Choose a smaller area.")
            )
        except Exception as error:
            self.error = error


class Waiting(QDialog):
    """Shows a job's progress, and closes only once the work has ended."""

    def __init__(self, parent: QWidget, job: _Job[_Result], *, may_cancel: bool) -> None:
        super().__init__(parent)
        self._job, self.cancelled = job, False
        self._step, self._bar = label(), named(QProgressBar(textVisible=False), _("Progress"))
        self.cancel = button(_("Cancel"), self.reject)
        self.cancel.setEnabled(may_cancel)
        self.setLayout(column(self._step, self._bar, row(None, self.cancel)))
        self.setMinimumWidth(420)
        timer = QTimer(self, interval=50)
        timer.timeout.connect(self._poll)
        timer.start()

    def _poll(self) -> None:
        step, share = self._job.latest
        self._step.setText(step)
        self._bar.setRange(0, _STEPS if share else 0)
        self._bar.setValue(int(_STEPS * (share or 0)))
        if self._job.isFinished():
            self.accept()

    def reject(self) -> None:
        if self.cancel.isEnabled():
            self.cancelled = True
            self.cancel.setEnabled(False)
            self._job.requestInterruption()


def _ends_unnoticed(job: _Job[_Result]) -> bool:
    """Wait a moment for a job. The window is still drawn, and keys that are typed are kept."""
    if job.wait(_INSTANT_MS):
        return True
    loop = QEventLoop()
    job.finished.connect(loop.quit)
    QTimer.singleShot(_UNNOTICED_MS, loop, loop.quit)
    if not job.isFinished():
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    return job.wait(_INSTANT_MS)


def _result(
    parent: QWidget, work: Callable[[Progress], _Result], *, may_cancel: bool
) -> _Result | None:
    job = _Job(work)
    job.start()
    if not _ends_unnoticed(job):
        dialog = Waiting(parent, job, may_cancel=may_cancel)
        dialog.exec()
        job.wait()
        dialog.deleteLater()
        if dialog.cancelled:
            return None
    if job.error:
        raise job.error
    return job.result


def waiting_for(parent: QWidget, work: Callable[[Progress], _Result]) -> _Result | None:
    """Do some work in the background, and wait for its result.

    None if it was cancelled. What the work raises is raised here.
    """
    return _result(parent, work, may_cancel=True)


def done_aside(parent: QWidget, work: Callable[[Progress], _Result]) -> _Result:
    """Do work that an edit cannot do without, on another thread than the window's."""
    if QThread.currentThread() is not parent.thread():
        return work(quietly)
    return cast("_Result", _result(parent, work, may_cancel=False))
