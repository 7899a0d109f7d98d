"""What stands on the map: stations, fires, closures and engines."""

import math
from collections import Counter
from typing import Literal, NamedTuple

from PySide6.QtCore import QRectF

from core.base.arrays import Floats
from core.day.situation import Situation
from core.district.tracing import decoded, point_along
from core.inputs.numbering import Place, fire_number, row_at
from core.inputs.routing import Position, Spot
from core.inputs.scenario import Engine, Scenario, number
from ui.plots.canvas import Canvas, elided, leading, text_width
from ui.plots.road_map import draw_closure

__all__ = ["Mark", "draw_mark", "engine_marks", "merged", "place_marks"]

_COUNT_WIDTH = 14


class Mark(NamedTuple):
    kind: Literal["station", "fire", "out", "closure", "engines"]
    position: Position
    text: str
    place: Place | None = None


def place_marks(scenario: Scenario) -> list[Mark]:
    marks = [Mark("closure", closure.position, "") for closure in scenario.closed]
    for place in scenario.places:
        fire = scenario.fire_at(place)
        if position := scenario.position(place):
            name = scenario.fire_name(row_at(place)) if fire else scenario.place_name(place)
            marks.append(
                Mark(("out" if fire.over else "fire") if fire else "station", position, name, place)
            )
    return marks


def _where(situation: Situation, engine: Engine) -> Position | None:
    """Find an engine's position.

    On the road, as far along its route as the time that has passed is of the whole.
    """
    scenario = situation.scenario
    if spot := Spot.of(engine.spot):
        return spot.position
    place = scenario.place_of(engine.at) if engine.at else scenario.station_place(engine.station)
    behind = scenario.place_of(engine.coming_from) if engine.coming_from else None
    if place is None:
        return None
    trace = None if behind is None else scenario.trace(behind, place)
    if behind is not None and trace:
        roads = situation.assessment.roads
        drive = (
            roads.hours.item(behind, place) - roads.walk_h.item(behind) - roads.walk_h.item(place)
        )
        minutes = number(engine.ready_min, 0) - number(engine.held_min, 0)
        left = minutes / 60 - roads.walk_h.item(place)
        return point_along(
            decoded(trace.line), min(1, max(0, 1 - left / drive)) if drive > 0 else 1
        )
    return scenario.position(place) if behind is None else None


def engine_marks(situation: Situation) -> list[Mark]:
    serving = (
        engine for engine in situation.scenario.engines if engine.in_service is True or engine.spot
    )
    counts = Counter(_where(situation, engine) for engine in serving)
    return [Mark("engines", position, str(count)) for position, count in counts.items() if position]


def merged(marks: list[Mark], spots: Floats, zoom: float) -> list[tuple[Mark, list[float]]]:
    """Pair marks with their pixels. Counts of engines that would cover each other are added up."""
    pairs: list[tuple[Mark, list[float]]] = []
    for mark, spot in zip(marks, spots.tolist(), strict=True):
        covered = (
            index
            for index, (other, there) in enumerate(pairs)
            if other.kind == "engines" and math.dist(spot, there) < _COUNT_WIDTH * zoom
        )
        index = next(covered, None) if mark.kind == "engines" else None
        if index is None:
            pairs.append((mark, spot))
        else:
            other, there = pairs[index]
            pairs[index] = other._replace(text=str(int(other.text) + int(mark.text))), there
    return pairs


def draw_mark(canvas: Canvas, mark: Mark, x: float, y: float, *, named: bool, chosen: bool) -> None:
    inks = canvas.inks
    if mark.kind == "closure":
        draw_closure(canvas, x, y)
    elif mark.kind == "engines":
        canvas.shape((x, y), (x - 7, y + 9), (x - 2, y + 9))
        canvas.badge(x - 1, y + 8, "× " + mark.text)
    elif mark.kind == "station":
        canvas.box(QRectF(x - 5.5, y - 5.5, 11, 11), fill=inks.ink)
    elif mark.place is not None:
        burning = mark.kind == "fire"
        canvas.dot(x, y, 7.5, width=1, fill=inks.accent if burning else inks.faint)
        canvas.text(
            x,
            y - 5.8,
            str(fire_number(row_at(mark.place))),
            bold=True,
            anchor=0.5,
            colour=inks.paper if burning else None,
        )
    if chosen:
        canvas.dot(x, y, 11, width=1.5)
    if named and mark.place is not None:
        name = elided(mark.text, 120)
        canvas.box(
            QRectF(x + 12, y - 6.5, text_width(name) + 5, leading() + 1), width=0.3, fill=inks.paper
        )
        canvas.text(x + 14.5, y - 6, name)
