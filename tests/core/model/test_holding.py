"""The chance held along routes, against a simulation that shares no code with it."""

import math
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core import Convoy, NoPlanError, Plan, Settings, Station, solve
from core.checks.assessment import assess
from core.model import holding
from core.model.plan import first_violation, may_be_offered
from core.model.route_risk import PlaceRisks
from core.model.shortage import balance, confidence_to_offer, reachable_confidence, shortage
from tests.builders import huzhong, mixed_fleet, with_fire
from tests.core.model.close_fires import own, small

DAYS = 200_000
NOISE = 0.005  # four and a half standard errors
BRIEF = Settings(generations=12)


@cache
def errors(fires):
    return np.exp(np.random.default_rng(7).normal(0, 0.8, (fires, DAYS)))


def simulated(plan):
    """Draw each fire's true spread on many days, and send every engine along its route."""
    problem = plan.problem
    true = problem.spread[:, None] * errors(problem.fires)
    going = {convoy: np.ones(DAYS, dtype=bool) for convoy in plan.convoys}
    shares = {}
    for fire in sorted(range(problem.fires), key=lambda fire: plan.out_h[fire]):
        there = [convoy for convoy in plan.convoys if fire in convoy.route]
        rate = sum(going[c] * problem.rates[list(c.engines)].sum() for c in there)
        held = rate > 2 * true[fire]
        shares[fire] = held.mean()
        for convoy in there:
            going[convoy] &= held
    return [shares[fire] for fire in range(problem.fires)]


def by_hand(scenario, *convoys):
    return Plan(assess(scenario).problem, tuple(Convoy(*convoy) for convoy in convoys))


def test_in_a_relay_it_is_the_product_along_the_route():
    plan = by_hand(small(2, 1, 3, 1, relay=True), ((2, 0, 1), (0, 1, 2, 3)), ((3,), (4, 5)))
    first, second, third = own(10, 3), own(10, 2), own(10, 1)
    expected = first * second, first * second * third, first, own(5, 1)
    assert plan.chance_held == pytest.approx(expected)


def test_where_convoys_join_either_may_be_enough():
    plan = by_hand(small(2, 2, 1, regroup=True), ((0, 2), (0, 1, 2)), ((1, 2), (3, 4, 5)))
    each = own(7.5, 2)
    expected = each**2 * own(15, 1) + 2 * each * (1 - each) * own(7.5, 1)
    assert plan.chance_held == pytest.approx((each, each, expected))


def test_convoys_that_part_and_meet_again_share_the_fire_where_they_were_together():
    scenario = small(3, 2, 2, 3, regroup=True)
    plan = by_hand(scenario, ((0, 1, 3), (0, 1, 2)), ((0, 2, 3), (3, 4, 5)))
    each = own(7.5, 2)
    last = each**2 * own(15, 3) + 2 * each * (1 - each) * own(7.5, 3)
    assert plan.chance_held[3] == pytest.approx(own(15, 3) * last)
    assert plan.chance_held == pytest.approx(simulated(plan), abs=NOISE)


def test_a_convoy_that_comes_too_late_adds_nothing():
    scenario = with_fire(small(3, 0.5, regroup=True), 1, burning_min=0)
    plan = by_hand(scenario, ((0, 1), (0, 1, 2, 3)), ((1,), (4, 5)))
    assert plan.chance_held == pytest.approx((own(10, 3), own(5, 0.5)))


@pytest.mark.parametrize("kind", ["relay", "regroup"])
def test_solved_plans_are_held_as_often_as_they_say(kind):
    front = solve(huzhong("spread", engines=20, **{kind: True}), BRIEF)
    for plan in list(front)[::3]:
        assert plan.chance_held == pytest.approx(simulated(plan), abs=NOISE)


def test_with_too_many_outcomes_it_errs_on_the_safe_side(monkeypatch):
    scenario = small(*[1] * 5, 2, engines=10, regroup=True)
    convoys = [((fire, 5), (2 * fire, 2 * fire + 1)) for fire in range(5)]
    exactly = by_hand(scenario, *convoys).chance_held[5]
    assert exactly == pytest.approx(simulated(by_hand(scenario, *convoys))[5], abs=NOISE)
    monkeypatch.setattr(holding, "_MOST_OUTCOMES", 17)
    assert exactly - 0.1 < by_hand(scenario, *convoys).chance_held[5] < exactly - 1e-4


