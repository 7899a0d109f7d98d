"""What is suggested, and said, once engines are out."""

from dataclasses import replace

import numpy as np
import pytest

import resources
from core import Convoy, Plan, Settings, load_scenario, solve
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.suggesting import carries_on, suggestion
from core.inputs import events
from core.inputs.edits import set_cells
from core.model.front import Front, knee
from core.solvers.protocol import finish
from core.solvers.run import Outcome, Run
from tests.builders import ROOT, heath, with_fire
from tests.core.dispatch.sheets import with_engines
from tests.days import SOUTH, at, engines, told, two_fires, with_routes, worked_day


def suggested(scenario):
    assessment = assess(scenario)
    finish(run := Run(assessment.require_problem(), Settings(generations=30)))
    choice = suggestion(assessment, run.outcome)
    plan = choice.outcome.front[choice.choice]
    return plan, carries_on(assessment, plan), choice.word_reason()


def test_new_later_stops_are_not_carrying_on():
    # North's two engines need until 15:00. Three more from 14:47 save only 11 minutes.
    day = told(worked_day(two_fires(regroup=True)), 35, events.BrokenDown(engines(worked_day(), 1)))
    assert suggested(day.scenario)[1:] == (
        True,
        "Suggested: carry on. No change is worth the radio call.",
    )
    far = set_cells(day.scenario, "fires", {0: {"edge_m": 500.0}})
    plan, carrying_on, reason = suggested(far)
    assert (plan.new_orders, carrying_on) == (0, False)
    assert (
        reason == "Suggested: new later stops. "
        "3 engines keep their next fire, but their later stops change."
    )


def test_orders_that_never_reach_a_fire_will_not_do():
    _plan, carrying_on, reason = suggested(
        replace(load_scenario(resources.EXAMPLE_DAY), regroup=True)
    )
    assert (carrying_on, reason[:24]) == (False, "Carrying on will not do.")


def test_crews_whose_way_has_changed_are_to_be_called():
    scenario = set_cells(worked_day().at(at(5)).scenario, "engines", {0: {"rerouted": True}})
    assert suggested(scenario)[2].endswith("Call the crews whose way has changed.")


