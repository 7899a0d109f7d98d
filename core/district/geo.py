"""Distances from coordinates, and the table of road distances that they complete."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, frozen
from ..inputs.columns import BETWEEN
from ..inputs.numbering import MAIN_STATION, Place, fire_place
from ..inputs.routing import WALK_KMH, Position, Routing
from ..inputs.scenario import Cell, Scenario, number, typed_between

__all__ = ["EARTH_KM", "NO_WAY_H", "Roads", "are_apart", "great_circle", "positions", "roads"]

EARTH_KM = 6371.0088
_IN_SIGHT_KM = 0.1
NO_WAY_H = 1e5
"""The hours of a drive that cannot be made.

It is finite, so that solvers avoid it by plain arithmetic. The final timing takes it for never.
"""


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
    """The ways from each place to each other. NaN where unknown or badly typed."""

    km: Floats
    hours: Floats
    """The drive, with any walk from the road and back to it. NO_WAY_H where cut off."""
    estimated: Bools
    routed: Bools
    """Whether the time is a route's."""
    cut_off: Bools
    """Whether both places are on the map, with no road between."""
    bad: Bools
    walk_h: Floats
    """Each place's walk from the road."""

    def are_all_mapped(self, starts: Sequence[Place], goal: Place) -> bool:
        """Whether the district, and nothing typed, gives the ways from these places to another."""
        others = [start for start in starts if start != goal]
        return bool((self.routed[others, goal] | self.cut_off[others, goal]).all())


class _Routes(NamedTuple):
    """What the district says, from each place to each other."""

    km: Floats
    minutes: Floats
    asked: Bools
    """Whether the district has had its say."""
    off_road_m: Floats
    """Each place's distance from a road. NaN if it is off the map."""


def _routes(scenario: Scenario, routing: Routing) -> _Routes:
    """Rearrange the routing's tables from its sites to the scenario's places."""
    index = {site.position: n for n, site in enumerate(routing.sites)}
    count = len(routing.sites)  # also the index of an empty row, for places that have no site
    own = np.array([index.get(scenario.position(p) or (99, 0), count) for p in scenario.places])
    km, minutes = np.full((2, count + 1, count + 1), np.nan)
    asked = np.zeros((count + 1,) * 2, dtype=bool)
    for row, (lengths, times) in enumerate(zip(routing.km, routing.minutes, strict=True)):
        if times:
            km[row, :count], minutes[row, :count] = np.array([lengths, times], dtype=float)
            asked[row, :count] = True
    off_road = np.array([*(site.off_road_m for site in routing.sites), None], dtype=float)
    pairs = np.ix_(own, own)
    return _Routes(km[pairs], minutes[pairs], asked[pairs], off_road[own])


def roads(scenario: Scenario) -> Roads:
    """Complete the table of distances and drives.

    What is typed wins. Routes fill the gaps, and only where there is no map, estimates do.
    """
    km = _typed_km(scenario)
    gaps = np.isnan(km)
    bad = (km < BETWEEN.low) | (km > BETWEEN.high)
    km[bad] = np.nan
    routes = _routes(scenario, scenario.routing) if scenario.routing else None
    estimated = _fill_estimates(scenario, km, gaps & ~routes.asked if routes else gaps)
    speed = number(scenario.road_speed_kmh, 0)
    table = Roads(
        km=km,
        hours=km / (speed if speed > 0 else math.nan),
        estimated=estimated,
        routed=np.zeros_like(gaps),
        cut_off=np.zeros_like(gaps),
        bad=bad,
        walk_h=np.zeros(len(km)),
    )
    if routes:
        _fill_routes(table, routes, gaps, len(scenario.fires))
    _fill_typed_drives(table, scenario, speed)
    return table._replace(km=frozen(table.km), hours=frozen(table.hours))


def _typed_km(scenario: Scenario) -> Floats:
    """Gather the typed distances, both ways: NaN for an empty cell, negative if unreadable."""

    def typed(cell: Cell) -> float:
        return math.nan if cell is None else number(cell, -math.inf)

    end = len(scenario.fires) + 1
    km: Floats = np.full((end + len(scenario.stations),) * 2, np.nan)
    km[1:end, 1:end] = typed_between(scenario)
    km[1:end, MAIN_STATION] = [typed(fire.distance_km) for fire in scenario.fires]
    for place, row in zip(scenario.other_stations, scenario.station_km, strict=False):
        km[place, 1:end][: len(row)] = list(map(typed, row))
    km = np.fmin(km, km.T)
    np.fill_diagonal(km, 0.0)
    return km


def _fill_estimates(scenario: Scenario, km: Floats, gaps: Bools) -> Bools:
    """Fill these gaps in ``km`` from the straight line where possible, and say which were."""
    factor = number(scenario.road_factor, 0)
    points = positions(scenario)
    placed = ~np.isnan(points[:, 0])
    estimated: Bools = gaps & placed & placed[:, None] & (factor >= 1)
    symmetric = not scenario.routing
    first, second = np.nonzero(np.tril(estimated) if symmetric else estimated)
    km[first, second] = great_circle(points[first], points[second]) * factor
    if symmetric:
        km[second, first] = km[first, second]
    return estimated


def _fill_routes(table: Roads, routes: _Routes, gaps: Bools, fire_count: int) -> None:
    """Fill the gaps that have a route, and mark as cut off those on the map that have none."""
    routed = gaps & ~np.isnan(routes.minutes)
    on_map = ~np.isnan(routes.off_road_m)
    table.routed[:] = routed
    table.cut_off[:] = gaps & routes.asked & ~routed & on_map & on_map[:, None]
    fires = slice(1, fire_count + 1)
    table.walk_h[fires] = np.nan_to_num(routes.off_road_m[fires]) / 1000 / WALK_KMH
    table.km[routed] = routes.km[routed]
    table.hours[routed] = (routes.minutes / 60 + table.walk_h + table.walk_h[:, None])[routed]
    table.hours[table.cut_off] = NO_WAY_H


def _fill_typed_drives(table: Roads, scenario: Scenario, speed_kmh: float) -> None:
    """Put in each drive that is typed for a fire, from our station and back."""
    for row, fire in scenario.fires_with_rows():
        drive_h = number(fire.drive_min, -1) / 60
        if not 0 <= drive_h < NO_WAY_H:
            continue
        place = fire_place(row)
        both = [MAIN_STATION, place], [place, MAIN_STATION]
        table.hours[both] = drive_h
        table.routed[both] = False
        table.cut_off[both] = False
        unknown = np.isnan(table.km[both])
        table.estimated[both] |= unknown
        table.km[both] = np.where(unknown, drive_h * speed_kmh, table.km[both])


def are_apart(one: Position | None, other: Position | None) -> bool:
    """Whether a crew that is sent to one position might not find the other."""
    if one is None or other is None or one == other:
        return False
    return float(great_circle(np.array(one), np.array(other))) > _IN_SIGHT_KM
