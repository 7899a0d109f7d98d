from dataclasses import replace

import numpy as np
import pytest

from core import Convoy, DispatchError, Engine, Fire, NoPlanError, Plan, Scenario, Settings, solve
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.what_if import what_if
from core.model.front import Front
from core.model.plan import first_violation
from core.solvers import run, stages
from core.solvers.protocol import METHODS, finish
from core.solvers.search.archive import Archive
from core.solvers.search.genes import Genes
from core.solvers.search.pools import Pools
from tests.builders import REGROUP, decided, huzhong, reference_case, with_fire
from tests.simulation import confirm, every_plan, scattered

BRIEF = Settings(generations=25)


def solvable(count, **options):
    cases = (scattered(seed, **options) for seed in range(count))
    return [(case, best) for case in cases if assess(case).problem and (best := every_plan(case))]


def at_most(front):
    return np.minimum.accumulate(front.by_count())


@pytest.mark.parametrize(
    ("arrivals", "minutes"),
    [
        ([(60, 10)], (80, 111.9)),
        ([(30, 5), (60, 5)], (65, 81.0)),
        ([(30, 2.5), (60, 7.5)], (73.75, 95.7)),
    ],
)
def test_reinforcements(arrivals, minutes):
    engines = tuple(Engine(call_sign=f"E{t}", ready_min=t, rate_m_min=r) for t, r in arrivals)
    fires = (Fire(name="A", distance_km=0, spread_m_min=2),)
    for shape, expected in zip((None, 2), minutes, strict=True):
        plan = solve(Scenario(fires=fires, engines=engines, shape=shape))[-1]
        assert 60 * plan.out_h[0] == pytest.approx(expected, abs=0.05)


def test_engines_that_all_start_together_keep_the_papers_objective():
    late = huzhong(engines=30)
    late = replace(late, engines=tuple(replace(e, ready_min=10) for e in late.engines))
    farther = huzhong(engines=30)
    farther = replace(
        farther, fires=tuple(replace(f, distance_km=f.distance_km + 9) for f in farther.fires)
    )
    assert solve(late).hours == pytest.approx(solve(farther).hours)


@pytest.mark.parametrize("mixed", [False, True])
def test_direct_plans_equal_brute_force(mixed):
    cases = solvable(40, mixed=mixed, most=6 if mixed else 7)
    assert len(cases) >= 12
    for scenario, expected in cases:
        front = solve(scenario, Settings(method="exact"))
        assert dict(front.points) == pytest.approx(expected, rel=1e-9)
        assert front.optimal.all()
        confirm(scenario, front)


def test_three_stations_equal_the_reference():
    front = solve(reference_case("three stations"))
    expected = {int(k): hours for k, hours in REGROUP["three stations"]["direct_exact_h"].items()}
    assert dict(front.points) == pytest.approx(expected, rel=1e-6)
    assert front.optimal.all()


@pytest.mark.parametrize("method", METHODS)
def test_every_search_is_sound_from_several_stations(method, monkeypatch):
    monkeypatch.setattr(stages, "exact_solver", lambda _problem: None)
    scenario, exact = reference_case("three stations"), REGROUP["three stations"]["direct_exact_h"]
    front = solve(scenario, Settings(method=method, generations=30))
    confirm(scenario, front)
    assert not front.optimal.any()
    ratios = [hours / exact[str(engines)] for engines, hours in front.points]
    assert min(ratios) > 1 - 1e-6
    assert np.mean(ratios) < {"exact": 1.01, "mhdp": 1.3}.get(method, np.inf)


@pytest.mark.parametrize("mixed", [False, True])
def test_regrouping_comes_close_to_brute_force_and_keeps_every_constraint(mixed):
    gaps = []
    for scenario, expected in solvable(14, mixed=mixed, most=4, regroup=True):
        front = solve(scenario)
        confirm(scenario, front)
        assert not front.optimal.any()
        gaps += [at_most(front)[engines] / hours - 1 for engines, hours in expected.items()]
    assert len(gaps) >= 8
    assert -1e-9 < min(gaps) <= np.median(gaps) < 1e-9
    assert max(gaps) < 0.05


