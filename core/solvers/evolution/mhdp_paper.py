"""MHDP as published: Algorithms 1-4 and Eq. 17 of Tian, Ren and Zhou (2016)."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats, Ints
from .population import PopulationMethod

__all__ = ["CROSSOVER", "SCALING", "PaperMhdp"]

SCALING = 1.5
CROSSOVER = 0.6


class PaperMhdp(PopulationMethod):
    def evolve(self, genes: Ints, totals: Ints, scores: Floats) -> Iterator[tuple[Ints, Floats]]:
        rng, size = self.rng, self.size
        everyone, fires = np.arange(size), np.arange(self.problem.fires)
        personal = genes.copy()
        while True:
            guide = self.archive[rng.choice(self.leaders())]
            first, second = rng.integers(1, size, size), rng.integers(1, size - 1, size)
            second += second >= first
            difference = genes[(everyone + first) % size] - genes[(everyone + second) % size]
            r1, r2 = rng.random((2, size, 1))
            step = r1 * (guide - genes) + r2 * (personal - genes) + SCALING * difference
            genes = self.clamp(genes + np.rint(step))

            donors = (everyone[:, None] + rng.integers(1, size, genes.shape)) % size
            genes = np.where(rng.random(genes.shape) < CROSSOVER, genes[donors, fires], genes)

            previous = totals, scores
            totals, scores = self.evaluate(genes)
            wins = self.replaces((totals, scores), previous)
            personal[wins] = genes[wins]
            yield totals, scores
