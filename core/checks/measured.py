"""A measured spread, and what becomes of it when the weather has changed since."""

from ..base.i18n import _
from ..base.units import LINE_SPEED, TEMPERATURE, WIND
from ..fire.spread import Spread, nearest_level, wind_factor
from ..inputs.edits import AS_MEASURED
from .findings import Findings, Mend

__all__ = ["measured_spread"]

_WORTH_A_WARNING = 1.05


def _change(values: dict[str, float], wind: float | None, settings: dict[str, float]) -> float:
    """How many times faster the formula would have the fire run now than when it was measured."""
    factor = 1.0 if wind is None else wind_factor(wind - values.get("measured_wind_ms", wind))
    if {"temperature_c", "measured_temperature_c"} <= values.keys():
        a, b, c = (settings.get(f"coefficient_{letter}", 0.0) for letter in "abc")
        rest = b * nearest_level(wind or 0.0) + c
        now, then = a * values["temperature_c"] + rest, a * values["measured_temperature_c"] + rest
        factor *= now / then if min(now, then) > 0 else 1.0
    return factor


def measured_spread(
    row: int,
    values: dict[str, float],
    wind: float | None,
    settings: dict[str, float],
    found: Findings,
) -> Spread:
    speed, factor = values["spread_m_min"], _change(values, wind, settings)
    if factor != 1 and found.scenario.fires[row].scale_measured is True:
        return Spread(speed * factor, wind, source="scaled")
    if not 1 / _WORTH_A_WARNING < factor < _WORTH_A_WARNING:
        then = [
            quantity.text(values[key], 1)
            for key, quantity in (
                ("measured_wind_ms", WIND),
                ("measured_temperature_c", TEMPERATURE),
            )
            if key in values
        ]
        reason = _(
            "it was measured at {weather}, and the weather has changed since; it may now be {speed}"
        ).format(weather=_(", ").join(then), speed=LINE_SPEED.text(speed * factor, 1))
        mends = (
            Mend(_("Scale it to the weather"), {"scale_measured": True}),
            Mend(_("It still holds"), AS_MEASURED),
        )
        found.add(
            "fires",
            row,
            "spread_m_min",
            reason,
            warn=True,
            mends=mends,
            gist=_("the weather has changed since it was measured"),
        )
    return Spread(speed, wind, source="measured")
