"""Solving under a forecast with solvers that know only steady spreads.

They get a stand-in, in which each fire spreads at its mean while it is likely to be fought. Their
plans are then timed truly, and only those that still do are kept.
"""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from ..base.arrays import Floats
from ..model.cost import rate_to_beat
from ..model.front import Front
from ..model.plan import Plan, may_be_offered, pruned
from ..model.problem import Problem
from .protocol import Snapshot

__all__ = ["retimed", "stand_in"]

_ROOM = 1.3
"""A likely team has so many times the least rate."""
_WORKING_DAY_H = 12.0


def stand_in(problem: Problem) -> Problem:
    outlook, fires, arrival = problem.outlook, np.arange(problem.fires), problem.arrival
    assert outlook
    run, need = problem.spread * problem.burning + outlook.run_by(fires, arrival), problem.need
    if problem.kind.moves_on:
        end = arrival + _WORKING_DAY_H
        need = need if problem.may_be_outrun else _for_any_hour(problem)
    else:
        edge = problem.shape * run
        end = outlook.follow(
            fires, problem.shape, edge, _ROOM * need, arrival, arrival + np.inf
        ).out
    mean = np.minimum(
        outlook.mean(fires, arrival, end), need / rate_to_beat(1.0) / (1 + problem.margins)
    )
    burning = np.maximum(run / mean - arrival, 0)  # so that the edge at arrival is about right
    return replace(
        problem,
        outlook=None,
        may_be_outrun=False,
        spread=mean,
        burning=burning,
        least_rates=need,
        confidence=0.0 if problem.may_be_outrun else problem.confidence,
    )


def _for_any_hour(problem: Problem) -> Floats:
    """Give the rates that hold each fire whenever it is fought, or what the fleet has of that."""
    assert problem.outlook
    always = rate_to_beat(problem.outlook.peak(), problem.margins)
    on_hand = np.minimum(problem.rates.sum(), problem.at_most * problem.best_rate)
    return np.asarray(np.maximum(problem.need, np.minimum(always, 0.999 * on_hand)))


def retimed(
    front: Front, problem: Problem, known: Front | None = None
) -> Generator[Snapshot, None, Front]:
    """Time a front's plans by this problem's rule, and add those that do to the known."""
    known = known or Front.empty(problem)
    hours, plans = np.full(problem.engines + 1, np.inf), {}
    for done, rough in enumerate(front):
        plan = Plan(problem, rough.convoys)
        if plan.times.size.sum() < sum(len(c.engines) * len(c.route) for c in plan.convoys):
            plan = Plan(problem, pruned(problem, plan.convoys))
        if plan.convoys and may_be_offered(plan) and plan.objective_h < hours[plan.new_orders]:
            hours[plan.new_orders], plans[plan.new_orders] = plan.objective_h, plan.convoys
        yield Snapshot(done + 1, len(front))
    return Front.of(problem, hours, plans.__getitem__).joined(known)
