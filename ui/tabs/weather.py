"""The Weather tab: each fire's reading, or its measured spread."""

from core.base.i18n import _
from core.fire.models import DRYNESS
from core.inputs.columns import FIRE
from core.inputs.edits import WIND_KEYS, one_wind, set_cells
from core.inputs.scenario import Cell, Fire
from core.inputs.station import with_past_fire
from ui.controls.widgets import button
from ui.state import computer
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab

__all__ = ["WEATHER_KEYS", "WeatherTab"]

_READING = ("temperature_c", *WIND_KEYS, *DRYNESS)
WEATHER_KEYS = (*_READING, "spread_m_min", "burning_min", "reported", "edge_m", "out")


def _reading(fire: Fire) -> dict[str, Cell]:
    return {key: getattr(fire, key) for key in _READING if getattr(fire, key) is not None}


class WeatherTab(RecordTab):
    help_page = "weather"

    def __init__(self, document: Document) -> None:
        keys = ["name", *WEATHER_KEYS, "spread", "fewest"]
        spread_out = button(_("Use this weather for &all fires"), self.apply_to_all)
        self.keep = button(_("Add to past fire&s"), self._add_to_past_fires)
        super().__init__(RecordPanel(document, "fires", keys, _("Weather"), self.keep, spread_out))
        self.banner = self.table.news
        self._document = document
        self._fires = document.scenario.fires
        self._last_edited: int | None = None
        document.changed.connect(self._offer_to_keep)
        self._offer_to_keep()
        self.table.view.go_to(0, 1)
        document.changed.connect(self._note_edit)
        document.opened.connect(self._forget)

    def _measured(self) -> list[int]:
        fires = self._document.scenario.fires
        return [row for row, fire in enumerate(fires) if fire.spread_m_min is not None]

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
        source = next((row for row in rows if _reading(fires[row])), None)
        if source is None:
            self._document.refused.emit(_("First type the weather for one fire."))
            return
        reading = _reading(fires[source])
        cells = dict.fromkeys(range(len(fires)), one_wind(reading))
        self._document.edit(_("Weather for all fires"), lambda s: set_cells(s, "fires", cells))
        values = (f"{FIRE[key].heading} {FIRE[key].text(cell)}" for key, cell in reading.items())
        self.banner.say(
            _("Copied from fire {number} “{name}” to every fire: {reading}.").format(
                number=source + 1, name=scenario.fire_name(source), reading=_(", ").join(values)
            )
        )
        self.table.view.setFocus()
