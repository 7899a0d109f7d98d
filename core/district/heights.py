"""The slope of the ground, from grids of heights."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..inputs.routing import Position, Slope
from .network import steps_m
from .projections import transformed

__all__ = ["Cell", "Frame", "Heights", "slope_at"]

_HORN = np.array([1.0, 2.0, 1.0]) / 8
_BLOCK_M = 30
"""Finer cells are averaged in blocks of about this width, so that a ditch is no hillside."""
_MOST_SAMPLES = 8
"""Along each side of a block."""
_ALIKE = 1.5
"""Grids whose cells differ by less than this factor can be tiles of one another."""


class Cell(NamedTuple):
    """The shape of a cell on the ground."""

    down_m: float
    across_m: float
    skew: float
    """The cosine of the angle between its sides. Projections that keep areas bend that angle."""

    @property
    def size_m(self) -> float:
        return math.sqrt(self.down_m * self.across_m)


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

    def cell_at(self, place: Floats) -> Cell:
        """Measure the cell at a row and column."""
        corners = self.positions(place + np.array([[1, 0], [0, 0], [0, 1], [1, 0]]))
        down, across, diagonal = steps_m(corners).tolist()
        return Cell(down, across, (down**2 + across**2 - diagonal**2) / (2 * down * across))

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


class _Site(NamedTuple):
    """Where a position is in one grid."""

    grid: Heights
    row: int
    column: int
    cell: Cell

    @property
    def rank(self) -> float:
        """The lowest is tried first. Among grids alike, that is one which does not end here."""
        rows, columns = _blocks(self.cell.down_m)[0][1:4], _blocks(self.cell.across_m)[0][1:4]
        holds = self.grid.frame.holds
        has_room = all(
            holds(self.row + rows.item(end), self.column + columns.item(end)) for end in (0, -1)
        )
        return float(f"{self.cell.size_m:.3g}") * (1 if has_room else _ALIKE)


def _blocks(cell_m: float) -> tuple[Ints, int]:
    """Lay five blocks along an axis. Gives the cells to read in each, and a block's width.

    The cells are counted from the position's own.
    """
    wanted = max(1, int(_BLOCK_M / cell_m + 0.25))
    stride = math.ceil(wanted / _MOST_SAMPLES)
    samples = round(wanted / stride)
    cells = stride * np.arange(5 * samples).reshape(5, samples)
    return cells - cells.max() // 2, samples * stride


def _between_cells(grid: Heights, row: float, column: float) -> float:
    """Interpolate a height between the middles of cells. NaN if one of those is missing."""
    top, down = divmod(round(row - 0.5, 3), 1)
    left, across = divmod(round(column - 0.5, 3), 1)
    height = 0.0
    for (a, share_a), (b, share_b) in product(
        enumerate((1 - down, down)), enumerate((1 - across, across))
    ):
        if share_a and share_b:
            cell = int(top) + a, int(left) + b
            metres = grid.metres(*cell) if grid.frame.holds(*cell) else math.nan
            height += share_a * share_b * metres
    return height


def _from_neighbours(grids: Sequence[Heights], site: _Site, cells: Ints) -> Floats:
    """Read cells that are past a tile's edge from other grids that are about as fine."""
    positions = site.grid.frame.positions(cells + 0.5)
    heights = np.full(len(cells), np.nan)
    for other in grids:
        places = other.frame.cells(positions)
        found = [n for n in np.flatnonzero(np.isnan(heights)) if other.frame.holds(*places[n])]
        if not found:
            continue
        ratio = other.frame.cell_at(places[found[0]]).size_m / site.cell.size_m
        if 1 / _ALIKE < ratio < _ALIKE:
            heights[found] = [_between_cells(other, *places[n].tolist()) for n in found]
    return heights


def _window(grids: Sequence[Heights], site: _Site, rows: Ints, columns: Ints) -> Floats:
    """Give the mean heights of five blocks by five. NaN where over half of one is void."""
    own = site.grid
    cells = np.array(list(product(site.row + rows.ravel(), site.column + columns.ravel())))
    inside = np.array([own.frame.holds(*cell) for cell in cells.tolist()])
    heights = np.full(len(cells), np.nan)
    heights[inside] = [own.metres(*cell) for cell in cells[inside].tolist()]
    if not inside.all():
        heights[~inside] = _from_neighbours(grids, site, cells[~inside])
    blocks = heights.reshape(*rows.shape, *columns.shape).swapaxes(1, 2).reshape(5, 5, -1)
    # A cell counts only with the one opposite, or a void would move the middle of its block.
    pairs = (blocks + blocks[..., ::-1]) / 2
    known = np.isfinite(pairs).sum(axis=-1)
    means = np.nansum(pairs, axis=-1) / np.maximum(known, 1)
    return np.where(2 * known >= pairs.shape[-1], means, np.nan)


def _slopes(grids: Sequence[Heights], site: _Site) -> Floats:
    """Give the slopes in degrees of the position's block and the eight around it."""
    down_m, across_m, skew = site.cell
    (rows, high), (columns, wide) = _blocks(down_m), _blocks(across_m)
    window = _window(grids, site, rows, columns)
    around = np.lib.stride_tricks.sliding_window_view(window, (3, 3))
    east = (around[..., 2] - around[..., 0]) @ _HORN / (wide * across_m)
    south = (around[..., 2, :] - around[..., 0, :]) @ _HORN / (high * down_m)
    rise = np.hypot(east, (south - skew * east) / math.sqrt(1 - skew**2))
    return np.where(np.isnan(window[1:-1, 1:-1]), np.nan, np.degrees(np.arctan(rise)))


def _sites(grids: Sequence[Heights], position: Position) -> Iterator[_Site]:
    for grid in grids:
        place = grid.frame.cells(np.array([position]))[0]
        if grid.frame.holds(*place):
            yield _Site(grid, int(place[0]), int(place[1]), grid.frame.cell_at(place))


def slope_at(grids: Sequence[Heights], position: Position) -> tuple[Slope | None, bool]:
    """Estimate the slope by Horn's method, in the finest grid that can tell.

    Also says whether a void is why none can.
    """
    sites = sorted(_sites(grids, position), key=lambda site: site.rank)
    for site in sites:
        slopes = _slopes(grids, site)
        if not np.isnan(slopes[1, 1]):
            figures = slopes[1, 1], np.nanmin(slopes), np.nanmax(slopes)
            return Slope(*(round(float(figure), 2) for figure in figures)), False
    return None, bool(sites)
