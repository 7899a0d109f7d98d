"""The District tab: its files, what was read from them, and the speeds on its roads."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFormLayout

from core.base.i18n import N_, _
from core.checks.findings import cell_fault
from core.inputs.columns import BETWEEN, SETTING
from core.inputs.routing import ROAD_SPEEDS
from core.inputs.scenario import POSITION_FORMS, number
from ui.actions.district_actions import DistrictActions
from ui.controls.fields import NumberEdit, SettingField, edit_label
from ui.controls.widgets import Banner, button, captioned, column, label, named, panel, row
from ui.state.document import Document
from ui.tables.report import Line, ReportView

from .base import Tab

__all__ = ["DistrictTab", "missing_district"]

_RADIUS = replace(BETWEEN, label=N_("Radius around the stations"), low=1, hint="")


def missing_district(document: Document) -> str:
    if not document.scenario.district or document.district:
        return ""
    sentence = _("The district “{name}” is not on this computer. Saved routes are still used.")
    return document.districts.trouble or sentence.format(name=document.scenario.district)


class DistrictTab(Tab):
    help_page = expects = "district"

    def __init__(self, document: Document, actions: DistrictActions) -> None:
        super().__init__()
        self._document, self._actions = document, actions
        self.load = button(_("&Load the files…"), actions.choose_and_load)
        self.copy = button(_("Save a copy…"), actions.save_copy)
        self.give_up = button(_("Stop using it"), actions.give_up)
        self.radius = NumberEdit(_RADIUS)
        self.radius.setText(_RADIUS.text(actions.radius_km))
        self.form = named(QComboBox(), SETTING["position_form"].heading)
        self.form.setObjectName("position_form")
        self.form.addItems([_("degrees"), *POSITION_FORMS[1:]])
        self.banner, self.report = Banner(), ReportView(_("What was read"))
        self.report.horizontalHeader().hide()
        speeds = QFormLayout()
        speeds.addRow(self.form.accessibleName(), self.form)
        for key in ROAD_SPEEDS:
            speeds.addRow(SETTING[key].heading, SettingField(document, key))
        about = _(
            "With the district's roads, distances fill themselves from positions, and with its "
            "heights, slopes. Choose the files of roads, heights and a background together."
        )
        buttons = row(self.load, captioned(self.radius), None)
        files = column(
            label(about),
            buttons,
            self.banner,
            self.report,
            row(None, self.copy, self.give_up),
            grow=self.report,
        )
        self.setLayout(row(files, panel(speeds), grow=files))
        self.first = self.load
        self.radius.textChanged.connect(self._read_radius)
        self.form.activated.connect(self._store_form)
        document.changed.connect(self._refresh)

    def _read_radius(self) -> None:
        cell = self.radius.cell()
        fault = _("a value is needed") if cell is None else cell_fault(cell, _RADIUS)
        self.radius.mark(fault)
        self.load.setEnabled(not fault)
        self._actions.radius_km = self._actions.radius_km if fault else number(cell, 0)

    def _store_form(self, index: int) -> None:
        label = edit_label(SETTING["position_form"])
        self._document.edit(label, lambda s: replace(s, position_form=POSITION_FORMS[index]))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        scenario, district = self._document.scenario, self._document.district
        self.form.setCurrentIndex(POSITION_FORMS.index(scenario.position_form))
        self.copy.setEnabled(bool(district))
        self.give_up.setEnabled(bool(scenario.district or scenario.routing))
        self.banner.say(missing_district(self._document), "warning")
        lines = [scenario.district, *district.report] if district else [_("No district is loaded.")]
        self.report.load_prose([""], [Line([line]) for line in lines])
