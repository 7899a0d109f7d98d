"""Keeps the menus' shortcuts alive in text fields, which would claim some for themselves."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from ui.controls.qt import application

__all__ = ["Shortcuts"]


class Shortcuts(QObject):
    """Sees that the menus' keys work wherever the keyboard is.

    It watches only the widget that has the keyboard, since filtering every event is slow.
    """

    def __init__(self, menus: QWidget, actions: Iterable[QAction]) -> None:
        super().__init__(menus)
        self._menus = menus
        self._keys = [keys for action in actions for keys in action.shortcuts()]
        application().focusChanged.connect(self._follow)

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        if new and new.window() is self._menus.window():
            new.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        line = watched.lineEdit() if isinstance(watched, QComboBox) else watched
        history = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo
        if isinstance(line, QLineEdit) and line.isModified() and any(map(event.matches, history)):
            return False  # until an entry is committed, its undo is the field's own
        return QKeySequence(event.keyCombination()) in self._keys
