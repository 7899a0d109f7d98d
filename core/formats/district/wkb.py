"""The lines in a geometry's well-known binary, with curves drawn as short steps."""

import math
import struct

import numpy as np

from ...base.arrays import Floats

__all__ = ["lines_in"]

_POINT, _LINE, _POLYGON, _ARCS, _COMPOUND, _TRIANGLE = 1, 2, 3, 8, 9, 17
_OF_LINES = (5, 7, 11)
"""The collections that can hold lines."""
_STEP = math.radians(4)


def lines_in(data: bytes, start: int) -> list[Floats]:
    """Give rows of x and y. A point gives one row, and an area none."""
    return _Reader(data, start).geometry()


class _Reader:
    def __init__(self, data: bytes, at: int) -> None:
        self._data, self._at = data, at

    def _number(self, order: str) -> int:
        (number,) = struct.unpack_from(order + "I", self._data, self._at)
        self._at += 4
        return int(number)

    def _points(self, order: str, count: int, dimensions: int) -> Floats:
        values = np.frombuffer(self._data, order + "f8", count * dimensions, self._at)
        self._at += values.nbytes
        return values.reshape(count, dimensions)[:, :2]

    def geometry(self) -> list[Floats]:
        order = "<" if self._data[self._at] else ">"
        self._at += 1
        code = self._number(order)
        dimensions = 2 + (0, 1, 1, 2)[(code & 0xFFFF) // 1000] + (code >> 30).bit_count()
        kind = (code & 0xFFFF) % 1000
        if kind == _POINT:
            return [self._points(order, 1, dimensions)]
        count = self._number(order)
        if kind in (_LINE, _ARCS):
            points = self._points(order, count, dimensions)
            return [points if kind == _LINE else _along_arcs(points)]
        if kind in (_POLYGON, _TRIANGLE):
            for _ring in range(count):
                self._points(order, self._number(order), dimensions)
            return []
        parts = [line for _part in range(count) for line in self.geometry()]
        if kind == _COMPOUND and parts:
            return [np.vstack(parts)]
        return parts if kind in _OF_LINES else []


def _along_arcs(points: Floats) -> Floats:
    """Draw arcs that are each given by their start, a point on the way, and their end."""
    arcs = [_arc(*points[first : first + 3]) for first in range(0, len(points) - 2, 2)]
    return np.vstack([*arcs, points[-1:]])


def _arc(start: Floats, middle: Floats, end: Floats) -> Floats:
    """Draw one arc, without its end. The given points stay exact, since roads may join there."""
    a, b = complex(*(middle - start)), complex(*(end - start))
    twist = (a.conjugate() * b).imag
    if b == 0:
        centre, twist = a / 2, 1.0
    elif abs(twist) <= 1e-9 * abs(a) * abs(b):
        return np.array([start, middle])
    else:
        centre = (abs(a) ** 2 * b - abs(b) ** 2 * a) / (2j * twist)
    halves = []
    for given, here, there in ((start, 0j, a), (middle, a, b)):
        turn = (np.angle(there - centre) - np.angle(here - centre)) % math.copysign(math.tau, twist)
        angles = np.linspace(0, turn, math.ceil(abs(turn) / _STEP) + 1)[1:-1]
        between = centre + (here - centre) * np.exp(1j * angles)
        halves += [given[None], start + np.column_stack([between.real, between.imag])]
    return np.vstack(halves)
