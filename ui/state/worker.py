"""Runs a solver in a thread. The window polls it, so no signal can flood the event queue."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import ClassVar, Protocol

from PySide6.QtCore import QObject, Qt, QThread, QTimer

from core.solvers.protocol import Snapshot

from .replay import Frame

__all__ = ["Worker"]

_MOST_FRAMES = 400
_USUAL_SWITCH_S = sys.getswitchinterval()
_QUICK_SWITCH_S = 0.0001


class Job(Protocol):
    @property
    def stage(self) -> str: ...

    def steps(self) -> Iterator[Snapshot]: ...

    def stop(self) -> None: ...


class Worker(QThread):
    _busy: ClassVar[set[int]] = set()

    def __init__(self, job: Job, parent: QObject) -> None:
        super().__init__(parent)
        self._job = job
        self.latest = "", Snapshot(0, 1)
        """The last step, with the name of its stage."""
        self.frames: list[Frame] = []
        """Steps that have something to show, thinned evenly when there are many."""
        self.error: Exception | None = None
        self.first: Callable[[], object] = tuple
        """Other work that the window would otherwise have to wait for."""
        self._free = threading.Event()
        self._free.set()
        self._resume = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._resume.timeout.connect(self._free.set)

    @contextmanager
    def held(self, milliseconds: int) -> Iterator[None]:
        """Pause, and for so long afterwards. The window draws faster with the GIL to itself."""
        self._free.clear()
        try:
            yield
        finally:
            self._resume.start(milliseconds)

    def run(self) -> None:
        # Small numpy calls hardly ever let go of the GIL, which would starve the window.
        self._busy.add(id(self))
        sys.setswitchinterval(_QUICK_SWITCH_S)
        seen, stride = 0, 1
        try:
            self._free.wait()
            self.first()
            for snapshot in self._job.steps():
                self._free.wait()
                self.latest = self._job.stage, snapshot
                if snapshot.best is not None:
                    if seen % stride == 0:
                        self.frames.append(self.latest)
                    seen += 1
                    if len(self.frames) > _MOST_FRAMES:
                        self.frames, stride = self.frames[::2], 2 * stride
        except Exception as error:
            self.error = error
        finally:
            self._busy.discard(id(self))
            if not self._busy:
                sys.setswitchinterval(_USUAL_SWITCH_S)

    def stop(self) -> None:
        self._job.stop()
        self._free.set()

    def dispose(self) -> None:
        self.stop()
        self.wait()
        self.deleteLater()
