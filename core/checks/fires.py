"""Checks of the table of fires, and each fire's spread and fewest engines."""

import math
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..base.i18n import _, listed
from ..fire import paper
from ..fire.calibration import Calibration
from ..fire.chance import USUAL_SIGMA, margins_for
from ..fire.fbp import Fbp, estimated_ffmc
from ..fire.models import PAPER
from ..fire.shape import shape_factor
from ..fire.spread import Spread
from ..inputs.scenario import Scenario
from ..model.cost import rate_to_beat
from ..model.problem import fewest_engines
from .engines import Fleet
from .findings import Findings, QuickFix
from .measured import measured_spread
from .prediction import Predictor
from .reported import minutes_since_edge, minutes_since_reported
from .work import work_factors

__all__ = ["CheckedFires", "check_fires", "check_spreads"]

_FASTEST_SPREAD = 150
_SLOWEST_SPREAD = 0.01


class CheckedFires(NamedTuple):
    """The fires' figures, by row. A figure is None, or NaN, where it cannot be had."""

    numbers: list[dict[str, float]]
    spreads: tuple[Spread | None, ...]
    sigma: Floats
    fewest: tuple[int | None, ...]
    """For the spread at the reading. Under a forecast the problem knows better."""
    work: Floats


def check_fires(
    predictor: Predictor,
    calibrations: Mapping[str, Calibration],
    fleet: Fleet,
    time: datetime | None,
) -> CheckedFires:
    found = predictor.found
    settings = predictor.settings
    scenario = found.scenario
    found.names("fires", "name")
    cells, spreads = check_spreads(predictor, calibrations)
    sigma = np.array([spread.sigma if spread else None for spread in spreads], dtype=float)
    sure = margins_for(settings.get("confidence_percent", 0.0) / 100, sigma)
    margins = np.maximum(settings.get("margin_percent", 0.0) / 100, sure)
    work = work_factors(predictor, cells)
    fewest = _fewest(spreads, cells, fleet, margins, work, found)
    _ranks(cells, found)
    if not scenario.attended:
        found.add_general("fires", "name", _why_none_is_attended(scenario))
    _assumed_out(found)
    shape = shape_factor(settings.get("shape"))
    for row, (fire, values, spread) in enumerate(zip(scenario.fires, cells, spreads, strict=True)):
        if fire.reported and fire.edge_m is None and fire.burning_min is None:
            values["burning_min"] = minutes_since_reported(found, row, time)
        if fire.edge_at and "edge_m" in values and spread:
            values["edge_m"] += shape * spread.speed * minutes_since_edge(found, row, time)
    return CheckedFires(cells, tuple(spreads), sigma, fewest, work)


def _why_none_is_attended(scenario: Scenario) -> str:
    if not scenario.fires:
        return _("There are no fires.")
    if any(fire.over for fire in scenario.fires):
        return _("No fire is left to plan for: all are out or set aside.")
    return _("Every fire is set aside.")


def _assumed_out(found: Findings) -> None:
    scenario = found.scenario
    assumed = [
        scenario.fire_label(row)
        for row, fire in scenario.fires_with_rows()
        if fire.over and fire.out is not True
    ]
    if assumed:
        sentence = _("ASSUMED OUT, but not confirmed: {names}.")
        found.add_general("fires", "out", sentence.format(names=listed(assumed)), warn=True)


def check_spreads(
    predictor: Predictor, calibrations: Mapping[str, Calibration]
) -> tuple[list[dict[str, float]], list[Spread | None]]:
    """Read each fire's sound numbers, and work out its spread from them."""
    fires = predictor.found.scenario.fires
    cells = [predictor.numbers("fires", row, fire) for row, fire in enumerate(fires)]
    return cells, [_spread(predictor, calibrations, row, own) for row, own in enumerate(cells)]


def _spread(
    predictor: Predictor,
    calibrations: Mapping[str, Calibration],
    row: int,
    values: dict[str, float],
) -> Spread | None:
    found = predictor.found
    fire = found.scenario.fires[row]
    found.position("fires", row, fire)
    predictor.unknown_fuel("fires", row, fire.fuel, warn=fire.spread_m_min is not None)
    if fire.spread_m_min is not None:
        return measured_spread(predictor, row, values) if "spread_m_min" in values else None
    if fire.set_aside is not True:
        _report_gaps(found, row, predictor.gaps(fire))
    fuel = predictor.fuels.get(fire.fuel)
    sound = predictor.sound_curve(fire, values)
    if fuel is None or sound is None:
        return None
    curve, wind = sound
    if isinstance(curve, Fbp):
        _note_estimated_ffmc(found, row, values)
    else:
        _note_steep_slope(found, row, values)
    if fit := calibrations.get(fire.fuel):
        scale, records = fit.factor, len(fit)
        sigma: float | None = fit.sigma
    else:
        scale, records = 1.0, 0
        sigma = None if fuel.model == PAPER else USUAL_SIGMA
    speed = scale * curve.speed(wind)
    if speed <= 0 and values.get("bui") == 0:
        found.add(
            "fires", row, "bui", _("at 0 nothing burns; enter today's index, or leave it empty")
        )
        return None
    if not _is_usable(speed, fuel.model, row, found):
        return None
    return Spread(speed, wind, curve, "formula", scale, fuel.model, records, sigma)


