"""The exact relay front: the best route for each set of fires and team, then the best partition.

A set of fires is a bit mask. A route is packed four bits a stop, the last stop lowest.
"""

from collections.abc import Iterator

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...inputs.scenario import Convoy
from ...model.cost import fight_ratio, out_time
from ...model.front import Front
from ...model.problem import Problem
from ...model.route_risk import fire_risks
from ..protocol import Snapshot
from .lattice import Lattice, Team

__all__ = ["RelayExact"]

_MOST_FIRES = 12
_MOST_WORK = 1e10
# Work is counted in array elements; these are what a route label and a numpy step cost in them.
_LABEL = 25
_STEP = 5_000


def _best_routes(problem: Problem, rates: Floats) -> tuple[Floats, Ints]:
    """Find the hours and packed route of the best way through each set of fires, at each rate.

    Partial routes grow a stop at a time. One is dropped when another through the same fires to
    the same last stop has cost no more and ends no later.
    """
    assert problem.legs is not None
    fires, sets = problem.fires, 1 << problem.fires
    holds = rates[:, None] > problem.need
    ratio = fight_ratio(problem.edge_rate, rates[:, None], problem.spread, holds)
    legs = np.vstack([problem.legs, problem.arrival])
    hours = np.full(len(rates) * sets, np.inf)
    routes = np.zeros(len(rates) * sets, dtype=np.int64)

    kind = np.arange(len(rates), dtype=np.int64)
    mask, route, last = np.zeros_like(kind), np.zeros_like(kind), np.full_like(kind, fires)
    out: Floats = np.zeros(len(rates))
    cost: Floats = np.zeros(len(rates))
    for _stop in range(fires):
        parent, fire = np.nonzero(holds[kind] & (mask[:, None] >> np.arange(fires) & 1 == 0))
        kind, mask = kind[parent], mask[parent] | 1 << fire
        arrival = out[parent] + legs[last[parent], fire]
        out = out_time(arrival, problem.burning[fire], ratio[kind, fire])
        cost = cost[parent] + problem.priority[fire] * out
        route = route[parent] << 4 | fire + 1

        cell = kind * sets + mask
        np.minimum.at(hours, cell, cost)
        wins = cost == hours[cell]
        routes[cell[wins]] = route[wins]

        keep = _undominated(cell * fires + fire, len(hours) * fires, cost, out)
        kind, mask, route, last = kind[keep], mask[keep], route[keep], fire[keep]
        out, cost = out[keep], cost[keep]
    hours[_too_risky(problem, rates).ravel()] = np.inf
    return hours.reshape(-1, sets), routes.reshape(-1, sets)


def _undominated(state: Ints, states: int, cost: Floats, out: Floats) -> Bools:
    """Keep the cheapest partial route in each state, and those that end sooner than it."""
    cheapest = np.full(states, np.inf)
    np.minimum.at(cheapest, state, cost)
    leaders = np.flatnonzero(cost == cheapest[state])
    leader = np.zeros(states, dtype=np.int64)
    leader[state[leaders]] = leaders
    return np.asarray((leader[state] == np.arange(len(state))) | (out < out[leader[state]]))


def _too_risky(problem: Problem, rates: Floats) -> Bools:
    """Say at which rates each set of fires falls short of the confidence, in whatever order."""
    fires, sets = np.arange(problem.fires), np.arange(1 << problem.fires)
    if problem.risk_limit is None:
        return np.zeros((len(rates), len(sets)), dtype=bool)
    members = sets >> fires[:, None] & 1
    return np.asarray(fire_risks(problem, fires, rates[:, None]) @ members > problem.risk_limit)


def _parts(mask: int) -> Iterator[int]:
    """Yield the subsets that hold a set's lowest fire, so that each partition is met once."""
    lowest = mask & -mask
    rest = part = mask ^ lowest
    while True:
        yield part | lowest
        if not part:
            return
        part = (part - 1) & rest


