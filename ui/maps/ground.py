"""What lies still on the map: background, roads, villages and routes. It is drawn once a view."""

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from core.base.arrays import Floats, Ints
from core.base.errors import InputError
from core.district.district import District
from core.district.network import DEGREE, Network
from core.district.obstacles import Vehicle
from core.district.passable import stopping_sets
from core.district.tracing import decoded
from core.inputs.routing import ROAD_SPEEDS, Line
from ui.plots.canvas import Inks

from .viewport import Viewport

__all__ = ["Ground", "draw_ground", "tile_picture"]

_MOST_POINTS = 400_000
_MOST_BOLD_POINTS = 20_000
_MOST_CROSSES = 300
_STYLES = (
    (range(8, 9), 1, 0.45),
    (range(5, 8), 1, 0.7),
    (range(3, 5), 2, 0.55),
    (range(3), 3, 0.55),
)
"""Classes of road, with their width in pixels and how dark they are."""


class Ground(NamedTuple):
    district: District | None = None
    backdrop: Sequence[tuple[int, Line]] = ()
    """Stands in for a district that is not here."""
    routes: Sequence[Line] = ()
    vehicle: Vehicle | None = None
    """What stops it is crossed out."""
    marked: tuple[int, ...] = ()
    """The district's classes of line that are picked out."""


