"""Crews that a closure keeps from their fire or their station. The only road is 20 km long."""

from dataclasses import replace

import pytest

from core.day.alerts import Trouble, warnings_without_a_plan
from core.day.fire_states import standings
from core.day.situation import Situation
from core.day.tasks import tasks_of
from core.dispatch.homeward import way_home_lines
from core.dispatch.refreshing import refresh_routes
from core.inputs.events import Acknowledged, Arrived, Back, FireOut, Recalled, StillBurning
from core.inputs.routing import Spot
from tests import days
from tests.core.day.test_detours import BYPASS, MAIN, closing, issued_at, reopening, under_way
from tests.maps import at, closed, road


@pytest.fixture
def day(district):
    day = under_way(district([MAIN]), (20, 0))
    return days.told(day, 1, StillBurning(days.fires(day, 0), 2000.0))


def recalled(day, minute):
    return days.told(day, minute, Recalled(days.engines(day, 1)))


def task_of(day, row):
    return next(task[:2] for task in tasks_of(Situation(day)) if row in task.engines)


def test_with_no_plan_those_who_drive_towards_a_closure_are_to_wait_there(day):
    stop, closed, *_others = warnings_without_a_plan(Situation(closing(day, 5, 14, 0)))
    assert stop == (
        "Warn E-01 to E-04 that their way has changed. Until there is a plan, they are to keep to "
        "their directions, and wait at any closure."
    )
    assert closed.startswith("Closed: Main Road at 45.00000°N")


def test_with_no_plan_a_corrected_position_is_still_given(day):
    moved = days.typed(day, 5, "fires", 0, longitude=9.2)
    assert (
        "The position of fire 1 (F1) was wrong. It is at 45.00000°N, 9.20000°E (WGS 84)."
    ) in warnings_without_a_plan(Situation(moved))


def test_the_lists_do_not_show_them_as_coming(day):
    day = closing(day, 5, 14, 0)
    assert task_of(day, 0) == ("Cut off from fire 1", "to turn back to Station")
    assert standings(Situation(day))[0].detail.startswith("its engines are cut off")


def test_a_crew_with_no_road_home_is_told_not_to_set_out(day):
    day = recalled(closing(day, 25, 14, 0), 30)
    _closed, order, _again = way_home_lines(refresh_routes(day.scenario, day.district), [0])
    assert order.startswith("E-01: DO NOT SET OUT. No open road leads to your station.")
    assert task_of(day, 0) == ("Cut off from Station", "at fire 1")


def test_it_waits_to_be_called_when_the_road_is_reopened(day):
    day = reopening(recalled(closing(day, 25, 14, 0), 30), 60).at(days.at(70))
    assert task_of(day, 0) == ("Standing by at fire 1", "")
    assert task_of(recalled(day, 70), 0) == ("Returning to Station", "arriving 13:30")


def test_a_crew_that_never_answered_its_recall_is_not_taken_to_be_home(day):
    day = days.told(day, 30, Recalled(days.engines(day, 1, 2, 3)))
    day = days.told(day, 31, Acknowledged(days.engines(day, 2)))
    situation = Situation(days.told(day, 90, Back(days.engines(day, 3))))
    assert [situation.where(row) for row in range(3)] == [
        "should be back, but never answered",
        "at Station",
        "at Station",
    ]
    assert situation.unaccounted_for == [0]


def test_an_arrival_in_the_minute_of_leaving_is_doubted():
    day = days.worked_day()
    entry = days.told(day, 0, Arrived(days.engines(day, 1))).entries()[-1]
    assert entry.text.endswith("That is far sooner than expected for E-01, so check it.")


def test_a_crew_that_has_turned_back_is_shut_in_by_a_closure_before_the_junction(district):
    """It turns at 18 km for the bypass at 12, and is at 16 when the road is closed at 14."""
    day = issued_at(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0), 30)
    day = closing(day, 32, 14, 0)
    assert task_of(day, 0)[0] == "Shut in"
    assert days.alert_text(Situation(day), Trouble.NO_ROAD_OUT).startswith(
        "NO ROAD OUT for E-01, E-02, E-03, E-04 on the road"
    )
    assert Spot.of(day.scenario.engines[0].spot).position == pytest.approx(at(15.95, 0), abs=2e-4)


def test_a_crew_that_is_turned_back_is_not_sent_on_by_the_way_that_is_closed(district):
    """From the fire, a one-way lane leads home. That is no way to the fire."""
    lane = road("primary", (20, 0), (20, 3), (0, 3), (0, 0), oneway="yes")
    day = closing(under_way(district([MAIN, lane]), (20, 0)), 10, 14, 0)
    assert task_of(day, 0)[0] == "Cut off from fire 1"
    assert days.could_reach(day, 1, 0) > 10_000


def test_a_crew_bound_for_a_fire_that_is_out_is_not_sent_the_long_way_round_to_it(district):
    """At km 6, the station is 6 minutes away and the fire 18."""
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    day = closing(days.told(day, 5, FireOut(days.fires(day, 0))), 6, 18, 0)
    assert task_of(day, 0) == ("To Station", "arriving 12:12, if told the way now, to stand by")


def test_the_list_says_that_an_arrival_round_a_closure_waits_on_a_call(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0)
    assert task_of(day, 0) == ("To fire 1", "arriving 12:24, if told the way now")
    assert task_of(issued_at(day, 5), 0) == ("To fire 1", "arriving 12:24")


def test_a_recall_takes_nobody_back_through_a_closure_that_was_reported_late(day):
    """E-01 passes 3 km at 12:03. That is shut at 12:04, which the plan of 12:08 did not know."""
    roads, day = day.district, days.ordered(recalled(day, 6), 8, {0: [0]})
    day = replace(day, district=roads).at(days.at(10))
    day = day.edited(closed(day.scenario, day.district, 3, 0), days.at(4), day.time)
    engine = recalled(day, 12).at(days.at(60)).scenario.engines[0]
    assert engine.at == "F1"
