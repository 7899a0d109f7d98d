"""The list of errors and warnings. Choosing one goes to its cell."""

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QDockWidget

from core.base.i18n import _
from core.checks.findings import Finding
from ui.state.document import Document
from ui.tables.report import Line, ReportView
from ui.tabs.weather import WEATHER_KEYS

__all__ = ["Problems"]


def _in_order_of_work(finding: Finding) -> tuple[bool, bool, bool]:
    return not finding.blocking, finding.area != "fires", finding.key in WEATHER_KEYS


class Problems(QDockWidget):
    chosen = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(_("Problems"))
        self.setFeatures(self.DockWidgetFeature.DockWidgetClosable)
        self._document = document
        self._findings: list[Finding] = []
        self.list = ReportView(_("Problems"))
        self.list.horizontalHeader().hide()
        self.list.setShowGrid(False)
        self.list.setMaximumHeight(4 * self.list.verticalHeader().defaultSectionSize() + 4)
        self.setWidget(self.list)
        self.list.clicked.connect(self._choose)
        self.list.activated.connect(self._choose)
        document.changed.connect(self._refresh)
        self._refresh()

    def step(self) -> None:
        """Go to the problem after the selected one, or to the first."""
        if self._findings:
            selected = self.list.selectionModel().selectedRows()
            row = (selected[0].row() + 1) % len(self._findings) if selected else 0
            self.show()
            self.list.selectRow(row)
            self.chosen.emit(self._findings[row].cell)

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self._findings[index.row()].cell)

    def _refresh(self) -> None:
        found = sorted(self._document.assessment.summary, key=_in_order_of_work)
        if found != self._findings:
            self.list.clearSelection()
        self._findings = found
        self.list.load(
            [""],
            len(found),
            lambda i: Line([str(found[i])], (0, "error" if found[i].blocking else "warning")),
        )
        if not found:
            self.hide()
