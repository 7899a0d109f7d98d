"""Distances from coordinates, and the table of road distances that they complete."""

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, frozen
from ..inputs.columns import BETWEEN
from ..inputs.scenario import Cell, Scenario, number, typed_between

__all__ = ["EARTH_KM", "Roads", "great_circle", "positions", "roads"]

EARTH_KM = 6371.0088


def great_circle(start: Floats, end: Floats) -> Floats:
    """Kilometres between (latitude, longitude) pairs on the last axis, with broadcasting."""
    a, b = np.radians(start), np.radians(end)
    half = np.sin((b - a) / 2) ** 2
    chord = half[..., 0] + np.cos(a[..., 0]) * np.cos(b[..., 0]) * half[..., 1]
    return np.asarray(2 * EARTH_KM * np.arcsin(np.sqrt(np.minimum(chord, 1.0))))


def positions(scenario: Scenario) -> Floats:
    """Latitude and longitude of each place; NaN unless both are sound."""
    cells = [(scenario.station_latitude, scenario.station_longitude)]
    cells += [(fire.latitude, fire.longitude) for fire in scenario.fires]
    cells += [(station.latitude, station.longitude) for station in scenario.stations]
    points = np.array([[number(cell, math.nan) for cell in pair] for pair in cells])
    points[~(np.abs(points) <= (90, 180)).all(axis=1)] = np.nan
    return points


class Roads(NamedTuple):
    """Kilometres from each place to each other. NaN where unknown or badly typed."""

    km: Floats
    estimated: Bools
    bad: Bools


def roads(scenario: Scenario) -> Roads:
    """Typed distances, with estimates in the gaps only."""

    def typed(cell: Cell) -> float:
        return math.nan if cell is None else number(cell, -math.inf)

    end = len(scenario.fires) + 1
    km = np.full((end + len(scenario.stations),) * 2, np.nan)
    km[1:end, 1:end] = typed_between(scenario)
    km[1:end, 0] = [typed(fire.distance_km) for fire in scenario.fires]
    for place, row in enumerate(scenario.station_km[: len(scenario.stations)], end):
        km[place, 1:end][: len(row)] = list(map(typed, row))
    km = np.fmin(km, km.T)
    np.fill_diagonal(km, 0.0)
    bad = (km < BETWEEN.low) | (km > BETWEEN.high)
    points = positions(scenario)
    placed = ~np.isnan(points[:, 0])
    factor = number(scenario.road_factor, 0)
    estimated = np.isnan(km) & placed & placed[:, None] & (factor >= 1)
    first, second = np.nonzero(np.tril(estimated))
    km[first, second] = km[second, first] = great_circle(points[first], points[second]) * factor
    km[bad] = np.nan
    return Roads(frozen(km), frozen(estimated), frozen(bad))
