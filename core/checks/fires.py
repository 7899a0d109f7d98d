"""Checks of the table of fires, and each fire's spread and fewest engines."""

import math
from typing import NamedTuple

import numpy as np

from ..base.i18n import _, listed
from ..base.units import WIND
from ..fire import spread as model
from ..inputs.scenario import Scenario, fuel_label
from ..model.problem import fewest_engines, rate_to_beat
from .engines import Fleet
from .findings import Findings, Mend
from .measured import measured_spread

__all__ = ["CheckedFires", "check_fires"]

_FASTEST_SPREAD = 150


class CheckedFires(NamedTuple):
    """By row. A figure is None where it cannot be had yet."""

    numbers: list[dict[str, float]]
    spreads: tuple[model.Spread | None, ...]
    fewest: tuple[int | None, ...]


def check_fires(
    scenario: Scenario,
    settings: dict[str, float],
    factors: dict[str, float | None],
    fleet: Fleet,
    found: Findings,
) -> CheckedFires:
    found.names("fires", "name")
    cells = [found.numbers("fires", row, fire) for row, fire in enumerate(scenario.fires)]
    spreads = [
        _spread(scenario, row, values, settings, factors, found) for row, values in enumerate(cells)
    ]
    fewest = _fewest(spreads, cells, fleet, settings.get("margin_percent", 0.0) / 100, found)
    _ranks(cells, found)
    if not scenario.attended:
        sentence = _("Every fire is set aside.") if scenario.fires else _("There are no fires.")
        found.add_general("fires", "name", sentence)
    return CheckedFires(cells, tuple(spreads), fewest)


def _spread(
    scenario: Scenario,
    row: int,
    values: dict[str, float],
    settings: dict[str, float],
    factors: dict[str, float | None],
    found: Findings,
) -> model.Spread | None:
    fire = scenario.fires[row]
    found.position("fires", row, fire)
    level = int(values["wind_level"]) if "wind_level" in values else None
    wind = values.get("wind_speed_ms", None if level is None else model.WIND_SPEEDS[level])
    if level is not None and wind is not None and abs(model.nearest_level(wind) - level) > 1:
        reason = _("level {level} means about {usual}, but the wind speed is {wind}").format(
            level=level, usual=WIND.text(model.WIND_SPEEDS[level], 1), wind=WIND.text(wind, 1)
        )
        found.add(
            "fires",
            row,
            "wind_level",
            reason,
            warn=True,
            gist=_("the wind speed is far from this level's"),
        )
    measured = fire.spread_m_min is not None
    if fire.fuel and fire.fuel not in factors:
        reason = _("“{text}” is not one of the region's fuels: {fuels}").format(
            text=fire.fuel, fuels=listed([fuel_label(name) for name in factors])
        )
        found.add("fires", row, "fuel", reason, warn=measured)
    if measured:
        readable = "spread_m_min" in values
        return measured_spread(row, values, wind, settings, found) if readable else None

    gaps = [
        key for key in ("temperature_c", "slope_deg", "fuel") if getattr(fire, key) in (None, "")
    ]
    if fire.set_aside is not True:
        for key in gaps:
            found.add("fires", row, key, _("needed, unless a measured spread is entered"))
        if fire.wind_level is None and fire.wind_speed_ms is None:
            reason = _("a wind speed or level is needed, unless a measured spread is entered")
            found.add("fires", row, "wind_speed_ms", reason)
    a, b, c = (settings.get(f"coefficient_{letter}") for letter in "abc")
    factor = factors.get(fire.fuel)
    typed = ("temperature_c", "slope_deg", "wind_level", "wind_speed_ms")
    unreadable = any(getattr(fire, key) is not None and key not in values for key in typed)
    if gaps or unreadable or wind is None or factor is None or a is None or b is None or c is None:
        return None
    if abs(model.whole_degrees(values["slope_deg"])) > model.STEEPEST:
        reason = _("slopes steeper than 42° are counted as 42°")
        found.add("fires", row, "slope_deg", reason, warn=True)
    ground = factor * model.slope_factor(values["slope_deg"])
    formula = model.Formula(a * values["temperature_c"] + c, b, ground, level)
    if formula.base(wind) <= 0:
        reason = _("spread cannot be worked out for so cold a day; enter a measured spread speed")
        found.add("fires", row, "temperature_c", reason)
        return None
    if formula.speed(wind) > _FASTEST_SPREAD:
        reason = _("with this wind and slope the spread is unusually fast; check both")
        found.add(
            "fires", row, "wind_speed_ms" if level is None else "wind_level", reason, warn=True
        )
    return model.Spread(formula.speed(wind), wind, formula)


def _ranks(cells: list[dict[str, float]], found: Findings) -> None:
    """Priorities 1, 2, 3 usually mean first, second, third, which is the opposite of a weight."""
    given = {row: cells[row]["priority"] for row in range(len(cells)) if "priority" in cells[row]}
    levels = set(given.values())
    if len(levels) < 3 or levels != set(range(1, len(levels) + 1)):
        return
    reason = _("these look like ranks, but a priority is a weight: the highest is most urgent")
    for row, rank in given.items():
        # Doubled, the weights no longer look like ranks themselves.
        mend = Mend(_("1 is the most urgent"), {"priority": 2 * (len(levels) + 1 - rank)})
        found.add("fires", row, "priority", reason, warn=True, mends=(mend,))


def _fewest(
    spreads: list[model.Spread | None],
    cells: list[dict[str, float]],
    fleet: Fleet,
    margin: float,
    found: Findings,
) -> tuple[int | None, ...]:
    if not fleet.usual_rate:
        return (None,) * len(spreads)
    need = rate_to_beat(np.array([spread.speed if spread else 0.0 for spread in spreads]), margin)
    counts = fewest_engines(need, fleet.rates, fleet.usual_rate)
    at_best = fewest_engines(need, fleet.rates, max([fleet.usual_rate, *fleet.rates[:1]]))
    result = []
    for row, (spread, values) in enumerate(zip(spreads, cells, strict=True)):
        fewest = max(int(counts[row]), int(values.get("min_engines", 0)))
        if max(at_best[row], values.get("min_engines", 0)) > values.get("max_engines", math.inf):
            reason = _("the limit of {cap} is below the {fewest} that this fire needs")
            cap = int(values["max_engines"])
            found.add("fires", row, "max_engines", reason.format(cap=cap, fewest=fewest))
        result.append(fewest if spread else None)
    return tuple(result)
