"""A read-only table whose rows are worded only when they scroll into sight."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QTableView

from ui.controls.widgets import Severity, tooltip

from .base import ROOT, SELECTABLE, Index, Role, aligned, marking

__all__ = ["Line", "ReportView"]

_LEAST_WIDTH = 84


@dataclass(frozen=True)
class Line:
    cells: Sequence[str]
    flag: tuple[int, Severity] | None = None
    """A column to mark."""
    enabled: bool = True
    struck: bool = False


class _ReportModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._headings: Sequence[str] = ()
        self._left: Collection[int] = ()
        self._count = 0
        self._make: Callable[[int], Line] = lambda _row: Line(())
        self._lines: dict[int, Line] = {}
        self._struck = QFont()
        self._struck.setStrikeOut(True)

    def load(
        self,
        headings: Sequence[str],
        count: int,
        make: Callable[[int], Line],
        left: Collection[int],
    ) -> None:
        same_shape = count and (list(headings), count) == (self._headings, self._count)
        if not same_shape:
            self.beginResetModel()
        self._headings, self._count, self._make, self._left = list(headings), count, make, left
        self._lines = {}
        if same_shape:
            self.dataChanged.emit(self.index(0, 0), self.index(count - 1, len(headings) - 1))
        else:
            self.endResetModel()

    def line(self, row: int) -> Line:
        if row not in self._lines:
            self._lines[row] = self._make(row)
        return self._lines[row]

    def renew(self, row: int) -> None:
        self._lines.pop(row, None)
        self.dataChanged.emit(self.index(row, 0), self.index(row, len(self._headings) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.isValid() and self.line(index.row()).enabled:
            return SELECTABLE
        return Qt.ItemFlag.NoItemFlags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return aligned(index.column() not in self._left)
        line = self.line(index.row())
        if role == Role.DisplayRole:
            return line.cells[index.column()]
        if role == Role.FontRole:
            return self._struck if line.struck else None
        if role == Role.ToolTipRole:
            return tooltip(line.cells[index.column()][:2000])
        return marking(line.flag[1], role) if line.flag and line.flag[0] == index.column() else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        across = role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._headings[section] if across else None


class ReportView(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.lines = _ReportModel(self)
        self._wanted: list[int] = []
        self._optional = self._last_resort = -1
        self._left: Collection[int] = ()
        self.setModel(self.lines)
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalScrollBar().valueChanged.connect(self._fit_rows_in_sight)

    def load(
        self,
        headings: Sequence[str],
        count: int,
        make: Callable[[int], Line],
        left: Collection[int] = (0,),
        optional: int = -1,
        last_resort: int = -1,
        sampled: int = 0,
    ) -> None:
        """Columns in ``left`` hold words: they align left, and give way when room is short.

        The ``optional`` column goes before that, and ``last_resort`` if it is not enough.
        """
        self._optional, self._last_resort = optional, last_resort
        self.lines.load(headings, count, make, left)
        advance = self.fontMetrics().horizontalAdvance
        # Rows can be slow to make, most of all in long tables, so few are measured.
        sampled = sampled or (8 if count <= 50 else 1)
        sample = [self.lines.line(row) for row in range(min(count, sampled))]
        sample += [self.lines.line(count - 1)] if count else []
        self._left, self._wanted = left, []
        for index, heading in enumerate(headings):
            widths = [advance(text) + 14 for text in heading.split("\n")]
            for line in sample:
                icon = 22 if line.flag and line.flag[0] == index else 0
                widths.append(advance(line.cells[index][:60]) + 14 + icon)
            self._wanted.append(max(widths))
        self._fit()

    def load_prose(self, headings: Sequence[str], lines: Sequence[Line]) -> None:
        """The last column holds sentences, which wrap."""
        self.setWordWrap(True)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.load(headings, len(lines), lines.__getitem__, range(len(headings)))

    def _fit_rows_in_sight(self) -> None:
        """Measuring every row of a long log would take longer than the report that changed it."""
        row, height = max(0, self.rowAt(0)), 0
        while self.wordWrap() and row < self.lines.rowCount() and height < 2 * self.height():
            self.resizeRowToContents(row)
            row, height = row + 1, height + self.rowHeight(row)

    def height_for(self, rows: int) -> int:
        header = self.horizontalHeader().sizeHint().height()
        return header + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    def _fit(self) -> None:
        spare = self.viewport().width() - sum(self._wanted)
        if self.wordWrap() and self._wanted:
            for index, width in enumerate([*self._wanted[:-1], self._wanted[-1] + spare]):
                self.setColumnWidth(index, width)
            self._fit_rows_in_sight()
            return
        widths = dict(enumerate(self._wanted))
        if spare < 0:
            spare += widths.pop(self._optional, 0)
        if spare + sum(max(0, widths.get(index, 0) - _LEAST_WIDTH) for index in self._left) < 0:
            spare += widths.pop(self._last_resort, 0)
        words = sorted((index for index in self._left if index in widths), key=widths.__getitem__)
        room = spare + sum(widths[index] for index in words)
        for done, index in enumerate(words):  # the widest give way first
            widths[index] = min(widths[index], max(_LEAST_WIDTH, room // (len(words) - done)))
            room -= widths[index]
        for index in range(len(self._wanted)):
            self.setColumnHidden(index, index not in widths)
        for index, width in widths.items():
            self.setColumnWidth(index, width + max(0, spare) // len(widths))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
