"""A tab that is mainly one table of records."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QLayout, QWidget

from core.inputs.edits import CellAddress
from ui.controls.widgets import column
from ui.state.selection import Selection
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
        table.view.moved.connect(self._pick)

    def _pick(self) -> None:
        view, table = self.table.view, self.table.model.table
        if view.hasFocus() and table in ("fires", "engines"):
            picked = self.fire_picked if table == "fires" else self.engine_picked
            picked.emit(view.currentIndex().row())

    def show_selection(self, selection: Selection) -> None:
        view = self.table.view
        rows = {"fires": selection.fires, "engines": selection.engines}.get(self.table.model.table)
        if rows and view.currentIndex().row() not in rows:
            with QSignalBlocker(self):
                view.setCurrentIndex(
                    view.cells.index(rows[0], max(0, view.currentIndex().column()))
                )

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
