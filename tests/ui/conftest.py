import gc
from datetime import datetime
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QEvent

from tests.ui.officer import Officer
from tests.ui.print_server import PrintServer
from ui.controls.qt import ensure_application, use_language, use_theme
from ui.state import computer


@pytest.fixture(scope="session")
def qapp():
    return ensure_application(display=True)


@pytest.fixture
def clock(monkeypatch):
    """The time stands still, at ``clock.time``."""
    clock = SimpleNamespace(time=datetime.fromisoformat("2026-05-01T09:30:20+08:00"))
    monkeypatch.setattr(computer, "now", lambda: clock.time)
    return clock


@pytest.fixture
def officers(qtbot, qapp, tmp_path, clock):
    """Opens windows that share one home folder, each with somebody to work it."""
    gc.disable()  # as in the program: a collection on a worker thread could destroy Qt objects
    opened = []

    def start():
        opened.append(Officer(qtbot, tmp_path))
        return opened[-1]

    yield start
    for officer in opened:
        officer.leave()
    use_language("en")
    use_theme("system")
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()


@pytest.fixture
def officer(officers):
    officer = officers()
    officer.window.files.open_example()
    return officer


@pytest.fixture(scope="session")
def printer():
    with PrintServer.running() as server:
        yield server
