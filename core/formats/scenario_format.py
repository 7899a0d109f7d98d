"""What the scenario file's reader and writer agree on: its name, version and tables."""

from collections.abc import Callable
from typing import Any

from ..inputs.columns import FIRE, FLEET, FORECAST, FUEL, RECORD, STATION, Column
from ..inputs.fingerprint import RECIPES
from ..inputs.scenario import (
    Engine,
    Fire,
    ForecastHour,
    Fuel,
    PastFire,
    Station,
)

__all__ = ["FIRST_TABLES", "FORMAT", "IDENTITY", "TABLES", "VERSION"]

FORMAT = "firedispatch-scenario"
VERSION = max(RECIPES)
"""A new version starts with its entry there, even an empty one."""
TABLES: dict[str, tuple[Callable[..., Any], dict[str, Column]]] = {
    "fuels": (Fuel, FUEL),
    "fires": (Fire, FIRE),
    "engines": (Engine, FLEET),
    "records": (PastFire, RECORD),
    "stations": (Station, STATION),
    "forecast": (ForecastHour, FORECAST),
}
FIRST_TABLES = ("fuels", "fires", "engines")
"""Version 1's tables and settings are always written. Later ones are left out while unused, and
read as their defaults, which is the whole migration."""
IDENTITY = "id"
