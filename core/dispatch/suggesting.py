"""Which plan of a run to suggest, and why."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..base.arrays import frozen
from ..base.i18n import N_, _, n_
from ..checks.assessment import Assessment
from ..checks.shut_in import no_road_out
from ..fire.chance import POOR_CHANCE
from ..model.front import Front, knee
from ..model.kind import Movement
from ..model.plan import Plan, carrying_on, may_be_offered
from ..model.shortage import balance
from ..solvers.run import Outcome
from .calls import calls_charged, changed_routes, without_needless_calls
from .wording import engines_text, hours_text, orders_text

__all__ = ["Suggestion", "carries_on", "orders_will_do", "suggestion"]

_CALL_H = 0.25
"""The burning that a new order must save, at the fire that counts least."""
_SURER = 0.005
"""A smaller gain in the lowest chance is not worth an engine."""
_MOST_WEIGHED = 20
"""How many plans of a long front are weighed. With hundreds of engines, each is slow to build."""
_MOST_TRIMMED = 4
"""How many of those are also tried without their needless calls."""


@dataclass(frozen=True, eq=False)
class Suggestion:
    outcome: Outcome
    """The run's outcome, without the changes of later stops that are not worth a call."""
    choice: int
    word_reason: Callable[[], str]
    """Words the reason, in the language of the moment."""
    passed_over_h: float = 0.0
    """What new orders would save, if they are not suggested only because nothing has happened."""


@dataclass(frozen=True, eq=False)
class _Pick:
    """A plan, and its place on a front."""

    index: int
    plan: Plan
    hours: float

    @classmethod
    def of(cls, index: int, plan: Plan) -> "_Pick":
        return cls(index, plan, plan.objective_h)


def carries_on(assessment: Assessment, plan: Plan) -> bool:
    return plan.problem.orders is not None and not changed_routes(assessment, plan)


def orders_will_do(assessment: Assessment) -> bool:
    """Tell whether the orders in force, as they are, are a plan that a run could offer."""
    staying = carrying_on(assessment.require_problem())
    is_rerouted = any(engine.rerouted is True for engine in assessment.scenario.engines)
    return not is_rerouted and carries_on(assessment, staying) and may_be_offered(staying)


def suggestion(assessment: Assessment, outcome: Outcome, *, as_planned: bool = False) -> Suggestion:
    """Pick the plan of a run to suggest.

    ``as_planned`` says that nothing has happened which the plan in force did not foresee.
    """
    front = outcome.front
    if front.problem.orders is None:
        at_the_knee = Suggestion(outcome, _at_the_knee(front)[0], lambda: _at_the_knee(front)[1])
        return _made_surer(at_the_knee)
    price = _CALL_H * min(1.0, float(front.problem.priority.min()))
    staying = carrying_on(front.problem)
    holds = may_be_offered(staying)
    will_do = holds and carries_on(assessment, staying) and front.new_orders[0] == 0
    if will_do and as_planned:
        saved = staying.objective_h - _worth_calling(assessment, front, price).hours
        passed_over = saved if saved > price else 0.0
        return Suggestion(_with_plan(outcome, _Pick.of(0, staying)), 0, _as_planned, passed_over)
    saved_by_later_stops = staying.objective_h - front.hours[0]
    if will_do and saved_by_later_stops <= price * changed_routes(assessment, front[0]):
        outcome = _with_plan(outcome, _Pick.of(0, staying))
    pick = _worth_calling(assessment, outcome.front, price)
    outcome, choice, plan = _with_plan(outcome, pick), pick.index, pick.plan
    changed = changed_routes(assessment, plan)
    rerouted = sum(engine.rerouted is True for engine in assessment.scenario.engines)
    reason = partial(_reason, plan.new_orders, changed, rerouted, holds)
    if not changed and no_road_out(assessment.scenario, assessment.roads):
        reason = partial(_, N_("Suggested: first call the crews that have no road out."))
    return _made_surer(Suggestion(outcome, choice, reason))


def _lowest_chance(plan: Plan) -> float:
    return min((chance for chance in plan.chance_held if chance is not None), default=1.0)


