"""Pouring paragraphs, tables and figures into pages. All lengths are points."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from ui.plots.canvas import BODY, Canvas, elided, leading, text_width, wrapped

__all__ = ["Flow", "Page"]

Page: TypeAlias = list[Callable[[Canvas], None]]
_PAD = 3.0
_SHADE = QColor("#e6e6e6")
_WIDEST_WORD = 75.0


class Flow:
    def __init__(self, area: QRectF) -> None:
        self.area = area
        self.pages: list[Page] = []
        self.running_head = ""
        """Put at the top of each further page."""
        self.new_page()

    @property
    def room(self) -> float:
        return self.area.bottom() - self.y

    def new_page(self) -> None:
        self.pages.append([])
        self.y = self.area.top()
        if self.running_head:
            self.text(
                self.area.left(), elided(self.running_head, 0.6 * self.area.width()), 12, bold=True
            )
            self.skip(leading(12) + 4)

    def keep(self, height: float) -> None:
        """Turn the page unless so much fits on this one."""
        if height > self.room and self.y > self.area.top():
            self.new_page()

    def skip(self, height: float) -> None:
        self.y += height

    def text(
        self, x: float, text: str, size: float = BODY, *, bold: bool = False, anchor: float = 0.0
    ) -> None:
        """One line at the present height, which does not advance."""
        self.pages[-1].append(
            partial(Canvas.text, x=x, top=self.y, text=text, size=size, bold=bold, anchor=anchor)
        )

    def rule(
        self, width: float = 0.4, left: float | None = None, right: float | None = None
    ) -> None:
        ends = (left or self.area.left(), self.y), (right or self.area.right(), self.y)
        self.pages[-1].append(lambda canvas: canvas.line(*ends, width=width))

    def _box(self, height: float, width: float, fill: QColor | None = None) -> None:
        rect = QRectF(self.area.left(), self.y, self.area.width(), height)
        self.pages[-1].append(partial(Canvas.box, rect=rect, width=width, fill=fill))

    def paragraph(
        self, text: str, size: float = BODY, *, bold: bool = False, inset: float = 0.0
    ) -> None:
        for line in wrapped(text, self.area.width() - 2 * inset, size, bold):
            self.keep(leading(size))
            self.text(self.area.left() + inset, line, size, bold=bold)
            self.skip(leading(size))
        self.skip(3)

    def heading(self, text: str, following: float = 45.0) -> None:
        """A heading, kept on the same page as so much of what follows."""
        self.keep(leading(11) + 11 + following)
        self.skip(8 if self.y > self.area.top() else 0)
        self.paragraph(text, 11, bold=True)

    def alert(self, text: str) -> None:
        """Large type in a heavy frame."""
        height = len(wrapped(text, self.area.width() - 16, 12, True)) * leading(12) + 12
        if height <= self.area.height():
            self.keep(height)
            self._box(height, 2.5)
        self.skip(6)
        self.paragraph(text, 12, bold=True, inset=8)
        self.skip(10)

    def figure(self, height: float, draw: Callable[[Canvas, QRectF], None]) -> None:
        self.keep(height)
        rect = QRectF(self.area.left(), self.y, self.area.width(), height)
        self.pages[-1].append(lambda canvas: draw(canvas, rect))
        self.skip(height + 3)

    def fields(self, pairs: Sequence[tuple[str, str]], size: float = 10.0) -> None:
        """Labels with their values beneath, side by side, as on a form."""
        self.keep(4 * leading(size))
        labels, values = zip(*pairs, strict=True)
        # A label is smaller than its value, and counts as one word so that it is not broken.
        whole = [text_width(label) + 2 * _PAD + 2 for label in labels]
        widths = self._widths([""] * len(pairs), [values], size, True, whole)
        self._row(_cells(labels, widths, BODY, False), widths, BODY, (), False)
        self.skip(-2 * _PAD + 1)
        self._rows([values], widths, size, (), None, bold=True)

    def signatures(self, pairs: Sequence[tuple[str, str]]) -> None:
        """Lines to sign on, each with a label beneath and perhaps a name above."""
        width = self.area.width() / len(pairs)
        names = [wrapped(name, width - 16, 10) for _label, name in pairs]
        height = max(2, *map(len, names)) * leading(10)
        self.keep(height + leading() + 4)
        line = self.y + height
        for column, ((label, _name), lines) in enumerate(zip(pairs, names, strict=True)):
            x = self.area.left() + column * width
            self.y = line - len(lines) * leading(10)
            for text in lines:
                self.text(x, text, 10)
                self.skip(leading(10))
            self.rule(0.6, x, x + width - 16)
            self.skip(2)
            self.text(x, label)
        self.skip(leading())

    def table(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        right: Collection[int] = (),
        size: float = BODY,
    ) -> None:
        """Headings repeat on every page. Columns listed in ``right`` are aligned right."""
        widths = self._widths(headings, rows, size, False)
        header = _cells([heading.replace(" (", "\n(") for heading in headings], widths, size, True)
        height = max(map(len, header)) * leading(size) + 2 * _PAD

        def repeat_header() -> None:
            self._box(height, 0, _SHADE)
            self._row(header, widths, size, right, True)

        first = max(map(len, _cells(rows[0], widths, size, False))) if rows else 0
        self.keep(height + min(first, 10) * leading(size) + 2 * _PAD)
        repeat_header()
        self._rows(rows, widths, size, right, repeat_header, header=height)
        self.skip(5)

    def _rows(
        self,
        rows: Sequence[Sequence[str]],
        widths: list[float],
        size: float,
        right: Collection[int],
        repeat_header: Callable[[], None] | None,
        *,
        header: float = 0.0,
        bold: bool = False,
    ) -> None:
        """A row moves whole to the next page. Only one taller than a page runs over."""
        for index, row in enumerate(rows):
            cells = _cells(row, widths, size, bold)
            while lines := max(map(len, cells)):
                fit = int((self.room - 2 * _PAD) / leading(size))
                fits_a_page = lines * leading(size) + 2 * _PAD + header <= self.area.height()
                if fit < 1 or (fit < lines and fits_a_page and index):
                    self.new_page()
                    if repeat_header:
                        repeat_header()
                    fit = max(1, int((self.room - 2 * _PAD) / leading(size)))
                self._row([cell[:fit] for cell in cells], widths, size, right, bold)
                cells = [cell[fit:] for cell in cells]
            self.rule()

    def _row(
        self,
        cells: list[list[str]],
        widths: list[float],
        size: float,
        right: Collection[int],
        bold: bool,
    ) -> None:
        top, x = self.y, self.area.left()
        for column, (lines, width) in enumerate(zip(cells, widths, strict=True)):
            for number, line in enumerate(lines):
                self.y = top + _PAD + number * leading(size)
                flush = column in right
                self.text(
                    x + width - _PAD if flush else x + _PAD, line, size, bold=bold, anchor=flush
                )
            x += width
        self.y = top + max(map(len, cells)) * leading(size) + 2 * _PAD

    def _widths(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        size: float,
        bold: bool,
        floors: Sequence[float] = (),
    ) -> list[float]:
        """Every column gets its longest word; what is left goes to those that want more."""
        least, wanted = [], []
        for column, heading in enumerate(headings):
            texts = {row[column] for row in rows}
            words = {word for text in texts for word in text.split()}
            longest = max([text_width(word, size, bold) for word in words] + [0.0])
            title = max([text_width(word, size, True) for word in heading.split()] + [0.0])
            cap = _WIDEST_WORD * size / BODY
            floor = floors[column] if floors else 0.0
            least.append(max(floor, min(max(longest, title), cap) + 2 * _PAD + 2))
            whole = max([text_width(text[:200], size, bold) for text in texts] + [0.0])
            wanted.append(max(least[-1], min(whole, 0.45 * self.area.width()) + 2 * _PAD + 2))
        total = self.area.width()
        if sum(least) >= total or sum(wanted) <= total:
            basis = least if sum(least) >= total else wanted
            return [width * total / sum(basis) for width in basis]
        share = (total - sum(least)) / (sum(wanted) - sum(least))
        return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]


def _cells(row: Sequence[str], widths: list[float], size: float, bold: bool) -> list[list[str]]:
    return [
        wrapped(text, width - 2 * _PAD, size, bold) for text, width in zip(row, widths, strict=True)
    ]
