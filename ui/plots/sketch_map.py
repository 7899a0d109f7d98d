"""The sketch map: the station, the fires and the routes between them."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from core.base.arrays import Floats
from core.base.i18n import _, listed
from core.base.units import DISTANCE
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.sketch import projected
from core.district.tracing import decoded
from core.inputs.numbering import Place, fire_number, row_at

from .canvas import Canvas, elided, leading, text_width, wrapped
from .road_map import draw_roads
from .scale import round_step

__all__ = ["draw_compass_and_scale", "draw_map", "has_roads"]

_Spot = tuple[float, float]
_MOST_NAMED = 30
_MOST_NUMBERED = 120


def _name(sheet: Sheet, place: Place) -> str:
    scenario = sheet.scenario
    if scenario.is_fire(place):
        return scenario.fire_name(row_at(place))
    return scenario.place_name(place) if scenario.stations else _("Station")


def _short_name(sheet: Sheet, place: Place) -> str:
    """Give a fire's number, or a station's name."""
    return str(fire_number(row_at(place))) if sheet.scenario.is_fire(place) else _name(sheet, place)


def has_roads(sheet: Sheet) -> bool:
    return (
        bool(sheet.scenario.routing and sheet.scenario.routing.backdrop) and sheet.sketch.geographic
    )


def _caption(sheet: Sheet) -> str:
    if has_roads(sheet) and sheet.scenario.routing:
        parts = [_("Heavy lines are the routes, and dashed roads are tracks.")]
        if any(visit.distance_km and not visit.trace for visit in sheet.visits):
            parts.append(_("A straight arrow is not a road."))
        if sheet.scenario.closed:
            parts.append(_("A barred disc is a closed road."))
    elif sheet.sketch.geographic:
        parts = [_("Positions in WGS 84. The lines are not roads.")]
    else:
        parts = [_("Sketch from the distances. Directions are not real.")]
    lost = np.flatnonzero(np.isnan(sheet.sketch.points[:, 0])).tolist()
    if lost:
        names = [_short_name(sheet, Place(place)) for place in lost]
        parts.append(
            _("Not shown, because they have no position: {names}.").format(names=listed(names, 12))
        )
    if sheet.unattended:
        parts.append(_("A crossed fire is unattended."))
    if has_roads(sheet) and sheet.scenario.routing:
        parts.append(sheet.scenario.routing.credit)
    return " ".join(parts)


class _View(NamedTuple):
    """How kilometres east and north are placed on the page."""

    middle_km: Floats
    middle: _Spot
    points_per_km: float

    def on_page(self, km: Floats) -> Floats:
        scale = self.points_per_km
        return np.asarray((km - self.middle_km) * (scale, -scale) + self.middle)


def draw_map(canvas: Canvas, rect: QRectF, sheet: Sheet) -> None:
    frame = _draw_frame(canvas, rect, _caption(sheet))
    centre = sheet.sketch.centre
    if centre is not None and has_roads(sheet):
        view = _draw_road_map(canvas, frame, sheet, centre)
    else:
        view = _view_of(sheet.sketch.points, frame, sheet)
    on_page = zip(sheet.scenario.places, view.on_page(sheet.sketch.points).tolist(), strict=True)
    spots = {place: (x, y) for place, (x, y) in on_page if not math.isnan(x)}
    taken = [QRectF(x - 8, y - 8, 16, 16) for x, y in spots.values()]
    legs = _draw_legs(canvas, sheet, spots, taken)
    _draw_places(canvas, sheet, spots)
    _names(canvas, frame, sheet, spots, legs, taken)
    if sheet.sketch.geographic:
        draw_compass_and_scale(canvas, frame, view.points_per_km)


def _draw_frame(canvas: Canvas, rect: QRectF, caption: str) -> QRectF:
    """Draw the caption and, in the room left above it, the frame, which is returned."""
    lines = wrapped(caption, rect.width())
    frame = rect.adjusted(0, 0, 0, -leading() * len(lines) - 3)
    for line, text in enumerate(lines):
        canvas.text(rect.left(), frame.bottom() + 3 + line * leading(), text)
    canvas.box(frame)
    return frame


def _view_of(km: Floats, frame: QRectF, sheet: Sheet) -> _View:
    """Fit these points into the frame, leaving room for their names and any compass."""
    low, high = np.nanmin(km, axis=0), np.nanmax(km, axis=0)
    spare_height = 50 if sheet.sketch.geographic else 28
    room = np.maximum([frame.width() - 70, frame.height() - spare_height], 10)
    scale = float((room / np.maximum(high - low, 0.5)).min())
    return _View((low + high) / 2, (frame.center().x(), frame.center().y()), scale)


def _draw_road_map(canvas: Canvas, frame: QRectF, sheet: Sheet, centre: Floats) -> _View:
    """Draw the roads and the routes, in a view that holds every route and place."""
    routes = dict.fromkeys(visit.trace.line for visit in sheet.visits if visit.trace)
    along_routes = [projected(decoded(route), centre) for route in routes]
    view = _view_of(np.vstack([sheet.sketch.points, *along_routes]), frame, sheet)
    draw_roads(canvas, frame, sheet.scenario, routes, lambda p: view.on_page(projected(p, centre)))
    return view


def _are_numbered(spots: dict[Place, _Spot]) -> bool:
    return len(spots) <= _MOST_NUMBERED


def _radius(spots: dict[Place, _Spot]) -> float:
    return 7.5 if _are_numbered(spots) else 1.5


def _straight_ways(sheet: Sheet, spots: dict[Place, _Spot]) -> dict[tuple[Place, Place], list[str]]:
    """Find the pairs of places that get an arrow, each with the convoys that drive there."""
    roads_drawn = has_roads(sheet)
    ways: dict[tuple[Place, Place], list[str]] = {}
    for visit in sheet.visits:
        if roads_drawn and visit.trace:
            continue
        if visit.stop == 1 and not _are_numbered(spots):
            continue
        start, end = visit.origin, visit.place
        if start != end and start in spots and end in spots:
            ways.setdefault((start, end), []).append(visit.convoy_label)
    return ways


def _draw_legs(
    canvas: Canvas, sheet: Sheet, spots: dict[Place, _Spot], taken: list[QRectF]
) -> list[tuple[_Spot, _Spot]]:
    """Draw an arrow for each drive that has no route on the map, and give the arrows' ends."""
    ways = _straight_ways(sheet, spots)
    legs = [(spots[start], spots[end]) for start, end in ways]
    for start, end in ways:
        _arrow(
            canvas, spots[start], spots[end], _radius(spots), onward=sheet.scenario.is_fire(start)
        )
    if sheet.joins and len(spots) <= _MOST_NAMED:
        for convoys, leg in zip(ways.values(), legs, strict=True):
            _label(canvas, ", ".join(convoys), leg, taken)
    return legs


