"""A digest of every input that could change a plan. Names and contacts are not among them.

Saved decisions carry it, so its recipe is part of the scenario format. The recipe names its
cells itself, version by version, and a released version's entry never changes. A later version
lists only the cells that it adds. Those count once they differ from their default, so that a
scenario which uses none of them keeps the fingerprint that it always had.
"""

import hashlib
from typing import NamedTuple

import numpy as np

from .scenario import Engine, Fire, Scenario, typed_between

__all__ = ["RECIPES", "Recipe", "fingerprint"]


class Recipe(NamedTuple):
    settings: tuple[str, ...] = ()
    fires: tuple[str, ...] = ()
    engines: tuple[str, ...] = ()
    fuels: tuple[str, ...] = ()
    """Of each fire's own fuel."""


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
}
"""By the version of the scenario format."""
# fmt: on


def _cells(scenario: Scenario, recipe: Recipe) -> list[object]:
    """Values as typed, because computed ones can differ in the last bit between machines."""
    fuels = {fuel.name: fuel for fuel in scenario.fuels}
    cells = [getattr(scenario, key) for key in recipe.settings]
    for fire in scenario.fires:
        cells += ["fire", *(getattr(fuels.get(fire.fuel), key, None) for key in recipe.fuels)]
        cells += [getattr(fire, key) for key in recipe.fires]
    for engine in scenario.engines:
        cells += ["engine", *(getattr(engine, key) for key in recipe.engines)]
    return [float(cell) + 0.0 if isinstance(cell, int | float) else cell for cell in cells]


def fingerprint(scenario: Scenario) -> str:
    digest = hashlib.sha256(ascii(_cells(scenario, RECIPES[1])).encode())
    between = np.nan_to_num(typed_between(scenario) + 0.0, nan=-1.0, neginf=-2.0)
    digest.update(between.astype("<f8").tobytes())
    for version in range(2, len(RECIPES) + 1):
        fires, engines = len(scenario.fires), len(scenario.engines)
        unused = Scenario(fires=(Fire(),) * fires, engines=(Engine(),) * engines)
        if (cells := _cells(scenario, RECIPES[version])) != _cells(unused, RECIPES[version]):
            digest.update(ascii([version, cells]).encode())
    return digest.hexdigest()[:24]
