"""The Weather tab: each fire's reading, or its measured spread."""

from core.base.i18n import _
from core.inputs.edits import set_cells
from ui.controls.widgets import button
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab

__all__ = ["WEATHER_KEYS", "WeatherTab"]

_READING = ("temperature_c", "wind_level", "wind_speed_ms")
WEATHER_KEYS = (*_READING, "spread_m_min", "burning_min")


class WeatherTab(RecordTab):
    help_page = "weather"

    def __init__(self, document: Document) -> None:
        keys = ["name", *WEATHER_KEYS, "spread", "fewest"]
        spread_out = button(_("Use this weather for &all fires"), self.apply_to_all)
        super().__init__(RecordPanel(document, "fires", keys, _("Weather"), spread_out))
        self._document = document
        self.table.view.go_to(0, 1)

    def apply_to_all(self) -> None:
        self.table.view.commit_editor()
        fires = self._document.scenario.fires
        if not fires:
            return
        # After Enter the cursor has moved below the reading, to a row that has none.
        here = min(self.table.view.block()[0].start, len(fires) - 1)
        readings = ({key: getattr(fire, key) for key in _READING} for fire in fires[here::-1])
        reading = next((r for r in readings if any(cell is not None for cell in r.values())), None)
        if reading is None:
            self._document.refused.emit(_("First select a row that has weather in it."))
            return
        rows = dict.fromkeys(range(len(fires)), reading)
        self._document.edit(_("Weather for all fires"), lambda s: set_cells(s, "fires", rows))
