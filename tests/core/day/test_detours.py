"""Engines on the road, on a main road of 20 km that takes as many minutes."""

import math
from dataclasses import replace

import pytest

from core.checks.assessment import assess
from core.day import issuing
from core.day.alerts import Trouble
from core.day.amending import corrected, restored, struck
from core.day.day import Day
from core.day.issuing import issued
from core.day.situation import Situation
from core.dispatch.alarms import all_warnings
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.exposure import Peril, untold_perils
from core.dispatch.homeward import way_home_lines
from core.dispatch.radio import radio_calls
from core.dispatch.reasons import warning_to_give
from core.dispatch.refreshing import refresh_routes
from core.dispatch.safety_calls import first_calls, warning_calls
from core.district.closures import closure_text, routes_changed
from core.district.turn_words import steps_of
from core.formats.scenario_file import dumps, loads
from core.inputs.edits import set_cells
from core.inputs.events import BrokenDown, Delayed, FireOut, Note, Recalled, Repaired
from core.inputs.routing import Spot
from core.solvers.search.mending import mended_orders
from tests import days
from tests.builders import issue, planned
from tests.core.dispatch.sheets import with_engines
from tests.days import alert_text
from tests.maps import at, closed, road, scenario_at

MAIN = road("primary", *((east, 0) for east in range(21)), name="Main Road")
BYPASS = road("primary", (12, 0), (12, 2), (20, 2), (20, 0), name="Bypass")
SIDE = road("primary", (8, 0), (8, -3), name="Side Road")


def under_way(roads, *fires):
    """Four engines leave at noon for the first fire."""
    scenario = refresh_routes(replace(scenario_at(*fires), departure=days.NOON), roads)
    routes = dict.fromkeys(range(4), (0,))
    return replace(issue(refresh_routes(days.with_routes(scenario, routes), roads)), district=roads)


def closing(day, minute, *point):
    day = day.at(days.at(minute))
    return day.edited(closed(day.scenario, day.district, *point), day.time, day.time)


def reached(day, row=0):
    time = day.scene.at(math.inf).fires[day.scenario.fires[row].identity].reached
    return time and round(time, 1)


def sheet_of(day):
    scenario = refresh_routes(planned(day.scenario, 0, generations=5), day.district)
    return dispatch_sheet(assess(scenario))


def issued_at(day, minute):
    """The crews are told of their new way."""
    day = day.at(days.at(minute))
    return issued(day, sheet_of(day), day.time, day.time)


def test_with_a_closure_far_ahead_an_engine_drives_on_and_turns_off(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 10, 18, 0)
    assert reached(day) == 12 + 2 + 8 + 2
    assert Spot.of(day.scenario.engines[0].spot).position == pytest.approx(at(10, 0), abs=2e-4)
    (visit,) = sheet_of(day).visits
    assert (visit.distance_km, 60 * visit.arrival_h) == pytest.approx((14, 14), abs=0.05)
    steps = [(round(step.km), step.text) for step in steps_of(visit.trace)]
    assert steps == [(0, "set off east: Main Road"), (2, "left: Bypass")]


def test_past_the_last_turning_it_goes_back_only_that_far(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 15, 18, 0)
    assert reached(day) == 15 + 3 + 12
    assert radio_calls(sheet_of(day))[0].ways[0].turns == (
        "From where they should be, 45.00000°N, 9.19025°E: 0.00 km TURN BACK, west: Main Road; "
        "3.00 km right: Bypass; 15.00 km The fire is by the road."
    )
    later = issued_at(day, 15).at(days.at(19)).scenario.engines[0]
    assert Spot.of(later.spot).position == pytest.approx(at(12, 1), abs=2e-4)


@pytest.mark.parametrize("entered", [15, 17], ids=["reported at once", "dated back"])
def test_until_it_is_told_a_crew_drives_on_and_must_then_still_turn_back(district, entered):
    """At 12:17 it is 5 km past the bypass, which is 12 km long."""
    day = under_way(district([MAIN, BYPASS]), (20, 0)).at(days.at(entered))
    shut = closed(day.scenario, day.district, 18, 0)
    day = day.edited(shut, days.at(15), day.time).at(days.at(17))
    assert Spot.of(day.scenario.engines[0].spot).position == pytest.approx(at(17, 0), abs=2e-4)
    (call,) = radio_calls(sheet_of(day))
    assert "TURN BACK. New route to fire 1 (F1), arriving 12:34." in call.order
    assert reached(issued_at(day, 17).at(days.at(40))) == 17 + 5 + 12


