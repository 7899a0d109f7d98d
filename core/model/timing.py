"""The one rule that times every plan. See docs/model.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import TypeAlias

import numpy as np

from ..base.arrays import Bools, Floats, Ints, frozen, running_sum
from ..district.geo import NO_WAY_H
from ..inputs.scenario import Convoy
from .problem import TOLERANCE, Problem, rate_to_beat

__all__ = ["Assignment", "Timing", "edge_change", "fire_order", "in_time", "out_times", "timing"]

Assignment: TypeAlias = tuple[Convoy, ...] | Ints
"""Convoys or, for a direct plan with interchangeable engines, just the number for each fire."""


@dataclass(frozen=True, eq=False)
class Timing:
    """Hours from departure, by fire. Infinite where a fire is never held or never reached."""

    rate: Floats
    size: Ints
    """Of the engines that get there before it is out."""
    held: Bools
    arrival: Floats
    """Of the first engines."""
    extinguishing: Floats
    stops: Sequence[Sequence[float]] = ()
    """When each convoy reaches each fire of its route."""

    @property
    def out(self) -> Floats:
        return self.arrival + self.extinguishing


def out_times(
    spread: Floats | float, burning: Floats | float, shape: float, arrivals: Floats, rates: Floats
) -> Floats:
    """When fires are out, given the rate that joins at each time. Times ascend along axis 0.

    This is ``_fight`` for many plans at once. Each arrival bends the edge's course down, so its
    first zero is the earliest of those of its straight pieces. A fire that is never out gets a
    time beyond 1e70.
    """
    growth, falling = shape * spread, running_sum(rates) - 2 * spread
    falling += (shape / 2 - 1) * np.minimum(falling, 0)
    bends = falling.copy()
    bends[1:] -= falling[:-1]
    bends[0] += growth
    edge = running_sum(bends * arrivals) + growth * burning
    return np.asarray(((edge + (falling <= 0)) / np.maximum(falling, 1e-180)).min(axis=0))


def in_time(arrival: Floats, out: Floats) -> Bools:
    """A tie is in time. Solvers are a little stricter about it than the final timing is."""
    return np.asarray(arrival <= out * (1 + TOLERANCE / 1000))


def edge_change(spread: float, shape: float, rate: float) -> float:
    """In m/min, with engines of this summed rate at work."""
    return (2 * spread - rate) * (1.0 if rate > 2 * spread else shape / 2)


def _fight(
    spread: float, burning: float, shape: float, arrivals: list[tuple[float, float, int]]
) -> tuple[float, float, int]:
    """The hours from the first arrival until a fire is out, and the rate and engines in time."""
    first = now = arrivals[0][0]
    edge, rate, size = shape * spread * (burning + now), 0.0, 0
    for time, more, engines in arrivals:
        if time > now:
            falling = rate - 2 * spread
            if time == inf or (falling > 0 and (now + edge / falling) * (1 + TOLERANCE) < time):
                break
            edge += (time - now) * edge_change(spread, shape, rate)
            now = time
        rate, size = rate + more, size + engines
    if now == inf or rate <= 2 * spread * (1 + TOLERANCE):
        return inf, rate, size
    return now - first + max(edge, 0.0) / (rate - 2 * spread), rate, size


def _if_open(hours: float) -> float:
    return inf if NO_WAY_H <= hours < 1.1 * NO_WAY_H else hours


def fire_order(fires: int, convoys: Sequence[Convoy]) -> list[int]:
    """Each fire after those that its engines come from, without any that wait on each other."""
    waits = [0] * fires
    onward: list[list[int]] = [[] for _fire in range(fires)]
    for convoy in convoys:
        for last, fire in zip(convoy.route, convoy.route[1:], strict=False):
            waits[fire] += 1
            onward[last].append(fire)
    order = [fire for fire in range(fires) if not waits[fire]]
    for last in order:
        for fire in onward[last]:
            waits[fire] -= 1
            if not waits[fire]:
                order.append(fire)
    return order


def timing(problem: Problem, orders: Assignment, spread: Floats) -> Timing:
    """Drive the convoys along their routes, against fires that spread at these speeds."""
    slower = problem.spread / np.maximum(spread, 1e-9)
    burning = np.where(problem.edge_known, slower, 1.0) * problem.burning  # such an edge stays
    if not isinstance(orders, tuple):  # one arrival at each fire, so all can be done at once
        rate, arrival = orders * problem.best_rate, problem.arrival
        held = rate > rate_to_beat(spread)
        growth = problem.shape * spread / np.where(held, rate - 2 * spread, 1.0)
        spans = np.where(held, growth * (burning + arrival), inf)
        return Timing(frozen(rate), orders, frozen(held), arrival, frozen(spans))
    rates, speeds, burned = problem.rates.tolist(), spread.tolist(), burning.tolist()
    visits: list[list[tuple[int, int, float, int]]] = [[] for _speed in speeds]
    stops = [[inf] * len(convoy.route) for convoy in orders]
    for index, convoy in enumerate(orders):
        if convoy.engines and convoy.route:
            total = sum(rates[engine] for engine in convoy.engines)
            start = problem.start_of[convoy.engines[0]]
            stops[index][0] = _if_open(problem.reach.item(start, convoy.route[0]))
            for stop, fire in enumerate(convoy.route):
                visits[fire].append((index, stop, total, len(convoy.engines)))
    results = [(inf, inf, 0.0, 0)] * problem.fires
    for fire in fire_order(problem.fires, orders):
        if not visits[fire]:
            continue
        arrivals = sorted((stops[index][stop], total, n) for index, stop, total, n in visits[fire])
        first, fight = arrivals[0][0], _fight(speeds[fire], burned[fire], problem.shape, arrivals)
        results[fire] = first, *fight
        for index, stop, _total, _n in visits[fire]:
            if stop + 1 < len(route := orders[index].route):
                free = max(first + fight[0], stops[index][stop])
                drive = inf if problem.legs is None else problem.legs.item(fire, route[stop + 1])
                stops[index][stop + 1] = free + _if_open(drive)
    arrival, spans, rate, size = map(frozen, np.array(results).T)
    held = frozen(rate > rate_to_beat(spread))
    return Timing(rate, size.astype(np.int64), held, arrival, spans, stops)
