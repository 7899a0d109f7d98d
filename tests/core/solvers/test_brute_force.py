from dataclasses import replace

import pytest

from core import NoPlanError, Settings, solve
from core.checks.assessment import assess
from core.model.shortage import balance
from core.solvers import stages
from core.solvers.protocol import METHODS
from tests.builders import fleet
from tests.oracle import brute_front, resimulate, small_case

KINDS = pytest.mark.parametrize(
    ("relay", "mixed"), [(False, False), (False, True), (True, False), (True, True)]
)


def valid_cases(count, relay, mixed):
    cases = (small_case(seed, relay=relay, mixed=mixed) for seed in range(count))
    return [case for case in cases if assess(case).problem]


@KINDS
def test_exact_equals_brute_force(relay, mixed):
    solved = 0
    for scenario in valid_cases(40 if mixed else 80, relay, mixed):
        if expected := brute_front(scenario):
            front = solve(scenario, Settings(method="exact"))
            assert dict(front.points) == pytest.approx(expected, rel=1e-9)
            assert front.optimal.all()
            resimulate(scenario, front)
            solved += 1
    assert solved >= 20


@KINDS
def test_the_missing_engines_are_just_enough(relay, mixed):
    short = 0
    for case in valid_cases(30, relay, mixed):
        scenario = replace(case, engines=case.engines[:2])
        problem = assess(scenario).problem
        if problem and not brute_front(scenario):
            with pytest.raises(NoPlanError) as error:
                solve(scenario, Settings(method="exact"))
            extra = fleet([balance(problem).rate] * error.value.missing)
            assert brute_front(replace(scenario, engines=scenario.engines + extra))
            assert not brute_front(replace(scenario, engines=scenario.engines + extra[1:]))
            short += 1
    assert short >= 3


@pytest.mark.parametrize("method", [name for name in METHODS if name != "exact"])
@pytest.mark.parametrize("mixed", [False, True])
def test_searches_return_sound_plans_and_claim_no_proof(method, mixed):
    for scenario in valid_cases(15, False, mixed):
        if expected := brute_front(scenario):
            front = solve(scenario, Settings(method=method, generations=8))
            resimulate(scenario, front)
            assert not front.optimal.any()
            for engines, hours in front.points:
                assert hours >= min(h for k, h in expected.items() if k <= engines) * (1 - 1e-9)


@KINDS
@pytest.mark.parametrize("exact", [True, False])
def test_every_solver_honours_shape_and_confidence(relay, mixed, exact, monkeypatch):
    if not exact:
        monkeypatch.setattr(stages, "exact_solver", lambda _problem: None)
    solved = 0
    for number, case in enumerate(valid_cases(20 if exact else 8, relay, mixed)):
        scenario = replace(case, shape=1.5 + number % 3, confidence_percent=(65, 80)[number % 2])
        if assess(scenario).problem and (expected := brute_front(scenario)):
            front = solve(scenario, Settings(generations=8))
            resimulate(scenario, front)
            assert all(min(plan.chance_held) >= scenario.confidence_percent / 100 for plan in front)
            assert not exact or dict(front.points) == pytest.approx(expected, rel=1e-9)
            solved += 1
    assert solved >= 3
