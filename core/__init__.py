"""Fire Dispatch as a library. The names in ``__all__`` here are its whole public surface."""

from .base.errors import DispatchError, InputError, NoPlanError
from .formats.scenario_file import load_scenario, save_scenario
from .inputs.scenario import Convoy, Engine, Fire, ForecastHour, Fuel, PastFire, Scenario, Station
from .library import solve
from .model.front import Front
from .model.plan import Plan
from .solvers.protocol import Settings

__all__ = [
    "Convoy",
    "DispatchError",
    "Engine",
    "Fire",
    "ForecastHour",
    "Front",
    "Fuel",
    "InputError",
    "NoPlanError",
    "PastFire",
    "Plan",
    "Scenario",
    "Settings",
    "Station",
    "load_scenario",
    "save_scenario",
    "solve",
]
