"""Distances from coordinates, and the table of road distances that they complete."""

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, frozen
from ..inputs.columns import BETWEEN
from ..inputs.routing import WALK_KMH, Routing
from ..inputs.scenario import Cell, Scenario, number, typed_between

__all__ = ["EARTH_KM", "NO_WAY_H", "Roads", "great_circle", "positions", "roads"]

EARTH_KM = 6371.0088
NO_WAY_H = 1e5
"""Finite, so that solvers avoid it by plain arithmetic. The final timing takes it for never."""


def great_circle(start: Floats, end: Floats) -> Floats:
    """Kilometres between (latitude, longitude) pairs on the last axis, with broadcasting."""
    a, b = np.radians(start), np.radians(end)
    half = np.sin((b - a) / 2) ** 2
    chord = half[..., 0] + np.cos(a[..., 0]) * np.cos(b[..., 0]) * half[..., 1]
    return np.asarray(2 * EARTH_KM * np.arcsin(np.sqrt(np.minimum(chord, 1.0))))


def positions(scenario: Scenario) -> Floats:
    """Latitude and longitude of each place; NaN unless both are sound."""
    return np.array([scenario.position(place) or (math.nan,) * 2 for place in scenario.places])


class Roads(NamedTuple):
    """From each place to each other. NaN where unknown or badly typed."""

    km: Floats
    hours: Floats
    """With any walk from the road and back to it. NO_WAY_H where cut off."""
    estimated: Bools
    routed: Bools
    """Whether the time is a route's."""
    cut_off: Bools
    """On the map, with no road between."""
    bad: Bools
    walk_h: Floats
    """By place."""


def _routed(scenario: Scenario, routing: Routing) -> tuple[Floats, Floats, Bools, Floats]:
    """Kilometres, minutes, whether the district has had its say, and metres off the road."""
    index, count = {site.position: n for n, site in enumerate(routing.sites)}, len(routing.sites)
    own = np.array([index.get(scenario.position(p) or (99, 0), count) for p in scenario.places])
    km, minutes = np.full((2, count + 1, count + 1), np.nan)
    asked = np.zeros((count + 1,) * 2, dtype=bool)
    for row, (lengths, times) in enumerate(zip(routing.km, routing.minutes, strict=True)):
        if times:
            km[row, :count], minutes[row, :count] = np.array([lengths, times], dtype=float)
            asked[row, :count] = True
    off_road = np.array([*(site.off_road_m for site in routing.sites), None], dtype=float)
    pairs = np.ix_(own, own)
    return km[pairs], minutes[pairs], asked[pairs], off_road[own]


def roads(scenario: Scenario) -> Roads:
    """What is typed wins. Routes fill the gaps, and only where there is no map, estimates do."""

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
    gaps, walk = np.isnan(km), np.zeros(len(km))
    routed = asked = cut_off = np.zeros_like(gaps)
    if routing := scenario.routing:
        lengths, minutes, asked, off_road = _routed(scenario, routing)
        routed, on_map = gaps & ~np.isnan(minutes), ~np.isnan(off_road)
        cut_off = gaps & asked & ~routed & on_map & on_map[:, None]
        walk[1:end] = np.nan_to_num(off_road[1:end]) / 1000 / WALK_KMH
        km[routed] = lengths[routed]
    points = positions(scenario)
    placed = ~np.isnan(points[:, 0])
    factor = number(scenario.road_factor, 0)
    estimated = gaps & ~asked & placed & placed[:, None] & (factor >= 1)
    first, second = np.nonzero(estimated) if routing else np.nonzero(np.tril(estimated))
    km[first, second] = great_circle(points[first], points[second]) * factor
    if not routing:
        km[second, first] = km[first, second]
    km[bad] = np.nan
    speed = number(scenario.road_speed_kmh, 0)
    hours = km / (speed if speed > 0 else math.nan)
    if routing:
        hours[routed] = (minutes / 60 + walk + walk[:, None])[routed]
        hours[cut_off] = NO_WAY_H
    for place, fire in enumerate(scenario.fires, 1):
        if 0 <= (drive := number(fire.drive_min, -1) / 60) < NO_WAY_H:
            both = [0, place], [place, 0]
            hours[both], routed[both], cut_off[both] = drive, False, False
            estimated[both] |= np.isnan(km[both])
            km[both] = np.where(np.isnan(km[both]), drive * speed, km[both])
    return Roads(frozen(km), frozen(hours), estimated, routed, cut_off, bad, walk)
