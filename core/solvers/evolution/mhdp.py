"""Tuned MHDP: the paper's operators among neighbours in the archive, and one local move a child.

Each individual restarts from the archive's best at its engine count, which is thus its P_best.
G_best, the difference vector and the crossover donor come from nearby counts. The local move
reads marginal savings off the objective, which a black-box method cannot do.

The best plan at one count is a move away from the best at the next, so a front is won a point
at a time. Half of the individuals crowd around a focus that climbs the archive and half around
one that descends it. A focus waits while its individuals still improve what lies behind it.
"""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from .mhdp_paper import CROSSOVER, SCALING
from .population import PopulationMethod

__all__ = ["Mhdp"]

_NEARBY = np.array([-1, *[0] * 8, 1])
"""How far along the archive a partner lies. Plans at other counts soon differ too much to help."""


class Mhdp(PopulationMethod):
    team_moves = 8

    def _draws(self, climbs: Bools) -> Iterator[tuple[Ints, Ints, Floats, Bools, Bools, Bools]]:
        """A generation's random numbers, drawn many generations at a time for speed."""
        rng, genes = self.rng, self.size * self.problem.fires
        shape = max(1, min(25, 100_000 // genes)), self.size
        while True:
            ahead = ((self.slots + 1) ** rng.random(shape) ** 4 - 1).astype(np.int64)
            places = (ahead - (rng.random(shape) < 0.2)) * np.where(climbs, 1, -1)
            offsets = _NEARBY[rng.integers(len(_NEARBY), size=(shape[0], 4, self.size))]
            pulls = rng.random((*shape, 1))
            chances = np.frombuffer(rng.bytes(shape[0] * genes), np.uint8).reshape(*shape, -1)
            move = rng.random(shape)
            onward, back = move < 0.9, move > 0.5
            adds, drops = np.where(climbs, onward, back), np.where(climbs, back, onward)
            yield from zip(
                places, offsets, pulls, chances < 256 * CROSSOVER, adds, drops, strict=True
            )

    def evolve(self, genes: Ints, totals: Ints, scores: Floats) -> Iterator[tuple[Ints, Floats]]:
        team = np.arange(self.size) % 2
        low, high = 0, self.slots - 1
        for place, offset, pull, crossed, adds, drops in self._draws(team == 0):
            before = self.archive_scores.copy()
            filled = (before < np.inf).nonzero()[0]
            focus = np.minimum(filled.searchsorted((low, high)), len(filled) - 1)
            home = (place + focus[team]) % len(filled)
            genes = self.archive.take(filled[home], axis=0)
            partners = filled.take(home + offset, mode="clip")
            guide, first, second, donor = self.archive.take(partners, axis=0)
            genes = self.clamp(genes + pull * (guide - genes) + SCALING * (first - second))
            genes += crossed * (donor - genes)
            self._move(genes, adds, drops)
            yield self.evaluate(genes)
            improved = (self.archive_scores < before).nonzero()[0].tolist()
            low = min([(low + 1) % self.slots, *improved[:1]])
            high = max([(high - 1) % self.slots, *improved[-1:]])

    def _move(self, genes: Ints, adds: Bools, drops: Bools) -> None:
        """Add the engine that saves most, drop the one that saves least, or both."""
        problem = self.problem
        if problem.varied:
            # Savings depend on who gets which engine; the evaluation sees to that.
            saving = thrift = self.rng.random(genes.shape)
        else:
            rate = problem.best_rate
            surplus = genes * rate - self.twice_spread
            slack = surplus / (problem.work + 1e-100)
            # One engine more saves rate * saving hours; one fewer costs rate / thrift.
            saving, thrift = 1 / (slack * (surplus + rate)), slack * (surplus - rate)
        room, spare = genes < self.upper, genes > self.lower
        rows, flat = np.arange(0, genes.size, problem.fires), genes.reshape(-1)
        gainer = rows + (saving * room).argmax(axis=1)
        loser = rows + (thrift * spare).argmax(axis=1)
        flat[gainer] += adds & room.take(gainer)
        flat[loser] -= drops & spare.take(loser)
