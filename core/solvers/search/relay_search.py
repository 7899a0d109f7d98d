"""An anytime search for relay plans with engines of one rate: ruin and recreate.

Only routes are searched. For given routes the best convoy sizes follow for every number of
engines at once, so each candidate is offered to the whole front.
"""

import math
import random
from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats
from ...model.front import Front
from ...model.plan import convoys_of
from ...model.problem import Problem
from ...model.shortage import fewest_convoys
from ..protocol import Snapshot
from .route_costs import Route, RouteCosts

__all__ = ["RelaySearch"]

_TRIALS_A_STEP = 20
_MOST_ROUTES = 12
_ROUTES_A_STEP = 25
_CROSSING, _EMPTYING = 0.15, 0.3
"""Draws below these cross two routes, or else empty the start of one."""


class RelaySearch:
    def __init__(self, problem: Problem, seed: int, trials: int | None = None) -> None:
        self._problem = problem
        self._random = random.Random(seed)
        self._trials = trials or min(250 * problem.fires, 8_000, 2_000_000 // problem.fires)
        self._costs = RouteCosts(problem)
        self._hours = np.full(problem.engines + 1, np.inf)
        self._routes: dict[int, list[Route]] = {}

    def front(self) -> Front:
        routes, costs = dict(self._routes), self._costs
        return Front.of(
            self._problem,
            self._hours,
            lambda k: convoys_of(routes[k], costs.share(routes[k], k)[0]),
        )

    def steps(self) -> Iterator[Snapshot]:
        steps = math.ceil(self._trials / _TRIALS_A_STEP)
        for routes in self._first_guesses():
            for done, route in enumerate(routes, 1):
                self._costs.table(route)
                if not done % _ROUTES_A_STEP:
                    yield Snapshot(0, steps)
            self._offer(routes)
            yield Snapshot(0, steps, self._hours.copy())
        for step in range(1, steps + 1):
            counts = np.flatnonzero(self._hours < np.inf)
            if not len(counts):
                return
            tried = np.full(_TRIALS_A_STEP, np.inf)
            # Few engines mean long routes, which take more search.
            chosen = counts[[int(self._random.random() ** 1.5 * len(counts)) for _ in tried]]
            for trial, engines in enumerate(chosen.tolist()):
                tried[trial] = self._offer(self._vary(engines), engines)
                if self._problem.fires > 100:
                    yield Snapshot(step - 1, steps)
            yield Snapshot(step, steps, self._hours.copy(), (chosen, tried))

    def _first_guesses(self) -> Iterator[list[Route]]:
        """Yield the fewest convoys, then the fires dealt round among ever more, fastest first."""
        problem = self._problem
        order = np.argsort(-problem.spread, kind="stable").tolist()
        place = {fire: index for index, fire in enumerate(order)}
        yield [tuple(sorted(group, key=place.__getitem__)) for group in fewest_convoys(problem)]
        for convoys in np.unique(np.geomspace(1, problem.fires, 30).round()).astype(int).tolist():
            yield [tuple(order[first::convoys]) for first in range(convoys)]

    def _offer(self, routes: list[Route], engines: int = 0) -> float:
        """Keep these routes wherever they are the best yet. Returns their hours at one count."""
        if not routes:
            return math.inf
        fewest, hours = self._costs.curve(routes)
        known = self._hours[fewest : fewest + len(hours)]
        better = (hours < known).nonzero()[0]
        known[better] = hours[better]
        self._routes.update(dict.fromkeys((better + fewest).tolist(), routes))
        return float(hours[engines - fewest]) if 0 <= engines - fewest < len(hours) else math.inf

    def _vary(self, engines: int) -> list[Route]:
        """Make new routes from the best at this count; none if the attempt comes to nothing."""
        rng, routes = self._random, self._routes[engines]
        sizes, worth = self._costs.share(routes, engines)
        order = rng.sample(range(len(routes)), len(routes))
        untouched = [routes[index] for index in order[_MOST_ROUTES:]]
        routes = [routes[index] for index in order[:_MOST_ROUTES]]
        sizes = [sizes[index] for index in order[:_MOST_ROUTES]]

        luck = rng.random()
        if luck < _CROSSING and len(routes) > 1:
            return [route for route in (*self._crossed(routes), *untouched) if route]
        removed = self._fires_to_remove(routes, whole_route=luck < _EMPTYING)
        routes = [tuple(fire for fire in route if fire not in removed) for route in routes]
        # Either convoys keep their sizes, or they may change at a price for each engine.
        all_sizes = self._costs.sizes
        if rng.random() < 0.5:
            prices = np.where(all_sizes == np.array(sizes)[:, None], 0, np.inf)
        else:
            routes.append(())
            prices = np.tile(all_sizes * worth * rng.lognormvariate(0, 0.4), (len(routes), 1))
        if not all(self._insert(fire, routes, prices) for fire in removed):
            return []
        return [route for route in (*routes, *untouched) if route]

    def _crossed(self, routes: list[Route]) -> list[Route]:
        """Let the first two routes swap their ends."""
        one, other, *rest = routes
        cut, other_cut = self._random.randint(0, len(one)), self._random.randint(0, len(other))
        return [one[:cut] + other[other_cut:], other[:other_cut] + one[cut:], *rest]

    def _fires_to_remove(self, routes: list[Route], *, whole_route: bool) -> list[int]:
        fires = [fire for route in routes for fire in route]
        some = self._random.sample(fires, min(len(fires), self._random.randint(1, 4)))
        return list(dict.fromkeys([*routes[0][:6], *some[1:]])) if whole_route else some

    def _insert(self, fire: int, routes: list[Route], prices: Floats) -> bool:
        """Put a fire where it adds least to the hours and prices. False if it fits nowhere."""
        hours = np.array([self._costs.table(route).hours for route in routes])
        now = (hours + prices).min(axis=1)
        route_of_gap = np.repeat(np.arange(len(routes)), [len(route) + 1 for route in routes])
        then = (self._costs.insertions(routes, fire) + prices[route_of_gap]).min(axis=1)
        if now.max() == np.inf or then.min() == np.inf:
            return False
        gap = int((then - now[route_of_gap]).argmin())
        index = int(route_of_gap[gap])
        stop = gap - int(route_of_gap.searchsorted(index))
        routes[index] = (*routes[index][:stop], fire, *routes[index][stop:])
        return True
