"""Positions that are readable, but hardly where a fire is."""

import numpy as np

from ..base.arrays import Floats
from ..base.i18n import _
from ..base.units import DISTANCE
from ..district.geo import great_circle, positions
from ..inputs.edits import Area
from ..inputs.numbering import MAIN_STATION, FireRow, Place, fire_place, row_at
from ..inputs.scenario import Scenario, number
from .findings import Findings, QuickFix

__all__ = ["check_positions"]

_FAR_KM = 200
_NEAR_KM = 300
_SLIPS = (
    ((1, -1), False),
    ((-1, 1), False),
    ((-1, -1), False),
    ((1, 1), True),
    ((1, -1), True),
    ((-1, 1), True),
)
"""The signs of latitude and longitude to try, and whether to swap them first."""


def _undone(point: Floats, signs: tuple[int, int], swap: bool) -> Floats:
    return np.asarray((point[::-1] if swap else point) * signs)


def _nowhere(found: Findings, place: Place) -> None:
    row, prefix = (None, "station_") if place == MAIN_STATION else (row_at(place), "")
    cleared = dict.fromkeys((f"{prefix}latitude", f"{prefix}longitude"))
    reason = _("0, 0 is in the Atlantic, and usually stands for no position")
    area: Area = "settings" if row is None else "fires"
    found.add(
        area, row, f"{prefix}latitude", reason, warn=True, fixes=(QuickFix(_("Clear it"), cleared),)
    )


def check_positions(scenario: Scenario, found: Findings) -> None:
    points = positions(scenario)[: len(scenario.fires) + 1]
    for place in map(Place, np.flatnonzero((points == 0).all(axis=1)).tolist()):
        _nowhere(found, place)
        points[place] = np.nan
    placed = np.flatnonzero(~np.isnan(points[1:, 0]))
    at_station = not np.isnan(points[MAIN_STATION, 0])
    if not at_station and len(placed) < 3:
        return
    centre = points[MAIN_STATION] if at_station else np.median(points[1:][placed], axis=0)
    away = great_circle(centre, points[1:])
    for row in map(FireRow, placed.tolist()):
        slip = away[row] > _FAR_KM and _slip(found, row, points, centre, at_station)
        typed = number(scenario.fires[row].distance_km, np.inf)
        if at_station and not slip and 0 <= typed < 0.8 * away[row] - 1:
            gist = _("shorter than the straight line from the station")
            reason = _("shorter than the straight line from the station, which is {line}")
            reason = reason.format(line=DISTANCE.text(float(away[row]), 1))
            found.add("fires", row, "distance_km", reason, warn=True, gist=gist)


def _slip(found: Findings, row: FireRow, points: Floats, centre: Floats, at_station: bool) -> bool:
    """Report a lost sign or a swap, if undoing one brings the fire home."""
    point = points[fire_place(row)]
    away = float(great_circle(centre, point))
    for signs, swap in _SLIPS:
        north, east = mended = _undone(point, signs, swap)
        if abs(north) > 90 or great_circle(centre, mended) > min(_NEAR_KM, away / 3):
            continue
        label = _("Swap latitude and longitude") if swap else _("Change the sign")
        fixes = [QuickFix(label, {"latitude": float(north), "longitude": float(east)})]
        # When no fire at all is near the station, the slip may be the station's.
        north, east = _undone(centre * signs, (1, 1), swap).tolist()
        if (
            at_station
            and abs(north) <= 90
            and np.nanmin(great_circle(centre, points[1:])) > _FAR_KM
        ):
            cells = {"station_latitude": north, "station_longitude": east}
            fixes.append(QuickFix(_("Correct the station instead"), cells))
        gist = (
            _("far from the rest; latitude and longitude seem to be swapped")
            if swap
            else _("far from the rest; a minus sign seems to be missing, or one too many")
        )
        key = "longitude" if signs == (1, -1) and not swap else "latitude"
        found.add("fires", row, key, gist, warn=True, fixes=tuple(fixes))
        return True
    return False
