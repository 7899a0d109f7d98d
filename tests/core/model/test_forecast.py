import itertools
import json
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from core import Convoy, Engine, ForecastHour, Fuel, NoPlanError, Plan, Settings, Station, solve
from core.checks.assessment import assess
from core.dispatch.forecast_words import outrun_warnings
from core.dispatch.what_if import what_if
from core.model.plan import may_be_offered
from tests.builders import ROOT, huzhong, with_fire
from tests.weather import NINE, by_the_minute, huzhong_day, windy

CASE = json.loads((ROOT / "tests/cases/forecast.json").read_text())
AFTERNOON = [1.0, 1.5, 2.5, 4.0, 5.0, 5.5, 5.0, 4.0, 3.0, 2.0, 1.0, 0.5, 0.0]
BRIEF = Settings(generations=25)


def near(expected):
    return pytest.approx(expected, rel=0.02)


def test_the_reference_front():
    assessment, front = assess(huzhong_day()), solve(huzhong_day())
    assert [assessment.peak_spread(row) for row in range(7)] == near(CASE["peak_spread_m_min"])
    assert list(assessment.fewest) == CASE["min_engines"]
    assert {str(p.engines): p.extinguishing_h for p in front} == near(CASE["extinguishing_h"])
    assert front.optimal.all()
    assert front.hours == pytest.approx([plan.objective_h for plan in front])
    assert not any(spell for plan in front for spell in plan.outrun_h)


def test_the_reference_plan_that_is_outrun():
    case = CASE["a plan that is outrun"]
    plan = Plan(assess(huzhong_day()).problem, np.array(case["allocation"]))
    assert plan.out_h == near(case["out_h"])
    outrun = [sum(end - start for start, end in plan.spells_over(fire)) for fire in range(7)]
    assert outrun == near(case["hours_outrun"])
    assert not may_be_offered(plan)


@pytest.mark.parametrize(("shape", "key"), [(None, "out_h, p = 1"), (2.0, "out_h, p = 2.596")])
def test_the_reference_fire_with_two_arrivals(shape, key):
    drive_min = 42 / 54 * 60
    late = [60 - drive_min] * 3 + [150 - drive_min] * 4
    engines = tuple(Engine(call_sign=f"E{n}", ready_min=ready) for n, ready in enumerate(late))
    problem = assess(replace(huzhong_day(shape=shape), engines=engines)).problem
    plan = Plan(problem, (Convoy((0,), (0, 1, 2)), Convoy((0,), (3, 4, 5, 6))))
    assert plan.out_h[0] == near(CASE["fire 1, with 3 engines at 1 h and 4 more at 2.5 h"][key])


@pytest.mark.parametrize("seed", range(6))
def test_the_direct_front_is_that_of_trying_every_plan(seed):
    rng = random.Random(seed)
    spreads, margin = [rng.uniform(0.8, 3) for _ in range(3)], rng.choice([0, 0.25])
    shape = rng.choice([None, 2.0])
    scenario = windy(spreads, AFTERNOON, 18, margin_percent=100 * margin, shape=shape)
    costs = []
    for n, spread in enumerate(spreads):
        arrival, p = 0.5 + n / 6, 2.596 if shape else 1
        fights = {
            k: by_the_minute(spread, AFTERNOON, [(arrival, 2.5 * k)], p) for k in range(1, 17)
        }
        costs.append({k: out - arrival for k, (out, least) in fights.items() if least > margin})
    best = {}
    for sizes in itertools.product(*costs):
        hours = sum(own[size] for own, size in zip(costs, sizes, strict=True))
        best[sum(sizes)] = min(hours, best.get(sum(sizes), math.inf))
    front = solve(scenario)
    assert dict(front.points) == near({count: best[count] for count in best if count <= 18})
    assert solve(scenario, Settings(method="mhdp")).hours == pytest.approx(front.hours)


def test_a_fire_that_is_out_by_eleven_need_not_be_manned_for_the_afternoon():
    assessment = assess(windy([1.0], AFTERNOON, 9))
    assert assessment.peak_spread(0) == near(math.exp(0.1783 * 4.5))  # which takes two engines
    assert assess(with_fire(windy([1.0], AFTERNOON, 9), 0, distance_km=1.0)).fewest == (1,)
    assert assessment.fewest == (2,)


def two_stations(scenario):
    engines = tuple(replace(e, station="B" * (n % 2)) for n, e in enumerate(scenario.engines))
    distances = ((9.0,) * len(scenario.fires),)
    return replace(scenario, engines=engines, stations=(Station(name="B"),), station_km=distances)


def mixed(scenario):
    engines = (replace(e, rate_m_min=2.0 + n % 2) for n, e in enumerate(scenario.engines))
    return replace(scenario, engines=tuple(engines))


