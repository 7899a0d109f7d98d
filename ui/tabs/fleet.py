"""The Fleet tab: how many engines there are, and the roster."""

from collections.abc import Callable

from core.base.i18n import _, listed
from core.inputs.edits import CellAddress
from ui.controls.fields import EngineCountField, SettingField
from ui.controls.widgets import button, captioned, label, panel, row
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab

__all__ = ["FleetTab"]


class FleetTab(RecordTab):
    help_page = "fleet"

    def __init__(self, document: Document, import_file: Callable[[], object]) -> None:
        keys = [
            "call_sign",
            "in_service",
            "rate_m_min",
            "station",
            "at",
            "coming_from",
            "ready_min",
            "pinned",
            "leader",
            "crew",
            "contact",
        ]
        count = EngineCountField(document)
        fields = [
            count,
            SettingField(document, "rate_m_min"),
            SettingField(document, "road_speed_kmh"),
        ]
        top = row(*map(captioned, fields), None)
        top.setSpacing(24)
        self.delays = button(
            _("Some leave later…"), lambda: self.show_columns("station", "ready_min")
        )
        self.importing = button(_("Import…"), import_file)
        self.tank = SettingField(document, "tank_min")
        about = label(_("Enter each fire's round trip to water on the Geography tab."))
        self._tank_line = panel(row(captioned(self.tank), about, grow=about))
        self.water = button(_("Water tank…"), self._ask_for_tank)
        buttons = self.importing, self.delays, self.water
        table = RecordPanel(document, "engines", keys, _("Fleet"), *buttons)
        super().__init__(table, top, self._tank_line)
        self.offer_column("ready_min", self.delays)
        self.first = count
        count.invented.connect(self._report)
        self._document, self._tank_asked_for = document, False
        document.changed.connect(self._show_tank)
        document.replaced.connect(self._forget_tank)
        self._show_tank()

    def reveal(self, place: CellAddress) -> bool:
        if place.key == "tank_min":
            self._ask_for_tank()
        return super().reveal(place)

    def _ask_for_tank(self) -> None:
        self._tank_asked_for = True
        self._tank_line.show()
        self.tank.setFocus()
        self.water.hide()

    def _forget_tank(self) -> None:
        self._tank_asked_for = False

    def _show_tank(self) -> None:
        """Keep the tank out of sight until it is asked for or used."""
        scenario = self._document.scenario
        cells = scenario.tank_min, *(fire.refill_min for fire in scenario.fires)
        is_wanted = self._tank_asked_for or any(cell is not None for cell in cells)
        self._tank_line.setVisible(is_wanted)
        self.water.setVisible(not is_wanted)

    def _report(self, added: list[str]) -> None:
        parts = [_("Added to the roster: {names}.").format(names=listed(added))]
        if idle := [e.call_sign for e in self.table.model.records if e.in_service is not True]:
            parts.append(_("Still out of service: {names}.").format(names=listed(idle)))
        self.table.news.say(" ".join(parts))
