"""The legs that a plan's convoys drive."""

from itertools import pairwise

from ..inputs.numbering import Place, fire_place
from ..inputs.routing import Spot
from ..model.plan import Plan

__all__ = ["legs_of"]


def legs_of(plan: Plan) -> list[tuple[Place | Spot, Place]]:
    problem = plan.problem
    legs: list[tuple[Place | Spot, Place]] = []
    for convoy in plan.convoys:
        start = problem.starts[problem.start_of[convoy.engines[0]]]
        stops = [fire_place(row) for row in problem.route_rows(convoy)]
        legs += [(start.spot or start.place, stops[0]), *pairwise(stops)]
        if start.on_the_road and not start.spot:
            legs.append((start.behind, stops[0]))
    return legs