def _stroke(painter: QPainter, pixels: Floats, owner: Ints, colour: QColor, width: int) -> None:
    """Several hairlines side by side, since Qt draws a wide pen a hundred times slower."""
    if not len(owner):
        return
    breaks = owner[1:] != owner[:-1]
    moves = np.append(True, np.diff(pixels // 1.5, axis=0).any(axis=1) | breaks)
    kept = moves | np.append(breaks, True)
    pixels, owner = pixels[kept], owner[kept]
    path = pg.arrayToQPath(*pixels.T, connect=np.append(owner[1:] == owner[:-1], False))
    ratio = painter.device().devicePixelRatio()
    width = round(width * ratio) if len(owner) < _MOST_BOLD_POINTS else 1
    painter.setPen(QPen(colour, 0))
    for x, y in product(range(width), repeat=2):
        shift = QPointF(x - (width - 1) / 2, y - (width - 1) / 2) / ratio
        painter.translate(shift)
        painter.drawPath(path)
        painter.translate(-shift)


def _stroke_lines(
    painter: QPainter, view: Viewport, lines: Sequence[Line], colour: QColor, width: int
) -> None:
    if lines:
        owner = np.repeat(np.arange(len(lines)), [len(line) // 2 for line in lines])
        _stroke(painter, view.pixels(np.vstack(list(map(decoded, lines)))), owner, colour, width)


def _mixed(inks: Inks, share: float) -> QColor:
    ink, paper = (np.array([c.red(), c.green(), c.blue()]) for c in (inks.ink, inks.paper))
    return QColor(*(paper + share * (ink - paper)).astype(int).tolist())


def _visible(network: Network, view: Viewport) -> Ints:
    """Pick the edges in view. From far away, the least classes of road are left out."""
    (north, west), (south, east) = view.position(0, 0), view.position(*view.size)
    edges = network.within(np.array([south, west]), np.array([north, east]))
    kinds = network.kind[edges]
    points = np.bincount(kinds, np.diff(network.first)[edges], len(ROAD_SPEEDS)).cumsum()
    return np.asarray(edges[(points[kinds] <= _MOST_POINTS) | (kinds == kinds.min(initial=99))])


@lru_cache(maxsize=200)
def tile_picture(data: bytes) -> QImage:
    from PIL import Image

    try:
        image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG")).convert("RGBA")
    except (OSError, ValueError, Image.DecompressionBombError):
        return QImage()
    return QImage(image.tobytes(), *image.size, QImage.Format.Format_RGBA8888).copy()


def _tiles(district: District, view: Viewport) -> Iterator[tuple[QRectF, bytes]]:
    wanted = math.log2(view.scale / 256)
    zoom = min(district.zooms, key=lambda zoom: abs(zoom - wanted))
    if zoom > wanted + 2:
        return
    least, most = (
        np.floor(view.world(*corner) * 2**zoom).astype(int) for corner in ((0, 0), view.size)
    )
    side, origin = view.scale / 2**zoom, view.world(0, 0) * view.scale
    for column, row in product(range(least[0], most[0] + 1), range(least[1], most[1] + 1)):
        if data := district.tile(zoom, column, row):
            yield QRectF(column * side - origin[0], row * side - origin[1], side, side), data


def _names(painter: QPainter, district: District, view: Viewport) -> None:
    spots, taken = (
        view.pixels(np.reshape([label[0] for label in district.labels], (-1, 2))),
        list[QRectF](),
    )
    for index in np.flatnonzero(((spots > 0) & (spots < view.size)).all(axis=1)).tolist():
        name = district.labels[index][1]
        box = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(name) + 60, 44)
        box.moveCenter(QPointF(*spots[index]) - QPointF(0, 16))
        if len(taken) < 150 and not any(map(box.intersects, taken)):
            taken.append(box)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)


def _obstacles(
    painter: QPainter, network: Network, edges: Ints, ground: Ground, view: Viewport
) -> None:
    """Cross out each barrier, and the middle of each road that stops the vehicle."""
    stops = stopping_sets(network, ground.vehicle)
    barred = edges[stops[network.on_edge[edges]]]
    middle = (network.first[barred] + network.first[barred + 1] - 1) / 2
    sides = [network.points[side(middle).astype(np.int64)] / DEGREE for side in (np.floor, np.ceil)]
    tips = np.column_stack([network.first[edges], network.first[edges + 1] - 1])
    barriers = network.points[np.unique(tips[stops[network.at_junction[network.ends[edges]]]])]
    spots = view.pixels(np.vstack([(sides[0] + sides[1]) / 2, barriers / DEGREE]))
    for x, y in spots.tolist() if len(spots) <= _MOST_CROSSES else ():
        painter.drawLine(QPointF(x - 3, y - 3), QPointF(x + 3, y + 3))
        painter.drawLine(QPointF(x - 3, y + 3), QPointF(x + 3, y - 3))


def draw_ground(painter: QPainter, ground: Ground, view: Viewport, inks: Inks) -> None:
    district = ground.district
    painter.fillRect(0, 0, *view.size, inks.paper)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    # Faded, so that the roads stand out on any picture.
    painter.setOpacity(0.45 if inks.paper.lightness() > 128 else 0.25)
    for rect, data in _tiles(district, view) if district and district.zooms else ():
        painter.drawImage(rect, tile_picture(data))
    painter.setOpacity(1)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if district and (network := district.network):
        edges = _visible(network, view)
        usable = network.connected[edges]
        layers = [(edges[~usable], 1, 0.2)]
        layers += [(edges[usable & np.isin(network.kind[edges], k)], w, s) for k, w, s in _STYLES]
        for own, width, share in layers:
            points, owner = network.lines(own)
            _stroke(painter, view.pixels(points), owner, _mixed(inks, share), width)
        painter.setPen(QPen(inks.ink, 1.5))
        _obstacles(painter, network, edges, ground, view)
        painter.setPen(_mixed(inks, 0.75))
        _names(painter, district, view)
    for kinds, width, share in () if district else _STYLES:
        lines = [line for kind, line in ground.backdrop if kind in kinds]
        _stroke_lines(painter, view, lines, _mixed(inks, share), width)
    _stroke_lines(painter, view, ground.routes, inks.accent, 4)
    for points, owner in _marked(ground):
        _stroke(painter, view.pixels(points), owner, inks.accent, 2)


def _marked(ground: Ground) -> Iterator[tuple[Floats, Ints]]:
    """Read the marked lines. If they are damaged, changing the district will say so."""
    with suppress(InputError):
        if ground.district:
            yield from map(ground.district.lines_of, ground.marked)
