import random
from dataclasses import replace

import pytest

from core import Engine, NoPlanError, Scenario, Settings, solve
from core.checks.assessment import assess
from core.inputs.random_scenario import random_scenario
from core.model import covering
from core.model.plan import Plan, first_violation
from core.model.shortage import balance
from tests.builders import FOUR_FIRES, fleet
from tests.oracle import brute_front, small_case


def with_more(scenario, count, rate):
    more = (Engine(call_sign=f"More {n}", rate_m_min=rate) for n in range(count))
    return replace(scenario, engines=(*scenario.engines, *more))


@pytest.mark.parametrize("engines", [10, 14, 16])
def test_missing_engines_are_counted_at_the_usual_rate(engines):
    """Slow fires take 3 each and fast ones 6. The strong engine saves one at a slow fire."""
    scenario = Scenario(fires=FOUR_FIRES, engines=fleet([4] + [2.5] * (engines - 1)))
    with pytest.raises(NoPlanError, match=f"17 needed, {engines} available") as error:
        solve(scenario)
    assert error.value.missing == 17 - engines
    assert solve(with_more(scenario, 17 - engines, 2.5))[0].engines == 17


def test_a_fire_that_outruns_a_mixed_fleet_asks_for_usual_engines():
    scenario = Scenario(fires=(replace(FOUR_FIRES[0], spread_m_min=10),), engines=fleet([4, 2.5]))
    with pytest.raises(NoPlanError, match=r"6 missing.*it needs 8, so request 6 more"):
        solve(scenario)


@pytest.mark.parametrize("relay", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_the_count_equals_brute_force(seed, relay):
    scenario = small_case(seed, relay=relay, mixed=True)
    scenario = replace(scenario, engines=scenario.engines[: 2 + seed % 5])
    count = balance(assess(scenario).require_problem()) if assess(scenario).problem else None
    if count is None:
        assert not brute_front(scenario)
    elif count.missing:
        assert brute_front(with_more(scenario, count.missing, count.rate))
        assert not count.exact or not brute_front(
            with_more(scenario, count.missing - 1, count.rate)
        )
    else:
        assert not count.exact or count.needed == min(brute_front(scenario))
        assert not count.convoys or not first_violation(
            Plan(assess(scenario).problem, count.convoys)
        )


@pytest.mark.parametrize("seed", range(4))
def test_for_a_very_varied_fleet_the_figure_given_is_enough(seed):
    rng = random.Random(seed)
    rates = [round(rng.uniform(1.5, 4), 2) for _engine in range(30)]
    scenario = replace(random_scenario(12, 0, seed), engines=fleet(rates))
    with pytest.raises(NoPlanError, match="fewer might do") as error:
        solve(scenario, Settings(method="exact"))
    assert solve(with_more(scenario, error.value.missing, 2.5), Settings(method="exact"))


def test_the_greedy_rule_never_promises_too_much(monkeypatch):
    problems = [assess(small_case(seed, mixed=True)).problem for seed in range(60)]
    proven = [
        (problem, balance(problem)) for problem in problems if problem and problem.has_mixed_rates
    ]
    monkeypatch.setattr(covering, "_MOST_STATES", 0)
    for problem, exact in proven:
        rough = balance(replace(problem))
        assert rough.missing >= exact.missing or rough.rate != exact.rate
        assert rough.missing or not first_violation(Plan(problem, rough.convoys))
