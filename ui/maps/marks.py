"""What stands on the map: stations, fires, closures and engines."""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF

from core.base.arrays import Floats
from core.day.fire_states import FireState
from core.day.situation import Situation
from core.district.tracing import decoded, point_along
from core.inputs.numbering import FireRow, Place, fire_number, row_at
from core.inputs.routing import Position, Spot
from core.inputs.scenario import Engine, Scenario, number
from ui.plots.canvas import Canvas, elided, leading, text_width
from ui.plots.road_map import draw_closure

from .fire_shapes import draw_fire

__all__ = [
    "Mark",
    "Placed",
    "draw_mark",
    "draw_names",
    "engine_marks",
    "engine_position",
    "extent_of",
    "merged",
    "place_marks",
    "true_positions",
]

_COUNT_WIDTH = 14
_CORNERS = (-1, 1), (1, 1), (-1, -1), (1, -1)
_REACH = 11.0
"""How far a place's mark reaches from its middle, in points."""


class Mark(NamedTuple):
    kind: Literal["station", "fire", "closure", "engines"]
    position: Position
    text: str = ""
    place: Place | None = None
    state: FireState = FireState.WAITING
    engines: tuple[int, ...] = ()
    """Their rows."""


class Placed(NamedTuple):
    """A mark, and where it is drawn, in points."""

    mark: Mark
    x: float
    y: float
    corner: tuple[int, int] = (-1, 1)
    """On which side of its point a count of engines stands, across and down."""


def true_positions(scenario: Scenario) -> dict[Place, Position]:
    return {place: spot for place in scenario.places if (spot := scenario.position(place))}


def place_marks(
    scenario: Scenario, positions: Mapping[Place, Position], states: Mapping[FireRow, FireState]
) -> list[Mark]:
    marks = [Mark("closure", closure.position) for closure in scenario.closed]
    for place, position in positions.items():
        if not scenario.is_fire(place):
            marks.append(Mark("station", position, scenario.place_name(place), place))
        elif (row := row_at(place)) in states:
            name = "" if scenario.is_unnamed(row) else scenario.fire_name(row)
            marks.append(Mark("fire", position, name, place, states[row]))
    return marks


def engine_position(
    situation: Situation, engine: Engine, positions: Mapping[Place, Position]
) -> Position | None:
    """Find an engine. On the road, it is as far along as the time that has passed says."""
    scenario = situation.scenario
    if spot := Spot.of(engine.spot):
        return spot.position
    place = scenario.place_of(engine.at) if engine.at else scenario.station_place(engine.station)
    behind = scenario.place_of(engine.coming_from) if engine.coming_from else None
    if place is None or place not in positions:
        return None
    if behind is None:
        return positions[place]
    share = _share_driven(situation, engine, behind, place)
    if trace := scenario.trace(behind, place):
        return point_along(decoded(trace.line), share)
    if behind not in positions:
        return None
    north, east = (
        a + share * (b - a) for a, b in zip(positions[behind], positions[place], strict=True)
    )
    return north, east


def _share_driven(situation: Situation, engine: Engine, behind: Place, ahead: Place) -> float:
    roads = situation.assessment.roads
    drive = roads.hours.item(behind, ahead) - roads.walk_h.item(behind) - roads.walk_h.item(ahead)
    minutes = number(engine.ready_min, 0) - number(engine.held_min, 0)
    left = minutes / 60 - roads.walk_h.item(ahead)
    return min(1, max(0, 1 - left / drive)) if drive > 0 else 1


def engine_marks(situation: Situation, positions: Mapping[Place, Position]) -> list[Mark]:
    rows: dict[Position, list[int]] = {}
    for row, engine in enumerate(situation.scenario.engines):
        is_shown = engine.in_service is True or engine.at or engine.spot
        if is_shown and (position := engine_position(situation, engine, positions)):
            rows.setdefault(position, []).append(row)
    return [Mark("engines", position, engines=tuple(own)) for position, own in rows.items()]


