"""The day on the map or, where places have no positions, on a sketch."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.base.arrays import Floats
from core.base.i18n import _
from core.day.fire_states import Standing
from core.day.situation import Situation
from core.dispatch.changes import Change
from core.dispatch.sketch import sketch
from core.district.coordinates import position_text
from core.district.routed import legs_ahead, legs_in_force, vehicle_of
from core.inputs.numbering import Place, fire_number, fire_place, row_at
from core.inputs.routing import Position
from core.inputs.scenario import Engine, Scenario
from ui.controls.widgets import column, label, tooltip
from ui.maps.ground import Ground
from ui.maps.map_view import Leg, MapWidget
from ui.maps.marks import engine_marks, engine_position, place_marks, true_positions
from ui.state.document import Document
from ui.state.selection import Selection

__all__ = ["MapPanel", "has_a_map"]

_KM_A_DEGREE = 111.0
_STRETCH = 1.5
"""A sketch has no scale, and is drawn wider to fill its place."""
_Positions = Mapping[Place, Position]


def has_a_map(scenario: Scenario) -> bool:
    return bool(scenario.district or (scenario.routing and scenario.routing.backdrop))


def _sketched(situation: Situation) -> dict[Place, Position] | None:
    """Invent positions from the distances. None if the places in use have their own."""
    scenario = situation.scenario
    if has_a_map(scenario):
        return None
    laid_out = sketch(situation.assessment)
    if laid_out.geographic:
        return None
    points = zip(
        scenario.places, (laid_out.points * (_STRETCH, 1) / _KM_A_DEGREE).tolist(), strict=True
    )
    return {place: (north, east) for place, (east, north) in points if np.isfinite(north + east)}


class MapPanel(QWidget):
    def __init__(self, document: Document, selection: Selection) -> None:
        super().__init__()
        self._document, self._selection = document, selection
        self.map, self.caption = MapWidget(), label(wrap=False)
        self.map.setAccessibleDescription(_("Keys: arrows, + and −, Enter, Page Down, Home"))
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = column(self.map, self.caption, grow=self.map)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        self.setLayout(layout)
        self._framed: object = None
        self._situation: Situation | None = None
        self._positions: _Positions = {}
        self._legs_in_force: list[Leg] = []
        self._remark = ""
        self.map.chosen.connect(self._choose)
        self.map.engines_chosen.connect(selection.choose_engines)
        self.map.hovered.connect(self._show_position)
        document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self._framed = None

    def _choose(self, place: Place) -> None:
        if self._document.scenario.is_fire(place):
            self._selection.choose_fires([row_at(place)])
        else:
            self._selection.clear()
            self.map.selected = (place,)
            self.map.update()

    def _show_position(self, position: Position) -> None:
        if not self.map.is_schematic:
            text = position_text(*position, self._document.scenario.position_form)
            self.caption.setText(f"{text}   {self._remark}")

    def show_selection(self, *, reveal: bool) -> None:
        self.map.selected = places = [fire_place(row) for row in self._selection.fires]
        if reveal and len(places) == 1 and places[0] in self._positions:
            self.map.bring_into_sight(self._positions[places[0]])
        self.map.selected_engines = self._selection.engines
        self.map.update()

    def show_situation(self, situation: Situation, standings: Sequence[Standing]) -> None:
        scenario, invented = situation.scenario, _sketched(situation)
        self._situation = situation
        self._positions = positions = true_positions(scenario) if invented is None else invented
        self.map.is_schematic = invented is not None
        states = {standing.row: standing.state for standing in standings}
        self.map.marks = place_marks(scenario, positions, states) + engine_marks(
            situation, positions
        )
        self._show_ground(situation)
        self._frame()
        self._legs_in_force = self._straight_legs(situation)
        missing = [str(fire_number(row)) for row in states if fire_place(row) not in positions]
        remarks = [_("Sketch from the distances. Directions are not real.")] if invented else []
        if missing:
            remarks.append(_("Not shown: fire {fires}.").format(fires=_(", ").join(missing)))
        self._remark = " ".join(remarks)
        self.caption.setText(self._remark)
        self.caption.setToolTip(tooltip(self._remark))

    def show_advised(self, changes: Sequence[Change]) -> None:
        """Draw a dashed line from each crew that the advice would send somewhere else."""
        advised = []
        for change in changes if self._situation else ():
            assert self._situation
            start = engine_position(self._situation, change.engines[0], self._positions)
            end = self._positions.get(change.route[0].place) if change.route else None
            if change.urgent and start and end:
                advised.append(Leg(start, end, is_advised=True))
        self.map.legs = self._legs_in_force + advised
        self.map.update()

    def _show_ground(self, situation: Situation) -> None:
        """Draw the roads, with the routes that the engines are to drive."""
        scenario, district = self._document.scenario, self._document.district
        routing = scenario.routing
        moving = replace(scenario, engines=tuple(_in_service(scenario)))
        traces = (scenario.trace(*leg) for leg in legs_in_force(moving))
        routes = list(dict.fromkeys(trace.line for trace in traces if trace))
        backdrop = routing.backdrop if routing and not district else ()
        self.map.show_ground(Ground(district, backdrop, routes, vehicle_of(situation.scenario)))
        self.map.credit = district.credit if district else routing.credit if routing else ""

    def _frame(self) -> None:
        """Show the whole district or, without one, every place."""
        district = self._document.district
        network = district.network if district else None
        frame = district if network else sorted(self._positions.items())
        if frame != self._framed and (network or self._positions):
            self._framed = frame
            self.map.fit(network.bounds if network else _with_room(self._positions))

    def _straight_legs(self, situation: Situation) -> list[Leg]:
        """List the drives to come whose roads are not known."""
        scenario, positions = situation.scenario, self._positions
        ways = {way for engine in _in_service(scenario) for way in legs_ahead(scenario, engine)}
        return [
            Leg(positions[start], positions[end])
            for start, end in sorted(ways)
            if start in positions and end in positions and not _is_routed(situation, start, end)
        ]


def _in_service(scenario: Scenario) -> list[Engine]:
    return [engine for engine in scenario.engines if engine.in_service is True]


def _is_routed(situation: Situation, start: Place, end: Place) -> bool:
    roads = situation.assessment.roads
    return bool(roads.routed[start, end] or roads.cut_off[start, end])


def _with_room(positions: _Positions) -> Floats:
    """Give the corners of a frame around some places, with room for their marks."""
    points = np.array(list(positions.values()))
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.maximum(0.07 * (high - low), 0.02)
    return np.array([low - room, high + room])
