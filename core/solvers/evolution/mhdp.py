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
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...model.problem import Problem
from ..protocol import Settings
from .mhdp_paper import CROSSOVER, SCALING
from .population import PopulationMethod

__all__ = ["Mhdp"]

_Bytes = NDArray[np.uint8]
_NEARBY = np.array([-1, *[0] * 8, 1])
"""How far along the archive a partner lies. Plans at other counts soon differ too much to help."""


class Mhdp(PopulationMethod):
    team_moves = 8

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        # Whole arrays, since numpy is slower where it must repeat a short row.
        self._least, self._most = (np.tile(row, (self.size, 1)) for row in (self.lower, self.upper))
        self._work = np.tile(problem.work + 1e-100, (self.size, 1))

    def _draws(self, climbs: Bools) -> Iterator[tuple[Ints, Ints, Floats, _Bytes, Bools, Bools]]:
        """Yield each generation's random numbers, drawn many generations at a time for speed."""
        rng, genes = self.rng, self.size * self.problem.fires
        shape = max(1, min(25, 100_000 // genes)), self.size
        while True:
            ahead = ((self.slots + 1) ** rng.random(shape) ** 4 - 1).astype(np.int64)
            places = (ahead - (rng.random(shape) < 0.2)) * np.where(climbs, 1, -1)
            offsets = np.zeros((shape[0], 5, self.size), np.int64)  # itself, and four partners
            offsets[:, 1:] = _NEARBY.take(rng.integers(len(_NEARBY), size=(shape[0], 4, self.size)))
            pulls = rng.random((*shape, 1))
            chances = np.frombuffer(rng.bytes(shape[0] * genes), np.uint8).reshape(*shape, -1)
            move = rng.random(shape)
            onward, back = move < 0.9, move > 0.5
            adds, drops = np.where(climbs, onward, back), np.where(climbs, back, onward)
            yield from zip(places, offsets, pulls, chances, adds, drops, strict=True)

    def evolve(self, genes: Ints, totals: Ints, scores: Floats) -> Iterator[tuple[Ints, Floats]]:
        team = np.arange(self.size) % 2
        low, high = 0, self.slots - 1
        for place, offset, pull, chances, adds, drops in self._draws(team == 0):
            before = self.archive_scores.copy()
            filled = (before < np.inf).nonzero()[0]
            focus = np.minimum(filled.searchsorted((low, high)), len(filled) - 1)
            home = (place + focus[team]) % len(filled)
            genes = self._bred(filled.take(home + offset, mode="clip"), pull, chances)
            self._move(genes, adds, drops)
            yield self.evaluate(genes)
            improved = (self.archive_scores < before).nonzero()[0].tolist()
            low = min([(low + 1) % self.slots, *improved[:1]])
            high = max([(high - 1) % self.slots, *improved[-1:]])

    def _bred(self, slots: Ints, pull: Floats, chances: _Bytes) -> Ints:
        """Mutate and cross over. Neighbours differ in few genes, and only those can change."""
        plans = self.archive.take(slots, axis=0).reshape(len(slots), -1)
        cells = (plans[1:] != plans[0]).any(axis=0).nonzero()[0]
        own, guide, first, second, donor = plans.take(cells, axis=1).astype(float)
        mutant = own + pull.take(cells // self.problem.fires) * (guide - own)
        mutant = np.rint(mutant + SCALING * (first - second))
        mutant = np.minimum(np.maximum(mutant, self._least.take(cells)), self._most.take(cells))
        genes: Ints = plans[0].astype(np.int64)
        genes[cells] = np.where(chances.take(cells) < 256 * CROSSOVER, donor, mutant)
        return genes.reshape(self.size, -1)

    def _move(self, genes: Ints, adds: Bools, drops: Bools) -> None:
        """Add the engine that saves most, drop the one that saves least, or both."""
        problem = self.problem
        room, spare = genes < self._most, genes > self._least
        plenty: Floats
        thrift: Floats
        if problem.kind.engines_differ:
            # Savings depend on who gets which engine; the evaluation sees to that.
            lots = self.rng.random(genes.shape)
            plenty, thrift = -lots, lots * spare
        elif problem.outlook:
            hours = self.looked_up(genes)
            plenty = self.looked_up(genes + 1) - hours
            thrift = np.where(spare, hours - self.looked_up(genes - 1), -np.inf)
        else:
            rate = problem.best_rate
            surplus = self.surplus(genes)
            slack = surplus / self._work
            # One engine more saves rate / plenty hours; one fewer costs rate / thrift.
            plenty, thrift = surplus + rate, np.subtract(surplus, rate, out=surplus)
            plenty *= slack
            thrift *= slack
            thrift *= spare
        if not room.all():
            plenty[~room] = np.inf
        rows, flat = np.arange(0, genes.size, problem.fires), genes.reshape(-1)
        gainer, loser = rows + plenty.argmin(axis=1), rows + thrift.argmax(axis=1)
        flat[gainer] += adds & room.take(gainer)
        flat[loser] -= drops & spare.take(loser)