@pytest.mark.parametrize("kind", [{}, {"relay": True}, {"regroup": True}], ids=str)
@pytest.mark.parametrize("fleet", [replace, mixed, two_stations])
def test_every_kind_of_plan_is_timed_as_by_the_minute_and_holds_its_fires(kind, fleet):
    spreads = [2.0, 1.2, 2.6, 0.9]
    front = solve(fleet(windy(spreads, AFTERNOON, 16, margin_percent=10.0, **kind)), BRIEF)
    assert len(front) > 2
    assert front.hours == pytest.approx([plan.objective_h for plan in front])
    for plan in (front[0], front[len(front) // 2], front[-1]):
        problem, outs, arrivals = plan.problem, {}, [[] for _ in spreads]
        for fire in np.argsort(plan.out_h).tolist():
            for convoy in (convoy for convoy in plan.convoys if fire in convoy.route):
                stop, start = convoy.route.index(fire), problem.start_of[convoy.engines[0]]
                hour = (
                    outs[convoy.route[stop - 1]] + 0.5 + 1 / 3
                    if stop
                    else problem.reach[start, fire]
                )
                arrivals[fire].append((hour, problem.rates[list(convoy.engines)].sum()))
            outs[fire], margin = by_the_minute(spreads[fire], AFTERNOON, arrivals[fire])
            assert (plan.out_h[fire], 1 + plan.margins[fire]) == near((outs[fire], 1 + margin))
        assert plan.margins.min() > 0.1


def test_regrouping_is_never_worse_than_going_direct():
    direct, regrouped = (solve(huzhong_day(regroup=way), BRIEF) for way in (False, True))
    best = np.minimum.accumulate(regrouped.by_count())
    assert all(best[plan.engines] <= plan.burning_h + 1e-9 for plan in direct)
    assert regrouped.new_orders[0] < direct.new_orders[0]


@pytest.mark.parametrize("kind", [{}, {"relay": True}, {"regroup": True}], ids=str)
def test_a_constant_forecast_changes_nothing(kind):
    weather = {"temperature_c": 24.0, "wind_speed_ms": 3.6, "humidity_percent": 30.0}
    fuels = Fuel(name="meadow", factor=1.0), Fuel(name="pine", model="C-3")
    fires = (
        replace(f, **weather, wind_level=1.0, fuel=fuels[n % 2].name)
        for n, f in enumerate(huzhong().fires)
    )
    plain = replace(huzhong(engines=70), fires=tuple(fires), fuels=fuels, departure=NINE, **kind)
    steady = replace(plain, forecast=(ForecastHour(time="09:00", **weather),))
    assert assess(steady).outlook
    assert solve(steady, BRIEF).points == solve(plain, BRIEF).points


def test_a_fleet_that_cannot_hold_the_afternoon_still_gets_plans_and_is_told_what_it_lacks():
    scenario = huzhong_day(38)
    front = solve(scenario)
    assert front.optimal.all()
    assert all(any(plan.outrun_h) and plan.last_out_h < 49 for plan in front)
    *fires, lack = outrun_warnings(assess(scenario), front[-1])
    assert lack == "Holding every fire all day takes 5 more engines than there are."
    assert all(" outruns its engines from " in line for line in fires)
    with pytest.raises(NoPlanError, match="43 needed, 12 available"):
        solve(huzhong_day(12))


def test_the_spell_is_from_when_until_when_the_fire_is_the_faster():
    scenario = with_fire(windy([1.5], AFTERNOON, 2), 0, edge_m=200.0)
    # Two engines hold 2.5 m/min, which is at 3.87 m/s
    (plan,) = solve(scenario)
    assert plan.outrun_h[0] == pytest.approx((2.91, 7.13), abs=0.045)
    warning = outrun_warnings(assess(scenario), plan)[0]
    assert warning == "Fire 1 (F0) outruns its engines from 11:55 to 16:10."


def test_with_too_few_for_any_relay_to_hold_it_is_outrun_too():
    front = solve(with_fire(windy([1.5, 1.0], AFTERNOON, 2, relay=True), 0, edge_m=200.0), BRIEF)
    assert [(plan.engines, any(plan.outrun_h)) for plan in front] == [(2, True)]


def test_what_if_the_wind_is_stronger_all_day():
    scenario = windy([1.0], AFTERNOON, 4)
    times = what_if(assess(scenario), solve(scenario)[-1], 2.0)
    assert times.out[0] == near(by_the_minute(math.exp(0.1783 * 2), AFTERNOON, [(0.5, 10)])[0])


def test_work_and_water_slow_every_engine_at_a_fire():
    fuels = (Fuel(name="meadow", factor=1.0, work_factor=0.5),)
    scenario = replace(windy([1.0], [0.0], 6), forecast=(), fuels=fuels, tank_min=80.0)
    scenario = with_fire(scenario, 0, fuel="meadow", refill_min=20.0, edge_m=90.0)
    assessment, plan = assess(scenario), solve(scenario)[-1]
    # Six engines work at 15 × 0.5 × 0.8 = 6 m/min, on 90 m and half an hour's growth.
    assert (assessment.work.tolist(), assessment.fewest) == ([0.4], (3,))
    assert (60 * plan.extinguishing_h, plan.margins[0]) == pytest.approx((120 / 4, 2))
