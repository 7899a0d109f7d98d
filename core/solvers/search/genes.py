"""Plans as genes, for ``Pools`` to decode: an order of the fires, and where each gets engines."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Ints
from ...model.plan import Plan
from ...model.problem import Problem
from ...model.timing import fire_order, timing

__all__ = ["ANYWHERE", "FIRE", "FIRST", "LAST", "LEAN", "SIZE", "WHOLE", "Genes", "group_places"]

FIRE, SIZE, WHOLE, FIRST, LAST, LEAN = range(6)
"""A step's genes.

A fire draws on the places FIRST and LAST, or on the nearest if those lack the engines. It takes
SIZE of them. With WHOLE it empties the places that it draws on, which carries a change in one
team on to the fires that follow. LEAN is -1 to prefer strong engines and 1 to prefer weak ones.
"""
ANYWHERE = -1


def group_places(problem: Problem) -> Ints:
    """Where each group of engines starts. Places are the fires and then the starts."""
    return problem.fires + problem.start_of[[group[0] for group in problem.groups]]


@dataclass(frozen=True)
class Genes:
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
        """The neediest fire first, each with its fewest engines, from the whole fleet."""
        order = np.argsort(-problem.lower, kind="stable")
        steps = np.zeros((plans, problem.fires, 6), dtype=np.int16)
        steps[..., FIRE], steps[..., SIZE] = (
            order,
            np.minimum(problem.lower[order], problem.engines),
        )
        steps[..., FIRST : LAST + 1], steps[..., LEAN] = ANYWHERE, -1
        return cls(steps, np.tile([len(group) for group in problem.groups], (plans, 1)))

    @classmethod
    def like(cls, problem: Problem, plans: Sequence[Plan]) -> "Genes":
        """These decode to the given plans or, where genes cannot say that, to similar ones."""
        genes = cls.blank(problem, len(plans))
        group_of = {engine: n for n, group in enumerate(problem.groups) for engine in group}
        for steps, supply, plan in zip(genes.steps, genes.supply, plans, strict=True):
            sources: list[set[int]] = [set() for _fire in range(problem.fires)]
            latest = [0.0] * problem.fires
            for convoy, times in zip(
                plan.convoys, timing(problem, plan.convoys, problem.spread).stops, strict=True
            ):
                start = problem.fires + int(problem.start_of[convoy.engines[0]])
                for place, fire, time in zip(
                    (start, *convoy.route), convoy.route, times, strict=False
                ):
                    sources[fire].add(place)
                    latest[fire] = max(latest[fire], time)
            order = sorted(fire_order(problem.fires, plan.convoys), key=latest.__getitem__)
            for step, fire in zip(steps, order, strict=True):
                step[FIRE], step[SIZE] = fire, plan.times.size[fire]
                step[WHOLE] = (
                    not problem.kind.regroups
                    and max(sources[fire], default=problem.fires) < problem.fires
                )
                if 0 < len(sources[fire]) <= 2:
                    step[FIRST], step[LAST] = min(sources[fire]), max(sources[fire])
            sent = [group_of[engine] for convoy in plan.convoys for engine in convoy.engines]
            if (
                not problem.kind.has_orders_or_pins
            ):  # else it is new orders that are limited, and not engines
                supply[:] = np.bincount(sent, minlength=len(problem.groups))
        return genes
