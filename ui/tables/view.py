"""A table that behaves like a spreadsheet."""

import csv
import io
from collections.abc import Callable

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QMouseEvent, QPalette
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView, QWidget

from core.base.errors import MAX_ENGINES
from core.base.i18n import _
from core.formats.grid import MOST_CELLS, too_large
from core.formats.writers.tables import defused
from core.inputs.scenario import Scenario

from .base import EditableModel, Index
from .delegate import CellDelegate

__all__ = ["EditableView"]

_Hint = QAbstractItemDelegate.EndEditHint


def _restored(text: str) -> str:
    """Undo the apostrophe that copying puts before would-be formulas."""
    return text[1:] if text.startswith("'") and defused(text[1:]) == text else text


class EditableView(QTableView):
    moved = Signal()

    def __init__(self, model: EditableModel, name: str) -> None:
        super().__init__()
        self.cells = model
        self._delegate = CellDelegate(model, self)
        self._tabbed_from: int | None = None
        self.setModel(model)
        self.setItemDelegate(self._delegate)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setHighlightSections(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        keys = QKeySequence.StandardKey
        self.command(_("Cu&t"), keys.Cut, self.cut)
        self.command(_("&Copy"), keys.Copy, self.copy)
        self.command(_("&Paste"), keys.Paste, self.paste)
        self.command(_("C&lear"), keys.Delete, self.clear_cells)
        self.command(_("&Fill down"), "Ctrl+D", self.fill_down)
        model.document.flush_requested.connect(self.commit_editor)
        self.setCurrentIndex(model.index(0, 0))
        self.highlight(False)

    def command(
        self, text: str, keys: QKeySequence.StandardKey | str, slot: Callable[[], None]
    ) -> None:
        action = QAction(text, self, shortcutContext=Qt.ShortcutContext.WidgetShortcut)
        action.setShortcut(QKeySequence(keys))
        # From a menu a cell may still be open, and its text must not land in a row that has moved.
        action.triggered.connect(self.commit_editor)
        action.triggered.connect(lambda: slot())
        self.addAction(action)

    def highlight(self, shown: bool) -> None:
        """A selection shows only while the keyboard is with its table."""
        palette = QPalette()
        if not shown:
            palette.setColor(QPalette.ColorRole.Highlight, Qt.GlobalColor.transparent)
            palette.setColor(QPalette.ColorRole.HighlightedText, palette.text().color())
        self.setPalette(palette)

    def commit_editor(self) -> None:
        if editor := self._delegate.editor:
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def go_to(self, row: int, column: int) -> None:
        self.setCurrentIndex(self.cells.index(row, column))
        self.scrollTo(self.currentIndex())
        self.setFocus()

    def block(self) -> tuple[range, range]:
        """The selected rows and columns, or the current cell."""
        spans = self.selectionModel().selection()
        if spans.isEmpty():
            here = self.currentIndex()
            row, column = max(0, here.row()), max(0, here.column())
            return range(row, row + 1), range(column, column + 1)
        parts = [spans.at(index) for index in range(spans.size())]
        return (
            range(min(part.top() for part in parts), max(part.bottom() for part in parts) + 1),
            range(min(part.left() for part in parts), max(part.right() for part in parts) + 1),
        )

    def copy(self) -> None:
        rows, columns = self.block()

        def text(row: int, column: int) -> str:
            typed = self.cells.typed(row, column)
            number = (
                self.cells.numeric(column)
                and typed[:1] == "-"
                and typed[1:].replace(".", "").isdigit()
            )
            return typed if number or not typed or typed[0].isalnum() else defused(typed)

        buffer = io.StringIO()
        writer = csv.writer(buffer, delimiter="\t", lineterminator="\n")
        writer.writerows([text(row, column) for column in columns] for row in rows)
        QApplication.clipboard().setText(buffer.getvalue())

    def cut(self) -> None:
        self.copy()
        self.clear_cells(_("Cut"))

    def clear_cells(self, label: str = "") -> None:
        rows, columns = self.block()
        self.cells.write(
            label or _("Clear"), [(row, column, "") for row in rows for column in columns]
        )

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if text.count("\n") > MAX_ENGINES or text.count("\t") > MOST_CELLS:
            self.cells.document.refused.emit(str(too_large()))
            return
        try:
            lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
        except csv.Error:  # a stray quotation mark, as in 52°02'24"
            lines = [line.split("\t") for line in text.splitlines()]
        if not lines:
            return
        # Every line counts: a spreadsheet copies an empty cell as an empty line.
        lines = [line or [""] for line in lines]
        rows, columns = self.block()
        if len(lines) == 1 and len(lines[0]) == 1:
            targets = [(r, c) for r in rows for c in columns if self.cells.writable(r, c)]
            entries = [(row, column, _restored(lines[0][0])) for row, column in targets]
        elif lines[1:] and self.cells.is_header(lines[0]):
            self.cells.document.table_pasted.emit(text, self.cells.expects)
            return
        else:
            entries = [
                (row, column, _restored(cell))
                for row, line in enumerate(lines, rows.start)
                for column, cell in enumerate(line, columns.start)
            ]
        self.cells.write(_("Paste"), entries)

    def fill_down(self) -> None:
        """Copy the selection's first row into the rest, or the row above into a single row."""
        rows, columns = self.block()
        source, targets = (rows.start, rows[1:]) if len(rows) > 1 else (rows.start - 1, rows)

        def fill(scenario: Scenario) -> Scenario:
            for column in columns:
                scenario = self.cells.filled(scenario, source, targets, column)
            return scenario

        if source >= 0:
            self.cells.document.edit(_("Fill down"), fill)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

    def moveCursor(
        self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier
    ) -> QModelIndex:
        if action != self.CursorAction.MoveNext:
            self._tabbed_from = None
        elif self._tabbed_from is None:
            self._tabbed_from = self.currentIndex().column()
        return super().moveCursor(action, modifiers)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        super().mousePressEvent(event)

    def _step_down(self) -> None:
        """Enter goes down, and back to the column where a run of Tabs began."""
        here = self.currentIndex()
        column = here.column() if self._tabbed_from is None else self._tabbed_from
        self._tabbed_from = None
        self.setCurrentIndex(
            self.cells.index(min(here.row() + 1, self.cells.rowCount() - 1), max(0, column))
        )

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """End an edit, and step to the next cell.

        After Tab the next cell is only selected, so that the arrow keys still move.
        """
        editor.blockSignals(True)  # a list of choices would commit again as it loses the focus
        super().closeEditor(editor, _Hint.NoHint)
        if hint == _Hint.SubmitModelCache:
            self._step_down()
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            action = (
                self.CursorAction.MoveNext
                if hint == _Hint.EditNextItem
                else self.CursorAction.MovePrevious
            )
            self.setCurrentIndex(self.moveCursor(action, Qt.KeyboardModifier.NoModifier))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not self._delegate.editor:
            self._step_down()
        elif event.key() == Qt.Key.Key_Backspace:
            self.clear_cells()
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab leaves the table from its last cell, and Shift+Tab from its first."""
        last = self.cells.index(self.cells.rowCount() - 1, self.cells.columnCount() - 1)
        self.setTabKeyNavigation(
            self.currentIndex() != (last if forward else self.cells.index(0, 0))
        )
        handled = super().focusNextPrevChild(forward)
        self.setTabKeyNavigation(True)
        return handled
