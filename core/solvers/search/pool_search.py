"""An anytime search for plans whose engines reach a fire at different times.

Each number of engines has a chain that anneals. In a generation some chains try many variations
at once, a few of them on a plan borrowed from a neighbouring number. At first only some numbers
are searched, so that each gets far. The rest then start from those.
"""

import math
from collections.abc import Generator, Iterator
from typing import TypeAlias, TypeVar

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.front import Front
from ...model.plan import carrying_on
from ...model.problem import Problem
from ...model.shortage import fewest_possible
from ..protocol import Snapshot
from .archive import Archive
from .genes import Genes
from .pools import Decoded, Pools
from .teams import INFEASIBLE
from .variation import Variation

__all__ = ["PoolSearch", "usual_generations"]

_Result = TypeVar("_Result")
_Steps: TypeAlias = Generator[Snapshot, None, _Result]
_ANCHORS = 30
_ANCHORED = 0.85
"""The share of the generations in which only the anchors are searched."""
_HOT, _COLD = 0.25, 0.02
"""By what share of one fire's hours a plan may well get worse, at the start and at the end."""
_BORROWED = 0.2
_OVER = 1.5
"""What each new order beyond its chain's number multiplies a plan's hours by."""
_FURTHER_MOVE = 0.15


def _work(problem: Problem) -> int:
    """Of decoding one plan, in pools looked at."""
    return problem.fires * (len(problem.groups) + problem.fires // 2)


def _population(problem: Problem) -> int:
    return max(
        32,
        min(
            30 * problem.fires**2,
            900 if problem.kind.has_orders_or_pins else 1_500,
            1_500_000 // _work(problem),
        ),
    )


def usual_generations(problem: Problem) -> int:
    affordable = 600_000_000 // (_population(problem) * _work(problem))
    # From several starts each plan takes longer, and the direct front leaves less to find.
    wanted = min(20 * problem.fires, max(200, 9_000 // problem.fires))
    return max(2, min(wanted * 2 // min(3, 1 + len(problem.starts)), affordable))


def _spaced(low: int, high: int, count: int) -> Ints:
    """Every number if there is room. Otherwise most where an engine makes most difference."""
    if high - low < count:
        return np.arange(low, high + 1)
    return np.unique(np.geomspace(max(low, 0.49), high, count).round().astype(np.int64))


def _costs(tried: Decoded, counts: Ints) -> Floats:
    return np.asarray(tried.hours * _OVER ** np.clip(tried.engines - counts, 0, 300))


class PoolSearch:
    """The chains start from the plans of ``known``, and the front is never worse than that."""

    def __init__(self, problem: Problem, known: Front, seed: int, generations: int) -> None:
        self._problem, self._known, self._generations = problem, known, generations
        self._rng = np.random.default_rng(seed)
        self._pools, self._variation = Pools(problem), Variation(problem, self._rng)
        self._archive, self._size = Archive(problem, known), _population(problem)
        self._generation = 0

    def front(self) -> Front:
        return self._archive.front(self._pools)

    def steps(self) -> Iterator[Snapshot]:
        problem, generations = self._problem, self._generations
        ends = 0 if problem.orders else fewest_possible(problem), problem.engines
        if ends[0] > ends[1]:
            return
        counts = _spaced(*ends, min(_ANCHORS, self._size // 4))
        chains, hours = yield from self._first(counts)
        yield Snapshot(0, generations, self._archive.hours)
        switch = math.ceil(_ANCHORED * generations)
        for generation in range(generations):
            if generation == switch:
                anchors, counts = counts, _spaced(*ends, self._size)
                chains, hours = yield from self._fill(anchors, chains, counts)
            heat = _HOT * (_COLD / _HOT) ** min(1, generation / switch) / problem.fires
            tried = yield from self._advance(counts, chains, hours, heat)
            self._generation += 1
            shown = slice(None, None, max(1, len(tried.hours) // 100))
            crowd = (
                tried.engines[shown],
                np.where(tried.hours < INFEASIBLE, tried.hours, np.inf)[shown],
            )
            yield Snapshot(self._generation, generations, self._archive.hours, crowd)

    def _advance(self, counts: Ints, chains: Genes, hours: Floats, heat: float) -> _Steps[Decoded]:
        rng, variation = self._rng, self._variation
        tries = max(8, self._size // len(counts))
        turns = min(len(counts), self._size // tries)
        picked = (np.arange(turns) + self._generation * turns) % len(counts)
        home = np.repeat(picked, tries)
        away = (rng.random(len(home)) < _BORROWED) * rng.choice([-2, -1, -1, 1, 1, 2], len(home))
        parent = np.clip(home + away, 0, len(counts) - 1)
        children, borrowed = chains[parent], np.flatnonzero(parent != home)
        fitted = children[borrowed]
        variation.resize(fitted, counts[home[borrowed]])
        children[borrowed] = fitted
        variation.vary(children, np.flatnonzero(parent == home))
        # Among few fires every move is a leap, and several may be needed to land well.
        for _move in range(5 if self._problem.fires <= 5 else 1):
            variation.vary(children, np.flatnonzero(rng.random(len(home)) < _FURTHER_MOVE))
        tried = yield from self._try(children)

        def drawn(values: Floats) -> Floats:
            """The least of these is a draw by Boltzmann's weights."""
            return np.asarray(np.log(values + 1e-300) - heat * rng.gumbel(size=len(values)))

        costs = _costs(tried, counts[home])
        scores = drawn(costs) + 20 * heat * (costs == hours[home])
        winners = np.arange(turns) * tries + scores.reshape(-1, tries).argmin(axis=1)
        winners = winners[scores[winners] < drawn(hours[picked])]
        chains[home[winners]], hours[home[winners]] = children[winners], costs[winners]
        return tried

    def _try(self, genes: Genes) -> _Steps[Decoded]:
        tried = Genes(genes.steps.copy(), genes.supply)
        decoded = yield from self._pools.decoding(
            genes, Snapshot(self._generation, self._generations)
        )
        self._archive.offer(tried, genes, decoded)
        return decoded

    def _best_of(self, tries: Genes, counts: Ints) -> _Steps[tuple[Genes, Floats]]:
        """There are equally many tries for each count, one count after another."""
        each = len(tries) // len(counts)
        self._variation.resize(tries, np.repeat(counts, each))
        hours = _costs((yield from self._try(tries)), np.repeat(counts, each))
        rows = np.arange(len(counts)) * each + hours.reshape(-1, each).argmin(axis=1)
        return tries[rows], hours[rows]

    def _first(self, counts: Ints) -> _Steps[tuple[Genes, Floats]]:
        """From the nearest known plan, and from nothing with the strongest engines."""
        known, tries = self._known, Genes.blank(self._problem, 4 * len(counts))
        whole = tries.supply[0].copy()
        if self._problem.orders:  # also from the orders in force, even if they no longer do
            tries[np.arange(1, len(tries), 4)] = Genes.like(
                self._problem, [carrying_on(self._problem)]
            )
        if not self._problem.kind.has_orders_or_pins:
            tries.supply[::4] = np.clip(counts[:, None] - (whole.cumsum() - whole), 0, whole)
        for row, count in enumerate(counts.tolist() if known else []):
            plan = known[min(int(known.new_orders.searchsorted(count)), len(known) - 1)]
            tries[4 * row + np.arange(1, 4)] = Genes.like(self._problem, [plan])
            yield Snapshot(0, self._generations)
        return (yield from self._best_of(tries, counts))

    def _fill(self, anchors: Ints, chains: Genes, counts: Ints) -> _Steps[tuple[Genes, Floats]]:
        """Chains for every number, from the best plans of the anchors on either side."""
        for row, count in enumerate(anchors.tolist()):
            if best := self._archive.best(count):
                chains[np.array([row])] = best
        above = anchors.searchsorted(counts)
        sides = np.column_stack([np.maximum(above - 1, 0), above])
        copies = int(np.clip(self._size // len(counts), 1, 8))
        return (yield from self._best_of(chains[np.tile(sides, copies).ravel()], counts))
