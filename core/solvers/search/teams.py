"""Sharing engines of different rates among convoys, for many candidate plans at once.

In a row of *owners*, entry e is the convoy that engine e joins, or -1. A plan with k engines
always uses the k strongest.
"""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Floats, Ints
from ...inputs.scenario import Convoy
from ...model.cost import out_time, surplus
from ...model.problem import Problem
from ...model.route_risk import route_needs

__all__ = ["INFEASIBLE", "Routes", "Teams", "convoys_from", "deal", "ideal_rates"]

INFEASIBLE = 1e100
"""Scores from here up mark a broken constraint, and grow with how badly it is broken."""

_PARTNERS = 24
_SWAP, _TAKE, _GIVE = range(3)


class Routes:
    """A table of routes that scores any of them for any team. An empty route takes no engines."""

    def __init__(self, problem: Problem, routes: Sequence[Sequence[int]]) -> None:
        self._problem = problem
        self._length = np.array([len(route) for route in routes])
        self._stops = np.zeros((len(routes), self._length.max()), dtype=np.int64)
        for row, route in enumerate(routes):
            self._stops[row, : len(route)] = route
        real = np.arange(self._stops.shape[1]) < self._length[:, None]
        self.need = route_needs(problem, routes)
        self._least = np.where(real, problem.at_least[self._stops], 0).max(axis=1)
        caps = np.where(real, problem.at_most[self._stops], 2**50).min(axis=1)
        self.most = np.where(self._length > 0, caps, 0)

    def score(self, ids: Ints, rate: Floats, size: Ints) -> Floats:
        ids, rate, size = np.broadcast_arrays(ids, rate, size)
        short = (self.need[ids] - rate) / self._problem.best_rate
        wrong = np.maximum(self._least[ids] - size, 0) + np.maximum(size - self.most[ids], 0)
        broken = (short >= 0) | (wrong > 0)
        score = np.where(broken, INFEASIBLE * (1 + 10 * (np.maximum(short, 0) + wrong)), 0.0)
        sound = ~broken & (self._length[ids] > 0)
        score[sound] = np.minimum(self._hours(ids[sound], rate[sound]), INFEASIBLE)
        return score

    def _hours(self, ids: Ints, rate: Floats) -> Floats:
        problem = self._problem
        fire = self._stops[ids, 0]
        if not problem.kind.moves_on:
            return np.asarray(problem.work[fire] / surplus(rate, problem.spread[fire]))
        assert problem.legs is not None
        hours, going, arrival = np.zeros(len(ids)), np.arange(len(ids)), problem.arrival[fire]
        for stop in range(1, self._stops.shape[1] + 1):
            ratio = problem.edge_rate[fire] / surplus(rate[going], problem.spread[fire])
            out = np.minimum(out_time(arrival, problem.burning[fire], ratio), 1e200)
            hours[going] += problem.priority[fire] * out
            onward = self._length[ids[going]] > stop
            if not onward.any():
                break
            going, last = going[onward], fire[onward]
            fire = self._stops[ids[going], stop]
            arrival = out[onward] + problem.legs[last, fire]
        return hours


def ideal_rates(problem: Problem, counts: Ints) -> Floats:
    """Give each fire's rate in a direct plan, if the engines' rates could be split freely."""
    spare = np.maximum(np.cumsum(problem.rates)[counts - 1] - problem.need.sum(), 0)
    weight = np.sqrt(problem.work) + 1e-12
    return np.asarray(problem.need + spare[:, None] * weight / weight.sum())


def deal(rates: Floats, target: Floats, places: Ints, counts: Ints, *, fill: bool) -> Ints:
    """Hand out engines, strongest first, to whichever convoy is farthest below its target rate.

    ``places`` caps each convoy. With ``fill`` it is the exact size, and want is shared over the
    places still open.
    """
    rows = np.arange(len(target))
    want, places = target.copy(), places.copy()
    owners = np.full((len(target), len(rates)), -1, dtype=np.int64)
    urge = np.where(places > 0, want / np.maximum(places, 1) if fill else want, -np.inf)
    for engine in range(min(int(counts.max()), len(rates))):
        owners[:, engine] = chosen = urge.argmax(axis=1)
        want[rows, chosen] = left = want[rows, chosen] - rates[engine]
        places[rows, chosen] = room = places[rows, chosen] - 1
        urge[rows, chosen] = np.where(
            room > 0, left / np.maximum(room, 1) if fill else left, -np.inf
        )
    owners[np.arange(len(rates)) >= counts[:, None]] = -1
    return owners