def test_a_crew_that_is_not_told_stands_at_the_closure_until_it_is(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0).at(days.at(40))
    assert Spot.of(day.scenario.engines[0].spot).position == pytest.approx(at(17.95, 0), abs=2e-4)
    assert "TURN BACK" in radio_calls(sheet_of(day))[0].order
    assert reached(issued_at(day, 40).at(days.at(90))) == pytest.approx(40 + 6 + 12, abs=0.15)


TUBE = [
    road("primary", (0, 0), (2, 0)),
    road("primary", (2, 0), (3, 0), oneway="yes", name="Ramp"),
    road("primary", (3, 0), (5, 0), oneway="yes", name="Tube"),
    road("primary", (5, 0), (8, 0), oneway="yes", name="Tube"),
    road("primary", (2, 0), (2, 2), (8, 2), (8, 0), name="Pass"),
]


@pytest.mark.parametrize("more", [[], [road("service", (5, 0), (5, -0.1))]], ids=["", "a lay-by"])
def test_a_crew_in_a_closed_one_way_road_backs_out_to_the_last_junction(district, more):
    """Two kilometres back at 15 km/h take 8 minutes, and the pass takes 10."""
    day = closing(under_way(district(TUBE + more), (8, 0)), 1, 6, 0).at(days.at(4))
    (call,) = radio_calls(sheet_of(day))
    assert call.order.endswith("E-04: TURN BACK. New route to fire 1 (F1), arriving 12:22.")
    assert call.ways[0].turns.endswith(
        "0.00 km TURN BACK, west: Tube; "
        "0.00 km AGAINST THE ONE-WAY TRAFFIC for 2000 m (back out slowly, with lights on); "
        "2.00 km right: Pass; 12.00 km The fire is by the road."
    )
    told = issued_at(day, 4)
    backing = Day.of(loads(dumps(told.scenario))).at(days.at(8)).scenario.engines[0]
    assert Spot.of(backing.spot).position == pytest.approx(at(3, 0), abs=2e-4)
    assert reached(told.at(days.at(30))) == pytest.approx(22, abs=0.15)


def test_a_crew_that_is_backing_out_is_planned_for_from_where_it_is(district):
    day = issued_at(closing(under_way(district(TUBE), (8, 0)), 1, 6, 0), 4).at(days.at(6))
    sheet = sheet_of(day)
    assert not sheet.changes
    assert 60 * sheet.visits[0].arrival_h == pytest.approx(6 + 10, abs=0.1)


def test_nobody_backs_up_a_one_way_road_that_leads_on(district):
    """The closure is on the pass, which is the only lawful way home."""
    ways = [*TUBE, road("primary", (8, 0), (8, -9), (0, -9), (0, 0))]
    day = closing(under_way(district(ways), (8, 0)), 4, 5, 2)
    home = days.told(day, 4, Recalled(days.engines(day, 1)))
    assert home.scenario.engines[0].ready_min == pytest.approx(4 + 26, abs=0.1)


def test_a_closure_in_the_minute_of_departure_is_not_known_to_the_crews(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 0, 18, 0)
    assert day.scenario.engines[0].rerouted is True
    later = day.at(days.at(15))
    assert Spot.of(later.scenario.engines[0].spot).position == pytest.approx(at(15, 0), abs=2e-4)
    assert "TURN BACK" in radio_calls(sheet_of(later))[0].order
    assert reached(issued_at(day, 0).at(days.at(40))) == 24


def test_a_plan_that_did_not_know_of_a_closure_tells_nobody_the_way_round(district):
    """E-05 is sent at 12:02, and then a closure is dated 12:01."""
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    day = replace(days.ordered(day, 2, {4: (0,)}), district=day.district).at(days.at(16))
    day = day.edited(closed(day.scenario, day.district, 18, 0), days.at(1), day.time)
    for row, east in ((0, 16), (4, 14)):
        engine = day.scenario.engines[row]
        assert engine.rerouted is True
        assert Spot.of(engine.spot).position == pytest.approx(at(east, 0), abs=2e-4)


