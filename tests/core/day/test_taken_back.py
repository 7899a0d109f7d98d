"""What crews hear when something that they may have been told no longer holds."""

import math
from dataclasses import replace
from datetime import timedelta

import pytest

from core.base.i18n import set_language
from core.checks.assessment import assess
from core.day import issuing
from core.day.alerts import warnings_without_a_plan
from core.day.amending import calls_to_take_back, struck
from core.day.reporting import gone_on, may_have_stopped, moved_back
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.fire_news import spreads_changed
from core.dispatch.radio import radio_calls
from core.dispatch.reasons import has_untold_news, warning_to_give
from core.dispatch.refreshing import refresh_routes
from core.dispatch.safety_calls import first_calls, warning_calls
from core.dispatch.sheet_words import stamps
from core.dispatch.unconfirmed import unconfirmed_calls
from core.inputs.edits import set_cells
from core.inputs.events import (
    Acknowledged,
    Arrived,
    Back,
    BrokenDown,
    FireOut,
    Placed,
    Recalled,
    StillBurning,
)
from core.inputs.routing import Spot
from tests import days, maps
from tests.builders import issue
from tests.core.day.test_detours import (
    BYPASS,
    MAIN,
    SIDE,
    closing,
    issued_at,
    reopening,
    sheet_of,
    under_way,
)
from tests.core.dispatch.test_radio import gist, replanned
from tests.days import NORTH, SOUTH, at, two_fires, worked_day
from tests.maps import closed
from tests.weather import windy

REOPENED = "Reopened: Main Road at 45.00000°N, 9.17"


@pytest.fixture
def day(district):
    return under_way(district([MAIN, SIDE]), (20, 0))


def reprint(day):
    return issuing.sheet_of(issuing.plan_in_force(day.scenario).issued, day.scenario)


def test_a_crew_that_was_called_off_for_a_mistaken_breakdown_is_told_to_fight_again():
    day = worked_day(two_fires(9))
    day = days.told(day, 70, BrokenDown(days.engines(day, 1, 2, 3)))
    breakdown = len(day.record.events)
    day = days.ordered(day, 70, {6: [NORTH], 7: [NORTH], 8: [NORTH]})
    after = struck(day, breakdown, at(75))
    assert calls_to_take_back(day, after) == [
        "If you told E-01, E-02, E-03 to stop work, call them again: their orders stand."
    ]
    sheet = replanned(after, 75, {})
    assert [call.order for call in first_calls(sheet)] == [
        "E-01, E-02, E-03: your engine is in service after all. Fight fire 1 (North) again."
    ]
    assert "tell E-01, E-02, E-03 to take up their fire" in warning_to_give(sheet, reprint(after))
    assert first_calls(replanned(days.ordered(after, 75, {}), 80, {})) == []


def test_a_crew_on_its_way_to_a_fire_that_is_out_hears_that_with_its_new_order():
    day = worked_day()
    sheet = replanned(days.told(day, 10, FireOut(days.fires(day, NORTH))), 10, {0: [SOUTH]})
    assert [call.order for call in first_calls(sheet)] == ["All crews: Fire 1 (North) is out."]


def test_a_road_that_is_closed_and_reopened_between_two_plans_is_said_to_be_open(day):
    day = reopening(closing(day.at(at(21)), 21, 14, 0), 23)
    assert has_untold_news(day.scenario)
    assert REOPENED in first_calls(sheet_of(day))[0].order
    day = issued_at(day, 23)
    assert REOPENED in first_calls(reprint(day))[0].order
    assert first_calls(sheet_of(day.at(at(24)))) == []


def test_a_reopening_is_news_even_if_there_is_no_plan_to_print(day):
    day = days.typed(closing(day, 21, 14, 0), 21, "fires", 0, set_aside=True)
    assert warnings_without_a_plan(Situation(reopening(day, 40)))[0].startswith(REOPENED)


def test_a_closure_that_is_reopened_at_once_is_no_news(day):
    assert not has_untold_news(reopening(closing(day, 21, 14, 0), 21).scenario)


def test_striking_out_a_closure_says_to_tell_the_crews(day):
    day = closing(day, 5, 14, 0)
    (line,) = calls_to_take_back(day, struck(day, len(day.record.events), at(13)))
    assert "tell them that it is open: Main Road at 45.00000°N" in line


