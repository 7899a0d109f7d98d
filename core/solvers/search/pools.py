"""Decoding genes into plans, for a whole population at once.

Each fire in turn takes engines, nearest first. Arrays are [pool, plan] or [plan], and places are
the fires and then the starts.
"""

from collections.abc import Generator
from typing import NamedTuple, TypeVar

import numpy as np

from ...base.arrays import Bools, Floats, Ints, running_sum
from ...inputs.scenario import Convoy
from ...model.cost import rate_to_beat
from ...model.kind import Movement
from ...model.problem import Problem
from ...model.route_risk import PlaceRisks
from ...model.timing import in_time, out_times
from .by_the_hour import rough_out_times, spread_faced
from .flows import Departures, convoys_by_plan
from .genes import ANYWHERE, FIRE, FIRST, LAST, LEAN, SIZE, WHOLE, Genes, group_places, group_rates
from .teams import INFEASIBLE
from .whereabouts import Whereabouts

__all__ = ["Decoded", "Pools"]

_FAR = 1e60
"""Later than any time that is reached, and small enough to calculate with."""
_MORE_POOLS = 4
"""A fire draws on at most so many more pools than it could need. That is enough to follow."""
_TIE_BREAK = 1e-11
"""The share of an arrival time by which a unit of rate moves a pool up or down the order."""
_STEPS_A_PAUSE = 50
_Pause = TypeVar("_Pause")
_Table = TypeVar("_Table", Bools, Ints)


class Decoded(NamedTuple):
    """The score of each plan."""

    hours: Floats
    """From INFEASIBLE up where a constraint is broken."""
    engines: Ints
    """The engines that are sent, or the new orders where some are in force."""
    convoys: Ints
    """An upper bound."""


class _Offer(NamedTuple):
    """The pools that one fire of each plan may draw on, nearest first."""

    pool: Ints
    """An index into the flattened arrays of ``Whereabouts``."""
    engines: Floats
    total: Floats
    """The engines of this pool and of all nearer ones."""
    place: Ints
    is_last_at_place: Bools
    arrival: Floats
    rate: Floats | float
    is_as_named: Bools
    """[plan]: whether the places that the genes name have enough engines. If not, all offer."""


class _Fight(NamedTuple):
    """What happens at one fire of each plan, counting only the engines that are in time."""

    taken: Floats
    """[pool, plan]: the engines from each pool of the offer."""
    engines: Floats
    rate: Floats
    out: Floats
    faced: Floats | None = None
    """Under a forecast, the spread over which its engines must have their margin."""


def _by_place(problem: Problem, by_start: _Table) -> _Table:
    """Turn a [start, fire] table into a flat [place, fire] one, with zeros for the fires."""
    return np.pad(by_start, ((problem.fires, 0), (0, 0))).ravel()


def _drives(problem: Problem) -> Floats:
    """Tabulate the hours from each place to each fire, flat. Pinned engines reach only theirs."""
    onward = problem.legs if problem.kind.moves_on else np.zeros((problem.fires,) * 2)
    assert onward is not None
    is_pinned_elsewhere = problem.pinned.any(axis=1, keepdims=True) & ~problem.pinned
    reach = np.where(is_pinned_elsewhere, _FAR, problem.reach)
    return np.minimum(np.vstack([onward, reach]), _FAR).ravel()


def _most_pools_offered(problem: Problem) -> int | None:
    """Give how many of the nearest pools a fire may draw on; None for all."""
    if not problem.kind.regroups:
        return None
    needed = len(problem.groups)
    if not problem.has_mixed_rates and not problem.pinned.any():
        needed = min(needed, max(4, int(problem.lower.max())))
    return needed + _MORE_POOLS


