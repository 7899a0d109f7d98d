"""Choosing a plan from a front, and getting it back from a saved scenario."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache

from ..base.times import time_text
from ..checks.assessment import Assessment
from ..inputs.scenario import Convoy, Decision
from ..model.plan import Plan, first_violation, gathered, pruned
from ..solvers.run import Outcome

__all__ = ["current_plan", "decide", "kept_for"]


def decide(assessment: Assessment, outcome: Outcome, index: int, leaving: datetime) -> Decision:
    """Choose a plan of a run. If the run's figures count up to a time, the plan is of that time."""
    plan = outcome.front[index]
    return Decision(
        fingerprint=assessment.fingerprint,
        convoys=plan.convoys,
        optimal=plan.optimal,
        made=time_text(assessment.time or leaving),
        front=outcome.front.points,
        direct_front=outcome.other.points if outcome.other and plan.problem.kind.moves_on else (),
    )


def kept_for(
    assessment: Assessment, convoys: Iterable[Convoy], earlier: Decision, time: datetime
) -> Decision | None:
    """Time a plan's routes again for a later situation, or give None if they no longer do.

    What was proven of the plan, and the front that it came from, were of the earlier time.
    """
    if assessment.problem is None:
        return None
    plan = Plan(assessment.problem, gathered(assessment.problem, convoys))
    comes_too_late = pruned(plan.problem, plan.convoys) != plan.convoys
    if comes_too_late or first_violation(plan, by_hand=earlier.by_hand):
        return None
    return Decision(
        fingerprint=assessment.fingerprint,
        convoys=plan.convoys,
        optimal=False,
        made=time_text(time),
        front=earlier.front if earlier.by_hand else ((plan.new_orders, plan.objective_h),),
        by_hand=earlier.by_hand,
    )


@lru_cache(maxsize=1)
def current_plan(assessment: Assessment) -> Plan | None:
    """Build the scenario's chosen plan, unless there is none or it no longer fits the inputs."""
    decision, problem = assessment.scenario.decision, assessment.problem
    if not decision or not problem or decision.fingerprint != assessment.fingerprint:
        return None
    plan = Plan(problem, decision.convoys, decision.optimal and not decision.by_hand)
    return None if first_violation(plan, by_hand=decision.by_hand) else plan
