from dataclasses import replace

import pytest

from core import Settings
from core.checks.assessment import assess
from core.dispatch.suggesting import suggestion
from core.inputs.random_scenario import random_scenario
from core.solvers.protocol import finish
from core.solvers.run import Run
from tests.builders import huzhong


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