def test_a_reprint_says_that_it_has_been_overtaken_and_by_which_closure(day):
    assert stamps(reprint(days.told(day, 20, Arrived(days.engines(day, 1))))) == []
    day = days.told(day, 3, Recalled(days.engines(day, 1)))
    assert stamps(reprint(day)) == [
        "THERE HAVE BEEN REPORTS SINCE THIS PLAN. Ask the duty officer before you act on it."
    ]
    assert "Closed since: Main Road at 45.00000°N" in stamps(reprint(closing(day, 5, 14, 0)))[0]


def test_in_chinese_one_road_leads_to_the_next_and_is_not_fought(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 10, 18, 0)
    sheet = sheet_of(day)
    (visit,) = sheet.visits
    many_turns = visit.trace._replace(turns=tuple(t for t in visit.trace.turns for _ in range(2)))
    sheet = replace(sheet, convoys=((replace(visit, trace=many_turns),),))
    set_language("zh")
    assert "经 Main Road，再经 Bypass" in radio_calls(sheet)[0].ways[0].place


def test_a_reading_for_a_fire_from_yesterday_loses_the_old_one_s_time():
    old = set_cells(two_fires(), "fires", {0: {"wind_level": 2.0, "weather_at": days.NOON}})
    assert old.fires[0].weather_at == days.NOON
    assert set_cells(old, "fires", {0: {"name": "Ridge"}}).fires[0].weather_at == days.NOON
    assert set_cells(old, "fires", {0: {"wind_level": 2.0}}).fires[0].weather_at == ""


def two_in_turn(roads):
    """Four engines fight fire 1 from 12:20 until long after, and are then to go on to fire 2."""
    day = under_way(roads, (20, 0), (8, -3))
    day = days.told(day, 1, StillBurning(days.fires(day, 0), 2000.0))
    return replace(days.ordered(day, 1, dict.fromkeys(range(4), (0, 1))), district=roads)


def test_a_late_closure_still_counts_behind_a_plan_that_took_the_fire_to_be_out(district):
    roads = district([MAIN, BYPASS, SIDE])
    day = two_in_turn(roads)
    day = days.told(day, 30, FireOut(days.fires(day, 0)))
    mistake = len(day.record.events)
    day = days.ordered(day, 31, {})
    day = replace(days.ordered(day, 32, {}), district=roads)
    day = struck(day, mistake, at(35))
    day = day.edited(closed(day.scenario, roads, 16, 0), at(25), at(35))
    assert day.scenario.engines[0].rerouted is True


def test_crews_that_have_left_a_fire_reported_out_are_not_put_back_by_a_stroke(district):
    """They pack up from 12:30 until 13:00. Unfought, the edge gains 2 m a minute."""
    day = two_in_turn(district([MAIN, SIDE]))
    edge_m = Situation(day.at(at(30))).edge_m(0)
    day = days.told(day, 30, FireOut(days.fires(day, 0)))
    mistake = day.record.events[-1]
    assert gone_on(day, mistake, at(59)) is None
    gone = gone_on(day, mistake, at(65))
    assert gone.engines == list(days.engines(day, 1, 2, 3, 4))
    assert gone.reports[0].edge_m == pytest.approx(edge_m + 2 * 35, abs=0.5)
    engine = day.entering(gone.reports, at(65), at(65)).scenario.engines[0]
    assert Spot.of(engine.spot).position == pytest.approx(maps.at(15, 0), abs=2e-4)


def test_a_crew_that_never_answered_its_recall_is_no_less_silent_for_a_new_order():
    day = worked_day()
    day = days.told(day, 5, Acknowledged(days.engines(day, 1)))
    day = days.told(day, 10, Recalled(days.engines(day, 1, 2)))
    day = days.told(day, 20, Back(days.engines(day, 2)))
    situation = Situation(days.ordered(day, 50, {0: [NORTH], 1: [NORTH]}).at(at(52)))
    assert (situation.silence_min(0), situation.silence_min(1)) == (47, 2)


def test_crews_that_are_cut_off_from_the_only_fire_are_to_be_ordered_back(day):
    day = days.typed(closing(day, 5, 14, 0), 5, "fires", 0, set_aside=True)
    assert warnings_without_a_plan(Situation(day))[0].endswith("Order them back.")


def test_a_breakdown_is_in_doubt_only_once_a_plan_has_been_issued_without_that_crew():
    day = worked_day(two_fires(9))
    day = days.told(day, 70, BrokenDown(days.engines(day, 1)))
    breakdown = day.record.events[-1]
    assert may_have_stopped(day, breakdown, at(90)) == ()
    assert may_have_stopped(days.ordered(day, 71, {}), breakdown, at(90)) == days.engines(day, 1)


