"""From genes to plans, for a whole population at once.

Each fire in turn takes engines, nearest first. Engines are tracked as pools: so many of one
rate, free at one place and time. A pool moves whole or splits in two, so the work does not grow
with the fleet. Arrays are [pool, plan], and places are the fires and then the starts.
"""

from collections.abc import Generator
from typing import NamedTuple, TypeVar

import numpy as np

from ...base.arrays import Bools, Floats, Ints, running_sum
from ...inputs.scenario import Convoy
from ...model.kind import Movement
from ...model.plan import gathered
from ...model.problem import Problem
from ...model.route_risk import PlaceRisks
from ...model.timing import in_time, out_times
from .genes import ANYWHERE, FIRE, FIRST, LAST, LEAN, SIZE, WHOLE, Genes, group_places
from .teams import INFEASIBLE

__all__ = ["Decoded", "Pools"]

_FAR = 1e60
"""Later than any time that is reached, and small enough to calculate with."""
_MORE_POOLS = 4
"""A fire draws on at most so many more pools than it could need. That is enough to follow."""
_STEPS_A_PAUSE = 50
_Pause = TypeVar("_Pause")
_Move = tuple[Ints, Ints, Ints, Floats]
"""At one step: the plans, and the place, group and count of each pool that went."""


class Decoded(NamedTuple):
    hours: Floats
    """From INFEASIBLE up where a constraint is broken."""
    engines: Ints
    """Or new orders, where some are in force."""
    convoys: Ints
    """An upper bound."""


class _Offer(NamedTuple):
    """The pools that a fire may draw on, nearest first."""

    pool: Ints
    """As an index into the flattened arrays."""
    engines: Floats
    total: Floats
    place: Ints
    ends: Bools
    """Whether it is the last at its place."""
    arrival: Floats
    rate: Floats | float


