"""The Geography tab: the station, and where each fire is."""

from core.base.i18n import _
from ui.controls.widgets import button
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab
from .stations import station_fields

__all__ = ["GeographyTab"]


class GeographyTab(RecordTab):
    help_page = "geography"

    def __init__(self, document: Document) -> None:
        keys = ["name", "distance_km", "slope_deg", "fuel", "latitude", "longitude", "drive_min"]
        keys += ["refill_min", "priority", "min_engines", "max_engines", "set_aside"]
        keys += ["spread", "fewest"]
        self.times = button(_("Drive times…"), lambda: self.show_columns("drive_min"))
        super().__init__(
            RecordPanel(document, "fires", keys, _("Geography"), self.times),
            station_fields(document),
        )
        self.offer_column("drive_min", self.times)
