"""The row of tabs, in the order of the work."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget

from core.base.i18n import _
from core.inputs.edits import Place
from ui.actions.plan_actions import PlanActions
from ui.controls.widgets import scrolling
from ui.state.document import Document
from ui.state.planner import Planner
from ui.tabs.base import Tab
from ui.tabs.compare import CompareTab
from ui.tabs.dispatch.tab import DispatchTab
from ui.tabs.distances import DistancesTab
from ui.tabs.fleet import FleetTab
from ui.tabs.geography import GeographyTab
from ui.tabs.plan.tab import PlanTab
from ui.tabs.region import RegionTab
from ui.tabs.weather import WeatherTab

__all__ = ["Workspace"]


class Workspace(QTabWidget):
    def __init__(self, document: Document, planner: Planner, outputs: PlanActions) -> None:
        super().__init__(documentMode=True)
        self.tabBar().setAccessibleName(_("Tabs"))
        self.geography, self.weather = GeographyTab(document), WeatherTab(document)
        self.distances, self.fleet = DistancesTab(document), FleetTab(document)
        self.plan, self.dispatch = PlanTab(document, planner), DispatchTab(document, outputs)
        self.region, self.compare = RegionTab(document), CompareTab(document, outputs)
        titles: dict[Tab, str] = {
            self.geography: _("Geography"),
            self.weather: _("Weather"),
            self.distances: _("Distances"),
            self.fleet: _("Fleet"),
            self.plan: _("Plan"),
            self.dispatch: _("Dispatch"),
            self.region: _("Region"),
            self.compare: _("Compare"),
        }
        self.pages = list(titles)
        for tab, title in titles.items():
            self.addTab(scrolling(tab), title)  # on a very small screen it scrolls, and never clips
        self.tabBar().tabBarClicked.connect(self._clicked)

    def _clicked(self, index: int) -> None:
        """Qt would put the keyboard in the tab's first field, which is rarely where work starts."""
        if index >= 0:
            QTimer.singleShot(0, self, lambda: self.current.first.setFocus())

    @property
    def current(self) -> Tab:
        return self.pages[self.currentIndex()]

    def go_to(self, tab: Tab) -> None:
        self.setCurrentIndex(self.pages.index(tab))
        tab.first.setFocus()

    def reveal(self, place: Place) -> None:
        for tab in (self.current, *self.pages):
            if tab.reveal(place):
                self.setCurrentIndex(self.pages.index(tab))
                tab.reveal(place)  # showing a tab moves the focus
                return
