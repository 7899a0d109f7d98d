"""A tab that is mainly one table of records."""

from PySide6.QtWidgets import QLayout, QWidget

from core.checks.findings import Finding
from ui.controls.widgets import column
from ui.tables.panel import RecordPanel

from .base import Tab

__all__ = ["RecordTab"]


class RecordTab(Tab):
    def __init__(self, table: RecordPanel, *above: QLayout | QWidget) -> None:
        super().__init__()
        self.table = table
        self.setLayout(column(*above, table, grow=table))
        self.first = table

    def reveal(self, finding: Finding) -> bool:
        if cell := self.table.cell_of(finding):
            self.table.view.go_to(*cell)
            return True
        return super().reveal(finding)
