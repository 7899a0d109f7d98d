"""The Geography tab: the station, and where each fire is."""

from core.base.i18n import _
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab
from .stations import station_fields

__all__ = ["GeographyTab"]


class GeographyTab(RecordTab):
    help_page = "geography"

    def __init__(self, document: Document) -> None:
        keys = ["name", "distance_km", "slope_deg", "fuel", "latitude", "longitude", "priority"]
        keys += ["min_engines", "max_engines", "set_aside", "spread", "fewest"]
        super().__init__(
            RecordPanel(document, "fires", keys, _("Geography")), station_fields(document)
        )
