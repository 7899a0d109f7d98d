"""A digest of every input that could change a plan. Names and contacts are not among them.

Saved decisions carry it, so its recipe is part of the scenario format. The recipe names its
cells itself, version by version, and a released version's entry never changes. A later version
lists only the cells that it adds. Those count once they differ from their default, so that a
scenario which uses none of them keeps the fingerprint that it always had.
"""

import hashlib
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from .scenario import Engine, Fire, Fuel, Scenario, typed_between

__all__ = ["RECIPES", "Recipe", "fingerprint"]

_Cells: TypeAlias = Iterator[tuple[str, object]]
"""Values, each with a name for its place in the scenario."""


class Recipe(NamedTuple):
    settings: tuple[str, ...] = ()
    fires: tuple[str, ...] = ()
    engines: tuple[str, ...] = ()
    fuels: tuple[str, ...] = ()
    """Of each fire's own fuel."""
    records: tuple[str, ...] = ()
    """Of the past fires in each fuel whose model gives a spread."""
    stations: tuple[str, ...] = ()
    """With the distances from each, and the engines that start there."""
    forecast: tuple[str, ...] = ()
    """With the times that any forecast makes count."""


# fmt: off
RECIPES = {
    1: Recipe(
        settings=(
            "station_latitude", "station_longitude", "road_speed_kmh", "rate_m_min", "road_factor",
            "coefficient_a", "coefficient_b", "coefficient_c", "turnaround_min", "margin_percent",
            "relay",
        ),
        fires=(
            "distance_km", "temperature_c", "wind_speed_ms", "wind_level", "slope_deg",
            "spread_m_min", "burning_min", "priority", "min_engines", "max_engines", "latitude",
            "longitude", "set_aside",
        ),
        engines=("in_service", "rate_m_min"),
        fuels=("factor",),
    ),
    2: Recipe(
        settings=("confidence_percent", "shape", "regroup"),
        engines=("ready_min", "orders"),
        stations=("latitude", "longitude"),
        fires=(
            "humidity_percent", "ffmc", "bui", "measured_wind_ms", "measured_temperature_c",
            "measured_humidity_percent", "measured_ffmc", "measured_bui", "scale_measured",
            "edge_m", "reported", "out", "expected_out", "drive_min",
        ),
        fuels=("model", "percent"),
        records=(
            "spread_m_min", "slope_deg", "temperature_c", "wind_speed_ms", "wind_level",
            "humidity_percent", "ffmc", "bui", "left_out",
        ),
    ),
    3: Recipe(
        settings=("tank_min", "highest_c", "lowest_humidity_percent", "afternoon_wind_ms"),
        fires=("edge_at", "refill_min"),
        engines=("held_min", "driven_min", "spot"),
        fuels=("work_factor",),
        forecast=("time", "temperature_c", "humidity_percent", "wind_speed_ms"),
    ),
}
"""By the version of the scenario format."""
# fmt: on


def _plain(cell: object) -> object:
    return float(cell) + 0.0 if isinstance(cell, int | float) else cell


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()


def _cells_of(place: str, record: object, keys: tuple[str, ...]) -> _Cells:
    for key in keys:
        yield place + key, _plain(getattr(record, key))


def _cells(scenario: Scenario, recipe: Recipe) -> _Cells:
    """Yield a recipe's cells as typed. Computed ones can differ in the last bit by machine."""
    fuels = {fuel.name: fuel for fuel in scenario.fuels}
    unknown = Fuel()
    yield from _cells_of("", scenario, recipe.settings)
    for row, fire in enumerate(scenario.fires):
        yield "", "fire"
        yield from _cells_of(f"{row}.fuel.", fuels.get(fire.fuel, unknown), recipe.fuels)
        yield from _cells_of(f"{row}.fire.", fire, recipe.fires)
    for row, engine in enumerate(scenario.engines):
        yield "", "engine"
        yield from _cells_of(f"{row}.engine.", engine, recipe.engines)
    if recipe.stations:
        yield from _station_cells(scenario, recipe.stations)
        yield from _engine_places(scenario)
        if any(fire.reported for fire in scenario.fires):
            yield "departure", scenario.departure
        yield from _road_cells(scenario)
    if "spot" in recipe.engines:
        yield from _drive_cells(scenario)
    if recipe.forecast and scenario.has_forecast:
        yield from _forecast_cells(scenario, recipe.forecast)
    if recipe.records:
        yield from _past_fire_cells(scenario, recipe.records)


def _station_cells(scenario: Scenario, keys: tuple[str, ...]) -> _Cells:
    for row, station in enumerate(scenario.stations):
        yield from _cells_of(f"{row}.station.", station, keys)
        km = (scenario.from_station(row, fire_row) for fire_row in scenario.fire_rows)
        yield f"{row}.station.km", tuple(map(_plain, km))


def _engine_places(scenario: Scenario) -> _Cells:
    for row, engine in enumerate(scenario.engines):
        station = scenario.station_place(engine.station)
        if station != 0:
            yield f"{row}.engine.station", station
        for key in ("at", "coming_from", "pinned"):
            if text := getattr(engine, key):
                yield f"{row}.engine.{key}", scenario.place_of(text)


def _road_cells(scenario: Scenario) -> _Cells:
    if scenario.closed:
        yield "closed", tuple(closure.position for closure in scenario.closed)
    if routing := scenario.routing:
        sites = [
            (site.position, site.off_road_m, site.slope.here if site.slope else None)
            for site in routing.sites
        ]
        yield "routing", _digest([sites, routing.km, routing.minutes])


def _forecast_cells(scenario: Scenario, keys: tuple[str, ...]) -> _Cells:
    for row, hour in enumerate(scenario.forecast):
        yield from _cells_of(f"{row}.forecast.", hour, keys)
    yield "forecast.times", (scenario.departure, scenario.forecast_date)
    yield "forecast.readings", tuple(fire.weather_at for fire in scenario.fires)


def _drive_cells(scenario: Scenario) -> _Cells:
    """Yield the drives from where engines are on the road."""
    spots = {engine.spot for engine in scenario.engines}
    for drive in scenario.routing.drives if scenario.routing else ():
        if str(drive.spot) in spots:
            yield f"drive.{drive.spot}.{drive.end}", drive.minutes


def _past_fire_cells(scenario: Scenario, keys: tuple[str, ...]) -> _Cells:
    """Yield, for each fire without a measured spread, a digest of the past fires in its fuel."""
    by_fuel: dict[str, list[object]] = {}
    for record in scenario.records:
        by_fuel.setdefault(record.fuel, []).extend(_plain(getattr(record, key)) for key in keys)
    digests = {fuel: _digest(cells) for fuel, cells in by_fuel.items()}
    for row, fire in enumerate(scenario.fires):
        if fire.fuel in digests and fire.spread_m_min is None:
            yield f"{row}.records", digests[fire.fuel]


def fingerprint(scenario: Scenario) -> str:
    first, *later = RECIPES.values()
    digest = hashlib.sha256(ascii([cell for _place, cell in _cells(scenario, first)]).encode())
    between = np.nan_to_num(typed_between(scenario) + 0.0, nan=-1.0, neginf=-2.0)
    digest.update(between.astype("<f8").tobytes())
    fires, engines = len(scenario.fires), len(scenario.engines)
    unused = Scenario(fires=(Fire(),) * fires, engines=(Engine(),) * engines)
    for recipe in later:
        if used := set(_cells(scenario, recipe)) - set(_cells(unused, recipe)):
            digest.update(ascii(sorted(used)).encode())
    return digest.hexdigest()[:24]
