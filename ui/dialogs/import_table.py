"""The import preview's table: each column's meaning above its cells as they were understood."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from core.base.i18n import _
from core.formats.grid import Grid
from core.importing.headings import KINDS, Meaning
from core.importing.pipeline import Imported
from core.inputs.scenario import fuel_label
from ui.controls.widgets import icon_for, named

__all__ = ["ImportTable"]

_ROWS = 100
_COLUMNS = 60


def _meanings(kind: str) -> list[tuple[str, Meaning | None]]:
    entries: list[tuple[str, Meaning | None]] = [(_("(ignore)"), None)]
    for column in KINDS[kind].values():
        for unit in column.quantity.units if column.quantity else [None]:
            entries.append(
                (_(column.label) + (f" ({unit.label})" if unit else ""), Meaning(column, unit))
            )
    return entries


class ImportTable(QTableWidget):
    corrected = Signal(int, object)
    """A column's position, and what the user says it means."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Preview of the file"))
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.boxes: list[QComboBox] = []
        self._shape: object = None

    def show_sheet(self, grid: Grid, sheet: int, imported: Imported) -> None:
        layout, kind = imported.layouts.get(sheet), imported.kinds[sheet]
        readings = imported.readings.get(sheet, [])[:_ROWS]
        rows = [row for row, _record in readings] if readings else (layout or grid).rows[:_ROWS]
        width = (
            len(layout.headings) if layout else min(_COLUMNS, max(len(row.cells) for row in rows))
        )
        shape = grid, kind
        rebuild, self._shape = shape != self._shape, shape
        if rebuild:
            self.clear()
            self.setColumnCount(width)
            self.boxes = []
        top = int(layout is not None)
        self.setRowCount(top + len(rows))
        self.setVerticalHeaderLabels([_("Read as")] * top + [str(row.line) for row in rows])
        for index, row in enumerate(rows):
            for position in range(min(width, _COLUMNS)):
                text = row.cells[position].strip()[:80] if position < len(row.cells) else ""
                item = QTableWidgetItem(text)
                found = layout.meanings[position] if layout else None
                if layout and not found:
                    item.setForeground(self.palette().placeholderText())
                elif found and readings:
                    self._annotate(item, found, readings[index][1].get(found.column.key))
                self.setItem(top + index, position, item)
        if layout:
            self.setHorizontalHeaderLabels(layout.headings)
            doubts = {
                question.heading
                for question in imported.report.questions
                if question.topic == "wind"
            }
            for position, found in enumerate(layout.meanings):
                if rebuild:
                    self._add_box(position, layout.headings[position], kind)
                unsure = layout.headings[position] in doubts or bool(found and found.doubt)
                self._select(self.boxes[position], kind, found, unsure=unsure)
        self.resizeColumnsToContents()

    def _annotate(self, item: QTableWidgetItem, found: Meaning, value: object) -> None:
        column, understood = found.column, item.text()
        if column.numeric and isinstance(value, str):
            item.setIcon(icon_for("error"))
        elif isinstance(value, float) and column.text(value, 15) != item.text().removesuffix(".0"):
            understood = column.text(value) + (
                f" {column.quantity.shown.label}" if column.quantity else ""
            )
            understood = (
                item.text() if column.text(value) == item.text().rstrip("0") else understood
            )
        elif column.kind == "fuel" and isinstance(value, str):
            understood = fuel_label(value)
        if understood != item.text():
            item.setText(f"{item.text()} → {understood}")

    def _add_box(self, position: int, heading: str, kind: str) -> None:
        box = named(
            QComboBox(maxVisibleItems=20), _("Meaning of “{heading}”").format(heading=heading)
        )
        box.setPlaceholderText(_("Choose…"))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        entries = _meanings(kind)
        box.addItems([text for text, _meaning in entries])
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
        box.activated.connect(lambda index: self.corrected.emit(position, entries[index][1]))
        self.setCellWidget(0, position, box)
        self.boxes.append(box)

    def _select(self, box: QComboBox, kind: str, found: Meaning | None, *, unsure: bool) -> None:
        if found:
            found = Meaning(found.column, found.unit or found.column.stored_unit)
        box.setCurrentIndex(
            -1 if unsure else [meaning for _text, meaning in _meanings(kind)].index(found)
        )
        text = box.currentText() or box.placeholderText()
        box.setMinimumWidth(self.fontMetrics().horizontalAdvance(text) + 36)
