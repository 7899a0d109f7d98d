"""Backing out of a one-way road that a closure has made a dead end."""

from collections.abc import Collection, Iterator, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from .passable import Passable

__all__ = ["BACKING_KMH", "DeadEnds", "WayOut"]

BACKING_KMH = 15.0
_MOST_JUNCTIONS = 500
"""Roads that lead to more junctions than this are no dead end."""


class WayOut(NamedTuple):
    start: int
    arcs: tuple[int, ...]
    end: int
    """The first junction from which a lawful way leads on."""


class DeadEnds:
    """The junctions from which no lawful way leads to one of ``homes``, or anywhere far."""

    def __init__(self, roads: Passable, closed: Collection[int], homes: Collection[int]) -> None:
        self._roads, self._closed, self._homes = roads, closed, homes
        self._known: set[int] = set()

    def way_out(self, metres_to: Mapping[int, float]) -> WayOut | None:
        """Find the shortest way out from one of these junctions, whichever way its roads run."""
        queue = [(metres, WayOut(start, (), start)) for start, metres in metres_to.items()]
        heapify(queue)
        seen = set()
        while queue:
            metres, way = heappop(queue)
            if way.end in seen:
                continue
            if way.end not in self:
                return way
            seen.add(way.end)
            for arc, head in self._open_arcs(way.end):
                farther = metres + self._roads.network.metres.item(arc // 2)
                heappush(queue, (farther, WayOut(way.start, (*way.arcs, arc), head)))
        return None

    def __contains__(self, junction: int) -> bool:
        network = self._roads.network
        reached, ahead = set[int](), [junction]
        while ahead:
            here = ahead.pop()
            if here in self._homes or len(reached) > _MOST_JUNCTIONS:
                return False
            if here not in reached and here not in self._known:
                reached.add(here)
                arcs = self._open_arcs(here)
                ahead += [head for arc, head in arcs if network.is_lawful(network.stretch(arc))]
        self._known |= reached
        return True

    def _open_arcs(self, junction: int) -> Iterator[tuple[int, int]]:
        """Give the arcs that leave a junction, lawful or not, each with where it leads."""
        roads = self._roads
        is_a_barrier = junction >= len(roads.network.at_junction)
        for arc in () if is_a_barrier else roads.network.arcs_at(junction):
            if roads.edges[arc // 2] and arc // 2 not in self._closed:
                yield arc, roads.ends.item(arc ^ 1)