def test_after_a_fire_whose_chance_is_unknown_it_is_unknown():
    scenario = with_fire(huzhong(engines=40, relay=True), 0, spread_m_min=2.0)
    scenario = with_fire(scenario, 2, spread_m_min=1.0)
    plan = by_hand(scenario, (tuple(range(7)), tuple(range(8))))
    assert plan.chance_held == pytest.approx((own(20, 2), *[None] * 6))
    asking = Plan(replace(plan.problem, confidence=own(20, 2) - 0.001), plan.convoys)
    assert asking.under_confidence == [2]  # the errors that are known still add up


def test_a_fire_whose_error_is_unknown_is_taken_to_spread_as_predicted():
    problem = assess(small(3, 1, relay=True, confidence_percent=60)).problem
    problem = replace(problem, sigma=np.array([np.nan, 0.8]))
    assert Plan(problem, (Convoy((0, 1), (0, 1, 2)),)).under_confidence == []
    assert Plan(problem, (Convoy((0, 1), (0, 1)),)).under_confidence == [1]
    assert Plan(problem, np.array([3, 2])).chance_held == (None, pytest.approx(own(5, 1)))
    assert Plan(replace(problem, sigma=None), np.array([3, 1])).under_confidence == []


def test_the_outcomes_that_are_dropped_count_as_the_loss_of_every_convoy(monkeypatch):
    monkeypatch.setattr(holding, "_MOST_OUTCOMES", 3)
    going = {0b11: 0.4, 0b00: 0.3, 0b01: 0.2, 0b10: 0.1}
    assert holding._likeliest(going) == pytest.approx({0b11: 0.4, 0b00: 0.6})


@pytest.mark.parametrize(("above", "short"), [(1e-11, False), (1e-5, True)])
def test_a_confidence_that_is_missed_only_by_rounding_is_reached(above, short):
    problem = assess(small(3, regroup=True)).problem
    problem = replace(problem, confidence=own(10, 3) + above)
    assert bool(Plan(problem, np.array([4])).under_confidence) == short
    from_the_station = np.array([0]), np.array([[1]]), np.array([[10.0]])
    assert PlaceRisks(problem, 1).faults(*from_the_station).any() == short


def two_stations(scenario):
    engines = tuple(
        replace(engine, station="North") if n % 2 else engine
        for n, engine in enumerate(scenario.engines)
    )
    km = (tuple(30.0 + 5 * n for n in range(len(scenario.fires))),)
    return replace(scenario, stations=(Station(name="North"),), station_km=km, engines=engines)


FLEETS = {
    "alike": lambda scenario: scenario,
    "mixed": lambda scenario: replace(scenario, engines=mixed_fleet()[::2]),
    "stations": two_stations,
}


@pytest.mark.parametrize("fleet", FLEETS)
@pytest.mark.parametrize("kind", ["relay", "regroup"])
@pytest.mark.parametrize("percent", [30, 80])
def test_every_plan_offered_reaches_the_confidence(kind, fleet, percent):
    scenario = huzhong("spread", engines=24, confidence_percent=percent, **{kind: True})
    front = solve(FLEETS[fleet](scenario), BRIEF)
    assert all(may_be_offered(plan) for plan in front)
    for plan in front[0], front[len(front) - 1]:
        assert min(simulated(plan)) > percent / 100 - NOISE


def test_a_plan_that_reaches_it_only_fire_by_fire_is_kept_but_not_offered():
    plan = by_hand(small(3, 3, relay=True, confidence_percent=80), ((0, 1), tuple(range(5))))
    assert own(12.5, 3) ** 2 < 0.8 < own(12.5, 3)
    assert (first_violation(plan), plan.under_confidence) == ("", [1])
    assert not may_be_offered(plan)


