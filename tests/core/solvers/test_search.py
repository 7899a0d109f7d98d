from dataclasses import replace

import numpy as np
import pytest

from core import InputError, Settings, solve
from core.checks.assessment import assess
from core.inputs.random_scenario import random_scenario
from core.solvers.protocol import finish
from core.solvers.run import Run
from core.solvers.search.team_search import TeamSearch
from core.solvers.stages import POPULATION_METHODS, exact_solver
from tests.builders import fleet, huzhong, mixed_fleet, with_fire
from tests.oracle import resimulate


def gap(front, exact):
    return np.mean(np.minimum.accumulate(front.by_count())[exact.engines] / exact.hours - 1)


@pytest.mark.parametrize("method", POPULATION_METHODS)
def test_a_seed_fixes_the_result(method):
    def trace(seed):
        problem = assess(random_scenario(20, 90, 1)).problem
        run = Run(problem, Settings(method=method, seed=seed, generations=5))
        return [snapshot.population[1].tolist() for snapshot in run.steps()]

    assert len(trace(1)) == 6
    assert trace(1) == trace(1) != trace(2)


def test_snapshots_do_not_change_afterwards():
    run = Run(assess(huzhong()).problem, Settings(method="mhdp", generations=10))
    pairs = [(snapshot, snapshot.best.copy()) for snapshot in run.steps()]
    assert all((snapshot.best == copy).all() for snapshot, copy in pairs)


@pytest.mark.parametrize("scenario", [random_scenario(50, 250, 2), random_scenario(200, 950, 1)])
def test_mhdp_wins_long_fronts(scenario):
    exact = solve(scenario, Settings(method="exact"))
    assert solve(scenario, Settings(method="mhdp")).matches(exact) >= 0.95 * len(exact)


def test_the_exact_solver_improves_a_weak_search():
    run = Run(assess(huzhong()).problem, Settings(method="mhdp-paper"), prove=True)
    assert len(front := finish(run)) == 12
    assert front.optimal.all()
    assert run.outcome.searched.matches(front) < 12


def test_the_relay_search_is_within_a_percent_of_exact():
    gaps = []
    for fires in (7, 8, 9):
        scenario = replace(random_scenario(fires, 5 * fires, fires), relay=True)
        scenario = with_fire(with_fire(scenario, 0, priority=4, burning_min=60), 1, max_engines=7)
        exact, found = solve(scenario), solve(scenario, Settings(method="mhdp"))
        assert exact.optimal.all()
        assert not found.optimal.any()
        resimulate(scenario, exact)
        resimulate(scenario, found)
        gaps.append(gap(found, exact))
    assert -1e-9 < min(gaps) <= np.mean(gaps) < 0.01


@pytest.mark.parametrize(
    "rates", [[2.5] * 70, np.linspace(1.5, 4, 70).round(2)], ids=["uniform", "mixed"]
)
def test_a_large_relay_is_best_found_and_never_worse_than_direct(rates):
    direct = replace(random_scenario(14, 0, 3), engines=fleet(rates))
    relay = replace(direct, relay=True)
    front = solve(relay, Settings(generations=10))
    assert not front.optimal.any()
    resimulate(relay, front)
    best = np.minimum.accumulate(front.by_count())
    for plan in solve(direct, Settings(generations=10)):
        assert best[plan.engines] <= plan.burning_h * (1 + 1e-9)


def test_three_rates_and_sixty_engines_are_exact_and_the_search_comes_close():
    scenario = replace(random_scenario(12, 0, 1), engines=fleet([4, 2.5, 1.5] * 20))
    exact = solve(scenario, Settings(method="exact"))
    assert exact.optimal.all()
    found = finish(TeamSearch(exact.problem, 1))
    resimulate(scenario, exact)
    resimulate(scenario, found)
    assert -1e-9 < gap(found, exact) < 0.01


@pytest.mark.parametrize(
    "scenario",
    [
        replace(random_scenario(9, 1000, 1), relay=True),
        replace(random_scenario(30, 0, 1), engines=fleet([8, 6, 5] * 20)),
    ],
)
def test_the_promised_sizes_are_solved_exactly(scenario):
    assert exact_solver(assess(scenario).problem) is not None


def test_stop_keeps_sound_plans():
    scenario = replace(random_scenario(30, 150, 1), relay=True)
    run = Run(assess(scenario).problem, Settings())
    for step, _snapshot in enumerate(run.steps()):
        if step == 130:
            run.stop()
    assert step == 130
    assert run.outcome.stopped
    resimulate(scenario, run.front())


def test_a_fire_at_the_station_gains_nothing_from_more_engines():
    scenario = with_fire(
        replace(huzhong(), fires=huzhong().fires[:1], between_km=()), 0, distance_km=0
    )
    assert solve(scenario).points == ((5, 0),)


@pytest.mark.parametrize(
    "changes", [{"population": 1}, {"generations": 0}, {"seed": -1}, {"method": "x"}]
)
def test_bad_settings(changes):
    with pytest.raises(InputError):
        Settings(**changes)


def test_a_weak_method_does_not_claim_that_engines_are_missing():
    scenario = replace(huzhong("spread"), engines=mixed_fleet()[:23])
    with pytest.raises(InputError, match="but there are some"):
        solve(scenario, Settings(method="mhdp-paper", population=4, generations=1))
