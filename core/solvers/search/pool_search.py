"""An anytime search for plans whose engines reach a fire at different times.

Each number of engines has a chain that anneals. In a generation some chains try many variations
at once, a few of them on a plan borrowed from a neighbouring number. At first only some numbers,
the anchors, are searched, so that each gets far. The rest then start from those.
"""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple, TypeAlias, TypeVar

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
_FURTHER_MOVE = 0.15
"""The chances that a try starts from a neighbour's plan, and that it gets one more move."""
_OVER = 1.5
"""What each new order beyond its chain's number multiplies a plan's hours by."""
_UNCHANGED = 20
"""The handicap, in units of heat, that keeps a try which changes nothing from winning."""
_FIRST_TRIES = 4
_PLANS_SHOWN = 100


class _Chains(NamedTuple):
    """The current plan, and its cost, for each number of engines that is searched."""

    counts: Ints
    genes: Genes
    costs: Floats


def _work(problem: Problem) -> int:
    """Estimate how many pools are looked at to decode one plan."""
    return problem.fires * (len(problem.groups) + problem.fires // 2)


def _population(problem: Problem) -> int:
    """Give how many plans are tried in a generation."""
    most = 900 if problem.kind.has_orders_or_pins else 1_500
    affordable = 1_500_000 // _work(problem)
    return max(32, min(30 * problem.fires**2, most, affordable))


def usual_generations(problem: Problem) -> int:
    """Give the default budget, which grows with the fires until decoding gets too dear."""
    affordable = 600_000_000 // (_population(problem) * _work(problem))
    wanted = min(20 * problem.fires, max(200, 9_000 // problem.fires))
    if len(problem.starts) > 1:  # each plan takes longer, and the direct front leaves less to find
        wanted = wanted * 2 // 3
    return max(2, min(wanted, affordable))


def _spaced(low: int, high: int, count: int) -> Ints:
    """Choose up to ``count`` numbers of engines, closest where one more makes most difference."""
    if high - low < count:
        return np.arange(low, high + 1)
    return np.unique(np.geomspace(max(low, 0.49), high, count).round().astype(np.int64))


def _costs(tried: Decoded, counts: Ints) -> Floats:
    """Give the plans' hours, with a penalty for new orders beyond these numbers."""
    return np.asarray(tried.hours * _OVER ** np.clip(tried.engines - counts, 0, 300))


def _sample_to_show(tried: Decoded) -> tuple[Ints, Floats]:
    shown = slice(None, None, max(1, len(tried.hours) // _PLANS_SHOWN))
    hours = tried.hours[shown]
    return tried.engines[shown], np.where(hours < INFEASIBLE, hours, np.inf)


class PoolSearch:
    """Anneals from the plans of ``known``, to a front that is never worse than that."""

    def __init__(self, problem: Problem, known: Front, seed: int, generations: int) -> None:
        self._problem, self._known, self._generations = problem, known, generations
        self._rng = np.random.default_rng(seed)
        self._pools, self._variation = Pools(problem), Variation(problem, self._rng)
        self._archive, self._size = Archive(problem, known), _population(problem)

    def front(self) -> Front:
        return self._archive.front(self._pools)

    def steps(self) -> Iterator[Snapshot]:
        problem, generations = self._problem, self._generations
        fewest, most = 0 if problem.orders else fewest_possible(problem), problem.engines
        if fewest > most:
            return
        anchors = _spaced(fewest, most, min(_ANCHORS, self._size // 4))
        chains = yield from self._first_chains(anchors)
        yield Snapshot(0, generations, self._archive.hours)
        anchored = math.ceil(_ANCHORED * generations)
        for generation in range(generations):
            if generation == anchored:
                counts = _spaced(fewest, most, self._size)
                chains = yield from self._chains_between(chains, counts, generation)
            heat = _HOT * (_COLD / _HOT) ** min(1, generation / anchored) / problem.fires
            tried = yield from self._advance(chains, heat, generation)
            yield Snapshot(generation + 1, generations, self._archive.hours, _sample_to_show(tried))

    def _first_chains(self, counts: Ints) -> _Steps[_Chains]:
        """Start each chain from the nearest known plan, or from nothing if that is better."""
        problem, known = self._problem, self._known
        tries = Genes.blank(problem, _FIRST_TRIES * len(counts))
        if problem.orders:  # also from the orders in force, even if they no longer do
            in_force = Genes.like(problem, [carrying_on(problem)])
            tries[np.arange(1, len(tries), _FIRST_TRIES)] = in_force
        if not problem.kind.has_orders_or_pins:  # the blank try gets the strongest engines
            fleet = tries.supply[0].copy()
            stronger = fleet.cumsum() - fleet
            tries.supply[::_FIRST_TRIES] = np.clip(counts[:, None] - stronger, 0, fleet)
        for row, count in enumerate(counts.tolist() if known else []):
            plan = known[min(int(known.new_orders.searchsorted(count)), len(known) - 1)]
            tries[_FIRST_TRIES * row + np.arange(1, _FIRST_TRIES)] = Genes.like(problem, [plan])
            yield Snapshot(0, self._generations)
        return (yield from self._best_of(tries, counts, 0))

    def _chains_between(self, anchors: _Chains, counts: Ints, generation: int) -> _Steps[_Chains]:
        """Start a chain for each count from the best plans of the anchors on either side."""
        for row, count in enumerate(anchors.counts.tolist()):
            if best := self._archive.best(count):
                anchors.genes[np.array([row])] = best
        above = anchors.counts.searchsorted(counts)
        sides = np.column_stack([np.maximum(above - 1, 0), above])
        copies = int(np.clip(self._size // len(counts), 1, 8))
        tries = anchors.genes[np.tile(sides, copies).ravel()]
        return (yield from self._best_of(tries, counts, generation))

    def _best_of(self, tries: Genes, counts: Ints, generation: int) -> _Steps[_Chains]:
        """Make chains of the best tries. Each count in turn has equally many of them."""
        each = len(tries) // len(counts)
        wanted = np.repeat(counts, each)
        self._variation.resize(tries, wanted)
        costs = _costs((yield from self._score(tries, generation)), wanted)
        rows = np.arange(len(counts)) * each + costs.reshape(-1, each).argmin(axis=1)
        return _Chains(counts, tries[rows], costs[rows])

    def _advance(self, chains: _Chains, heat: float, generation: int) -> _Steps[Decoded]:
        """Let the chains whose turn it is try variations, and perhaps move to one of them."""
        tries = max(8, self._size // len(chains.counts))
        turns = min(len(chains.counts), self._size // tries)
        movers = (np.arange(turns) + generation * turns) % len(chains.counts)
        owner = np.repeat(movers, tries)
        children = self._children(chains, owner)
        tried = yield from self._score(children, generation)

        costs = _costs(tried, chains.counts[owner])
        scores = self._jittered(costs, heat)
        scores[costs == chains.costs[owner]] += _UNCHANGED * heat
        winners = np.arange(turns) * tries + scores.reshape(-1, tries).argmin(axis=1)
        winners = winners[scores[winners] < self._jittered(chains.costs[movers], heat)]
        chains.genes[owner[winners]] = children[winners]
        chains.costs[owner[winners]] = costs[winners]
        return tried

    def _children(self, chains: _Chains, owner: Ints) -> Genes:
        """Make a try for each of these chains: its own plan varied, or a neighbour's resized."""
        rng, variation = self._rng, self._variation
        borrows = rng.random(len(owner)) < _BORROWED
        neighbour = owner + rng.choice([-2, -1, -1, 1, 1, 2], len(owner))
        parent = np.clip(np.where(borrows, neighbour, owner), 0, len(chains.counts) - 1)
        children, borrowed = chains.genes[parent], np.flatnonzero(parent != owner)
        fitted = children[borrowed]
        variation.resize(fitted, chains.counts[owner[borrowed]])
        children[borrowed] = fitted
        variation.vary(children, np.flatnonzero(parent == owner))
        # Among few fires every move is a leap, and several may be needed to land well.
        for _move in range(5 if self._problem.fires <= 5 else 1):
            variation.vary(children, np.flatnonzero(rng.random(len(owner)) < _FURTHER_MOVE))
        return children

    def _jittered(self, costs: Floats, heat: float) -> Floats:
        """Add noise to log costs, so that the least is a draw by Boltzmann's weights."""
        return np.asarray(np.log(costs + 1e-300) - heat * self._rng.gumbel(size=len(costs)))

    def _score(self, genes: Genes, generation: int) -> _Steps[Decoded]:
        """Decode the genes, which rewrites them, and offer the plans to the archive."""
        tried = Genes(genes.steps.copy(), genes.supply)
        decoded = yield from self._pools.decoding(genes, Snapshot(generation, self._generations))
        self._archive.offer(tried, genes, decoded)
        return decoded
