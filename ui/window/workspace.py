"""The row of tabs, in the order of the work."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QTabWidget

from core.base.i18n import _
from core.inputs.edits import Place
from ui.actions.plan_actions import PlanActions
from ui.actions.scenario_actions import ScenarioActions
from ui.controls.widgets import scrolling
from ui.state.document import Document
from ui.state.planner import Planner
from ui.tabs.base import Tab
from ui.tabs.compare import CompareTab
from ui.tabs.day.tab import DayTab
from ui.tabs.dispatch.tab import DispatchTab
from ui.tabs.distances import DistancesTab
from ui.tabs.fleet import FleetTab
from ui.tabs.geography import GeographyTab
from ui.tabs.group import TabGroup
from ui.tabs.past_fires import PastFiresTab
from ui.tabs.plan.tab import PlanTab
from ui.tabs.region import RegionTab
from ui.tabs.stations import StationsTab
from ui.tabs.weather import WeatherTab

__all__ = ["Workspace"]


class Workspace(QTabWidget):
    turned = Signal()
    """Another tab is on show, perhaps within a group."""
    day_shown = Signal(bool)

    def __init__(
        self, document: Document, planner: Planner, files: ScenarioActions, outputs: PlanActions
    ) -> None:
        super().__init__(documentMode=True)
        self.tabBar().setAccessibleName(_("Tabs"))
        self.geography, self.weather = GeographyTab(document), WeatherTab(document)
        self.distances, self.fleet = DistancesTab(document), FleetTab(document)
        self.plan, self.dispatch = PlanTab(document, planner), DispatchTab(document, outputs)
        self.region, self.compare = RegionTab(document), CompareTab(document, outputs)
        self.day = DayTab(document, outputs)
        self.past_fires = PastFiresTab(document, partial(files.choose_and_import, "records"))
        self.stations = StationsTab(document, partial(files.choose_and_import, "stations"))
        self._season = TabGroup(
            _("Region"),
            {
                self.region: _("Fuels"),
                self.past_fires: _("Past fires"),
                self.stations: _("Stations"),
            },
        )
        self.titles: dict[Tab, str] = {
            self.geography: _("Geography"),
            self.weather: _("Weather"),
            self.distances: _("Distances"),
            self.fleet: _("Fleet"),
            self.plan: _("Plan"),
            self.dispatch: _("Dispatch"),
            self._season: _("Region"),
            self.compare: _("Compare"),
        }
        self.pages = list(self.titles)
        for tab, title in self.titles.items():
            self.addTab(scrolling(tab), title)  # on a very small screen it scrolls, and never clips
        self._document, self._day_page = document, scrolling(self.day)
        self._day_page.setParent(self)
        self._day_page.hide()
        self._follow_day()
        document.changed.connect(self._follow_day)
        self.day.typing_requested.connect(self.reveal)
        for tabs in (self, self._season.inner):
            tabs.tabBar().tabBarClicked.connect(self._clicked)
            tabs.currentChanged.connect(self.turned)

    def _follow_day(self) -> None:
        """The Day tab is there only once a plan has been issued."""
        index = self.pages.index(self.dispatch) + 1
        if self._document.scenario.log and self.day not in self.pages:
            self.pages.insert(index, self.day)
            self.insertTab(index, self._day_page, _("Day"))
        elif not self._document.scenario.log and self.day in self.pages:
            if self.current is self.day:
                self.go_to(self.dispatch)
            del self.pages[index]
            self.removeTab(index)
        self.day_shown.emit(self.day in self.pages)

    def _clicked(self, index: int) -> None:
        """Qt would put the keyboard in the tab's first field, which is rarely where work starts."""
        if index >= 0:
            QTimer.singleShot(0, self, lambda: self.current.first.setFocus())

    @property
    def current(self) -> Tab:
        page = self.pages[self.currentIndex()]
        return page.current if isinstance(page, TabGroup) else page

    def _show(self, tab: Tab) -> None:
        if tab in self._season.members:
            self._season.inner.setCurrentWidget(tab)
            tab = self._season
        self.setCurrentIndex(self.pages.index(tab))

    def go_to(self, tab: Tab) -> None:
        if tab is self.day and tab not in self.pages:
            return
        self._show(tab)
        self.current.first.setFocus()

    def reveal(self, place: Place) -> None:
        plain = (page for page in self.pages if page is not self._season)
        for tab in (self.current, *plain, *self._season.members):
            if tab.reveal(place):
                self._show(tab)
                tab.reveal(place)  # showing a tab moves the focus
                return
