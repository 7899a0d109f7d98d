"""What is suggested, and said, once engines are out."""

from dataclasses import replace

import pytest

import resources
from core import Settings, load_scenario, solve
from core.checks.assessment import assess
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.suggesting import carries_on, suggestion
from core.inputs import events
from core.inputs.edits import set_cells
from core.solvers.protocol import finish
from core.solvers.run import Run
from tests.builders import ROOT
from tests.days import SOUTH, at, engines, told, two_fires, with_routes, worked_day


def suggested(scenario):
    assessment = assess(scenario)
    finish(run := Run(assessment.require_problem(), Settings(generations=30)))
    choice = suggestion(assessment, run.outcome)
    plan = choice.outcome.front[choice.place]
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
