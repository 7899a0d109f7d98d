"""The slope of the ground, from grids of heights."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..inputs.routing import Position, Slope
from .network import steps_m
from .projections import transformed

__all__ = ["Frame", "Heights", "slope_at"]

_HORN = np.array([1.0, 2.0, 1.0]) / 8


class Frame(NamedTuple):
    """Where a grid of cells lies. Rows usually run south, so that ``down`` is negative."""

    system: str
    left: float
    top: float
    """The outer corner of the first cell."""
    across: float
    down: float
    rows: int
    columns: int

    def cells(self, positions: Floats) -> Floats:
        """Rows and columns, with fractions, from latitudes and longitudes."""
        x, y = transformed(positions[:, ::-1], self.system, back=True).T
        return np.column_stack([(y - self.top) / self.down, (x - self.left) / self.across])

    def positions(self, cells: Floats) -> Floats:
        x, y = self.left + cells[:, 1] * self.across, self.top + cells[:, 0] * self.down
        return transformed(np.column_stack([x, y]), self.system)[:, ::-1]

    def holds(self, row: float, column: float) -> bool:
        return 0 <= row < self.rows and 0 <= column < self.columns

    @property
    def bounds(self) -> Floats:
        """The least and the greatest latitude and longitude."""
        shares = np.stack(np.meshgrid(*[np.linspace(0, 1, 5)] * 2), axis=-1).reshape(-1, 2)
        outline = self.positions(shares * (self.rows, self.columns))
        return np.array([outline.min(axis=0), outline.max(axis=0)])


class Heights(NamedTuple):
    frame: Frame
    metres: Callable[[int, int], float]
    """By row and column. NaN in a void."""


def _window(grids: Sequence[Heights], own: Heights, row: int, column: int) -> Floats:
    """Read five cells by five. Past the edge of a tile they come from its neighbour."""

    def height(down: int, across: int) -> float:
        if own.frame.holds(down, across):
            return own.metres(down, across)
        position = own.frame.positions(np.array([[down + 0.5, across + 0.5]]))
        for other in grids:
            cell = other.frame.cells(position)[0]
            if other.frame.holds(*cell):
                return other.metres(int(cell[0]), int(cell[1]))
        return math.nan

    return np.array([[height(row + a, column + b) for b in range(-2, 3)] for a in range(-2, 3)])


def slope_at(grids: Sequence[Heights], position: Position) -> tuple[Slope | None, bool]:
    """Estimate the slope by Horn's method, in the first grid that can tell.

    Also says whether a void is why none can.
    """
    void = False
    for grid in grids:
        cell = grid.frame.cells(np.array([position]))[0]
        if not grid.frame.holds(*cell):
            continue
        corner = grid.frame.positions(cell + np.array([[1, 0], [0, 0], [0, 1]]))
        down, across = steps_m(corner).tolist()
        window = _window(grids, grid, int(cell[0]), int(cell[1]))
        blocks = np.lib.stride_tricks.sliding_window_view(window, (3, 3))
        east = (blocks[..., 2] - blocks[..., 0]) @ _HORN / across
        south = (blocks[..., 2, :] - blocks[..., 0, :]) @ _HORN / down
        slopes = np.degrees(np.arctan(np.hypot(east, south))) + 0 * window[1:-1, 1:-1]
        if not (void := bool(np.isnan(slopes[1, 1]))):
            figures = slopes[1, 1], np.nanmin(slopes), np.nanmax(slopes)
            return Slope(*(round(float(figure), 2) for figure in figures)), False
    return None, void