@pytest.mark.parametrize("mixed", [False, True])
def test_each_kind_of_plan_is_at_least_as_good_as_the_simpler(mixed):
    compared = 0
    for seed in range(8):
        hours = []
        for kind in ({}, {"relay": True}, {"regroup": True}):
            scenario = scattered(seed, mixed=mixed, most=12, **kind)
            try:
                front = solve(scenario)
            except DispatchError:
                assert not hours
                continue
            confirm(scenario, front)
            assert not any(first_violation(plan) for plan in front)
            assert all((at_most(front) <= simpler * (1 + 1e-9)).all() for simpler in hours)
            hours.append(at_most(front))
        compared += len(hours) == 3
    assert compared >= 3


def test_huzhong_regroups_to_the_best_known():
    scenario = reference_case("huzhong", regroup=True)
    front = solve(scenario)
    confirm(scenario, front)
    best = REGROUP["huzhong"]["regroup_best_known_h"]
    assert np.mean([at_most(front)[int(k)] / hours for k, hours in best.items()]) < 1.015
    assert (at_most(front) <= at_most(solve(replace(scenario, regroup=False, relay=True)))).all()


def test_a_seed_fixes_the_result_and_a_longer_search_never_loses():
    problem = assess(huzhong(engines=16, regroup=True, confidence_percent=60)).problem
    first, again = (run.Run(problem, Settings(generations=6)) for _ in range(2))
    assert finish(first).points == finish(again).points
    longer = finish(run.Run(problem, Settings(generations=6), earlier=first.outcome))
    assert (at_most(longer) <= at_most(first.front())).all()
    assert (at_most(longer) < at_most(first.front())).any()


@pytest.mark.parametrize(("apart_km", "convoys"), [(1.0, 1), (5.0, 2)])
def test_within_one_percent_fewer_convoys_win(apart_km, convoys):
    """Two tiny fires at no great distance: one convoy may take both, or one may go to each."""
    fires = tuple(Fire(name=n, distance_km=100, spread_m_min=0.001) for n in "AB")
    scenario = Scenario(
        fires=fires,
        between_km=(
            (),
            (apart_km,),
        ),
        engines=(Engine(call_sign="1"), Engine(call_sign="2")),
        turnaround_min=0,
        regroup=True,
    )
    problem = assess(scenario).problem
    plans = [Convoy((0, 1), (0, 1))], [Convoy((0,), (0,)), Convoy((1,), (1,))]
    genes, pools = Genes.like(problem, [Plan(problem, tuple(p)) for p in plans]), Pools(problem)
    archive = Archive(problem, Front.empty(problem))
    archive.offer(genes, genes, pools.decode(genes))
    assert len(archive.front(pools)[0].convoys) == convoys


def test_a_cap_that_stops_a_relay_does_not_stop_regrouping():
    scenario = with_fire(huzhong(engines=7), 1, max_engines=2)
    with pytest.raises(NoPlanError):
        solve(replace(scenario, relay=True))
    assert solve(replace(scenario, regroup=True), BRIEF)[0].allocation[1] == 2
    with pytest.raises(NoPlanError) as error:
        solve(huzhong(engines=4, regroup=True))
    assert error.value.missing == 2


def test_a_saved_plan_whose_convoys_wait_on_each_other_is_refused():
    fires = tuple(Fire(name=n, distance_km=9, spread_m_min=2) for n in "AB")
    scenario = decided(
        replace(huzhong(engines=2, regroup=True), fires=fires, between_km=((), (5,))), 2
    )
    waiting = replace(scenario.decision, convoys=(Convoy((0, 1), (0,)), Convoy((1, 0), (1,))))
    with pytest.raises(DispatchError, match="wait on each other"):
        dispatch_sheet(assess(replace(scenario, decision=waiting)))


def test_what_if_follows_a_loss_through_every_convoy_that_waits_for_it():
    assessment = assess(reference_case("huzhong", regroup=True))
    routes = [(5, (6, 3)), (9, (4, 3)), (4, (2, 3)), (7, (0, 5)), (4, (1, 5))]
    engines = iter(range(29))
    convoys = tuple(Convoy(route, tuple(next(engines) for _ in range(n))) for n, route in routes)
    plan = Plan(assessment.problem, convoys)
    assert plan.objective_h == pytest.approx(REGROUP["huzhong"]["regroup_best_known_h"]["29"])
    assert plan.allocation == (7, 4, 4, 18, 9, 11, 5)
    later = what_if(assessment, plan, 0, lost_engine=0).out > plan.times.out + 1e-9
    assert np.flatnonzero(later).tolist() == [3, 6]
