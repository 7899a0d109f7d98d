"""Keeping a scenario's routes in step with its places, its orders and its chosen plan."""

from itertools import pairwise

from ..checks.assessment import assess
from ..district.district import District, Progress, quietly
from ..district.routed import compute_routes, legs_in_force, with_traces
from ..inputs.numbering import MAIN_STATION, Place, fire_place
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
        legs |= {(MAIN_STATION, fire_place(row)) for row in scenario.fire_rows}
    return with_traces(scenario, district, legs)


def _legs_planned(scenario: Scenario) -> set[tuple[Place, Place]]:
    """Collect the pairs of places that the chosen plan drives between."""
    if not scenario.routing or not scenario.decision:
        return set()
    plan = current_plan(assess(scenario))
    if plan is None:
        return set()
    problem = plan.problem
    legs: set[tuple[Place, Place]] = set()
    for convoy in plan.convoys:
        start = problem.starts[problem.start_of[convoy.engines[0]]]
        legs.update(pairwise([start.place, *map(fire_place, problem.route_rows(convoy))]))
    return legs
