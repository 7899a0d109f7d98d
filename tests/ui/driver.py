"""The real program in a process of its own, acting out one of the parts below."""

import os
import signal
import subprocess
import sys
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import Settings
from tests.builders import ROOT
from ui.cli.main import run
from ui.controls.qt import ensure_application
from ui.window.main_window import MainWindow


def play(part, file="example"):
    command = [sys.executable, "-m", "tests.ui.driver", part, str(file)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)


def die(*_arguments):
    os.kill(os.getpid(), signal.SIGKILL)


def when(condition, action):
    if condition():
        action()
    else:
        QTimer.singleShot(20, lambda: when(condition, action))


def autosaved(window, text):
    folder = window.preferences.home / "recovery"
    return lambda: any(text in file.read_bytes() for file in folder.glob("*.firedispatch"))


def rename(window, name):
    window.tabs.go_to(window.tabs.geography)
    QTest.keyClick(window.tabs.geography.table.view, Qt.Key.Key_F2)
    QTest.keyClicks(window.focusWidget(), name)


def killed_while_editing(window):
    rename(window, "Half typed")
    when(autosaved(window, b"Half typed"), die)


def killed_while_saving(window):
    def save():
        os.fsync = die
        window.files.save()

    window.document.edit("Edit", lambda scenario: replace(scenario, notes="Unsaved"))
    when(autosaved(window, b"Unsaved"), save)


def killed_with_a_plan(window):
    window.run()
    window.planner.skip()
    when(autosaved(window, b"fingerprint"), die)


def killed_with_all_saved(window):
    window.autosave.save_now()
    die()


def closed_during_a_run(window):
    window.planner.settings = Settings(generations=100_000)
    window.run()
    window.compare.page.runs.setValue(1000)
    window.compare.page.start.click()
    QTimer.singleShot(100, window.close)


def failing(window):
    def report():
        print(QApplication.activeModalWidget().text(), flush=True)
        die()

    window.document.edit("Edit", lambda scenario: replace(scenario, notes="Rescued"))
    when(QApplication.activeModalWidget, report)
    raise RuntimeError("a fault in the program")


def start():
    windows = [
        widget for widget in QApplication.topLevelWidgets() if isinstance(widget, MainWindow)
    ]
    when(lambda: windows[0].document.scenario.fires, lambda: globals()[sys.argv[1]](windows[0]))


if __name__ == "__main__":
    ensure_application(display=True)
    QTimer.singleShot(0, start)
    sys.exit(run(sys.argv[2:]))
