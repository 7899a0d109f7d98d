"""Keeping a scenario's routes in step with its places, its orders and its chosen plan."""

from itertools import pairwise

from ..checks.assessment import assess
from ..district.district import District, Progress, quietly
from ..district.routed import compute_routes, legs_in_force, with_traces
from ..inputs.scenario import Scenario
from .decision import current_plan

__all__ = ["refresh_routes"]

_MOST_UNPLANNED = 50
"""With up to so many fires, the way to each from the station is kept in any case."""


def refresh_routes(
    scenario: Scenario, district: District, progress: Progress = quietly
) -> Scenario:
    scenario = compute_routes(scenario, district, progress)
    legs = legs_in_force(scenario) | _legs_planned(scenario)
    if len(scenario.fires) <= _MOST_UNPLANNED:
        legs |= {(0, row + 1) for row in range(len(scenario.fires))}
    return with_traces(scenario, district, legs)


def _legs_planned(scenario: Scenario) -> set[tuple[int, int]]:
    """Collect the pairs of places that the chosen plan drives between."""
    if not scenario.routing or not scenario.decision:
        return set()
    plan = current_plan(assess(scenario))
    if plan is None:
        return set()
    problem = plan.problem
    legs: set[tuple[int, int]] = set()
    for convoy in plan.convoys:
        start = problem.starts[problem.start_of[convoy.engines[0]]]
        legs.update(pairwise([start.place, *(problem.fire_rows[n] + 1 for n in convoy.route)]))
    return legs
