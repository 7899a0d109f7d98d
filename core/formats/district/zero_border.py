"""Telling zeros that stand for no data from ground at sea level."""

from collections.abc import Iterator
from typing import Any

import numpy as np

__all__ = ["void_zeros"]

_SHARE_OF_WALLS = 0.2
_ENOUGH_WALLS = 50
"""So that a long, true coast cannot outvote a short border."""


def _shores(values: Any) -> Iterator[tuple[Any, Any, Any]]:
    """Yield the grid as seen from each side, with the cells that follow a zero along its rows."""
    for view in (values, values[:, ::-1], values.T, values.T[:, ::-1]):
        following = view[:, 1:]
        rows, columns = np.nonzero((view[:, :-1] == 0) & (np.abs(following) > 0))
        yield view, rows, columns + 1


def _inland(view: Any, rows: Any, columns: Any) -> list[Any]:
    """Read three cells from the shore inland. Where the ground ends, the last one is repeated."""
    cells = [view[rows, columns]]
    for step in (1, 2):
        ahead = view[rows, np.minimum(columns + step, view.shape[1] - 1)]
        cells.append(np.where(np.abs(ahead) > 0, ahead, cells[-1]))
    return cells


def void_zeros(values: Any, cell_m: float) -> int:
    """Make all zeros voids, in place, unless the ground slopes down to them. Gives their number.

    A coast rises from zero about as it goes on rising. At a border, the ground ends in a wall.
    """
    zeros = values == 0
    if not zeros.any():
        return 0
    least_wall = min(50.0, max(5.0, cell_m / 5))
    shore, below, walls, blurred = 0, 0, 0, []
    for view, rows, columns in _shores(values):
        first, second, third = _inland(view, rows, columns)
        is_wall = abs(first) > least_wall + 3 * abs(second - first)
        # Resampling can leave one cell that is partly border and partly ground.
        is_blurred = abs(second - first) > least_wall + 3 * abs(third - second)
        is_wall |= is_blurred & (abs(second) > 10 * least_wall)
        shore, walls = shore + len(rows), walls + int(is_wall.sum())
        below += int((first < 0).sum())
        blurred.append((view, rows[is_blurred], columns[is_blurred]))
    few = _SHARE_OF_WALLS * shore
    passes_through_zero = few < below < shore - few
    if walls < (few if passes_through_zero else min(few, _ENOUGH_WALLS)):
        return 0
    for view, rows, columns in blurred:
        view[rows, columns] = np.nan
    values[zeros] = np.nan
    return int(zeros.sum())
