"""Tables and rows of labelled fields on paper. All lengths are points."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from PySide6.QtGui import QColor

from ui.plots.canvas import BODY, leading, text_width, wrapped

from .flow import Flow

__all__ = ["Badge", "Row", "fields", "table"]

_PAD = 3.0
_SHADE = QColor("#e6e6e6")
_WIDEST_WORD = 75.0

Row: TypeAlias = Sequence[str] | str
"""Cells, or one text that heads the following rows across the whole width."""


class Badge(str):
    """A short cell that is printed white on black."""

    __slots__ = ()


@dataclass(frozen=True)
class _Style:
    widths: Sequence[float]
    size: float
    bold: bool = False
    right: Collection[int] = ()
    gap: float = _PAD

    def lines(self, row: Sequence[str]) -> list[list[str]]:
        return [
            [text]
            if isinstance(text, Badge)
            else wrapped(text, width - 2 * _PAD, self.size, self.bold)
            for text, width in zip(row, self.widths, strict=True)
        ]

    def height(self, cells: list[list[str]]) -> float:
        return max(map(len, cells)) * leading(self.size) + 2 * self.gap

    def put(self, flow: Flow, cells: list[list[str]]) -> None:
        top, x = flow.y, flow.area.left()
        for column, (lines, width) in enumerate(zip(cells, self.widths, strict=True)):
            flush = column in self.right
            for number, line in enumerate(lines):
                flow.y = top + self.gap + number * leading(self.size)
                if isinstance(line, Badge):
                    flow.badge(x + width, line, self.size)
                else:
                    start = x + width - _PAD if flush else x + _PAD
                    flow.text(start, line, self.size, bold=self.bold, anchor=flush)
            x += width
        flow.y = top + self.height(cells)


def fields(flow: Flow, pairs: Sequence[tuple[str, str]], size: float = 10.0) -> None:
    """Labels with their values beneath, side by side, as on a form."""
    labels, values = zip(*pairs, strict=True)
    # A label is smaller than its value, and counts as one word so that it is not broken.
    floors = [text_width(label) + 2 * _PAD + 6 for label in labels]
    widths = _widths(flow.area.width(), [""] * len(pairs), [values], size, True, floors)
    above, below = _Style(widths, BODY, gap=0), _Style(widths, size, bold=True, gap=0)
    flow.keep(leading() + below.height(below.lines(values)) + 2 * _PAD)
    flow.skip(_PAD)
    above.put(flow, above.lines(labels))
    below.put(flow, below.lines(values))
    flow.skip(_PAD)
    flow.rule()


def table(
    flow: Flow,
    headings: Sequence[str],
    rows: Sequence[Row],
    right: Collection[int] = (),
    size: float = BODY,
    gap: float = _PAD,
) -> None:
    """Headings repeat on every page. Columns listed in ``right`` are aligned right.

    A row moves whole to the next page. Only one taller than half a page runs over.
    """
    whole = flow.area.width()
    widths = _widths(whole, headings, [r for r in rows if not isinstance(r, str)], size, False)
    plain, bold = (_Style(widths, size, weight, right, gap) for weight in (False, True))
    band = _Style([whole], size + 1, True, (), gap)
    header = bold.lines([heading.replace(" (", "\n(") for heading in headings])

    def put_header() -> None:
        flow.box(bold.height(header), 0, _SHADE)
        bold.put(flow, header)

    flow.keep(bold.height(header) + 3 * leading(size) + 4 * gap)
    put_header()
    for row in rows:
        style = band if isinstance(row, str) else plain
        cells = style.lines([row] if isinstance(row, str) else row)
        # What heads other rows must not end a page.
        following = 2 * leading(size) + 2 * gap if style is band else 0
        while any(cells):
            height = style.height(cells) + following
            runs_over = height > flow.area.height() / 2 and flow.room > 3 * leading(size)
            if height > flow.room and not runs_over:
                flow.new_page()
                put_header()
            fit = max(1, int((flow.room - 2 * gap) / leading(style.size)))
            style.put(flow, [cell[:fit] for cell in cells])
            cells = [cell[fit:] for cell in cells]
        flow.rule()
    flow.skip(5)


def _widths(
    total: float,
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    size: float,
    bold: bool,
    floors: Sequence[float] = (),
) -> list[float]:
    """Share a table's width among its columns.

    Every column gets its longest word; what is left goes to those that want more.
    """
    least, wanted = [], []
    for column, heading in enumerate(headings):
        texts = {row[column] for row in rows}
        words = {word for text in texts for word in re.split("[ \n]", text)}
        longest = max([text_width(word, size, bold) for word in words] + [0.0])
        title = max([text_width(word, size, True) for word in heading.split()] + [0.0])
        cap = _WIDEST_WORD * size / BODY
        floor = floors[column] if floors else 0.0
        least.append(max(floor, min(max(longest, title), cap) + 2 * _PAD + 3))
        whole = max(
            [text_width(line[:200], size, bold) for t in texts for line in t.split("\n")] + [0.0]
        )
        wanted.append(max(least[-1], min(whole, 0.45 * total) + 2 * _PAD + 3))
    if sum(least) >= total or sum(wanted) <= total:
        basis = least if sum(least) >= total else wanted
        return [width * total / sum(basis) for width in basis]
    share = (total - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
