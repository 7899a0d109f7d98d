"""Cells and their editors. Editors pass on plain text; the model's parser does the reading."""

from PySide6.QtCore import QAbstractItemModel, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from ui.controls.composition import Composition
from ui.controls.widgets import outline_box

from .base import EditableModel, Index, Role

__all__ = ["CellDelegate", "OutlinedTicks"]

_MOVES = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown


class _Choices(QComboBox):
    """The arrows and the wheel move in the table, and must not swap what was just typed."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _MOVES and not event.modifiers() & Qt.KeyboardModifier.AltModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class OutlinedTicks(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if index.data(Role.CheckStateRole) is not None:
            cell = QStyleOptionViewItem(option)
            self.initStyleOption(cell, index)
            box = QStyle.SubElement.SE_ItemViewItemCheckIndicator
            outline_box(painter, cell.widget.style().subElementRect(box, cell), cell.palette)


class CellDelegate(OutlinedTicks):
    def __init__(self, model: EditableModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model
        self.editor: QWidget | None = None

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        row, column = index.row(), index.column()
        line = QLineEdit(parent, frame=False)
        editor: QWidget = line
        if options := self._model.options(column):
            editor = box = _Choices(parent, maxVisibleItems=13)
            box.setLineEdit(line)
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            box.addItems(options)
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
            completer = QCompleter(self._model.completions(column), box)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            line.setCompleter(completer)
            box.activated.connect(self._picked)
        composition = Composition(line, editor)
        line.setText(self._model.typed(row, column))
        line.selectAll()
        line.textChanged.connect(lambda: self._model.preview((row, column, composition.text)))
        self.editor = editor
        return editor

    def _picked(self) -> None:
        if self.editor:  # Enter may have closed it already
            self.commitData.emit(self.editor)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The text is set once, above: a change elsewhere must not wipe what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if composition := editor.findChild(Composition):
            model.setData(index, composition.text)

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self.editor:
            self.editor = None
            self._model.preview(None)
        super().destroyEditor(editor, index)

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(option.rect)

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.decorationSize = QSize(14, 14)
