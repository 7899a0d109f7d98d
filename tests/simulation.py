"""Engines and fires stepped through time from the scenario, sharing no code with the program."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from core import Station
from tests.oracle import edge_of_an_ellipse, small_case


def first_drive_min(scenario, engine, fire):
    names = [station.name for station in scenario.stations]
    other = engine.station in names
    km = (
        scenario.station_km[names.index(engine.station)][fire]
        if other
        else scenario.fires[fire].distance_km
    )
    return (engine.ready_min or 0) + 60 * km / scenario.road_speed_kmh


def simulate(scenario, routes):
    """``routes`` by roster row. Gives each fire's minute out and its engines' rows, or None.

    The clock jumps to whatever happens next. None means a fire never out, or a wasted drive.
    """
    fires, p = scenario.fires, edge_of_an_ellipse(scenario.shape) if scenario.shape else 1
    edge = [p * fire.spread_m_min * (fire.burning_min or 0) for fire in fires]
    left = {row: list(route) for row, route in routes.items() if route}
    due = {row: first_drive_min(scenario, scenario.engines[row], left[row][0]) for row in left}
    crews, out, now = [[] for _ in fires], {}, 0.0
    while len(out) < len(fires):
        change, ends = {}, {}
        for n in set(range(len(fires))) - set(out):
            rate = sum(scenario.engines[row].rate_m_min or scenario.rate_m_min for row in crews[n])
            surplus = rate - 2 * fires[n].spread_m_min
            change[n] = -surplus if surplus > 1e-9 else -surplus * p / 2
            ends[n] = now + edge[n] / surplus if surplus > 1e-9 else math.inf
        then = min([*due.values(), *ends.values()])
        if then == math.inf:
            return None
        for row in [row for row, time in due.items() if time <= then * (1 + 1e-10)]:
            del due[row]
            if left[row][0] in out:
                return None
            crews[left[row][0]].append(row)
        for n in change:
            edge[n] += change[n] * (then - now)
            if ends[n] <= then * (1 + 1e-12):
                out[n] = then
                for row in crews[n]:
                    left[row].pop(0)
                    if left[row]:
                        km = scenario.between_km[max(n, left[row][0])][min(n, left[row][0])]
                        due[row] = (
                            then + scenario.turnaround_min + 60 * km / scenario.road_speed_kmh
                        )
        now = then
    return None if due else ([out[n] for n in range(len(fires))], crews)


def burning_hours(scenario, routes):
    """Infinite if the routes break any constraint."""
    if not (result := simulate(scenario, routes)):
        return math.inf
    for fire, crew in zip(scenario.fires, result[1], strict=True):
        rate = sum(scenario.engines[row].rate_m_min or scenario.rate_m_min for row in crew)
        held = rate > 2 * fire.spread_m_min * (1 + scenario.margin_percent / 100) + 1e-9
        if not held or not (fire.min_engines or 0) <= len(crew) <= (fire.max_engines or math.inf):
            return math.inf
    return sum((f.priority or 1) * t / 60 for f, t in zip(scenario.fires, result[0], strict=True))


def routes_of(plan):
    return {plan.problem.engine_rows[e]: c.route for c in plan.convoys for e in c.engines}


def confirm(scenario, front):
    assert len(front)
    for plan, engines, hours in zip(front, front.engines, front.hours, strict=True):
        routes = routes_of(plan)
        assert len(routes) == engines == plan.engines
        assert all(scenario.engines[row].in_service for row in routes)
        assert (plan.objective_h, hours) == pytest.approx((burning_hours(scenario, routes),) * 2)
        minutes, crews = simulate(scenario, routes)
        assert [60 * out for out in plan.out_h] == pytest.approx(minutes)
        assert list(plan.allocation) == list(map(len, crews))


def every_plan(scenario):
    """The best hours by engines sent, trying every route for every engine."""
    fires = range(len(scenario.fires))
    longest = len(fires) if scenario.regroup else 1
    routes = [r for n in range(longest + 1) for r in itertools.permutations(fires, n)]
    groups = {}
    for row, e in enumerate(scenario.engines):
        if e.in_service:
            groups.setdefault((e.station, e.ready_min, e.rate_m_min), []).append(row)
    choices = [
        itertools.combinations_with_replacement(routes, len(rows)) for rows in groups.values()
    ]
    rows, best = [row for group in groups.values() for row in group], {}
    for choice in itertools.product(*choices):
        plan = dict(zip(rows, itertools.chain(*choice), strict=True))
        if len({fire for route in plan.values() for fire in route}) == len(fires):
            sent = sum(map(bool, plan.values()))
            best[sent] = min(best.get(sent, math.inf), burning_hours(scenario, plan))
    front = {}
    for sent in sorted(best):
        if best[sent] < min(front.values(), default=math.inf) * (1 - 1e-11):
            front[sent] = best[sent]
    return front


def scattered(seed, *, mixed=False, most=7, **changes):
    """A small case whose engines start from three stations, some of them late."""
    rng, scenario = random.Random(seed), small_case(seed, mixed=mixed)
    fires, starts = scenario.fires[:3], [("", None), ("North", None), ("South", 20), ("", 35)]
    places = [*starts[:2], *(rng.choice(starts) for _ in scenario.engines[2:])]
    engines = zip(scenario.engines[:most], places, strict=False)
    return replace(
        scenario,
        fires=fires,
        between_km=scenario.between_km[: len(fires)],
        stations=(Station(name="North"), Station(name="South")),
        station_km=tuple(tuple(rng.choice([8, 20, 41, 47]) for _ in fires) for _ in range(2)),
        engines=tuple(replace(e, station=name, ready_min=ready) for e, (name, ready) in engines),
        shape=rng.choice([None, 2]),
        **changes,
    )
