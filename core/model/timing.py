"""The one rule that times every plan. See docs/model.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np

from ..base.arrays import Bools, Floats, Ints, frozen, running_sum
from ..district.geo import NO_WAY_H
from ..inputs.scenario import Convoy
from .cost import TOLERANCE, edge_change, edge_falls, fight_ratio, rate_to_beat, surplus
from .outlook import Outlook
from .problem import Problem

__all__ = ["Assignment", "Timing", "fire_order", "in_time", "out_times", "timing"]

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
    last_arrival: Floats
    """Of the engines that are in time."""
    worst: Floats
    """The fastest spread from then until it is out."""
    stops: Sequence[Sequence[float]] = ()
    """When each convoy reaches each fire of its route."""

    @property
    def out(self) -> Floats:
        return self.arrival + self.extinguishing

    def is_in_time(self, convoy: int, stop: int, fire: int) -> bool:
        """Say whether a convoy gets to the fire at one of its stops before that is out."""
        out = self.arrival.item(fire) + self.extinguishing.item(fire)
        time = self.stops[convoy][stop]
        return bool(time < inf and time <= out * (1 + TOLERANCE))


def out_times(
    spread: Floats | float, burning: Floats | float, shape: float, arrivals: Floats, rates: Floats
) -> Floats:
    """Give when fires are out, from the rate that joins at each time. Times ascend along axis 0.

    This is ``_fight`` for many plans at once. Each arrival bends the edge's course down, so its
    first zero is the earliest of those of its straight pieces. A fire that is never out gets a
    huge time that is still finite.
    """
    growth, falling = shape * spread, edge_falls(spread, shape, running_sum(rates))
    bends = falling.copy()
    bends[1:] -= falling[:-1]
    bends[0] += growth
    edge = running_sum(bends * arrivals) + growth * burning
    zeros = np.divide(edge, falling, out=np.full(edge.shape, _NEVER), where=falling > 0)
    return np.asarray(zeros.min(axis=0))


def in_time(arrival: Floats, out: Floats) -> Bools:
    """Say which engines arrive before their fire is out.

    A tie is in time. Solvers are a little stricter about that than the final timing is.
    """
    return np.asarray(arrival <= out * (1 + TOLERANCE / 1000))


_NEVER = 1e180


class _Arrival(NamedTuple):
    time: float
    rate: float
    engines: int


class _Fight(NamedTuple):
    arrival: float = inf
    hours: float = inf
    """From that first arrival until the fire is out."""
    rate: float = 0.0
    engines: int = 0
    last_arrival: float = inf
    """These three count only the engines that are in time."""


def _fight(spread: float, burning: float, shape: float, arrivals: list[_Arrival]) -> _Fight:
    """Follow a fire's edge from one arrival to the next, until it is out."""
    first = now = arrivals[0].time
    edge, rate, size = shape * spread * (burning + now), 0.0, 0
    for time, more, engines in arrivals:
        if time > now:
            gain = surplus(rate, spread)
            is_out_before = gain > 0 and (now + edge / gain) * (1 + TOLERANCE) < time
            if time == inf or is_out_before:
                break
            edge += (time - now) * edge_change(spread, shape, rate)
            now = time
        rate, size = rate + more, size + engines
    if now == inf or rate <= rate_to_beat(spread):
        return _Fight(first, inf, rate, size, now)
    return _Fight(first, now - first + max(edge, 0.0) / surplus(rate, spread), rate, size, now)


def _fight_by_the_hour(
    outlook: Outlook, fire: int, run: float, shape: float, arrivals: list[_Arrival]
) -> _Fight:
    """Do as ``_fight`` does, while the spread changes. ``run`` is the head's at departure."""
    coming = [arrival for arrival in arrivals if arrival.time < inf]
    if not coming:
        return _Fight(inf, inf, arrivals[0].rate, arrivals[0].engines)
    fires, first = np.array([fire]), coming[0].time
    edge, rate, size = shape * (run + outlook.run_by(fires, np.array([first]))), 0.0, 0
    for (now, more, engines), (then, *_next) in pairwise([*coming, _Arrival(inf, 0, 0)]):
        rate, size = rate + more, size + engines
        if then > now:
            out, edge = outlook.follow(fires, shape, edge, *np.array([[rate], [now], [then]]))
            if out.item() * (1 + TOLERANCE) < then:
                return _Fight(first, out.item() - first, rate, size, now)
    return _Fight(first, inf, rate, size, coming[-1].time)


def _if_open(hours: float) -> float:
    return inf if NO_WAY_H <= hours < 1.1 * NO_WAY_H else hours