class RelayExact:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._lattice = Lattice(problem)
        self._front = Front.empty(problem)

    @property
    def fits(self) -> bool:
        fires, lattice = self._problem.fires, self._lattice
        if fires > _MOST_FIRES or lattice.teams > 50_000:
            return False
        splits: int = 3 ** (fires - 1) // 2 + 2 ** (fires - 1)
        routing = len(np.unique(lattice.rate)) * 2**fires * fires**2 * _LABEL
        work = routing + splits * lattice.pairs + fires * lattice.teams * _STEP
        return work <= _MOST_WORK and splits * lattice.teams <= 30_000_000

    def front(self) -> Front:
        return self._front

    def steps(self) -> Iterator[Snapshot]:
        fires = self._problem.fires
        yield from self._route_every_set()
        self._shared = np.full(self._alone.shape, np.inf)
        self._shared.flat[0] = 0.0
        teams = [tuple(team) for team in np.argwhere((self._alone < np.inf).any(axis=-1)).tolist()]
        for count in range(1, fires + 1):
            yield from self._partition_sets_of(count, teams)
        best = self._lattice.by_count(self._shared[..., -1])
        self._front = Front.of(self._problem, best, self._convoys, optimal=True)
        yield Snapshot(2 * fires, 2 * fires, best)

    def _route_every_set(self) -> Iterator[Snapshot]:
        """Fill ``_alone``, the hours of one convoy by [team..., set of fires]."""
        problem, lattice = self._problem, self._lattice
        fires, sets = problem.fires, 1 << problem.fires
        rates, kinds = np.unique(lattice.rate.ravel(), return_inverse=True)
        batch = max(1, 4096 // sets)
        found = []
        for start in range(0, len(rates), batch):
            found.append(_best_routes(problem, rates[start : start + batch]))
            yield Snapshot(fires * start // len(rates), 2 * fires)
        self._kinds = kinds.reshape(lattice.shape)
        self._routes = np.concatenate([routes for _hours, routes in found])
        self._alone: Floats = np.concatenate([hours for hours, _routes in found])[self._kinds]
        for fire in range(fires):
            too_few = lattice.size < problem.at_least[fire]
            too_many = lattice.size > problem.at_most[fire]
            has_the_fire = np.arange(sets) >> fire & 1 == 1
            self._alone[(too_few | too_many)[..., None] & has_the_fire] = np.inf

    def _partition_sets_of(self, count: int, teams: list[Team]) -> Iterator[Snapshot]:
        """Fill ``_shared``, the hours of any number of convoys, for the sets of so many fires."""
        lattice, fires, sets = self._lattice, self._problem.fires, 1 << self._problem.fires
        # Fire 0 is always in the first part taken, so no remainder ever holds it.
        masks = [mask for mask in (*range(2, sets, 2), sets - 1) if mask.bit_count() == count]
        part = np.array([part for mask in masks for part in _parts(mask)])
        own = np.take(self._alone, part, axis=-1)
        rest = np.take(self._shared, np.repeat(masks, len(part) // len(masks)) ^ part, axis=-1)
        totals = np.full(rest.shape, np.inf)
        every = max(1, 10_000_000 // (totals.size + _STEP))
        for done, team in enumerate(teams):
            before, after = lattice.shifted(team)
            np.minimum(totals[after], rest[before] + own[team], out=totals[after])
            if done % every == 0:
                yield Snapshot(fires + count - 1, 2 * fires)
        self._shared[..., masks] = totals.reshape(*lattice.shape, len(masks), -1).min(axis=-1)

    def _convoys(self, engines: int) -> tuple[Convoy, ...]:
        mask = (1 << self._problem.fires) - 1
        state = self._lattice.best(self._shared[..., -1], engines)
        chosen: list[tuple[list[int], Team]] = []
        while mask:
            (_hours, team, state), part = min(
                (Lattice.best_split(self._alone[..., p], self._shared[..., mask ^ p], state), p)
                for p in _parts(mask)
            )
            packed = int(self._routes[self._kinds[team], part])
            stops = reversed(range(part.bit_count()))
            chosen.append(([(packed >> 4 * stop & 15) - 1 for stop in stops], team))
            mask ^= part
        return self._lattice.convoys(chosen)
