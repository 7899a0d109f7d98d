from dataclasses import replace

import numpy as np
import pytest

from core import Settings
from core.checks.assessment import assess
from core.dispatch.decision import current_plan, decide
from core.dispatch.suggesting import suggestion
from core.inputs.random_scenario import random_scenario
from core.model.front import Front
from core.solvers.protocol import finish
from core.solvers.run import Outcome, Run
from tests.builders import huzhong, with_fire
from tests.core.dispatch.sheets import THREE_EACH, chosen
from tests.days import NOON, at, two_fires


def suggested(scenario):
    run = Run(assess(scenario).require_problem(), Settings(method="exact"))
    return finish(run), suggestion(assess(scenario), run.outcome).choice


@pytest.mark.parametrize(
    "scenario",
    [
        *(huzhong(engines=count, relay=True) for count in (8, 12, 20, 28)),
        huzhong(engines=32),
        replace(random_scenario(16, 12, 1), relay=True),
    ],
)
def test_when_engines_are_short_none_is_held_back_that_saves_an_hour(scenario):
    front, index = suggested(scenario)
    assert front[index].burning_h - front[-1].burning_h < 1


def test_with_engines_to_spare_some_stay_in_reserve():
    front, index = suggested(huzhong())
    assert front[index].engines == 33


def decision_for(scenario, *, with_other=False):
    """Choose the only plan of a run at 12:30."""
    assessment = assess(scenario)

    def front(hours):
        by_count = np.array([np.inf] * 6 + [hours])
        return Front.of(assessment.problem, by_count, lambda _count: np.array([3, 3]))

    outcome = Outcome(front(2.0), other=front(3.0) if with_other else None)
    return decide(assessment, outcome, 0, at(30))


def test_a_plan_is_of_the_time_up_to_which_its_fires_have_burned():
    assert decision_for(two_fires(departure="")).made == "2026-05-01T12:30+08:00"
    assert decision_for(with_fire(two_fires(), 0, reported="11:00")).made == NOON


def test_the_direct_front_is_kept_only_beside_a_plan_that_moves_on():
    assert decision_for(two_fires(relay=True), with_other=True).direct_front == ((6, 3.0),)
    assert decision_for(two_fires(relay=True)).direct_front == ()
    assert decision_for(two_fires(), with_other=True).direct_front == ()


def test_there_is_a_current_plan_only_if_one_was_chosen_for_these_inputs_and_holds():
    assert current_plan(assess(chosen(two_fires()))).allocation == (3, 3)
    for scenario in (
        two_fires(),
        with_fire(chosen(two_fires()), 0, spread_m_min=1.0),
        chosen(with_fire(two_fires(), 0, spread_m_min="fast")),
        chosen(two_fires(), THREE_EACH[:1]),
    ):
        assert current_plan(assess(scenario)) is None
