"""The tabs on which a scenario is entered."""

from PySide6.QtWidgets import QFormLayout, QHeaderView, QLayout, QWidget

from core.base.i18n import _
from core.base.units import DISTANCE
from core.checks.findings import Finding
from core.inputs.edits import set_cells
from ui.document import Document
from ui.fields import EngineCountField, SettingField
from ui.tables.matrix import MatrixModel
from ui.tables.panel import RecordPanel, TablePanel
from ui.widgets import button, captioned, column, label, row

from .base import Tab

__all__ = ["WEATHER_KEYS", "DistancesTab", "FleetTab", "GeographyTab", "RegionTab", "WeatherTab"]

_READING = ("temperature_c", "wind_level", "wind_speed_ms")
WEATHER_KEYS = (*_READING, "spread_m_min", "burning_min")


class _RecordTab(Tab):
    def __init__(self, table: RecordPanel, *above: QLayout | QWidget) -> None:
        super().__init__()
        self.table = table
        self.setLayout(column(*above, table, grow=table))
        self.first = table

    def reveal(self, finding: Finding) -> bool:
        if cell := self.table.cell_of(finding):
            self.table.view.go_to(*cell)
            return True
        return super().reveal(finding)


class GeographyTab(_RecordTab):
    help_page = "geography"

    def __init__(self, document: Document) -> None:
        keys = ["name", "distance_km", "slope_deg", "fuel", "latitude", "longitude", "priority"]
        keys += ["min_engines", "max_engines", "set_aside", "spread", "fewest"]
        name, north, east = (
            captioned(SettingField(document, f"station_{key}"))
            for key in ("name", "latitude", "longitude")
        )
        super().__init__(
            RecordPanel(document, "fires", keys, _("Geography")), row(name, north, east, grow=name)
        )


class WeatherTab(_RecordTab):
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


class DistancesTab(Tab):
    help_page = "distances"

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.table = TablePanel(MatrixModel(document, self), _("Distances"))
        digit, view = self.fontMetrics().horizontalAdvance("0"), self.table.view
        view.horizontalHeader().setDefaultSectionSize(10 * digit)
        view.verticalHeader().setFixedWidth(30 * digit)
        view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        about = _(
            "Road distances in {unit}. Only the station's row is required; relays need the rest."
        )
        about_label = label(about.format(unit=DISTANCE.shown.label))
        top = row(about_label, captioned(SettingField(document, "road_factor")), grow=about_label)
        self.setLayout(column(top, self.table, grow=self.table))
        self.first = self.table

    def reveal(self, finding: Finding) -> bool:
        if finding.area == "between":
            other = int(finding.key or 0) + 1
            self.table.view.go_to(0 if finding.row is None else finding.row + 1, other)
            return True
        return super().reveal(finding)


class FleetTab(_RecordTab):
    help_page = "fleet"

    def __init__(self, document: Document) -> None:
        keys = ["call_sign", "in_service", "rate_m_min", "leader", "crew", "contact"]
        count = EngineCountField(document)
        fields = [
            count,
            SettingField(document, "rate_m_min"),
            SettingField(document, "road_speed_kmh"),
        ]
        top = row(*map(captioned, fields), None)
        top.setSpacing(24)
        super().__init__(RecordPanel(document, "engines", keys, _("Fleet")), top)
        self.first = count


class RegionTab(_RecordTab):
    help_page = "region"

    def __init__(self, document: Document) -> None:
        form = QFormLayout()
        fields = [SettingField(document, f"coefficient_{letter}") for letter in "abc"]
        for field in fields:
            form.addRow(field.accessibleName(), field)
        about = label(
            _(
                "Spread in m/min = (a × °C + b × wind level + c) × fuel × slope × wind factor. "
                "The coefficients and fuels are Huzhong's until you enter your own."
            )
        )
        super().__init__(
            RecordPanel(document, "fuels", ["name", "factor"], _("Fuels")), about, form
        )
        self.first = fields[0]
