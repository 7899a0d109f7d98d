"""A form that stays open until what is typed in it can be read."""

from collections.abc import Callable, Mapping
from datetime import datetime

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.checks.findings import COLUMNS, cell_fault
from core.importing.entries import read_entry
from core.inputs.columns import Column
from core.inputs.scenario import Cell
from ui.controls.fields import NumberEdit
from ui.controls.widgets import Banner, column, named

__all__ = ["Form", "FormField", "ReportTime"]


class FormField(NumberEdit):
    """A field that knows whether its value was changed."""

    def __init__(self, spec: Column, value: Cell = None, placeholder: str = "") -> None:
        super().__init__(spec)
        self._shown = spec.text(value)
        self.setObjectName(spec.key)
        self.setText(self._shown)
        self.setPlaceholderText(placeholder)
        if spec.numeric:
            self.setFixedWidth(14 * self.fontMetrics().horizontalAdvance("0"))

    def new_cells(self) -> Mapping[str, Cell | bool]:
        """Read what was typed, if anything was. Raises InputError if it cannot be used."""
        if self.text() == self._shown:
            return {}
        cells = read_entry(self.text(), self.column, unit=self.column.shown_unit).cells
        for key, cell in cells.items():
            spec = self.column if key == self.column.key else COLUMNS["fires"][key]
            if spec.numeric and (fault := cell_fault(cell, spec)):
                self.setFocus()
                place = self.accessibleName()
                raise InputError(_("{place}: {reason}.").format(place=place, reason=fault))
        return cells


class ReportTime(QLineEdit):
    """The time of a report. ``read`` raises InputError for one that the day cannot take."""

    def __init__(self, text: str, read: Callable[[str], datetime]) -> None:
        super().__init__(text, placeholderText=_("now"))
        named(self, _("Time of the report"))
        self.setFixedWidth(14 * self.fontMetrics().horizontalAdvance("0"))
        self._read = read

    def time(self) -> datetime:
        try:
            return self._read(self.text())
        except InputError:
            self.setFocus()
            self.selectAll()
            raise


class Form(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.rows, self.banner = QFormLayout(), Banner()
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.buttons.accepted.connect(self._try)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(column(self.rows, self.banner, self.buttons))
        self.setMinimumWidth(52 * self.fontMetrics().horizontalAdvance("0"))

    def add(self, *fields: QWidget) -> None:
        for field in fields:
            self.rows.addRow(field.accessibleName(), field)

    def read(self) -> None:
        """Take in what was typed. Raises InputError to keep the form open."""
        raise NotImplementedError

    def _try(self) -> None:
        try:
            self.read()
        except InputError as error:
            self.banner.say(str(error), "error")
            self.adjustSize()
        else:
            self.accept()

    def is_filled_in(self, first: QWidget) -> bool:
        """Show the form with the cursor in a field, and say whether it was accepted."""
        first.setFocus()
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted
