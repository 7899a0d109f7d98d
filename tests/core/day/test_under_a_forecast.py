"""A fire day under a forecast. The day begins at 09:00, three hours before ``days.NOON``."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from core import Fuel, solve
from core.checks.assessment import assess
from core.day.day import Day
from core.day.news import goes_as_planned
from core.day.situation import Situation
from core.formats.scenario_file import dumps, loads
from core.inputs.forecast import with_forecast_dated
from tests.builders import issued, with_fire
from tests.weather import NINE, by_the_minute, huzhong_day, windy

RISING = [1.0, 1.5, 2.5, 4.0, 5.0, 5.5, 5.0, 4.0, 3.0, 2.0, 1.0]


def at(minutes):
    return datetime.fromisoformat(NINE) + timedelta(minutes=minutes)


def out_h(day):
    situation = Situation(day)
    return [day.scene.now / 60 + situation.expected_out_h(row) for row in day.scenario.fire_rows]


def edited(day, minute, **changes):
    day = day.at(at(minute))
    after = with_forecast_dated(day.scenario, replace(day.scenario, **changes), day.time)
    return day.edited(after, day.time, day.time)


def test_the_day_keeps_to_the_plans_times_and_a_later_plan_agrees():
    scenario = huzhong_day()
    day, plan = issued(scenario, 43), solve(scenario)[0]
    assert out_h(day) == pytest.approx(plan.out_h, abs=1e-6)
    later = day.at(at(70))
    assert goes_as_planned(later)
    carrying_on = solve(later.scenario)[0]
    assert carrying_on.new_orders == 0
    assert [70 / 60 + hours for hours in carrying_on.out_h] == pytest.approx(plan.out_h, abs=1e-3)


def test_a_new_forecast_is_a_report_and_never_changes_the_past():
    calm = issued(windy([2.0], [1.0, 1.0], 2), 2)
    day = edited(calm, 60, forecast=windy([2.0], RISING, 2).forecast)
    edge = Situation(calm.at(at(60))).edge_m(0)
    assert Situation(day).edge_m(0) == edge == pytest.approx(30)
    assert day.entries()[-1].text == (
        "The hourly forecast now runs from 2010-06-29 09:00 to 2010-06-29 19:00: "
        "wind up to 5.5 m/s."
    )
    assert (out_h(calm), out_h(day)[0] > 1.7) == ([pytest.approx(1.5)], True)
    assert not goes_as_planned(day)
    assert out_h(Day.of(loads(dumps(day.scenario)))) == out_h(day)


def test_three_numbers_in_mid_day_count_only_once_all_are_there():
    scenario = with_fire(replace(windy([1.5], [1.0], 2), forecast=()), 0, edge_m=300.0)
    day = issued(scenario, 2)
    partly = edited(edited(day, 10, highest_c=30.0), 11, lowest_humidity_percent=20.0)
    assert out_h(partly) == pytest.approx(out_h(day))
    whole = edited(partly, 12, afternoon_wind_ms=3.0)
    assert out_h(whole)[0] > out_h(day)[0] + 1
    assert assess(whole.scenario).forecast.afternoon_wind_ms == 3


def test_a_fire_that_outruns_its_crews_is_put_out_in_the_evening():
    day = issued(windy([2.2], RISING, 2), 2)
    assert out_h(day) == pytest.approx([by_the_minute(2.2, RISING, [(0.5, 5)])[0]], rel=0.02)
    assert Situation(day.at(at(360))).edge_m(0) > Situation(day.at(at(180))).edge_m(0)


def test_the_day_counts_the_work_factor():
    fuels = (Fuel(name="scrub", factor=1.0, work_factor=0.5),)
    scenario = with_fire(replace(windy([1.0], [1.0], 4), forecast=(), fuels=fuels), 0, fuel="scrub")
    assert out_h(issued(scenario, 4)) == pytest.approx([0.5 + 30 / (5 - 2) / 60])
