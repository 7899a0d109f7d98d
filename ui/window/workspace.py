"""The row of tabs, in the order of the work."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QTabWidget

from core.base.i18n import _
from core.inputs.edits import CellAddress
from ui.actions.day_actions import DayActions
from ui.actions.plan_actions import PlanActions
from ui.actions.scenario_actions import ScenarioActions
from ui.controls.widgets import scrolling
from ui.state.adviser import Adviser
from ui.state.document import Document
from ui.state.planner import Planner
from ui.state.selection import Selection
from ui.tabs.base import Tab
from ui.tabs.dispatch.tab import DispatchTab
from ui.tabs.distances import DistancesTab
from ui.tabs.fleet import FleetTab
from ui.tabs.geography import GeographyTab
from ui.tabs.plan.tab import PlanTab
from ui.tabs.situation.map_panel import has_a_map
from ui.tabs.situation.tab import SituationTab
from ui.tabs.weather import WeatherTab

__all__ = ["Workspace"]


class Workspace(QTabWidget):
    pages_changed = Signal()

    def __init__(
        self,
        document: Document,
        planner: Planner,
        adviser: Adviser,
        files: ScenarioActions,
        outputs: PlanActions,
        day: DayActions,
    ) -> None:
        super().__init__(documentMode=True)
        self.tabBar().setAccessibleName(_("Tabs"))
        self._document = document
        self.selection = Selection(document, self)
        self.geography = GeographyTab(document)
        self.weather = WeatherTab(document, partial(files.choose_and_import, "forecast"))
        self.distances = DistancesTab(document)
        self.fleet = FleetTab(document, files.choose_and_import)
        self.plan, self.dispatch = PlanTab(document, planner), DispatchTab(document, outputs, day)
        self.situation = SituationTab(document, self.selection, adviser, files, outputs, day)
        self.titles: dict[Tab, str] = {
            self.geography: _("Geography"),
            self.weather: _("Weather"),
            self.distances: _("Distances"),
            self.fleet: _("Fleet"),
            self.plan: _("Plan"),
            self.dispatch: _("Dispatch"),
        }
        self.pages = list(self.titles)
        for tab, title in self.titles.items():
            self.addTab(scrolling(tab), title)  # on a very small screen it scrolls, and never clips
            tab.fire_picked.connect(self._pick_fire)
            tab.engine_picked.connect(self._pick_engine)
        self._situation_page = scrolling(self.situation)
        self._situation_page.setParent(self)
        self._situation_page.hide()
        self._follow()
        document.changed.connect(self._follow)
        self.tabBar().tabBarClicked.connect(self._clicked)
        self.currentChanged.connect(self._carry_selection)

    @property
    def has_situation(self) -> bool:
        return self.situation in self.pages

    def _follow(self) -> None:
        """Have the Situation tab only while there is a district, or a plan has been issued."""
        scenario = self._document.scenario
        wanted = bool(scenario.log) or has_a_map(scenario)
        if wanted == self.has_situation:
            return
        if self.current is self.situation:
            self.go_to(self.geography)
        with QSignalBlocker(self):  # the others' numbers change, but not the one on show
            if wanted:
                self.pages.insert(0, self.situation)
                self.insertTab(0, self._situation_page, _("Situation"))
            else:
                self.removeTab(0)
                del self.pages[0]
        self.pages_changed.emit()

    def _pick_fire(self, row: int) -> None:
        if self.has_situation:
            self.selection.choose_fires([row])

    def _pick_engine(self, row: int) -> None:
        if self.has_situation:
            self.selection.choose_engines([row])

    def _carry_selection(self) -> None:
        self.current.show_selection(self.selection)

    def _clicked(self, index: int) -> None:
        """Put the keyboard where a tab's work starts.

        Qt would put the keyboard in the tab's first field, which is rarely where work starts.
        """
        if index >= 0:
            QTimer.singleShot(0, self, lambda: self.current.first.setFocus())

    @property
    def current(self) -> Tab:
        return self.pages[self.currentIndex()]

    def go_to(self, tab: Tab) -> None:
        if tab in self.pages:
            self.setCurrentIndex(self.pages.index(tab))
            tab.first.setFocus()

    def reveal(self, place: CellAddress) -> bool:
        tab = next((tab for tab in (self.current, *self.pages) if tab.reveal(place)), None)
        if tab:
            self.setCurrentIndex(self.pages.index(tab))
            tab.reveal(place)  # showing a tab moves the focus
        return tab is not None