def test_a_closure_on_a_later_leg_is_told_with_its_turns(district):
    day = under_way(district([MAIN, BYPASS]), (10, 0), (20, 0))
    onward = days.ordered(day, 0, dict.fromkeys(range(4), (0, 1)))
    day = closing(replace(onward, district=day.district), 11, 18, 0)
    scenario = days.with_routes(
        replace(day.scenario, regroup=True), dict.fromkeys(range(4), (0, 1))
    )
    call = radio_calls(dispatch_sheet(assess(refresh_routes(scenario, day.district))))[0]
    assert call.order.endswith("Then fire 2 (F2). The way there has changed.")
    assert "Bypass" in call.ways[0].turns


def test_its_place_on_the_road_goes_by_each_roads_speed(district):
    ways = [road("track", (0, 0), (2, 0)), road("primary", (2, 0), (20, 0))]
    engine = under_way(district(ways), (20, 0)).at(days.at(9)).scenario.engines[0]
    assert Spot.of(engine.spot).position == pytest.approx(at(3, 0), abs=2e-4)


def test_a_new_order_takes_it_down_a_side_road_as_the_plan_said(district):
    day = under_way(district([MAIN, SIDE]), (20, 0), (8, -3)).at(days.at(10))
    problem = assess(day.scenario).problem
    start = problem.start_of[problem.engine_rows.index(0)]
    assert 60 * problem.reach[start] == pytest.approx([10, 2 + 3], abs=0.05)
    sent = days.ordered(day, 10, {0: (1,)})
    assert reached(sent, 1) == 15
    assert reached(days.told(sent, 11, Note("Nothing new.")), 1) == 15
    assert reached(Day.of(loads(dumps(sent.scenario))), 1) == 15  # without the district


def test_a_held_up_or_broken_engine_is_routed_from_where_it_stands(district):
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    everyone = days.engines(day, 1, 2, 3, 4)
    assert reached(closing(days.told(day, 5, Delayed(everyone, 30)), 20, 18, 0)) == 24 + 30
    mended = days.told(
        closing(days.told(day, 5, BrokenDown(everyone)), 20, 18, 0), 35, Repaired(everyone)
    )
    assert mended.scenario.engines[0].ready_min == pytest.approx(24 - 5, abs=0.05)


def test_ordered_home_it_takes_the_quickest_way(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 15, 18, 0)
    home = days.told(issued_at(day, 15), 19, Recalled(days.engines(day, 1)))
    assert home.scenario.engines[0].ready_min == pytest.approx(1 + 12, abs=0.05)


def test_crews_at_a_fire_behind_a_closure_are_the_first_thing_said(district):
    day = closing(under_way(district([MAIN]), (20, 0)), 21, 10, 0)
    alarm = (
        "NO ROAD OUT for E-01, E-02, E-03, E-04 at fire 1 (F1): every way to a station is closed."
    )
    assert (
        alert_text(Situation(day), Trouble.NO_ROAD_OUT) == all_warnings(sheet_of(day))[0] == alarm
    )


def test_so_are_those_who_have_passed_it_but_not_those_who_can_turn_back(district):
    day = under_way(district([MAIN]), (20, 0))
    assert "E-04 on the road to fire 1" in alert_text(
        Situation(closing(day, 12, 10, 0)), Trouble.NO_ROAD_OUT
    )
    assert alert_text(Situation(closing(day, 8, 10, 0)), Trouble.NO_ROAD_OUT) == ""


def test_between_two_closures_an_engine_drives_to_the_next_until_one_is_reopened(district):
    day = closing(closing(under_way(district([MAIN]), (20, 0)), 10, 5, 0), 11, 15, 0)
    situation = Situation(day.at(days.at(30)))
    assert (reached(day), situation.where(0)) == (None, "SHUT IN on the way to Fire 1")
    assert alert_text(situation, Trouble.NO_ROAD_OUT).startswith("NO ROAD OUT for E-01, ")
    after = refresh_routes(replace(day.scenario, closed=day.scenario.closed[:1]), day.district)
    assert reached(day.edited(after, days.at(40), days.at(40))) == pytest.approx(40 + 5, abs=0.15)


