"""A fire whose position is corrected while crews are on their way to it."""

import pytest

from core.checks.assessment import assess
from core.day.amending import struck
from core.day.day import Day
from core.day.issuing import issued
from core.day.placing import with_place_at
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.radio import radio_calls
from core.dispatch.refreshing import refresh_routes
from core.dispatch.safety_calls import first_calls
from core.formats.scenario_file import dumps, loads
from core.inputs.events import Arrived
from core.inputs.routing import Spot
from tests import days
from tests.core.day.test_detours import (
    MAIN,
    SIDE,
    carrying_on,
    closing,
    east_of_station,
    reached,
    told_to_carry_on,
    under_way,
)
from tests.maps import at


def moved(day, minute, row, *point):
    day = day.at(days.at(minute))
    after = with_place_at(day.scenario, row + 1, at(*point))
    return day.edited(refresh_routes(after, day.district), day.time, day.time)


def test_a_corrected_position_is_called_with_the_turns_from_where_the_crews_are(district):
    """They pass the side road at 12:08, and are told at 12:12."""
    day = moved(under_way(district([MAIN, SIDE]), (20, 0)), 10, 0, 8, -3).at(days.at(12))
    assert east_of_station(day) == 12
    sheet = carrying_on(day)
    assert first_calls(sheet)[0].order.startswith("All crews: The position of fire 1 (F1) was wr")
    (call,) = radio_calls(sheet)
    assert call.order.endswith("TURN BACK. New route to fire 1 (F1), arriving 12:19.")
    assert "4.00 km left: Side Road" in call.ways[0].turns
    told = told_to_carry_on(day)
    assert reached(told.at(days.at(30))) == 19
    assert first_calls(carrying_on(told)) == radio_calls(carrying_on(told)) == []
    assert Day.of(loads(dumps(told.scenario))).record.events == told.record.events


def test_crews_that_are_not_told_of_a_corrected_position_wait_at_the_wrong_one(district):
    day = moved(under_way(district([MAIN, SIDE]), (20, 0)), 10, 0, 8, -3)
    later = closing(day, 11, 2, 0).at(days.at(60))
    assert (later.scene.fires[days.fires(day, 0)[0]].reached, east_of_station(later)) == (None, 20)


def test_a_small_correction_needs_no_call(district):
    sheet = carrying_on(moved(under_way(district([MAIN]), (19, 0)), 10, 0, 19.05, 0))
    assert first_calls(sheet) == radio_calls(sheet) == []


def test_crews_keep_to_a_position_that_is_struck_out_until_they_are_called(district):
    """They turn down the side road at 12:08, so at 12:10 they have 2 km to go back."""
    day = told_to_carry_on(moved(under_way(district([MAIN, SIDE]), (20, 0)), 5, 0, 8, -3))
    day = struck(day, 2, days.at(10))
    assert Spot.of(day.scenario.engines[0].spot).position == pytest.approx(at(8, -2), abs=2e-4)
    (call,) = radio_calls(carrying_on(day))
    assert call.order.endswith("TURN BACK. New route to fire 1 (F1), arriving 12:24.")
    assert Day.of(loads(dumps(day.scenario))).record.events == day.record.events


def test_so_do_crews_that_were_sent_there_from_the_station(district):
    day = moved(under_way(district([MAIN, SIDE]), (20, 0)), 5, 0, 8, -3)
    scenario = days.with_routes(day.scenario, dict.fromkeys(range(5), (0,)))
    sheet = dispatch_sheet(assess(refresh_routes(scenario, day.district)))
    day = struck(issued(day, sheet, day.time, day.time), 2, days.at(15))
    assert Spot.of(day.scenario.engines[4].spot).position == pytest.approx(at(8, -2), abs=2e-4)


@pytest.mark.parametrize("has_reported", [False, True])
def test_crews_that_should_be_at_a_fire_get_the_way_to_its_corrected_position(
    district, has_reported
):
    day = under_way(district([MAIN, SIDE]), (20, 0))
    arrival = Arrived(days.engines(day, 1, 2, 3, 4))
    day = moved(days.told(day, 20, arrival) if has_reported else day, 22, 0, 8, -3)
    orders = [call.order[24:] for call in radio_calls(carrying_on(day.at(days.at(25))))]
    expected = ["TURN BACK. New route to fire 1 (F1), arriving 12:40."]
    assert orders == ([] if has_reported else expected)
    assert radio_calls(carrying_on(days.told(day, 23, arrival))) == []


def test_work_at_a_wrong_position_is_taken_back_unless_the_crews_said_they_were_there(district):
    """They should arrive at 12:20. Unfought, the edge has grown for 25 minutes by 12:25."""
    day = under_way(district([MAIN, SIDE]), (20, 0))
    fire, unfought = days.fires(day, 0)[0], 25 / 20 * day.at(days.at(20)).scenario.fires[0].edge_m
    wrong = moved(day, 25, 0, 8, -3)
    assert wrong.scene.edge_m(fire) == pytest.approx(unfought, rel=0.01)
    assert east_of_station(wrong) == 20
    assert reached(told_to_carry_on(wrong).at(days.at(60))) == pytest.approx(25 + 12 + 3, abs=0.1)
    there = days.told(day, 20.5, Arrived(days.engines(day, 1, 2, 3, 4)))
    assert moved(there, 25, 0, 8, -3).scene.edge_m(fire) < 0.9 * unfought
