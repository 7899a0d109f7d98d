"""Tuned MHDP: the paper's operators among neighbours in the archive, and one local move a child.

Each individual restarts from the archive's best at its engine count, which is thus its P_best.
G_best, the difference vector and the crossover donor come from nearby counts. The local move
reads marginal savings off the objective, which a black-box method cannot do.

The best plan at one count is a move away from the best at the next, so the front is won from its
low end. Individuals crowd around a focus that climbs the archive, and that falls back to the
lowest count at which they still find something.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Floats, Ints
from .mhdp_paper import CROSSOVER, SCALING
from .population import PopulationMethod

__all__ = ["Mhdp"]

_NEARBY = np.array([-1, 0, 0, 0, 0, 0, 0, 1])
"""How far along the archive a partner lies. Plans at other counts soon differ too much to help."""


class Mhdp(PopulationMethod):
    team_moves = 8

    def _draws(self) -> Iterator[tuple[Ints, Ints, Floats, Bools, Bools, Bools]]:
        """A generation's random numbers, drawn many generations at a time for speed."""
        rng, shape = self.rng, (self.size, self.problem.fires)
        block = max(1, min(25, 100_000 // (shape[0] * shape[1])))
        while True:
            ahead = (self.slots + 1) ** (rng.random((block, self.size)) ** 2.5) - 1
            places = ahead.astype(np.int64) - (rng.random(ahead.shape) < 0.25)
            offsets = _NEARBY[rng.integers(len(_NEARBY), size=(block, 4, self.size))]
            pulls = rng.random((block, self.size, 1))
            crossed = rng.random((block, *shape), dtype=np.float32) < CROSSOVER
            moves = rng.integers(3, size=(block, self.size))
            yield from zip(places, offsets, pulls, crossed, moves != 0, moves != 1, strict=True)

    def evolve(self, genes: Ints, totals: Ints, scores: Floats) -> Iterator[tuple[Ints, Floats]]:
        focus = 0
        for place, offset, pull, crossed, adds, drops in self._draws():
            before = self.archive_scores.copy()
            filled = (before < np.inf).nonzero()[0]
            home = (place + filled.searchsorted(focus)) % len(filled)
            genes = self.archive.take(filled[home], axis=0)
            partners = filled.take(home + offset, mode="clip")
            guide, first, second, donor = self.archive.take(partners, axis=0)
            genes = self.clamp(genes + pull * (guide - genes) + SCALING * (first - second))
            genes += crossed * (donor - genes)
            self._move(genes, adds, drops)
            yield self.evaluate(genes)
            improved = (self.archive_scores < before).nonzero()[0]
            focus = min([(focus + 1) % self.slots, *improved[:1].tolist()])

    def _move(self, genes: Ints, adds: Bools, drops: Bools) -> None:
        """Add the engine that saves most, drop the one that saves least, or both."""
        problem, rows = self.problem, np.arange(len(genes))
        if problem.mixed:
            # Savings depend on who gets which engine; the team moves see to that.
            saving = thrift = self.rng.random(genes.shape)
        else:
            rate = problem.best_rate
            surplus = genes * rate - 2 * problem.spread
            slack = surplus / (problem.work + 1e-100)
            # One engine more saves rate * saving hours; one fewer costs rate / thrift.
            saving, thrift = 1 / (slack * (surplus + rate)), slack * (surplus - rate)
        room, spare = genes < self.upper, genes > self.lower
        gainer = (saving * room).argmax(axis=1)
        loser = (thrift * spare).argmax(axis=1)
        genes[rows, gainer] += adds & room[rows, gainer]
        genes[rows, loser] -= drops & spare[rows, loser]
