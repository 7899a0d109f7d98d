"""The sketch map: the station, the fires and the routes between them."""

import math

import numpy as np
from PySide6.QtCore import QRectF

from core.base.arrays import Floats
from core.base.i18n import _, listed
from core.base.units import DISTANCE
from core.dispatch.dispatch_sheet import Sheet
from core.dispatch.sketch import projected
from core.district.tracing import decoded

from .canvas import Canvas, elided, leading, text_width, wrapped
from .road_map import draw_roads
from .scale import round_step

__all__ = ["draw_compass_and_scale", "draw_map", "has_roads"]

_Spot = tuple[float, float]
_MOST_NAMED = 30
_MOST_NUMBERED = 120


def _is_fire(sheet: Sheet, place: int) -> bool:
    return 0 < place <= len(sheet.scenario.fires)


def _name(sheet: Sheet, place: int) -> str:
    scenario = sheet.scenario
    if _is_fire(sheet, place):
        return scenario.fire_name(place - 1)
    return scenario.place_name(place) if scenario.stations else _("Station")


def has_roads(sheet: Sheet) -> bool:
    return (
        bool(sheet.scenario.routing and sheet.scenario.routing.backdrop) and sheet.sketch.geographic
    )


def _caption(sheet: Sheet) -> str:
    if has_roads(sheet) and sheet.scenario.routing:
        parts = [_("Heavy lines are the routes, and dashed roads are tracks.")]
        parts += [_("A straight arrow is not a road.")] * any(
            v.distance_km and not v.trace for v in sheet.visits
        )
        parts += [_("A barred disc is a closed road.")] * bool(sheet.scenario.closed)
        parts.append(sheet.scenario.routing.credit)
    elif sheet.sketch.geographic:
        parts = [_("Positions in WGS 84. The lines are not roads.")]
    else:
        parts = [_("Sketch from the distances. Directions are not real.")]
    lost = np.flatnonzero(np.isnan(sheet.sketch.points[:, 0])).tolist()
    if lost:
        names = [str(place) if _is_fire(sheet, place) else _name(sheet, place) for place in lost]
        parts.append(
            _("Not shown, because they have no position: {names}.").format(names=listed(names, 12))
        )
    if sheet.unattended:
        parts.append(_("A crossed fire is unattended."))
    return " ".join(parts)


def draw_map(canvas: Canvas, rect: QRectF, sheet: Sheet) -> None:
    inks, points = canvas.inks, sheet.sketch.points
    caption = wrapped(_caption(sheet), rect.width())
    frame = rect.adjusted(0, 0, 0, -leading() * len(caption) - 3)
    for line, text in enumerate(caption):
        canvas.text(rect.left(), frame.bottom() + 3 + line * leading(), text)
    canvas.box(frame)

    centre = sheet.sketch.centre if has_roads(sheet) else None
    routes = {v.trace.line: None for v in sheet.visits if v.trace and centre is not None}
    shown = np.vstack(
        [points, *(projected(decoded(r), centre) for r in routes if centre is not None)]
    )
    low, high = np.nanmin(shown, axis=0), np.nanmax(shown, axis=0)
    room = np.maximum(
        [frame.width() - 70, frame.height() - (50 if sheet.sketch.geographic else 28)], 10
    )
    scale = float((room / np.maximum(high - low, 0.5)).min())

    def on_page(km: Floats) -> Floats:
        middle = frame.center().x(), frame.center().y()
        return np.asarray((km - (low + high) / 2) * (scale, -scale) + middle)

    if centre is not None:
        draw_roads(canvas, frame, sheet.scenario, routes, lambda p: on_page(projected(p, centre)))
    spots = {p: (x, y) for p, (x, y) in enumerate(on_page(points).tolist()) if not math.isnan(x)}
    numbered = len(spots) <= _MOST_NUMBERED
    radius = 7.5 if numbered else 1.5

    ways: dict[tuple[int, int], list[str]] = {}
    for visit in sheet.visits:
        ends = {visit.origin, visit.row + 1}
        straight = not (routes and visit.trace) and (numbered or visit.stop > 1)
        if straight and len(ends & spots.keys()) == 2:
            ways.setdefault((visit.origin, visit.row + 1), []).append(visit.convoy_label)
    legs = [(spots[start], spots[end]) for start, end in ways]
    for (start, _end), leg in zip(ways, legs, strict=True):
        _arrow(canvas, *leg, radius, onward=_is_fire(sheet, start))
    taken = [QRectF(x - 8, y - 8, 16, 16) for x, y in spots.values()]
    if sheet.joins and len(spots) <= _MOST_NAMED:
        for convoys, leg in zip(ways.values(), legs, strict=True):
            _label(canvas, " ".join(convoys), leg, taken)
    unattended = sheet.unattended
    for place, (x, y) in reversed(spots.items()):
        if not _is_fire(sheet, place):
            canvas.box(QRectF(x - 5.5, y - 5.5, 11, 11), fill=inks.ink)
            continue
        if place - 1 in unattended:
            for side in (-10, 10):
                canvas.line((x - 10, y - side), (x + 10, y + side), width=2)
        canvas.dot(x, y, radius, width=1, fill=inks.paper)
        if numbered:
            canvas.text(x, y - 5.8, str(place), bold=place < 100, anchor=0.5)
    _names(canvas, frame, sheet, spots, legs, taken)
    if sheet.sketch.geographic:
        draw_compass_and_scale(canvas, frame, scale)


def _arrow(
    canvas: Canvas,
    start: _Spot,
    end: _Spot,
    gap: float,
    *,
    onward: bool,
) -> None:
    """Legs from the station are thin; a relay's onward legs are bold."""
    length, colour = math.dist(start, end), canvas.inks.accent if onward else canvas.inks.ink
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
        if not any(map((box := QRectF(x - width / 2, y - 5, width, 10)).intersects, taken)):
            canvas.box(box, width=0, fill=canvas.inks.paper)
            canvas.text(x, y - 6, text, bold=True, anchor=0.5)
            taken.append(box)
            return


def _names(
    canvas: Canvas,
    frame: QRectF,
    sheet: Sheet,
    spots: dict[int, _Spot],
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
        sides = [(x + 10, y - 6), (x - 10 - width, y - 6)][:: 1 if x >= frame.center().x() else -1]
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
