"""The Geography tab: the station, and where each fire is."""

from core.base.i18n import _
from ui.controls.fields import SettingField
from ui.controls.widgets import captioned, row
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab

__all__ = ["GeographyTab"]


class GeographyTab(RecordTab):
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
