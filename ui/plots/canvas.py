"""Drawing in points, with text that measures the same on every screen and printer."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontMetricsF,
    QPainter,
    QPainterPath,
    QPalette,
    QPen,
    QPolygonF,
    QTextLayout,
    QTextOption,
)

__all__ = ["BODY", "PAPER", "Canvas", "Inks", "elided", "leading", "text_width", "wrapped"]

BODY = 9.0
"""The smallest type on paper, in points."""
_FINE = 10
"""Fonts are sized in pixels, which no device rescales, and drawn this many times smaller."""
_FAMILIES = ["Liberation Sans", "Arial", "DejaVu Sans", "WenQuanYi Micro Hei", "Microsoft YaHei"]


@dataclass(frozen=True)
class Inks:
    ink: QColor
    paper: QColor
    faint: QColor
    accent: QColor

    @classmethod
    def of(cls, palette: QPalette) -> "Inks":
        dark = palette.base().color().lightness() < 128
        faint, accent = ("#55595c", "#ff9a55") if dark else ("#d0d0d0", "#c2480a")
        return cls(palette.text().color(), palette.base().color(), QColor(faint), QColor(accent))


PAPER = Inks(QColor("black"), QColor("white"), QColor("#bbbbbb"), QColor("black"))


@lru_cache(maxsize=64)
def _font(size: float, bold: bool) -> tuple[QFont, QFontMetricsF]:
    font = QFont(_FAMILIES)
    font.setPixelSize(round(size * _FINE))
    font.setBold(bold)
    font.setKerning(False)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # so that “fire” can be found in a PDF
    return font, QFontMetricsF(font)


def leading(size: float = BODY) -> float:
    return 1.3 * size


@lru_cache(maxsize=20_000)
def text_width(text: str, size: float = BODY, bold: bool = False) -> float:
    return _font(size, bold)[1].horizontalAdvance(text) / _FINE


def elided(text: str, width: float, *, bold: bool = False) -> str:
    return _font(BODY, bold)[1].elidedText(text, Qt.TextElideMode.ElideRight, width * _FINE)


def wrapped(text: str, width: float, size: float = BODY, bold: bool = False) -> list[str]:
    """Break text into lines. Nothing is cut: a word that is too long is broken where it must be."""
    lines = []
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    for paragraph in text.expandtabs(4).splitlines() or [""]:
        if text_width(paragraph, size, bold) <= width:
            lines.append(paragraph)
            continue
        # Lines are found with hyphens disguised, so that E-01 and 2010-06-30 stay whole.
        layout = QTextLayout(paragraph.replace("-", "r"), _font(size, bold)[0])
        layout.setTextOption(option)
        units = paragraph.encode("utf-16-le")
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width * _FINE)
            start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
            lines.append(units[start:end].decode("utf-16-le").rstrip())
        layout.endLayout()
    return lines


class Canvas:
    """A painter whose unit is the point. Text is always plain."""

    def __init__(self, painter: QPainter, inks: Inks = PAPER) -> None:
        self._painter, self.inks = painter, inks
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    @contextmanager
    def shifted(self, down: float) -> Iterator[None]:
        self._painter.translate(0, down)
        yield
        self._painter.translate(0, -down)

    @contextmanager
    def clipped(self, rect: QRectF) -> Iterator[None]:
        self._painter.save()
        self._painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
        yield
        self._painter.restore()

    def text(
        self,
        x: float,
        top: float,
        text: str,
        size: float = BODY,
        *,
        bold: bool = False,
        anchor: float = 0.0,
        colour: QColor | None = None,
    ) -> None:
        """Draw one line of text.

        ``anchor`` is where x lies in the text: 0 at its start, 0.5 mid-way, 1 at its end.
        """
        if not text:
            return
        painter = self._painter
        painter.save()
        painter.translate(x - anchor * text_width(text, size, bold), top + 0.98 * size)
        painter.scale(1 / _FINE, 1 / _FINE)
        painter.setFont(_font(size, bold)[0])
        painter.setPen(colour or self.inks.ink)
        painter.drawText(QPointF(), text)
        painter.restore()

    def badge(self, right: float, top: float, text: str, size: float = BODY) -> None:
        width = text_width(text, size, True) + 6
        self.box(QRectF(right - width, top, width, leading(size)), width=0, fill=self.inks.ink)
        self.text(right - 3, top, text, size, bold=True, anchor=1, colour=self.inks.paper)

    def _prepare(self, width: float, fill: QColor | None) -> None:
        self._painter.setPen(QPen(self.inks.ink, width) if width else Qt.PenStyle.NoPen)
        self._painter.setBrush(QBrush(fill) if fill else Qt.BrushStyle.NoBrush)

    def line(
        self,
        *points: tuple[float, float],
        width: float = 0.6,
        colour: QColor | None = None,
        dashed: bool = False,
        pattern: Qt.PenStyle = Qt.PenStyle.SolidLine,
    ) -> None:
        pen = QPen(colour or self.inks.ink, width)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        pen.setStyle(Qt.PenStyle.DashLine if dashed else pattern)
        self._painter.setPen(pen)
        self._painter.drawPolyline(QPolygonF([QPointF(*point) for point in points]))

    def box(self, rect: QRectF, *, width: float = 0.6, fill: QColor | None = None) -> None:
        self._prepare(width, fill)
        self._painter.drawRect(rect)

    def hatched_box(self, rect: QRectF) -> None:
        """Draw a box with slanting lines, which a brush would space differently on each device."""
        self.box(rect, fill=self.inks.paper)
        with self.clipped(rect):
            for step in range(int((rect.width() + rect.height()) / 3) + 1):
                x = rect.left() + 3 * step
                self.line((x, rect.top()), (x - rect.height(), rect.bottom()), width=0.8)

    def boxes(self, rects: Iterable[QRectF]) -> None:
        """Filled as one shape, so that no seams show."""
        path = QPainterPath()
        for rect in rects:
            path.addRect(rect)
        self._painter.fillPath(path, self.inks.ink)

    def dot(
        self, x: float, y: float, radius: float, *, width: float = 0.8, fill: QColor | None = None
    ) -> None:
        self._prepare(width, fill)
        self._painter.drawEllipse(QPointF(x, y), radius, radius)

    def shape(self, *points: tuple[float, float], fill: QColor | None = None) -> None:
        self._prepare(0, fill or self.inks.ink)
        self._painter.drawPolygon(QPolygonF([QPointF(*point) for point in points]))