def merged(marks: list[Mark], spots: Floats) -> list[Placed]:
    """Pair marks with their points. Engines that would cover each other share a mark."""
    placed: list[Placed] = []
    for mark, (x, y) in zip(marks, spots.tolist(), strict=True):
        covered = (
            index
            for index, other in enumerate(placed)
            if other.mark.kind == "engines" and math.dist((x, y), other[1:3]) < _COUNT_WIDTH
        )
        index = next(covered, None) if mark.kind == "engines" else None
        if index is None:
            placed.append(Placed(mark, x, y))
        else:
            first = placed[index].mark
            both = first._replace(engines=first.engines + mark.engines)
            placed[index] = placed[index]._replace(mark=both)
    return _in_free_corners(placed)


def _in_free_corners(placed: list[Placed]) -> list[Placed]:
    """Turn each count of engines to where it covers least. They come first, and so lie lowest."""
    places = [one for one in placed if one.mark.kind != "engines"]
    taken, counts = [extent_of(one) for one in places], []
    for one in placed:
        if one.mark.kind == "engines":
            choices = (one._replace(corner=corner) for corner in _CORNERS)
            best = min(choices, key=lambda choice: _covered(extent_of(choice), taken))
            counts.append(best)
            taken.append(extent_of(best))
    return counts + places


def _covered(box: QRectF, others: list[QRectF]) -> float:
    overlaps = (box & other for other in others if box.intersects(other))
    return sum(overlap.width() * overlap.height() for overlap in overlaps)


def _count_text(mark: Mark) -> str:
    return f"× {len(mark.engines)}"


def extent_of(placed: Placed) -> QRectF:
    mark, x, y, (across, down) = placed
    if mark.kind == "engines":
        width = text_width(_count_text(mark), bold=True) + 6
        box = QRectF(0, 0, width, leading())
        box.moveCenter(QPointF(x + across * (3 + width / 2), y + down * (_REACH + leading() / 2)))
        return box
    return QRectF(x - _REACH, y - _REACH, 2 * _REACH, 2 * _REACH)


def draw_mark(canvas: Canvas, placed: Placed, *, chosen: bool) -> None:
    mark, x, y, (across, down) = placed
    if mark.kind == "closure":
        draw_closure(canvas, x, y)
    elif mark.kind == "engines":
        box, edge = extent_of(placed), y + down * (_REACH + 1)
        canvas.shape((x, y), (x + 9 * across, edge), (x + 4 * across, edge))
        canvas.badge(box.right(), box.top(), _count_text(mark))
    elif mark.kind == "station":
        canvas.box(QRectF(x - 5.5, y - 5.5, 11, 11), fill=canvas.inks.ink)
    elif mark.place is not None:
        draw_fire(canvas, x, y, fire_number(row_at(mark.place)), mark.state)
    if chosen and mark.kind == "engines":
        canvas.box(extent_of(placed).adjusted(-2.5, -2.5, 2.5, 2.5), width=1.5)
    elif chosen:
        canvas.dot(x, y, 14, width=1.5)


def draw_names(canvas: Canvas, frame: QRectF, placed: list[Placed]) -> None:
    """Name the places in turn, each on a side where it covers nothing, or else not at all."""
    taken = [extent_of(one) for one in placed]
    for mark, x, y, _corner in placed:
        if not mark.text:
            continue
        name = elided(mark.text, 120)
        width, height = text_width(name) + 5, leading() + 1
        corners = [
            (x + _REACH + 1, y - height / 2),
            (x - width / 2, y - _REACH - 1 - height),
            (x - _REACH - 1 - width, y - height / 2),
            (x, y + _REACH + 1),
        ]
        boxes = (QRectF(left, top, width, height) for left, top in corners)
        free = (b for b in boxes if frame.contains(b) and not any(map(b.intersects, taken)))
        if box := next(free, None):
            canvas.box(box, width=0.3, fill=canvas.inks.paper)
            canvas.text(box.left() + 2.5, box.top() + 0.5, name)
            taken.append(box)
