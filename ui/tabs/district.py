"""The District page: its files, what was read from them, and the speeds on its roads."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QSplitter

from core.base.arrays import Floats
from core.base.errors import InputError
from core.base.i18n import N_, _
from core.checks.findings import cell_fault
from core.district.district import District
from core.district.routed import vehicle_of
from core.inputs.columns import BETWEEN, SETTING
from core.inputs.routing import ROAD_SPEEDS
from core.inputs.scenario import POSITION_FORMS, number
from ui.actions.district_actions import DistrictActions
from ui.controls.fields import NumberEdit, SettingBox, SettingField, edit_label
from ui.controls.widgets import Banner, button, captioned, column, label, named, panel, row
from ui.maps.ground import Ground
from ui.maps.map_view import MapWidget
from ui.maps.marks import place_marks, true_positions
from ui.state.document import Document
from ui.tables.report import Line, ReportView

from .base import Tab
from .line_classes import ClassList

__all__ = ["DistrictTab", "district_warning"]

_RADIUS = replace(BETWEEN, label=N_("Radius around the stations"), low=1, hint="")


def district_warning(document: Document) -> str:
    if district := document.district:
        return district.warning
    if not document.scenario.district:
        return ""
    sentence = _("The district “{name}” is not on this computer. Saved routes are still used.")
    return document.districts.trouble or sentence.format(name=document.scenario.district)


def _extent(district: District) -> Floats | None:
    """Give positions that span its roads or, if it has none, the lines that could be."""
    if district.network:
        return district.network.bounds
    with suppress(InputError):
        lines = [district.lines_of(place)[0] for place in range(len(district.classes))]
        return np.vstack(lines) if any(map(len, lines)) else None
    return None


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
        self.add = button(_("&Add a file…"), actions.choose_and_add)
        self.apply = button(_("&Use the ticked lines"), self._apply)
        self.banner, self.report = Banner(), ReportView(_("What was read"))
        self.report.horizontalHeader().hide()
        self.report.setMaximumHeight(self.report.height_for(4))
        self.classes, self.map = ClassList(), MapWidget()
        self._shown: District | None = None
        self._about = label(
            _(
                "With the district's roads, distances fill themselves from positions, and with its "
                "heights, slopes. Choose the files of roads, heights and a background together."
            )
        )
        self._halves = QSplitter(childrenCollapsible=False, handleWidth=10)
        self._halves.addWidget(self.classes)
        self._halves.addWidget(self.map)
        self._halves.setSizes([1100, 1000])
        files = column(
            self._about,
            row(self.load, self.add, captioned(self.radius), None),
            self.banner,
            self.report,
            self._halves,
            row(self.apply, None, self.copy, self.give_up),
            grow=self._halves,
        )
        self.setLayout(row(files, panel(self._settings()), grow=files))
        self.classes.ticked.connect(self._offer_to_apply)
        self.classes.currentItemChanged.connect(self._draw)
        self.first = self.load
        self.radius.textChanged.connect(self._read_radius)
        self.form.activated.connect(self._store_form)
        document.changed.connect(self._refresh)

    def _settings(self) -> QFormLayout:
        form = QFormLayout()
        for key in ("vehicle_tonnes", "vehicle_height_m"):
            form.addRow(SETTING[key].heading, SettingField(self._document, key))
        form.addRow(SettingBox(self._document, "winter_roads"))
        for key in ROAD_SPEEDS:
            form.addRow(SETTING[key].heading, SettingField(self._document, key))
        form.addRow(self.form.accessibleName(), self.form)
        return form

    def _offer_to_apply(self) -> None:
        self.apply.setEnabled(bool(self.classes.switched()))

    def _apply(self) -> None:
        self._actions.switch(self.classes.switched())

    def _draw(self) -> None:
        """Show the roads, with the lines of the class that is marked in the list."""
        scenario, district = self._document.scenario, self._shown
        marked = tuple(self.classes.marked())
        self.map.marks = place_marks(scenario, true_positions(scenario), {})
        self.map.show_ground(Ground(district, vehicle=vehicle_of(scenario), marked=marked))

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
        self.add.setEnabled(bool(district))
        self.banner.say(district_warning(self._document), "warning")
        lines = district.report if district else [_("No district is loaded.")]
        self.report.load_prose([""], [Line([line]) for line in lines])
        self._about.setVisible(not district)
        if district is not self._shown:
            self._shown = district
            self.classes.load(district.classes if district else ())
            self.map.credit = district.credit if district else ""
            self.map.fit(_extent(district) if district else None)
        self._offer_to_apply()
        self._draw()