class Teams:
    """Candidate plans under improvement. ``ids[row]`` names each of that plan's routes."""

    def __init__(self, problem: Problem, routes: Routes, ids: Ints, owners: Ints) -> None:
        self._rates, self._routes, self._ids = problem.rates, routes, ids
        self.owners = owners
        self.counts = (owners >= 0).sum(axis=1)
        self._tally()

    def _tally(self) -> None:
        row, engine = np.nonzero(self.owners >= 0)
        cell, shape = row * self._ids.shape[1] + self.owners[row, engine], self._ids.shape
        self.sizes = np.bincount(cell, minlength=self._ids.size).reshape(shape)
        self._rate = np.bincount(cell, self._rates[engine], self._ids.size).reshape(shape) * 1.0
        self._scores = self._routes.score(self._ids, self._rate, self.sizes)

    @property
    def score(self) -> Floats:
        return np.asarray(self._scores.sum(axis=1))

    def _change(self, convoy: Ints, rate: Floats, size: int) -> Floats:
        at = np.arange(len(convoy))[:, None], convoy
        after = self._routes.score(self._ids[at], self._rate[at] + rate, self.sizes[at] + size)
        return after - self._scores[at]

    def _drawn(self, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """Draw an engine in each plan, and some others that it might change with."""
        plans = len(self.owners)
        drawn = (rng.random((plans, _PARTNERS + 1)) * self.counts[:, None]).astype(np.int64)
        engine, partners = drawn[:, :1], drawn[:, 1:]
        # Half of the time, work on the convoy with the worst score, where a fault would be.
        worst = self.owners == self._scores.argmax(axis=1)[:, None]
        focus = (rng.random(plans) < 0.5) & worst.any(axis=1)
        engine[focus, 0] = (worst * rng.random(worst.shape)).argmax(axis=1)[focus]
        return engine, partners

    def improve(self, rng: np.random.Generator) -> None:
        """In every plan, move or swap one engine where that helps most, if it helps."""
        rows = np.arange(len(self.owners))
        engine, partners = self._drawn(rng)
        home, away = self.owners[rows[:, None], engine], self.owners[rows[:, None], partners]
        own, theirs = self._rates[engine], self._rates[partners]
        anywhere = (rng.random(away.shape) * self._ids.shape[1]).astype(np.int64)
        goal = np.where(self.sizes[rows[:, None], anywhere] > 0, away, anywhere)
        changes = np.stack(
            [
                self._change(home, theirs - own, 0) + self._change(away, own - theirs, 0),
                self._change(home, theirs, 1) + self._change(away, -theirs, -1),
                self._change(home, -own, -1) + self._change(goal, own, 1),
            ],
            axis=1,
        )
        changes[np.stack([away, away, goal], axis=1) == home[:, None]] = 0
        kind, column = np.divmod(changes.reshape(len(rows), -1).argmin(axis=1), _PARTNERS)
        helps = changes[rows, kind, column] < 0
        taken, given = helps & (kind != _GIVE), helps & (kind != _TAKE)
        destination = np.where(kind == _SWAP, away[rows, column], goal[rows, column])
        self.owners[rows[taken], partners[rows, column][taken]] = home[taken, 0]
        self.owners[rows[given], engine[given, 0]] = destination[given]
        self._tally()


def convoys_from(routes: Sequence[Sequence[int]], owners: Ints) -> tuple[Convoy, ...]:
    members: list[list[int]] = [[] for _route in routes]
    for engine, owner in enumerate(owners[owners >= 0].tolist()):
        members[owner].append(engine)
    pairs = sorted(zip(map(tuple, routes), map(tuple, members), strict=True))
    return tuple(Convoy(route, engines) for route, engines in pairs)