class Pools:
    """Scores genes, and turns them into convoys."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._rates, self._starts = group_rates(problem), group_places(problem)
        self._drives = _drives(problem)
        self._pinned = _by_place(problem, problem.pinned) if problem.pinned.any() else None
        self._place_has_pin = np.pad(problem.pinned.any(axis=1), (problem.fires, 0))
        self._order_cost = None
        if problem.kind.has_orders_or_pins:
            self._order_cost = _by_place(problem, problem.order_cost)
        self._most_pools = _most_pools_offered(problem)
        self._most_engines = np.minimum(problem.at_most, problem.engines)
        self._is_relay = problem.movement is Movement.RELAY

    def convoys(self, genes: Genes) -> list[tuple[Convoy, ...]]:
        """Build the convoys of each plan."""
        log: list[Departures] = []
        self.decode(genes, log)
        return convoys_by_plan(self._problem, len(genes), log)

    def decode(self, genes: Genes, log: list[Departures] | None = None) -> Decoded:
        """Run ``decoding`` to its end."""
        decoding = self.decoding(genes, None, log)
        while True:
            try:
                next(decoding)
            except StopIteration as end:
                result: Decoded = end.value
                return result

    def decoding(
        self, genes: Genes, pause: _Pause, log: list[Departures] | None = None
    ) -> Generator[_Pause, None, Decoded]:
        """Score the plans, yielding ``pause`` now and then so that a run can be stopped.

        The genes are rewritten to say what was done. Each step's departures are added to ``log``.
        """
        problem, plans = self._problem, len(genes)
        steps = np.ascontiguousarray(genes.steps.transpose(1, 2, 0), np.int64)
        pools = Whereabouts(problem, self._starts, genes.supply)
        hours, faults, order_costs = np.zeros((3, plans))
        risks = None if problem.risk_limit is None else PlaceRisks(problem, plans)
        for done, step in enumerate(steps, 1):
            fire = step[FIRE]
            offer = self._offer(step, pools)
            fight = self._fight(fire, offer, self._engines_called(step, offer))
            hours += problem.priority.take(fire) * fight.out
            if risks:
                faults += risks.faults(fire, offer.place, fight.taken * offer.rate, fight.faced)
            faults += self._breaks_a_limit(fire, fight)
            if self._order_cost is not None:
                costs = self._order_cost.take(self._cells(offer.place, fire))
                order_costs += (costs * fight.taken).sum(axis=0)
            self._rewrite(step, offer, fight)
            if log is not None:
                log.append(pools.departures(fire, offer.pool, fight.taken))
            pools.send(fire, offer.pool, fight.taken, fight.out)
            if done % _STEPS_A_PAUSE == 0:
                yield pause
        genes.steps[:] = steps.transpose(2, 0, 1)

        if problem.kind.has_orders_or_pins:
            engines = problem.under_orders + order_costs.astype(np.int64)
            pinned_but_unsent = pools.engines * self._place_has_pin.take(pools.place)
            faults += pinned_but_unsent.sum(axis=0)
        else:
            engines = genes.supply.sum(axis=1) - pools.engines_unsent()
        return Decoded(np.where(faults, INFEASIBLE * faults, hours), engines, pools.at_fires())

    def _cells(self, place: Ints, fire: Ints) -> Ints:
        """Index a flat [place, fire] table."""
        return place * self._problem.fires + fire

    def _offer(self, step: Ints, pools: Whereabouts) -> _Offer:
        """Rank the pools that each plan's fire may draw on."""
        problem, fire = self._problem, step[FIRE]
        used = slice(pools.most_in_use())
        place, engines = pools.place[used], pools.engines[used]
        arrival = pools.free[used] + self._drives.take(self._cells(place, fire))

        is_named = (place == step[FIRST]) | (place == step[LAST])
        is_as_named = (engines * is_named).sum(axis=0) >= problem.lower.take(fire)
        usable = (engines > 0) & (is_named | ~is_as_named)
        if self._is_relay:
            usable &= self._keep_to_one_convoy(step, place, np.where(usable, arrival, _FAR))
        if self._pinned is not None:
            usable |= (engines > 0) & self._pinned.take(self._cells(place, fire))
        usable &= arrival < _FAR

        key = np.where(usable, arrival, 2 * _FAR)
        if problem.has_mixed_rates:
            key += self._rates.take(pools.group[used]) * (_TIE_BREAK * step[LEAN]) * (1 + key)
        pool = pools.flat(key.argsort(axis=0, kind="stable")[: self._most_pools])
        engines, place = (engines * usable).take(pool), place.take(pool)
        is_last_at_place = np.ones(pool.shape, dtype=bool)
        np.not_equal(place[:-1], place[1:], out=is_last_at_place[:-1])
        rate: Floats | float = problem.best_rate
        if problem.has_mixed_rates:
            rate = self._rates.take(pools.group.take(pool))
        total, arrival = running_sum(engines), arrival.take(pool)
        return _Offer(pool, engines, total, place, is_last_at_place, arrival, rate, is_as_named)

    def _keep_to_one_convoy(self, step: Ints, place: Ints, arrival: Floats) -> Bools:
        """Mark the pools that a relay allows: new engines, or all those of one other fire.

        WHOLE asks for the second, and is cleared where no other fire has engines to offer.
        """
        is_at_start = place >= self._problem.fires
        arrival = np.where(is_at_start, _FAR, arrival)
        nearest = np.take_along_axis(place, arrival.argmin(axis=0)[None], axis=0)
        follows_a_fire = (step[WHOLE] > 0) & (arrival.min(axis=0) < _FAR)
        step[WHOLE] = follows_a_fire
        return np.asarray(np.where(follows_a_fire, place == nearest, is_at_start))

    def _engines_called(self, step: Ints, offer: _Offer) -> Floats:
        """Decide how many engines of each pool set out, nearest first."""
        problem, fire = self._problem, step[FIRE]
        called = self._team_size(step, offer) - (offer.total - offer.engines)
        if self._pinned is not None:
            np.copyto(
                called, offer.engines, where=self._pinned.take(self._cells(offer.place, fire))
            )
        if problem.has_mixed_rates:  # weak engines may be needed in greater numbers
            short = problem.need.take(fire) - running_sum(offer.engines * offer.rate)
            np.maximum(called, np.floor(short / offer.rate + offer.engines) + 1, out=called)
        return np.asarray(np.minimum(np.maximum(called, 0), offer.engines))

    def _team_size(self, step: Ints, offer: _Offer) -> Floats:
        """Give the size that the genes ask for or, with WHOLE, one that empties some places."""
        least, most = self._problem.lower.take(step[FIRE]), self._most_engines.take(step[FIRE])
        on_offer = offer.total[-1]
        size = np.where(step[WHOLE] & offer.is_as_named, on_offer, step[SIZE])
        size = np.minimum(np.maximum(size, least), most)
        if self._is_relay:  # a cap must not split a convoy
            return np.asarray(np.where(step[WHOLE], on_offer, size))
        unnamed = np.flatnonzero(step[WHOLE] & ~offer.is_as_named)
        if len(unnamed):
            sums = offer.total[:, unnamed]
            within_limits = (sums >= least[unnamed]) & (sums <= most[unnamed])
            allowed = offer.is_last_at_place[:, unnamed] & within_limits
            size[unnamed] = _closest(sums, allowed, size[unnamed])
        return np.asarray(size)

    def _fight(self, fire: Ints, offer: _Offer, called: Floats) -> _Fight:
        """Time each plan's fire, and leave the engines that would be too late where they are."""
        problem = self._problem
        spread, burning = problem.spread.take(fire), problem.burning.take(fire)
        if problem.outlook:
            out = rough_out_times(problem, fire, offer.arrival, called * offer.rate)
        else:
            out = out_times(spread, burning, problem.shape, offer.arrival, called * offer.rate)
        np.minimum(out, _FAR, out=out)
        taken = called * in_time(offer.arrival, out)
        faced = spread_faced(problem, fire, offer.arrival, taken, out) if problem.outlook else None
        return _Fight(taken, taken.sum(axis=0), (taken * offer.rate).sum(axis=0), out, faced)

    def _breaks_a_limit(self, fire: Ints, fight: _Fight) -> Bools:
        need = self._problem.need.take(fire)
        if fight.faced is not None:
            need = rate_to_beat(fight.faced, self._problem.margins.take(fire))
        return np.asarray(
            (fight.rate <= need)
            | (fight.engines < self._problem.at_least.take(fire))
            | (fight.engines > self._most_engines.take(fire))
            | (fight.out == _FAR)
        )

    def _rewrite(self, step: Ints, offer: _Offer, fight: _Fight) -> None:
        """Make a step's genes say what was done, so that a later move starts from the real plan."""
        going, plans = fight.taken > 0, len(fight.engines)
        farthest = np.maximum(going.sum(axis=0) - 1, 0) * plans + np.arange(plans)
        can_be_named = (offer.is_last_at_place[:-1] & going[1:]).sum(axis=0) < 2
        step[SIZE] = fight.engines
        step[FIRST] = np.where(can_be_named, offer.place[0], ANYWHERE)
        step[LAST] = np.where(can_be_named, offer.place.take(farthest), ANYWHERE)
        if not self._is_relay:
            empties_its_pools = offer.total.take(farthest) == fight.engines
            step[WHOLE] = offer.is_last_at_place.take(farthest) & empties_its_pools


def _closest(sizes: Floats, allowed: Bools, wanted: Floats) -> Floats:
    """Pick each column's allowed size that is closest to the wanted one, the larger in a tie.

    A column with none allowed keeps the wanted size.
    """
    gap = np.where(allowed, np.abs(sizes - (wanted + 0.25)), np.inf)
    closest = np.take_along_axis(sizes, gap.argmin(axis=0)[None], axis=0)[0]
    return np.where(allowed.any(axis=0), closest, wanted)
