"""The solvers against the paper and against the reference values in tests/cases."""

from dataclasses import replace

import numpy as np
import pytest

from core import Plan, Settings, solve
from core.checks.assessment import assess
from core.model.front import knee
from tests.builders import EXPECTED, huzhong, mixed_fleet, rows
from tests.oracle import resimulate

FRONTS = {
    "weather_extinguishing_h": huzhong(),
    "spread_extinguishing_h": huzhong("spread"),
    "spread_mixed_fleet_extinguishing_h": replace(huzhong("spread"), engines=mixed_fleet()),
    "spread_relay_turnaround_0_burning_h": huzhong("spread", relay=True, turnaround_min=0),
    "spread_relay_turnaround_30_burning_h": huzhong("spread", relay=True),
}


@pytest.mark.parametrize("key", FRONTS)
def test_reference_front(key):
    front = solve(FRONTS[key])
    assert {str(p.engines): p.objective_h for p in front} == pytest.approx(EXPECTED[key], abs=1e-6)
    assert all(plan.optimal for plan in front)
    if key.startswith("spread"):
        resimulate(FRONTS[key], front)


def test_table_v_re_evaluates_but_for_its_three_misprints():
    problem, misprints = assess(huzhong("spread")).problem, 0
    for row in rows("published-plans.csv"):
        plan = Plan(problem, np.array(row["allocation"].split(), dtype=int))
        if row["misprint"] == "yes":
            misprints += 1
            assert plan.engines != int(row["f2"])
        else:
            assert plan.engines == int(row["f2"])
            assert plan.extinguishing_h == pytest.approx(float(row["f1_h"]), abs=0.0051)
    assert misprints == 3


def test_the_papers_best_plan_is_beaten():
    assert solve(huzhong("spread"))[-1].allocation == (6, 3, 4, 9, 8, 6, 4)


def test_mhdp_alone_finds_all_twelve_optima():
    expected = pytest.approx(list(EXPECTED["weather_extinguishing_h"].values()), abs=1e-6)
    fronts = [solve(huzhong(), Settings(method="mhdp", seed=seed)) for seed in range(20)]
    assert sum(front.hours.tolist() == expected for front in fronts) >= 19
    assert not any(front.optimal.any() for front in fronts)


def test_the_knee():
    front = solve(huzhong())
    assert front[knee(front)[1]].engines == 33


def test_a_margin_is_a_constraint_and_not_a_filter():
    free, safe = solve(huzhong("spread")), solve(huzhong("spread", margin_percent=30))
    assert safe[0].allocation == (6, 3, 3, 8, 7, 6, 4)
    assert all(plan.margins.min() > 0.3 for plan in safe)
    assert safe[0].objective_h >= free[free.index(37)].objective_h * (1 - 1e-12)
