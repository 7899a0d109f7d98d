"""A tab that is mainly one table of records."""

from PySide6.QtWidgets import QLayout, QWidget

from core.inputs.edits import CellAddress
from ui.controls.widgets import column
from ui.tables.panel import RecordPanel

from .base import Tab

__all__ = ["RecordTab"]


class RecordTab(Tab):
    def __init__(self, table: RecordPanel, *above: QLayout | QWidget) -> None:
        super().__init__()
        self.table, self.expects = table, table.model.expects
        self.parts = column(*above, table, grow=table)
        self.setLayout(self.parts)
        self.first = table

    def reveal(self, place: CellAddress) -> bool:
        if cell := self.table.cell_of(place):
            self.table.view.go_to(*cell)
            return True
        return super().reveal(place)

    def offer_column(self, key: str, offer: QWidget) -> None:
        """A button that is there only while its column is not."""
        self._offer = CellAddress(self.table.model.table, 0, key), offer
        self.table.model.headerDataChanged.connect(self._show_offer)
        self._show_offer()

    def _show_offer(self) -> None:
        self._offer[1].setVisible(not self.table.cell_of(self._offer[0]))

    def show_columns(self, *keys: str) -> None:
        self.table.model.show_columns(*keys)
        self.reveal(CellAddress(self.table.model.table, 0, keys[-1]))