@pytest.mark.parametrize("seed", range(6))
def test_the_engines_needed_are_the_fewest_that_one_convoy_reaches_it_with(seed):
    rng = random.Random(seed)
    spreads = [round(rng.uniform(0.5, 4), 2) for _ in range(4)]

    def lowest(engines):
        return math.prod(own(2.5 * engines, spread) for spread in spreads)

    fewest = next(engines for engines in range(4, 99) if lowest(engines) >= 0.8)
    scenario = small(*spreads, engines=fewest, relay=True, confidence_percent=80)
    assert balance(assess(scenario).problem)[:2] == (fewest, 0)
    assert solve(scenario, BRIEF).new_orders.tolist() == [fewest]

    short = replace(scenario, engines=scenario.engines[1:])
    reached = math.floor(100 * lowest(fewest - 1))
    assert reachable_confidence(assess(short).problem) == reached
    for kind in short, replace(short, regroup=True):
        with pytest.raises(NoPlanError, match=f"1 missing.*(given is|about) {reached}%"):
            solve(kind, BRIEF)


def test_a_cap_that_would_fall_short_of_it_splits_the_convoy():
    scenario = small(1, 1, 1, engines=4, relay=True, confidence_percent=70)
    assert own(5, 1) ** 3 < 0.7 < own(5, 1) ** 2
    assert balance(assess(scenario).problem).needed == 3
    capped = replace(scenario, fires=tuple(replace(f, max_engines=2) for f in scenario.fires))
    assert balance(assess(capped).problem).needed == 4
    assert sorted(len(convoy.route) for convoy in solve(capped, BRIEF)[0].convoys) == [1, 2]


def three_fires(percent=None, **changes):
    return small(2, 3, 4, engines=8, confidence_percent=percent, **changes)


@pytest.mark.parametrize("percent", [60, 70, 75])
def test_a_confidence_does_not_cost_the_plan_in_which_two_convoys_join(percent):
    joining = ((0, 2), (0, 1, 2)), ((1, 2), (3, 4, 5, 6, 7))
    plan = by_hand(three_fires(percent, regroup=True), *joining)
    assert may_be_offered(plan)
    assert solve(three_fires(percent, regroup=True))[-1].objective_h < 1.011 * plan.objective_h


def test_the_search_bounds_the_chance_exactly_where_two_join_and_safely_where_they_have_met():
    def faults(percent, *fires):
        risks = PlaceRisks(assess(three_fires(percent, regroup=True)).problem, 1)
        for fire, sent in fires:
            places, rates = np.array([*sent])[:, None], np.array([*sent.values()])[:, None]
            last = risks.faults(np.array([fire]), places, rates).item()
        return last

    ash, birch, station = own(7.5, 2), own(12.5, 3), 3
    both = ash * birch * own(20, 4)
    chance = both + ash * (1 - birch) * own(7.5, 4) + (1 - ash) * birch * own(12.5, 4)
    joining = (0, {station: 7.5}), (1, {station: 12.5}), (2, {0: 7.5, 1: 12.5})
    assert faults(100 * chance - 0.01, *joining) == 0
    assert faults(90, *joining) == pytest.approx(2 - chance / 0.9)
    meeting_again = (0, {station: 20.0}), (1, {0: 12.5}), (2, {0: 7.5, 1: 12.5})
    bound = own(20, 2) ** 2 * birch * own(20, 4)
    assert faults(90, *meeting_again) == pytest.approx(2 - bound / 0.9)


def test_a_confidence_out_of_reach_says_what_to_try():
    def refusal(percent, **changes):
        problem = assess(three_fires(percent, **changes)).problem
        return str(shortage(problem)), confidence_to_offer(problem)

    # Eight engines together hold the three with 98%, 93% and 87%, which makes 79%.
    assert int(100 * own(20, 2) * own(20, 3) * own(20, 4)) == 79
    relay, regroup, direct = refusal(95, relay=True), refusal(95, regroup=True), refusal(80)
    assert relay[0].endswith("the most that every fire can be given is 79%.")
    assert regroup[0].endswith("about 79% may be in reach, but only a run can tell.")
    assert direct[0].endswith("from fire to fire, about 79% might be in reach.")
    assert (relay[1], regroup[1], direct[1]) == (75, 75, None)


def test_a_limit_that_only_the_confidence_breaks_says_so():
    def error(cap, percent):
        return str(assess(with_fire(three_fires(percent), 2, max_engines=cap)).errors[0])

    assert "below the 7 that the confidence or safety margin calls for" in error(6, 80)
    assert "below the 4 that this fire needs" in error(3, None)
