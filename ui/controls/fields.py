"""Form fields bound to the document's settings. They share the tables' parser."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QLineEdit

from core.base.errors import InputError
from core.base.i18n import _
from core.checks.findings import cell_fault
from core.importing.entries import read_entry
from core.inputs.columns import ENGINE_COUNT, SETTING, Column
from core.inputs.edits import changed, engine_count, with_engine_count
from core.inputs.parsing import read_cell
from core.inputs.scenario import Cell, Scenario
from ui.state.document import Document

from .composition import Composition
from .widgets import TickBox, icon_for, tooltip

__all__ = ["EngineCountField", "NumberEdit", "SettingBox", "SettingField", "edit_label"]


def edit_label(column: Column) -> str:
    return _("Change “{name}”").format(name=_(column.label))


class NumberEdit(QLineEdit):
    """A line for one column's value, in the unit on show, that can mark itself as wrong."""

    def __init__(self, column: Column) -> None:
        super().__init__()
        self.column = column
        self._composition = Composition(self, self)
        self.setAccessibleName(column.heading)
        if column.numeric:
            self.setFixedWidth(
                self.fontMetrics().horizontalAdvance("0") * (15 if column.low < -80 else 10)
            )
        self._mark = self.addAction(icon_for("error"), QLineEdit.ActionPosition.TrailingPosition)
        self.mark("")

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Typing replaces a number, so that 16 typed before a 0 cannot become 160."""
        super().focusInEvent(event)
        if self.column.numeric and event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.selectAll)  # after the click has placed the cursor
        elif self.column.numeric and event.reason() == Qt.FocusReason.OtherFocusReason:
            self.selectAll()

    def cell(self) -> Cell:
        return read_cell(self._composition.text, self.column, unit=self.column.shown_unit)

    def mark(self, reason: str, *, blocking: bool = True) -> None:
        if reason:
            self._mark.setIcon(icon_for("error" if blocking else "warning"))
        self._mark.setVisible(bool(reason))
        self.setToolTip(tooltip(reason or self.column.tip))
        self.setAccessibleDescription(reason)


class SettingField(NumberEdit):
    """A setting's field. With ``previews``, the figures follow it while it is typed."""

    def __init__(self, document: Document, key: str, *, previews: bool = True) -> None:
        super().__init__(SETTING.get(key, ENGINE_COUNT))
        self.setObjectName(key)
        self._document = document
        if previews:
            self.textEdited.connect(self._preview)
        self.editingFinished.connect(self.commit)
        document.flush_requested.connect(self.commit)
        document.changed.connect(self._refresh)
        self._refresh()

    def _value(self) -> Cell:
        value: Cell = getattr(self._document.scenario, self.column.key)
        return value

    def _apply(self, scenario: Scenario) -> Scenario:
        entry = read_entry(self._composition.text, self.column, unit=self.column.shown_unit)
        # Only a table has room to say how an entry was understood.
        plain = entry.note and len(entry.cells) == 1
        return changed(scenario, {self.column.key: self.cell()} if plain else entry.cells)

    def _preview(self) -> None:
        self._document.preview(self._apply)

    def commit(self) -> None:
        # Text that still reads as the stored value must not replace it with a rounded one.
        if self._composition.text != self._shown:
            self.setModified(False)
            self._document.edit(edit_label(self.column), self._apply)
            self._document.preview(None)
        self.setModified(False)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isModified():
            self._shown = self.column.text(self._value())
            if self.text() != self._shown:
                self.setText(self._shown)
                self.setCursorPosition(0)
        finding = self._document.assessment.by_cell.get(("settings", None, self.column.key))
        self.mark(str(finding or ""), blocking=bool(finding and finding.blocking))


class EngineCountField(SettingField):
    """The number of engines in service. Typing another makes the roster follow."""

    invented = Signal(list)
    """Call signs that were made up for a roster that already had some."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, ENGINE_COUNT.key)

    def commit(self) -> None:
        known = {engine.call_sign for engine in self._document.scenario.engines}
        super().commit()
        engines = self._document.scenario.engines
        added = [e.call_sign for e in engines if e.call_sign not in known]
        if known and added:
            self.invented.emit(added)

    def _value(self) -> Cell:
        return engine_count(self._document.scenario)

    def _apply(self, scenario: Scenario) -> Scenario:
        count = self.cell()
        if count is None or cell_fault(count, self.column):
            reason = cell_fault(count, self.column) or _("a value is needed")
            raise InputError(
                _("{place}: {reason}.").format(place=self.column.heading, reason=reason)
            )
        return with_engine_count(scenario, int(count))


class SettingBox(TickBox):
    def __init__(self, document: Document, key: str, excludes: str = "") -> None:
        column = SETTING[key]
        super().__init__(column.heading)
        self.setObjectName(key)
        self.setToolTip(tooltip(column.tip))
        self._document, self.column = document, column
        self._others = {excludes: False} if excludes else {}
        self.clicked.connect(self._commit)
        document.changed.connect(self._refresh)
        self._refresh()

    def _commit(self, checked: bool) -> None:
        self._document.edit(
            edit_label(self.column),
            lambda s: changed(s, {self.column.key: checked, **self._others}),
        )

    def _refresh(self) -> None:
        self.setChecked(getattr(self._document.scenario, self.column.key))
