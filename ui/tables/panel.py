"""An editable table with a line beneath that explains the current cell."""

from PySide6.QtWidgets import QHeaderView, QMenuBar, QPushButton, QWidget

from core.base.i18n import _
from core.inputs.columns import Column
from core.inputs.edits import CellAddress, TableName, add_rows, remove_rows
from ui.controls.qt import application
from ui.controls.widgets import Banner, button, column, label, row
from ui.state.document import Document

from .base import EditableModel
from .quick_fixes import MendBanner
from .records import RecordModel
from .view import EditableView

__all__ = ["RecordPanel", "TablePanel"]

_WIDTHS = {
    "name": 27,
    "call_sign": 16,
    "fuel": 17,
    "station": 20,
    "at": 24,
    "coming_from": 18,
    "pinned": 18,
    "model": 34,
    "calibration": 24,
    "leader": 24,
    "contact": 28,
    "wind_level": 16,
    "slope_deg": 14,
    "latitude": 11,
    "longitude": 12,
    "time": 23,
}
"""In digits, where the heading alone would leave too little room."""
_TIGHTER = {
    "records": {"name": 22, "wind_level": 13, "slope_deg": 9},
    "fuels": {"name": 17, "model": 33, "calibration": 19},
}


class TablePanel(QWidget):
    def __init__(self, model: EditableModel, name: str, *buttons: QPushButton) -> None:
        super().__init__()
        self.view = EditableView(model, name)
        model.setParent(self.view)
        self.fixes = MendBanner(model)
        self.news = Banner()
        """What the last command did, until the next edit."""
        self.explanation = label()
        self.explanation.setMinimumHeight(self.fontMetrics().height() + 10)
        layout = column(
            self.view,
            self.news,
            self.fixes,
            row(self.explanation, *buttons, grow=self.explanation),
            grow=self.view,
        )
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.fixes.refresh()
        self.setFocusProxy(self.view)
        model.noted.connect(self.news.say)
        self.view.moved.connect(self._explain)
        model.document.changed.connect(self._explain)
        model.document.changed.connect(self.news.hide)
        application().focusChanged.connect(self._follow_focus)
        self._explain()

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new and new.window() is self.window() and not isinstance(new, QMenuBar):
            self.view.highlight(self.isAncestorOf(new))

    def _explain(self) -> None:
        cells, here = self.view.cells, self.view.currentIndex()
        at = here.row(), here.column()
        self.explanation.setText(
            str(cells.finding(*at) or cells.hint(*at)) if here.isValid() else ""
        )


class RecordPanel(TablePanel):
    def __init__(
        self,
        document: Document,
        table: TableName,
        keys: list[str],
        name: str,
        *buttons: QPushButton,
        narrow: bool = False,
    ) -> None:
        self._widths = _WIDTHS | ({"name": 15} if narrow else _TIGHTER.get(table, {}))
        self.model = RecordModel(document, table, keys, document)
        add, remove = button(_("Add row"), self.add_row), button(_("Remove rows"), self.remove_rows)
        super().__init__(self.model, name, *buttons, *(() if narrow else (add, remove)))
        self.view.command(_("&Add row"), "Ins", self.add_row)
        self.view.command(_("Re&move rows"), "Ctrl+Del", self.remove_rows)
        self._fitted: list[Column] = []
        self.model.headerDataChanged.connect(self._fit)
        self._fit()

    def _fit(self) -> None:
        """Columns come and go as they are needed."""
        if self._fitted == self.model.columns:
            return
        self._fitted = self.model.columns
        header: QHeaderView = self.view.horizontalHeader()
        digit = self.fontMetrics().horizontalAdvance("0")
        for index, spec in enumerate(self._fitted):
            header.resizeSection(
                index, max(header.sectionSizeHint(index) + 6, digit * self._widths.get(spec.key, 9))
            )

    def add_row(self) -> None:
        self.model.document.edit(_("Add row"), lambda s: add_rows(s, self.model.table, 1))
        self.view.go_to(len(self.model.records) - 1, 0)

    def remove_rows(self) -> None:
        rows = self.view.block()[0]
        self.model.document.edit(_("Remove rows"), lambda s: remove_rows(s, self.model.table, rows))
        self.view.go_to(min(rows.start, len(self.model.records)), 0)

    def cell_of(self, place: CellAddress) -> tuple[int, int] | None:
        keys = [spec.key for spec in self.model.columns]
        if self.model.has(place):
            return min(place.row or 0, len(self.model.records)), keys.index(place.key)
        return None
