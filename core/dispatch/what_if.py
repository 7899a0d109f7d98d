"""How a plan fares when the wind changes or an engine is lost. The plan itself stays as it is."""

from ..checks.assessment import Assessment
from ..inputs.scenario import Convoy
from ..model.plan import Plan
from ..model.timing import Timing, timing

__all__ = ["what_if"]


def what_if(
    assessment: Assessment, plan: Plan, extra_wind_ms: float, lost_engine: int | None = None
) -> Timing:
    spreads = (assessment.spreads[row] for row in plan.problem.fire_rows)
    changes = [spread.under(extra_wind_ms) / spread.speed for spread in spreads if spread]
    speeds = plan.problem.spread * changes
    convoys = tuple(
        Convoy(convoy.route, tuple(engine for engine in convoy.engines if engine != lost_engine))
        for convoy in plan.convoys
    )
    return timing(plan.problem, convoys, speeds)
