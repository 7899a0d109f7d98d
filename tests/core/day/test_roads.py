"""Closures and routes in a day's record."""

import math
from dataclasses import replace

import pytest

from core.checks.assessment import assess
from core.day.alerts import Trouble
from core.day.amending import struck
from core.day.day import Day
from core.day.ending import Carry, next_day
from core.day.placing import with_place_at, with_station_at
from core.day.routings import covers, remembered, routing_for
from core.day.situation import Situation
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.refreshing import refresh_routes
from core.formats.scenario_file import dumps, loads
from core.inputs.events import Recalled
from tests import days
from tests.builders import issue, issued, planned
from tests.core.day.test_detours import issued_at
from tests.days import alert_text
from tests.maps import LOOP, at, closed, minutes, road, scenario_at, with_fire_at


@pytest.fixture
def driving(district):
    """Four engines on a ten minutes' drive, with a track round that takes 64."""
    roads = district([*LOOP[:1], road("track", (0, 0), (0, 3), (10, 3), (10, 0))])
    scenario = refresh_routes(replace(scenario_at((10, 0)), departure=days.NOON), roads)
    day = replace(issued(scenario, 4), district=roads)

    def closing(day, minute, east, entered=None):
        after = closed(day.scenario, roads, east, 0)
        return day.edited(after, days.at(minute), days.at(entered or minute))

    return day, closing


def arrival(day, row=0):
    return day.scene.at(math.inf).fires[day.scenario.fires[row].identity].reached


def test_an_engine_with_a_closure_ahead_turns_back_and_is_told(driving):
    day, closing = driving
    behind, ahead = closing(day, 6, 3), closing(day, 6, 8)
    assert arrival(behind) == pytest.approx(10, abs=0.05)
    assert arrival(ahead) == pytest.approx(6 + 6 + 64, abs=0.2)
    assert "Closed: Valley Road at 45.00000°N" in ahead.entries()[-1].text
    sheet = dispatch_sheet(assess(planned(ahead.scenario, 0, generations=5)))
    assert 60 * sheet.visits[0].arrival_h == pytest.approx(6 + 64, abs=0.2)
    assert "E-04: the way has changed. New route to fire 1 (F1)" in sheet.changes[0].words(
        sheet.clock
    )
    assert alert_text(Situation(ahead), Trouble.WAY_CHANGED).startswith(
        "The way has changed for E-01"
    )
    assert not any(engine.rerouted for engine in behind.scenario.engines)
    # With the closure behind them, the way back to the station is by the track.
    recalled = days.told(behind, 7, Recalled(days.engines(day, 1)))
    assert recalled.at(days.at(11)).scenario.engines[0].ready_min == pytest.approx(63, abs=0.2)


def test_a_late_closure_and_one_struck_out_need_no_district_to_replay(driving):
    day, closing = driving
    with_fire = refresh_routes(with_fire_at(day.scenario, at(9, 0)), day.district)
    late = closing(day.edited(with_fire, days.at(9), days.at(9)), 2, 8, entered=30)
    again = Day.of(loads(dumps(late.scenario)))
    assert arrival(again) == pytest.approx(30 + 8 + 64, abs=0.2)  # they stand at the closure
    assert minutes(again.scenario, 0, 2) == pytest.approx(65, abs=0.2)
    reopened = struck(again, 3, days.at(30))
    assert (arrival(reopened), minutes(reopened.scenario, 0, 2)) == pytest.approx((10, 9), abs=0.05)


def reopening(day, minute):
    after = refresh_routes(replace(day.scenario, closed=()), day.district)
    return day.edited(after, days.at(minute), days.at(minute))


def test_an_engine_on_the_long_way_round_stays_on_it_until_it_is_called(driving):
    day, closing = driving
    reopened = reopening(issued_at(closing(day, 2, 8), 2), 20)
    assert arrival(reopened.at(days.at(90))) == pytest.approx(2 + 2 + 64, abs=0.2)
    assert reopened.entries()[-1].text.startswith("Reopened: Valley Road at 45.00000°N")


