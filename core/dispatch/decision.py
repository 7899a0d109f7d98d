"""Choosing a plan from a front, and getting it back from a saved scenario."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache

from ..base.i18n import _
from ..base.times import time_text
from ..checks.assessment import Assessment
from ..inputs.scenario import Convoy, Decision
from ..model.front import Front, knee
from ..model.plan import Plan, flaw, pruned
from ..model.shortage import balance
from ..solvers.run import Outcome
from .wording import engines_text, hours_text, orders_text

__all__ = ["current_plan", "decide", "kept_for", "suggestion"]

_CALL_H = 0.25
"""The burning that a new order must save, at the fire that counts least."""


def decide(assessment: Assessment, outcome: Outcome, index: int, leaving: datetime) -> Decision:
    """Choose a plan of a run. If the run's figures count up to a time, the plan is of that time."""
    plan = outcome.front[index]
    return Decision(
        fingerprint=assessment.fingerprint,
        convoys=plan.convoys,
        optimal=plan.optimal,
        made=time_text(assessment.time or leaving),
        front=outcome.front.points,
        direct_front=outcome.other.points if outcome.other and plan.problem.relay else (),
    )


def kept_for(
    assessment: Assessment, convoys: Iterable[Convoy], earlier: Decision, time: datetime
) -> Decision | None:
    """Time a plan's routes again for a later situation, or give None if they no longer do.

    What was proven of the plan, and the front that it came from, were of the earlier time.
    """
    if assessment.problem is None:
        return None
    plan = Plan(assessment.problem, pruned(assessment.problem, convoys))
    if flaw(plan, by_hand=earlier.by_hand):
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
    """The scenario's chosen plan, unless there is none or it does not fit the inputs any more."""
    decision, problem = assessment.scenario.decision, assessment.problem
    if not decision or not problem or decision.fingerprint != assessment.fingerprint:
        return None
    plan = Plan(problem, decision.convoys, decision.optimal and not decision.by_hand)
    return None if flaw(plan, by_hand=decision.by_hand) else plan


def suggestion(outcome: Outcome) -> tuple[int, str]:
    """The index of the plan to preselect, and why."""
    front, problem = outcome.front, outcome.front.problem
    engines, hours = front.engines.tolist(), front.hours.tolist()
    if problem.orders is not None:
        return _worth_calling(front)
    first, index = knee(front)
    hour = min(1.0, float(problem.priority.min()))  # an hour at the fire that counts least
    stretched = len(front) > 1 and hours[-2] - hours[-1] >= hour
    if stretched or balance(problem, False).missing:
        index = next(i for i in range(index, len(front)) if hours[i] - hours[-1] < hour)
        sentence = _("Suggested: {engines}. Engines are short, so all that save an hour are sent.")
        return index, sentence.format(engines=engines_text(engines[index]))
    if index == len(front) - 1:
        sentence = _("Suggested: {engines}, the fastest plan.")
        return index, sentence.format(engines=engines_text(engines[index]))
    sentence = _(
        "Suggested: {engines}. Up to there each engine saves {before} on average; after that, "
        "only {after}."
    )
    return index, sentence.format(
        engines=engines_text(engines[index]),
        before=hours_text((hours[first] - hours[index]) / (engines[index] - engines[first])),
        after=hours_text((hours[index] - hours[-1]) / (engines[-1] - engines[index])),
    )


def _worth_calling(front: Front) -> tuple[int, str]:
    price = _CALL_H * min(1.0, float(front.problem.priority.min()))
    index = int((front.hours + price * front.engines).argmin())
    if not front.engines[index]:
        return index, _("Suggested: carry on. No change is worth the radio call.")
    sentence = _("Suggested: {orders}. Further ones would save less than 15 minutes each.")
    if front.engines[0]:
        sentence = _("Carrying on will not do.") + " " + sentence
    return index, sentence.format(orders=orders_text(int(front.engines[index])))