def _draw_places(canvas: Canvas, sheet: Sheet, spots: dict[Place, _Spot]) -> None:
    unattended = sheet.unattended
    for place, (x, y) in reversed(spots.items()):
        if not sheet.scenario.is_fire(place):
            canvas.box(QRectF(x - 5.5, y - 5.5, 11, 11), fill=canvas.inks.ink)
            continue
        if row_at(place) in unattended:
            for side in (-10, 10):
                canvas.line((x - 10, y - side), (x + 10, y + side), width=2)
        canvas.dot(x, y, _radius(spots), width=1, fill=canvas.inks.paper)
        if _are_numbered(spots):
            number = fire_number(row_at(place))
            canvas.text(x, y - 5.8, str(number), bold=number < 100, anchor=0.5)


def _arrow(
    canvas: Canvas,
    start: _Spot,
    end: _Spot,
    gap: float,
    *,
    onward: bool,
) -> None:
    """Draw a leg: thin from a station, and bold onward from a fire."""
    length = math.dist(start, end)
    colour = canvas.inks.accent if onward else canvas.inks.ink
    if length > 2 * gap:
        dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        tip = end[0] - gap * dx, end[1] - gap * dy
        x, y = tip[0] - 7 * dx, tip[1] - 7 * dy
        canvas.line(start, (x, y), width=1.6 if onward else 0.6, colour=colour)
        canvas.shape(tip, (x - 2.8 * dy, y + 2.8 * dx), (x + 2.8 * dy, y - 2.8 * dx), fill=colour)


def _label(canvas: Canvas, text: str, leg: tuple[_Spot, _Spot], taken: list[QRectF]) -> None:
    """Say which convoys drive a leg, where there is room on it."""
    width = text_width(text, bold=True)
    for share in (0.5, 0.65, 0.35, 0.8):
        x, y = (start + share * (end - start) for start, end in zip(*leg, strict=True))
        box = QRectF(x - width / 2, y - 5, width, 10)
        if not any(map(box.intersects, taken)):
            canvas.box(box, width=0, fill=canvas.inks.paper)
            canvas.text(x, y - 6, text, bold=True, anchor=0.5)
            taken.append(box)
            return


def _names(
    canvas: Canvas,
    frame: QRectF,
    sheet: Sheet,
    spots: dict[Place, _Spot],
    legs: list[tuple[_Spot, _Spot]],
    taken: list[QRectF],
) -> None:
    """Name each place where there is room, clear of the routes if it can be."""
    if len(spots) > _MOST_NAMED:
        return
    trail = [spot for start, end in legs for spot in np.linspace(start, end, 40).tolist()]
    for place, (x, y) in spots.items():
        name = elided(_name(sheet, place), 140)
        width = text_width(name)
        sides = [(x + 10, y - 6), (x - 10 - width, y - 6)]
        if x < frame.center().x():
            sides.reverse()
        sides += [(x - share * width, y + rise) for share in (0.5, 0.1, 0.9) for rise in (-21, 9)]
        boxes = [
            box
            for box in (QRectF(left, top, width, 12) for left, top in sides)
            if frame.adjusted(2, 1, -2, -1).contains(box) and not any(map(box.intersects, taken))
        ]
        if boxes:
            box = min(boxes, key=lambda box: sum(box.contains(*spot) for spot in trail))
            canvas.box(box, width=0, fill=canvas.inks.paper)
            canvas.text(box.left(), box.top(), name)
            taken.append(box)


def draw_compass_and_scale(canvas: Canvas, frame: QRectF, points_per_km: float) -> None:
    x, y = frame.right() - 14, frame.top() + 16
    canvas.text(x, y - 13, _("N"), bold=True, anchor=0.5)
    canvas.shape((x, y), (x + 5, y + 18), (x, y + 14), (x - 5, y + 18))
    unit = DISTANCE.shown
    length = round_step(unit.from_stored(30 / points_per_km))
    left, y = frame.left() + 8, frame.bottom() - 6
    right = left + unit.to_stored(length) * points_per_km
    canvas.line((left, y - 4), (left, y), (right, y), (right, y - 4), width=1)
    canvas.text(right + 4, y - 9, f"{length:g} {unit.label}")
