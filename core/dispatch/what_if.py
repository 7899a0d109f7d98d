"""How a plan fares when the wind changes or an engine is lost. The plan itself stays as it is."""

import numpy as np

from ..checks.assessment import Assessment
from ..inputs.scenario import Convoy
from ..model.plan import Plan
from ..model.timing import Timing, timing

__all__ = ["what_if"]


def what_if(
    assessment: Assessment, plan: Plan, extra_wind_ms: float, lost_engine: int | None = None
) -> Timing:
    spreads = (assessment.spreads[row] for row in plan.problem.fire_rows)
    speeds = np.array([spread.under(extra_wind_ms) for spread in spreads if spread])
    convoys = tuple(
        Convoy(convoy.route, tuple(engine for engine in convoy.engines if engine != lost_engine))
        for convoy in plan.convoys
    )
    return timing(plan.problem, convoys, speeds)
