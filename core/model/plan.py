"""A plan, with its times worked out from the problem."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf, isnan
from typing import TypeAlias

import numpy as np

from ..base.arrays import Bools, Floats, Ints, frozen
from ..fire.chance import chance_held
from ..inputs.scenario import Convoy
from .problem import Problem, rate_to_beat

__all__ = ["Orders", "Plan", "Timing", "convoys_of", "is_sound", "timing"]

Orders: TypeAlias = tuple[Convoy, ...] | Ints
"""Convoys or, for a direct plan with engines of one rate, just the number for each fire."""


@dataclass(frozen=True, eq=False)
class Timing:
    """Hours from departure, by fire. Infinite where a fire is never held or never reached."""

    rate: Floats
    held: Bools
    arrival: Floats
    extinguishing: Floats

    @property
    def out(self) -> Floats:
        return self.arrival + self.extinguishing


def timing(problem: Problem, orders: Orders, spread: Floats) -> Timing:
    """Drive the convoys along their routes, against fires that spread at these speeds."""
    convoys = orders if isinstance(orders, tuple) else ()
    rate = np.zeros(problem.fires) if isinstance(orders, tuple) else orders * problem.best_rate
    rates = problem.rates.tolist() if convoys else []
    for convoy in convoys:
        total = sum(rates[engine] for engine in convoy.engines)
        for fire in convoy.route:
            rate[fire] = total
    held = rate > rate_to_beat(spread)
    growth = problem.shape * spread / np.where(held, rate - 2 * spread, 1.0)
    arrival = problem.arrival.copy()
    extinguishing = np.where(held, growth * (problem.burning + arrival), inf)
    if onward := [leg for convoy in convoys for leg in pairwise(convoy.route)]:
        assert problem.legs is not None
        drives = problem.legs[tuple(zip(*onward, strict=True))].tolist()
        starts, spans = arrival.tolist(), extinguishing.tolist()
        growths, burning = growth.tolist(), problem.burning.tolist()
        for (last, fire), drive in zip(onward, drives, strict=True):
            starts[fire] = starts[last] + spans[last] + drive
            if spans[fire] < inf:
                spans[fire] = (
                    growths[fire] * (burning[fire] + starts[fire]) if starts[fire] < inf else inf
                )
        arrival, extinguishing = np.array(starts), np.array(spans)
    return Timing(frozen(rate), frozen(held), frozen(arrival), frozen(extinguishing))


@dataclass(frozen=True, eq=False)
class Plan:
    """Who goes where. In a direct plan every convoy has one fire."""

    problem: Problem
    orders: Orders
    optimal: bool = False
    """True only where proven for this number of engines."""

    @cached_property
    def convoys(self) -> tuple[Convoy, ...]:
        if isinstance(self.orders, tuple):
            return self.orders
        return convoys_of([(fire,) for fire in range(self.problem.fires)], self.allocation)

    @cached_property
    def times(self) -> Timing:
        return timing(self.problem, self.orders, self.problem.spread)

    @cached_property
    def allocation(self) -> tuple[int, ...]:
        """How many engines fight each fire."""
        if not isinstance(self.orders, tuple):
            return tuple(self.orders.tolist())
        sizes = {fire: len(convoy.engines) for convoy in self.convoys for fire in convoy.route}
        return tuple(sizes[fire] for fire in range(self.problem.fires))

    @property
    def engines(self) -> int:
        if isinstance(self.orders, tuple):
            return sum(len(convoy.engines) for convoy in self.orders)
        return int(self.orders.sum())

    @property
    def objective_h(self) -> float:
        hours = self.times.out if self.problem.relay else self.times.extinguishing
        return float(self.problem.priority @ hours)

    @property
    def extinguishing_h(self) -> float:
        return float(self.times.extinguishing.sum())

    @property
    def burning_h(self) -> float:
        return float(self.times.out.sum())

    @property
    def last_out_h(self) -> float:
        return float(self.times.out.max())

    @cached_property
    def margins(self) -> Floats:
        """How much faster each fire may spread before its engines lose it; 0.1 is 10%."""
        return frozen(self.times.rate / (2 * self.problem.spread) - 1)

    @cached_property
    def chance_held(self) -> tuple[float | None, ...]:
        """By fire, from 0 to 1. None where the error in its spread is unknown."""
        if self.problem.sigma is None:
            return (None,) * self.problem.fires
        pairs = zip(self.margins.tolist(), self.problem.sigma.tolist(), strict=True)
        return tuple(None if isnan(sigma) else chance_held(m, sigma) for m, sigma in pairs)


def convoys_of(routes: Iterable[Sequence[int]], sizes: Iterable[int]) -> tuple[Convoy, ...]:
    """Hand out interchangeable engines in roster order, starting with the lowest first fire."""
    convoys, start = [], 0
    for route, size in sorted(zip(map(tuple, routes), sizes, strict=True)):
        convoys.append(Convoy(route, tuple(range(start, start + size))))
        start += size
    return tuple(convoys)


def is_sound(problem: Problem, convoys: Sequence[Convoy]) -> bool:
    """Whether convoys, perhaps from a file, make a plan that meets every constraint."""
    engines = [engine for convoy in convoys for engine in convoy.engines]
    if (
        sorted(fire for convoy in convoys for fire in convoy.route) != list(range(problem.fires))
        or len(set(engines)) != len(engines)
        or not all(0 <= engine < problem.engines for engine in engines)
        or not all(len(c.route) == 1 or (problem.relay and c.route) for c in convoys)
    ):
        return False
    plan = Plan(problem, tuple(convoys))
    sizes = np.array(plan.allocation)
    within = (sizes >= problem.at_least) & (sizes <= problem.at_most)
    return bool((within & (plan.times.rate > problem.need)).all() and plan.burning_h < inf)
