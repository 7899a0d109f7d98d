"""NSGA-II on integer genes: rounded SBX and polynomial mutation, duplicates eliminated."""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats, Ints
from ..search.teams import INFEASIBLE
from .population import PopulationMethod

__all__ = ["Nsga2"]

_MUTATION = 0.3
_SPREAD_INDEX = 3.0
_MATING_ROUNDS = 5


def _ranking(totals: Ints, scores: Floats) -> Ints:
    """Order individuals from best to worst: by non-dominated rank, then by crowding distance."""
    rank = np.zeros(len(scores))
    crowding = np.zeros(len(scores))
    left = np.lexsort((scores, totals))
    left = left[scores[left] < INFEASIBLE]
    level = 0
    while len(left):
        leads = np.append(True, scores[left][1:] < np.minimum.accumulate(scores[left])[:-1])
        front, left = left[leads], left[~leads]
        rank[front], crowding[front] = level, np.inf
        if len(front) > 2:
            gaps = (abs(v[2:] - v[:-2]) / np.ptp(v) for v in (totals[front], scores[front]))
            crowding[front[1:-1]] = sum(gaps)
        level += 1
    return np.lexsort((-crowding, np.where(scores < INFEASIBLE, rank, scores)))


class Nsga2(PopulationMethod):
    def evolve(self, genes: Ints, totals: Ints, scores: Floats) -> Iterator[tuple[Ints, Floats]]:
        while True:
            best = _ranking(totals, scores)[: self.size]
            genes, totals, scores = genes[best], totals[best], scores[best]
            children = self._new_children(genes)
            if len(children):
                new_totals, new_scores = self.evaluate(children)
                genes = np.concatenate([genes, children])
                totals, scores = np.append(totals, new_totals), np.append(scores, new_scores)
            yield totals[: self.size], scores[: self.size]

    def _new_children(self, parents: Ints) -> Ints:
        seen = {parent.tobytes() for parent in parents}
        children: list[Ints] = []
        for _round in range(_MATING_ROUNDS):
            for child in self._mate(parents):
                if (key := child.tobytes()) not in seen:
                    seen.add(key)
                    children.append(child)
            if len(children) >= self.size:
                break
        return np.array(children[: self.size])

    def _mate(self, parents: Ints) -> Ints:
        rng, power = self.rng, 1 / (_SPREAD_INDEX + 1)
        # Parents are sorted best first, so a binary tournament is the lesser of two indices.
        mother, father = parents[rng.integers(len(parents), size=(2, 2, self.size)).min(axis=0)]
        u = rng.random(mother.shape)
        beta = np.where(u < 0.5, 2 * u, 0.5 / (1 - u)) ** power * rng.choice((-1, 1), u.shape)
        blend = (mother + father + beta * (mother - father)) / 2
        child = np.where(rng.random(u.shape) < 0.5, blend, mother)

        mutates = rng.random((self.size, 1)) < _MUTATION
        mutates = mutates & (rng.random(u.shape) < 1 / self.problem.fires)
        u = rng.random(u.shape)
        shift = np.where(u < 0.5, (2 * u) ** power - 1, 1 - (2 - 2 * u) ** power)
        return self.clamp(child + mutates * shift * (self.upper - self.lower))
