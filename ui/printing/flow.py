"""Pouring paragraphs and figures into pages. All lengths are points."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeAlias

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from ui.plots.canvas import BODY, Canvas, elided, leading, wrapped

__all__ = ["Flow", "Page"]

Page: TypeAlias = list[Callable[[Canvas], None]]


class Flow:
    def __init__(self, area: QRectF) -> None:
        self.area = area
        self.pages: list[Page] = []
        self.running_head = ""
        """Put at the top of each further page."""
        self.new_page()

    @property
    def room(self) -> float:
        return self.area.bottom() - self.reserved - self.y

    def new_page(self) -> None:
        self.pages.append([])
        self.y = self.area.top()
        self.reserved = 0.0
        """Kept free at the foot of this page."""
        if self.running_head:
            self.text(
                self.area.left(), elided(self.running_head, 0.6 * self.area.width()), 12, bold=True
            )
            self.skip(leading(12) + 4)

    def moved(self, page: int, down: float) -> Callable[[Canvas], None]:
        """Make one of this flow's pages into a part that is drawn lower on another's."""

        def draw(canvas: Canvas) -> None:
            with canvas.shifted(down):
                for part in self.pages[page]:
                    part(canvas)

        return draw

    def keep(self, height: float) -> None:
        """Turn the page unless so much fits on this one."""
        if height > self.room and self.y > self.area.top():
            self.new_page()

    def height_of(self, add: Callable[["Flow"], None]) -> float:
        """Measure a part. It is infinite if one page would not hold it."""
        trial = Flow(self.area)
        add(trial)
        return trial.y - self.area.top() if len(trial.pages) == 1 else math.inf

    def together(self, add: Callable[["Flow"], None]) -> None:
        """Add a part without a break in it, unless it is longer than a page."""
        height = self.height_of(add)
        self.keep(height if height < math.inf else 60)
        add(self)

    def skip(self, height: float) -> None:
        self.y += height

    def text(
        self, x: float, text: str, size: float = BODY, *, bold: bool = False, anchor: float = 0.0
    ) -> None:
        """Put one line at the present height, which does not advance."""
        self.pages[-1].append(
            partial(Canvas.text, x=x, top=self.y, text=text, size=size, bold=bold, anchor=anchor)
        )

    def rule(
        self, width: float = 0.4, left: float | None = None, right: float | None = None
    ) -> None:
        ends = (left or self.area.left(), self.y), (right or self.area.right(), self.y)
        self.pages[-1].append(lambda canvas: canvas.line(*ends, width=width))

    def box(self, height: float, width: float, fill: QColor | None = None) -> None:
        rect = QRectF(self.area.left(), self.y, self.area.width(), height)
        self.pages[-1].append(partial(Canvas.box, rect=rect, width=width, fill=fill))

    def paragraph(
        self,
        text: str,
        size: float = BODY,
        *,
        bold: bool = False,
        inset: float = 0.0,
        indent: float = 0.0,
    ) -> None:
        """Add wrapped text. ``inset`` narrows it on both sides, and ``indent`` on the left."""
        for line in wrapped(text, self.area.width() - 2 * inset - indent, size, bold):
            self.keep(leading(size))
            self.text(self.area.left() + inset + indent, line, size, bold=bold)
            self.skip(leading(size))
        self.skip(3)

    def heading(self, text: str, following: float = 45.0) -> None:
        """A heading, kept on the same page as so much of what follows."""
        self.keep(leading(11) + 11 + following)
        self.skip(8 if self.y > self.area.top() else 0)
        self.paragraph(text, 11, bold=True)

    def alert(self, text: str, size: float = 12.0, *, heavy: bool = True) -> None:
        """Text in a frame. A heavy one has bold type."""
        height = len(wrapped(text, self.area.width() - 16, size, heavy)) * leading(size) + 10
        if height <= self.room:
            self.box(height, 2.5 if heavy else 0.8)
        self.skip(5)
        self.paragraph(text, size, bold=heavy, inset=8)
        self.skip(8)

    def badge(self, right: float, text: str, size: float) -> None:
        """White on black at the present height, which does not advance."""
        self.pages[-1].append(partial(Canvas.badge, right=right, top=self.y, text=text, size=size))

    def figure(self, height: float, draw: Callable[[Canvas, QRectF], None]) -> None:
        self.keep(height)
        rect = QRectF(self.area.left(), self.y, self.area.width(), height)
        self.pages[-1].append(lambda canvas: draw(canvas, rect))
        self.skip(height + 3)

    def signatures(self, pairs: Sequence[tuple[str, str]]) -> None:
        """Lines to sign on, each with a label beneath and perhaps a name above."""
        width = self.area.width() / len(pairs)
        names = [wrapped(name, width - 16, 10) for _label, name in pairs]
        line = self.y + max(2, *map(len, names)) * leading(10)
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
