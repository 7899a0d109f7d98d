import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core import Engine, Fire, Scenario, Settings, solve
from core.checks.assessment import assess
from core.day import reports
from core.day.advancing import advance, clock_of, forecast
from core.day.issuing import issue
from core.dispatch.decision import current_plan
from core.formats.scenario_file import dumps, loads
from core.inputs.edits import set_cells
from core.inputs.random_scenario import random_scenario
from tests.builders import issued, planned, under_way
from tests.simulation import routes_of, scattered, simulate

SEEDS = pytest.mark.parametrize("seed", range(24))
NOON = "2026-05-01T12:00+08:00"


def a_day(seed):
    """Direct, relayed or regrouped, from one station or three. With each fire's minute out."""
    kind = [{}, {"relay": True}, {"regroup": True}][seed % 3]
    scenario = replace(random_scenario(4, 40, seed), **kind)
    if seed % 2:
        scenario = scattered(seed, mixed=seed % 4 == 1, most=12, regroup=True)
        fires = (replace(f, min_engines=None, max_engines=None) for f in scenario.fires)
        extra = (Engine(call_sign=f"X{n}") for n in range(4))
        scenario = replace(scenario, fires=tuple(fires), engines=(*scenario.engines, *extra))
    scenario = planned(replace(scenario, departure=NOON), generations=8)
    plan = current_plan(assess(scenario))
    return issue(scenario), [60 * hours for hours in plan.out_h], plan


def state(scenario):
    return (
        [(e.at, e.coming_from, e.orders) for e in scenario.engines],
        [fire.over for fire in scenario.fires],
    ), [
        *(fire.edge_m for fire in scenario.fires),
        *(cell or 0 for e in scenario.engines for cell in (e.ready_min, e.out_min)),
    ]


@SEEDS
def test_moving_on_twice_equals_moving_on_once(seed):
    (day, out, _plan), rng = a_day(seed), random.Random(seed)
    for _trial in range(6):
        first, second = (rng.randint(1, int(0.7 * max(out)) + 1) for _ in range(2))
        words, figures = state(advance(day, first + second))
        twice = state(advance(loads(dumps(advance(day, first))), second))
        assert twice == (words, pytest.approx(figures, abs=1e-5))


@SEEDS
def test_carrying_on_gives_the_issued_times_with_each_engine_in_one_place(seed):
    day, out, plan = a_day(seed)
    if seed % 2:
        assert out == pytest.approx(simulate(day.log[0].issued, routes_of(plan))[0])
    for minutes in (1, *(round(share * max(out)) for share in (0.2, 0.45, 0.7, 0.9))):
        assessment = assess(later := advance(day, minutes))
        assert [fire.over for fire in later.fires] == [time <= minutes + 1e-7 for time in out]
        if carried := forecast(assessment):
            assert carried.new_orders == 0
            left = [out[row] - minutes for row in carried.problem.fire_rows]
            assert [60 * hours for hours in carried.out_h] == pytest.approx(left)
            engines = [engine for convoy in carried.convoys for engine in convoy.engines]
            assert len(engines) == len(set(engines))
        assert all(later.place_of(engine.at) is not None for engine in later.engines)


@SEEDS
def test_a_new_plan_is_never_worse_than_carrying_on(seed):
    day, out, _plan = a_day(seed)
    later = advance(day, int(random.Random(seed).uniform(0.1, 0.8) * max(out)))
    carried, front = forecast(assess(later)), solve(later, Settings(generations=10))
    assert front.engines[0] == 0
    assert front.hours[0] <= carried.objective_h * (1 + 1e-9)
    for plan, count, hours in zip(front, front.engines, front.hours, strict=True):
        engines = [engine for convoy in plan.convoys for engine in convoy.engines]
        assert len(engines) == len(set(engines))
        assert (plan.new_orders, plan.objective_h) == (count, pytest.approx(hours))
    again = issue(planned(later, -1, generations=10))
    assert forecast(assess(again)).objective_h == pytest.approx(front.hours[-1])


def one_fire(**changes):
    """An hour's drive, and then 120 m of edge that falls by 6 m a minute."""
    fires = (Fire(name="Ridge", distance_km=54.0, spread_m_min=2.0),)
    engines = tuple(Engine(call_sign=f"E{n}") for n in range(4))
    return issued(replace(Scenario(fires=fires, engines=engines, departure=NOON), **changes), 4)


@pytest.mark.parametrize(
    ("minutes", "edge", "behind", "ready"),
    [(15, 30, "station", 45), (70, 60, "", None), (90, 0, "", 20), (200, 0, "", None)],
)
def test_a_day_worked_by_hand(minutes, edge, behind, ready):
    later = advance(one_fire(), minutes)
    (fire,), engine = later.fires, later.engines[0]
    assert (fire.edge_m, fire.expected_out, fire.out) == (pytest.approx(edge), not edge, False)
    assert (engine.at, engine.coming_from) == ("Ridge", behind)
    assert (engine.ready_min, engine.out_min) == pytest.approx((ready, minutes))


def test_new_weather_does_not_rewrite_the_past():
    later = set_cells(advance(one_fire(), 30), "fires", {0: {"spread_m_min": 4.0}})
    # 60 m by then and 120 m more until they arrive, falling by 2 m a minute.
    assert 60 * forecast(assess(later)).out_h[0] == pytest.approx(30 + 180 / 2)


def test_a_fire_that_burns_on_keeps_its_crews():
    day = one_fire()
    now = clock_of(day) + timedelta(minutes=95)
    later = reports.reported(day, reports.edge_left(0, 60), now, now)
    assert 60 * forecast(assess(later)).out_h[0] == pytest.approx(10)


def test_the_reference_case_under_way():
    front = solve(under_way(), Settings(seed=1))
    assert front.hours[-1] <= 1.01 * 8.48971