def test_a_crew_that_has_not_left_is_told_to_stay():
    day = worked_day()
    scenario = told(day, 35, events.Recalled(engines(day, 4))).at(at(62)).scenario
    scenario = set_cells(scenario, "fires", {SOUTH: {"edge_m": 100.0}})
    sheet = dispatch_sheet(assess(with_routes(scenario, {row: (row // 3,) for row in range(6)})))
    assert [change.words(sheet.clock) for change in sheet.changes] == [
        "E-04: stay at fire 2 (South). Fight it as soon as you can, by 13:05. "
        "The order to return is cancelled."
    ]


def test_with_a_pin_each_plan_is_what_its_point_on_the_front_says():
    front = solve(
        load_scenario(ROOT / "tests/released/v2_0/day.firedispatch"), Settings(generations=5)
    )
    assert [plan.new_orders for plan in front] == front.engines.tolist()
    assert [plan.objective_h for plan in front] == pytest.approx(front.hours.tolist())


def plenty(_count):
    return np.array([9, 9])


def on_a_front(scenario, hours, build=plenty, **options):
    """The suggestion for a front with these hours, by the number of new orders."""
    assessment = assess(scenario)
    by_count = np.array([hours.get(count, np.inf) for count in range(max(hours) + 1)])
    return suggestion(assessment, Outcome(Front.of(assessment.problem, by_count, build)), **options)


@pytest.mark.parametrize(
    ("hours", "reason"),
    [
        (
            {4: 99.0, 5: 5.0, 7: 2.0, 8: 1.8, 11: 1.6},
            "7 engines. Up to there each engine saves 1.50 h on average; after that, only 0.10 h.",
        ),
        ({4: 2.0, 5: 1.5}, "5 engines, the fastest plan."),
        ({4: 2.0}, "4 engines, the fastest plan."),
        (
            {4: 20.0, 5: 8.0, 6: 6.5, 7: 5.0},
            "7 engines. Engines are short, so all that save an hour are sent.",
        ),
    ],
)
def test_the_knee_and_its_reason(hours, reason):
    assert on_a_front(two_fires(11), hours).word_reason() == f"Suggested: {reason}"


def test_an_hour_is_weighed_at_the_fire_that_counts_least():
    hours = {4: 5.0, 5: 2.0, 6: 1.4, 7: 0.8}
    assert on_a_front(two_fires(7), hours).choice == 1
    assert on_a_front(with_fire(two_fires(7), 0, priority=0.5), hours).choice == 3
    both_doubled = with_fire(with_fire(two_fires(7), 0, priority=2.0), 1, priority=2.0)
    assert on_a_front(both_doubled, {4: 9.0, 5: 4.0, 6: 2.5, 7: 1.0}).choice == 3


@pytest.mark.parametrize(
    ("saved", "as_planned", "place", "passed_over", "reason"),
    [
        (0.2, False, 0, 0, "carry on. No change is worth the radio call."),
        (0.3, False, 1, 0, "1 new order. Further ones would save less than 15 minutes each."),
        (0.2, True, 0, 0, "carry on. The day is going as planned."),
        (0.3, True, 0, 0.3, "carry on. The day is going as planned."),
    ],
)
def test_a_new_order_must_save_a_quarter_of_an_hour(saved, as_planned, place, passed_over, reason):
    scenario = with_engines(two_fires(7), [0, 1, 2], orders="1")
    scenario = with_engines(scenario, [3, 4, 5], orders="2")
    staying = 1.5 + 3 / 3.5

    def build(count):
        told = Convoy((0,), (0, 1, 2)), Convoy((1,), (3, 4, 5))
        return (*told, Convoy((0,), (6,))) if count else told

    choice = on_a_front(scenario, {0: staying, 1: staying - saved}, build, as_planned=as_planned)
    assert (choice.choice, choice.passed_over_h) == (place, pytest.approx(passed_over))
    assert choice.word_reason() == f"Suggested: {reason}"


STAYING_H = 1.5 + 3 / 3.5
AS_TOLD = Convoy((0,), (0, 1, 2)), Convoy((1,), (3, 4, 5))
GOING_ON = Convoy((0,), (0, 1, 2)), Convoy((1, 0), (3, 4, 5))
CARRY_ON = "Suggested: carry on. No change is worth the radio call."
ONE_ORDER = "Suggested: 1 new order. Further ones would save less than 15 minutes each."
LATER_STOPS = "3 engines keep their next fire, but their later stops change."


def under_orders(engines=7, south="2"):
    scenario = with_engines(two_fires(engines, regroup=True), [0, 1, 2], orders="1")
    return with_engines(scenario, [3, 4, 5], orders=south)


def plans(without_new_orders, with_new_orders=AS_TOLD):
    """Build a front's plans. Each new order sends an idle engine to North."""

    def build(count):
        sent = Convoy((0,), tuple(range(6, 6 + count)))
        return (*with_new_orders, sent) if count else without_new_orders

    return build


@pytest.mark.parametrize(
    ("saved", "convoys", "reason"),
    [(0.7, AS_TOLD, CARRY_ON), (0.8, GOING_ON, f"Suggested: new later stops. {LATER_STOPS}")],
)
def test_new_later_stops_for_three_must_save_three_quarters_of_an_hour(saved, convoys, reason):
    choice = on_a_front(under_orders(), {0: STAYING_H - saved}, plans(GOING_ON))
    assert (choice.outcome.front[0].convoys, choice.word_reason()) == (convoys, reason)


@pytest.mark.parametrize(
    ("saved", "reason"), [(0.9, CARRY_ON), (1.1, f"{ONE_ORDER} {LATER_STOPS}")]
)
def test_a_new_order_and_three_later_stops_must_save_an_hour(saved, reason):
    hours = {0: STAYING_H, 1: STAYING_H - saved}
    assert on_a_front(under_orders(), hours, plans(AS_TOLD, GOING_ON)).word_reason() == reason


@pytest.mark.parametrize(
    ("priority", "saved", "place"), [(0.5, 0.1, 0), (0.5, 0.15, 1), (2.0, 0.2, 0), (2.0, 0.3, 1)]
)
def test_a_low_priority_lowers_the_price_of_a_call_but_none_raises_it(priority, saved, place):
    scenario = with_fire(with_fire(under_orders(), 0, priority=priority), 1, priority=priority)
    hours = {0: priority * STAYING_H, 1: priority * STAYING_H - saved}
    assert on_a_front(scenario, hours, plans(AS_TOLD)).choice == place


def test_the_best_plan_is_found_at_the_slow_end_of_a_long_front():
    hours = {0: STAYING_H} | {count: STAYING_H - 0.3 - count / 100 for count in range(1, 31)}
    assert on_a_front(under_orders(36), hours, plans(AS_TOLD)).choice == 1


def test_a_saving_that_is_not_worth_a_call_is_not_said_to_be_passed_over():
    choice = on_a_front(under_orders(), {0: STAYING_H - 0.1}, plans(GOING_ON), as_planned=True)
    assert (choice.outcome.front[0].convoys, choice.passed_over_h) == (AS_TOLD, 0)


def test_orders_that_leave_a_fire_burning_will_not_do_even_as_planned():
    build = plans((Convoy((0, 1), (0, 1, 2)),))
    assert on_a_front(under_orders(south=""), {0: 7.0}, build, as_planned=True).word_reason() == (
        f"Carrying on will not do. Suggested: new later stops. {LATER_STOPS}"
    )


def test_a_later_stop_that_would_come_too_late_is_called_off_even_as_planned():
    choice = on_a_front(under_orders(south="2 1"), {0: STAYING_H}, plans(AS_TOLD), as_planned=True)
    assert choice.word_reason() == f"Suggested: new later stops. {LATER_STOPS}"


def test_carrying_on_does_not_take_the_place_of_a_plan_with_new_orders():
    choice = on_a_front(under_orders(), {1: STAYING_H - 0.1}, plans(AS_TOLD))
    assert choice.outcome.front.points == ((1, STAYING_H - 0.1),)


def test_a_changed_way_does_not_hide_a_new_order():
    scenario = with_engines(under_orders(), [0], rerouted=True)
    hours = {0: STAYING_H, 1: STAYING_H - 0.3}
    assert on_a_front(scenario, hours, plans(AS_TOLD)).word_reason() == ONE_ORDER


def test_a_plan_carries_on_only_if_it_keeps_orders_that_were_given():
    told, idle = assess(under_orders()), assess(two_fires())
    assert carries_on(told, Plan(told.problem, AS_TOLD))
    assert not carries_on(told, Plan(told.problem, GOING_ON))
    assert not carries_on(idle, Plan(idle.problem, ()))


def test_engines_are_short_if_they_could_not_fight_every_fire_at_once():
    assert on_a_front(two_fires(3, relay=True), {2: 2.0, 3: 1.5}).word_reason() == (
        "Suggested: 3 engines. Engines are short, so all that save an hour are sent."
    )


def test_idle_engines_are_sent_before_a_plan_that_warns_of_an_escape_is_suggested():
    """With so wide a scatter, the knee of the front has too poor a chance."""
    scenario = heath(0.15, 0.5, 3.9, 30.0, 100.0, engines=20)
    front = solve(scenario)
    assert front[knee(front)[1]].chance_held[0] < 0.7
    plan, _carries_on, reason = suggested(scenario)
    assert plan.engines == min(p.engines for p in front if p.chance_held[0] >= 0.7) < 20
    assert reason.endswith("With fewer, a fire's chance is under 70%.")


def test_if_no_plan_is_sure_enough_the_surest_is_suggested():
    plan, _carries_on, reason = suggested(heath(0.4, 1.0, 3.9, 15.0, 40.0, engines=7))
    assert plan.engines == 7
    assert reason.endswith("None gives every fire 70%.")


def test_a_useful_order_is_not_passed_over_for_the_needless_calls_that_came_with_it():
    """North's third engine saves 1.4 hours, but twelve calls would cost three."""
    scenario = with_engines(two_fires(14, regroup=True), [0, 1], orders="1")
    scenario = with_engines(scenario, range(2, 13), orders="2")
    told = Convoy((0,), (0, 1)), Convoy((1,), tuple(range(2, 13)))
    third = Convoy((0,), (13,))
    wanted, found = {*told, third}, (told[0], third, Convoy((1, 0), told[1].engines))
    south = 0.5 + 1 / 23.5
    hours = {0: 1 + 2 / 1 + south, 1: 1 + 2 / 3.5 + south}

    choice = on_a_front(scenario, hours, lambda count: found if count else told)
    front = choice.outcome.front
    assert (choice.choice, set(front[1].convoys)) == (1, wanted)
    assert front.hours[1] == pytest.approx(hours[1])
