"""The Weather tab: the forecast, and each fire's reading or measured spread."""

from collections.abc import Callable

from core.base.i18n import _
from core.fire.models import DRYNESS
from core.inputs.columns import FIRE
from core.inputs.edits import WIND_KEYS, CellAddress, one_wind, set_cells
from core.inputs.numbering import FireRow, fire_number
from core.inputs.scenario import Cell, Fire
from core.inputs.station import with_past_fire
from ui.controls.widgets import button
from ui.state import computer
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .forecast import ForecastPanel
from .records import RecordTab

__all__ = ["WEATHER_KEYS", "WeatherTab"]

_READING = ("temperature_c", *WIND_KEYS, *DRYNESS)
WEATHER_KEYS = (*_READING, "spread_m_min", "burning_min", "reported", "edge_m", "out")


def _reading(fire: Fire) -> dict[str, Cell]:
    return {key: getattr(fire, key) for key in _READING if getattr(fire, key) is not None}


class WeatherTab(RecordTab):
    help_page = "weather"

    def __init__(self, document: Document, import_forecast: Callable[[], object]) -> None:
        keys = ["name", *WEATHER_KEYS, "spread", "peak", "fewest"]
        spread_out = button(_("Use this weather for &all fires"), self.apply_to_all)
        self.keep = button(_("Add to past fire&s"), self._add_to_past_fires)
        self.forecast = forecast = ForecastPanel(document, import_forecast)
        table = RecordPanel(document, "fires", keys, _("Weather"), self.keep, spread_out)
        super().__init__(table, forecast.line, forecast.banner, forecast.details)
        self.parts.setStretchFactor(forecast.details, 4)
        self.parts.setStretchFactor(table, 5)
        self.banner = self.table.news
        self._document = document
        self._fires = document.scenario.fires
        self._last_edited: int | None = None
        document.changed.connect(self._offer_to_keep)
        self._offer_to_keep()
        self.table.view.go_to(0, 1)
        document.changed.connect(self._note_edit)
        document.opened.connect(self._forget)
        document.changed.connect(self._show_forecast)
        table.view.moved.connect(self._plot_selected_fire)
        self._show_forecast()

    def _show_forecast(self) -> None:
        self.forecast.refresh(self.table.view.currentIndex().row())

    def _plot_selected_fire(self) -> None:
        self.forecast.show_fire(self.table.view.currentIndex().row())

    def reveal(self, place: CellAddress) -> bool:
        return self.forecast.reveal(place) or super().reveal(place)

    def _measured(self) -> list[FireRow]:
        fires = self._document.scenario.fires_with_rows()
        return [row for row, fire in fires if fire.spread_m_min is not None]

    def _offer_to_keep(self) -> None:
        self.keep.setVisible(bool(self._measured()))

    def _add_to_past_fires(self) -> None:
        """Enter moves the cursor off a new measurement, so the nearest one above it is meant."""
        self.table.view.commit_editor()
        document, here = self._document, self.table.view.block()[0].start
        before, rows = document.scenario, self._measured()
        if not rows:
            return
        row = max((row for row in rows if row <= here), default=rows[0])
        document.edit(
            _("Add to past fires"), lambda s: with_past_fire(s, row, f"{computer.now():%Y-%m-%d}")
        )
        if document.scenario is not before:
            sentence = _("“{name}” was added to the past fires. Save, to keep it for other days.")
            self.banner.say(sentence.format(name=before.fire_name(row)))
        self.table.view.setFocus()

    def _forget(self) -> None:
        self._last_edited = None
        self.forecast.start_over()
        self._show_forecast()

    def _note_edit(self) -> None:
        """The cursor is no guide to which reading is meant: Enter moves it off the new one."""
        before, self._fires = self._fires, self._document.scenario.fires
        if before is self._fires:
            return
        old = [*map(_reading, before), *[{}] * len(self._fires)]
        rows = [row for row, fire in enumerate(self._fires) if _reading(fire) != old[row]]
        if rows or len(self._fires) < len(before):
            self._last_edited = (
                rows[0] if len(rows) == 1 and len(before) <= len(self._fires) else None
            )

    def apply_to_all(self) -> None:
        self.table.view.commit_editor()
        scenario = self._document.scenario
        fires = scenario.fires
        here = min(self.table.view.block()[0].start, len(fires) - 1)
        rows = [*([] if self._last_edited is None else [self._last_edited]), *range(here, -1, -1)]
        source = next((FireRow(row) for row in rows if _reading(fires[row])), None)
        if source is None:
            self._document.refused.emit(_("First type the weather for one fire."))
            return
        reading = _reading(fires[source])
        cells = dict.fromkeys(range(len(fires)), one_wind(reading))
        self._document.edit(_("Weather for all fires"), lambda s: set_cells(s, "fires", cells))
        values = (f"{FIRE[key].heading} {FIRE[key].text(cell)}" for key, cell in reading.items())
        self.banner.say(
            _("Copied from fire {number} “{name}” to every fire: {reading}.").format(
                number=fire_number(source),
                name=scenario.fire_name(source),
                reading=_(", ").join(values),
            )
        )
        self.table.view.setFocus()
