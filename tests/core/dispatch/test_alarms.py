from dataclasses import replace

import pytest

from core import Station
from core.dispatch.alarms import all_warnings, input_cautions, plan_alarms
from tests.builders import huzhong, sheet_for, with_fire
from tests.core.dispatch.sheets import IN_TURN, sheet, with_engines
from tests.days import two_fires


def test_a_sound_plan_has_no_warning():
    assert all_warnings(sheet(two_fires())) == []
    assert all_warnings(replace(sheet(two_fires()), withdrawn=True)) == [
        "THIS PLAN WAS WITHDRAWN. Do not act on it."
    ]


def test_fires_that_wait_for_want_of_engines():
    poor = "Chance held is under 70% at “1. North”: be ready for an escape."  # 78% twice
    assert plan_alarms(sheet(two_fires(relay=True), IN_TURN)) == (poor,)
    assert plan_alarms(sheet(two_fires(3, relay=True), IN_TURN)) == (
        "Fires must wait their turn. Fighting all at once takes another 1 engine.",
        poor,
    )


def test_a_fire_that_is_barely_held():
    scenario = with_fire(two_fires(), 0, spread_m_min=3.72)  # out after 1 + 3.72 / 0.06 hours
    assert plan_alarms(sheet(scenario)) == (
        "Still burning after 48 h, when the weather will have changed: “1. North”.",
        "THIN margin at “1. North”: a little more wind, and the engines cannot hold.",
        "Chance held is under 70% at “1. North”: be ready for an escape.",
        "Out for longer than a shift of 12 h: “E-01”, “E-02”, “E-03”.",
    )


def test_a_plan_that_is_short_of_the_confidence_along_its_route():
    alarms = plan_alarms(sheet(two_fires(relay=True, confidence_percent=75.0), IN_TURN))
    assert "Chance held is under the 75% asked for at “1. North”." in alarms


@pytest.mark.parametrize(("shift_h", "tired"), [(3.55, "“E-01”, “E-02”"), (3.6, None)])
def test_a_shift_counts_the_hours_out_the_turnaround_and_the_way_home(shift_h, tired):
    # 0.5 h out already, 1 h there, 0.571 h of work, 0.5 h of turnaround and 1 h home.
    scenario = with_engines(two_fires(shift_h=shift_h), [0, 1], out_min=30.0)
    said = [f"Out for longer than a shift of {shift_h:g} h: {tired}."] if tired else []
    assert list(plan_alarms(sheet(scenario))) == said


def test_a_shift_does_not_count_the_wait_at_the_station():
    def alarms(shift_h):
        scenario = with_engines(two_fires(shift_h=shift_h), [0, 1, 2], ready_min=60.0)
        return plan_alarms(sheet(scenario))

    assert alarms(3.7) == ()  # 1 + 4 / 3.5 + 0.5 + 1 hours
    assert alarms(3.6) == ("Out for longer than a shift of 3.6 h: “E-01”, “E-02”, “E-03”.",)


def test_a_shift_ends_at_the_engines_own_station():
    def alarms(shift_h):
        scenario = two_fires(stations=(Station(name="Hill"),), station_km=((27.0, 27.0),))
        return plan_alarms(
            sheet(with_engines(replace(scenario, shift_h=shift_h), [0, 1, 2], station="Hill"))
        )

    assert alarms(1.8) == ()  # 0.5 + 1 / 3.5 + 0.5 + 0.5 hours, from either station
    assert "“E-01”" in alarms(1.7)[0]


def test_a_shift_counts_a_wait_away_from_the_station():
    # 0.5 h of waiting, 1 / 3.5 h of work, 0.5 h of turnaround and 1 h home.
    scenario = with_engines(two_fires(shift_h=2.2), [0, 1, 2], at="North", ready_min=30.0)
    assert plan_alarms(sheet(scenario)) == (
        "Out for longer than a shift of 2.2 h: “E-01”, “E-02”, “E-03”.",
    )


def test_an_engine_that_is_pinned_in_vain():
    scenario = with_engines(two_fires(7), [6], pinned="South", ready_min=120.0)
    assert plan_alarms(sheet(scenario)) == (
        "Pinned to a fire that is out before they can be there, and so idle: “E-07”.",
    )


def test_old_weather():
    def alarms(time):
        return plan_alarms(sheet(with_fire(two_fires(), 1, weather_at=f"2026-05-01T{time}+08:00")))

    assert alarms("09:00") == ()
    assert alarms("07:30") == ("The weather is up to 4 h 30 min old.",)


def test_cautions_are_the_warnings_that_bear_on_every_figure():
    scenario = huzhong(confidence_percent=90.0, station_name="Elsewhere")
    scenario = with_fire(scenario, 0, distance_km=900.0)
    cautions = " ".join(input_cautions(sheet_for(scenario, 40)))
    assert "not applied to" in cautions
    assert "900" not in cautions


def test_a_doubt_about_one_figure_is_no_caution():
    plan = sheet(with_fire(two_fires(), 0, distance_km=2000.0))
    assert [finding.key for finding in plan.assessment.summary] == ["distance_km"]
    assert input_cautions(plan) == []