def fire_order(fires: int, convoys: Sequence[Convoy]) -> list[int]:
    """List each fire after those that its engines come from, less any that wait on each other."""
    waits = [0] * fires
    onward: list[list[int]] = [[] for _fire in range(fires)]
    for convoy in convoys:
        for last, fire in pairwise(convoy.route):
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
    """Drive the convoys along their routes, against fires that spread at these speeds.

    Under a forecast those are the speeds at departure, and all later ones change in proportion.
    """
    slower = problem.spread / np.maximum(spread, 1e-9)
    # A reported edge is as long whatever the speed, so the time that stands for it must change.
    burning = np.where(problem.edge_known, slower, 1.0) * problem.burning
    outlook = problem.outlook
    if outlook and spread is not problem.spread:
        outlook = outlook.scaled(spread / problem.spread)
    fires = _Fires(spread, burning, problem.shape, outlook)
    if isinstance(orders, tuple):
        return _along_routes(problem, orders, fires)
    return _all_at_once(problem, orders, fires)


class _Fires(NamedTuple):
    """The fires as a plan meets them."""

    spread: Floats
    burning: Floats
    shape: float
    outlook: Outlook | None

    def fight(self, fire: int, arrivals: list[_Arrival]) -> _Fight:
        spread, burning = self.spread.item(fire), self.burning.item(fire)
        if self.outlook:
            return _fight_by_the_hour(self.outlook, fire, spread * burning, self.shape, arrivals)
        return _fight(spread, burning, self.shape, arrivals)

    def spans(self, rate: Floats, arrival: Floats) -> Floats:
        """Give each fire's hours of work, where all its engines arrive together."""
        if self.outlook is None:
            held = rate > rate_to_beat(self.spread)
            ratio = fight_ratio(self.shape * self.spread, rate, self.spread, held)
            return np.where(held, ratio * (self.burning + arrival), inf)
        fires = np.arange(len(rate))
        edge = self.shape * (self.spread * self.burning + self.outlook.run_by(fires, arrival))
        return (
            self.outlook.follow(fires, self.shape, edge, rate, arrival, arrival + inf).out - arrival
        )

    def worst(self, start: Floats, end: Floats) -> Floats:
        if self.outlook is None:
            return self.spread
        start = np.where(start < inf, start, 0.0)
        return frozen(self.outlook.worst(np.arange(len(start)), start, end))


def _all_at_once(problem: Problem, sizes: Ints, fires: _Fires) -> Timing:
    """Time a plan that has one arrival at each fire."""
    rate, arrival = sizes * problem.best_rate, problem.arrival
    spans = frozen(fires.spans(rate, arrival))
    worst = fires.worst(arrival, arrival + spans)
    held = frozen(rate > rate_to_beat(worst))
    return Timing(frozen(rate), sizes, held, arrival, spans, arrival, worst)


def _along_routes(problem: Problem, convoys: tuple[Convoy, ...], fires: _Fires) -> Timing:
    engine_rates = problem.rates.tolist()
    rates = [sum(engine_rates[engine] for engine in convoy.engines) for convoy in convoys]
    stops = [_first_stop_timed(problem, convoy) for convoy in convoys]
    visits, fights = _visits(problem.fires, convoys), [_Fight()] * problem.fires
    for fire in fire_order(problem.fires, convoys):
        if not visits[fire]:
            continue
        arrivals = sorted(
            _Arrival(stops[index][stop], rates[index], len(convoys[index].engines))
            for index, stop in visits[fire]
        )
        fight = fights[fire] = fires.fight(fire, arrivals)
        for index, stop in visits[fire]:
            route = convoys[index].route
            if stop + 1 < len(route):
                free = max(fight.arrival + fight.hours, stops[index][stop])
                stops[index][stop + 1] = free + _drive(problem, fire, route[stop + 1])
    arrival, spans, rate, size, last = map(frozen, np.array(fights).T)
    worst = fires.worst(last, arrival + spans)
    held = frozen(rate > rate_to_beat(worst))
    return Timing(rate, size.astype(np.int64), held, arrival, spans, last, worst, stops)


def _first_stop_timed(problem: Problem, convoy: Convoy) -> list[float]:
    times = [inf] * len(convoy.route)
    if convoy.engines and convoy.route:
        start = problem.start_of[convoy.engines[0]]
        times[0] = _if_open(problem.reach.item(start, convoy.route[0]))
    return times


def _visits(fires: int, convoys: Sequence[Convoy]) -> list[list[tuple[int, int]]]:
    """List, for each fire, the convoys that go there and which of their stops it is."""
    visits: list[list[tuple[int, int]]] = [[] for _fire in range(fires)]
    for index, convoy in enumerate(convoys):
        for stop, fire in enumerate(convoy.route):
            visits[fire].append((index, stop))
    return visits


def _drive(problem: Problem, last: int, fire: int) -> float:
    return inf if problem.legs is None else _if_open(problem.legs.item(last, fire))
