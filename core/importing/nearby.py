"""Keeping the positions near the station, and merging those that lie together."""

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError, check_fire_count
from ..base.i18n import _, listed, n_
from ..base.units import DISTANCE
from ..district.geo import EARTH_KM, great_circle
from ..formats.grid import Numeric, Row
from ..inputs.columns import FIRE
from ..inputs.parsing import read_cell, tidy
from ..inputs.scenario import number
from .records import Layout
from .request import Report, Request

__all__ = ["sift"]

_MOST_TO_MERGE = 20_000


def _degrees(text: str, key: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = number(read_cell(text, FIRE[key]), np.nan)
    return value if abs(value) <= FIRE[key].high else np.nan


def sift(
    layout: Layout, station: tuple[float, float] | None, request: Request, report: Report
) -> list[Row]:
    """The rows that remain. A row without a sound position is kept, for the user to see."""
    north, east = layout.position("latitude"), layout.position("longitude")
    if north is None or east is None:
        raise InputError(_("A radius or merging needs a file with latitudes and longitudes."))
    rows, name = layout.rows, layout.position("name")
    points = np.array(
        [(_degrees(r.cells[north], "latitude"), _degrees(r.cells[east], "longitude")) for r in rows]
    ).reshape(-1, 2)
    if request.radius_km is not None:
        if station is None:
            raise InputError(_("A radius needs the station's position."))
        far = great_circle(np.array(station), points) > request.radius_km
        if far.any():
            sentence = _("Positions more than {radius} from the station were skipped: {count}.")
            radius = DISTANCE.text(request.radius_km, 1)
            report.notes.append(sentence.format(radius=radius, count=int(far.sum())))
        rows, points = [row for row, out in zip(rows, far, strict=True) if not out], points[~far]
    if request.merge_km is None:
        return rows
    if len(rows) > _MOST_TO_MERGE:
        sentence = _("At most {:,} positions can be merged. Set a smaller radius.")
        raise InputError(sentence.format(_MOST_TO_MERGE))

    latitude, longitude = np.radians(points).T
    ring = np.cos(latitude)
    vectors = np.column_stack(
        [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
    )
    merged, absorbed = [], []
    for members in _clusters(vectors, request.merge_km):
        cells = list(rows[members[0]].cells)
        if members[1:]:
            x, y, z = vectors[members].mean(axis=0)
            centre = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
            cells[north], cells[east] = (Numeric(tidy(value, 9)) for value in centre.tolist())
            absorbed += [] if name is None else [rows[other].cells[name] for other in members[1:]]
        merged.append(Row(rows[members[0]].line, cells))
    if len(merged) < len(rows):
        sentence = n_(
            "{count} position was merged into {fires}, joining those within {reach}.",
            "{count} positions were merged into {fires}, joining those within {reach}.",
            len(rows),
        )
        reach = DISTANCE.text(request.merge_km, 1)
        report.notes.append(sentence.format(count=len(rows), fires=len(merged), reach=reach))
    if absorbed := [text for text in absorbed if text.strip()]:
        report.notes.append(_("Merged into other fires: {names}.").format(names=listed(absorbed)))
    return merged


def _clusters(vectors: Floats, reach_km: float) -> list[list[int]]:
    """Points joined by chains of steps no longer than the reach, in the order of the file."""
    least_cosine = np.cos(min(reach_km / EARTH_KM, np.pi)) - 1e-15
    left, free = np.arange(len(vectors)), vectors
    clusters: list[list[int]] = []
    while len(left):
        members, left, free = [int(left[0])], left[1:], free[1:]
        for member in members:  # grows as neighbours are found
            near = free @ vectors[member] >= least_cosine
            if near.any():
                members += left[near].tolist()
                left, free = left[~near], free[~near]
        clusters.append(members)
        check_fire_count(len(clusters))
    return clusters
