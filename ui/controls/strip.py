"""A message with buttons whose height never changes, so that nothing moves under the pointer."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QSizePolicy

from .widgets import TINTS, Severity, icon_for, row, tooltip

__all__ = ["SteadyButton", "Strip"]

_LINES = 2
_WRAPPING = Qt.TextFlag.TextWordWrap


class SteadyButton(QPushButton):
    """A button whose meaning changes once it is pressed, and which so ignores a double click.

    A click leaves the keyboard where it is.
    """

    def __init__(self, text: str, action: Callable[[], object]) -> None:
        super().__init__(text, autoDefault=False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(lambda: action())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        event.accept()


class _ShortLabel(QLabel):
    """Shows as much of a text as two lines hold."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.whole = ""
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(_LINES * self.fontMetrics().lineSpacing() + 4)

    def hasHeightForWidth(self) -> bool:
        return False

    def show_text(self, text: str) -> None:
        self.whole = text
        self.setToolTip(tooltip(text))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _holds(self, text: str) -> bool:
        box = self.fontMetrics().boundingRect(0, 0, self.width() - 2, 0, _WRAPPING, text)
        return box.height() <= self.height()

    def _fit(self) -> None:
        text = self.whole[:600]
        if text == self.whole and self._holds(text):
            self.setText(text)
        else:
            while text and not self._holds(text + "…"):
                text = text[: len(text) * 19 // 20]
            self.setText(text + "…")


class Strip(QFrame):
    def __init__(self, name: str, *buttons: QPushButton) -> None:
        super().__init__()
        self.setObjectName("strip")
        self.setAccessibleName(name)
        self._icon, self._label = QLabel(), _ShortLabel()
        self._icon.setFixedWidth(20)
        layout = row(self._icon, self._label, *buttons, grow=self._label)
        layout.setContentsMargins(8, 1, 6, 1)
        self.setLayout(layout)
        tallest = max(self._label.height(), *(button.sizeHint().height() for button in buttons))
        self.setFixedHeight(tallest + 4)
        self._severity: Severity | None = "note"
        self.say("", None)

    @property
    def text(self) -> str:
        return self._label.whole

    def say(self, text: str, severity: Severity | None) -> None:
        self._label.show_text(text)
        self.setAccessibleDescription(text)
        if severity == self._severity:
            return
        self._severity = severity
        tint = TINTS[severity] if severity else QColor(128, 128, 128, 28)
        self.setStyleSheet(
            f"#strip {{ background: {tint.name(QColor.NameFormat.HexArgb)}; border-radius: 4px; }}"
        )
        if severity:
            self._icon.setPixmap(icon_for(severity).pixmap(20, 20))
        else:
            self._icon.clear()
