"""Long work off the window's thread, behind a progress bar with Cancel."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QThread, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.district.district import Progress
from ui.controls.widgets import button, column, label, named, row

__all__ = ["Waiting", "waiting_for"]

_Result = TypeVar("_Result")
_UNNOTICED_MS = 400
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

    def __init__(self, parent: QWidget, job: _Job[_Result]) -> None:
        super().__init__(parent)
        self._job, self.cancelled = job, False
        self._step, self._bar = label(), named(QProgressBar(textVisible=False), _("Progress"))
        self.cancel = button(_("Cancel"), self.reject)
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
        self.cancelled = True
        self.cancel.setEnabled(False)
        self._job.requestInterruption()


def waiting_for(parent: QWidget, work: Callable[[Progress], _Result]) -> _Result | None:
    """Do some work in the background, and wait for its result.

    None if it was cancelled. What the work raises is raised here.
    """
    job = _Job(work)
    job.start()
    if not job.wait(_UNNOTICED_MS):
        dialog = Waiting(parent, job)
        dialog.exec()
        job.wait()
        dialog.deleteLater()
        if dialog.cancelled:
            return None
    if job.error:
        raise job.error
    return job.result
