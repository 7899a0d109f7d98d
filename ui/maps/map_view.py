"""The map as a widget: panning, zooming, pointing and dragging, by mouse or keyboard."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QWidget

from core.base.arrays import Floats
from core.base.i18n import _
from core.inputs.numbering import Place
from core.inputs.routing import Position
from ui.plots.canvas import BODY, Canvas, Inks, leading
from ui.plots.sketch_map import draw_compass_and_scale

from .ground import Ground, draw_ground
from .marks import Mark, Placed, draw_mark, draw_names, extent_of, merged
from .viewport import Viewport

__all__ = ["Leg", "MapWidget"]

_SPARE = 300
"""Pixels that are drawn beyond each edge, to pan into."""
_GRIP = 13
_MOST_NAMED = 80
_Key = Qt.Key
_ARROWS = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Right: (1, 0),
    _Key.Key_Up: (0, -1),
    _Key.Key_Down: (0, 1),
}
_ZOOMS = {_Key.Key_Plus: 1.5, _Key.Key_Equal: 1.5, _Key.Key_Minus: 1 / 1.5}


class Leg(NamedTuple):
    """A drive that is drawn straight, because its road is not known or it is only advised."""

    start: Position
    end: Position
    is_advised: bool = False


class MapWidget(QWidget):
    """While the view moves, the last picture of the ground is shifted and scaled."""

    pointed = Signal(object)
    """At a position: by a click, or by Enter at the cross."""
    hovered = Signal(object)
    chosen = Signal(int)
    engines_chosen = Signal(object)
    menu_requested = Signal(object, QPoint)
    """For a position, at a point on the screen."""
    dragged = Signal(int, object)
    """A place, and where it was dropped."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Map"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setMinimumSize(200, 110)
        self.view, self.credit = Viewport(), ""
        self.marks: list[Mark] = []
        self.legs: list[Leg] = []
        self.selected: Collection[Place] = ()
        self.selected_engines: Collection[int] = ()
        self.is_schematic = False
        """Whether its positions are invented, so that nothing can be put on it or moved."""
        self.is_aiming = False
        """Whether the next click is to give a position, whatever stands there."""
        self._ground = Ground()
        self._whole: Floats | None = None
        self._fitting = True
        self._picture: tuple[QPixmap, Viewport] | None = None
        self._press: tuple[QPointF, Viewport, Place | None] | None = None
        self._pointer: QPointF | None = None
        """Where a drag has got to."""
        self._cross = False
        self._settle = QTimer(self, singleShot=True, interval=120)
        self._settle.timeout.connect(self._draw_anew)

    def show_ground(self, ground: Ground) -> None:
        if ground != self._ground:
            self._ground = ground
            self._draw_anew()

    def fit(self, whole: Floats | None = None) -> None:
        """Show all these positions, now and whenever Home is pressed."""
        self._whole = self._whole if whole is None else whole
        if self._whole is not None:
            self.look(self.view.fitted(self._whole))
            self._fitting = True

    def look(self, view: Viewport) -> None:
        self.view, self._fitting = view, False
        self._settle.start()
        self.update()

    def bring_into_sight(self, position: Position) -> None:
        """Go to a position that zooming or panning has left out of sight."""
        spot = self.view.pixels(np.array(position))
        if not self._fitting and not ((spot > 0) & (spot < self.view.size)).all():
            self.look(self.view.centred(position))

    def _draw_anew(self) -> None:
        self._picture = None
        self.update()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_anew()

    def resizeEvent(self, event: QResizeEvent) -> None:
        fitting = self._fitting
        self.look(replace(self.view, size=(self.width(), self.height())))
        if fitting:
            self.fit()
        self._picture = None

    def _rendered(self, inks: Inks) -> tuple[QPixmap, Viewport]:
        view = replace(self.view, size=(self.width() + 2 * _SPARE, self.height() + 2 * _SPARE))
        ratio = self.devicePixelRatio()
        picture = QPixmap(*(math.ceil(side * ratio) for side in view.size))
        picture.setDevicePixelRatio(ratio)
        with QPainter(picture) as painter:
            painter.setFont(self.font())
            draw_ground(painter, self._ground, view, inks)
        self._settle.stop()
        return picture, view

    def paintEvent(self, event: QPaintEvent) -> None:
        inks, zoom = Inks.of(self.palette()), self._zoom
        picture, drawn = self._picture = self._picture or self._rendered(inks)
        corner = (drawn.world(0, 0) - self.view.world(0, 0)) * self.view.scale
        size = np.multiply(drawn.size, self.view.scale / drawn.scale)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), inks.paper)
            painter.drawPixmap(QRectF(*corner.round(), *size), picture, QRectF(picture.rect()))
            painter.scale(zoom, zoom)
            canvas, frame = Canvas(painter, inks), QRectF(0, 0, *np.divide(self.view.size, zoom))
            self._draw_legs(canvas)
            self._draw_marks(canvas, frame)
            if not self.is_schematic:
                draw_compass_and_scale(canvas, frame, 1000 / self.view.metres_a_pixel / zoom)
            canvas.text(frame.right() - 3, frame.bottom() - leading(), self.credit, 8, anchor=1)
            if self._cross and self.hasFocus():
                x, y = frame.center().x(), frame.center().y()
                canvas.line((x - 14, y), (x + 14, y), width=1.2)
                canvas.line((x, y - 14), (x, y + 14), width=1.2)
            canvas.box(frame, width=1.5 if self.hasFocus() else 0.5)

    @property
    def _spots(self) -> Floats:
        return self.view.pixels(np.reshape([mark.position for mark in self.marks], (-1, 2)))

    @property
    def _zoom(self) -> float:
        """Pixels a point."""
        return self.fontInfo().pixelSize() / BODY

    def _placed(self) -> list[Placed]:
        """List the marks in sight. One that is being dragged is at the pointer."""
        spots = self._spots
        if self._press and self._pointer and self._press[2] is not None:
            dragged = [mark.place == self._press[2] for mark in self.marks]
            spots[dragged] = self._pointer.x(), self._pointer.y()
        shown = np.flatnonzero(((spots > -50) & (spots < np.add(self.view.size, 50))).all(axis=1))
        return merged([self.marks[index] for index in shown], spots[shown] / self._zoom)

    def _draw_legs(self, canvas: Canvas) -> None:
        for leg in self.legs:
            ends = self.view.pixels(np.array([leg.start, leg.end])) / self._zoom
            colour = canvas.inks.ink if leg.is_advised else canvas.inks.accent
            canvas.line(*ends.tolist(), width=1.2, colour=colour, dashed=leg.is_advised)

    def _draw_marks(self, canvas: Canvas, frame: QRectF) -> None:
        placed, engines = self._placed(), set(self.selected_engines)
        for one in placed:
            chosen = one.mark.place in self.selected or not engines.isdisjoint(one.mark.engines)
            draw_mark(canvas, one, chosen=chosen)
        if len(placed) <= _MOST_NAMED:
            placed.sort(key=lambda one: one.mark.place not in self.selected)
            draw_names(canvas, frame, placed)

    def _engines_at(self, point: QPointF) -> tuple[int, ...]:
        counts = (one for one in self._placed() if one.mark.engines)
        under = (one for one in counts if extent_of(one).contains(point / self._zoom))
        return next((one.mark.engines for one in under), ())

    def _place_at(self, point: QPointF) -> Place | None:
        away = np.hypot(*(self._spots - (point.x(), point.y())).T).tolist()
        near = [(d, m.place) for d, m in zip(away, self.marks, strict=True) if m.place is not None]
        return min(near)[1] if near and min(near)[0] <= _GRIP else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        point, self._pointer, self._cross = event.position(), None, False
        place, engines = self._place_at(point), self._engines_at(point)
        if engines and not self.is_aiming:
            self.engines_chosen.emit(engines)
        elif place is not None and self.is_schematic:
            self.chosen.emit(place)
        else:
            self._press = point, self.view, None if self.is_aiming else place

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        point = event.pos() if by_mouse else self.rect().center()
        self.menu_requested.emit(self.view.position(point.x(), point.y()), self.mapToGlobal(point))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Do nothing, since the first click has acted already."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._press:
            start, view, place = self._press
            if (
                self._pointer
                or (point - start).manhattanLength() > QApplication.startDragDistance()
            ):
                self._pointer = point
                if place is None:
                    self.look(view.moved(start.x() - point.x(), start.y() - point.y()))
                self.update()
        else:
            is_over_a_mark = self._place_at(point) is not None or bool(self._engines_at(point))
            free = Qt.CursorShape.ArrowCursor if self.is_schematic else Qt.CursorShape.CrossCursor
            is_choosing = is_over_a_mark and not self.is_aiming
            self.setCursor(Qt.CursorShape.PointingHandCursor if is_choosing else free)
        self.hovered.emit(self.view.position(point.x(), point.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, moved, point = self._press, self._pointer is not None, event.position()
        self._press = self._pointer = None
        self.update()
        if press is None or not QRectF(self.rect()).contains(point):
            return
        position = self.view.position(point.x(), point.y())
        if (place := press[2]) is not None:
            self.chosen.emit(place)
            if moved:
                self.dragged.emit(place, position)
        elif not moved:
            self.pointed.emit(position)

    def wheelEvent(self, event: QWheelEvent) -> None:
        point = event.position()
        self.look(self.view.zoomed(1.3 ** (event.angleDelta().y() / 120), point.x(), point.y()))

    def _step_to_place(self, step: int) -> None:
        if places := {mark.place: mark for mark in self.marks if mark.place is not None}:
            order = list(places)
            index = next((i + step for i, place in enumerate(order) if place in self.selected), 0)
            place = order[index % len(order)]
            self.look(self.view.centred(places[place].position))
            self.chosen.emit(place)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, fine = _Key(event.key()), event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if key in _ARROWS:
            self.look(self.view.moved(*np.multiply(_ARROWS[key], 3 if fine else 40).tolist()))
        elif key in _ZOOMS:
            self.look(self.view.zoomed(_ZOOMS[key], self.width() / 2, self.height() / 2))
        elif key in (_Key.Key_PageDown, _Key.Key_PageUp):
            self._step_to_place(1 if key == _Key.Key_PageDown else -1)
        elif key == _Key.Key_Home:
            self.fit()
        elif key == _Key.Key_Escape:
            self._press = self._pointer = None
            event.ignore()  # it may end a tool as well
        elif key not in (_Key.Key_Return, _Key.Key_Enter):
            super().keyPressEvent(event)
            return
        elif self._cross:  # the first Enter only shows where it would act
            self.pointed.emit(self.view.middle)
        self._cross = True
        self.hovered.emit(self.view.middle)
        self.update()
