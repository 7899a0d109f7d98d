"""E-01 is ordered home from km 20 of the main road, at which the bypass begins."""

from dataclasses import replace

import pytest

from core.checks.assessment import assess
from core.day.alerts import Trouble, alerts_of, warnings_without_a_plan
from core.day.amending import calls_to_take_back, struck
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.homeward import way_home_lines
from core.dispatch.radio import radio_calls
from core.dispatch.reasons import warning_to_give
from core.dispatch.refreshing import refresh_routes
from core.dispatch.safety_calls import warning_calls
from core.inputs.edits import set_cells
from core.inputs.events import BrokenDown, Recalled, Repaired, StillBurning
from tests import days
from tests.core.day.test_detours import (
    BYPASS,
    MAIN,
    SIDE,
    carrying_on,
    closing,
    east_of_station,
    told_to_carry_on,
    under_way,
)
from tests.maps import closed


def recalled(day, minute):
    return days.told(day, minute, Recalled(days.engines(day, 1)))


@pytest.fixture
def homeward(district):
    """It turns round at km 19, at 12:19."""
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    return recalled(days.told(day, 1, StillBurning(days.fires(day, 0), 2000.0)), 19)


def closed_late(day, happened, entered, east):
    day = day.at(days.at(entered))
    after = closed(day.scenario, day.district, east, 0)
    return day.edited(after, days.at(happened), day.time)


def minutes_to_go(day):
    return round(day.scenario.engines[0].ready_min)


def troubles(day):
    return [alert.trouble for alert in alerts_of(Situation(day))]


@pytest.mark.parametrize("happened", [20, 18], ids=["after the recall", "before the recall"])
def test_it_waits_at_a_closure_that_it_was_not_told_of(homeward, happened):
    day = closed_late(homeward, happened, 30, 14)
    assert east_of_station(day) == pytest.approx(14, abs=0.11)
    assert days.alert_text(Situation(day), Trouble.WAY_HOME) == "E-01 must be given a new way home."


@pytest.mark.parametrize("happened", [21, 25], ids=["before the recall", "in the turnaround"])
def test_a_crew_that_leaves_a_fire_waits_at_it_too(district, happened):
    """It is recalled at 12:22, and leaves at 12:32."""
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    day = day.edited(replace(day.scenario, turnaround_min=10.0), day.time, day.time)
    day = recalled(days.told(day, 1, StillBurning(days.fires(day, 0), 2000.0)), 22)
    assert east_of_station(closed_late(day, happened, 45, 14)) == pytest.approx(14, abs=0.11)
    (call,) = radio_calls(carrying_on(closed_late(day, happened, 28, 14)))
    assert call.order == "E-01: the way has changed. New route to Station, arriving 12:56."
    assert "0.00 km set off north: Bypass" in call.ways[0].turns


def test_it_goes_round_a_closure_that_was_known_when_it_was_recalled(district):
    day = recalled(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 18, 14, 0), 19)
    assert minutes_to_go(day.at(days.at(24))) == 1 + 12 + 12 - 5
    assert Trouble.WAY_HOME not in troubles(day)


def test_the_radio_page_gives_it_the_way_round_once(homeward):
    day = closed_late(homeward, 20, 30, 14)
    sheet = carrying_on(day)
    (call,) = radio_calls(sheet)
    assert call.order == "E-01: TURN BACK. New route to Station, arriving 13:00."
    assert "0.00 km TURN BACK, east: Main Road" in call.ways[0].turns
    assert warning_to_give(sheet, None).startswith("The orders stand, but")
    later = told_to_carry_on(day).at(days.at(33))
    assert east_of_station(later) == pytest.approx(17, abs=0.11)
    assert (radio_calls(carrying_on(later)), Trouble.WAY_HOME in troubles(later)) == ([], False)


def test_the_log_says_who_was_given_a_new_way(homeward):
    day = told_to_carry_on(closed_late(homeward, 20, 30, 14))
    assert day.entries()[-1].text.endswith("The way had changed for E-01.")


def test_a_plan_that_had_no_call_for_it_tells_it_nothing(homeward):
    day = closed_late(told_to_carry_on(homeward.at(days.at(22))), 20, 30, 14)
    assert east_of_station(day) == pytest.approx(14, abs=0.11)
    assert Trouble.WAY_HOME in troubles(day)


def test_with_no_plan_to_issue_it_is_ordered_home_again(homeward):
    day = closed_late(homeward, 20, 30, 14)
    aside = set_cells(day.scenario, "fires", {0: {"set_aside": True}})
    day = day.edited(aside, day.time, day.time)
    assert warnings_without_a_plan(Situation(day))[-1] == "E-01 must be given a new way home."
    again = recalled(day, 30)
    _closure, way = way_home_lines(refresh_routes(again.scenario, day.district), [0])
    assert "0.00 km  TURN BACK, east: Main Road" in way
    assert minutes_to_go(again.at(days.at(35))) == 6 + 12 + 12 - 5
    assert Trouble.WAY_HOME not in troubles(again)
    taken_back = struck(again, len(again.record.events), days.at(32))
    assert (calls_to_take_back(again, taken_back), Trouble.WAY_HOME in troubles(taken_back)) == (
        [],
        True,
    )


def test_a_crew_that_breaks_down_meanwhile_needs_no_way_home(homeward):
    day = days.told(closed_late(homeward, 20, 30, 14), 31, BrokenDown(days.engines(homeward, 1)))
    assert (radio_calls(carrying_on(day)), Trouble.WAY_HOME in troubles(day)) == ([], False)


def test_a_crew_that_only_finishes_its_drive_is_given_the_way_to_that_fire(district):
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    for minute, kind in (4, BrokenDown), (5, Repaired):
        day = days.told(day, minute, kind(days.engines(day, 1)))
    call, _others = radio_calls(carrying_on(closing(day, 6, 14, 0)))
    assert call.order == "E-01: the way has changed. New route to fire 1 (F1), arriving 12:25."


def test_a_crew_that_is_sent_on_gets_no_way_out_from_the_fire_that_it_leaves(district):
    day = under_way(district([MAIN, BYPASS, SIDE]), (20, 0), (8, -3))
    scenario = replace(closing(day, 21, 18, 0).scenario, relay=True)
    routes = {0: (1,), 1: (0,), 2: (0,), 3: (0,)}
    traced = refresh_routes(days.with_routes(scenario, routes), day.district)
    *_dangers, way_out = warning_calls(dispatch_sheet(assess(traced)))
    assert way_out.order.startswith("E-02, E-03, E-04: the roads to or from fire 1")
