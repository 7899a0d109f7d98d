"""The encoding, evaluation and archive that all population methods share.

An individual is a row of genes: how many engines go to each fire.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...model.cost import holding_rate
from ...model.front import Front, improving
from ...model.problem import Problem
from ..cost_table import cost_table
from ..protocol import Settings, Snapshot
from ..search.teams import INFEASIBLE, Routes, Teams, convoys_from, deal, ideal_rates

__all__ = ["PopulationMethod", "default_generations"]


def default_generations(problem: Problem) -> int:
    """Give the paper's 100, or more for a long front, which is won about a point at a time."""
    if problem.kind.engines_differ:
        return int(np.clip(50_000 // problem.engines, 5, 100))
    spare = problem.engines - int(problem.lower.sum())
    return int(np.clip(2 * spare, 100, 3_000))


class PopulationMethod(ABC):
    """Evolves individuals, and keeps the best of each engine count. Slot 0 is the fewest."""

    team_moves = 0
    """With a mixed fleet, how often each individual's teams are improved before it is scored."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.size = settings.population
        self.generations = settings.generations or default_generations(problem)
        self.rng = np.random.default_rng(settings.seed)
        self.lower = problem.lower
        self.fewest = int(self.lower.sum())
        self.upper = np.minimum(problem.at_most, self.lower + problem.engines - self.fewest)
        self.slots = max(0, min(problem.engines, int(self.upper.sum())) - self.fewest + 1)
        self.archive = np.zeros((self.slots, problem.fires), dtype=np.int16)
        # One entry more than there are slots: individuals over the fleet's size go there, and lose.
        self._scores = np.append(np.full(self.slots, np.inf), -np.inf)
        self.archive_scores = self._scores[:-1]
        self._holding_rates = np.tile(holding_rate(problem.spread), (self.size, 1))
        self._costs = cost_table(problem) if problem.outlook else None
        self._owners: dict[int, Ints] = {}
        self._singles = [(fire,) for fire in range(problem.fires)]
        self._routes = Routes(problem, self._singles) if problem.has_mixed_rates else None
        self._sequences = None
        if problem.kind.starts_differ:
            from .sequences import FireSequences

            self._sequences = FireSequences(problem, self.rng, self.slots)

    @abstractmethod
    def evolve(self, genes: Ints, totals: Ints, scores: Floats) -> Iterator[tuple[Ints, Floats]]:
        """From the first population on, yield each generation's totals and scores, for ever."""

    def steps(self) -> Iterator[Snapshot]:
        if not self.slots:
            return
        genes = self._first_population()
        totals, scores = self.evaluate(genes)
        later = self.evolve(genes, totals.copy(), scores.copy())
        for generation in range(self.generations + 1):
            if generation:
                totals, scores = next(later)
            shown = totals.copy(), np.where(scores < INFEASIBLE, scores, np.inf)
            yield Snapshot(generation, self.generations, self._hours(), shown)

    def _hours(self) -> Floats:
        hours = np.full(self.problem.engines + 1, np.inf)
        window = hours[self.fewest : self.fewest + self.slots]
        np.copyto(window, self.archive_scores, where=self.archive_scores < INFEASIBLE)
        return hours

    def front(self) -> Front:
        if self._sequences:
            plans = self._sequences.plans(np.flatnonzero(self.archive_scores < INFEASIBLE))
            return Front.of(self.problem, self._hours(), lambda k: plans[k - self.fewest])
        if self.problem.has_mixed_rates:
            owners = dict(self._owners)
            return Front.of(
                self.problem,
                self._hours(),
                lambda k: convoys_from(self._singles, owners[k - self.fewest]),
            )
        genes = self.archive.copy()
        return Front.of(
            self.problem, self._hours(), lambda k: genes[k - self.fewest].astype(np.int64)
        )

    def _first_population(self) -> Ints:
        """Build random feasible individuals directly, where the paper's Algorithm 1 redraws."""
        genes = np.tile(self.lower, (self.size, 1))
        left = self.rng.integers(self.slots, size=self.size)
        while left.any():
            room = ((genes < self.upper) | (left == 0)[:, None]).astype(float)
            drawn = self.rng.multinomial(left, room / room.sum(axis=1, keepdims=True))
            drawn = np.minimum(drawn, self.upper - genes)
            genes += drawn
            left -= drawn.sum(axis=1)
        return genes

    def clamp(self, genes: Floats) -> Ints:
        """Round, then apply the paper's Algorithm 3."""
        whole = np.rint(genes).astype(np.int64)
        return np.minimum(np.maximum(whole, self.lower, out=whole), self.upper, out=whole)

    def surplus(self, genes: Ints) -> Floats:
        """Give the rate that each fire gets beyond what holds it, if all engines are alike."""
        rates = genes.astype(float)
        rates *= self.problem.best_rate
        rates -= self._holding_rates[: len(genes)]
        return rates

    def looked_up(self, genes: Ints) -> Floats:
        """Give each fire's hours with these engines under a forecast, or the nearest allowed."""
        assert self._costs is not None
        extra = np.clip(genes, self.lower, self.upper) - self.lower
        return np.asarray(self._costs[np.arange(self.problem.fires), extra])

    def evaluate(self, genes: Ints) -> tuple[Ints, Floats]:
        """Score a population and offer it to the archive. A varied fleet may change the genes."""
        scores: Floats
        problem, totals, teams = self.problem, genes.sum(axis=1), None
        if self._sequences:
            scores = self._sequences.score(genes, np.minimum(totals - self.fewest, self.slots - 1))
            totals = genes.sum(axis=1)
        elif problem.outlook:
            scores = self.looked_up(genes).sum(axis=1)
        elif self._routes is None:
            surplus = self.surplus(genes)
            scores = np.reciprocal(surplus, out=surplus) @ problem.work
        else:
            teams = self._dealt(self._routes, genes, totals)
            scores = teams.score
        self._keep_the_better(genes, totals, scores, teams)
        over = totals > problem.engines
        scores[over] = INFEASIBLE * 1e10 * totals[over]
        return totals, scores

    def _dealt(self, routes: Routes, genes: Ints, totals: Ints) -> Teams:
        """Deal a mixed fleet to each individual, whose genes then follow its teams' sizes."""
        problem = self.problem
        counts = np.minimum(totals, problem.engines)
        owners = deal(problem.rates, ideal_rates(problem, counts), genes, counts, fill=True)
        ids = np.broadcast_to(np.arange(problem.fires), genes.shape)
        teams = Teams(problem, routes, ids, owners)
        for _move in range(self.team_moves):
            teams.improve(self.rng)
        is_sound = (teams.score < INFEASIBLE) & (totals == counts)
        np.copyto(genes, teams.sizes, where=is_sound[:, None])
        return teams

    def _keep_the_better(
        self, genes: Ints, totals: Ints, scores: Floats, teams: Teams | None
    ) -> None:
        slots = np.minimum(totals - self.fewest, self.slots)
        better = (scores < self._scores[slots]).nonzero()[0]
        if not len(better):
            return
        # Worst first, so that the best of several for one slot is written last.
        better = better[scores[better].argsort(kind="stable")[::-1]]
        self.archive[slots[better]] = genes[better]
        self.archive_scores[slots[better]] = scores[better]
        if self._sequences:
            self._sequences.keep(better, slots[better])
        elif teams:
            self._owners |= {int(slots[i]): teams.owners[i].astype(np.int16) for i in better}

    def leaders(self) -> Ints:
        """List the slots of the archive's non-dominated members."""
        return np.flatnonzero(improving(self.archive_scores))

    def replaces(self, new: tuple[Ints, Floats], old: tuple[Ints, Floats]) -> Bools:
        """Apply Algorithm 2: a feasible newcomer wins if it dominates, else perhaps by lot."""
        no_worse = (new[0] <= old[0]) & (new[1] <= old[1])
        no_better = (new[0] >= old[0]) & (new[1] >= old[1])
        by_lot = ~no_better & (self.rng.random(self.size) < 0.5)
        return np.asarray((new[1] < INFEASIBLE) & (no_worse | by_lot | (old[1] >= INFEASIBLE)))
