"""Unsaved work, written aside within seconds and offered back after a crash.

Each window has its own three files, named alike: a lock that shows it is alive, a note of which
file it has open, and the scenario itself while that has unsaved changes.
"""

import contextlib
import json
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from core.base.errors import InputError
from core.formats.disk import write_bytes
from core.formats.scenario_file import SUFFIX, dumps
from core.inputs.scenario import Scenario

from .document import Document
from .log import LOG

__all__ = ["Autosave", "Orphan"]

_DELAY_MS = 1000


def _remove(stem: Path, *suffixes: str) -> None:
    for suffix in suffixes:
        with contextlib.suppress(OSError):
            stem.with_suffix(suffix).unlink(missing_ok=True)


@dataclass(frozen=True)
class Orphan:
    """What a window left behind when it died."""

    stem: Path
    origin: Path | None
    disk_digest: str

    @property
    def work(self) -> Path:
        return self.stem.with_suffix(SUFFIX)

    def discard(self) -> None:
        _remove(self.stem, SUFFIX, ".origin")


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, home: Path) -> None:
        super().__init__(document)
        self._document = document
        self._stem = home / "recovery" / f"{time.time_ns()}-{uuid.uuid4().hex[:8]}"
        self._lock = QLockFile(str(self._stem.with_suffix(".lock")))
        self._writer: ThreadPoolExecutor | None = ThreadPoolExecutor(1)
        self._noted_path = ""
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._submit)
        for signal in (document.changed, document.previewed):
            signal.connect(self._schedule)
        document.stored.connect(self._follow_the_file)
        document.logged.connect(self.save_now)  # an event is on the disk before it is on screen

    def _schedule(self) -> None:
        if not self._timer.isActive():  # steady typing must not put it off for ever
            self._timer.start()

    def _follow_the_file(self) -> None:
        """Drop saved work at once, or a crash could offer back what is older than the file."""
        if not self._document.modified:
            self._submit()
        self._schedule()

    def _state(self) -> tuple[Scenario | None, dict[str, str]]:
        document = self._document
        unsaved = document.modified or document.live.scenario != document.scenario
        origin = {"path": str(document.path or ""), "digest": document.disk_digest}
        # In a day, half-typed text would come back as a report.
        scenario = document.scenario if document.scenario.log else document.live.scenario
        return scenario if unsaved else None, origin

    def _submit(self) -> None:
        if self._writer:
            self._writer.submit(self._write, *self._state())

    def save_now(self) -> bool:
        return bool(self._writer and self._writer.submit(self._write, *self._state()).result())

    def _write(self, scenario: Scenario | None, origin: dict[str, str]) -> bool:
        try:
            self._stem.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            # A new path is noted only once no earlier scenario's work could be paired with it.
            if scenario is None or origin["path"] != self._noted_path:
                _remove(self._stem, SUFFIX)
            write_bytes(self._stem.with_suffix(".origin"), json.dumps(origin).encode())
            self._noted_path = origin["path"]
            if scenario is not None:
                write_bytes(self._stem.with_suffix(SUFFIX), dumps(scenario))
        except (InputError, OSError) as error:
            LOG.warning("Autosave failed: %s", error)
            self.failed.emit(str(error))
            return False
        return True

    def close(self) -> None:
        """The window is closing in good order, so nothing is left to recover."""
        self._timer.stop()
        if self._writer:
            self._writer.shutdown()
            self._writer = None
        _remove(self._stem, SUFFIX, ".origin")
        self._lock.unlock()

    def orphans(self) -> Iterator[Orphan]:
        """Newest first. Each is locked against other windows while the caller deals with it."""
        stems = {path.with_suffix("") for path in self._stem.parent.glob("[0-9]*")}
        for stem in sorted(stems - {self._stem}, reverse=True):
            lock = QLockFile(str(stem.with_suffix(".lock")))
            if not lock.tryLock(0):
                continue
            try:
                origin, disk_digest = None, ""
                with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
                    note = json.loads(stem.with_suffix(".origin").read_bytes())
                    origin, disk_digest = (
                        Path(note["path"]) if note["path"] else None,
                        note["digest"],
                    )
                yield Orphan(stem, origin, disk_digest)
            finally:
                lock.unlock()
