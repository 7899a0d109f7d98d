"""What multiplies every engine's rate at a fire: its fuel, and the trips to water."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..base.arrays import Floats
from ..base.i18n import _
from .prediction import Predictor

__all__ = ["work_factors"]


def work_factors(predictor: Predictor, cells: Sequence[Mapping[str, float]]) -> Floats:
    """Give each row's factor, all told. A trip to water and the tank are each useless alone."""
    found, tank_min = predictor.found, predictor.settings.get("tank_min")
    scenario = found.scenario
    factors = np.ones(len(cells))
    for row, (fire, values) in enumerate(zip(scenario.fires, cells, strict=True)):
        if fuel := predictor.fuels.get(fire.fuel):
            factors[row] = fuel.work_factor
        if tank_min and "refill_min" in values:
            factors[row] *= tank_min / (tank_min + values["refill_min"])
        elif tank_min and fire.refill_min is None:
            reason = _("not entered, so no time is counted for fetching water")
            found.add("fires", row, "refill_min", reason, warn=True)
    has_trips = any(cells[row].get("refill_min") for row in scenario.attended)
    if has_trips and scenario.tank_min is None:
        found.add("settings", None, "tank_min", _("needed, since a fire has a round trip to water"))
    return factors
