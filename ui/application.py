"""Starting the window, and rescuing the user's work when something goes wrong."""

import contextlib
import faulthandler
import gc
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType

import pyqtgraph as pg
from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent

from core.base import units
from core.base.i18n import _, languages
from core.base.version import VERSION

from .controls.qt import (
    ensure_application,
    log_qt_messages,
    system_language,
    use_language,
    use_theme,
)
from .dialogs.messages import tell
from .state.log import LOG, home, log_failure, start_log
from .state.preferences import Preferences
from .window.main_window import MainWindow

__all__ = ["CrashHook", "open_window"]


class CrashHook:
    """Reports an uncaught exception, as ``sys.excepthook``.

    The program carries on, since the scenario is never half changed.
    """

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._telling = False

    def __call__(
        self, _kind: type[BaseException], error: BaseException, _trace: TracebackType | None
    ) -> None:
        log = log_failure(error)
        if not self._telling:
            self._telling = True
            saved = self._window.autosave.save_now()
            # Later, because the failure may be in the middle of painting.
            QTimer.singleShot(0, self._window, lambda: self._tell(log, saved))

    def _tell(self, log: Path, saved: bool) -> None:
        work = (
            _("Your work was saved for recovery.")
            if saved
            else _("Your work could not be saved for recovery.")
        )
        text = _(
            "Something went wrong in Fire Dispatch. {work} Save, then restart the program. The log "
            "is in {log}."
        )
        tell(self._window, text.format(work=work, log=log))
        self._telling = False


class _FinderFiles(QObject):
    """Opens a file double-clicked on macOS, which arrives as an event and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.open_for_system(Path(event.file()))
        return isinstance(event, QFileOpenEvent)


def _checks() -> Iterator[tuple[bool, str]]:
    from .self_test import checks  # on use, since it loads the spreadsheet writers

    return checks()


def _announce_running() -> None:
    """The Windows installer looks for this name, to ask that the program be closed first."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.CreateMutexW(None, False, "FireDispatchRunning")


def open_window(file: str | None, language: str | None, unit_system: str | None) -> int:
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):
        print(_("There is no display for the window. See firedispatch --help."), file=sys.stderr)
        return 2
    log = start_log()
    LOG.info("Fire Dispatch %s starts", VERSION)
    with contextlib.suppress(OSError):
        faulthandler.enable(
            os.open(log.with_name("crash.log"), os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o644)
        )
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _announce_running()
    app = ensure_application(display=True)
    log_qt_messages()
    pg.setConfigOptions(antialias=True)

    preferences = Preferences(home())
    language = language or preferences.get("language")
    use_language(language if language in languages() else system_language())
    unit_system = unit_system or preferences.get("units")
    units.set_system(unit_system if unit_system in units.SYSTEMS else "metric")
    if theme := preferences.get("theme"):
        use_theme(theme)
    window = MainWindow(preferences, _checks)
    sys.excepthook = CrashHook(window)
    if sys.platform == "darwin":
        app.installEventFilter(_FinderFiles(window))
    # Collecting garbage on a worker thread could destroy Qt objects there. Freezing what exists
    # now keeps the collections on this thread short.
    collector = GarbageCollector()
    gc.freeze()
    window.show()
    QTimer.singleShot(0, window, lambda: window.begin(file))
    status = app.exec()
    collector.timer.stop()
    window.deleteLater()
    app.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    LOG.info("Fire Dispatch ends")
    return status
