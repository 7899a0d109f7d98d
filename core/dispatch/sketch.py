"""Where the station and the fires go on the sketch map."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..checks.assessment import Assessment
from ..district.geo import great_circle, positions
from ..inputs.numbering import MAIN_STATION, fire_place

__all__ = ["Sketch", "projected", "sketch"]

_MOST_FITTED = 60


@dataclass(frozen=True)
class Sketch:
    points: Floats
    """Kilometres east and north, by place. NaN for a place that cannot be drawn."""
    centre: Floats | None = None
    """The position that they count from. None if the sketch is schematic."""

    @property
    def geographic(self) -> bool:
        return self.centre is not None


def sketch(assessment: Assessment) -> Sketch:
    """Lay the places out by their coordinates if all those in use have them, else by distance."""
    scenario = assessment.scenario
    places = positions(scenario)
    used = [
        *(start.place for start in assessment.fleet.starts),
        *map(fire_place, scenario.attended),
    ]
    used = used or [MAIN_STATION]
    if not np.isnan(places[used]).any():
        return Sketch(projected(places, places[used[0]]), places[used[0]])
    km = assessment.roads.km
    if scenario.stations and len(km) <= _MOST_FITTED:
        km = _completed(_completed(km))
    if len(km) <= _MOST_FITTED and not np.isnan(km).any():
        return Sketch(_fitted(km))
    angles = 2 * np.pi * np.arange(len(km)) / max(1, len(km) - 1)
    return Sketch(km[MAIN_STATION][:, None] * np.column_stack([np.sin(angles), np.cos(angles)]))


def _completed(km: Floats) -> Floats:
    """Fill gaps midway between the least and the most that a third place allows."""
    least = np.fmax.reduce(np.abs(km[:, None] - km), axis=2)
    most = np.fmin.reduce(km[:, None] + km, axis=2)
    return np.where(np.isnan(km), (least + most) / 2, km)


def projected(places: Floats, centre: Floats) -> Floats:
    """Project positions so that distance and bearing from the centre are true.

    This is the azimuthal equidistant projection.
    """
    latitude, longitude = np.radians(places).T
    middle = np.radians(centre[0])
    east = longitude - np.radians(centre[1])
    bearing = np.arctan2(
        np.sin(east) * np.cos(latitude),
        np.cos(middle) * np.sin(latitude) - np.sin(middle) * np.cos(latitude) * np.cos(east),
    )
    directions = np.column_stack([np.sin(bearing), np.cos(bearing)])
    return np.asarray(great_circle(centre, places)[:, None] * directions)


def _fitted(km: Floats) -> Floats:
    """Find points whose distances resemble the table's, by stress majorisation from a ring."""
    angles = 2 * np.pi * np.arange(len(km)) / len(km)
    points = (km[MAIN_STATION][:, None] + 1e-3) * np.column_stack([np.cos(angles), np.sin(angles)])
    for _step in range(40):
        offsets = points[:, None] - points
        apart = np.maximum(np.hypot(offsets[..., 0], offsets[..., 1]), 1e-9)
        points = ((km / apart)[..., None] * offsets).mean(axis=1)
    return np.asarray(points - points[MAIN_STATION])
