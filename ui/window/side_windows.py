"""The windows beside the main one, for what is not part of a fire's work."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget, QWidget

from core.base.i18n import _
from core.inputs.edits import CellAddress
from ui.actions.plan_actions import PlanActions
from ui.actions.scenario_actions import ScenarioActions
from ui.controls.widgets import button, column, label, named, row, scrolling
from ui.state.document import Document
from ui.tabs.base import Tab
from ui.tabs.compare import CompareTab
from ui.tabs.district import DistrictTab
from ui.tabs.past_fires import PastFiresTab
from ui.tabs.region import RegionTab
from ui.tabs.stations import StationsTab

from .dropping import has_files, open_dropped

__all__ = ["CompareWindow", "StationWindow"]


class _SideWindow(QWidget):
    help_requested = Signal(str)

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(title)
        room = self.screen().availableSize()
        self.resize(min(1180, room.width() - 40), min(620, room.height() - 60))
        QShortcut(QKeySequence.StandardKey.Close, self, self.close)
        QShortcut(QKeySequence("F1"), self, self._ask_for_help)

    @property
    def current(self) -> Tab:
        raise NotImplementedError

    def _ask_for_help(self) -> None:
        self.help_requested.emit(self.current.help_page)

    def bring_up(self) -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self.current.first.setFocus()


class CompareWindow(_SideWindow):
    def __init__(self, parent: QWidget, document: Document, outputs: PlanActions) -> None:
        super().__init__(parent, _("Compare the methods"))
        self.page = CompareTab(document, outputs)
        layout = column(scrolling(self.page))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    @property
    def current(self) -> Tab:
        return self.page

    def closeEvent(self, event: QCloseEvent) -> None:
        self.page.stop.click()


class StationWindow(_SideWindow):
    """What is set up before the season. It edits the open scenario, as the tabs do."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        files: ScenarioActions,
        commands: Mapping[str, QAction],
    ) -> None:
        super().__init__(parent, _("Station"))
        self._document, self._files = document, files
        self.stations = StationsTab(document, partial(files.choose_and_import, "stations"))
        self.region = RegionTab(document)
        self.past_fires = PastFiresTab(document, partial(files.choose_and_import, "records"))
        self.district = DistrictTab(document, files.district)
        titles: dict[Tab, str] = {
            self.stations: _("Stations"),
            self.region: _("Fuels"),
            self.past_fires: _("Past fires"),
            self.district: _("District"),
        }
        self.pages, self.tabs = list(titles), QTabWidget()
        named(self.tabs.tabBar(), _("Station"))
        for page, title in titles.items():
            self.tabs.addTab(scrolling(page), title)
        about = label(_("Changes apply to the open scenario. New ones start from the profile."))
        keep = button(_("Save as s&tation profile…"), files.profile.save)
        foot = row(about, keep, button(_("Close"), self.close), grow=about)
        self.setLayout(column(self.tabs, foot, grow=self.tabs))
        self.setAcceptDrops(True)
        self.addActions([commands[name] for name in ("undo", "redo", "save")])
        QShortcut(QKeySequence("Ctrl+I"), self, self._import)

    @property
    def current(self) -> Tab:
        return self.pages[self.tabs.currentIndex()]

    def go_to(self, page: Tab) -> None:
        self.tabs.setCurrentIndex(self.pages.index(page))
        self.bring_up()

    def reveal(self, place: CellAddress) -> bool:
        page = next((page for page in (self.current, *self.pages) if page.reveal(place)), None)
        if page:
            self.go_to(page)
            page.reveal(place)  # showing it moves the focus
        return page is not None

    def _import(self) -> None:
        self._files.choose_and_import(self.current.expects)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(has_files(event))

    def dropEvent(self, event: QDropEvent) -> None:
        open_dropped(event, self._files, self.current.expects)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._document.flush_requested.emit()
