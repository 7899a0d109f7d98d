"""Multi-objective particle swarm optimisation, with leaders drawn from the archive.

The paper gives no coefficients; these are the usual constriction values.
"""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats, Ints
from .population import PopulationMethod

__all__ = ["Mopso"]

_INERTIA = 0.729
_PULL = 1.494


class Mopso(PopulationMethod):
    def evolve(self, genes: Ints, totals: Ints, scores: Floats) -> Iterator[tuple[Ints, Floats]]:
        rng = self.rng
        position, velocity = genes * 1.0, np.zeros(genes.shape)
        personal, personal_totals, personal_scores = genes, totals, scores
        while True:
            leaders = self.archive[rng.choice(self.leaders(), self.size)]
            r1, r2 = rng.random((2, *genes.shape))
            pull = r1 * (personal - position) + r2 * (leaders - position)
            velocity = _INERTIA * velocity + _PULL * pull
            # Turbulence, so that a swarm that has gathered can still reach new plans.
            jolted = rng.random(genes.shape) < 0.5 / self.problem.fires
            moved = position + velocity + jolted * rng.normal(size=genes.shape)
            position = np.clip(moved, self.lower, self.upper)
            velocity[position != moved] = 0

            genes = self.clamp(position)
            totals, scores = self.evaluate(genes)
            wins = self.replaces((totals, scores), (personal_totals, personal_scores))
            personal[wins] = genes[wins]
            personal_totals[wins], personal_scores[wins] = totals[wins], scores[wins]
            yield totals, scores
