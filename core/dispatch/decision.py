"""Choosing a plan from a front, and getting it back from a saved scenario."""

from datetime import datetime, timedelta

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..inputs.scenario import Decision
from ..model.front import knee
from ..model.plan import Plan, is_sound
from ..solvers.run import Outcome
from .wording import hours_text

__all__ = ["current_plan", "decide", "next_minute", "suggestion"]


def next_minute() -> str:
    now = datetime.now().astimezone() + timedelta(minutes=1)
    return now.isoformat(timespec="minutes")


def decide(assessment: Assessment, outcome: Outcome, index: int) -> Decision:
    plan = outcome.front[index]
    return Decision(
        fingerprint=assessment.fingerprint,
        convoys=plan.convoys,
        optimal=plan.optimal,
        made=next_minute(),
        front=outcome.front.points,
        direct_front=outcome.other.points if outcome.other and plan.problem.relay else (),
    )


def current_plan(assessment: Assessment) -> Plan | None:
    """The scenario's chosen plan, unless there is none or it does not fit the inputs any more."""
    decision, problem = assessment.scenario.decision, assessment.problem
    if not decision or not problem or decision.fingerprint != assessment.fingerprint:
        return None
    sound = is_sound(problem, decision.convoys)
    return Plan(problem, decision.convoys, decision.optimal) if sound else None


def suggestion(outcome: Outcome) -> tuple[int, str]:
    """The index of the plan to preselect, and why."""
    front = outcome.front
    first, index = knee(front)
    engines, hours = front.engines.tolist(), front.hours.tolist()
    if index == len(front) - 1:
        sentence = _("Suggested: {engines} engines, the fastest plan. The curve has no knee.")
        return index, sentence.format(engines=engines[index])
    sentence = _(
        "Suggested: {engines} engines, the knee of the curve. From {fewest} up to there an engine "
        "saves {before} on average; after that, {after}."
    )
    return index, sentence.format(
        engines=engines[index],
        fewest=engines[first],
        before=hours_text((hours[first] - hours[index]) / (engines[index] - engines[first])),
        after=hours_text((hours[index] - hours[-1]) / (engines[-1] - engines[index])),
    )
