"""The quickest ways through a graph, from many roots at once.

Dijkstra's method settles one junction at a time, which is slow in Python. This search takes all
the open junctions under a rising limit, in every tree together, and relaxes their steps in numpy.
A junction may then be reached again more quickly, and opens again, so the result is the same.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from .network import spans

__all__ = ["Graph", "Tree", "trees"]

_MOST_CELLS = 3_000_000
"""Junctions times trees in one batch. More would no longer fit the processor's cache."""
_BAND = 0.7
"""The limit rises by so many times the minutes of a mean step."""
_ROUNDS_A_PAUSE = 50


class Graph(NamedTuple):
    """Steps, sorted by the junction that a search leaves them from."""

    first: Ints
    onward: Ints
    minutes: Floats
    arcs: Ints
    """The arc that each step stands for."""

    @classmethod
    def of(cls, junctions: int, tails: Ints, heads: Ints, minutes: Floats, arcs: Ints) -> "Graph":
        order = tails.argsort(kind="stable")
        first = np.append(0, np.bincount(tails, minlength=junctions).cumsum())
        return cls(first, heads[order], minutes[order], arcs[order].astype(np.int32))

    @property
    def junctions(self) -> int:
        return len(self.first) - 1


class Tree(NamedTuple):
    """For each junction, its minutes from the root and the step that leads there, or -1."""

    minutes: Floats
    via: Ints


def trees(
    graph: Graph, roots: Sequence[Mapping[int, float]], progress: Callable[[float], None]
) -> Iterator[Tree]:
    """Grow a tree from each root, which is some junctions with the minutes taken to get there."""
    size = max(1, _MOST_CELLS // graph.junctions)
    for start in range(0, len(roots), size):
        search = _Search(graph, roots[start : start + size])
        for done, _round in enumerate(search.rounds()):
            if not done % _ROUNDS_A_PAUSE:
                progress(start / len(roots))
        yield from search.trees()


class _Search:
    """A *cell* is a junction in one of the trees, whose arrays lie end to end."""

    def __init__(self, graph: Graph, roots: Sequence[Mapping[int, float]]) -> None:
        self._graph, self._degree = graph, np.diff(graph.first)
        self._best = np.full(len(roots) * graph.junctions, np.inf)
        self._via = np.full(len(self._best), -1, dtype=np.int32)
        for tree, root in enumerate(roots):
            for junction, minutes in root.items():
                self._best[tree * graph.junctions + junction] = minutes
        self._is_open = self._best < np.inf

    def trees(self) -> Iterator[Tree]:
        shape = -1, self._graph.junctions
        for minutes, via in zip(self._best.reshape(shape), self._via.reshape(shape), strict=True):
            yield Tree(minutes.copy(), via.copy())

    def rounds(self) -> Iterator[None]:
        band = _BAND * float(self._graph.minutes.mean()) if len(self._graph.minutes) else 0.0
        cells = np.flatnonzero(self._is_open)
        while len(cells):
            times = self._best.take(cells)
            is_due = times <= times.min() + band
            opened = self._relax(cells.compress(is_due), times.compress(is_due))
            cells = np.concatenate([cells.compress(~is_due), opened])
            yield

    def _relax(self, cells: Ints, times: Floats) -> Ints:
        """Take every step from these cells, and give the cells that this opens."""
        graph, best, via = self._graph, self._best, self._via
        self._is_open[cells] = False
        junctions = cells % graph.junctions
        counts = self._degree.take(junctions)
        steps = spans(graph.first.take(junctions), counts)
        later = times.repeat(counts) + graph.minutes.take(steps)
        heads = (cells - junctions).repeat(counts) + graph.onward.take(steps)

        better = np.flatnonzero(later < best.take(heads))
        heads, later, steps = heads.take(better), later.take(better), steps.take(better)
        np.minimum.at(best, heads, later)
        won = later == best.take(heads)
        heads, steps = heads.compress(won), steps.compress(won)
        via[heads] = steps
        is_the_one_kept = via.take(heads) == steps  # of steps that are equally quick
        opened: Ints = heads.compress(is_the_one_kept & ~self._is_open.take(heads))
        self._is_open[opened] = True
        return opened
