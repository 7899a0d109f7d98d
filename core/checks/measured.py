"""A measured spread, and what becomes of it when the weather has changed since."""

from collections.abc import Mapping
from dataclasses import replace

from ..base.i18n import _
from ..base.units import LINE_SPEED
from ..fire.chance import USUAL_SIGMA
from ..fire.paper import nearest_level, wind_factor
from ..fire.spread import Spread
from ..inputs.columns import FIRE
from ..inputs.edits import AS_MEASURED, MEASURED_IN
from .findings import QuickFix
from .prediction import Predictor, wind_in

__all__ = ["measured_spread"]

_WORTH_A_WARNING = 1.05


def _by_formula(
    values: dict[str, float], wind: float | None, settings: Mapping[str, float]
) -> float:
    """How many times faster the formula would have the fire run now than when it was measured."""
    factor = 1.0 if wind is None else wind_factor(wind - values.get("measured_wind_ms", wind))
    if {"temperature_c", "measured_temperature_c"} <= values.keys():
        a, b, c = (settings.get(f"coefficient_{letter}", 0.0) for letter in "abc")
        rest = b * nearest_level(wind or 0.0) + c
        now, then = a * values["temperature_c"] + rest, a * values["measured_temperature_c"] + rest
        factor *= now / then if min(now, then) > 0 else 1.0
    return factor


def _as_measured(predictor: Predictor, name: str, values: dict[str, float]) -> tuple[Spread, float]:
    """Give the spread as it was measured, and its change since.

    The change follows the fuel's own model, if it has the readings for it.
    """
    speed = values["spread_m_min"]
    wind = wind_in(values)
    fuel = predictor.fuels.get(name)
    spread = Spread(speed, wind, source="measured", sigma=USUAL_SIGMA)
    if fuel and fuel.model and wind is not None:
        earlier = {now: values[key] for key, now in MEASURED_IN.items() if key in values}
        curve, before = predictor.curve(name, values), predictor.curve(name, values | earlier)
        if curve and before:
            now, then = curve.speed(wind), before.speed(earlier.get("wind_ms", wind))
            if min(now, then) > 1e-9:
                return replace(spread, formula=curve, scale=speed / now), now / then
    return spread, _by_formula(values, wind, predictor.settings)


def _reading(key: str, value: float) -> str:
    column = FIRE[key]
    if column.quantity and key != "measured_humidity_percent":
        return column.quantity.text(value, 1)
    unit = "%" if column.quantity else ""
    return f"{_(FIRE[MEASURED_IN[key]].label)} {value:g}{unit}"


def measured_spread(predictor: Predictor, row: int, values: dict[str, float]) -> Spread:
    found = predictor.found
    fire = found.scenario.fires[row]
    spread, factor = _as_measured(predictor, fire.fuel, values)
    speed = spread.speed
    if factor != 1 and fire.scale_measured is True:
        return replace(spread, speed=speed * factor, scale=spread.scale * factor, source="scaled")
    if not 1 / _WORTH_A_WARNING < factor < _WORTH_A_WARNING:
        then = [_reading(key, values[key]) for key in MEASURED_IN if key in values]
        reason = _(
            "it was measured at {weather}, and the weather has changed since; it may now be {speed}"
        ).format(weather=_(", ").join(then), speed=LINE_SPEED.text(speed * factor, 1))
        fixes = (
            QuickFix(_("Scale it to the weather"), {"scale_measured": True}),
            QuickFix(_("It still holds"), AS_MEASURED),
        )
        found.add(
            "fires",
            row,
            "spread_m_min",
            reason,
            warn=True,
            fixes=fixes,
            gist=_("the weather has changed since it was measured"),
        )
    return spread
