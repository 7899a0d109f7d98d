"""Plans on the two fires of ``tests.days``, timed by hand. Both spread at 2 m/min."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core import Convoy, Plan
from core.checks.assessment import assess
from core.model import cost
from core.model.plan import (
    carrying_on,
    convoys_of,
    first_violation,
    gathered,
    may_be_offered,
    pruned,
)
from core.model.problem import fewest_engines
from core.model.timing import in_time, out_times, timing
from tests.builders import fleet, with_fire
from tests.core.dispatch.sheets import IN_TURN, THREE_EACH, with_engines
from tests.days import two_fires


def plan(scenario, convoys=THREE_EACH):
    return Plan(assess(scenario).problem, tuple(Convoy(*convoy) for convoy in convoys))


def test_the_cost_of_a_fight():
    assert (cost.surplus(7.5, 2.0), cost.margin_of(7.5, 2.0)) == (3.5, 0.875)
    assert (cost.holding_rate(2.0), cost.spread_held(5.0)) == (4, 2.5)
    assert 6 < cost.rate_to_beat(2.0, 0.5) < 6.0001
    assert cost.out_time(1.0, 0.5, 4.0) == 7
    # An ellipse's edge grows at 3 v unfought, and engines that are too few slow it in proportion.
    assert [cost.edge_change(2.0, 3.0, rate) for rate in (0, 2, 4, 5)] == [6, 3, 0, -1]
    assert cost.edge_falls(2.0, 3.0, np.array([0.0, 2, 4, 5])).tolist() == [-6, -3, 0, 1]


def test_a_direct_plan_is_timed_alike_from_sizes_and_from_convoys():
    scenario = with_fire(two_fires(shape=2.0), 0, burning_min=30.0, priority=2.0)
    problem = assess(scenario).problem
    spans = [problem.shape * 2 * 1.5 / 3.5, problem.shape * 2 * 0.5 / 3.5]
    for each in Plan(problem, np.array([3, 3])), plan(scenario):
        assert each.out_h == pytest.approx((1 + spans[0], 0.5 + spans[1]))
        assert each.objective_h == pytest.approx(2 * spans[0] + spans[1])
        assert (each.allocation, each.engines, each.new_orders) == ((3, 3), 6, 6)
        assert each.convoys == plan(scenario).convoys
    assert problem.work.tolist() == pytest.approx([problem.shape * 6, problem.shape])
    assert problem.driving == 2.5
    assert Plan(problem, np.array([1, 3])).out_h[0] == math.inf


def test_a_relay_adds_the_turnaround_and_the_drive():
    relay = plan(two_fires(relay=True), IN_TURN)
    south = 0.5 + 1 / 3.5
    north = (south + 2) * (1 + 2 / 3.5)
    assert relay.out_h == pytest.approx((north, south))
    assert relay.objective_h == pytest.approx(north + south)


def test_engines_that_come_later_speed_the_fight_up():
    # One engine from 13:00 lets the edge grow from 120 m to 142.5 m by 13:30.
    scenario = with_engines(two_fires(), [1, 2], ready_min=30.0)
    joined = plan(scenario, [((0,), (0,)), ((0,), (1, 2)), THREE_EACH[1]])
    out = 1.5 + 142.5 / 3.5 / 60
    assert (joined.out_h[0], joined.problem.driving) == (pytest.approx(out), 0)
    arrivals, rates = np.array([[1.0], [1.5], [9.0]]), np.array([[2.5], [5.0], [2.5]])
    assert out_times(2.0, 0.0, 1.0, arrivals, rates) == pytest.approx([out])
    assert out_times(2.0, 0.5, 3.0, arrivals[:1], 3 * rates[:1]) == pytest.approx([1 + 9 / 3.5])
    assert out_times(2.0, 0.0, 1.0, arrivals[:1], rates[:1])[0] > 1e70
    assert in_time(np.array([2.0, 2.001]), np.array([2.0, 2.0])).tolist() == [True, False]


def test_a_reported_edge_stays_as_it_is_under_another_spread():
    reported = plan(with_fire(with_fire(two_fires(), 0, edge_m=120.0), 1, burning_min=60.0))
    slower = timing(reported.problem, reported.convoys, np.array([1.0, 1.0]))
    assert slower.extinguishing == pytest.approx([(2 + 1) / 5.5, (1 + 0.5) / 5.5])


def test_a_convoy_that_is_too_late_drives_on_from_its_own_arrival():
    scenario = with_engines(two_fires(regroup=True), [0, 1, 2], ready_min=60.0)
    late = plan(scenario, [((1, 0), (0, 1, 2)), THREE_EACH[1]])
    assert (late.times.stops[0], late.allocation) == ([1.5, 3.5], (3, 3))
    assert first_violation(late) == "it sends engines to a fire that is out before they arrive"
    assert pruned(late.problem, late.convoys) == plan(scenario).convoys


PINNED = with_engines(two_fires(), [5], pinned="North")
UNFIT = "it does not fit the fires and engines"


@pytest.mark.parametrize(
    ("scenario", "convoys", "reason"),
    [
        (two_fires(), THREE_EACH, ""),
        (two_fires(), [], UNFIT),
        (two_fires(), [((2,), (0, 1))], UNFIT),
        (two_fires(), [((0,), (0, 6))], UNFIT),
        (two_fires(), [((0,), (0, 1)), ((1,), (1, 2))], UNFIT),
        (two_fires(), [((), (0, 1))], UNFIT),
        (PINNED, THREE_EACH, UNFIT),
        (two_fires(), [((0, 1), (0,)), ((1, 0), (1,))], "its convoys wait on each other"),
        (PINNED, [THREE_EACH[0], ((1,), (3, 4))], "it moves a pinned engine"),
        (PINNED, [THREE_EACH[0], ((1,), (3, 4)), ((0,), (5,))], ""),
        (two_fires(), IN_TURN, "it is another kind of plan"),
        (two_fires(relay=True), IN_TURN, ""),
        (two_fires(relay=True), [*IN_TURN, ((1,), (3,))], "it is another kind of plan"),
        (two_fires(regroup=True), [*IN_TURN, ((1,), (3,))], ""),
        (replace(PINNED, relay=True), [*IN_TURN, ((0,), (5,))], ""),
        (two_fires(), THREE_EACH[:1], "it does not hold every fire"),
        (two_fires(8, margin_percent=90.0), THREE_EACH, "it does not hold every fire"),
        (with_fire(two_fires(), 0, min_engines=4.0), THREE_EACH, "it breaks a fire's limits"),
        (with_fire(two_fires(), 0, max_engines=2.0), THREE_EACH, "it breaks a fire's limits"),
    ],
)
def test_the_first_violation(scenario, convoys, reason):
    assert first_violation(plan(scenario, convoys)).removesuffix(" on engines") == reason
    assert may_be_offered(plan(scenario, convoys)) == (not reason)


def test_a_pin_is_in_vain_only_for_an_idle_engine_that_would_be_late():
    late = with_engines(two_fires(7), [6], pinned="South", ready_min=120.0)
    assert plan(late).pinned_in_vain == [6]
    assert plan(late, [*THREE_EACH, ((1,), (6,))]).pinned_in_vain == []


def test_before_any_orders_there_is_nothing_to_carry_on():
    assert carrying_on(assess(two_fires()).problem).convoys == ()


def test_new_orders_count_the_engines_whose_next_fire_changes():
    scenario = with_engines(with_engines(two_fires(7), [0, 1, 2], orders="1"), [3, 4], orders="2")
    assert carrying_on(assess(scenario).problem).new_orders == 0
    # One is taken off North, one moves to South, and one of the two idle ones is sent.
    changed = plan(scenario, [((0,), (0,)), ((1,), (1,)), ((1,), (3, 4)), ((0,), (5,))])
    assert (changed.new_orders, changed.engines) == (3, 5)


def test_convoys_are_named_and_gathered_in_order():
    assert convoys_of([[1], [0, 2]], [2, 3]) == (Convoy((0, 2), (0, 1, 2)), Convoy((1,), (3, 4)))
    convoys = Convoy((1,), (4,)), Convoy((), (0,)), Convoy((1,), (2,))
    assert gathered(assess(two_fires()).problem, convoys) == (Convoy((1,), (2, 4)),)


def test_the_fewest_engines_are_the_strongest_and_then_usual_ones():
    need = np.array([3.9, 4.0, 6.9, 7.0, 9.4, 9.5, 20.0])
    assert fewest_engines(need, np.array([4.0, 3.0]), 2.5).tolist() == [1, 2, 2, 3, 3, 4, 8]
    assert fewest_engines(need[:3], np.array([]), 2.0).tolist() == [2, 3, 4]
    just_under_one = np.nextafter([1.0], 0)  # which is what a running sum of ten tenths makes
    assert fewest_engines(just_under_one, np.full(20, 0.1), 0.1).tolist() == [10]


def test_the_kind_of_problem():
    def kind(scenario):
        kind = assess(scenario).problem.kind
        return kind.lineup.name, kind.counts_waiting, kind.has_exact_solver

    late = with_engines(two_fires(), [0], ready_min=5.0)
    mixed = replace(two_fires(), engines=fleet([4, 3, 3, 3]))
    assert kind(two_fires()) == ("ALIKE", False, True)
    assert kind(replace(mixed, relay=True)) == ("MIXED_RATES", True, True)
    assert kind(late) == ("SEVERAL_STARTS", True, True)
    assert kind(replace(late, relay=True)) == ("SEVERAL_STARTS", True, False)
    assert kind(replace(PINNED, regroup=True)) == ("ORDERS_OR_PINS", True, False)
    assert kind(with_engines(two_fires(), [0], orders="1"))[0] == "ORDERS_OR_PINS"
    assert assess(mixed).problem.best_rate == 4
    assert assess(two_fires(0)).problem.best_rate == 2.5
    assert not assess(PINNED).problem.kind.convoys_may_meet
