"""The Distances tab: the matrix of road distances."""

from PySide6.QtWidgets import QHeaderView

from core.base.i18n import _
from core.base.units import DISTANCE
from core.inputs.edits import CellAddress
from ui.controls.fields import SettingField
from ui.controls.widgets import captioned, column, label, row
from ui.state.document import Document
from ui.tables.matrix import MatrixModel
from ui.tables.panel import TablePanel

from .base import Tab

__all__ = ["DistancesTab"]


class DistancesTab(Tab):
    help_page = "distances"

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.table = TablePanel(MatrixModel(document, self), _("Distances"))
        digit, view = self.fontMetrics().horizontalAdvance("0"), self.table.view
        view.horizontalHeader().setDefaultSectionSize(10 * digit)
        view.verticalHeader().setFixedWidth(30 * digit)
        view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        about = _(
            "Road distances in {unit}. Those between fires are needed only if engines move on."
        )
        about_label = label(about.format(unit=DISTANCE.shown.label))
        top = row(about_label, captioned(SettingField(document, "road_factor")), grow=about_label)
        self.setLayout(column(top, self.table, grow=self.table))
        self.first = self.table

    def reveal(self, place: CellAddress) -> bool:
        first = len(self.table.view.cells.document.scenario.stations) + 1
        row, column = place.row or 0, first + int(place.key if place.key.isdigit() else 0)
        if place.area in ("between", "station_km"):
            self.table.view.go_to(row + (first if place.area == "between" else 1), column)
            return True
        return super().reveal(place)
