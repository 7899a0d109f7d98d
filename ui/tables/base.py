"""What the editable tables' models have in common."""

from collections.abc import Collection, Sequence
from typing import Any, TypeAlias

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont

from core.base.i18n import _
from core.checks.findings import Finding
from core.inputs.edits import CellAddress
from core.inputs.scenario import Scenario
from ui.controls.widgets import TINTS, Severity, icon_for, tooltip
from ui.state.document import Document

__all__ = ["ROOT", "SELECTABLE", "EditableModel", "Entry", "Index", "Role", "aligned", "marking"]

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Entry: TypeAlias = tuple[int, int, str]
"""Row, column and text."""


class Role:
    """Plain integers: a view asks for seven roles a cell, and Qt's enums are slow to look up."""

    DisplayRole = Qt.ItemDataRole.DisplayRole.value
    EditRole = Qt.ItemDataRole.EditRole.value
    FontRole = Qt.ItemDataRole.FontRole.value
    TextAlignmentRole = Qt.ItemDataRole.TextAlignmentRole.value
    DecorationRole = Qt.ItemDataRole.DecorationRole.value
    BackgroundRole = Qt.ItemDataRole.BackgroundRole.value
    CheckStateRole = Qt.ItemDataRole.CheckStateRole.value
    ToolTipRole = Qt.ItemDataRole.ToolTipRole.value
    AccessibleDescriptionRole = Qt.ItemDataRole.AccessibleDescriptionRole.value


SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = SELECTABLE | Qt.ItemFlag.ItemIsEditable
ROOT = QModelIndex()
_COMPUTED = QColor(128, 128, 128, 38)
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value


def aligned(right: bool) -> int | None:
    return _RIGHT if right else None


def marking(severity: Severity, role: int) -> Any:
    """An icon as well as a tint, so that nothing depends on colour."""
    if role == Role.DecorationRole:
        return icon_for(severity)
    return TINTS[severity] if role == Role.BackgroundRole else None


class EditableModel(QAbstractTableModel):
    """A view of part of the document. Subclasses say what a cell shows and what typing does."""

    noted = Signal(str)
    """How an entry was understood, where that took a choice."""
    expects = ""
    """The kind of table that a pasted one is meant as, if it would pass for today's fires."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._notes: list[str] = []
        self.document = document
        self._rows, self._columns = self.shape()
        self._italic = QFont()
        self._italic.setItalic(True)
        document.changed.connect(self._refresh)
        document.previewed.connect(self._repaint)

    def shape(self) -> tuple[int, int]:
        raise NotImplementedError

    def typed(self, row: int, column: int) -> str:
        """The text to edit, copy or fill down."""
        raise NotImplementedError

    def shown(self, row: int, column: int) -> tuple[str, bool]:
        """The text to display, and whether it is computed rather than typed."""
        raise NotImplementedError

    def writable(self, row: int, column: int) -> bool:
        raise NotImplementedError

    def finding(self, row: int, column: int) -> Finding | None:
        raise NotImplementedError

    def hint(self, row: int, column: int) -> str:
        raise NotImplementedError

    def entered(self, scenario: Scenario, entries: Sequence[Entry]) -> Scenario:
        raise NotImplementedError

    def filled(
        self, scenario: Scenario, source: int, rows: Collection[int], column: int
    ) -> Scenario:
        """Copy a stored value down a column, without rounding it through text."""
        raise NotImplementedError

    def is_header(self, line: Sequence[str]) -> bool:
        """Whether a pasted line holds headings or labels, and not values."""
        raise NotImplementedError

    def has(self, place: CellAddress) -> bool:
        """Whether a cell is in one of this table's columns."""
        return False

    def options(self, column: int) -> list[str]:
        return []

    def completions(self, column: int) -> list[str]:
        return []

    def numeric(self, column: int) -> bool:
        return True

    def write(self, label: str, entries: Sequence[Entry]) -> None:
        self._notes = []
        self.document.edit(label, lambda scenario: self.entered(scenario, entries))
        self.noted.emit(" ".join(self._notes[:3]))

    def preview(self, entry: Entry | None) -> None:
        self.document.preview((lambda scenario: self.entered(scenario, [entry])) if entry else None)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._columns

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return _EDITABLE if self.writable(index.row(), index.column()) else SELECTABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if not index.isValid():
            return None
        if role == Role.DisplayRole:
            return self.shown(row, column)[0]
        if role == Role.EditRole:
            return self.typed(row, column)
        if role == Role.FontRole:
            return self._italic if self.shown(row, column)[1] else None
        if role == Role.TextAlignmentRole:
            return aligned(self.numeric(column))
        if role in (Role.DecorationRole, Role.BackgroundRole):
            if finding := self.finding(row, column):
                return marking("error" if finding.blocking else "warning", role)
            if role == Role.BackgroundRole and not self.writable(row, column):
                return _COMPUTED
        if role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            text = str(self.finding(row, column) or "")
            return tooltip(text) if role == Role.ToolTipRole else text
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = index.row(), index.column()
        if role != Role.EditRole or not index.isValid() or not self.writable(row, column):
            return False
        if str(value) != self.typed(row, column):  # opening a cell must not round its value
            self.write(_("Edit a cell"), [(row, column, str(value))])
        return True

    def _refresh(self) -> None:
        """Grow or shrink at the end, which keeps the view's cursor and scroll position."""
        rows, columns = self.shape()
        if rows != self._rows:
            growing = rows > self._rows
            begin = self.beginInsertRows if growing else self.beginRemoveRows
            begin(ROOT, min(rows, self._rows), max(rows, self._rows) - 1)
            self._rows = rows
            (self.endInsertRows if growing else self.endRemoveRows)()
        if columns != self._columns:
            growing = columns > self._columns
            begin = self.beginInsertColumns if growing else self.beginRemoveColumns
            begin(ROOT, min(columns, self._columns), max(columns, self._columns) - 1)
            self._columns = columns
            (self.endInsertColumns if growing else self.endRemoveColumns)()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)
        self._repaint()

    def _repaint(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(self._rows - 1, self._columns - 1))
