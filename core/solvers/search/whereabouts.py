"""Where the engines are while many plans are decoded at once."""

import numpy as np

from ...base.arrays import Floats, Ints
from ...model.problem import Problem
from .flows import Departures

__all__ = ["Whereabouts"]


class Whereabouts:
    """Each plan's engines as pools: so many of one group, free at one place and time.

    A pool moves whole or splits in two, so the work does not grow with the fleet. Arrays are
    [pool, plan], with room for a split at every fire.
    """

    def __init__(self, problem: Problem, starts: Ints, supply: Ints) -> None:
        plans, groups = supply.shape
        self._fires, self._moves_on = problem.fires, problem.kind.moves_on
        shape = groups + (problem.fires if self._moves_on else 0), plans
        self.engines, self.free = np.zeros(shape), np.zeros(shape)
        self.place, self.group = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
        self.engines[:groups] = supply.T
        self.place[:groups] = starts[:, None]
        self.group[:groups] = np.arange(groups)[:, None]
        self._plans, self._in_use = np.arange(plans), np.full(plans, groups)

    def most_in_use(self) -> int:
        """Count the pools of the plan that has the most."""
        return int(self._in_use.max())

    def flat(self, pools: Ints) -> Ints:
        """Turn pool numbers, with a column for each plan, into indices of the flattened arrays."""
        return pools * len(self._plans) + self._plans

    def engines_unsent(self) -> Ints:
        """Count each plan's engines that are still at their starts."""
        unsent = self.engines.sum(axis=0, where=self.place >= self._fires)
        return np.asarray(unsent, dtype=np.int64)

    def at_fires(self) -> Ints:
        """Count each plan's pools that are at a fire."""
        return np.asarray(((self.place < self._fires) & (self.engines > 0)).sum(axis=0))

    def departures(self, fire: Ints, pools: Ints, taken: Floats) -> Departures:
        """Describe what ``send`` is about to do with the same arguments."""
        plan, pool, going = self._drawn_on(pools, taken)
        place, group = self.place.take(pool), self.group.take(pool)
        return Departures(plan, fire.take(plan), place, group, going.astype(np.int64))

    def send(self, fire: Ints, pools: Ints, taken: Floats, out: Floats) -> None:
        """Move the engines that are taken from these pools to each plan's fire, until it is out."""
        plan, pool, going = self._drawn_on(pools, taken)
        staying = self.engines.take(pool) - going
        if not self._moves_on:  # those that go are never needed again
            self.engines.put(pool, staying)
            return
        split = np.flatnonzero(staying > 0)
        self._leave_behind(plan.take(split), pool.take(split), staying.take(split))
        self.engines.put(pool, going)
        self.place.put(pool, fire.take(plan))
        self.free.put(pool, out.take(plan))

    def _drawn_on(self, pools: Ints, taken: Floats) -> tuple[Ints, Ints, Floats]:
        """List the plan, the flat index and the engines taken, for each pool that gives some."""
        cells = np.flatnonzero(taken > 0)
        return cells % len(self._plans), pools.take(cells), taken.take(cells)

    def _leave_behind(self, plan: Ints, pool: Ints, engines: Floats) -> None:
        """Start a new pool in each of these plans, for the engines of an old one that stay."""
        new = self._in_use.take(plan) * len(self._plans) + plan
        self._in_use[plan] += 1
        self.engines.put(new, engines)
        for column in (self.place, self.free, self.group):
            column.put(new, column.take(pool))
