"""The Map tab: place fires and stations, close roads, and see the routes and the engines."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QRadioButton, QSplitter

from core.base.errors import InputError
from core.base.i18n import _
from core.checks.shut_in import no_road_out
from core.day.placing import with_fire_at, with_place_at, with_station_at
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import Sheet
from core.district.closures import closure_at, closure_text, routes_changed
from core.district.coordinates import position_text, read_position
from core.district.geo import great_circle
from core.district.projections import SHIFTED, to_wgs84
from core.district.routed import legs_in_force, vehicle_of
from core.inputs.edits import CellAddress
from core.inputs.numbering import MAIN_STATION, FireRow, Place, fire_place, row_at
from core.inputs.routing import Line, Position
from core.inputs.scenario import Scenario
from ui.actions.district_actions import DistrictActions
from ui.controls.widgets import Banner, captioned, column, label, named, panel, row, tooltip
from ui.dialogs.messages import ask, tell
from ui.maps.ground import Ground
from ui.maps.map_view import MapWidget
from ui.maps.marks import engine_marks, place_marks
from ui.state.document import Document
from ui.tables.panel import RecordPanel

from .base import Tab
from .district import district_warning

__all__ = ["MapTab"]

_REACH_PIXELS = 14
_LEAST_REACH_M = 30


class MapTab(Tab):
    help_page = "map"

    def __init__(self, document: Document, actions: DistrictActions) -> None:
        super().__init__()
        self._document, self._actions = document, actions
        self._framed: object = None
        self.map, self.banner = MapWidget(), Banner()
        self.tools = {
            "fire": QRadioButton(_("&Add a fire")),
            "station": QRadioButton(_("Add a &station")),
            "move": QRadioButton(_("&Move the marked place")),
            "road": QRadioButton(_("&Close or reopen a road")),
        }
        self.tools["fire"].setChecked(True)
        self.typed = named(QLineEdit(placeholderText=_("degrees, UTM or MGRS")), _("At"))
        self.typed.setToolTip(tooltip(_("Type a position and press Enter, in place of a click.")))
        self.typed.setObjectName("position")
        self.pointer = label(wrap=False)
        # Wide from the start, or the map would change its size when the pointer first enters it.
        self.pointer.setMinimumWidth(26 * self.fontMetrics().horizontalAdvance("0"))
        keys = ["name", "fuel", "slope_deg", "distance_km"]
        self.table = RecordPanel(document, "fires", keys, _("The fires"), narrow=True)
        halves = QSplitter(childrenCollapsible=False, handleWidth=10)
        keyboard = label(_("Keys: arrows, + and −, Enter, Page Down, Home"))
        keyboard.setAlignment(Qt.AlignmentFlag.AlignRight)
        halves.addWidget(
            panel(column(self.map, row(self.pointer, keyboard, grow=keyboard), grow=self.map))
        )
        halves.addWidget(self.table)
        halves.setStretchFactor(0, 1)
        halves.setSizes([1, 61 * self.fontMetrics().horizontalAdvance("0")])
        typed = captioned(self.typed)
        self.setLayout(
            column(row(*self.tools.values(), typed, grow=typed), self.banner, halves, grow=halves)
        )
        self.first = self.map
        self.map.pointed.connect(self._act)
        self.map.dragged.connect(self._move)
        self.map.chosen.connect(self._choose)
        self.map.hovered.connect(self._show_position)
        self.typed.returnPressed.connect(self._act_at_typed)
        self.table.view.moved.connect(self._follow_table)
        document.changed.connect(self._refresh)
        document.ticked.connect(self._refresh)
        document.replaced.connect(self._forget)

    def reveal(self, place: CellAddress) -> bool:
        if cell := self.table.cell_of(place):
            self.table.view.go_to(*cell)
        return bool(cell) or place.key in ("latitude", "longitude", "closed")

    def _show_position(self, position: Position) -> None:
        self.pointer.setText(position_text(*position, self._document.scenario.position_form))

    def _follow_table(self) -> None:
        fire_row = FireRow(self.table.view.currentIndex().row())
        if fire_row in self._document.scenario.fire_rows:
            self.map.selected = fire_place(fire_row)
            self.map.update()

    def _choose(self, place: Place) -> None:
        if self._document.scenario.is_fire(place):
            self.table.view.setCurrentIndex(self.table.model.index(row_at(place), 1))
        self.map.selected = place
        self.map.update()

    def _act_at_typed(self) -> None:
        text = self.typed.text()
        spot = read_position(text)
        try:
            if spot is None:
                raise InputError(
                    _("“{text}” is not a position such as 52.04, 123.6.").format(text=text)
                )
            ((east, north),), notes = to_wgs84([(spot.x, spot.y)], spot.system)
        except InputError as error:
            self._document.refused.emit(str(error))
            return
        self.typed.clear()
        position = (round(north, 7), round(east, 7))
        self.map.look(self.map.view.centred(position))
        self.table.news.say("")
        self._act(position)
        if spot.system.name in SHIFTED:
            notes = [_("Positions were converted from {system}.").format(system=spot.system.name)]
        if notes:
            self.table.news.say(" ".join([self.table.news.text, *notes]).strip())

    def _act(self, position: Position) -> None:
        document, fires = self._document, len(self._document.scenario.fires)
        document.flush_requested.emit()
        tool = next(key for key, choice in self.tools.items() if choice.isChecked())
        self.tools["fire"].setChecked(True)  # the others are for one use
        if tool == "fire":
            self._actions.reroute(_("Add a fire"), lambda s: with_fire_at(s, position))
            self.table.view.go_to(fires, 1)
            self._follow_table()
        elif tool == "station":
            self._actions.reroute(_("Add a station"), lambda s: with_station_at(s, position))
        elif tool == "road":
            self._close_or_reopen(position)
        elif self.map.selected in document.scenario.places:
            self._move(self.map.selected or MAIN_STATION, position)
        else:
            document.refused.emit(_("First mark a place: click it, or press Page Down."))

    def _move(self, place: Place, position: Position) -> None:
        self._document.flush_requested.emit()
        if self._document.scenario.log and not self._meant_to_move(place):
            self._refresh()
            return
        self._actions.reroute(_("Move a place"), lambda s: with_place_at(s, place, position))
        fire = self._document.scenario.fire_at(place)
        if fire and any(c is not None for c in (fire.distance_km, fire.drive_min, fire.slope_deg)):
            self.table.news.say(
                _("What you typed for this fire still applies. Check it."), "warning"
            )

    def _meant_to_move(self, place: Place) -> bool:
        """Ask before moving a place, since in mid-day a drag is more often a slip in panning."""
        question = _("Move “{name}”? Engines are out, and every drive to and from it will change.")
        name = self._document.scenario.place_name(place)
        answers = {"leave": _("&Leave it"), "move": _("&Move it")}
        return ask(self.window(), question.format(name=name), answers) == "move"

    def _close_or_reopen(self, position: Position) -> None:
        scenario, district = self._document.scenario, self._document.district
        reach = max(_LEAST_REACH_M, _REACH_PIXELS * self.map.view.metres_a_pixel)
        away = {
            c: 1000 * float(great_circle(np.array(position), np.array(c.points)).min())
            for c in scenario.closed
        }
        try:
            if district is None:
                raise InputError(_("Closing or reopening a road takes the district's roads."))
            if min(away.values(), default=math.inf) <= reach:
                closure, news = min(away, key=away.__getitem__), _("Reopened: {names}.")
                closed = tuple(other for other in scenario.closed if other != closure)
            else:
                closure, news = closure_at(district, position, reach), _("Closed: {names}.")
                closed = (*scenario.closed, closure)
        except InputError as error:
            self.tools["road"].setChecked(True)
            self._document.refused.emit(str(error))
            return
        if self._actions.reroute(_("Close or reopen a road"), lambda s: replace(s, closed=closed)):
            self._tell_of(news.format(names=closure_text(scenario, closure)), scenario)

    def _tell_of(self, closure: str, before: Scenario) -> None:
        """Say what a closure or reopening has changed. Crews with no road out come first."""
        document = self._document
        news = f"{closure} {routes_changed(before, document.scenario)}"
        trapped = no_road_out(document.scenario, document.assessment.roads)
        self.table.news.say(news)
        if trapped:
            tell(self.window(), f"{trapped}\n\n{news}")

    def _forget(self) -> None:
        self._framed = self.map.selected = None

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _routes(self) -> list[Line]:
        """The chosen plan's, or else those that the engines are to drive."""
        document = self._document
        sheet = document.sheet()
        if isinstance(sheet, Sheet) and not document.shows_plan_in_force:
            traces = [visit.trace for visit in sheet.visits]
        else:
            traces = [document.scenario.trace(*leg) for leg in legs_in_force(document.scenario)]
        return list(dict.fromkeys(trace.line for trace in traces if trace))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        scenario, district = self._document.scenario, self._document.district
        routing, marks = scenario.routing, place_marks(scenario)
        backdrop = routing.backdrop if routing and not district else ()
        self.map.show_ground(Ground(district, backdrop, self._routes(), vehicle_of(scenario)))
        if (frame := (scenario.district, district)) != self._framed:
            self._framed = frame
            network = district.network if district else None
            positions = np.reshape([mark.position for mark in marks], (-1, 2))
            self.map.fit(network.bounds if network else positions if marks else None)
        if day := self._document.keeper.present:
            situation = Situation(day)
            marks = place_marks(situation.scenario) + engine_marks(situation)
        self.map.marks = marks
        self.map.credit = district.credit if district else routing.credit if routing else ""
        self.map.update()
        unplaced = _("Your station has no position. Choose Add a station, and click where it is.")
        text = district_warning(self._document) if scenario.position(MAIN_STATION) else unplaced
        trapped = no_road_out(scenario, self._document.assessment.roads)
        self.banner.say(trapped or text, "error" if trapped else "warning")