def test_without_a_fire_day_too_an_engine_goes_on_from_where_it_is(district):
    roads = district([MAIN, BYPASS])
    driving = {"at": "1", "coming_from": "station", "ready_min": 10.0}
    scenario = refresh_routes(with_engines(scenario_at((20, 0)), [0], **driving), roads)
    engine = closed(scenario, roads, 18, 0).engines[0]
    assert (engine.at, engine.ready_min, engine.rerouted) == (
        "1",
        pytest.approx(14, abs=0.05),
        True,
    )


def test_both_ways_of_a_divided_road_are_closed_and_the_changes_are_told(district):
    tunnel = {"oneway": "yes", "tunnel": "yes"}
    ways = [
        road("primary", (0, 0), (1, 0), (5, 0), (6, 0), **tunnel),
        road("primary", (6, 0), (5, 0.06), (1, 0.06), (0, 0), **tunnel),
        road("primary", (0, 0), (0, -2), (6, -2), (6, 0)),
        road("track", (0, -2), (0, -3)),
    ]
    roads = district(ways)
    scenario = refresh_routes(scenario_at((6, 0)), roads)
    shut = closed(scenario, roads, 3, 0.06)
    assert closure_text(shut, shut.closed[0]).endswith(", both ways")
    assert routes_changed(scenario, shut) == (
        "Routes that change: Station to fire 1 (F1): 10.0 min (was 6.0 min); "
        "fire 1 (F1) to Station: 10.0 min (was 6.0 min)."
    )
    assert loads(dumps(shut)) == shut
    assert routes_changed(scenario, closed(scenario, roads, 0, -2.5)).startswith("No route")


def test_a_fire_that_is_cut_off_ahead_of_its_engines_is_not_planned_for(district):
    day = closing(under_way(district([MAIN, SIDE]), (20, 0), (8, -3)), 6, 15, 0)
    assessment = assess(day.scenario)
    assert [(f.row, f.blocking) for f in assessment.findings if "cut off" in f.reason] == [
        (0, True)
    ]
    aside = day.edited(
        set_cells(day.scenario, "fires", {0: {"set_aside": True}}), day.time, day.time
    )
    scenario = refresh_routes(days.with_routes(aside.scenario, {4: (1,), 5: (1,)}), day.district)
    sheet = dispatch_sheet(assess(scenario))
    assert sheet.changes[0].words(sheet.brief_clock) == (
        "E-01, E-02, E-03, E-04: the road to fire 1 (F1) is closed. TURN BACK to Station, "
        "arriving 12:12, and stand by."
    )
    assert radio_calls(sheet)[0].ways[0].turns.endswith("TURN BACK, west: Main Road; 6.00 km Stop.")


def test_once_the_road_is_reopened_the_day_shows_the_engine_on_its_way_again(district):
    day = closing(under_way(district([MAIN]), (20, 0)), 6, 15, 0).at(days.at(8))
    reopened = refresh_routes(replace(day.scenario, closed=()), day.district)
    where = Situation(day.edited(reopened, day.time, day.time)).where(0)
    assert where == "on the road to Fire 1, arriving 12:20"


@pytest.mark.parametrize("more", [[], [SIDE]], ids=["the same roads", "roads loaded anew"])
def test_a_day_with_a_detour_opens_the_same_without_the_district(district, more):
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    day = closing(replace(day, district=district([MAIN, BYPASS, *more])), 10, 18, 0)
    assert Day.of(loads(dumps(day.scenario))).record.events == day.record.events
    day = issued_at(day, 11)
    again = Day.of(loads(dumps(day.scenario)))
    assert again.record.events == day.record.events
    assert again.at(days.at(13)).scenario.engines == day.at(days.at(13)).scenario.engines


def test_crews_that_are_called_home_get_the_way_round_a_closure(district):
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    home = days.told(closing(day, 21, 18, 0), 22, Recalled(days.engines(day, 1, 2)))
    closure, way = way_home_lines(refresh_routes(home.scenario, day.district), [0, 1])
    assert closure.startswith("Closed: Main Road at 45.00000°N")
    order, start, first, *_turns, last = way.splitlines()
    assert order == "E-01, E-02: return to your station by this way."
    assert start.startswith("From where they should be, 45.00000°N")
    assert (first, last) == ("0.00 km  set off north: Bypass", "24.00 km  Stop.")


