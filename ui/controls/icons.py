"""The toolbar's icons: strokes on a grid of 24, drawn in the theme's ink."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

__all__ = ["icon"]

_STROKES = {
    "new": "M6 3h8l5 5v13H6z M14 3v5h5",
    "open": "M3 19V5h6l2 3h8v3 M3 19l3-8h16l-3 8z",
    "import": "M12 3v11 M7 10l5 5 5-5 M4 16v4h16v-4",
    "save": "M4 4h13l3 3v13H4z M8 4v5h7V4 M8 20v-6h8v6",
    "undo": "M8 4L3 9l5 5 M3 9h11a5.5 5.5 0 0 1 0 11h-4",
    "redo": "M16 4l5 5-5 5 M21 9H10a5.5 5.5 0 0 0 0 11h4",
    "run": "M7 4l13 8-13 8z",
    "print": "M7 8V3h10v5 M7 17H3V8h18v9h-4 M7 13h10v8H7z",
    "station": "M3 11l9-8 9 8 M5 10v11h14V10 M9 21v-7h6v7",
}
_SIDES = 24, 48, 72


def icon(name: str, ink: QColor) -> QIcon:
    drawing = QSvgRenderer(
        f'<svg viewBox="0 0 24 24"><path d="{_STROKES[name]}" fill="none" stroke="{ink.name()}" '
        'stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/></svg>'.encode()
    )
    result = QIcon()
    for side in _SIDES:
        picture = QPixmap(side, side)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            drawing.render(painter)
        result.addPixmap(picture)
    return result
