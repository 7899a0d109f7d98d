"""Grids of heights and pictures, and the steps from a file's numbers to metres."""

import math
import re
from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.errors import InputError
from ...base.i18n import _
from ...district.heights import Frame
from .collector import damaged
from .height_units import HeightUnit
from .zero_border import void_zeros

__all__ = ["Grid", "Picture", "Relief", "checked_frame", "read_srtm", "relief_within"]

_LOWEST, _HIGHEST = -500, 9_000
_COARSE_M = 200
_MARGIN_M = 100
"""Kept around the district, so that a slope at its edge has all its cells."""
_MOST_MARKS = 3
"""Up to so many different impossible values are marks for voids, such as 32767."""
_NOISE = 1e9
"""No unit accounts for such a height."""
_MOST_COUNTED = 50


class Relief(NamedTuple):
    frame: Frame
    metres: Floats
    """NaN in a void."""


class Picture(NamedTuple):
    frame: Frame
    image: Any


class Grid(NamedTuple):
    """Heights that are not read yet. A height is ``value * scale + offset`` of the unit."""

    frame: Frame
    values: Callable[[range, range], Any]
    """Reads these rows and columns as 32-bit floats, with NaN where the file marks a void."""
    unit: HeightUnit
    scale: float = 1.0
    offset: float = 0.0
    may_have_border: bool = True


def checked_frame(frame: Frame) -> Frame:
    """Refuse a frame that is not on the Earth. Longitudes past 180° east are brought round."""
    is_sound = frame.across and frame.down and np.isfinite(frame[1:]).all()
    if is_sound and 180 <= frame.left == frame.bounds[0, 1] < 360:
        frame = frame._replace(left=frame.left - 360)
    if not (is_sound and (np.abs(frame.bounds) <= (91, 181)).all()):
        raise InputError(_("Its positions do not fit its coordinate system, or it names none."))
    return frame


def read_srtm(name: str, data: bytes) -> Grid:
    corner = re.search(r"([NS])(\d\d)([EW])(\d{3})", name.upper())
    if not corner:
        raise InputError(
            _("An SRTM file must keep its name, such as N52E123.hgt, which says where it is.")
        )
    side = math.isqrt(len(data) // 2)
    if side not in (1201, 3601) or 2 * side * side != len(data):
        raise damaged()
    south, west = (int(corner[n + 1]) * (-1 if corner[n] in "SW" else 1) for n in (1, 3))
    step = 1 / (side - 1)
    frame = Frame("", west - step / 2, south + 1 + step / 2, step, -step, side, side)
    cells = np.frombuffer(data, ">i2").reshape(side, side)

    def values(rows: range, columns: range) -> Any:
        return cells[rows.start : rows.stop, columns.start : columns.stop].astype(np.float32)

    return Grid(frame, values, HeightUnit(1.0), may_have_border=False)


def relief_within(grid: Grid, bounds: Floats, doubts: list[str]) -> Relief | None:
    """Read the part of a grid that is within the bounds, in metres. None if there is none."""
    whole = grid.frame
    rows, columns = _part_within(whole, bounds)
    if not rows or not columns:
        return None
    frame = whole._replace(
        left=whole.left + columns.start * whole.across,
        top=whole.top + rows.start * whole.down,
        rows=len(rows),
        columns=len(columns),
    )
    metres, cell_m = grid.values(rows, columns), _cell_m(frame)
    with np.errstate(all="ignore"):
        metres *= grid.scale * grid.unit.metres
        zeros = void_zeros(metres, cell_m) if grid.may_have_border else 0
        metres += grid.offset * grid.unit.metres
    if zeros:
        sentence = _(
            "Its zeros look like a border, not like ground, and were taken as voids: {:,}."
        )
        doubts.append(sentence.format(zeros))
    _void_the_impossible(metres, doubts)
    doubts += _doubts_about(metres, cell_m)
    return Relief(frame, metres)


def _cell_m(frame: Frame) -> float:
    return frame.cell_at(np.array([frame.rows / 2, frame.columns / 2])).size_m


def _part_within(frame: Frame, bounds: Floats) -> tuple[range, range]:
    least, most = np.maximum(bounds[0], frame.bounds[0]), np.minimum(bounds[1], frame.bounds[1])
    if (least >= most).any():
        return range(0), range(0)
    shares = np.array(list(product(np.linspace(0, 1, 5), repeat=2)))
    cells, size = frame.cells(least + shares * (most - least)), (frame.rows, frame.columns)
    cells = cells[np.isfinite(cells).all(axis=1)]
    margin = max(3, math.ceil(_MARGIN_M / _cell_m(frame)))
    top, left = np.clip(cells.min(axis=0) - margin, 0, size).astype(int).tolist()
    bottom, right = np.clip(cells.max(axis=0) + margin + 1, 0, size).astype(int).tolist()
    return range(top, bottom), range(left, right)


def _void_the_impossible(metres: Any, doubts: list[str]) -> None:
    """Make voids of heights that no ground has. Refuse a grid whose unit must be another."""
    too_high, too_low = metres >= _HIGHEST, metres <= _LOWEST
    high = metres[too_high]
    if len(np.unique(high)) > _MOST_MARKS:
        if len(high) > np.isfinite(metres).sum() / 100:
            if np.median(high) > _NOISE:
                raise damaged()
            sentence = _(
                "It has heights of {height:,.0f} m, so they are in another unit than was taken, "
                "such as feet, or are not heights. Export them in metres."
            )
            raise InputError(sentence.format(height=np.median(high)))
        doubts.append(_("Impossibly high cells were taken as voids: {:,}.").format(len(high)))
    metres[too_high | too_low] = np.nan


def _doubts_about(metres: Any, cell_m: float) -> list[str]:
    if np.isnan(metres).all():
        return [_("Within the district it holds only voids.")]
    doubts = []
    least, most = float(np.nanmin(metres)), float(np.nanmax(metres))
    if -_MOST_COUNTED <= least < most <= _MOST_COUNTED and not (metres % 1 > 0).any():
        sentence = _(
            "It holds only whole numbers from {least:.0f} to {most:.0f}, as a quality layer does. "
            "Check that they are heights."
        )
        doubts.append(sentence.format(least=least, most=most))
    if cell_m > _COARSE_M:
        sentence = _("Its cells are {size:,.0f} m wide, so slopes from it come out too gentle.")
        doubts.append(sentence.format(size=float(f"{cell_m:.2g}")))
    return doubts
