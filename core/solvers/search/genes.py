"""Plans as genes, for ``Pools`` to decode: an order of the fires, and where each gets engines."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Floats, Ints
from ...model.plan import Plan
from ...model.problem import Problem
from ...model.timing import fire_order, timing

__all__ = [
    "ANYWHERE",
    "FIRE",
    "FIRST",
    "LAST",
    "LEAN",
    "SIZE",
    "WHOLE",
    "Genes",
    "group_places",
    "group_rates",
]

_GENES_A_STEP = 6
FIRE, SIZE, WHOLE, FIRST, LAST, LEAN = range(_GENES_A_STEP)
"""A step's genes.

A fire draws on the places FIRST and LAST, or on the nearest if those lack the engines. It takes
SIZE of them. With WHOLE it empties the places that it draws on, which carries a change in one
team on to the fires that follow. LEAN is -1 to prefer strong engines and 1 to prefer weak ones.
"""
ANYWHERE = -1


def group_places(problem: Problem) -> Ints:
    """Give where each group of engines starts. Places are the fires and then the starts."""
    return problem.fires + problem.start_of[[group[0] for group in problem.groups]]


def group_rates(problem: Problem) -> Floats:
    """Give the rate of one engine of each group."""
    return problem.rates[[group[0] for group in problem.groups]]


@dataclass(frozen=True)
class Genes:
    """Many plans, each with one step for every fire."""

    steps: NDArray[np.int16]
    """[plan, step, gene]"""
    supply: Ints
    """[plan, group]: the engines that may be sent."""

    def __len__(self) -> int:
        return len(self.supply)

    def __getitem__(self, rows: Ints) -> "Genes":
        return Genes(self.steps[rows], self.supply[rows])

    def __setitem__(self, rows: Ints, other: "Genes") -> None:
        self.steps[rows], self.supply[rows] = other.steps, other.supply

    @classmethod
    def joined(cls, parts: Sequence["Genes"]) -> "Genes":
        return cls(np.vstack([p.steps for p in parts]), np.vstack([p.supply for p in parts]))

    @classmethod
    def blank(cls, problem: Problem, plans: int) -> "Genes":
        """Make plans that take the neediest fire first, each with its fewest engines."""
        order = np.argsort(-problem.lower, kind="stable")
        steps = np.zeros((plans, problem.fires, _GENES_A_STEP), dtype=np.int16)
        steps[..., FIRE] = order
        steps[..., SIZE] = np.minimum(problem.lower[order], problem.engines)
        steps[..., FIRST] = steps[..., LAST] = ANYWHERE
        steps[..., LEAN] = -1
        return cls(steps, np.tile([len(group) for group in problem.groups], (plans, 1)))

    @classmethod
    def like(cls, problem: Problem, plans: Sequence[Plan]) -> "Genes":
        """Encode these plans or, where genes cannot express them, similar ones."""
        genes = cls.blank(problem, len(plans))
        group_of = {engine: n for n, group in enumerate(problem.groups) for engine in group}
        for steps, supply, plan in zip(genes.steps, genes.supply, plans, strict=True):
            _write_steps(problem, plan, steps)
            if not problem.kind.has_orders_or_pins:  # with those, new orders are limited instead
                sent = [group_of[engine] for convoy in plan.convoys for engine in convoy.engines]
                supply[:] = np.bincount(sent, minlength=len(problem.groups))
        return genes


def _write_steps(problem: Problem, plan: Plan, steps: NDArray[np.int16]) -> None:
    """Fill in one plan's steps, in the order in which its teams are complete."""
    sources, last_arrival = _arrivals(problem, plan)
    order = sorted(fire_order(problem.fires, plan.convoys), key=last_arrival.__getitem__)
    for step, fire in zip(steps, order, strict=True):
        places = sorted(sources[fire])
        only_follows_fires = bool(places) and places[-1] < problem.fires
        step[FIRE], step[SIZE] = fire, plan.times.size[fire]
        step[WHOLE] = only_follows_fires and not problem.kind.regroups
        if 0 < len(places) <= 2:
            step[FIRST], step[LAST] = places[0], places[-1]


def _arrivals(problem: Problem, plan: Plan) -> tuple[list[set[int]], list[float]]:
    """List, for each fire, the places that its engines come from and when the last arrive."""
    sources: list[set[int]] = [set() for _fire in range(problem.fires)]
    last_arrival = [0.0] * problem.fires
    stops = timing(problem, plan.convoys, problem.spread).stops
    for convoy, times in zip(plan.convoys, stops, strict=True):
        place = problem.fires + int(problem.start_of[convoy.engines[0]])
        for fire, time in zip(convoy.route, times, strict=True):
            sources[fire].add(place)
            last_arrival[fire] = max(last_arrival[fire], time)
            place = fire
    return sources, last_arrival
