"""Brute force and re-simulation from the equations, sharing no code with the solvers."""

import functools
import itertools
import math
import random
import statistics
from fractions import Fraction

import pytest

from core import Engine, Fire, Scenario


def exact(value):
    return Fraction(str(value))


@functools.cache
def edge_of_an_ellipse(ratio):
    """Its perimeter, summed in small steps, over the distance from its rear focus to its head."""
    angles = (2 * math.pi * step / 2000 for step in range(2000))
    perimeter = sum(math.hypot(ratio * math.sin(a), math.cos(a)) for a in angles) * math.pi / 1000
    return perimeter / (ratio + math.sqrt(ratio**2 - 1))


def route_times(scenario, route, rates):
    """(arrival, extinguishing) at each stop, or None if these engines may not take the route."""
    total, times, clock, last = sum(map(exact, rates)), [], 0.0, None
    chance = 1.0
    for row in route:
        fire = scenario.fires[row]
        need = 2 * exact(fire.spread_m_min) * (1 + exact(scenario.margin_percent) / 100)
        # Every spread here is measured, so sigma is 0.8.
        chance *= statistics.NormalDist(0, 0.8).cdf(math.log(total / (2 * fire.spread_m_min)))
        if chance < (scenario.confidence_percent or 0) / 100:
            return None
        if total <= need or not (fire.min_engines or 0) <= len(rates) <= (
            fire.max_engines or math.inf
        ):
            return None
        if last is None:
            clock = fire.distance_km / scenario.road_speed_kmh
        else:
            km = scenario.between_km[max(row, last)][min(row, last)]
            clock += scenario.turnaround_min / 60 + km / scenario.road_speed_kmh
        head_start = (fire.burning_min or 0) / 60 + clock
        edge = edge_of_an_ellipse(scenario.shape) if scenario.shape else 1
        work = edge * fire.spread_m_min * head_start / (float(total) - 2 * fire.spread_m_min)
        times.append((clock, work))
        clock, last = clock + work, row
    return times


def route_cost(scenario, route, rates):
    times = route_times(scenario, route, rates)
    if times is None:
        return math.inf
    return sum(
        (scenario.fires[row].priority or 1) * (work + (arrival if scenario.relay else 0))
        for row, (arrival, work) in zip(route, times, strict=True)
    )


def brute_front(scenario):
    """Tries every convoy of every engines, the weak ones included, on every route."""
    rates = sorted(e.rate_m_min or scenario.rate_m_min for e in scenario.engines if e.in_service)
    best = {}

    def extend(fires, free, cost):
        if not fires:
            sent = len(rates) - len(free)
            best[sent] = min(best.get(sent, math.inf), cost)
            return
        teams = {team for n in range(len(free)) for team in itertools.combinations(free, n + 1)}
        for size in range(len(fires) if scenario.relay else 1):
            for others in itertools.combinations(fires[1:], size):
                group = (fires[0], *others)
                for team in teams:
                    own = min(route_cost(scenario, r, team) for r in itertools.permutations(group))
                    if own < math.inf:
                        left = list(free)
                        for rate in team:
                            left.remove(rate)
                        extend([f for f in fires if f not in group], left, cost + own)

    extend(list(range(len(scenario.fires))), rates, 0.0)
    front = {}
    for engines in sorted(best):
        if best[engines] < min(front.values(), default=math.inf) * (1 - 1e-11):
            front[engines] = best[engines]
    return front


def resimulate(scenario, front):
    """Each fire once, no engine twice or out of service, and every time as stated."""
    assert len(front)
    for plan, engines, hours in zip(front, front.engines, front.hours, strict=True):
        crews = [[plan.problem.engine_rows[e] for e in convoy.engines] for convoy in plan.convoys]
        used = [row for crew in crews for row in crew]
        assert len(used) == len(set(used)) == engines == plan.engines
        assert all(scenario.engines[row].in_service for row in used)
        assert sorted(f for c in plan.convoys for f in c.route) == list(range(len(scenario.fires)))
        cost = 0
        for convoy, crew in zip(plan.convoys, crews, strict=True):
            assert scenario.relay or len(convoy.route) == 1
            rates = [scenario.engines[row].rate_m_min or scenario.rate_m_min for row in crew]
            times = route_times(scenario, convoy.route, rates)
            assert times is not None
            for fire, (arrival, work) in zip(convoy.route, times, strict=True):
                assert math.isclose(plan.times.arrival[fire], arrival, rel_tol=1e-8)
                assert math.isclose(plan.times.extinguishing[fire], work, rel_tol=1e-8)
            cost += route_cost(scenario, convoy.route, rates)
        assert (plan.objective_h, hours) == pytest.approx((cost, cost), rel=1e-8)


def small_case(seed, *, relay=False, mixed=False):
    """Caps, minimums, priorities, head starts, margins, and spreads right on the boundary."""
    rng = random.Random(seed)
    count = rng.randint(2, 4) if relay and not mixed else rng.randint(1, 3) + (not mixed)
    fires = tuple(
        Fire(
            name=f"F{n}",
            distance_km=rng.choice([0, 12.5, 40, 77, 90]),
            spread_m_min=rng.choice([0.6, 1.25, 1.25, 2.5, round(rng.uniform(0.3, 3), 2)]),
            burning_min=rng.choice([None, 0, 45]),
            priority=rng.choice([None, 0.5, 3]),
            min_engines=rng.choice([None, None, None, 2]),
            max_engines=rng.choice([None, None, 4, 5]),
        )
        for n in range(count)
    )
    rates = [
        rng.choice([1.5, 2.5, 4.0]) if mixed else None
        for _ in range(rng.randint(4, 8 if mixed or relay else 14))
    ]
    return Scenario(
        fires=fires,
        between_km=tuple(tuple(rng.choice([0, 5, 30, 80]) for _ in range(n)) for n in range(count)),
        engines=tuple(
            Engine(call_sign=f"E{n}", rate_m_min=r, in_service=n != 2) for n, r in enumerate(rates)
        ),
        relay=relay,
        turnaround_min=rng.choice([0, 30]),
        margin_percent=rng.choice([0, 0, 20]),
    )
