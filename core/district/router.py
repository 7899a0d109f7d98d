"""The quickest routes between positions, by Dijkstra's method over the junctions."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from heapq import heapify, heappop, heappush
from math import inf
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..inputs.routing import Position
from .network import Anchor, Network

__all__ = ["Route", "Router", "Stretch"]

_FARTHEST_M = 100_000
_PAST_THE_EDGE_M = 5_000
"""Outside the roads' bounds, a place that is farther than this from them is off the map."""
_SAME_ROAD_M = 5.0
"""A closure takes in every line so near, since two files may both hold that road."""
_MOST_ROUTES = 60_000


class Stretch(NamedTuple):
    """Part of an edge, in metres along it and in the direction of travel."""

    edge: int
    start: float
    end: float


class Route(NamedTuple):
    minutes: float
    km: float
    opening: Stretch
    arcs: Ints
    """Whole edges: twice the number, plus one if it is driven backwards."""
    closing: Stretch


class _Graph(NamedTuple):
    """The open arcs, by the junction that a search leaves them from."""

    first: Sequence[int]
    onward: Sequence[int]
    minutes: Sequence[float]
    arcs: Ints


class Router:
    """Finds routes for one set of speeds and closures, and remembers them."""

    def __init__(
        self, network: Network, kmh: Sequence[float], closed: Collection[Position]
    ) -> None:
        self.network = network
        self.pace: Floats = 0.06 / np.array(kmh)[network.kind]
        """Minutes a metre, by edge."""
        self._cuts: dict[int, list[float]] = {}
        for position in closed:
            for anchor in network.near(position, _SAME_ROAD_M):
                self._cuts.setdefault(anchor.edge, []).append(anchor.along_m)
        self._anchors: dict[Position, Anchor | None] = {}
        self._routes: dict[tuple[Position, Position], Route | None] = {}

    def anchor(self, position: Position) -> Anchor | None:
        """Find where a position joins the roads. None off the map.

        A closure does not move it, or a cut-off place would go unnoticed.
        """
        if position not in self._anchors:
            least, most = self.network.bounds
            inside = (least <= position).all() and (position <= most).all()
            reach = _FARTHEST_M if inside else _PAST_THE_EDGE_M
            self._anchors[position] = self.network.nearest(position, reach)
        return self._anchors[position]

    def route(self, start: Position, end: Position) -> Route | None:
        """Find the quickest route, or None if no road leads there."""
        if (start, end) not in self._routes:
            self._search(start, [end], backward=False)
        return self._routes[start, end]

    def prepare(
        self,
        starts: Sequence[Position],
        ends: Sequence[Position],
        progress: Callable[[float], None],
    ) -> None:
        """Find all these routes with few searches: a new place takes one each way."""
        if len(self._routes) > _MOST_ROUTES:
            self._routes.clear()
        for end in ends:
            missing = [start for start in starts if (start, end) not in self._routes]
            known = sum((start, start) in self._routes for start in missing)
            if known > 1:
                self._search(end, missing, backward=True)
        for done, start in enumerate(starts):
            if missing := [end for end in ends if (start, end) not in self._routes]:
                progress(done / len(starts))
                self._search(start, missing, backward=False)

    def _graph(self, *, backward: bool) -> _Graph:
        network = self.network
        usable = np.column_stack([np.ones_like(network.one_way), ~network.one_way])
        usable[list(self._cuts)] = False
        arcs, junctions = np.flatnonzero(usable), network.ends.ravel()
        arcs = arcs[junctions[arcs ^ backward].argsort(kind="stable")]
        first = junctions[arcs ^ backward].searchsorted(np.arange(len(network.arms) + 1))
        columns = first, junctions[arcs ^ (not backward)], (network.metres * self.pace)[arcs // 2]
        # Lists are quicker to read, and take ten times the memory.
        small = len(arcs) < 500_000
        a, b, c = (column.tolist() if small else column.data for column in columns)
        return _Graph(a, b, c, arcs.astype(np.int32))

    @cached_property
    def _graphs(self) -> tuple[_Graph, _Graph]:
        return self._graph(backward=False), self._graph(backward=True)

    def _is_open(self, stretch: Stretch) -> bool:
        edge, start, end = stretch
        if self.network.one_way[edge] and end < start - 0.5:
            return False
        low, high = sorted((start, end))
        return not any(low <= cut <= high and low < high for cut in self._cuts.get(edge, ()))

    def _minutes(self, stretch: Stretch) -> float:
        return abs(stretch.end - stretch.start) * self.pace.item(stretch.edge)

    def _doors(self, anchor: Anchor, *, leaving: bool) -> Iterator[tuple[int, Stretch]]:
        """The junctions by which a point on an edge can be left or reached."""
        for side, along in enumerate((0.0, self.network.metres.item(anchor.edge))):
            ends = (anchor.along_m, along) if leaving else (along, anchor.along_m)
            stretch = Stretch(anchor.edge, *ends)
            if self._is_open(stretch):
                yield self.network.ends.item(anchor.edge, side), stretch

    def _doors_at(self, position: Position, *, leaving: bool) -> list[tuple[int, Stretch]]:
        anchor = self.anchor(position)
        return list(self._doors(anchor, leaving=leaving)) if anchor else []

    def _search(self, root: Position, others: Sequence[Position], *, backward: bool) -> None:
        """Find and keep the routes from ``root`` to the others or, ``backward``, from them."""
        doors = self._doors_at(root, leaving=not backward)
        seeds = dict(sorted(doors, key=lambda door: -self._minutes(door[1])))
        goals = {other: self._doors_at(other, leaving=backward) for other in others}
        wanted = {junction for own in goals.values() for junction, _stretch in own}
        head_starts = {junction: self._minutes(stretch) for junction, stretch in seeds.items()}
        best, via = _dijkstra(self._graphs[backward], head_starts, wanted)
        for other, own in goals.items():
            pair = (other, root) if backward else (root, other)
            routes = list(self._along_one_edge(*pair))
            ways = [(best[j] + self._minutes(stretch), j, stretch) for j, stretch in own]
            if ways and min(ways)[0] < inf:
                routes.append(self._traced_back(min(ways), via, seeds, backward=backward))
            self._routes[pair] = min(routes, key=lambda route: route.minutes, default=None)

    def _traced_back(
        self,
        way: tuple[float, int, Stretch],
        via: list[int],
        seeds: dict[int, Stretch],
        *,
        backward: bool,
    ) -> Route:
        """Follow a search's steps back to its root. ``way`` is its minutes and its last door."""
        minutes, junction, far = way
        graph = self._graphs[backward]
        arcs = []
        while via[junction] >= 0:
            arc = graph.arcs.item(via[junction])
            arcs.append(arc)
            junction = self.network.ends.item(arc ^ backward)
        path = np.array(arcs, dtype=np.int32)
        near = seeds[junction]
        ends_m = abs(near.end - near.start) + abs(far.end - far.start)
        km = float(self.network.metres[path // 2].sum() + ends_m) / 1000
        if backward:
            return Route(minutes, km, far, path, near)
        return Route(minutes, km, near, path[::-1], far)

    def _along_one_edge(self, start: Position, end: Position) -> Iterator[Route]:
        here, there = self.anchor(start), self.anchor(end)
        if here and there and here.edge == there.edge:
            stretch = Stretch(here.edge, here.along_m, there.along_m)
            stop = there.along_m
            if self._is_open(stretch):
                km = abs(stop - here.along_m) / 1000
                nothing = np.empty(0, dtype=np.int32)
                yield Route(
                    self._minutes(stretch), km, stretch, nothing, Stretch(here.edge, stop, stop)
                )


def _dijkstra(
    graph: _Graph, seeds: dict[int, float], wanted: set[int]
) -> tuple[list[float], list[int]]:
    """Find each junction's minutes and the step that leads there, until the wanted are known."""
    first, onward, minutes, _arcs = graph
    best, via = [inf] * (len(first) - 1), [-1] * (len(first) - 1)
    heap = [(time, junction) for junction, time in seeds.items()]
    heapify(heap)
    for time, junction in heap:
        best[junction] = time
    while heap and wanted:
        time, junction = heappop(heap)
        if time > best[junction]:
            continue
        wanted.discard(junction)
        for step in range(first[junction], first[junction + 1]):
            head = onward[step]
            later = time + minutes[step]
            if later < best[head]:
                best[head], via[head] = later, step
                heappush(heap, (later, head))
    return best, via
