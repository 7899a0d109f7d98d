"""Scoring individuals when engines come from several starts.

An individual says only how many engines each fire gets. The fires then take the nearest in some
order: that of the archive's best at the same count, varied a little.
"""

import numpy as np

from ...base.arrays import Floats, Ints
from ...inputs.scenario import Convoy
from ...model.problem import Problem
from ..search.genes import FIRE, SIZE, WHOLE, Genes
from ..search.pools import Pools
from ..search.teams import INFEASIBLE
from ..search.variation import Variation

__all__ = ["FireSequences"]


class FireSequences:
    def __init__(self, problem: Problem, rng: np.random.Generator, slots: int) -> None:
        self._rng, self._pools, self._variation = rng, Pools(problem), Variation(problem, rng)
        self._archive = self._last = Genes.blank(problem, slots)

    def score(self, sizes: Ints, slots: Ints) -> Floats:
        """Give each individual's hours, and correct its sizes to the engines that are in time."""
        rng, rows = self._rng, np.arange(len(sizes))
        nearby = np.clip(
            slots + rng.integers(-1, 2, len(rows)) * (rows % 2), 0, len(self._archive) - 1
        )
        self._last = genes = self._archive[nearby]
        self._variation.vary(genes, rows[rng.random(len(rows)) < 0.6])
        fires = genes.steps[..., FIRE]
        genes.steps[..., SIZE], genes.steps[..., WHOLE] = sizes[rows[:, None], fires], 0
        hours = self._pools.decode(genes).hours
        sound = rows[hours < INFEASIBLE]
        sizes[sound[:, None], fires[sound]] = genes.steps[sound, :, SIZE]
        return hours

    def keep(self, individuals: Ints, slots: Ints) -> None:
        self._archive[slots] = self._last[individuals]

    def plans(self, slots: Ints) -> dict[int, tuple[Convoy, ...]]:
        plans = self._pools.convoys(self._archive[slots]) if len(slots) else []
        return dict(zip(slots.tolist(), plans, strict=True))