class Pools:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        leaders = [group[0] for group in problem.groups]
        self._rates, self._starts = problem.rates[leaders], group_places(problem)
        onward = problem.legs if problem.kind.moves_on else np.zeros((problem.fires,) * 2)
        assert onward is not None
        tied = problem.pinned.any(axis=1, keepdims=True)
        reach = np.where(tied & ~problem.pinned, _FAR, problem.reach)
        self._legs = np.minimum(np.vstack([onward, reach]), _FAR).ravel()
        at_fires = np.zeros((problem.fires,) * 2, dtype=bool)
        self._pinned = np.vstack([at_fires, problem.pinned]).ravel() if tied.any() else None
        self._tied = np.append(at_fires[0], tied)
        self._calls = (
            np.vstack([at_fires, problem.order_cost]).ravel()
            if problem.kind.has_orders_or_pins
            else None
        )
        needed = (
            len(leaders)
            if problem.has_mixed_rates or tied.any()
            else max(4, int(problem.lower.max()))
        )
        self._ranks = min(len(leaders), needed) + _MORE_POOLS if problem.kind.regroups else None
        self._most = np.minimum(problem.at_most, problem.engines)
        self._together = problem.movement is Movement.RELAY

    def decode(self, genes: Genes, moves: list[_Move] | None = None) -> Decoded:
        decoding = self.decoding(genes, None, moves)
        while True:
            try:
                next(decoding)
            except StopIteration as end:
                result: Decoded = end.value
                return result

    def decoding(
        self, genes: Genes, pause: _Pause, moves: list[_Move] | None = None
    ) -> Generator[_Pause, None, Decoded]:
        """The genes are rewritten to what was done, which gives the same plan."""
        problem, fires = self._problem, self._problem.fires
        plans, groups = genes.supply.shape
        steps = np.ascontiguousarray(genes.steps.transpose(1, 2, 0), np.int64)
        shape = groups + fires * problem.kind.moves_on, plans
        self._count, self._free = np.zeros(shape), np.zeros(shape)
        self._place, self._group = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
        self._count[:groups], self._place[:groups] = genes.supply.T, self._starts[:, None]
        self._group[:groups] = np.arange(groups)[:, None]
        self._plans, self._width = np.arange(plans), np.full(plans, groups)
        hours, faults, calls = np.zeros((3, plans))
        risks = None if problem.risk_limit is None else PlaceRisks(problem, plans)
        for done, step in enumerate(steps, 1):
            fire = step[FIRE]
            offer, bound = self._offer(step)
            taken = self._take(step, offer, bound)
            spread, burning = problem.spread.take(fire), problem.burning.take(fire)
            out = out_times(spread, burning, problem.shape, offer.arrival, taken * offer.rate)
            np.minimum(out, _FAR, out=out)
            taken *= in_time(offer.arrival, out)
            sent = taken.sum(axis=0)
            rate = (taken * offer.rate).sum(axis=0)
            if risks:
                faults += risks.excess(fire, rate, offer.place, taken > 0)
            faults += (
                (rate <= problem.need.take(fire))
                | (sent < problem.at_least.take(fire))
                | (sent > self._most.take(fire))
                | (out == _FAR)
            )
            hours += problem.priority.take(fire) * out
            if self._calls is not None:
                calls += (self._calls.take(offer.place * fires + fire) * taken).sum(axis=0)
            self._rewrite(step, offer, taken > 0, sent)
            self._move(fire, offer, taken, out, moves)
            if done % _STEPS_A_PAUSE == 0:
                yield pause
        genes.steps[:] = steps.transpose(2, 0, 1)
        away = (self._place < fires) & (self._count > 0)
        engines = genes.supply.sum(axis=1) - (self._count * ~away).sum(axis=0).astype(np.int64)
        if self._calls is not None:
            engines = problem.under_orders + calls.astype(np.int64)
            faults += (self._count * self._tied.take(self._place)).sum(axis=0)
        return Decoded(np.where(faults, INFEASIBLE * faults, hours), engines, away.sum(axis=0))

    def _offer(self, step: Ints) -> tuple[_Offer, Bools]:
        """With whether each plan keeps to the places that its genes name."""
        problem, fire, pools = self._problem, step[FIRE], int(self._width.max())
        place, count = self._place[:pools], self._count[:pools]
        arrival = self._free[:pools] + self._legs.take(place * problem.fires + fire)
        own = (place == step[FIRST]) | (place == step[LAST])
        bound = (count * own).sum(axis=0) >= problem.lower.take(fire)
        usable = (count > 0) & (own | ~bound)
        if self._together:
            usable &= self._one_convoy(step, place, np.where(usable, arrival, _FAR))
        if self._pinned is not None:
            usable |= (count > 0) & self._pinned.take(place * problem.fires + fire)
        usable &= arrival < _FAR
        key = np.where(usable, arrival, 2 * _FAR)
        if problem.has_mixed_rates:
            key += self._rates.take(self._group[:pools]) * (1e-11 * step[LEAN]) * (1 + key)
        pool = key.argsort(axis=0, kind="stable")[: self._ranks] * len(fire) + self._plans
        count, place = (count * usable).take(pool), place.take(pool)
        ends = np.ones(pool.shape, dtype=bool)
        np.not_equal(place[:-1], place[1:], out=ends[:-1])
        rate = (
            self._rates.take(self._group.take(pool))
            if problem.has_mixed_rates
            else problem.best_rate
        )
        return _Offer(pool, count, running_sum(count), place, ends, arrival.take(pool), rate), bound

    def _one_convoy(self, step: Ints, place: Ints, arrival: Floats) -> Bools:
        """In a relay a fire takes new engines, or all those of one other fire."""
        fresh = place >= self._problem.fires
        arrival = np.where(fresh, _FAR, arrival)
        nearest = np.take_along_axis(place, arrival.argmin(axis=0)[None], axis=0)
        step[WHOLE] = follows = (step[WHOLE] > 0) & (arrival.min(axis=0) < _FAR)
        return np.asarray(np.where(follows, place == nearest, fresh))

    def _take(self, step: Ints, offer: _Offer, bound: Bools) -> Floats:
        """The size asked for, or one that empties some places: its own, or the nearest in size."""
        problem, total = self._problem, offer.total
        least, most = problem.lower.take(step[FIRE]), self._most.take(step[FIRE])
        size = np.where(step[WHOLE] & bound, total[-1], step[SIZE])
        size = np.minimum(np.maximum(size, least), most)
        if self._together:  # a cap must not split a convoy
            size = np.where(step[WHOLE], total[-1], size)
        elif len(loose := np.flatnonzero(step[WHOLE] & ~bound)):
            sums = total[:, loose]
            fitting = offer.ends[:, loose] & (sums >= least[loose]) & (sums <= most[loose])
            gap = np.abs(sums - (size[loose] + 0.25)) + _FAR * ~fitting
            whole = (sums * (gap == gap.min(axis=0))).max(axis=0)
            size[loose] = np.where(fitting.any(axis=0), whole, size[loose])
        taken = size - (total - offer.engines)
        if self._pinned is not None:
            np.copyto(
                taken,
                offer.engines,
                where=self._pinned.take(offer.place * problem.fires + step[FIRE]),
            )
        if problem.has_mixed_rates:  # weak engines may be needed in greater numbers
            short = problem.need.take(step[FIRE]) - running_sum(offer.engines * offer.rate)
            np.maximum(taken, np.floor(short / offer.rate + offer.engines) + 1, out=taken)
        return np.asarray(np.minimum(np.maximum(taken, 0), offer.engines))

    def _rewrite(self, step: Ints, offer: _Offer, going: Bools, sent: Floats) -> None:
        last = np.maximum(going.sum(axis=0) - 1, 0) * len(sent) + self._plans
        few = (offer.ends[:-1] & going[1:]).sum(axis=0) < 2
        step[SIZE] = sent
        step[FIRST] = np.where(few, offer.place[0], ANYWHERE)
        step[LAST] = np.where(few, offer.place.take(last), ANYWHERE)
        if not self._together:
            step[WHOLE] = offer.ends.take(last) & (offer.total.take(last) == sent)

    def _move(
        self, fire: Ints, offer: _Offer, taken: Floats, out: Floats, moves: list[_Move] | None
    ) -> None:
        cell = np.flatnonzero(taken > 0)
        plan, went, pool = cell % len(fire), taken.take(cell), offer.pool.take(cell)
        if moves is not None:
            moves.append((plan, self._place.take(pool), self._group.take(pool), went))
        left = offer.engines.take(cell) - went
        if not self._problem.kind.moves_on:
            self._count.put(pool, left)
            return
        split = np.flatnonzero(left > 0)
        owner, old = plan.take(split), pool.take(split)
        new = self._width.take(owner) * len(fire) + owner
        self._width[owner] += 1
        self._count.put(new, left.take(split))
        for column in (self._place, self._free, self._group):
            column.put(new, column.take(old))
        self._count.put(pool, went)
        self._place.put(pool, fire.take(plan))
        self._free.put(pool, out.take(plan))

    def convoys(self, genes: Genes) -> list[tuple[Convoy, ...]]:
        """The plans themselves."""
        problem, moves = self._problem, list[_Move]()
        self.decode(genes, moves)
        flows: list[list[tuple[int, int, int, int]]] = [[] for _plan in genes.supply]
        for fires, move in zip(genes.steps[:, :, FIRE].T.tolist(), moves, strict=True):
            for plan, place, group, count in zip(*(part.tolist() for part in move), strict=True):
                flows[plan].append((fires[plan], place, group, int(count)))
        return [gathered(problem, self._dealt(flow)) for flow in flows]

    def _dealt(self, flows: list[tuple[int, int, int, int]]) -> list[Convoy]:
        """Name the engines. Of those at one place, a convoy that can go on whole does so."""
        problem, rates = self._problem, self._rates.tolist()
        waiting: dict[tuple[int, float], list[Convoy]] = {}
        for start, rate, engines in zip(self._starts.tolist(), rates, problem.groups, strict=True):
            waiting[start, rate] = [Convoy((), engines)]
        wanted: dict[tuple[int, int, float], int] = {}
        for fire, place, group, count in flows:
            key = fire, place, rates[group]
            wanted[key] = wanted.get(key, 0) + count
        for (fire, place, rate), count in wanted.items():
            there = waiting[place, rate]
            while count:
                there.sort(key=lambda convoy: len(convoy.engines))
                fitting = [convoy for convoy in there if len(convoy.engines) <= count]
                there.remove(convoy := fitting[-1] if fitting else there[0])
                going, staying = convoy.engines[:count], convoy.engines[count:]
                there += [Convoy(convoy.route, staying)] * bool(staying)
                waiting.setdefault((fire, rate), []).append(Convoy((*convoy.route, fire), going))
                count -= len(going)
        return [convoy for convoys in waiting.values() for convoy in convoys]
