"""Works the real window with key and mouse events, and answers its dialogs."""

import os
import warnings
from pathlib import Path

import numpy as np
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QPushButton

from ui.dialogs.waiting import Waiting
from ui.self_test import checks
from ui.state.preferences import Preferences
from ui.window.main_window import MainWindow


class Officer:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.window = MainWindow(Preferences(folder / "home"), checks)
        self.document, self.planner = self.window.document, self.window.planner
        self.messages, self._replies, self._seen = [], [], None
        self.actions = 0
        """A click, a key, or an entry with the key that ends it."""
        self._timer = QTimer(interval=10)
        self._timer.timeout.connect(self._reply)
        self._timer.start()
        self.window.showNormal()
        self.window.resize(1366, 700)
        self.activate()

    @property
    def tabs(self):
        return self.window.tabs

    @property
    def scenario(self):
        return self.document.scenario

    @property
    def day(self):
        """The Situation tab, once it has caught up."""
        self.catch_up()
        return self.tabs.situation

    def activate(self):
        beside = (w for w in (self.window._station, self.window._compare) if w and w.isVisible())
        target = QApplication.activeModalWidget() or next(beside, self.window)
        QApplication.processEvents()
        if not target.isActiveWindow():
            target.activateWindow()
            self.qtbot.waitUntil(target.isActiveWindow)
        return target

    def press(self, *keys):
        self.actions += len(keys)
        for key in keys:
            QTest.keySequence(self.activate().windowHandle(), QKeySequence(key))
        self.catch_up()

    def catch_up(self):
        """Let the window catch up. The Situation tab shows a change in a turn of its own."""
        QApplication.processEvents()
        while self.tabs.situation._soon.isActive():
            QApplication.processEvents()

    def type(self, text):
        """A tab or a line break is that key. Other characters go as an input method sends them."""
        self.actions += not text.endswith(("\t", "\n"))
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Return")
            elif letter.isascii():
                QTest.keyClick(self.activate().windowHandle(), letter)
            else:
                event = QKeyEvent(
                    QKeyEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, letter
                )
                QApplication.sendEvent(QApplication.focusWidget(), event)

    def click(self, widget, position=None):
        QApplication.processEvents()
        assert widget.isVisible()
        assert widget.isEnabled()
        self.actions += 1
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=position or widget.rect().center())
        self.catch_up()

    def click_cell(self, view, row, column):
        QApplication.processEvents()  # a layout that is still to come would move the cell
        index = view.model().index(row, column)
        view.scrollTo(index)
        self.click(view.viewport(), view.visualRect(index).center())

    def station(self, page):
        """Open the station's window at a page."""
        self.press("Ctrl+7")
        self.window.station.go_to(tab := getattr(self.window.station, page))
        self.activate()
        return tab

    def compare(self):
        self.window.menus.commands["compare"].trigger()
        return self.window.compare.page

    def click_card(self, cards, row):
        """Click a fire's card or an engine's chip, by its row in the scenario."""
        QApplication.processEvents()
        own = (
            n for n, card in enumerate(cards.cards) if card.rows == (row,) and not card.heads_chips
        )
        self.click_cell(cards, next(own), 0)

    def click_map(self, position):
        view = self.day.map
        x, y = view.view.pixels(np.array(position)).round().astype(int).tolist()
        self.click(view, QPoint(x, y))

    def fill_in(self, text):
        """Type this into the next dialog."""
        self.expect(lambda _form: self.type(text))

    def advice(self):
        """Wait for the advice, and give its line."""
        day, adviser = self.day, self.window.adviser
        self.qtbot.waitUntil(lambda: not adviser.is_busy, timeout=60_000)
        return day.advice.text

    def alerts(self):
        return [alert.text for alert in self.day.alerts.alerts]

    def mend(self, words, remedy=0):
        """Step to the alert that has these words, and press one of its buttons."""
        line = self.day.alerts
        assert any(words in text for text in self.alerts()), self.alerts()
        while words not in line.text:
            self.press("F8")
        self.click(line.buttons[remedy])

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        rest = (
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
        with warnings.catch_warnings():  # the one constructor that every supported PySide6 has
            warnings.simplefilter("ignore", DeprecationWarning)
            QApplication.sendEvent(self.window, QDragEnterEvent(QPointF(9, 9).toPoint(), *rest))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(9, 9), *rest))
        self.settle()

    def run(self):
        self.press("F5")
        self.wait()

    def wait(self):
        self.planner.skip()
        self.qtbot.waitUntil(lambda: not self.planner.running, timeout=60_000)

    def expect(self, *replies):
        """Answers to the next dialogs: a button's name, a path to choose, or a function."""
        self._replies += replies

    def settle(self):
        self.qtbot.waitUntil(lambda: not self._replies and not QApplication.activeModalWidget())

    @property
    def _windows(self):
        return list(filter(None, (self.window, self.window._station, self.window._compare)))

    def _reply(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog is self._seen or dialog.parent() not in self._windows:
            return
        if isinstance(dialog, Waiting):
            return
        self._seen = dialog
        if isinstance(dialog, QMessageBox):
            assert dialog.textFormat() == Qt.TextFormat.PlainText
            self.messages.append(dialog.text())
        # From another timer, since this one must stay free for a dialog that the reply opens.
        QTimer.singleShot(0, lambda: self._answer(dialog))

    def _answer(self, dialog):
        try:
            assert self._replies, f"unexpected dialog {dialog}: {self.messages[-1:]}"
            reply = self._replies.pop(0)
            if isinstance(reply, Path):
                assert isinstance(dialog, QFileDialog)
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(reply))
                dialog.accept()
            elif callable(reply):
                reply(dialog)
            elif reply:
                self.click(dialog.findChild(QPushButton, reply))
            else:
                self.press("Escape")
            assert not dialog.isVisible()
        finally:
            if dialog.isVisible():
                dialog.reject()

    def look(self, name):
        """With FIREDISPATCH_SHOTS set to a folder, save a screenshot there."""
        if folder := os.environ.get("FIREDISPATCH_SHOTS"):
            self.qtbot.wait(200)
            self.activate().grab().save(f"{folder}/{name}.png")

    def leave(self):
        self.document.flush_requested.emit()
        self.document.undo_stack.setClean()
        self.window.close()
        self._timer.stop()
        self.window.deleteLater()
        assert not self._replies, "a dialog that was expected never came"
