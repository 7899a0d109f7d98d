"""Small building blocks. None of them ever takes the user's text for markup."""

import html
from collections.abc import Callable, Sequence
from functools import cache
from typing import Literal, TypeVar

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QStyle,
    QStyleOptionButton,
    QVBoxLayout,
    QWidget,
)

__all__ = [
    "TINTS",
    "Banner",
    "Severity",
    "TickBox",
    "button",
    "captioned",
    "column",
    "icon_for",
    "label",
    "named",
    "outline_box",
    "panel",
    "row",
    "scrolling",
    "spin_box",
    "tooltip",
]

Severity = Literal["note", "warning", "error"]
TINTS = {
    "note": QColor(60, 140, 230, 40),
    "warning": QColor(240, 180, 0, 65),
    "error": QColor(230, 50, 40, 55),
}
_ICONS = {
    "note": QStyle.StandardPixmap.SP_MessageBoxInformation,
    "warning": QStyle.StandardPixmap.SP_MessageBoxWarning,
    "error": QStyle.StandardPixmap.SP_MessageBoxCritical,
}
_Part = QWidget | QLayout | None
_Widget = TypeVar("_Widget", bound=QWidget)


@cache
def icon_for(severity: Severity) -> QIcon:
    return QApplication.style().standardIcon(_ICONS[severity])


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def named(widget: _Widget, name: str) -> _Widget:
    """Give a control the name by which screen readers, and `captioned`, know it."""
    widget.setAccessibleName(name)
    return widget


def label(text: str = "", *, wrap: bool = True, bold: bool = False) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if bold:
        font = widget.font()
        font.setBold(True)
        widget.setFont(font)
    return widget


def button(text: str, action: Callable[[], object]) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.clicked.connect(lambda: action())
    return widget


def spin_box(name: str, allowed: range, value: int) -> QSpinBox:
    box = named(QSpinBox(), name)
    box.setRange(allowed[0], allowed[-1])
    box.setValue(value)
    return box


def _filled(layout: QBoxLayout, parts: Sequence[_Part], grow: _Part) -> QBoxLayout:
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part, int(part is grow))
        else:
            layout.addLayout(part, int(part is grow))
    return layout


def row(*parts: _Part, grow: _Part = None) -> QBoxLayout:
    """Lay parts out side by side. None is a stretch, and ``grow`` takes any spare room."""
    return _filled(QHBoxLayout(), parts, grow)


def column(*parts: _Part, grow: _Part = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, grow)


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    layout.setContentsMargins(0, 0, 0, 0)
    widget.setLayout(layout)
    return widget


def captioned(field: QWidget) -> QWidget:
    """A field with its accessible name written before it."""
    caption = label(field.accessibleName(), wrap=False)
    caption.setToolTip(field.toolTip())
    return panel(row(caption, field))


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    return area


def outline_box(painter: QPainter, box: QRect, palette: QPalette) -> None:
    """Fusion's own outline is darker than the window, and so invisible in a dark theme."""
    if palette.base().color().lightness() < 128:
        painter.save()
        painter.setPen(palette.placeholderText().color())
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box.adjusted(0, 0, -1, -1))
        painter.restore()


class TickBox(QCheckBox):
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        option = QStyleOptionButton()
        self.initStyleOption(option)
        box = self.style().subElementRect(QStyle.SubElement.SE_CheckBoxIndicator, option, self)
        with QPainter(self) as painter:
            outline_box(painter, box, self.palette())


class Banner(QFrame):
    """A message in the flow of a tab, with buttons that act on it."""

    def __init__(self, *buttons: QPushButton) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._icon, self._text, self._buttons = QLabel(), label(), buttons
        layout = row(self._icon, self._text, *buttons, grow=self._text)
        layout.setContentsMargins(8, 4, 8, 4)
        self.setLayout(layout)
        self._severity = ""
        self.hide()

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self._text.text()

    def say(self, text: str, severity: Severity = "note", *buttons: QPushButton) -> None:
        """Show a text with its buttons. Empty text hides the banner."""
        self._text.setText(text)
        if severity != self._severity:
            self._severity, tint = severity, TINTS[severity].name(QColor.NameFormat.HexArgb)
            self._icon.setPixmap(icon_for(severity).pixmap(20, 20))
            self.setStyleSheet(f"#banner {{ background: {tint}; border-radius: 4px; }}")
        for candidate in self._buttons:
            candidate.setVisible(candidate in buttons)
        self.setVisible(bool(text))
