import heapq
import math

import numpy as np
import pytest

from core.dispatch.refreshing import refresh_routes
from core.district import router, search
from core.district.search import Graph, trees
from tests.maps import closed, grid_of_roads, scenario_at


def dijkstra(count, steps, root):
    best, heap = [math.inf] * count, [(time, junction) for junction, time in root.items()]
    while heap:
        heapq.heapify(heap)
        time, junction = heapq.heappop(heap)
        if best[junction] == math.inf:
            best[junction] = time
            heap += [(time + minutes, head) for tail, head, minutes in steps if tail == junction]
    return best


@pytest.mark.parametrize("seed", range(5))
def test_the_trees_are_dijkstras(seed, monkeypatch):
    monkeypatch.setattr(search, "_MOST_CELLS", 130)  # so that there are several batches
    rng = np.random.default_rng(seed)
    tails, heads = rng.integers(60, size=(2, 150))
    minutes = rng.choice([0.0, 1.0, 1.0, 2.5, 40.0], 150)
    graph = Graph.of(60, tails, heads, minutes, np.arange(150))
    roots = [{0: 0.0}, {1: 3.0, 2: 0.5}, {}, {59: 1.0}, {7: 0.0}]
    steps = list(zip(tails.tolist(), heads.tolist(), minutes.tolist(), strict=True))
    for root, tree in zip(roots, trees(graph, roots, lambda _share: None), strict=True):
        assert tree.minutes.tolist() == dijkstra(60, steps, root)
        for junction in np.flatnonzero(tree.via >= 0):
            tail, head, time = steps[graph.arcs[tree.via[junction]]]
            assert (head, tree.minutes[tail] + time) == (junction, tree.minutes[junction])


@pytest.mark.parametrize("room", [1, 10**9])
def test_routes_kept_through_a_closure_or_a_new_fire_are_those_found_anew(
    district, room, monkeypatch
):
    monkeypatch.setattr(router, "_MOST_KEPT_CELLS", room)
    ways = grid_of_roads(8)
    spots = [(0.3, 1.9), (1.7, 0.4), (2.0, 2.0), (1.1, 1.2)]
    used = district(ways)
    before = refresh_routes(scenario_at(*spots[:3]), used)
    north, east = used.network.points[len(used.network.points) // 9] / 1e7
    shut = closed(before, used, (east - 9) * 78.847, (north - 45) * 111.132)
    grown = scenario_at(*spots, closed=shut.closed)
    kept, anew = (refresh_routes(grown, roads).routing for roads in (used, district(ways)))
    assert (kept.km, kept.minutes) == (anew.km, anew.minutes)
