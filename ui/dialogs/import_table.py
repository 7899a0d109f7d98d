"""The import preview's table: each column's meaning above its cells as they were understood."""

import math
import re
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QComboBox, QTableView, QWidget

from core.base.i18n import _
from core.district.projections import NO_SYSTEM
from core.formats.grid import Grid, Row, as_shown
from core.importing.headings import Meaning
from core.importing.kinds import KINDS
from core.importing.layout import Layout
from core.importing.pipeline import Imported
from core.importing.records import Record
from core.inputs.columns import FIRE
from core.inputs.edits import WIND_KEYS
from core.inputs.scenario import fuel_label
from ui.controls.widgets import icon_for, named
from ui.tables.base import ROOT, Index, Role
from ui.tables.delegate import OutlinedTicks

__all__ = ["ImportTable"]

_MOST_COLUMNS = 300
_PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_RESULTS = {
    "position": ("latitude", "longitude"),
    "x": ("longitude",),
    "y": ("latitude",),
    "beaufort": WIND_KEYS,
    **dict.fromkeys(WIND_KEYS, WIND_KEYS),
}
"""Where a column's values end up, if not under its own key."""


def _meanings(kind: str) -> dict[Meaning | None, str]:
    entries: dict[Meaning | None, str] = {None: _("(ignore)")}
    for column in KINDS[kind].values():
        for unit in column.quantity.units if column.quantity else [None]:
            if not column.bookkeeping:
                entries[Meaning(column, unit)] = _(column.label) + (
                    f" ({unit.label})" if unit else ""
                )
        if side := {"latitude": _("south"), "longitude": _("west")}.get(column.key):
            entries[Meaning(column, column.stored_unit, negative=True)] = (
                f"{_(column.label)} ({side})"
            )
    return entries


def _understood(found: Meaning, record: Record, text: str) -> str | None:
    """What a cell became, in the units on show. None if it could not be read."""
    keys = [key for key in _RESULTS.get(found.key, [found.key]) if key in record]
    keys = [found.key] if found.key in keys else keys
    parts = []
    for key in keys:
        column, value = found.column if key == found.key else FIRE[key], record[key]
        if isinstance(value, bool):
            parts.append(_("yes") if value else _("no"))
        elif isinstance(value, str):
            if column.numeric or column.kind == "flag":
                return None
            parts.append(fuel_label(value) if column.kind == "fuel" else text)
        elif (
            key == found.key
            and _PLAIN.fullmatch(text)
            and math.isclose(float(text), column.shown(value))
        ):
            parts.append(text)
        else:
            unit = f" {column.shown_unit.label}" if column.shown_unit else ""
            parts.append(column.text(value) + ("°" if unit == " °" else unit))
    return ", ".join(parts) or text


class _Model(QAbstractTableModel):
    """The cells of the sheet that is being imported.

    With a layout, the first row holds the boxes and the first column says what is taken.
    """

    ticked = Signal(int, bool)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._faint = parent.palette().placeholderText()
        self.layout: Layout | None = None
        self.rows: list[Row] = []
        self.records: dict[int, Record] = {}
        self.width = 0

    @property
    def margin(self) -> int:
        return int(self.layout is not None)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + self.margin

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.width + self.margin

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        ticking = self.layout and index.row() and not index.column()
        return flags | Qt.ItemFlag.ItemIsUserCheckable if ticking else flags

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        across, place = orientation == Qt.Orientation.Horizontal, section - self.margin
        if role != Role.DisplayRole:
            return None
        if place < 0:
            return _("Take") if across else _("Read as")
        if across:
            heading = self.layout.headings[place][:60] if self.layout else ""
            return heading or f"#{place + 1}"
        return str(self.rows[place].line)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if index.row() < self.margin:
            return None
        row, position = self.rows[index.row() - self.margin], index.column() - self.margin
        reason = self.layout.left_out.get(row.line, "") if self.layout else ""
        if position < 0:
            state = Qt.CheckState.Unchecked if reason else Qt.CheckState.Checked
            return {Role.DisplayRole: reason and _(reason), Role.CheckStateRole: state}.get(role)
        found = self.layout.meanings[position] if self.layout else None
        if role == Qt.ItemDataRole.ForegroundRole.value:
            return self._faint if self.layout and (reason or not found) else None
        if role not in (Role.DisplayRole, Role.DecorationRole):
            return None
        text = " ".join(as_shown(row.cell(position))[:80].split())
        result = (
            _understood(found, self.records.get(row.line, {}), text) if found and text else text
        )
        if role == Role.DecorationRole:
            return icon_for("error") if result is None else None
        return text if result in (None, text) else f"{text} → {result}"

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            line = self.rows[index.row() - 1].line
            self.ticked.emit(line, Qt.CheckState(value) == Qt.CheckState.Checked)
        return role == Role.CheckStateRole


class ImportTable(QTableView):
    corrected = Signal(int, object)
    """A column's position, and what the user says it means."""

    def __init__(self) -> None:
        super().__init__()
        self.cells = _Model(self)
        self.setModel(self.cells)
        self.setItemDelegateForColumn(0, OutlinedTicks(self))
        self.setAccessibleName(_("Preview of the file"))
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.boxes: list[QComboBox] = []
        self._shape: object = None

    def show_sheet(self, grid: Grid, sheet: int, imported: Imported) -> None:
        layout, kind, cells = imported.layouts.get(sheet), imported.kinds[sheet], self.cells
        shape = (layout.grid, layout.header, kind) if layout else grid
        rebuild, self._shape = shape != self._shape, shape
        if rebuild:
            cells.beginResetModel()
        cells.layout, cells.rows = layout, layout.body if layout else grid.rows
        width = (
            len(layout.headings) if layout else max((len(r.cells) for r in grid.rows), default=0)
        )
        cells.width = min(width, _MOST_COLUMNS)
        cells.records = {row.line: record for row, record in imported.readings.get(sheet, [])}
        if rebuild:
            cells.endResetModel()
            self.boxes = [
                self._box(i, text, kind)
                for i, text in enumerate(layout.headings[: cells.width] if layout else ())
            ]
        doubts = {question.heading for question in imported.report.questions if question.heading}
        for position, box in enumerate(self.boxes):
            assert layout
            self._select(box, kind, layout.meanings[position], layout.headings[position] in doubts)
        self.resizeColumnsToContents()
        self.viewport().update()

    def _box(self, position: int, heading: str, kind: str) -> QComboBox:
        name = _("Meaning of “{heading}”").format(heading=heading or f"#{position + 1}")
        box, entries = named(QComboBox(maxVisibleItems=20), name), _meanings(kind)
        box.setPlaceholderText(_("Choose…"))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems(list(entries.values()))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
        box.activated.connect(lambda index: self.corrected.emit(position, list(entries)[index]))
        self.setIndexWidget(self.cells.index(0, position + 1), box)
        return box

    def _select(self, box: QComboBox, kind: str, found: Meaning | None, unsure: bool) -> None:
        entries = list(_meanings(kind))
        if found:
            south_or_west = found.negative and found.key != "slope_deg"
            unit = found.unit or found.column.stored_unit
            found = replace(
                found, unit=unit, weak=False, negative=south_or_west, system=NO_SYSTEM, of=""
            )
        known = found in entries
        box.setPlaceholderText(
            _(found.column.label) if found and found.column.bookkeeping else _("Choose…")
        )
        box.setCurrentIndex(entries.index(found) if known and not unsure else -1)
        text = box.currentText() or box.placeholderText()
        box.setMinimumWidth(self.fontMetrics().horizontalAdvance(text) + 36)
