"""Keeping the positions near the station, and merging those that lie together."""

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError, check_fire_count
from ..base.i18n import N_, _, listed, n_
from ..base.units import DISTANCE
from ..district.geo import EARTH_KM, great_circle
from ..inputs.parsing import tidy
from ..inputs.scenario import number
from .layout import Layout
from .positions import Position
from .request import Report

__all__ = ["keep_near", "merge_near"]

_MOST_TO_MERGE = 20_000


def _points(layout: Layout, positions: dict[int, Position]) -> tuple[list[int], Floats]:
    """The lines and positions of the rows taken. One without a sound position is always kept."""
    if all(layout.position(key) is None for key in ("latitude", "position", "x")):
        raise InputError(_("A radius or merging needs a file with latitudes and longitudes."))
    lines = [line for line in positions if line not in layout.left_out]
    points = np.array([[number(c, np.nan) for c in positions[line]] for line in lines]).reshape(
        -1, 2
    )
    points[~(np.abs(points) <= (90, 180)).all(axis=1)] = np.nan
    return lines, points


def keep_near(
    layout: Layout,
    positions: dict[int, Position],
    station: tuple[float, float] | None,
    radius_km: float,
    report: Report,
) -> None:
    lines, points = _points(layout, positions)
    if station is None:
        raise InputError(_("A radius needs the station's position."))
    far = np.flatnonzero(great_circle(np.array(station), points) > radius_km).tolist()
    layout.left_out.update((lines[index], N_("too far away")) for index in far)
    if far:
        sentence = _("Positions more than {radius} from the station were skipped: {count}.")
        report.note(sentence.format(radius=DISTANCE.text(radius_km, 1), count=len(far)))


def merge_near(
    layout: Layout, positions: dict[int, Position], reach_km: float, report: Report
) -> None:
    """The first row of each cluster stays, and moves to its centre."""
    lines, points = _points(layout, positions)
    if len(lines) > _MOST_TO_MERGE:
        sentence = _("At most {:,} positions can be merged. Set a smaller radius.")
        raise InputError(sentence.format(_MOST_TO_MERGE))
    latitude, longitude = np.radians(points).T
    ring = np.cos(latitude)
    vectors = np.column_stack(
        [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
    )
    clusters, absorbed = _clusters(vectors, reach_km), set[int]()
    for members in clusters:
        if len(members) > 1:
            x, y, z = vectors[members].mean(axis=0)
            north, east = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)]).tolist()
            positions[lines[members[0]]] = tidy(north, 9), tidy(east, 9)
            absorbed.update(lines[member] for member in members[1:])
    layout.left_out.update(dict.fromkeys(absorbed, N_("merged into another")))
    if absorbed:
        sentence = n_(
            "{count} position was merged into {fires}, joining those within {reach}.",
            "{count} positions were merged into {fires}, joining those within {reach}.",
            len(lines),
        )
        reach = DISTANCE.text(reach_km, 1)
        report.note(sentence.format(count=len(lines), fires=len(clusters), reach=reach))
    if (name := layout.position("name")) is not None:
        names = [row.cell(name) for row in layout.body if row.line in absorbed]
        if names := list(filter(str.strip, names)):
            report.note(_("Merged into other fires: {names}.").format(names=listed(names)))


def _clusters(vectors: Floats, reach_km: float) -> list[list[int]]:
    """Group the points joined by chains of steps within the reach, in the order of the file."""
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