def test_a_fire_that_is_cut_off_with_its_crews_does_not_stop_the_planning_of_another(district):
    day = under_way(district([MAIN, SIDE]), (20, 0), (8, -3))
    day = replace(days.ordered(day, 20, {4: (0,)}), district=day.district)
    problem = assess(closing(day, 20, 15, 0).scenario).problem
    front = mended_orders(problem)
    assert front
    for plan in front:
        assert [c.engines for c in plan.convoys if 0 in c.route] == [(0, 1, 2, 3)]
        assert max(plan.out_h) < math.inf


def carrying_on(day):
    routes = {row: engine.route for row, engine in enumerate(day.scenario.engines) if engine.route}
    scenario = days.with_routes(day.scenario, routes)
    return dispatch_sheet(assess(refresh_routes(scenario, day.district)))


@pytest.mark.parametrize("minute", [19, 21], ids=["past the closure", "at the fire"])
def test_crews_whose_way_out_is_closed_get_the_turns_of_the_new_one_once(district, minute):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), minute, 18, 0)
    sheet = carrying_on(day)
    (call,) = warning_calls(sheet)
    assert call.order.startswith("E-01, E-02, E-03, E-04: the roads to or from fire 1 (F1) have")
    assert call.ways[0] == (
        "To Station, 24.0 km:",
        "0.00 km set off north: Bypass; 12.00 km right: Main Road; 24.00 km Stop.",
    )
    told = issued(day, sheet, day.time, day.time)
    assert warning_calls(reprint_of(told)) == [call]
    assert warning_calls(carrying_on(told.at(days.at(minute + 1)))) == []


def reprint_of(day):
    return issuing.sheet_of(day.record.papers[-1], day.scenario)


def test_a_closure_off_their_way_out_gives_no_turns(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 21, 16, 2)
    assert warning_calls(carrying_on(day)) == []


def test_a_closure_that_a_plan_from_before_the_record_knew_of_is_called_when_reopened(district):
    day = issued_at(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0), 5)
    old = Day.of(replace(day.scenario, day=None), day.district)
    reopened = refresh_routes(replace(old.scenario, closed=()), day.district)
    (call,) = first_calls(carrying_on(old.edited(reopened, days.at(6), days.at(6))))
    assert call.order.startswith("All crews: Reopened: Main Road at ")


def test_a_route_that_runs_straight_onto_a_main_road_says_so(district):
    ways = [road("track", (0, 0), (2, 0)), road("primary", (2, 3), (2, 0), (5, 0), name="Main")]
    visit = carrying_on(under_way(district(ways), (5, 0))).visits[0]
    assert [step.text for step in steps_of(visit.trace)][1:] == ["straight on: Main"]


def reopening(day, minute, *still_closed):
    day = day.at(days.at(minute))
    kept = tuple(day.scenario.closed[number] for number in still_closed)
    after = refresh_routes(replace(day.scenario, closed=kept), day.district)
    return day.edited(after, day.time, day.time)


def told_to_carry_on(day):
    return issued(day, carrying_on(day), day.time, day.time)


def ways_out(day):
    return [call.ways[0].place for call in warning_calls(carrying_on(day))]


def test_a_way_out_is_told_whenever_it_is_not_the_one_that_was_told_last(district):
    there = told_to_carry_on(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 21, 18, 0))
    assert ways_out(reopening(there, 22)) == ["To Station, 20.0 km:"]
    assert ways_out(closing(reopening(there, 22), 22, 16, 2)) == ["To Station, 20.0 km:"]
    trapped = told_to_carry_on(closing(there, 22, 16, 2))
    assert ways_out(reopening(trapped, 23, 0)) == ["To Station, 24.0 km:"]


def test_a_way_out_is_told_if_only_the_way_in_is_closed(district):
    assert ways_out(closing(under_way(district(TUBE), (8, 0)), 9, 4, 0)) == ["To Station, 12.0 km:"]


def test_an_engine_that_broke_down_on_the_way_gets_no_way_out_from_the_fire(district):
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    day = closing(days.told(day, 5, BrokenDown(days.engines(day, 1))), 21, 18, 0)
    assert warning_calls(carrying_on(day))[0].order.startswith("E-02, E-03, E-04: the roads to")


