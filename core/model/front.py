"""The trade-off: the best known plan for each number of new orders that is worth giving."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Bools, Floats, Ints, frozen
from .plan import Plan
from .problem import Problem
from .timing import Assignment

__all__ = ["SAME", "Front", "improving", "knee"]

SAME = 1e-9
"""Hours that differ by less than this share count as equal."""


def improving(hours: Floats) -> Bools:
    """Say which entries beat every earlier one by more than rounding noise."""
    mask = hours < np.inf
    mask[1:] &= hours[1:] < np.minimum.accumulate(hours)[:-1] * (1 - 1e-12)
    return mask


@dataclass(frozen=True, eq=False)
class Front:
    """A sequence of plans, ascending by new orders. Each plan is built when it is asked for."""

    problem: Problem
    new_orders: Ints
    """The second objective. Until engines are out, it is the number that are sent."""
    hours: Floats
    optimal: Bools
    build: Callable[[int], Assignment]
    """Who goes where, in the plan with so many new orders."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        hours: Floats,
        build: Callable[[int], Assignment],
        *,
        optimal: bool = False,
    ) -> "Front":
        """Make a front from the hours with 0, 1, 2, ... new orders, infinite without a plan."""
        counts = np.flatnonzero(improving(hours))
        proven = np.full(len(counts), optimal)
        return cls(problem, frozen(counts), frozen(hours[counts]), frozen(proven), build)

    @classmethod
    def empty(cls, problem: Problem) -> "Front":
        return cls.of(problem, np.empty(0), lambda _count: ())

    def __len__(self) -> int:
        return len(self.new_orders)

    def __getitem__(self, index: int) -> Plan:
        return Plan(
            self.problem, self.build(int(self.new_orders[index])), bool(self.optimal[index])
        )

    def __iter__(self) -> Iterator[Plan]:
        return (self[index] for index in range(len(self)))

    def index(self, new_orders: int) -> int | None:
        """Find the plan with so many new orders, if there is one."""
        found = np.flatnonzero(self.new_orders == new_orders)
        return int(found[0]) if len(found) else None

    @property
    def engines(self) -> Ints:
        """The released name of ``new_orders``."""
        return self.new_orders

    def only(self, kept: Bools) -> "Front":
        """Keep some of the plans."""
        counts, hours, optimal = self.new_orders[kept], self.hours[kept], self.optimal[kept]
        return replace(self, new_orders=counts, hours=hours, optimal=optimal)

    @property
    def points(self) -> tuple[tuple[int, float], ...]:
        return tuple(zip(self.new_orders.tolist(), self.hours.tolist(), strict=True))

    def by_count(self) -> Floats:
        hours = np.full(self.problem.engines + 1, np.inf)
        hours[self.new_orders] = self.hours
        return hours

    def matches(self, other: "Front") -> int:
        """Count the other front's points that this one reaches."""
        return int((self.by_count()[other.new_orders] <= other.hours * (1 + SAME)).sum())

    def joined(self, other: "Front") -> "Front":
        """Keep the better plan of the two at each count. Nothing is proven by joining."""
        ours, theirs = self.by_count(), other.by_count()
        return Front.of(
            self.problem,
            np.minimum(ours, theirs),
            lambda k: self.build(k) if ours[k] <= theirs[k] else other.build(k),
        )

    def as_relay(self, problem: Problem) -> "Front":
        """Measure a direct front in burning hours, as plans for a problem that allows more."""
        hours, unproven = frozen(self.hours + problem.driving), np.zeros_like(self.optimal)
        return replace(self, problem=problem, hours=hours, optimal=frozen(unproven))


def knee(front: Front) -> tuple[int, int]:
    """Find the index of the first plan worth considering, and that of the knee.

    The knee lies farthest below the line between the ends. Plans over ten times slower than the
    fastest are left out, since one extreme point would otherwise decide it. A relay front has a
    long tail of plans that no officer would send, so there the limit is three times.
    """
    slowest = front.hours[-1] * (3 if front.problem.kind.moves_on else 10)
    first = int(np.argmax(front.hours <= slowest))
    engines, hours = front.new_orders[first:], front.hours[first:]
    if len(hours) < 3:
        return first, len(front) - 1
    score = (engines - engines[0]) / np.ptp(engines) + (hours - hours[-1]) / np.ptp(hours)
    return first, first + 1 + int(np.argmin(score[1:-1]))
