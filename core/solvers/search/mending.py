"""Plain plans from the orders in force, for when a search among closed roads finds none."""

import math

import numpy as np

from ...district.geo import NO_WAY_H
from ...inputs.scenario import Convoy
from ...model.front import Front
from ...model.plan import Plan, may_be_offered, pruned
from ...model.problem import Problem

__all__ = ["mended_orders"]

_MOST_SIZES = 24
_Routes = list[tuple[int, ...]]


def mended_orders(problem: Problem) -> Front:
    """Drop the stops that cannot be reached, and send teams to the fires that are left burning."""
    routes = [_within_reach(problem, *told) for told in enumerate(problem.orders or ())]
    plans = [_plan(problem, routes)] if any(routes) else []
    ends = plans[0].out_h if plans else [math.inf] * problem.fires
    burning = [fire for fire, end in enumerate(ends) if math.isinf(end)]
    sizes = np.unique(np.linspace(1, problem.engines, _MOST_SIZES).round().astype(int))
    for size in sizes.tolist() if burning and routes else ():
        reinforced = list(routes)
        for fire in burning:
            _send(problem, reinforced, fire, size)
        plans += [_plan(problem, reinforced)] if any(reinforced) else []
    hours, best = np.full(problem.engines + 1, np.inf), {}
    for plan in filter(may_be_offered, plans):
        if plan.objective_h < hours[plan.new_orders]:
            hours[plan.new_orders], best[plan.new_orders] = plan.objective_h, plan.convoys
    return Front.of(problem, hours, best.__getitem__)


def _drive_h(problem: Problem, engine: int, route: tuple[int, ...], fire: int) -> float:
    """Give the drive to a fire from the end of a route. Infinite if it cannot be made."""
    if not route:
        hours = problem.reach.item(problem.start_of[engine], fire)
    elif problem.legs is None or not problem.kind.moves_on or fire in route:
        hours = math.inf
    else:
        hours = problem.legs.item(route[-1], fire)
    return hours if hours < NO_WAY_H else math.inf


def _within_reach(problem: Problem, engine: int, told: tuple[int, ...]) -> tuple[int, ...]:
    route: tuple[int, ...] = ()
    for fire in told:
        if _drive_h(problem, engine, route, fire) < math.inf:
            route += (fire,)
    return route


def _send(problem: Problem, routes: _Routes, fire: int, size: int) -> None:
    """Add a fire to so many routes: those of idle engines first, and then the nearest."""
    drives = ((len(r), _drive_h(problem, e, r, fire), e) for e, r in enumerate(routes))
    for _stops, _hours, engine in sorted(d for d in drives if d[1] < math.inf)[:size]:
        routes[engine] += (fire,)


def _plan(problem: Problem, routes: _Routes) -> Plan:
    convoys = (Convoy(route, (engine,)) for engine, route in enumerate(routes))
    return Plan(problem, pruned(problem, convoys))
