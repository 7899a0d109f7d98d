"""The Stations page: the own station, and the neighbours whose engines can be asked for."""

from collections.abc import Callable

from PySide6.QtWidgets import QBoxLayout, QComboBox, QDialog, QDialogButtonBox, QWidget

from core.base.i18n import _, listed
from core.inputs.numbering import MAIN_STATION
from core.inputs.station import engines_at, without_stations
from ui.controls.fields import SettingField
from ui.controls.widgets import button, captioned, column, label, named, row
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .records import RecordTab

__all__ = ["StationsTab", "station_fields"]

_LIMITS = "shift_h", "silence_min"


def station_fields(document: Document) -> QBoxLayout:
    keys = ("name", "latitude", "longitude")
    name, north, east = (captioned(SettingField(document, f"station_{key}")) for key in keys)
    return row(name, north, east, grow=name)


class HeirDialog(QDialog):
    """Where the engines of a station that is removed are to go."""

    def __init__(self, parent: QWidget, engines: list[str], heirs: dict[str, str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Remove rows"))
        self.heir = named(QComboBox(), _("Move them to"))
        for name, text in heirs.items():
            self.heir.addItem(text, name)
        self.heir.addItem(_("nowhere: take them off the roster"), None)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        text = _("These engines start from there: {names}.").format(names=listed(engines))
        self.setLayout(column(label(text), captioned(self.heir), self.buttons))


class _StationsPanel(RecordPanel):
    def remove_rows(self) -> None:
        document, rows = self.model.document, self.view.block()[0]
        scenario, heir = document.scenario, None
        if engines := [scenario.engines[row].call_sign for row in engines_at(scenario, rows)]:
            others = (
                s.name for row, s in enumerate(scenario.stations) if row not in rows and s.name
            )
            heirs = {"": scenario.place_name(MAIN_STATION), **{name: name for name in others}}
            dialog = HeirDialog(self.window(), engines, heirs)
            accepted, heir = dialog.exec(), dialog.heir.currentData()
            dialog.deleteLater()
            if not accepted:
                return
        document.edit(_("Remove rows"), lambda s: without_stations(s, rows, heir))
        self.view.go_to(min(rows.start, len(self.model.records)), 0)


class StationsTab(RecordTab):
    help_page = "stations"

    def __init__(self, document: Document, import_file: Callable[[], object]) -> None:
        keys, importing = ["name", "latitude", "longitude"], button(_("Import…"), import_file)
        table = _StationsPanel(document, "stations", keys, _("Other stations"), importing)
        about = _(
            "Other stations whose engines you can ask for. Without positions, type their "
            "distances on the Distances tab."
        )
        limits = row(*(captioned(SettingField(document, key)) for key in _LIMITS), None)
        limits.setSpacing(24)
        super().__init__(table, station_fields(document), label(about))
        self.parts.addLayout(limits)
