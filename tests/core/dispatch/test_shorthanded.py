"""A crew that is at a fire before there are enough to hold it."""

import math
from dataclasses import replace

import pytest

from core.dispatch.alarms import plan_alarms
from core.dispatch.sheet_words import danger_texts
from tests.core.dispatch.sheets import sheet
from tests.days import two_fires
from tests.weather import windy

ONE_AHEAD = ((0,), (0,)), ((1, 0), (1, 2, 3))
"""South is out after 30 + 60/3.5 minutes, and its engines are at North two hours later."""


def test_the_first_crew_is_told_until_when_it_is_too_few():
    made = sheet(two_fires(regroup=True), ONE_AHEAD)
    alone, at_south, joining = made.visits
    assert list(alone.shorthanded) == [pytest.approx((1, 2.5 + 1 / 3.5))]
    assert at_south.shorthanded == joining.shorthanded == ()
    assert danger_texts(made, alone)[0].startswith(
        "TOO FEW TO HOLD fire 1 (North) from 13:00 until 14:47."
    )
    warning = "Fire 1 (North) outruns its first engines from 13:00 to 14:47. More are to come."
    assert warning in plan_alarms(made)


def test_a_first_crew_that_holds_its_fire_is_told_nothing():
    made = sheet(two_fires(regroup=True), (((0,), (0, 1)), ((1, 0), (2, 3, 4))))
    assert not any(visit.shorthanded for visit in made.visits)


def test_under_a_forecast_only_the_windy_hours_count():
    """One engine holds 1.25 m/min, which 1 m/min reaches in a wind of ln 1.25 / 0.1783."""
    winds = [0.0, 0.0, 6.0, 6.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    scenario = replace(windy([1.0, 0.2], winds, 4), regroup=True, turnaround_min=240.0)
    scenario = replace(
        scenario, fires=(replace(scenario.fires[0], edge_m=300.0), scenario.fires[1])
    )
    alone, _at_the_other, joining = sheet(scenario, ONE_AHEAD).visits
    share = math.log(1.25) / 0.1783 / 6
    assert list(alone.shorthanded) == [pytest.approx((1 + share, 4 - share), abs=0.05)]
    assert alone.worst_spread == pytest.approx(math.exp(0.1783 * 6), rel=0.01)
    assert joining.worst_spread == pytest.approx(1.0)
