"""What is suggested, and said, once engines are out."""

from dataclasses import replace

import numpy as np
import pytest

import resources
from core import Convoy, Settings, load_scenario, solve
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.suggesting import carries_on, suggestion
from core.inputs import events
from core.inputs.edits import set_cells
from core.model.front import Front
from core.solvers.protocol import finish
from core.solvers.run import Outcome, Run
from tests.builders import ROOT, with_fire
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
        "E-04: stay at fire 2 (South), and fight it from 13:05."
    ]


def test_with_a_pin_each_plan_is_what_its_point_on_the_front_says():
    front = solve(
        load_scenario(ROOT / "tests/released/v2_0/day.firedispatch"), Settings(generations=5)
    )
    assert [plan.new_orders for plan in front] == front.engines.tolist()
    assert [plan.objective_h for plan in front] == pytest.approx(front.hours.tolist())


def on_a_front(scenario, hours, build=None, **options):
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
