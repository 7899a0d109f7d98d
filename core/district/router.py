"""The quickest routes between places, and from engines on the road."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from copy import copy
from functools import cached_property
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np

from ..base.arrays import Floats, Ints
from ..inputs.routing import Position, Spot, Trace
from .backing import BACKING_KMH, DeadEnds
from .network import NO_LENGTH_M, Anchor, Stretch
from .passable import Passable
from .search import Graph, Tree, trees

__all__ = ["Origin", "Route", "Router"]

Origin: TypeAlias = Position | Spot
_Pair: TypeAlias = tuple[Origin, Position]
_Progress: TypeAlias = Callable[[float], None]
_SAME_ROAD_M = 5.0
"""A closure takes in every line so near, since two files may both hold that road."""
_MOST_ROUTES = 60_000
_MOST_KEPT_CELLS = 16_000_000
"""Junctions times trees. Each takes twelve bytes."""


class Route(NamedTuple):
    minutes: float
    km: float
    opening: Stretch
    arcs: Ints
    """The whole edges between the two."""
    closing: Stretch


class _Door(NamedTuple):
    """The way between a point on an edge and a junction."""

    minutes: float
    metres: float
    stretch: Stretch
    arcs: tuple[int, ...] = ()
    """The whole edges after that, for an engine that must back out."""


_Doors: TypeAlias = dict[int, _Door]
"""The junctions by which a point can be left or reached."""


def _unwatched(_share: float) -> None:
    """Ignore the progress."""


class Router:
    """Finds routes for one vehicle, set of speeds and set of closures, and remembers them.

    It searches backwards from each place and keeps that tree, which answers for any start.
    """

    def __init__(self, roads: Passable, kmh: Sequence[float], closed: Collection[Position]) -> None:
        self.roads, self.network = roads, roads.network
        self.pace: Floats = 0.06 / np.array(kmh)[self.network.kind]
        """Minutes a metre, by edge."""
        self._cuts: dict[int, list[float]] = {}
        for position in closed:
            for anchor in self.network.near(position, _SAME_ROAD_M):
                self._cuts.setdefault(anchor.edge, []).append(anchor.along_m)
        self._routes: dict[_Pair, Route | None] = {}
        self.traces: dict[_Pair, Trace] = {}
        """Those of its routes that have been drawn, which takes longer than finding them."""
        self._spots: dict[Spot, Anchor | None] = {}
        self._known_doors: dict[tuple[Origin, bool], _Doors] = {}
        self._trees: dict[Position, Tree] = {}
        self._room = max(1, _MOST_KEPT_CELLS // roads.junctions)

    def inherit(self, other: "Router") -> None:
        """Take over the routes of a router with fewer closures, unless they pass one of ours."""
        is_cut = np.zeros(len(self.pace), dtype=bool)
        is_cut[list(self._cuts)] = True
        for pair, route in other._routes.items():
            edges = [route.opening.edge, route.closing.edge] if route else []
            is_closed = route and (is_cut[edges].any() or is_cut[route.arcs // 2].any())
            may_back_out_now = not route and isinstance(pair[0], Spot)
            if not is_closed and not may_back_out_now:
                self._routes[pair] = route
        self.traces |= {pair: way for pair, way in other.traces.items() if pair in self._routes}

    def copy(self) -> "Router":
        """Make a router that knows what this one does, for use on another thread."""
        other = copy(self)
        other._routes, other.traces = dict(self._routes), dict(self.traces)
        other._spots, other._known_doors = dict(self._spots), dict(self._known_doors)
        other._trees = dict(self._trees)
        return other

    def is_on_a_road(self, spot: Spot) -> bool:
        return self._anchor(spot) is not None

    def route(self, start: Origin, end: Position) -> Route | None:
        """Find the quickest route, or None if no road leads there."""
        if (start, end) not in self._routes:
            self.prepare([start], [end])
        return self._routes[start, end]

    def prepare(
        self, starts: Sequence[Origin], ends: Sequence[Position], progress: _Progress = _unwatched
    ) -> None:
        """Find all these routes, with few searches."""
        if len(self._routes) > _MOST_ROUTES + len(starts) * len(ends):
            self._routes.clear()
            self.traces.clear()
            self._spots.clear()
            self._known_doors.clear()
        for start, end in self._missing(starts, ends):
            if end in self._trees:
                self._keep((start, end), self._trees[end], backward=True)
        missing = self._missing(starts, ends)
        if not missing:
            return
        goals = self._worth_a_tree(missing, len(ends))
        for end, tree in zip(goals, self._grow(goals, progress, backward=True), strict=True):
            self._trees[end] = tree
            if len(self._trees) > self._room:
                del self._trees[next(iter(self._trees))]
            for pair in self._missing(starts, [end]):
                self._keep(pair, tree, backward=True)
        roots = list(dict.fromkeys(start for start, _end in self._missing(starts, ends)))
        for start, tree in zip(roots, self._grow(roots, progress, backward=False), strict=True):
            for pair in self._missing([start], ends):
                self._keep(pair, tree, backward=False)

    def _missing(self, starts: Sequence[Origin], ends: Sequence[Position]) -> list[_Pair]:
        return [(a, b) for a in starts for b in ends if (a, b) not in self._routes]

    def _worth_a_tree(self, missing: list[_Pair], places: int) -> list[Position]:
        """Choose the ends to search back from: all if their trees can be kept, or else the new."""
        starts_by_end = Counter(end for _start, end in missing)
        if places <= self._room:
            return list(starts_by_end)
        ends_by_start = Counter(start for start, _end in missing)
        needy = (b for a, b in missing if starts_by_end[b] >= ends_by_start[a])
        return list(dict.fromkeys(needy))

    def _grow(
        self, roots: Sequence[Origin], progress: _Progress, *, backward: bool
    ) -> Iterator[Tree]:
        if roots:
            doors = [self._doors(root, leaving=not backward) for root in roots]
            seeds = [{junction: door.minutes for junction, door in own.items()} for own in doors]
            yield from trees(self._backward if backward else self._forward, seeds, progress)

    def _graph(self, *, backward: bool) -> Graph:
        roads, network = self.roads, self.network
        usable = np.column_stack([roads.edges, roads.edges & ~network.one_way])
        usable[list(self._cuts)] = False
        arcs, ends = np.flatnonzero(usable), roads.ends.ravel()
        tails, heads = ends[arcs], ends[arcs ^ 1]
        minutes = (network.metres * self.pace)[arcs // 2]
        if backward:
            tails, heads = heads, tails
        return Graph.of(roads.junctions, tails, heads, minutes, arcs)

    @cached_property
    def _forward(self) -> Graph:
        return self._graph(backward=False)

    @cached_property
    def _backward(self) -> Graph:
        return self._graph(backward=True)

    def _anchor(self, origin: Origin) -> Anchor | None:
        if not isinstance(origin, Spot):
            return self.roads.anchor(origin)
        if origin not in self._spots:
            self._spots[origin] = self.roads.anchor_on_the_road(origin)
        return self._spots[origin]

    def _is_open(self, stretch: Stretch) -> bool:
        edge, start, end = stretch
        if not self.roads.edges[edge] and stretch.metres > NO_LENGTH_M:
            return False
        low, high = sorted((start, end))
        return not any(low <= cut <= high and low < high for cut in self._cuts.get(edge, ()))

    def pace_on(self, stretch: Stretch) -> float:
        """Give the minutes a metre, which are more against a one-way road."""
        usual: float = self.pace.item(stretch.edge)
        return usual if self.network.is_lawful(stretch) else max(usual, 0.06 / BACKING_KMH)

    def _door(self, stretch: Stretch, arcs: tuple[int, ...] = ()) -> _Door:
        whole = [stretch, *map(self.network.stretch, arcs)]
        minutes = sum(part.metres * self.pace_on(part) for part in whole)
        return _Door(minutes, sum(part.metres for part in whole), stretch, arcs)

    def _doors(self, origin: Origin, *, leaving: bool) -> _Doors:
        if (origin, leaving) not in self._known_doors:
            self._known_doors[origin, leaving] = self._open_doors(origin, leaving=leaving)
        return self._known_doors[origin, leaving]

    def _open_doors(self, origin: Origin, *, leaving: bool) -> _Doors:
        ways = self._ways_to_junctions(origin, leaving=leaving)
        doors = {junction: self._door(way) for junction, way in ways if self.network.is_lawful(way)}
        if isinstance(origin, Spot) and self._cuts:
            doors |= self._door_for_backing_out(dict(ways), doors)
        return doors

    def _ways_to_junctions(self, origin: Origin, *, leaving: bool) -> list[tuple[int, Stretch]]:
        """List the open ways between a point and its edge's ends. A loop's nearer side is last."""
        anchor = self._anchor(origin)
        if anchor is None:
            return []
        ways = []
        for side, along in enumerate((0.0, self.network.metres.item(anchor.edge))):
            ends = (anchor.along_m, along) if leaving else (along, anchor.along_m)
            if self._is_open(stretch := Stretch(anchor.edge, *ends)):
                ways.append((self.roads.ends.item(anchor.edge, side), stretch))
        return sorted(ways, key=lambda way: -way[1].metres)

    def _door_for_backing_out(self, ways: dict[int, Stretch], lawful: _Doors) -> _Doors:
        """Find the way out for an engine on the road, if every lawful one is a dead end."""
        homes = {end for home in self.roads.stations for end in self._doors(home, leaving=False)}
        dead_ends = DeadEnds(self.roads, self._cuts, homes)
        if not all(junction in dead_ends for junction in lawful):
            return {}
        out = dead_ends.way_out({junction: way.metres for junction, way in ways.items()})
        return {out.end: self._door(ways[out.start], out.arcs)} if out else {}

    def _keep(self, pair: _Pair, tree: Tree, *, backward: bool) -> None:
        """Read a route from the tree of its start or, ``backward``, of its end."""
        leaving, arriving = self._doors(pair[0], leaving=True), self._doors(pair[1], leaving=False)
        far = leaving if backward else arriving
        routes = list(self._along_one_edge(*pair))
        times = {end: tree.minutes.item(end) + door.minutes for end, door in far.items()}
        if min(times.values(), default=inf) < inf:
            junction = min(times, key=times.__getitem__)
            arcs, root = self._to_the_root(tree, junction, backward=backward)
            if backward:
                routes.append(
                    self._joined(times[junction], leaving[junction], arcs, arriving[root])
                )
            else:
                routes.append(
                    self._joined(times[junction], leaving[root], arcs[::-1], far[junction])
                )
        self._routes[pair] = min(routes, key=lambda route: route.minutes, default=None)

    def _joined(self, minutes: float, first: _Door, arcs: Ints, last: _Door) -> Route:
        metres = float(self.network.metres[arcs // 2].sum()) + first.metres + last.metres
        if first.arcs:
            arcs = np.concatenate([np.array(first.arcs, dtype=np.int32), arcs])
        return Route(minutes, metres / 1000, first.stretch, arcs, last.stretch)

    def _to_the_root(self, tree: Tree, junction: int, *, backward: bool) -> tuple[Ints, int]:
        """Follow a tree from a junction, and give the arcs and the junction where they end."""
        graph, side = (self._backward, 1) if backward else (self._forward, 0)
        via, arc_of, ends = tree.via.data, graph.arcs.data, self.roads.ends.ravel().data
        arcs = []
        while via[junction] >= 0:
            arcs.append(arc_of[via[junction]])
            junction = ends[arcs[-1] ^ side]
        return np.array(arcs, dtype=np.int32), junction

    def _along_one_edge(self, start: Origin, end: Position) -> Iterator[Route]:
        here, there = self._anchor(start), self._anchor(end)
        if here and there and here.edge == there.edge:
            stretch = Stretch(here.edge, here.along_m, there.along_m)
            if self._is_open(stretch) and self.network.is_lawful(stretch):
                door, no_more = self._door(stretch), stretch._replace(start=stretch.end)
                yield Route(
                    door.minutes, door.metres / 1000, stretch, np.empty(0, np.int32), no_more
                )
