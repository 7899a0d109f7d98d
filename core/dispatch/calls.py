"""What a plan costs in radio calls, which the search counts only for each engine's next fire."""

from collections.abc import Collection, Sequence

from ..checks.assessment import Assessment
from ..inputs.scenario import Convoy
from ..model.plan import Plan, may_be_offered, pruned

__all__ = ["calls_charged", "changed_routes", "without_needless_calls"]

_MOST_TRIED_SINGLY = 6
"""With more convoys whose later stops change, they are put back all together or not at all."""


def changed_routes(assessment: Assessment, plan: Plan) -> int:
    """Count the engines whose route differs from the orders in force, at any stop."""
    routes = {e: plan.problem.route_rows(c) for c in plan.convoys for e in c.engines}
    return sum(routes.get(engine, ()) != old for engine, old in enumerate(assessment.fleet.routes))


def calls_charged(assessment: Assessment, plan: Plan) -> int:
    """Count changed routes. A crew that loses a later fire anyway counts again if it is turned."""
    problem = plan.problem
    next_fires = {e: problem.route_rows(c)[:1] for c in plan.convoys for e in c.engines}
    planned = set(problem.fire_rows)
    turned_as_well = sum(
        old[0] in planned and not planned.issuperset(old) and next_fires.get(engine) != old[:1]
        for engine, old in enumerate(assessment.fleet.routes)
        if old
    )
    return changed_routes(assessment, plan) + turned_as_well


def without_needless_calls(assessment: Assessment, plan: Plan, hours: float, price: float) -> Plan:
    """Give crews their old later stops back, where the new ones save less than the call costs.

    ``hours`` is what the search found for the plan.
    """
    groups = [engines for c in plan.convoys if (engines := _with_new_later_stops(plan, c))]
    if not groups:
        return plan
    everyone = [engine for group in groups for engine in group]
    singly = groups if 1 < len(groups) <= _MOST_TRIED_SINGLY else []
    best, least = plan, hours + price * changed_routes(assessment, plan)
    for engines in (*singly, everyone):
        trial = _with_old_routes(best, set(engines))
        cost = trial.objective_h + price * changed_routes(assessment, trial)
        if cost < least and trial.new_orders == plan.new_orders and may_be_offered(trial):
            best, least = trial, cost
    return best


def _with_new_later_stops(plan: Plan, convoy: Convoy) -> list[int]:
    old = _orders_in_force(plan)
    return [e for e in convoy.engines if old[e] != convoy.route and old[e][:1] == convoy.route[:1]]


def _with_old_routes(plan: Plan, engines: Collection[int]) -> Plan:
    old = _orders_in_force(plan)
    convoys = [
        Convoy(old[engine] if engine in engines else convoy.route, (engine,))
        for convoy in plan.convoys
        for engine in convoy.engines
    ]
    return Plan(plan.problem, pruned(plan.problem, convoys))


def _orders_in_force(plan: Plan) -> Sequence[tuple[int, ...]]:
    assert plan.problem.orders is not None
    return plan.problem.orders