def _report_gaps(found: Findings, row: int, keys: list[str]) -> None:
    for key in keys:
        if key == "wind_speed_ms":
            reason = _("a wind speed or level is needed, unless a measured spread is entered")
        else:
            reason = _("needed, unless a measured spread is entered")
        found.add("fires", row, key, reason)


def _note_estimated_ffmc(found: Findings, row: int, values: dict[str, float]) -> None:
    if "ffmc" not in values:
        ffmc = estimated_ffmc(values["temperature_c"], values["humidity_percent"])
        reason = _("estimated as {value} from temperature and humidity").format(value=round(ffmc))
        gist = _("estimated from temperature and humidity")
        found.add("fires", row, "ffmc", reason, warn=True, gist=gist)


def _note_steep_slope(found: Findings, row: int, values: dict[str, float]) -> None:
    if abs(paper.whole_degrees(values["slope_deg"])) > paper.STEEPEST:
        reason = _("slopes steeper than 42° are counted as 42°")
        found.add("fires", row, "slope_deg", reason, warn=True)


def _is_usable(speed: float, model: str, row: int, found: Findings) -> bool:
    if speed <= 0 and model == PAPER:
        reason = _("spread cannot be worked out for so cold a day; enter a measured spread speed")
        found.add("fires", row, "temperature_c", reason)
    elif speed < _SLOWEST_SPREAD and model != PAPER:
        reason = _("its model gives next to no spread in this weather; enter a measured spread")
        found.add("fires", row, "fuel", reason, warn=speed > 1e-9)
        return speed > 1e-9
    elif speed > _FASTEST_SPREAD:
        reason = _("with this wind and slope the spread is unusually fast; check both")
        by_speed = found.scenario.fires[row].wind_level is None
        found.add("fires", row, "wind_speed_ms" if by_speed else "wind_level", reason, warn=True)
    return speed > 0


def _ranks(cells: list[dict[str, float]], found: Findings) -> None:
    """Warn of priorities 1, 2, 3: they usually mean first, second, third, a weight's opposite."""
    given = {row: cells[row]["priority"] for row in range(len(cells)) if "priority" in cells[row]}
    levels = set(given.values())
    if len(levels) < 3 or levels != set(range(1, len(levels) + 1)):
        return
    reason = _("these look like ranks, but a priority is a weight: the highest is most urgent")
    for row, rank in given.items():
        # Doubled, the weights no longer look like ranks themselves.
        mend = QuickFix(_("1 is the most urgent"), {"priority": 2 * (len(levels) + 1 - rank)})
        found.add("fires", row, "priority", reason, warn=True, fixes=(mend,))


def _fewest(
    spreads: list[Spread | None],
    cells: list[dict[str, float]],
    fleet: Fleet,
    margins: Floats,
    work: Floats,
    found: Findings,
) -> tuple[int | None, ...]:
    if not fleet.usual_rate:
        return (None,) * len(spreads)
    need = rate_to_beat(
        np.array([spread.speed if spread else 0.0 for spread in spreads]) / work, margins
    )
    counts = fewest_engines(need, fleet.rates, fleet.usual_rate)
    at_best = fewest_engines(need, fleet.rates, max([fleet.usual_rate, *fleet.rates[:1]]))
    result = []
    for row, (spread, values) in enumerate(zip(spreads, cells, strict=True)):
        fewest = max(int(counts[row]), int(values.get("min_engines", 0)))
        least = max(
            0 if found.scenario.has_forecast else at_best[row], values.get("min_engines", 0)
        )
        if least > values.get("max_engines", math.inf):
            reason = _("the limit of {cap} is below the {fewest} that this fire needs")
            if margins[row] > 0 and counts[row] == fewest:
                reason = _(
                    "the limit of {cap} is below the {fewest} that the confidence or safety "
                    "margin calls for"
                )
            cap = int(values["max_engines"])
            found.add("fires", row, "max_engines", reason.format(cap=cap, fewest=fewest))
        result.append(fewest if spread else None)
    return tuple(result)