def test_a_crew_is_warned_before_it_drives_to_a_fire_with_no_way_back(district):
    day = closing(under_way(district(TUBE), (4, 0)), 3, 6, 0)
    assert "E-04: no open road leads back from fire 1" in first_calls(carrying_on(day))[0].order
    line = warning_to_give(carrying_on(day), reprint_of(day))
    assert line == "The orders stand, but warn E-01 to E-04: no road leads back from their fire."


@pytest.mark.parametrize(
    ("minute", "arrival", "opening"),
    [(10, 20, "the way has changed"), (12.5, 21, "TURN BACK"), (15, 24, None)],
    ids=["before the fork", "just past it", "too far past it"],
)
def test_a_crew_is_called_to_a_reopened_road_while_that_is_quicker(
    district, minute, arrival, opening
):
    day = issued_at(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0), 5)
    day = reopening(day, 6).at(days.at(minute))
    calls = radio_calls(carrying_on(day))
    assert [opening in call.order for call in calls] == ([True] if opening else [])
    assert reached(told_to_carry_on(day).at(days.at(40))) == pytest.approx(arrival, abs=0.15)


def test_a_crew_that_is_not_called_to_a_reopened_road_keeps_to_its_way(district):
    day = issued_at(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0), 5)
    later = reopening(day, 6).at(days.at(26))
    assert (reached(later), later.scenario.engines[0].rerouted) == (24, False)


@pytest.mark.parametrize("is_reopened", [False, True])
def test_a_day_with_an_untold_crew_opens_the_same_without_the_district(district, is_reopened):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0)
    day = reopening(issued_at(day, 5), 6) if is_reopened else day
    saved = dumps(
        refresh_routes(day.at(days.at(11.0 if is_reopened else 15)).scenario, day.district)
    )
    assert Day.of(loads(saved)).record.events == day.record.events


def east_of_station(day, row=0):
    north, east = Spot.of(day.scenario.engines[row].spot).position
    assert north == pytest.approx(at(0, 0)[0], abs=4e-4)
    return round((east - at(0, 0)[1]) / (at(1, 0)[1] - at(0, 0)[1]), 1)


def test_crews_keep_to_a_detour_whose_closure_is_struck_out_until_they_are_called(district):
    day = issued_at(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0), 5)
    day = struck(day, 2, days.at(12.5))
    assert Spot.of(day.scenario.engines[0].spot).position == pytest.approx(at(12, 0.5), abs=2e-4)
    assert "TURN BACK. New route to fire 1" in radio_calls(carrying_on(day))[0].order
    assert reached(day.at(days.at(40))) == 24
    assert not day.at(days.at(40)).scenario.engines[0].rerouted


@pytest.mark.parametrize("told", [10, 13], ids=["told at once", "told later"])
def test_crews_bound_for_a_false_alarm_get_the_turns_to_their_next_fire(district, told):
    day = under_way(district([MAIN, SIDE]), (20, 0), (8, -3))
    day = replace(days.ordered(day, 0, dict.fromkeys(range(4), (0, 1))), district=day.district)
    day = days.told(day, 10, FireOut(days.fires(day, 0))).at(days.at(told))
    sheet, back_km = carrying_on(day), told - 8
    assert first_calls(sheet)[0].order == "All crews: Fire 1 (F1) is out."
    (call,) = radio_calls(sheet)
    assert call.order.endswith(
        f"TURN BACK. New route to fire 2 (F2), arriving 12:{told + back_km + 3}."
    )
    assert f"{back_km}.00 km left: Side Road" in call.ways[0].turns
    assert reached(told_to_carry_on(day).at(days.at(60)), 1) == told + back_km + 3
    assert reached(day.at(days.at(60)), 1) == 20 + 12 + 3


def test_a_struck_closure_that_changed_no_way_of_a_crew_gives_it_no_call(district):
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 16, 2)
    scenario = days.with_routes(day.scenario, dict.fromkeys(range(5), (0,)))
    sheet = dispatch_sheet(assess(refresh_routes(scenario, day.district)))
    day = struck(issued(day, sheet, day.time, day.time), 2, days.at(7))
    assert radio_calls(carrying_on(day)) == []


