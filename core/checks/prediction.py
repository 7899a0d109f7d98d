"""From a fire's weather, slope and fuel to its model's spread. Past fires come here too."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..base.i18n import _, listed
from ..base.units import WIND
from ..fire import paper
from ..fire.curve import Curve
from ..fire.fbp import Fbp, estimated_ffmc
from ..fire.models import DRYNESS, MODELS, PAPER, SHRUB
from ..fire.shrub import Shrub
from ..inputs.edits import WIND_KEYS, Area
from ..inputs.scenario import Fire, PastFire, fuel_label
from .findings import Findings
from .fuels import CheckedFuel

__all__ = ["Predictor", "curve_of", "wind_in"]

_Values = Mapping[str, float]
"""A fire's sound numbers, by key."""


def wind_in(values: _Values) -> float | None:
    level = values.get("wind_level")
    return values.get("wind_speed_ms", None if level is None else paper.WIND_SPEEDS[int(level)])


def _needs(model: str, has_ffmc: bool) -> tuple[str, ...]:
    if model == PAPER:
        return "temperature_c", "slope_deg"
    return (
        ("slope_deg",)
        if has_ffmc and model != SHRUB
        else ("temperature_c", DRYNESS[0], "slope_deg")
    )


def curve_of(fuel: CheckedFuel, values: _Values, coefficients: tuple[float, float, float]) -> Curve:
    """Build a fuel's spread curve, from values that have all that its model needs."""
    if fuel.model not in (PAPER, SHRUB):
        ffmc = values.get("ffmc")
        if ffmc is None:
            ffmc = estimated_ffmc(values["temperature_c"], values["humidity_percent"])
        return Fbp(
            fuel.model,
            ffmc=ffmc,
            bui=values.get("bui"),
            slope_deg=values["slope_deg"],
            percent=fuel.percent,
            factor=fuel.factor,
        )
    ground = fuel.factor * paper.slope_factor(values["slope_deg"])
    if fuel.model == SHRUB:
        return Shrub(values["temperature_c"], values["humidity_percent"], ground)
    a, b, c = coefficients
    level = int(values["wind_level"]) if "wind_level" in values else None
    return paper.Formula(a * values["temperature_c"] + c, b, ground, level)


@dataclass(frozen=True)
class Predictor:
    settings: _Values
    fuels: Mapping[str, CheckedFuel | None]
    found: Findings

    def numbers(self, area: Area, row: int, fire: Fire | PastFire) -> dict[str, float]:
        """A reading that the fire's model does not take is out of sight, and so never at fault."""
        fuel = self.fuels.get(fire.fuel)
        unread = [key for key in DRYNESS if not fuel or key not in MODELS[fuel.model].reads]
        values = self.found.numbers(area, row, fire, unread)
        level, wind = values.get("wind_level"), wind_in(values)
        if level is not None and wind is not None and abs(paper.nearest_level(wind) - level) > 1:
            usual = WIND.text(paper.WIND_SPEEDS[int(level)], 1)
            reason = _("level {level} means about {usual}, but the wind speed is {wind}")
            reason = reason.format(level=int(level), usual=usual, wind=WIND.text(wind, 1))
            gist = _("the wind speed is far from this level's")
            self.found.add(area, row, "wind_level", reason, warn=True, gist=gist)
        return values

    def unknown_fuel(self, area: Area, row: int, name: str, *, warn: bool = False) -> None:
        if name and name not in self.fuels:
            reason = _("“{text}” is not one of the region's fuels: {fuels}")
            known = listed([fuel_label(name) for name in self.fuels])
            self.found.add(area, row, "fuel", reason.format(text=name, fuels=known), warn=warn)

    def gaps(self, fire: Fire | PastFire) -> list[str]:
        """The empty cells without which there is no prediction."""
        fuel = self.fuels.get(fire.fuel)
        unclear = fuel is None and any(f.model for f in self.found.scenario.fuels)
        needs = _needs(fuel.model if fuel else PAPER, fire.ffmc is not None)
        keys = ("slope_deg",) if unclear else needs
        gaps = [key for key in (*keys, "fuel") if getattr(fire, key) in (None, "")]
        if fire.wind_level is None and fire.wind_speed_ms is None:
            gaps.append("wind_speed_ms")
        return gaps

    def curve(self, name: str, values: _Values) -> Curve | None:
        """Build a fuel's spread curve. None if the fuel or a figure that it needs is missing."""
        fuel = self.fuels.get(name)
        if fuel is None or not values.keys() >= {*_needs(fuel.model, "ffmc" in values)}:
            return None
        a, b, c = (self.settings.get(f"coefficient_{letter}") for letter in "abc")
        if fuel.model == PAPER and (a is None or b is None or c is None):
            return None
        return curve_of(fuel, values, (a or 0.0, b or 0.0, c or 0.0))

    def sound_curve(self, fire: Fire | PastFire, values: _Values) -> tuple[Curve, float] | None:
        """Give a fire's spread curve and its wind.

        None where there is no curve, and while a cell that the model would take is unreadable.
        """
        fuel, wind = self.fuels.get(fire.fuel), wind_in(values)
        read = ("temperature_c", *WIND_KEYS, *(MODELS[fuel.model].reads if fuel else ()))
        if wind is None or any(getattr(fire, k) is not None and k not in values for k in read):
            return None
        curve = self.curve(fire.fuel, values)
        return (curve, wind) if curve else None
