"""What the scenario file's reader and writer agree on: its name, version and tables."""

import json
import zlib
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

__all__ = ["FIRST_TABLES", "FORMAT", "IDENTITY", "TABLES", "VERSION", "seal_of"]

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


def seal_of(fires: object, engines: object) -> str:
    """Give a checksum of these rows as the file has them, however it is laid out."""
    return f"{zlib.crc32(json.dumps([fires, engines], sort_keys=True).encode()):08x}"