def test_a_crew_that_is_cut_off_waits_for_the_road(district):
    roads = district(LOOP[:1])
    scenario = refresh_routes(replace(scenario_at((10, 0)), departure=days.NOON), roads)
    day = replace(issued(scenario, 4), district=roads)
    shut = day.edited(closed(day.scenario, roads, 8, 0), days.at(3), days.at(3))
    assert (arrival(shut), shut.scenario.engines[0].ready_min) == (None, pytest.approx(3))
    assert arrival(reopening(shut, 30)) == pytest.approx(30 + 2, abs=0.1)


def test_only_crews_whose_later_legs_change_are_told_of_a_closure(district):
    roads = district([*LOOP[:1], road("track", (0, 0), (0, 3), (10, 3), (10, 0))])
    scenario = replace(scenario_at((4, 0), (10, 0), relay=True), departure=days.NOON)
    routes = {0: (0, 1), 1: (0, 1), 2: (0,), 3: (0,)}
    day = replace(
        issue(refresh_routes(days.with_routes(refresh_routes(scenario, roads), routes), roads)),
        district=roads,
    )
    after = day.edited(closed(day.scenario, roads, 8, 0), days.at(1), days.at(1))
    assert [engine.rerouted for engine in after.scenario.engines[:4]] == [True, True, False, False]
    assert not any(e.rerouted for e in days.ordered(after, 2, {}).scenario.engines)
    faster = refresh_routes(replace(day.scenario, primary_kmh=120.0), roads)
    sooner = day.edited(faster, days.at(2), days.at(2))
    assert (arrival(sooner), sooner.scenario.engines[0].rerouted) == (
        pytest.approx(3, abs=0.02),
        False,
    )
    assert sooner.entries()[-1].text == "Primary road is now 120 km/h. The routes were found anew."


def test_the_record_keeps_one_routing_for_each_set_of_closures(driving):
    day, closing = driving
    day = day.edited(
        refresh_routes(with_fire_at(day.scenario, at(9, 0)), day.district), days.at(1), days.at(1)
    )
    assert [len(routing.sites) for routing in day.record.routings] == [3]
    assert remembered(day.record.routings, day.record.start.routing) is day.record.routings
    shut = closing(day, 2, 8)
    assert [(len(r.sites), len(r.closed), r.backdrop) for r in shut.record.routings] == [
        (3, 0, ()),
        (3, 1, ()),
    ]
    assert shut.scenario.routing.backdrop
    start, source = day.record.start, day.scenario.routing.source
    cut = routing_for(shut.record.routings, source, start)
    assert (cut.minutes, cut.sites) == (start.routing.minutes, start.routing.sites)
    assert [covers(cut, source, tables) for tables in (start, day.scenario)] == [True, False]
    assert (covers(cut, "other", start), covers(None, source, start), covers(None, "", start)) == (
        False,
        False,
        True,
    )
    assert routing_for(shut.record.routings, "", start) is None


def test_giving_up_the_district_and_carrying_a_closure_over(driving):
    day, closing = driving
    shut = closing(day, 2, 8)
    kept, cleared = (next_day(shut, Carry(closures=answer)) for answer in (True, False))
    assert (kept.closed, minutes(kept, 0, 1)) == (shut.scenario.closed, 64)
    assert (cleared.closed, cleared.routing) == ((), None)
    assert next_day(day, Carry(closures=False)).routing == day.scenario.routing
    without = day.edited(replace(day.scenario, routing=None), days.at(5), days.at(5))
    assert (without.scenario.routing, without.entries()[-1].text) == (
        None,
        "Routes are no longer used.",
    )


def test_pointing_at_the_map():
    scenario = with_station_at(with_station_at(days.two_fires(), (45.0, 9.0)), (46.0, 9.0))
    scenario = with_place_at(with_station_at(scenario, (47.0, 9.0)), 2, (45.5, 9.5))
    assert [station.name for station in scenario.stations] == ["Station 2", "Station 3"]
    positions = [scenario.position(place) for place in scenario.places]
    assert positions == [(45, 9), None, (45.5, 9.5), (46, 9), (47, 9)]
    assert with_fire_at(scenario, (44.0, 8.0)).position(3) == (44, 8)
