"""Keeps a line's text safe while an input method, such as pinyin, composes over it."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QLineEdit, QWidget

__all__ = ["Composition"]


class Composition(QObject):
    """Guards a line's selected text while an input method composes.

    Qt deletes the selected text when a composition starts, and not when it is accepted.
    """

    def __init__(self, line: QLineEdit, receiver: QWidget) -> None:
        """Watch a line.

        ``receiver`` gets the events: the line itself, or the combo box around it.
        """
        super().__init__(line)
        self._before: tuple[str, int, int] | None = None
        receiver.installEventFilter(self)

    @property
    def _line(self) -> QLineEdit:
        line = self.parent()
        assert isinstance(line, QLineEdit)
        return line

    @property
    def text(self) -> str:
        """The line's text, leaving out the effect of a composition that is still open."""
        return self._before[0] if self._before else self._line.text()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QInputMethodEvent):
            return False
        line = self._line
        if event.commitString():
            self._before = None
        elif event.preeditString():
            if not self._before and line.hasSelectedText():
                self._before = line.text(), line.selectionStart(), line.selectionLength()
        elif self._before:
            (text, start, length), self._before = self._before, None
            watched.event(event)
            line.setText(text)
            line.setSelection(start, length)
            line.textEdited.emit(text)
            return True
        return False
