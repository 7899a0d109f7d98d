"""Crews that leave the main road at 12:20, and walk 500 m to their fire until 12:30."""

import pytest

from core.checks.assessment import assess
from core.day.issuing import issued
from core.dispatch.dispatch_sheet import dispatch_sheet
from core.dispatch.radio import radio_calls
from core.dispatch.refreshing import refresh_routes
from core.inputs.edits import set_cells
from core.inputs.events import Recalled
from core.inputs.routing import Spot
from tests import days
from tests.core.day.test_detours import MAIN, SIDE, closing, reached, reopening, sheet_of, under_way
from tests.maps import at


@pytest.fixture
def day(district):
    return under_way(district([MAIN, SIDE]), (20, 0.5), (8, -3))


def test_they_get_no_new_route_to_that_fire(day):
    day = reopening(closing(day, 5, 14, 0), 6).at(days.at(24))
    assert not any(engine.rerouted for engine in day.scenario.engines)


def sent(day, minute, row):
    """The first two engines get that fire, and the other two the other. Gives the day and call."""
    day = day.at(days.at(minute))
    routes = {0: (row,), 1: (row,), 2: (1 - row,), 3: (1 - row,)}
    scenario = refresh_routes(days.with_routes(day.scenario, routes), day.district)
    sheet = dispatch_sheet(assess(scenario))
    (call,) = (call for call in radio_calls(sheet) if call.order.startswith("E-01"))
    return issued(day, sheet, day.time, day.time), call


def recalled(day, minute):
    return days.told(day, minute, Recalled(days.engines(day, 1, 2, 3, 4)))


@pytest.mark.parametrize(
    ("recall", "minute", "arrival"),
    [(None, 24, 24 + 4 + 15), (31, 40, 61 + 10 + 15), (31, 65, 65 + 6 + 15)],
    ids=["walking in", "packing up", "walking out"],
)
def test_if_they_are_sent_on_they_get_the_turns_from_their_engine(day, recall, minute, arrival):
    day, call = sent(recalled(day, recall) if recall else day, minute, 1)
    (way,) = call.ways
    assert f"arriving {days.at(arrival):%H:%M}" in call.order
    assert "TURN BACK" not in call.order
    assert "15.0 km from fire 1 (F1)" in way.place
    assert way.turns.startswith("0.00 km set off west: Main Road; 12.00 km left: Side Road")
    assert reached(day, 1) == pytest.approx(arrival, abs=0.1)


def test_if_they_are_sent_back_while_walking_out_they_are_given_no_road(day):
    day, call = sent(recalled(day, 31), 65, 0)
    assert "TURN BACK for fire 1 (F1), arriving 13:09" in call.order
    assert call.ways[0].place.endswith("; 0.2 km from where you are.")
    assert not call.ways[0].turns
    assert day.at(days.at(66)).scenario.engines[0].ready_min == pytest.approx(3, abs=0.1)


def test_if_they_are_recalled_they_are_followed_along_the_road(day):
    engine = recalled(day, 24).at(days.at(24 + 4 + 5)).scenario.engines[0]
    assert Spot.of(engine.spot).position == pytest.approx(at(15, 0), abs=1e-3)
    assert engine.ready_min == pytest.approx(15, abs=0.1)


def test_if_the_road_on_is_closed_as_they_walk_out_they_go_back_to_their_fire(district):
    day = under_way(district([MAIN, SIDE]), (20, 0.5), (8, -3))
    day, _call = sent(day, 24, 1)
    day = closing(day, 26, 14, 0)
    routes = {2: (0,), 3: (0,)}
    aside = set_cells(day.scenario, "fires", {1: {"set_aside": True}})
    sheet = dispatch_sheet(assess(refresh_routes(days.with_routes(aside, routes), day.district)))
    assert "TURN BACK to fire 1 (F1), arriving 12:34" in radio_calls(sheet)[0].order


def test_if_they_are_walking_to_a_wrong_position_they_go_on_from_their_engine(district):
    """Four minutes back to it, and then 12 km west and 3 km south."""
    day = under_way(district([MAIN, SIDE]), (20, 0.5)).at(days.at(24))
    north, east = at(8, -3)
    moved = set_cells(day.scenario, "fires", {0: {"latitude": north, "longitude": east}})
    day = day.edited(refresh_routes(moved, day.district), day.time, day.time)
    (call,) = radio_calls(sheet_of(day))
    assert "TURN BACK. New route to fire 1 (F1), arriving 12:43." in call.order
    assert "12.00 km left: Side Road" in call.ways[0].turns.replace("11.99", "12.00")