def test_crews_that_stayed_are_told_so_although_the_last_plan_sent_them_on():
    day = worked_day()
    minute = round(days.out_at(day, SOUTH)) + 2
    day = days.ordered(day, minute, dict.fromkeys((3, 4, 5), (NORTH,)))
    day = days.told(day, minute + 5, StillBurning(days.fires(day, SOUTH)))
    assert [call.order for call in first_calls(replanned(day, minute + 5, {}))] == [
        "E-04, E-05, E-06: fire 2 (South) still burns. Stay there until it is out."
    ]


def test_crews_hear_that_a_fire_is_not_as_fast_as_they_were_told():
    day = days.typed(worked_day(), 5, "fires", NORTH, spread_m_min=3.2)
    mistake = len(day.record.events)
    day = struck(days.ordered(day, 5, {}), mistake, at(10))
    sheet = replanned(day, 10, {})
    assert "Fire 1 (North) now spreads at 2.0 m/min, not 3.2" in first_calls(sheet)[0].order
    assert "more slowly" in warning_to_give(sheet, reprint(day))


def test_the_advice_says_that_it_cancels_a_recall():
    day = worked_day()
    sheet = replanned(days.told(day, 10, Recalled(days.engines(day, 1))), 11, {0: [NORTH]})
    assert "That cancels the recall of E-01." in gist(sheet)


def test_a_crew_that_left_its_fire_for_a_wrong_position_is_turned_back_from_the_road(day):
    """It leaves the end of the main road at 12:25, and is 10 km back along it at 12:35."""

    def with_cells(day, cells):
        after = refresh_routes(set_cells(day.scenario, "fires", cells), day.district)
        return day.edited(after, day.time, day.time)

    north, east = maps.at(8, -3)
    day = days.told(day, 1, StillBurning(days.fires(day, 0), 2000.0)).at(at(25))
    day = with_cells(day, {0: {"latitude": north, "longitude": east}})
    move = day.record.events[-1]
    assert moved_back(day, move, at(25)) == {}
    day = issued_at(day, 25).at(at(35))
    call = radio_calls(sheet_of(with_cells(day, moved_back(day, move, at(35)))))[0]
    assert "TURN BACK. New route to fire 1 (F1), arriving 12:45." in call.order


def test_a_crew_that_never_confirmed_an_order_by_radio_is_asked_for_it():
    """E-01 confirms, and E-03 gets another order now. The first plan's slips were handed over."""
    day = days.ordered(worked_day(), 10, dict.fromkeys(range(3), (SOUTH, NORTH)))
    day = days.told(day, 11, Acknowledged(days.engines(day, 1)))
    (call,) = unconfirmed_calls(replanned(day, 15, {2: [NORTH]}))
    assert call.order == "E-02: you have not confirmed your last order. Say what it was."
    assert day.scenario.in_force in call.ways[0].place


def test_a_new_spread_is_given_as_it_is_now_and_not_at_the_morning_s_reading():
    morning = windy((2.0,), (0, 3, 3, 3, 3, 3, 3), 8)
    day = issue(days.with_routes(morning, dict.fromkeys(range(8), (0,))))
    day = day.report(StillBurning(days.fires(day, 0), 9000.0), day.time, day.time)
    day = day.at(day.time + timedelta(hours=2))
    faster = {0: {"spread_m_min": 4.0}}
    day = day.edited(set_cells(day.scenario, "fires", faster), day.began, day.time)
    routes = dict.fromkeys(range(8), (0,))
    sheet = dispatch_sheet(assess(days.with_routes(day.scenario, routes)))
    ((_row, was, now),) = spreads_changed(sheet)
    assert (was, now) == pytest.approx((2.0, 4.0 * math.exp(0.1783 * 3)), rel=0.01)


def test_orders_that_stand_are_said_again_since_a_report_may_have_changed_them():
    """E-01 is found alone at South, which takes North out of its orders."""
    day = worked_day()
    day = days.told(day, 10, Placed(days.engines(day, 1), *days.fires(day, SOUTH)))
    call = warning_calls(replanned(day, 10, {}))[0]
    assert call.order == "E-01: your orders stand."
    assert call.ways[0].place == "You are to fight fire 2 (South). Nothing after that."
