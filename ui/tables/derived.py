"""What a table of records shows that nobody typed, and which columns it can do without."""

import math

from core.base.i18n import N_, _, n_
from core.base.units import LINE_SPEED
from core.checks.assessment import Assessment
from core.district.geo import Roads
from core.fire.fbp import estimated_ffmc
from core.fire.models import DRYNESS, MODELS
from core.fire.paper import nearest_level
from core.inputs.columns import BETWEEN, Column
from core.inputs.edits import TableName
from core.inputs.numbering import MAIN_STATION, FireRow, Place, fire_place
from core.inputs.scenario import Fire, PastFire, Scenario, is_set, number

__all__ = ["COMPUTED", "derived", "found_distance", "is_needed"]

# fmt: off
COMPUTED = {column.key: column for column in (
    Column("spread", N_("Spread"), "number", LINE_SPEED,
        hint=N_("From weather and terrain, or as measured. A forecast brings it up to now.")),
    Column("peak", N_("Peak spread"), "number", LINE_SPEED,
        hint=N_("The fastest that it spreads in the next 24 hours, by the forecast.")),
    Column("fewest", N_("Fewest engines"), "whole",
        hint=N_("With fewer engines than this, the fire outruns them.")),
    Column("predicted", N_("Predicted"), "number", LINE_SPEED,
        hint=N_("What the fuel's model gives for this fire, before calibration.")),
    Column("calibration", N_("Calibration"),
        hint=N_("The factor that fits the model to your past fires in this fuel.")),
)}
# fmt: on
_RARE = {
    "ready_min": ("station", "ready_min", "at"),
    "at": ("at", "coming_from"),
    "refill_min": ("refill_min",),
    "work_factor": ("work_factor",),
    **{
        key: (key,)
        for key in ("station", "drive_min", "reported", "edge_m", "out", "coming_from", "pinned")
    },
}
"""Columns that are shown only once one of these cells is used."""


def _reads(scenario: Scenario, key: str) -> set[str]:
    return {f.name for f in scenario.fuels if f.model in MODELS and key in MODELS[f.model].reads}


def is_needed(scenario: Scenario, table: TableName, key: str) -> bool:
    if table == "forecast":
        return True
    if key == "peak":
        return scenario.has_forecast
    if key == "refill_min" and scenario.tank_min is not None:
        return True
    if key in ("station", "ready_min") and scenario.stations:
        return True
    if key in ("reported", "edge_m", "out", "at", "ready_min") and scenario.log:
        return True
    if key == "drive_min" and scenario.routing:
        return True
    if key in _RARE:
        return any(is_set(getattr(r, k)) for r in getattr(scenario, table) for k in _RARE[key])
    if key not in DRYNESS:
        return True
    fuels = _reads(scenario, key)
    # Past fires are typed or pasted a row at a time, and their columns must not move meanwhile.
    return bool(fuels) if table == "records" else any(f.fuel in fuels for f in scenario.fires)


def found_distance(roads: Roads, pair: tuple[Place, Place]) -> str:
    """Write the routed or estimated distance, for a cell in which none is typed."""
    if roads.cut_off[pair]:
        return _("cut off")
    km = roads.km.item(pair)
    if math.isnan(km):
        return ""
    sign = "≈" if roads.estimated[pair] else "→"
    return f"{sign}{BETWEEN.shown(km):.1f}"


def derived(live: Assessment, table: TableName, row: int, spec: Column) -> str:
    """Write what stands in for an empty cell."""
    if table in ("stations", "forecast"):
        return ""
    if table == "engines":
        return spec.text(live.scenario.rate_m_min, 5) if spec.key == "rate_m_min" else ""
    if table == "fuels":
        return _of_fuel(live, row, spec.key)
    if table == "records":
        return _of_past_fire(live, row, spec)
    return _of_fire(live, FireRow(row), spec)


def _of_fuel(live: Assessment, row: int, key: str) -> str:
    fuel = live.scenario.fuels[row]
    if key == "work_factor" or (key == "factor" and fuel.model):
        return "1"
    if key != "calibration":
        return ""
    fit = live.records.calibrations.get(fuel.name)
    if not fit:
        return _("no past fires")
    text = n_("× {factor:.3g}, from {count} fire", "× {factor:.3g}, from {count} fires", len(fit))
    return text.format(factor=fit.factor, count=len(fit))


def _of_past_fire(live: Assessment, row: int, spec: Column) -> str:
    if spec.key == "predicted":
        speed = live.records.predicted[row]
        return f"{spec.shown(speed):.2f}" if speed else ""
    return _weather(live.scenario, live.scenario.records[row], spec)


def _of_fire(live: Assessment, row: FireRow, spec: Column) -> str:
    from_home = MAIN_STATION, fire_place(row)
    match spec.key:
        case "spread":
            speed = live.spread_at_departure(row)
            return "" if speed is None else f"{spec.shown(speed):.2f}"
        case "peak" | "fewest" if live.scenario.fires[row].over:
            return ""
        case "peak":
            peak = live.peak_spread(row) if live.outlook else None
            return f"{spec.shown(peak):.2f}" if peak else ""
        case "fewest":
            return str(live.fewest[row] or "")
        case "distance_km":
            return found_distance(live.roads, from_home)
        case "drive_min":
            return (
                f"→{60 * live.roads.hours[from_home]:.0f}" if live.roads.routed[from_home] else ""
            )
        case "slope_deg":
            slope = live.scenario.estimated_slope(row)
            return f"≈{slope.here:.0f} ({slope.least:.0f}–{slope.most:.0f})" if slope else ""
    return _weather(live.scenario, live.scenario.fires[row], spec)


def _weather(scenario: Scenario, fire: Fire | PastFire, spec: Column) -> str:
    if spec.key == "wind_speed_ms":
        return spec.text(fire.wind_ms, 3)
    if spec.key == "wind_level" and number(fire.wind_speed_ms, -1) >= 0:
        return str(nearest_level(number(fire.wind_speed_ms, 0)))
    if spec.key == "ffmc" and fire.fuel in _reads(scenario, "ffmc"):
        temperature, humidity = number(fire.temperature_c, 99), number(fire.humidity_percent, -1)
        if abs(temperature) <= 60 and 0 <= humidity <= 100:
            return f"≈{estimated_ffmc(temperature, humidity):.0f}"
    return ""
