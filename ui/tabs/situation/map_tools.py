"""What pointing at the map does: it adds a fire, unless another tool has been taken up."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QSizePolicy, QWidget

from core.base.errors import InputError
from core.base.i18n import _
from core.checks.shut_in import no_road_out
from core.day.placing import typed_position, with_place_at, with_station_at
from core.district.closures import closure_at, closure_text, routes_changed
from core.district.geo import great_circle
from core.inputs.numbering import Place
from core.inputs.routing import Closure, Position
from core.inputs.scenario import Scenario
from ui.controls.widgets import button, label, named, row
from ui.dialogs.messages import ask, tell
from ui.maps.map_view import MapWidget
from ui.state.document import Document

from .reporter import Reporter

__all__ = ["MapTools"]

_REACH_PIXELS = 14
_LEAST_REACH_M = 30
_TYPED_REACH_M = 200


class _Aim(NamedTuple):
    position: Position
    is_typed: bool = False


_Tool: TypeAlias = Callable[[_Aim], bool]


class MapTools(QWidget):
    """As a widget, it says what the tool in hand waits for, and takes a typed position."""

    switched = Signal()
    """A tool was taken up or put down."""

    def __init__(self, document: Document, reporter: Reporter, view: MapWidget) -> None:
        super().__init__()
        self._document, self._reporter, self._map = document, reporter, view
        self._tool: _Tool | None = None
        self._prompt = label(wrap=False, bold=True)
        self._prompt.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.typed = named(QLineEdit(placeholderText=_("degrees, UTM or MGRS")), _("Position"))
        self.typed.setFixedWidth(30 * self.fontMetrics().horizontalAdvance("0"))
        self.cancel = button(_("Cancel"), self.put_down)
        layout = row(self._prompt, self.typed, self.cancel, grow=self._prompt)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.typed.returnPressed.connect(self._use_at_typed)
        view.pointed.connect(self._use)
        view.dragged.connect(self._move)
        view.menu_requested.connect(self._offer)
        document.replaced.connect(self.put_down)

    @property
    def is_in_hand(self) -> bool:
        return self._tool is not None

    def take_up_road(self) -> None:
        self._take_up(self._close_or_reopen, _("Click the road to close or to reopen, or type:"))

    def take_up_station(self) -> None:
        self._take_up(self._add_station, _("Click where the station is, or type:"))

    def _take_up(self, tool: _Tool, prompt: str) -> None:
        self._tool, self._map.is_aiming = tool, True
        self._prompt.setText(prompt)
        self.switched.emit()
        self.typed.setFocus()

    def put_down(self) -> None:
        if self._tool:
            self._tool, self._map.is_aiming = None, False
            self.typed.clear()
            self._map.setFocus()
            self.switched.emit()

    def _is_usable(self) -> bool:
        day = self._document.keeper.day
        return not self._map.is_schematic and not (day and day.end)

    def _use(self, position: Position, *, is_typed: bool = False) -> None:
        if self._tool is None and self._is_usable():
            self._reporter.new_fire(position)
        elif self._tool and self._tool(_Aim(position, is_typed)):
            self.put_down()

    def _use_at_typed(self) -> None:
        try:
            position, _notes = typed_position(self.typed.text())
        except InputError as error:
            self._document.refused.emit(str(error))
            return
        self._map.look(self._map.view.centred(position))
        self._use(position, is_typed=True)

    def _offer(self, position: Position, point: QPoint) -> None:
        if not self._is_usable():
            return
        scenario, menu = self._document.scenario, QMenu(self._map)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(_("New &fire here…"), partial(self._reporter.new_fire, position))
        if self._document.district:
            menu.addAction(
                _("&Close or reopen a road"), partial(self._close_or_reopen, _Aim(position))
            )
        menu.addAction(_("Add a &station"), partial(self._add_station, _Aim(position)))
        for place in list(self._map.selected)[:1]:
            name = scenario.place_name(place).replace("&", "&&")
            text = _("&Move “{name}” here").format(name=name)
            menu.addAction(text, partial(self._move, place, position))
        menu.addSeparator()
        menu.addAction(_("Show &all"), lambda: self._map.fit())
        menu.popup(point)

    def _add_station(self, aim: _Aim) -> bool:
        return self._reporter.change(_("Add a station"), lambda s: with_station_at(s, aim.position))

    def _move(self, place: Place, position: Position) -> None:
        if self._document.scenario.log and not self._meant_to_move(place):
            return
        moved = self._reporter.change(
            _("Move a place"), lambda s: with_place_at(s, place, position)
        )
        fire = self._document.scenario.fire_at(place)
        typed = (fire.distance_km, fire.drive_min, fire.slope_deg) if fire else ()
        if moved and any(cell is not None for cell in typed):
            self._reporter.noted.emit(_("What you typed for this fire still applies. Check it."))

    def _meant_to_move(self, place: Place) -> bool:
        """Ask before moving a place, since in mid-day a drag is more often a slip in panning."""
        question = _("Move “{name}”? Engines are out, and every drive to and from it will change.")
        name = self._document.scenario.place_name(place)
        answers = {"leave": _("&Leave it"), "move": _("&Move it")}
        return ask(self.window(), question.format(name=name), answers) == "move"

    def _close_or_reopen(self, aim: _Aim) -> bool:
        scenario = self._document.scenario
        try:
            closure = self._closure_near(aim)
        except InputError as error:
            self._document.refused.emit(str(error))
            return False
        closed, news = (*scenario.closed, closure), _("Closed: {names}.")
        if closure in scenario.closed:
            if not self._meant_to_reopen(closure, aim):
                return False
            closed = tuple(other for other in scenario.closed if other != closure)
            news = _("Reopened: {names}.")
        label = _("Close or reopen a road")
        if not self._reporter.change(label, lambda s: replace(s, closed=closed)):
            return False
        self._tell_of(news.format(names=closure_text(scenario, closure)), scenario)
        return True

    def _meant_to_reopen(self, closure: Closure, aim: _Aim) -> bool:
        question = _("Reopen {name}? To close another road near it, zoom in or type its position.")
        if aim.is_typed:
            question = _("Reopen {name}?")
        name = closure_text(self._document.scenario, closure)
        answers, keep = {"reopen": _("&Reopen it")}, _("&Keep it closed")
        return bool(ask(self.window(), question.format(name=name), answers, keep, wary=True))

    def _closure_near(self, aim: _Aim) -> Closure:
        """Find the closure that is meant by a click: one that is there, or else a new one."""
        district, position = self._document.district, aim.position
        if district is None:
            raise InputError(_("Closing or reopening a road takes the district's roads."))
        reach = max(_LEAST_REACH_M, _REACH_PIXELS * self._map.view.metres_a_pixel)
        same_reach = reach
        if aim.is_typed:  # which must mean the same at any zoom
            reach, same_reach = _TYPED_REACH_M, _LEAST_REACH_M
        away = {
            closure: 1000 * float(great_circle(np.array(position), np.array(closure.points)).min())
            for closure in self._document.scenario.closed
        }
        if min(away.values(), default=math.inf) <= same_reach:
            return min(away, key=away.__getitem__)
        return closure_at(district, position, reach)

    def _tell_of(self, closure: str, before: Scenario) -> None:
        """Say what a closure or reopening has changed. Crews with no road out come first."""
        document = self._document
        news = f"{closure} {routes_changed(before, document.scenario)}"
        self._reporter.noted.emit(news)
        if trapped := no_road_out(document.scenario, document.assessment.roads):
            tell(self.window(), f"{trapped}\n\n{news}")
