"""Cell editors. They pass on plain text; the model's parser does the reading."""

from PySide6.QtCore import QAbstractItemModel, QSize
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from .base import EditableModel, Index

__all__ = ["CellDelegate"]


def _line(editor: QWidget) -> QLineEdit:
    line = editor.lineEdit() if isinstance(editor, QComboBox) else editor
    assert isinstance(line, QLineEdit)
    return line


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: EditableModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model
        self.editor: QWidget | None = None

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        row, column = index.row(), index.column()
        editor: QWidget
        if options := self._model.options(column):
            editor = box = QComboBox(parent, editable=True, maxVisibleItems=13)
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            box.addItems(options)
            box.setCompleter(None)  # type: ignore[arg-type]
            box.activated.connect(self._picked)
        else:
            editor = QLineEdit(parent, frame=False)
        _line(editor).setText(self._model.typed(row, column))
        _line(editor).selectAll()
        _line(editor).textEdited.connect(lambda text: self._model.preview((row, column, text)))
        self.editor = editor
        return editor

    def _picked(self) -> None:
        self.commitData.emit(self.editor)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The text is set once, above: a change elsewhere must not wipe what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line(editor).text())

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