def test_turn_back_to_a_crew_that_is_held_up_is_against_its_last_order(district):
    day = under_way(district([MAIN, BYPASS]), (20, 0))
    day = closing(days.told(day, 15, Delayed(days.engines(day, 1, 2, 3, 4), 60)), 16, 18, 0)
    assert "TURN BACK, west" in radio_calls(carrying_on(day))[0].ways[0].turns
    day = reopening(told_to_carry_on(day), 17)
    assert "TURN BACK, east" in radio_calls(carrying_on(day))[0].ways[0].turns


def test_a_reprint_says_which_plan_has_replaced_it(district):
    day = told_to_carry_on(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0))
    first = issuing.sheet_of(day.record.papers[0], day.scenario)
    assert all_warnings(first)[0].startswith(f"PLAN {day.scenario.in_force} HAS REPLACED THIS")
    assert not any("REPLACED" in line for line in all_warnings(reprint_of(day)))


OUTER = road("primary", (8, 0), (8, -5), (20, -5), (20, 0), name="Outer Road")


def test_a_way_round_that_was_closed_before_it_was_given_is_followed_and_called_off(district):
    """At 12:10 they are given the bypass, which was closed at 12:09, as is learnt at 12:13."""
    day = closing(under_way(district([MAIN, BYPASS, OUTER]), (20, 0)), 10, 18, 0)
    day = told_to_carry_on(day).at(days.at(13))
    day = day.edited(closed(day.scenario, day.district, 16, 2), days.at(9), day.time)
    assert Spot.of(day.scenario.engines[0].spot).position == pytest.approx(at(12, 1), abs=2e-4)
    (call,) = radio_calls(carrying_on(day))
    assert call.order.endswith("TURN BACK. New route to fire 1 (F1), arriving 12:40.")


def test_a_closure_that_is_restored_calls_the_crews_that_were_sent_back_through_it(district):
    day = told_to_carry_on(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0))
    day = told_to_carry_on(struck(day, 2, days.at(8)))
    day = restored(day, 2, days.at(14))
    assert east_of_station(day) == 14
    (call,) = radio_calls(carrying_on(day))
    assert call.order.endswith("TURN BACK. New route to fire 1 (F1), arriving 12:28.")


def test_crews_that_were_turned_at_a_closure_start_from_there_although_it_is_struck_out(district):
    """They stand at km 14 from 12:14, are sent back at 12:18, and are at km 13 at 12:19."""
    day = closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 14, 0).at(days.at(18))
    day = struck(told_to_carry_on(day), 2, days.at(19))
    assert east_of_station(day) == pytest.approx(13, abs=0.11)
    assert "TURN BACK. New route to fire 1" in radio_calls(carrying_on(day))[0].order


def test_a_second_plan_in_the_same_minute_says_turn_back_against_the_first(district):
    day = told_to_carry_on(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 15, 18, 0))
    assert "TURN BACK, east" in radio_calls(carrying_on(reopening(day, 15)))[0].ways[0].turns


def test_a_crew_is_newly_trapped_when_a_closure_turns_out_to_be_older(district):
    """E-01 turns for home at km 19, and passes km 15 at 12:23."""
    day = under_way(district([MAIN]), (20, 0))
    day = days.told(day, 19, Recalled(days.engines(day, 1)))
    day = told_to_carry_on(closing(day, 24, 15, 0))
    assert Peril.NO_ROAD_OUT not in untold_perils(carrying_on(day), reprint_of(day))
    older = corrected(day, 3, day.event(3).what, days.at(22), day.time)
    untold = untold_perils(carrying_on(older), reprint_of(older))
    assert [engine.call_sign for engine in untold[Peril.NO_ROAD_OUT]] == ["E-01"]


def test_crews_that_are_well_along_a_detour_get_no_call_when_its_closure_is_struck_out(district):
    day = issued_at(closing(under_way(district([MAIN, BYPASS]), (20, 0)), 5, 18, 0), 5)
    assert radio_calls(carrying_on(struck(day, 2, days.at(18)))) == []


def test_a_road_that_a_mapper_has_marked_for_naming_has_no_name(district):
    day = under_way(district([road("primary", (0, 0), (20, 0), name="FIXME")]), (20, 0))
    assert steps_of(day.scenario.trace(0, 1))[0].text == "set off east: unnamed primary road"
