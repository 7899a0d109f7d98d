"""The Fleet tab: how many engines there are, and the roster."""

from collections.abc import Callable

from core.base.i18n import _, listed
from ui.controls.fields import EngineCountField, SettingField
from ui.controls.widgets import button, captioned, row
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
        super().__init__(
            RecordPanel(document, "engines", keys, _("Fleet"), self.importing, self.delays), top
        )
        self.offer_column("ready_min", self.delays)
        self.first = count
        count.invented.connect(self._report)

    def _report(self, added: list[str]) -> None:
        parts = [_("Added to the roster: {names}.").format(names=listed(added))]
        if idle := [e.call_sign for e in self.table.model.records if e.in_service is not True]:
            parts.append(_("Still out of service: {names}.").format(names=listed(idle)))
        self.table.news.say(" ".join(parts))
