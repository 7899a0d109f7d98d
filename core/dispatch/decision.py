"""Choosing a plan from a front, and getting it back from a saved scenario."""

from ..base.i18n import _
from ..checks.assessment import Assessment
from ..inputs.scenario import Decision
from ..model.front import knee
from ..model.plan import Plan, flaw
from ..model.shortage import balance
from ..solvers.run import Outcome
from .departure import next_minute
from .wording import engines_text, hours_text

__all__ = ["current_plan", "decide", "suggestion"]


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
    return (
        None
        if flaw(problem, decision.convoys)
        else Plan(problem, decision.convoys, decision.optimal)
    )


def suggestion(outcome: Outcome) -> tuple[int, str]:
    """The index of the plan to preselect, and why."""
    front, problem = outcome.front, outcome.front.problem
    engines, hours = front.engines.tolist(), front.hours.tolist()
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