def _made_surer(suggested: Suggestion) -> Suggestion:
    """Send more of the idle engines, while a fire's chance is so poor that the plan would warn."""
    front, first = suggested.outcome.front, suggested.choice
    if front.problem.sigma is None or _lowest_chance(front[first]) >= POOR_CHANCE:
        return suggested
    weighed = np.linspace(first, len(front) - 1, min(_MOST_WEIGHED, len(front) - first))
    surest, best = first, _lowest_chance(front[first])
    for choice in weighed.round().astype(int).tolist():
        chance = _lowest_chance(front[choice])
        if chance > best + _SURER or chance >= POOR_CHANCE:
            surest, best = choice, chance
        if best >= POOR_CHANCE:
            break
    if surest == first:
        return suggested
    return replace(suggested, choice=surest, word_reason=partial(_surer_reason, front[surest]))


def _surer_reason(plan: Plan) -> str:
    first_plan = plan.problem.orders is None
    count = engines_text(plan.engines) if first_plan else orders_text(plan.new_orders)
    sentence = _("Suggested: {count}. With fewer, a fire's chance is under {limit}%.")
    if _lowest_chance(plan) < POOR_CHANCE:
        sentence = _("Suggested: {count}, the surest plan. None gives every fire {limit}%.")
    return sentence.format(count=count, limit=round(100 * POOR_CHANCE))


def _as_planned() -> str:
    return _("Suggested: carry on. The day is going as planned.")


def _worth_calling(assessment: Assessment, front: Front, price: float) -> _Pick:
    """Find the plan with the fewest hours, when each changed route is a call at this price."""
    at_least = front.hours + price * front.new_orders  # new later stops come on top of that
    costs: dict[_Pick, float] = {}
    for index in at_least.argsort(kind="stable")[:_MOST_WEIGHED].tolist():
        if costs and at_least[index] >= min(costs.values()):
            break
        pick = _Pick(index, front[index], front.hours.item(index))
        if len(costs) < _MOST_TRIMMED:
            pick = _trimmed(assessment, front, pick, price)
        costs[pick] = pick.hours + price * calls_charged(assessment, pick.plan)
    return min(costs, key=costs.__getitem__)


def _trimmed(assessment: Assessment, front: Front, pick: _Pick, price: float) -> _Pick:
    """Take needless calls out of a plan, if it then still beats the one with fewer new orders."""
    plan = without_needless_calls(assessment, pick.plan, pick.hours, price)
    is_beaten = pick.index > 0 and plan.objective_h >= front.hours[pick.index - 1]
    return pick if plan is pick.plan or is_beaten else _Pick.of(pick.index, plan)


def _with_plan(outcome: Outcome, pick: _Pick) -> Outcome:
    """Put a plan in place of the front's own with as many new orders."""
    old = outcome.front
    hours, count = old.hours.copy(), old.new_orders[pick.index]
    hours[pick.index] = pick.hours
    front = replace(
        old, hours=frozen(hours), build=lambda n: pick.plan.orders if n == count else old.build(n)
    )
    return replace(outcome, front=front)


def _reason(new_orders: int, changed: int, rerouted: int, carrying_on_will_do: bool) -> str:
    if rerouted and not changed:
        return _("Suggested: the same fires. Call the crews whose way has changed.")
    if not changed:
        return _("Suggested: carry on. No change is worth the radio call.")
    sentences = [] if carrying_on_will_do else [_("Carrying on will not do.")]
    if new_orders:
        sentence = _("Suggested: {orders}. Further ones would save less than 15 minutes each.")
        sentences.append(sentence.format(orders=orders_text(new_orders)))
    else:
        sentences.append(_("Suggested: new later stops."))
    later = changed - new_orders
    if later > 0:
        sentence = n_(
            "{count} engine keeps its next fire, but its later stops change.",
            "{count} engines keep their next fire, but their later stops change.",
            later,
        )
        sentences.append(sentence.format(count=later))
    return " ".join(sentences)


def _at_the_knee(front: Front) -> tuple[int, str]:
    problem = front.problem
    engines, hours = front.new_orders.tolist(), front.hours.tolist()
    first, index = knee(front)
    hour = min(1.0, float(problem.priority.min()))  # an hour at the fire that counts least
    stretched = len(front) > 1 and hours[-2] - hours[-1] >= hour
    if stretched or balance(problem, Movement.DIRECT).missing:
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
