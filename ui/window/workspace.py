"""The row of tabs, in the order of the work."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from core.base.i18n import _
from core.inputs.edits import CellAddress
from ui.actions.day_actions import DayActions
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
from ui.tabs.district import DistrictTab
from ui.tabs.fleet import FleetTab
from ui.tabs.geography import GeographyTab
from ui.tabs.group import TabGroup
from ui.tabs.map import MapTab
from ui.tabs.past_fires import PastFiresTab
from ui.tabs.plan.tab import PlanTab
from ui.tabs.region import RegionTab
from ui.tabs.stations import StationsTab
from ui.tabs.weather import WeatherTab

__all__ = ["Workspace"]


class Workspace(QTabWidget):
    turned = Signal()
    """Another tab is on show, perhaps within a group."""
    pages_changed = Signal()

    def __init__(
        self,
        document: Document,
        planner: Planner,
        files: ScenarioActions,
        outputs: PlanActions,
        day: DayActions,
    ) -> None:
        super().__init__(documentMode=True)
        self.tabBar().setAccessibleName(_("Tabs"))
        self.geography = GeographyTab(document)
        self.weather = WeatherTab(document, partial(files.choose_and_import, "forecast"))
        self.distances, self.fleet = (
            DistancesTab(document),
            FleetTab(document, files.choose_and_import),
        )
        self.plan, self.dispatch = PlanTab(document, planner), DispatchTab(document, outputs, day)
        self.region, self.compare = RegionTab(document), CompareTab(document, outputs)
        self.map, self.district = (
            MapTab(document, files.district),
            DistrictTab(document, files.district),
        )
        self.day = DayTab(document, outputs, day, files.end_the_day)
        self.past_fires = PastFiresTab(document, partial(files.choose_and_import, "records"))
        self.stations = StationsTab(document, partial(files.choose_and_import, "stations"))
        self._season = TabGroup(
            _("Region"),
            {
                self.region: _("Fuels"),
                self.past_fires: _("Past fires"),
                self.stations: _("Stations"),
                self.district: _("District"),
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
        self._document = document
        self._passing: dict[Tab, QWidget] = {tab: scrolling(tab) for tab in (self.map, self.day)}
        for page in self._passing.values():
            page.setParent(self)
            page.hide()
        self._follow()
        document.changed.connect(self._follow)
        self.day.typing_requested.connect(self.reveal)
        self.plan.typing_requested.connect(self.reveal)
        for tabs in (self, self._season.inner):
            tabs.tabBar().tabBarClicked.connect(self._clicked)
            tabs.currentChanged.connect(self.turned)

    def _follow(self) -> None:
        """The Map and Day tabs are there only once they have something to show."""
        scenario = self._document.scenario
        has_map = scenario.district or (scenario.routing and scenario.routing.backdrop)
        for tab, title, wanted, neighbour, side in (
            (self.map, _("Map"), has_map, self.geography, 0),
            (self.day, _("Day"), scenario.log, self.dispatch, 1),
        ):
            if wanted and tab not in self.pages:
                index = self.pages.index(neighbour) + side
                self.pages.insert(index, tab)
                self.insertTab(index, self._passing[tab], title)
            elif not wanted and tab in self.pages:
                if self.current is tab:
                    self.go_to(neighbour)
                index = self.pages.index(tab)
                with QSignalBlocker(self):  # the others' numbers change, but not the one on show
                    self.removeTab(index)
                del self.pages[index]
        self.pages_changed.emit()

    def _clicked(self, index: int) -> None:
        """Put the keyboard where a tab's work starts.

        Qt would put the keyboard in the tab's first field, which is rarely where work starts.
        """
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
        if tab in self._passing and tab not in self.pages:
            return
        self._show(tab)
        self.current.first.setFocus()

    def reveal(self, place: CellAddress) -> None:
        plain = (page for page in self.pages if page not in (self._season, self.map))
        for tab in (self.current, *plain, *self._season.members):
            if tab.reveal(place):
                self._show(tab)
                tab.reveal(place)  # showing a tab moves the focus
                return
